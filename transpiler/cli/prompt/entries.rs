//! The declarations that were entered at the prompt.
//!
//! Each entry is a module, `Prompt1` and so on, which sees all that the one before it sees. Its names hide
//! the earlier ones, and change nothing that was defined with those:
//!
//! ```text
//! data T = A           Prompt1.T
//! f A = 1              Prompt2.f :: Prompt1.T -> Int
//! data T = A | B       Prompt3.T, which `f` does not take
//! ```
//!
//! An entry is checked once. So the modules that it imports are kept as they were then, until a reload.

use std::ops::Range;
use std::sync::Arc;

use sprite_check::Earlier;
use sprite_project::curry::{CheckedModule, CurryModule};
use sprite_project::loader::{Kept, Loader};
use sprite_source::{Diagnostic, Source, Span};
use sprite_syntax::tree::{Declaration, DeclarationKind, Text};
use sprite_syntax::typed;

use super::extension::Extension;
use super::piece::{Piece, Role};

#[derive(Clone, Default)]
pub struct Entries {
    pub loaded: Option<Arc<CheckedModule>>,
    /// The oldest first.
    pub modules: Vec<Arc<CheckedModule>>,
    pub earlier: Arc<Earlier>,
    pub kept: Kept,
}

impl Entries {
    pub fn after(loaded: Option<Arc<CheckedModule>>) -> Entries {
        let mut earlier = Earlier::default();
        if let Some(loaded) = &loaded {
            earlier.add(&loaded.checked, |_| true);
        }
        Entries {
            loaded,
            earlier: earlier.into(),
            ..Entries::default()
        }
    }

    pub fn last(&self) -> Option<&Arc<CheckedModule>> {
        self.modules.last().or(self.loaded.as_ref())
    }

    /// Makes an empty module the next, with the imports of the loaded module and the pragmas of all.
    pub fn lead_to(&self, mut next: Extension) -> Result<Extension, Diagnostic> {
        if let Some(CurryModule { code, .. }) = self.loaded.as_ref().map(|it| &it.module) {
            let imports = self.loaded.iter().flat_map(|it| &it.checked.module.imports);
            for import in imports {
                next.import(&code[import.span.range()]["import".len()..])?;
            }
        }
        next.follow(self.last().map(|it| &it.module), self.earlier.clone());
        Ok(next)
    }

    /// The functions that stand for the names of a `let` are only the module's own.
    pub fn push(&mut self, loader: Loader, entry: Arc<CheckedModule>) {
        let source = &entry.module.source;
        Arc::make_mut(&mut self.earlier).add(&entry.checked, |it| !source.is_typed(it.span));
        self.kept = loader.keep_with(entry.clone());
        self.modules.push(entry);
    }

    pub fn has_module(&self, name: &str) -> bool {
        self.modules.iter().any(|it| it.module.name == name)
    }
}

/// A signature or a fixity that waits for the definition of its name.
#[derive(Clone)]
pub struct Waiting {
    pub role: Role,
    pub name: Text,
    pub piece: Piece,
}

/// The text of an entry.
pub struct Entry {
    number: usize,
    text: String,
    /// Of each piece, with the names to leave out of it.
    parts: Vec<(Range<usize>, Vec<Text>)>,
    /// How many of those, at the start, had been waiting.
    waited: usize,
}

impl Entry {
    pub fn empty(number: usize) -> Entry {
        Entry {
            number,
            text: String::new(),
            parts: Vec::new(),
            waited: 0,
        }
    }

    /// Takes from `waiting` what the pieces define. If they `may_wait`, adds those that announce other names.
    pub fn new(
        number: usize,
        pieces: &[Piece],
        waiting: &mut Vec<Waiting>,
        may_wait: bool,
    ) -> Entry {
        let claims = Vec::from_iter(pieces.iter().flat_map(Piece::claims));
        let is_defined = |name: &Text| claims.contains(&(Role::Value, name.clone()));
        let mut entry = Entry::empty(number);
        waiting.retain(|it| !claims.contains(&(it.role, it.name.clone())));
        for due in waiting.extract_if(.., |it| is_defined(&it.name)) {
            let names = due.piece.claims().into_iter().map(|it| it.1);
            entry.add(&due.piece, names.filter(|it| *it != due.name).collect());
            entry.waited += 1;
        }
        for piece in pieces {
            let mut early = piece.claims();
            early.retain(|it| may_wait && piece.is_announcement() && !is_defined(&it.1));
            entry.add(piece, early.iter().map(|it| it.1.clone()).collect());
            waiting.extend(early.into_iter().map(|(role, name)| Waiting {
                role,
                name,
                piece: piece.clone(),
            }));
        }
        entry
    }

    /// Returns where it lies.
    pub fn add(&mut self, piece: &Piece, left_out: Vec<Text>) -> Range<usize> {
        self.text += &piece.comment;
        let place = self.text.len()..self.text.len() + piece.text.len();
        self.text += &piece.text;
        self.text.push('\n');
        self.parts.push((place.clone(), left_out));
        place
    }

    fn path(&self) -> String {
        format!("<prompt {}>", self.number)
    }

    /// The module with its text, and none of that parsed.
    pub fn extension(&self) -> Extension {
        let source = Source::new(self.path(), self.text.clone());
        Extension::of_entry(CurryModule::of_pieces(&module_name(self.number), source))
    }

    /// Parses the pieces into their module. Returns the signatures that were left out.
    pub fn fill(&self, extension: &mut Extension) -> Result<Vec<Declaration>, Diagnostic> {
        let (mut errors, mut early) = (Vec::new(), Vec::new());
        for (index, (place, left_out)) in self.parts.iter().enumerate() {
            let mut tree = match extension.parse_at(place.clone(), typed::module) {
                Ok(tree) => tree,
                Err(error) => {
                    errors.push(error);
                    continue;
                }
            };
            for declaration in &mut tree.declarations {
                if let DeclarationKind::Signature(names, written) = &mut declaration.kind {
                    let out =
                        Vec::from_iter(names.extract_if(.., |it| left_out.contains(&it.text)));
                    let (span, is_new) =
                        (declaration.span, index >= self.waited && !out.is_empty());
                    let kind = DeclarationKind::Signature(out, written.clone());
                    early.extend(is_new.then_some(Declaration { span, kind }));
                } else if let DeclarationKind::Fixity(_, names) = &mut declaration.kind {
                    names.retain(|it| !left_out.contains(&it.text));
                }
            }
            extension.join(tree);
        }
        let errors = errors.into_iter().flat_map(Diagnostic::into_each);
        Diagnostic::all(errors, |it| it).map_or(Ok(early), Err)
    }

    /// The positions of the pieces in which the error and its further ones lie.
    pub fn blamed(&self, error: &Diagnostic) -> Vec<usize> {
        let each = error
            .clone()
            .into_each()
            .into_iter()
            .filter(|it| !it.is_warning);
        let places = each
            .filter_map(|it| it.location)
            .filter(|it| it.path == self.path());
        let holder = |span: Span| {
            let mut own = self.parts[self.waited..].iter();
            own.rposition(|it| it.0.start <= span.range().start)
        };
        places.filter_map(|it| holder(it.span)).collect()
    }
}

pub fn module_name(number: usize) -> String {
    format!("Prompt{number}")
}
