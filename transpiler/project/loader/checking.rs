//! Has our own front end check a module, after those that it imports.

use std::path::Path;
use std::sync::Arc;

use sprite_check::foreign;
use sprite_check::interface::Interface;
use sprite_check::warn::Wanted;
use sprite_source::Diagnostic;

use super::exporters::Exporters;
use super::{Content, Loader, imports_of_interface, parse_interface};
use crate::curry::{CheckedModule, CurryModule, preprocessor};

impl Loader<'_> {
    /// The error has all the faults of the first module that has any, unless the loader
    /// [goes on](Loader::goes_on).
    pub fn check(&mut self, module: &CurryModule) -> Result<Arc<CheckedModule>, Diagnostic> {
        if let Some(checked) = module
            .in_library
            .then(|| self.session.config.library.checked(&module.name))
            .flatten()
        {
            return Ok(checked);
        }
        if let Some(memory) = self.memory {
            return self.check_remembering(memory, module);
        }
        let preprocessed = preprocessor::run(&self.session.host, module, self.search.folders())?;
        let module = preprocessed.as_ref().unwrap_or(module);
        let (imports, missing) = self.each_import(
            &module.name,
            &module.source,
            module.imports(),
            Self::try_interface,
        )?;
        self.session
            .host
            .reporter
            .stage(&format!("checking {}", module.name));
        let missing = missing
            .into_iter()
            .map(|(_, span, error)| (span, error))
            .collect();
        let exporters = Exporters::new(self, &module.name);
        let exporters = |name: &str, is_type| exporters.of(name, is_type);
        let mut checked = CheckedModule::new(module, imports, missing, &self.options, &exporters);
        if !self.goes_on {
            checked = checked.without_faults()?;
        }
        // A preprocessor's output is not what the user wrote, and a dependency is not theirs to mend.
        let is_foreign =
            preprocessed.is_some() || self.is_of_dependency(Path::new(&module.source.path));
        let wanted = match self.session.config.warnings {
            Wanted::Surprises if is_foreign => Wanted::None,
            other => other,
        };
        let default_rule = preprocessor::unprocessed_default_rule(&checked);
        for warning in default_rule
            .into_iter()
            .chain(checked.warnings(wanted, &exporters))
        {
            self.report_warning(&warning);
        }
        self.errors.extend(checked.error.clone());
        Ok(checked.into())
    }

    /// A module may be checked again, and the reporter shows a message once for each subject. So the
    /// subject is the warning's place.
    fn report_warning(&self, warning: &Diagnostic) {
        let place = warning
            .location
            .as_ref()
            .map(|it| format!("{}:{}:{}", it.path, it.line, it.column));
        self.session
            .host
            .reporter
            .warning(&place.unwrap_or_default(), warning);
    }

    pub(super) fn check_import(
        &mut self,
        module: &CurryModule,
    ) -> Result<Arc<CheckedModule>, Diagnostic> {
        if !self.checked.contains_key(&module.name) {
            let checked = self.check(module)?;
            self.checked.insert(module.name.clone(), checked);
        }
        Ok(self.checked[&module.name].clone())
    }

    /// Checks a module, unless it has been checked as an import.
    pub fn check_once(&mut self, module: &CurryModule) -> Result<Arc<CheckedModule>, Diagnostic> {
        let found = self.find(&module.name).ok().flatten();
        match found {
            Some(Content::Curry(it)) if it.source.path == module.source.path => {
                self.check_import(module)
            }
            _ => self.check(module),
        }
    }

    /// Checks a module, which from now on is what its name means to those that import it.
    pub fn substitute(&mut self, module: &CurryModule) -> Result<Arc<CheckedModule>, Diagnostic> {
        self.checked.remove(&module.name);
        self.check_import(module)
    }

    /// Substitutes the module without its export list, for code that we write around it.
    pub fn open_up(&mut self, module: &CurryModule) -> Result<Arc<CheckedModule>, Diagnostic> {
        let tree = sprite_syntax::tree::Module {
            exports: None,
            ..module.syntax().tree.clone()
        };
        self.substitute(&module.with_tree(module.source.clone(), tree))
    }

    /// The module of that name. It is `None` if that is a compiled one.
    pub fn checked(&mut self, name: &str) -> Result<Option<Arc<CheckedModule>>, Diagnostic> {
        match self.find(name)?.ok_or_else(|| self.not_found(name))? {
            Content::Curry(module) => self.check_import(&module).map(Some),
            Content::Compiled(..) => Ok(None),
        }
    }

    pub fn interface(&mut self, name: &str) -> Result<Arc<Interface>, Diagnostic> {
        self.try_interface(name)?
            .ok_or_else(|| self.not_found(name))
    }

    /// That of a compiled module lies beside it.
    pub(super) fn try_interface(
        &mut self,
        name: &str,
    ) -> Result<Option<Arc<Interface>>, Diagnostic> {
        let settled = self.documents.get(name).map(|it| &it.interface);
        let checked = self.checked.get(name).map(|it| it.interface());
        if let Some(known) = settled.or(checked).or(self.interfaces.get(name)) {
            return Ok(Some(known.clone()));
        }
        let path = match self.find(name)? {
            Some(Content::Curry(module)) => {
                self.check_import(&module)?;
                return self.try_interface(name);
            }
            Some(Content::Compiled(..)) => self.modules[name].path.with_extension("icurry"),
            None => return Ok(None),
        };
        if !path.is_file() {
            return Ok(None);
        }
        let source = self.read_input(&path)?;
        let written = parse_interface(&source)?;
        if *written.name.text != *name {
            let message = format!(
                "{} is the interface of `{}`, and not of `{name}`",
                source.path, written.name.text
            );
            return Err(Diagnostic::error(message).at(&source, written.name.span));
        }
        let (imports, missing) = self.each_import(
            name,
            &source,
            imports_of_interface(&written),
            Self::try_interface,
        )?;
        if let Some(error) = Diagnostic::all(missing, |it| it.2) {
            return Err(error);
        }
        let interface = Arc::new(
            foreign::read(&written, imports).map_err(|faults| faults[0].diagnostic(&source))?,
        );
        let interface = match self.memory {
            Some(memory) => memory.settled(&source.path, interface),
            None => interface,
        };
        self.interfaces.insert(name.into(), interface.clone());
        Ok(Some(interface))
    }
}
