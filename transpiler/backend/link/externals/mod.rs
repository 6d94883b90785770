//! Finds what defines each external function. See `runtime-c/sprite_external.h`.
//!
//! | the function's module | is looked for in |
//! |---|---|
//! | of the library | the runtime, the C beside the module, and else the compiler |
//! | the user's | the module's C file, and else its [supplier](supplied) |

mod c_text;
mod constructors;
mod globals;
mod supplied;

use std::cell::OnceCell;
use std::sync::Arc;

pub use c_text::defines_externals;
use c_text::{Contents, Header, c_name};
use rustc_hash::FxHashMap;
use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_formats::flatcurry::Type;
use sprite_formats::icurry::{Body, Name};
use sprite_source::{Diagnostic, Source, counted};

use super::check::References;
use super::modules::{Modules, Symbol};
use super::{CSource, Definition, Files, ForeignCode, Lookup};

struct CFile {
    source: Source,
    contents: Contents,
    /// Whether it is in the program's code yet.
    is_taken: bool,
}

pub struct Externals<'a> {
    modules: &'a Modules,
    runtime_headers: OnceCell<FxHashMap<String, Header>>,
    /// The C file of each module that has been asked for one, or the places where it is not.
    files: FxHashMap<Arc<str>, Lookup<CFile>>,
    /// The Curry function that has taken each C name: `f'` and `f_27` have the same.
    owners: FxHashMap<String, Name>,
    /// The functions that nothing defines, each with the reason.
    missing: Vec<(Symbol<'a>, String)>,
    code: ForeignCode,
}

impl<'a> Externals<'a> {
    pub fn new(modules: &'a Modules) -> Self {
        Externals {
            modules,
            runtime_headers: OnceCell::new(),
            files: FxHashMap::default(),
            owners: FxHashMap::default(),
            missing: Vec::new(),
            code: ForeignCode::default(),
        }
    }

    /// Returns nothing for a function that its own code defines, or that is missing.
    pub fn define(
        &mut self,
        symbol: Symbol<'a>,
        files: &mut dyn Files,
        references: &mut References<'a>,
    ) -> Result<Option<Definition>, Diagnostic> {
        let (name, in_library) = (symbol.name(), symbol.unit.in_library);
        if !matches!(symbol.function().body, Body::External(_)) {
            let is_replaced = supplied::is_emulation(self.modules, symbol)
                && matches!(self.file(symbol, files)?, Lookup::Missing(_));
            return Ok(is_replaced
                .then(|| self.supply(symbol, references))
                .flatten());
        }
        let c_name = c_name(&name);
        if let Some(owner) = self.owners.insert(c_name.clone(), name.clone()) {
            return Err(name_taken(symbol, &format!("`{owner}`")));
        }
        let in_runtime = self.in_runtime(&c_name);
        if !in_library {
            check_user_function(symbol, in_runtime.is_some())?;
        }
        let found = match in_runtime {
            Some(header) => Ok(header),
            None => self.in_file(symbol, &c_name, files, references)?,
        };
        Ok(match found {
            Ok(header) if header.arity != symbol.function().arity => {
                let message = format!("the library and its C differ on the arity of `{name}`");
                return Err(error_at(symbol, message));
            }
            Ok(header) => Some(Definition::Foreign {
                c_name,
                kind: header.kind,
                in_library,
            }),
            Err(_) if in_library => Some(Definition::Intrinsic),
            Err(reason) => self.supply(symbol, references).or_else(|| {
                self.missing.push((symbol, reason));
                None
            }),
        })
    }

    fn supply(&self, symbol: Symbol, references: &mut References<'a>) -> Option<Definition> {
        let supplied = supplied::find(self.modules, symbol)?;
        references.add_function(supplied);
        Some(Definition::Block(supplied::call_of(supplied)))
    }

    fn in_runtime(&self, c_name: &str) -> Option<Header> {
        let runtime = self.modules.embedded.runtime.iter();
        let c_files = runtime.filter(|file| file.path.ends_with(".c"));
        let scan = || {
            c_files
                .flat_map(|it| Contents::of(it.text).headers)
                .collect()
        };
        self.runtime_headers.get_or_init(scan).get(c_name).copied()
    }

    fn library_file(&self, path: &str) -> Option<Source> {
        let file = self.modules.embedded.c.iter().find(|it| it.path == path)?;
        Some(Source::new(format!("lib/{path}"), file.text))
    }

    /// The C file of a function's module.
    fn file(
        &mut self,
        symbol: Symbol,
        files: &mut dyn Files,
    ) -> Result<&mut Lookup<CFile>, Diagnostic> {
        let module = &symbol.unit.name;
        if !self.files.contains_key(module) {
            let source = match symbol.unit.in_library {
                true => (self.library_file(&format!("{}.c", module.replace('.', "/"))))
                    .map_or(Lookup::Missing(Vec::new()), Lookup::Found),
                false => files.c_file(module)?,
            };
            let file = match source {
                Lookup::Found(source) => Lookup::Found(CFile {
                    contents: Contents::of(&source.text),
                    source,
                    is_taken: false,
                }),
                Lookup::Missing(places) => Lookup::Missing(places),
            };
            self.files.insert(module.clone(), file);
        }
        Ok(self.files.get_mut(module).expect("it was looked for"))
    }

    /// The function's header in its module's C file, or why there is none.
    fn in_file(
        &mut self,
        symbol: Symbol,
        c_name: &str,
        files: &mut dyn Files,
        references: &mut References,
    ) -> Result<Result<Header, String>, Diagnostic> {
        let file = match self.file(symbol, files)? {
            Lookup::Found(file) => file,
            Lookup::Missing(places) => {
                return Ok(Err(format!("there is no file {}", places.join(" or "))));
            }
        };
        let Some(&header) = file.contents.headers.get(c_name) else {
            return Ok(Err(format!(
                "{} does not define `{c_name}`",
                file.source.path
            )));
        };
        check_header(symbol, header, &file.source)?;
        if !std::mem::replace(&mut file.is_taken, true) {
            let constructions = std::mem::take(&mut file.contents.constructions);
            let source = file.source.clone();
            for wanted in constructions {
                let constructor = constructors::resolve(self.modules, &wanted, references);
                let constructor = constructor.map_err(|error| error.at(&source, wanted.span))?;
                self.code.constructors.insert(wanted.c_name, constructor);
            }
            self.take_source(source, symbol.unit.in_library);
        }
        if symbol.name() == Builtin::InstallDir {
            self.code.install_dir = Some(files.install_dir()?);
        }
        Ok(Ok(header))
    }

    fn take_source(&mut self, mut source: Source, in_library: bool) {
        if in_library {
            self.take_headers(&mut source);
        }
        self.code.sources.push(c_source(source));
    }

    /// A program is one file, so a header of the library goes into it in place of its `#include`.
    fn take_headers(&mut self, source: &mut Source) {
        let files = self.modules.embedded.c.iter();
        for file in files.filter(|file| file.path.ends_with(".h")) {
            let include = format!("#include \"{}\"", file.path);
            if source.text.contains(&include) {
                source.text = source.text.replace(&include, "").into();
                let mut header = Source::new(file.path, file.text);
                self.take_headers(&mut header);
                let header = c_source(header);
                if self.code.headers.iter().all(|it| it.text != header.text) {
                    self.code.headers.push(header);
                }
            }
        }
    }

    /// Reports all the functions that have no definition, in one message.
    pub fn require_all(&self) -> Result<(), Diagnostic> {
        let message = match &self.missing[..] {
            [] => return Ok(()),
            [(only, _)] => format!(
                "the external function `{}` has no definition in C",
                only.name()
            ),
            all => format!("{} external functions have no definition in C", all.len()),
        };
        let mut error = error_at(self.missing[0].0, message);
        let mut missing = Vec::from_iter(&self.missing);
        missing.sort_by_key(|(symbol, _)| (&symbol.unit.name, symbol.index));
        for of_module in missing.chunk_by(|one, other| one.0.unit.name == other.0.unit.name) {
            let mut reasons = Vec::from_iter(of_module.iter().map(|(_, reason)| reason.clone()));
            reasons.dedup();
            let symbols = Vec::from_iter(of_module.iter().map(|(symbol, _)| *symbol));
            if missing.len() > 1 {
                let names = Vec::from_iter(symbols.iter().map(|it| format!("`{}`", it.name())));
                error.notes.push(format!("missing: {}", names.join(", ")));
            }
            error
                .notes
                .extend(reasons.into_iter().chain([template(&symbols)]));
        }
        Err(error)
    }

    pub fn into_code(self) -> ForeignCode {
        self.code
    }
}

fn c_source(Source { path, text, .. }: Source) -> CSource {
    let file_name = path.rsplit(std::path::is_separator).next();
    CSource {
        file_name: file_name.unwrap_or_default().into(),
        text: text.into_owned(),
    }
}

fn error_at(symbol: Symbol, message: String) -> Diagnostic {
    let function = symbol.function();
    symbol
        .unit
        .error(message, function.span, &function.name.name)
}

fn name_taken(symbol: Symbol, owner: &str) -> Diagnostic {
    let (name, c_name) = (symbol.name(), c_name(&symbol.name()));
    let message = format!("the external function `{name}` has the same C name as {owner}");
    error_at(symbol, message).with_note(format!("both are `{c_name}`: rename one of them"))
}

fn check_user_function(symbol: Symbol, is_in_runtime: bool) -> Result<(), Diagnostic> {
    let name = symbol.name();
    if is_in_runtime {
        return Err(name_taken(symbol, "a function of the runtime"));
    }
    if symbol
        .unit
        .signature(&name)
        .is_some_and(Type::is_overloaded)
    {
        let message = format!("the external function `{name}` has a class constraint");
        let advice = "C cannot use a class's methods: give it a type with no constraint";
        return Err(error_at(symbol, message).with_note(advice));
    }
    Ok(())
}

fn check_header(symbol: Symbol, header: Header, source: &Source) -> Result<(), Diagnostic> {
    let (name, arity) = (symbol.name(), symbol.function().arity);
    let mismatch = match is_action(symbol) {
        _ if header.arity != arity => {
            let takes = counted(arity, "argument");
            format!("takes {takes} in Curry, but {} in C", header.arity)
        }
        Some(true) if !header.kind.is_action() => "is an IO action, so it needs SP_ACTION".into(),
        Some(false) if header.kind.is_action() => "is no IO action, so it needs SP_FUNCTION".into(),
        _ => return Ok(()),
    };
    let error = Diagnostic::error(format!("the external function `{name}` {mismatch}"));
    Err(error.at(source, header.span).with_note(template(&[symbol])))
}

/// `None` where the type is unknown, or where it may be a newtype around an action.
fn is_action(symbol: Symbol) -> Option<bool> {
    match symbol.unit.signature(&symbol.name())?.result() {
        Type::Constructor(name, _) if *name.module == *PRELUDE => Some(*name == Builtin::Io),
        _ => None,
    }
}

/// The C to write for these functions of one module.
fn template(symbols: &[Symbol]) -> String {
    let definition = |&symbol: &Symbol| {
        let (c_name, arity) = (c_name(&symbol.name()), symbol.function().arity);
        let keyword = if is_action(symbol) == Some(true) {
            "SP_ACTION"
        } else {
            "SP_FUNCTION"
        };
        format!("\n  {keyword}({c_name}, {arity}) {{ return ...; }}")
    };
    let remark = match symbols.iter().any(|&it| is_action(it).is_none()) {
        true => " (with SP_ACTION if it is an IO action)",
        false => "",
    };
    format!(
        "write {} in the C file beside the module{remark}:\n  #include \"sprite_external.h\"{}",
        if symbols.len() == 1 { "it" } else { "them" },
        String::from_iter(symbols.iter().map(definition)),
    )
}
