//! The modules that an expression sees, and the way from an expression to a program.

mod declaring;

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

pub use declaring::Refusal;
use sprite_check::types::{Global, Scheme, Type, is_operator};
use sprite_formats::builtins::{Builtin, PRELUDE, PROMPT};
use sprite_project::curry::CheckedModule;
use sprite_project::loader::{Content, Loader, ModuleFile};
use sprite_source::Diagnostic;
use sprite_syntax::tree::Text;
use sprite_syntax::{is_in_identifier, typed};
use sprite_toolchain::Level;

use super::definitions::{self, Definitions};
use super::entries::{Entries, Waiting};
use super::expression::Expression;
use super::extension::Extension;
use super::piece::{Role, words};
use crate::build::pipeline::Pipeline;
use crate::driver::Driver;
use crate::schemes::{self, is_of};

/// The name of the expression's function until its type is known. No code can use it, and no misspelt
/// name is near it.
const NAMELESS: &str = "";

#[derive(Clone, Default)]
pub struct Scope {
    pub loaded: Option<ModuleFile>,
    pub added: Vec<Added>,
    pub definitions: Definitions,
    /// Once there is one.
    pub entries: Option<Entries>,
    waiting: Vec<Waiting>,
    /// That of the last entry or `let`. It goes on after a reload, so that each warning has its own place.
    number: usize,
}

/// One more import.
#[derive(Clone, PartialEq)]
pub struct Added {
    module: String,
    /// What follows the keyword.
    clause: String,
}

impl Added {
    pub fn whole(module: &str) -> Added {
        Added {
            module: module.into(),
            clause: module.into(),
        }
    }
}

impl Scope {
    pub fn of_file(driver: &Driver, path: Option<&Path>) -> Result<Scope, Diagnostic> {
        Ok(Scope {
            loaded: path
                .map(|it| ModuleFile::read(&driver.session, it))
                .transpose()?,
            ..Scope::default()
        })
    }

    /// The scope that follows this one when a file is loaded.
    pub fn with_file(&self, driver: &Driver, path: Option<&Path>) -> Result<Scope, Diagnostic> {
        Ok(Scope {
            number: self.number,
            ..Scope::of_file(driver, path)?
        })
    }

    /// The functions that have a signature and no rules yet.
    pub fn announced(&self) -> Vec<Text> {
        let signatures = self.waiting.iter().filter(|it| it.role == Role::Signature);
        signatures.map(|it| it.name.clone()).collect()
    }

    /// Whether an entry or a `let` has defined the name.
    pub fn has_typed(&self, name: &str) -> bool {
        let entries = self.entries.iter().flat_map(|it| &it.modules);
        let mut interfaces = entries.map(|it| it.interface());
        self.definitions.of(name).is_some()
            || interfaces.any(|it| it.values.contains_key(name) || it.types.contains_key(name))
    }

    /// The loaded module, and then the added ones.
    pub fn module_names(&self) -> Vec<String> {
        let mut names = Vec::from_iter(self.loaded.as_ref().map(ModuleFile::name));
        for Added { module, .. } in &self.added {
            if !names.contains(module) {
                names.push(module.clone());
            }
        }
        names
    }

    pub fn loader<'a>(&self, driver: &'a Driver) -> Result<Loader<'a>, Diagnostic> {
        let mut loader = Loader::new(&driver.session, self.loaded.as_ref())?;
        if let Some(entries) = &self.entries {
            loader.resume(&entries.kept);
        }
        Ok(loader)
    }

    /// The modules whose scopes together make this one: the loaded module if it is Curry, and one that
    /// has only the added imports. After an entry, one has it all.
    pub fn parts(&self, loader: &mut Loader) -> Result<Vec<Arc<CheckedModule>>, Diagnostic> {
        if self.entries.is_some() {
            let extension = self.extension(loader)?;
            return Ok(vec![loader.check(&extension.finish())?]);
        }
        let (mut parts, mut imports) = (Vec::new(), Extension::empty());
        if let Some(Content::Curry(module)) = self.loaded.as_ref().map(|file| &file.content) {
            parts.push(loader.substitute(module)?);
            // The loaded module says which names of the Prelude are in scope.
            imports.import(&format!("{PRELUDE} ()"))?;
        }
        self.add_imports(loader, &mut imports)?;
        parts.push(loader.check(&imports.finish())?);
        Ok(parts)
    }

    fn add_imports(
        &self,
        loader: &mut Loader,
        extension: &mut Extension,
    ) -> Result<(), Diagnostic> {
        for Added { module, clause } in &self.added {
            // On its own first: after `:add`, the user has typed no import for an error to point into.
            loader.interface(module)?;
            extension.import(clause)?;
        }
        Ok(())
    }

    /// The names in scope without their qualifiers, for completion. Fails if any module has an error.
    pub fn names(&self, driver: &Driver) -> Result<BTreeSet<String>, Diagnostic> {
        let mut names = BTreeSet::from_iter(self.definitions.names().map(String::from));
        for part in self.parts(&mut self.loader(driver)?)? {
            let sprite_check::Scope { values, types, .. } = &part.checked.scope;
            let values = values.qualifiers().flat_map(|it| values.names(it));
            let types = types.qualifiers().flat_map(|it| types.names(it));
            names.extend(values.chain(types).map(|it| it.to_string()));
        }
        names.retain(|it| !is_operator(it) && !definitions::is_alias(it));
        Ok(names)
    }

    /// `clause` is what follows the keyword. After an error, the scope is not to be used.
    pub fn import(&mut self, driver: &Driver, clause: &str) -> Result<(), Diagnostic> {
        let module = Extension::empty().import(clause)?.module.text.to_string();
        self.added.push(Added {
            module,
            clause: clause.into(),
        });
        let mut loader = self.loader(driver)?;
        let extension = self.extension(&mut loader)?;
        loader.check(&extension.finish()).map(drop)
    }

    /// As `:type` prints it.
    pub fn type_of(&self, driver: &Driver, text: &str) -> Result<String, Diagnostic> {
        let mut loader = self.loader(driver)?;
        let (extension, expression) = self.parse(&mut loader, text)?;
        let checked = check_with(&mut loader, extension, expression)?;
        let Scheme { context, body, .. } = checked.interface().values[NAMELESS].scheme();
        // A type that an entry hides has its module.
        let spelt = |name: &Global| {
            let mut meanings = checked
                .checked
                .scope
                .types
                .meanings(&None, name.text())
                .iter();
            let entries = self.entries.as_ref();
            match meanings
                .any(|it| it != name && entries.is_some_and(|all| all.has_module(it.module())))
            {
                true => name.to_string(),
                false => name.text().to_string(),
            }
        };
        Ok(schemes::shown_with(context, body, spelt))
    }

    /// With `shows`, the values are printed by their `Show` instance.
    pub fn pipeline<'a>(
        &self,
        driver: &'a Driver,
        text: &str,
        level: Level,
        shows: bool,
    ) -> Result<Pipeline<'a>, Diagnostic> {
        // A compiled module has no types to check against, but a goal of it needs none.
        if let Some(file) = &self.loaded
            && matches!(file.content, Content::Compiled(..))
            && text.trim().chars().all(is_in_identifier)
        {
            return Pipeline::of_file(driver, file, text.trim(), level);
        }

        let mut loader = self.loader(driver)?;
        let (mut extension, mut expression) = self.parse(&mut loader, text)?;
        let result = result_type(&mut loader, &extension, &expression)?;
        // An action is performed, and has no bindings to show.
        let shows_bindings = expression.has_free_variables() && !is_of(&result, Builtin::Io);
        if shows_bindings {
            expression.show_bindings();
        }
        expression.wrapper = show_function(&result, shows_bindings).filter(|_| shows);
        if shows_bindings || expression.wrapper.is_some() {
            extension.import_qualified(PROMPT)?;
        }
        let goal = unused_name(&extension.source().text);
        extension.declare([expression.into_rule(&goal)]);
        program(driver, loader, extension, &goal, level)
    }

    fn parse(
        &self,
        loader: &mut Loader,
        text: &str,
    ) -> Result<(Extension, Expression), Diagnostic> {
        let mut extension = self.extension(loader)?;
        let definitions = self.definitions.needed_by(words(text));
        let expression = Expression::parse(&mut extension, &definitions, text)?;
        Ok((extension, expression))
    }

    /// With the loaded module, even if there is no entry yet.
    fn entries(&self, loader: &mut Loader) -> Result<Entries, Diagnostic> {
        match (
            &self.entries,
            self.loaded.as_ref().map(|file| &file.content),
        ) {
            (Some(entries), _) => Ok(entries.clone()),
            // On its own first, so that its errors are reported as its own.
            (_, Some(Content::Curry(module))) => {
                Ok(Entries::after(Some(loader.substitute(module)?)))
            }
            (_, Some(Content::Compiled(source, _))) => {
                let message = format!("an expression needs the Curry source of {}", source.path);
                Err(Diagnostic::error(message).with_note("without it, name a goal alone"))
            }
            (_, None) => Ok(Entries::after(None)),
        }
    }

    /// Gives an empty module this scope.
    fn sequel(
        &self,
        loader: &mut Loader,
        entries: &Entries,
        next: Extension,
    ) -> Result<Extension, Diagnostic> {
        let mut extension = entries.lead_to(next)?;
        self.add_imports(loader, &mut extension)?;
        Ok(extension)
    }

    /// The module to which an expression is added, with the added imports. Where it can, that is the
    /// loaded one, which then stays the root of the program.
    fn extension(&self, loader: &mut Loader) -> Result<Extension, Diagnostic> {
        let entries = self.entries(loader)?;
        let mut root = entries
            .loaded
            .as_ref()
            .filter(|_| entries.modules.is_empty());
        for added in &self.added {
            // It cannot import what imports it.
            if let Some(other) = loader.checked(&added.module)? {
                root.take_if(|it| other.checked.world.module(&it.module.name).is_some());
            }
        }
        let Some(root) = root else {
            return self.sequel(loader, &entries, Extension::empty());
        };
        let mut extension = Extension::of(&root.module);
        self.add_imports(loader, &mut extension)?;
        Ok(extension)
    }
}

fn check_with(
    loader: &mut Loader,
    mut extension: Extension,
    expression: Expression,
) -> Result<Arc<CheckedModule>, Diagnostic> {
    extension.declare([expression.into_rule(NAMELESS)]);
    loader.check(&extension.finish())
}

/// The type of the expression's values, after defaults.
fn result_type(
    loader: &mut Loader,
    extension: &Extension,
    expression: &Expression,
) -> Result<Type, Diagnostic> {
    let mut paired = expression.clone();
    paired.pair_with_bindings();
    let checked = check_with(loader, extension.clone(), paired)?;
    let pair = checked.interface().values[NAMELESS].scheme();
    let result = pair.body.spine().1.pop().unwrap_or(&pair.body);
    Ok(schemes::defaulted(&pair.context, result, None))
}

/// The function of `Sprite.Prompt` that shows a result of this type, if it has anything to show.
fn show_function(result: &Type, shows_bindings: bool) -> Option<&'static str> {
    let is_shown = |it: &&Type| !it.is(Builtin::Unit) && !matches!(it, Type::Variable(_));
    match result.spine() {
        (head, _) if head.is(Builtin::Arrow) => None,
        (head, parts) if head.is(Builtin::Io) => {
            parts.iter().all(is_shown).then_some("shownResult")
        }
        _ if shows_bindings => Some("shownAnswer"),
        _ => Some("shown"),
    }
}

/// `it`, with as many primes as it takes to be none of the text's words.
fn unused_name(text: &str) -> String {
    let mut name = String::from("it");
    while text
        .split(|it| !is_in_identifier(it))
        .any(|word| word == name)
    {
        name.push('\'');
    }
    name
}

/// An overloaded goal is given a signature with the default types. If that names a type which its module
/// hides, the linker may still be able to pass the dictionaries.
fn program<'a>(
    driver: &'a Driver,
    mut loader: Loader<'a>,
    mut extension: Extension,
    goal: &str,
    level: Level,
) -> Result<Pipeline<'a>, Diagnostic> {
    let inferred = loader.check(&extension.clone().finish())?;
    let Scheme { context, body, .. } = inferred.interface().values[goal].scheme();
    let mut annotated = None;
    if !context.is_empty() {
        let (annotation, modules) =
            schemes::annotation(&schemes::defaulted(context, body, None), extension.name());
        modules
            .iter()
            .try_for_each(|it| extension.import_qualified(it))?;
        let signature =
            extension.parse(&format!("let {goal} :: {annotation}"), typed::definition)?;
        extension.declare(signature);
        annotated = loader.check(&extension.finish()).ok();
    }
    let input = annotated.as_ref().unwrap_or(&inferred).input()?;
    let pipeline = Pipeline::new(driver, loader, input, goal, level)?;
    if !context.is_empty() && !pipeline.has_goal() {
        return Err(
            Diagnostic::error("the expression is overloaded, and no default type fits")
                .with_note(format!("its type is {}", schemes::shown(context, body)))
                .with_note("add a type, as in `(EXPRESSION :: TYPE)`"),
        );
    }
    Ok(pipeline.for_expression())
}
