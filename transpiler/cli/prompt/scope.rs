//! The modules that an expression sees, and the way from an expression to a program.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use sprite_check::types::{Scheme, Type, is_operator};
use sprite_formats::builtins::{Builtin, PRELUDE, PROMPT};
use sprite_project::curry::CheckedModule;
use sprite_project::loader::{Content, Loader, ModuleFile};
use sprite_source::Diagnostic;
use sprite_syntax::tree::Name;
use sprite_syntax::{is_in_identifier, typed};
use sprite_toolchain::Level;

use super::definitions::{self, Definition};
use super::expression::Expression;
use super::extension::Extension;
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
    pub definitions: Vec<Definition>,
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
        Loader::new(&driver.session, self.loaded.as_ref())
    }

    /// The modules whose scopes together make this one: the loaded module if it is Curry, and one that
    /// has only the added imports.
    pub fn parts(&self, loader: &mut Loader) -> Result<Vec<Arc<CheckedModule>>, Diagnostic> {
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
        let mut names =
            BTreeSet::from_iter(self.definitions.iter().flat_map(|it| it.names.clone()));
        for part in self.parts(&mut self.loader(driver)?)? {
            let sprite_check::Scope { values, types, .. } = &part.checked.scope;
            let values = values.qualifiers().flat_map(|it| values.names(it));
            let types = types.qualifiers().flat_map(|it| types.names(it));
            names.extend(values.chain(types).map(|it| it.to_string()));
        }
        names.retain(|it| !is_operator(it));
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

    /// `text` is a `let` without its `in`.
    pub fn define(&mut self, driver: &Driver, text: &str) -> Result<(), Diagnostic> {
        let mut loader = self.loader(driver)?;
        let mut extension = self.extension(&mut loader)?;
        let around = loader.check(&extension.clone().finish())?;
        let is_constructor = |name: &Name| {
            let meanings = around
                .checked
                .scope
                .values
                .meanings(&name.qualifier, &name.text);
            name.is_built_in() || meanings.iter().any(|it| it.as_constructor().is_some())
        };
        let declarations = extension.parse(text, typed::definition)?;
        let names = sprite_check::bound_names(&declarations, &is_constructor);
        let earlier = definitions::needed_by(text, &self.definitions);
        let trial = Expression::trial(&mut extension, &earlier, declarations, &names)?;
        infer(&mut loader, extension, trial)?;
        let names = names.iter().map(|it| it.text.to_string()).collect();
        self.definitions.push(Definition {
            text: text.into(),
            names,
        });
        Ok(())
    }

    /// As `:type` prints it.
    pub fn type_of(&self, driver: &Driver, text: &str) -> Result<String, Diagnostic> {
        let mut loader = self.loader(driver)?;
        let (extension, expression) = self.parse(&mut loader, text)?;
        let scheme = infer(&mut loader, extension, expression)?;
        Ok(schemes::shown(&scheme.context, &scheme.body))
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
        let definitions = definitions::needed_by(text, &self.definitions);
        let expression = Expression::parse(&mut extension, &definitions, text)?;
        Ok((extension, expression))
    }

    /// The module to which an expression is added, with the added imports.
    fn extension(&self, loader: &mut Loader) -> Result<Extension, Diagnostic> {
        let mut extension = Extension::empty();
        match self.loaded.as_ref().map(|file| &file.content) {
            Some(Content::Curry(module)) => {
                // On its own first, so that its errors are reported as its own.
                let alone = loader.substitute(module)?;
                let mut is_imported = false;
                for added in &self.added {
                    let checked = loader.checked(&added.module)?;
                    is_imported |=
                        checked.is_some_and(|it| it.checked.world.module(&module.name).is_some());
                }
                // It cannot import what imports it, so then only its exports are in scope.
                match is_imported {
                    true => _ = extension.import(&module.name)?,
                    false => extension = Extension::of(&alone.module),
                }
            }
            Some(Content::Compiled(source, _)) => {
                let message = format!("an expression needs the Curry source of {}", source.path);
                return Err(Diagnostic::error(message).with_note("without it, name a goal alone"));
            }
            None => {}
        }
        self.add_imports(loader, &mut extension)?;
        Ok(extension)
    }
}

fn infer(
    loader: &mut Loader,
    mut extension: Extension,
    expression: Expression,
) -> Result<Scheme, Diagnostic> {
    extension.declare([expression.into_rule(NAMELESS)]);
    let checked = loader.check(&extension.finish())?;
    Ok(checked.interface().values[NAMELESS].scheme().clone())
}

/// The type of the expression's values, after defaults.
fn result_type(
    loader: &mut Loader,
    extension: &Extension,
    expression: &Expression,
) -> Result<Type, Diagnostic> {
    let mut paired = expression.clone();
    paired.pair_with_bindings();
    let pair = infer(loader, extension.clone(), paired)?;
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
