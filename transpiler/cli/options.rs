//! The command line: argh, behind a layer that accepts the spellings of C compilers.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use argh::{ArgsInfo, EarlyExit, FlagInfoKind, FromArgs};
use sprite_backend::ir::Observation;
use sprite_host::platform;
use sprite_install::Addition;
use sprite_syntax::conditionals::Macros;
use sprite_toolchain::{Level, Target};

use crate::library_files::Form;

/// Compile a Curry program to C, or to an executable, that searches fairly.
#[derive(ArgsInfo, Clone, Debug, FromArgs)]
#[argh(
    help_triggers("-h", "--help"),
    example = "\
{command_name} Queens.curry                  build ./Queens
{command_name} Queens.curry --run            build it in the cache and run it
{command_name} Queens.curry --run -- +RTS --first 1
{command_name} Queens.curry -e 'queens 6'    evaluate an expression
{command_name} -e 'xs ++ ys =:= [1,2] where xs, ys free'
{command_name}                               in a project, build its executables
{command_name} --new queens                  start a project
{command_name} --add json                    make it depend on a package
{command_name} Main.icy -Ilib -o main.c      write C
{command_name} Queens.curry -o libqueens.so  build a library, and queens.h
{command_name} Main.curry --target wasm32-wasi -o main.wasm",
    note = "\
Arguments after `--` go to the program that is run. `+RTS --help` there
lists the options of the runtime. `--front-end`, as the first argument, writes
the files that Curry's tools read; `--front-end --help` has its options.

Environment:
CC                  the C compiler
CURRY_FRONTEND      the Curry front end
CURRYPATH           folders to search for imports, after those of -I
SPRITE_CACHE        the cache, instead of ~/.cache/sprite-cc
SPRITE_INSTALL_DIR  the folder to use as installDir
SPRITE_NETWORK_TIMEOUT  the seconds for which a server may be silent
NO_COLOR            messages without colour",
    error_code(1, "Any error. With --run or -e, the status is the program's.")
)]
pub struct Options {
    /// the main module: Curry (.curry, .lcurry), FlatCurry (.fcy) or ICurry (.icy); in a project,
    /// by default that of each executable
    #[argh(positional, from_str_fn(path))]
    pub input: Option<PathBuf>,

    /// write C (.c, or - for standard output), ICurry (.icy), a library (.so, .dylib, .dll, .a, .o) or
    /// else an executable; by default an executable named after the input
    #[argh(option, short = 'o', arg_name = "file", from_str_fn(path))]
    pub output: Option<PathBuf>,

    /// build the program and run it
    #[argh(switch)]
    pub run: bool,

    /// only report the errors and warnings of the input, which may be a folder, or of all the project's
    /// modules
    #[argh(switch)]
    pub check: bool,

    /// the function of no arguments to evaluate; main by default
    #[argh(option, arg_name = "name")]
    pub goal: Option<String>,

    /// print the values of an expression, in the scope of the input if there is one; with -o, write the
    /// program that does
    #[argh(option, short = 'e', arg_name = "expr", from_str_fn(code))]
    pub eval: Option<String>,

    /// take expressions and declarations interactively, after the commands that end the line, such as `:load M`
    #[argh(switch)]
    pub repl: bool,

    /// check the properties (Test.Prop) of the input, or of the project's test modules; after `--`
    /// come `--tests N`, `--random N`, `--quiet` and the names of properties
    #[argh(switch)]
    pub test: bool,

    /// with --test, draw other random tests than those of the seed 0
    #[argh(option, arg_name = "number")]
    pub seed: Option<i128>,

    /// be a language server for an editor, on standard input and output
    #[argh(switch)]
    pub lsp: bool,

    /// the same as --lsp; VS Code starts a server with this
    #[argh(switch)]
    pub stdio: bool,

    /// make a project of this name, with a program and a test
    #[argh(option, arg_name = "name", from_str_fn(path))]
    pub new: Option<PathBuf>,

    /// make the project depend on a package, given as NAME or NAME@CONSTRAINT, and install it
    #[argh(option, arg_name = "package")]
    pub add: Vec<Addition>,

    /// download what the project depends on, in the versions of its lock file
    #[argh(switch)]
    pub install: bool,

    /// move the package that is named as the input, or else all, to the newest versions allowed
    #[argh(switch)]
    pub upgrade: bool,

    /// do not use the network for --add, --install or --upgrade; nothing else does
    #[argh(switch)]
    pub offline: bool,

    /// build so that a failure, an error or a suspension shows the calls that led to it
    #[argh(switch)]
    pub trace: bool,

    /// build so that a run ends with a table of each function's costs, and writes NAME.folded for a
    /// flame graph
    #[argh(switch)]
    pub profile: bool,

    /// compile for a C program to run: there is no main, the goal may have parameters, and any loop can
    /// be paused; for WebAssembly, an executable exports the embedding interface
    #[argh(switch)]
    pub embed: bool,

    /// as --embed, and build the executable with this C file, which has main
    #[argh(option, arg_name = "file", from_str_fn(path))]
    pub host: Option<PathBuf>,

    /// build a library for other languages, and its C header; by default a shared one, and with
    /// -o FILE.c one file of C that needs no other
    #[argh(switch)]
    pub library: bool,

    /// as --library, with this function and any others that are named so, in place of all
    #[argh(option, arg_name = "function", from_str_fn(code))]
    pub export: Vec<String>,

    /// as --library, but build a shared library in the cache, and print its path
    #[argh(switch)]
    pub in_cache: bool,

    /// also look for imports in this folder
    #[argh(option, short = 'I', arg_name = "dir", from_str_fn(path))]
    pub include: Vec<PathBuf>,

    /// define a macro, NAME or NAME=NUMBER, for Curry's conditional compilation and for C
    #[argh(option, short = 'D', arg_name = "macro")]
    pub define: Vec<String>,

    /// take nothing from a package.json; with no input, also start the prompt
    #[argh(switch, short = 'n')]
    pub nocypm: bool,

    /// start the prompt without its line editor
    #[argh(switch)]
    pub noreadline: bool,

    /// -O0 builds fast; -O1, -O2 and -O3 optimise the C too, at that level. The default is -O3,
    /// and -O0 for -e and --repl
    #[argh(option, short = 'O', arg_name = "level", from_str_fn(level))]
    optimise: Vec<Level>,

    /// show all the warnings of the front end, and those of the C compiler
    #[argh(switch, short = 'W')]
    pub warnings: bool,

    /// cross-compile, such as for aarch64-linux-gnu, x86_64-w64-mingw32, wasm32-wasi or
    /// thumbv7em-none-eabi
    #[argh(option, arg_name = "triple")]
    pub target: Option<String>,

    /// the C compiler; by default CC, or else clang, or else zig
    #[argh(option, arg_name = "command")]
    pub cc: Option<String>,

    /// more flags for compiling and linking the program and the runtime; -g counts as such
    #[argh(option, arg_name = "flags", from_str_fn(words))]
    cflags: Vec<Words>,

    /// more flags for linking; -lNAME and -LDIR count as such
    #[argh(option, arg_name = "flags", from_str_fn(words))]
    ldflags: Vec<Words>,

    /// write the runtime's headers and sources, and the make fragment sprite.mk
    #[argh(option, arg_name = "dir", from_str_fn(path))]
    pub runtime: Option<PathBuf>,

    /// write the program as several C files, and the make fragment units.mk
    #[argh(option, arg_name = "dir", from_str_fn(path))]
    pub units: Option<PathBuf>,

    /// write the inputs that were read, as a make rule
    #[argh(option, arg_name = "file", from_str_fn(path))]
    pub depfile: Option<PathBuf>,

    /// print the program after a stage; `--dump list` names the stages
    #[argh(option, arg_name = "stage")]
    pub dump: Option<String>,

    /// write the ICurry of the library's modules into a folder
    #[argh(option, hidden_help, from_str_fn(path))]
    pub write_library: Option<PathBuf>,

    /// show each command that is run
    #[argh(switch, short = 'v')]
    pub verbose: bool,

    /// say nothing but results and errors: no progress and no warnings
    #[argh(switch, short = 'q')]
    pub quiet: bool,

    /// print the version
    #[argh(switch, short = 'V')]
    pub version: bool,

    /// print the name that Curry's tools know this compiler by
    #[argh(switch)]
    pub compiler_name: bool,

    /// print the version alone
    #[argh(switch)]
    pub numeric_version: bool,

    /// print the version of the base library
    #[argh(switch)]
    pub base_version: bool,

    /// print the folder that is installDir, which has the commands that Curry's tools run
    #[argh(switch)]
    pub install_dir: bool,
}

pub struct CommandLine {
    pub options: Options,
    /// The options that were given, in order.
    pub flags: Vec<String>,
    /// For the program: those after `--`.
    pub arguments: Vec<OsString>,
    /// For the prompt: the words from the first such as `:load` on.
    pub commands: Vec<String>,
}

#[derive(Clone, Debug)]
struct Words(Vec<OsString>);

impl CommandLine {
    pub fn parse(arguments: impl IntoIterator<Item = OsString>) -> Result<CommandLine, EarlyExit> {
        let mut arguments = arguments.into_iter();
        let (mut spelled, mut commands) = (Vec::new(), Vec::new());
        while let Some(argument) = arguments.next().filter(|argument| argument != "--") {
            if is_command(&argument.to_string_lossy()) && !Path::new(&argument).exists() {
                let words = [argument].into_iter().chain(arguments.by_ref());
                commands.extend(words.map(|it| sprite_source::decode(it.as_encoded_bytes())));
                break;
            }
            let words = respell(&escape(&argument));
            let value_follows = matches!(words.as_slice(), [option] if takes_value(option));
            spelled.extend(words);
            if value_follows {
                spelled.extend(arguments.next().map(|value| escape(&value)));
            }
        }
        let mut words: Vec<&str> = spelled.iter().map(String::as_str).collect();
        // argh refuses whatever follows a request for help.
        if words.contains(&"--help") {
            words = vec!["--help"];
        }
        let mut options = Options::from_args(&["sprite-cc"], &words)?;
        options.embed |= options.host.is_some();
        let ending = options.output.as_deref().and_then(Form::of);
        options.library |= !options.export.is_empty()
            || options.in_cache
            || ending.is_some_and(|it| it != Form::C);
        let has_work =
            options.input.is_some() || options.runs() || options.runtime.is_some() || options.check;
        options.repl |= !commands.is_empty() || options.noreadline || options.nocypm && !has_work;
        let seed = options.seed.map(|it| format!("--seed={it}").into());
        Ok(CommandLine {
            options,
            flags: spelled,
            arguments: seed.into_iter().chain(arguments).collect(),
            commands,
        })
    }
}

/// Whether a word starts a command of the prompt.
pub fn is_command(word: &str) -> bool {
    let name = word.strip_prefix(':');
    name.is_some_and(|name| name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '!'))
}

impl Options {
    /// The last one given.
    pub fn level(&self) -> Option<Level> {
        self.optimise.last().copied()
    }

    pub fn target(&self) -> Target {
        Target(self.target.clone())
    }

    pub fn observation(&self) -> Option<Observation> {
        let profile = self.profile.then_some(Observation::Profile);
        self.trace.then_some(Observation::Trace).or(profile)
    }

    /// Whether the program is run once it is built.
    pub fn runs(&self) -> bool {
        let by_default = self.eval.is_some() || self.test;
        self.run
            || (by_default && self.output.is_none() && self.units.is_none() && self.dump.is_none())
    }

    pub fn installs(&self) -> bool {
        self.new.is_some() || !self.add.is_empty() || self.install || self.upgrade
    }

    pub fn cflags(&self) -> Vec<OsString> {
        let defined = self.define.iter().map(|it| unescape(&format!("-D{it}")));
        let others = self.cflags.iter().flat_map(|words| words.0.clone());
        others.chain(defined).collect()
    }

    pub fn macros(&self) -> Macros {
        let mut macros = Macros::default();
        self.define.iter().for_each(|it| macros.define(it));
        macros
    }

    pub fn ldflags(&self) -> Vec<OsString> {
        self.ldflags
            .iter()
            .flat_map(|words| words.0.clone())
            .collect()
    }
}

fn takes_value(option: &str) -> bool {
    Options::get_args_info().flags.iter().any(|flag| {
        let short = flag.short.map(|letter| format!("-{letter}"));
        let named = flag.long == option || short.as_deref() == Some(option);
        named && matches!(flag.kind, FlagInfoKind::Option { .. })
    })
}

/// One argument as argh wants it, with an option apart from its value.
fn respell(argument: &str) -> Vec<String> {
    let quoted = shlex::try_quote(argument).unwrap_or_default();
    let (head, rest) = argument.split_at_checked(2).unwrap_or((argument, ""));
    let words: &[&str] = match (head, rest) {
        ("--", _) => match argument.split_once('=') {
            Some((option, value)) if takes_value(option) => &[option, value],
            _ => &[argument],
        },
        ("-O", "") => &["-O", "3"],
        ("-W", "all") => &["-W"],
        ("-g", "") => &["--cflags", "-g"],
        (_, "") => &[argument],
        ("-l" | "-L", _) => &["--ldflags", &quoted],
        _ if takes_value(head) => &[head, rest],
        _ => &[argument],
    };
    words.iter().map(|word| word.to_string()).collect()
}

/// argh takes only UTF-8, and a path may be any bytes. Each other byte travels as the private-use
/// character this far above it.
const ESCAPED_BYTES: u32 = 0x10_FF00;

pub fn escape(argument: &OsStr) -> String {
    let mut text = String::new();
    for chunk in argument.as_encoded_bytes().utf8_chunks() {
        text += chunk.valid();
        let escaped = |&byte: &u8| char::from_u32(ESCAPED_BYTES + u32::from(byte));
        text.extend(chunk.invalid().iter().filter_map(escaped));
    }
    text
}

pub fn unescape(text: &str) -> OsString {
    let mut bytes = Vec::new();
    for character in text.chars() {
        match u32::from(character).checked_sub(ESCAPED_BYTES) {
            Some(byte) => bytes.push(byte as u8),
            None => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    platform::text_from_bytes(bytes)
}

fn path(text: &str) -> Result<PathBuf, String> {
    match text {
        "" => Err("the name is empty".into()),
        _ => Ok(unescape(text).into()),
    }
}

/// Read as a file would be.
fn code(text: &str) -> Result<String, String> {
    Ok(sprite_source::decode(unescape(text).as_encoded_bytes()))
}

fn level(text: &str) -> Result<Level, String> {
    match text {
        "0" => Ok(Level::O0),
        "1" => Ok(Level::O1),
        "2" => Ok(Level::O2),
        "3" => Ok(Level::O3),
        _ => Err("the levels are -O0, -O1, -O2 and -O3".into()),
    }
}

fn words(text: &str) -> Result<Words, String> {
    let words = shlex::split(text).ok_or("a quote is not closed")?;
    Ok(Words(words.iter().map(|word| unescape(word)).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> (Options, Vec<OsString>) {
        let parsed = CommandLine::parse(shlex::split(line).unwrap().into_iter().map(Into::into));
        parsed.map(|it| (it.options, it.arguments)).unwrap()
    }

    #[test]
    fn the_spellings_of_c_compilers() {
        let (options, _) = parse("-Ia -I b -O2 M.icy -oout --goal=x -O0 -g '-DA=b c' -lz");
        assert_eq!(options.include, ["a", "b"].map(PathBuf::from));
        assert_eq!(options.level(), Some(Level::O0));
        assert_eq!(options.cflags(), ["-g", "-DA=b c"]);
        assert_eq!(options.ldflags(), ["-lz"]);
        assert_eq!(options.output, Some("out".into()));
        assert_eq!(options.goal.as_deref(), Some("x"));
    }

    #[test]
    fn a_value_is_never_read_as_an_option() {
        let (options, rest) = parse("--cflags '-O1 -Ix' --goal -- M.icy -- -O0 --");
        assert_eq!(options.cflags(), ["-O1", "-Ix"]);
        assert_eq!(options.goal.as_deref(), Some("--"));
        assert_eq!(options.level(), None);
        assert_eq!(rest, ["-O0", "--"]);
    }

    #[test]
    fn a_path_may_be_any_bytes() {
        let name = platform::text_from_bytes(b"gr\xF6\xDFe.icy".into());
        let options = CommandLine::parse([name.clone()]).unwrap().options;
        assert_eq!(options.input, Some(name.into()));
    }
}
