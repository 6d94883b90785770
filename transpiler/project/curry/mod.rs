//! Curry source: what must be known of a module without the front end, found by skimming it.

pub mod declarations;
pub mod excerpts;
pub mod foreign_interface;
pub mod outline;
pub mod places;
pub mod visible;

use std::path::Path;
use std::sync::Arc;

use outline::Outline;
use sprite_source::{Diagnostic, Source};
use sprite_syntax::conditionals::{self, Macros};
use sprite_syntax::literate;

/// A module in Curry.
#[derive(Clone)]
pub struct CurryModule {
    pub name: String,
    pub source: Source,
    /// The source with blanks for a literate module's prose and for branches that are off. All else
    /// keeps its line and, but for one column where literate styles are mixed, its offset.
    pub code: Arc<str>,
    pub in_library: bool,
    /// A function that we added to hold an expression. No hint may name it.
    pub added_goal: Option<String>,
}

impl CurryModule {
    /// Without a header, a module is named after its file.
    pub fn of_file(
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
        let mut name = stem.replace(|c| !outline::is_name_character(c), "_");
        // The module of its properties must be able to import it.
        if !name.starts_with(char::is_alphabetic) {
            name.insert(0, 'M');
        }
        Ok(CurryModule {
            name: Outline::of(&code).name.map_or(name, |(name, _)| name),
            source,
            code: code.into(),
            in_library: false,
            added_goal: None,
        })
    }

    /// A module whose source is plain code.
    pub fn plain(name: &str, source: Source) -> CurryModule {
        CurryModule {
            name: name.into(),
            code: source.text.as_ref().into(),
            source,
            in_library: false,
            added_goal: None,
        }
    }

    pub fn outline(&self) -> Outline {
        Outline::of(&self.code)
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
