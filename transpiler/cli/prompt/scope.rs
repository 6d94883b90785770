//! The modules that an expression sees, and the way from an expression to a program.

use std::collections::BTreeSet;
use std::path::Path;

use sprite_backend::link::Input;
use sprite_formats::builtins::PRELUDE;
use sprite_formats::flatcurry::types::Scheme;
use sprite_formats::flatcurry::{Type, types};
use sprite_formats::read;
use sprite_host::files;
use sprite_project::curry::outline::tokens;
use sprite_project::curry::{CurryModule, outline};
use sprite_project::loader;
use sprite_project::loader::{Content, Loader, ModuleFile};
use sprite_source::{Diagnostic, Source};
use sprite_toolchain::Level;

use super::definitions::{self, Definition};
use super::expression::{Expression, Extras};
use crate::build::pipeline::Pipeline;
use crate::driver::Driver;

/// The module that holds an expression when no loaded one can.
pub const EMPTY_MODULE: &str = "Sprite.Expression";

#[derive(Clone, Default)]
pub struct Scope {
    pub loaded: Option<ModuleFile>,
    /// More imports, each without its keyword.
    pub added: Vec<String>,
    pub definitions: Vec<Definition>,
}

/// An expression on its way through the front end.
struct Attempt<'a> {
    loader: Loader<'a>,
    expression: Expression,
    base: CurryModule,
    extras: Extras,
}

/// An expression that the front end has accepted.
struct Checked {
    input: Input,
    goal: String,
    scheme: Scheme,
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

    fn added_modules(&self) -> Vec<String> {
        let name = |import: &String| {
            let name = tokens(import).find(|it| it.text != "qualified");
            name.map_or("", |it| it.text).into()
        };
        self.added.iter().map(name).collect()
    }

    /// The loaded module, and then the added ones.
    pub fn module_names(&self) -> Vec<String> {
        let mut names = Vec::from_iter(self.loaded.as_ref().map(ModuleFile::name));
        for name in self.added_modules() {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    pub fn loader<'a>(&self, driver: &'a Driver) -> Result<Loader<'a>, Diagnostic> {
        Loader::new(&driver.session, self.loaded.as_ref())
    }

    /// The names in scope and some more, for completion. Fails if any module has an error.
    pub fn names(&self, driver: &Driver) -> Result<BTreeSet<String>, Diagnostic> {
        let mut loader = self.loader(driver)?;
        let mut texts = Vec::from_iter(self.definitions.iter().map(|it| it.names.join(" ")));
        let mut imports = self.added_modules();
        imports.push(PRELUDE.into());
        if let Some(Content::Curry(module)) = self.loaded.as_ref().map(|file| &file.content) {
            loader.check(module)?;
            texts.push(module.code.to_string());
            imports.extend(module.imports().into_iter().map(|it| it.0));
        }
        for name in imports {
            let exports = &loader.interface(&name)?.exports;
            texts.extend(
                exports
                    .types
                    .keys()
                    .chain(exports.values.keys())
                    .map(|it| it.to_string()),
            );
        }
        let names = texts
            .iter()
            .flat_map(|text| tokens(text))
            .filter(|token| token.is_name());
        Ok(names
            .filter_map(|token| token.text.rsplit('.').next())
            .map(String::from)
            .collect())
    }

    pub fn type_of(&self, driver: &Driver, text: &str) -> Result<Scheme, Diagnostic> {
        Ok(self.attempt(driver, text)?.check()?.scheme)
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
            && text.trim().chars().all(outline::is_name_character)
        {
            return Pipeline::of_file(driver, file, text.trim(), level);
        }

        let mut attempt = self.attempt(driver, text)?;
        attempt.extras.shows_bindings = attempt.expression.has_free_variables();
        let mut checked = attempt.check()?;
        let mut result = (checked.scheme.defaulted()).unwrap_or(checked.scheme.body.clone());
        if attempt.extras.shows_bindings
            && let Type::Constructor(_, parts) = &mut result
            && let Some(last) = parts.pop()
        {
            result = last;
        }
        // An action is performed, and has no bindings to show.
        let drops_bindings = attempt.extras.shows_bindings && types::is_action(&result);
        attempt.extras.shows_bindings &= !drops_bindings;
        attempt.extras.wrapper = show_function(&result, &attempt.extras).filter(|_| shows);
        if drops_bindings || attempt.extras.wrapper.is_some() {
            checked = attempt.check()?;
        }
        if let Some(defaulted) = checked.scheme.defaulted() {
            // The linker can pass most dictionaries itself, which spares a run of the front end.
            let (loader, input) = (self.loader(driver)?, checked.input.clone());
            let pipeline = Pipeline::new(driver, loader, input, &checked.goal, level)?;
            if pipeline.has_goal() {
                return Ok(pipeline.for_expression());
            }
            let (signature, modules) = types::signature(&defaulted, &attempt.base.name);
            attempt.extras.signature = Some(signature);
            attempt.extras.qualified_imports = modules;
            checked = attempt.check().map_err(|_| {
                Diagnostic::error("the expression is overloaded, and no default type fits")
                    .with_note(format!("its type is {}", checked.scheme))
                    .with_note("add a type, as in `(EXPRESSION :: TYPE)`")
            })?;
        }
        Pipeline::new(driver, attempt.loader, checked.input, &checked.goal, level)
            .map(Pipeline::for_expression)
    }

    fn attempt<'a>(&self, driver: &'a Driver, text: &str) -> Result<Attempt<'a>, Diagnostic> {
        let expression = Expression::new(text)?;
        let mut loader = self.loader(driver)?;
        let mut extras = Extras {
            imports: self.added.clone(),
            definitions: definitions::needed_by(text, &self.definitions),
            ..Extras::default()
        };
        let header = Source::new("", format!("module {EMPTY_MODULE} where\n"));
        let mut base = CurryModule::plain(EMPTY_MODULE, header);
        match self.loaded.as_ref().map(|file| &file.content) {
            Some(Content::Curry(module)) => {
                // On its own first, so that its errors are reported as its own.
                loader.check(module)?;
                let mut is_imported = false;
                for name in self.added_modules() {
                    is_imported |= loader
                        .checked(&name)?
                        .is_some_and(|it| it.checked.world.module(&module.name).is_some());
                }
                // It cannot import what imports it, so then only its exports are in scope.
                match is_imported {
                    true => extras.imports.push(module.name.clone()),
                    false => base = module.clone(),
                }
            }
            Some(Content::Compiled(source, _)) => {
                let message = format!("an expression needs the Curry source of {}", source.path);
                return Err(Diagnostic::error(message).with_note("without it, name a goal alone"));
            }
            None => {}
        }
        Ok(Attempt {
            loader,
            expression,
            base,
            extras,
        })
    }
}

/// The function of `Sprite.Prompt` that shows a result of this type, if it has anything to show.
fn show_function(result: &Type, extras: &Extras) -> Option<&'static str> {
    let is_unit = |it: &Type| matches!(it, Type::Constructor(name, _) if &*name.name == "()");
    match result {
        Type::Function(..) => None,
        Type::Constructor(_, parts) if types::is_action(result) => {
            let is_shown = |it: &Type| !is_unit(it) && !matches!(it, Type::Variable(_));
            parts.iter().all(is_shown).then_some("shownResult")
        }
        _ if extras.shows_bindings => Some("shownAnswer"),
        _ => Some("shown"),
    }
}

impl Attempt<'_> {
    fn check(&mut self) -> Result<Checked, Diagnostic> {
        let extended = self.expression.extend(&self.base, &self.extras);
        let input = self.loader.root(&Content::Curry(extended.module.clone()))?;
        let (goal, flat) = (extended.goal, input.flatcurry()?);
        let functions = flat.as_ref().map_or(&[][..], |it| &it.functions);
        let function = functions
            .iter()
            .find(|function| *function.name.name == *goal);
        let function = function.ok_or_else(|| Diagnostic::error("this is not an expression"))?;
        Ok(Checked {
            scheme: Scheme::of(&function.signature),
            input,
            goal,
        })
    }
}
