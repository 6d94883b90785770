//! The users' part of the file: the C of their externals, with the headers beside it.
//!
//! Its names may be any, even such as `pause` that a system header of the runtime's declares. They are
//! changed by macros, which also reach the names that other macros put together.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use sprite_backend::emit::{is_generated, string_literal};
use sprite_backend::link::CSource;
use sprite_host::files;
use sprite_source::{Diagnostic, Folder};

use super::outline::{Macros, Outline};
use super::runtime::included_header;
use super::tokens::{Line, edit, lines, starts_with_guard};

/// The users' C as one text.
#[derive(Default)]
pub struct Externals {
    text: String,
    /// The files that were put in place of an `#include`, but for the headers of libraries.
    pub headers: Vec<PathBuf>,
    /// Whether a header of the user's was not found. It may declare their functions, and not as static.
    lacks_header: bool,
}

struct Includer<'a> {
    runtime: &'a Folder,
    folders: &'a [&'a Path],
    externals: Externals,
    /// The headers that would add nothing: those that are being read, and the guarded ones that are
    /// in the text for every target.
    spent: FxHashSet<PathBuf>,
}

fn is_pragma_once(line: &Line) -> bool {
    (line.directive(), line.operand()) == (Some("pragma"), "once")
}

impl Includer<'_> {
    /// `folder` is that of a header, where the C compiler would look first.
    fn expand(
        &mut self,
        source: &CSource,
        folder: Option<&Path>,
        is_conditional: bool,
    ) -> Result<String, Diagnostic> {
        let place = |line| format!("#line {line} {}", string_literal(&source.file_name));
        let mut edits = Vec::new();
        for line in &lines(&source.text) {
            let quoted = line.included().filter(|it| it.1).map(|it| it.0);
            let folders = folder.iter().chain(self.folders);
            let mut paths = folders.filter_map(|it| Some(it.join(quoted.as_ref()?)));
            if let Some(path) = paths.find(|it| it.is_file()) {
                let header = self.header(&path, is_conditional || line.is_conditional)?;
                // What is left of the line may be the start of a comment.
                let number = source.text[..line.range().end].lines().count();
                edits.push((line.range(), format!("\n{header}\n{}\n", place(number))));
            } else if is_pragma_once(line) || included_header(self.runtime, line).is_some() {
                edits.push((line.range(), String::new()));
            } else {
                self.externals.lacks_header |= quoted.is_some();
            }
        }
        Ok(format!("{}\n{}\n", place(1), edit(&source.text, edits)))
    }

    fn header(&mut self, path: &Path, is_conditional: bool) -> Result<String, Diagnostic> {
        let real_path = files::real_path(path);
        if !self.spent.insert(real_path.clone()) {
            return Ok(String::new());
        }
        let source = CSource {
            file_name: path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into(),
            text: files::read_c(path)?.text.into_owned(),
        };
        let headers = &mut self.externals.headers;
        let known = headers.iter().position(|it| files::same_file(it, path));
        let number = known.unwrap_or(headers.len());
        headers.extend((known.is_none() && !is_generated(&source.text)).then(|| path.into()));

        let text = self.expand(&source, path.parent(), is_conditional)?;
        let lines = lines(&source.text);
        let is_once = lines.iter().any(is_pragma_once);
        if is_conditional || !is_once && !starts_with_guard(&lines) {
            self.spent.remove(&real_path);
        }
        Ok(match is_once {
            true => {
                format!("#ifndef SP_HEADER_{number}\n#define SP_HEADER_{number}\n{text}#endif\n")
            }
            false => text,
        })
    }
}

impl Externals {
    /// The sources may include files from `folders`.
    pub fn read(
        sources: &[CSource],
        folders: &[&Path],
        runtime: &Folder,
    ) -> Result<Externals, Diagnostic> {
        let mut includer = Includer {
            runtime,
            folders,
            externals: Externals::default(),
            spent: FxHashSet::default(),
        };
        for source in sources {
            let text = includer.expand(source, None, false)?;
            includer.externals.text += &text;
        }
        Ok(includer.externals)
    }

    /// The text with its definitions static, and between lines that set and restore its macros. Its names
    /// get `tag` before them, unless they start with the library's `prefix` and so may be the header's.
    pub(super) fn enclosed(&self, macros: &mut Macros, prefix: &str, tag: &str) -> String {
        let lines = lines(&self.text);
        let outline = Outline::of(&lines, macros);
        let defined = FxHashSet::from_iter(outline.defined.iter().map(|it| it.text));
        let edits = outline.static_edits(|name| !self.lacks_header && defined.contains(name));

        // A macro would also rename the member of a struct that is declared elsewhere.
        let pairs = lines.iter().flat_map(|it| it.tokens.windows(2));
        let members = FxHashSet::from_iter(
            pairs
                .filter(|it| matches!(it[0].text, "." | "->"))
                .map(|it| it[1].text),
        );
        let is_renamed = |name: &&str| {
            let lower = name.to_lowercase();
            let starts = ["_", "sp_", &format!("{}_", prefix.to_lowercase())]
                .map(|it| lower.starts_with(it));
            !starts.contains(&true) && !members.contains(name) && !macros.is_defined(name)
        };
        // For another target, a conditional name may be the system's.
        let sure = outline
            .defined
            .iter()
            .filter(|it| !it.is_conditional)
            .map(|it| it.text);
        let renamed = BTreeSet::from_iter(sure.filter(is_renamed));
        let definitions = lines.iter().filter(|it| it.definition().is_some());
        let own_macros = BTreeSet::from_iter(definitions.clone().map(Line::operand));
        let sure_macros = FxHashSet::from_iter(
            definitions
                .filter(|it| !it.is_conditional)
                .map(Line::operand),
        );

        let (mut before, mut after) = (String::new(), String::new());
        for name in renamed.union(&own_macros) {
            let _ = writeln!(before, "#pragma push_macro(\"{name}\")");
            let _ = writeln!(after, "#pragma pop_macro(\"{name}\")");
            if renamed.contains(name) {
                let _ = writeln!(before, "#undef {name}\n#define {name} {tag}_{name}");
            } else if sure_macros.contains(name) {
                let _ = writeln!(before, "#undef {name}");
            }
        }
        before + &edit(&self.text, edits) + &after
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks that the text gets a `static` at each `+`, and nowhere else.
    fn renamed_in(text: &str) -> String {
        let externals = Externals {
            text: text.replace('+', ""),
            ..Externals::default()
        };
        let all = externals.enclosed(&mut Macros::default(), "lib", "tag");
        let renamed = all.lines().filter_map(|it| Some(it.split_once(" tag_")?.1));
        let edited = text.replace("+extern", "static").replace('+', "static ");
        assert!(all.contains(&edited), "{all}");
        Vec::from_iter(renamed).join(" ")
    }

    #[test]
    fn what_is_defined_becomes_static_and_is_renamed() {
        let renamed = renamed_in(
            "+extern int count; +int twice(int); int elsewhere(void); extern char **environ;\n\
             +int count = 1, *table[2] = {0, 0};\n\
             +__attribute__((noinline)) int twice(int x) { return 2 * x; }\n\
             +void (*hook)(int); +struct point { enum { LEFT, RIGHT = 2 } side; } origin;\n\
             typedef struct stat file; static int lib_own, value;\n\
             +int get(slot *it) { return it->value; }\n",
        );
        assert_eq!(
            renamed,
            "LEFT RIGHT count file get hook origin point table twice"
        );
    }

    #[test]
    fn what_is_obscure_or_conditional_is_spared() {
        let renamed = renamed_in(
            "#define LOCAL static\n#define API extern\n#define DEFINE(name) int name(void)\n\
             #ifdef __cplusplus\nextern \"C\" {\n#endif\n\
             #if 0\nit's { prose\n#endif\n\
             LOCAL int a(void) { return 1; }\n\
             API int b(void); int b(void) { return 1; }\n\
             DEFINE(c) { return 1; }\n\
             static LIST_HEAD(x, y) d;\n\
             int e(void), other(void); int e(void) { return 1; }\n\
             #ifdef A\nstatic\n#endif\nint f(void) { return 1; }\n\
             #ifdef _WIN32\n+char *strndup(char *text) { return text; }\n#endif\n\
             +int g(void) {\n#if A\n  if (1) {\n#else\n  if (2) {\n#endif\n  }\n}\n\
             __attribute__((weak)) int h;\n+int i;\n",
        );
        assert_eq!(renamed, "a b e g h i");
    }
}
