//! Curry source: a module's text and tree, and what our own front end makes of those.

mod checked;
pub mod comments;
pub(crate) mod confined;
mod orders;
pub mod preprocessor;

use std::path::Path;
use std::sync::{Arc, OnceLock};

pub use checked::CheckedModule;
use sprite_check::Earlier;
use sprite_formats::builtins::PRELUDE;
use sprite_source::{Diagnostic, Source, Span};
use sprite_syntax::conditionals::{self, Macros};
use sprite_syntax::{Parsed, literate, tree};

/// Modules of public packages that keep a part of what they document under `#ifdef __PAKCS__`, though
/// it needs nothing of that system. The first has its generator there: the other one relies on
/// integers that overflow. The rest have `rewriteAll` and `rewriteSome`, which the library supplies.
const READ_AS_FOR_PAKCS: [&str; 3] = ["System.Random", "Control.AllValues", "Control.Findall"];

/// A module in Curry.
#[derive(Clone)]
pub struct CurryModule {
    pub name: String,
    pub source: Source,
    /// The source with blanks for a literate module's prose and for branches that are off. All else
    /// keeps its line and, but for one column where literate styles are mixed, its offset.
    pub code: Arc<str>,
    pub in_library: bool,
    /// Whether the user has written it. Warnings and case modes spare the library, and the code that we
    /// write around an expression or a property.
    pub is_of_user: bool,
    /// What it takes over, if it is typed at the prompt.
    pub earlier: Arc<Earlier>,
    /// Of the code. It is parsed when first needed.
    pub(crate) syntax: Arc<OnceLock<Parsed<tree::Module>>>,
}

impl CurryModule {
    /// Without a header, a module is named after its file.
    pub fn of_file(
        path: &Path,
        source: Source,
        macros: &Macros,
    ) -> Result<CurryModule, Diagnostic> {
        let module = CurryModule::under_macros(path, source, macros)?;
        if !READ_AS_FOR_PAKCS.contains(&&*module.name) {
            return Ok(module);
        }
        let mut macros = macros.clone();
        macros.define("__PAKCS__");
        CurryModule::under_macros(path, module.source, &macros)
    }

    fn under_macros(
        path: &Path,
        source: Source,
        macros: &Macros,
    ) -> Result<CurryModule, Diagnostic> {
        let extension = path.extension().unwrap_or_default();
        let code = match extension.eq_ignore_ascii_case("lcurry") {
            true => literate::code(&source)?,
            false => source.text.to_string(),
        };
        let code = conditionals::resolve(&code, macros).map_err(|it| it.diagnostic(&source))?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let mut name = stem.replace(|c| !sprite_syntax::is_in_identifier(c), "_");
        // The module of its properties must be able to import it.
        if !name.starts_with(char::is_alphabetic) {
            name.insert(0, 'M');
        }
        let mut module = CurryModule::with_code(&name, source, &code);
        module.is_of_user = true;
        if let Some(header) = &module.syntax().tree.name {
            module.name = header.text.to_string();
        }
        Ok(module)
    }

    /// A module whose source is plain code.
    pub fn plain(name: &str, source: Source) -> CurryModule {
        let code = source.text.clone();
        CurryModule::with_code(name, source, &code)
    }

    /// One whose code need not be a module as a whole. It has its comments, and gets its tree
    /// [later](CurryModule::with_tree).
    pub fn of_pieces(name: &str, source: Source) -> CurryModule {
        let parsed = Parsed {
            tree: tree::Module::default(),
            faults: Vec::new(),
            ..sprite_syntax::parse_module(&source.text)
        };
        CurryModule {
            syntax: Arc::new(parsed.into()),
            ..CurryModule::plain(name, source)
        }
    }

    pub fn with_code(name: &str, source: Source, code: &str) -> CurryModule {
        CurryModule {
            name: name.into(),
            source,
            code: code.into(),
            in_library: false,
            is_of_user: false,
            earlier: Arc::default(),
            syntax: Arc::default(),
        }
    }

    /// The module with a tree that has been changed since it was parsed. Its spans lie in `source`.
    /// It no longer counts as the user's, so check it as it was written first.
    pub fn with_tree(&self, source: Source, tree: tree::Module) -> CurryModule {
        let own = self.syntax();
        let parsed = Parsed {
            tree,
            faults: own.faults.clone(),
            comments: own.comments.clone(),
            tabs: own.tabs.clone(),
        };
        CurryModule {
            syntax: Arc::new(parsed.into()),
            ..CurryModule::with_code(&self.name, source, &self.code)
        }
    }

    pub fn syntax(&self) -> &Parsed<tree::Module> {
        self.syntax
            .get_or_init(|| sprite_syntax::parse_module(&self.code))
    }

    /// The modules that it needs, each with the place that names it. Every other one needs the Prelude,
    /// even if it does not import that: the language's own constructs stand for its functions.
    pub fn imports(&self) -> Vec<(String, Span)> {
        let named = self
            .syntax()
            .tree
            .imports
            .iter()
            .map(|it| (it.module.text.to_string(), it.module.span));
        (self.name != PRELUDE)
            .then(|| (PRELUDE.into(), Span::default()))
            .into_iter()
            .chain(named)
            .collect()
    }

    /// Its file, as a message to the user names it.
    pub fn shown_path(&self) -> String {
        match self.in_library {
            true => self.file_name(),
            false => self.source.path.trim_start_matches("./").into(),
        }
    }

    /// The name of its file, from the top of its hierarchy.
    pub fn file_name(&self) -> String {
        format!("{}.curry", self.name.replace('.', "/"))
    }
}
