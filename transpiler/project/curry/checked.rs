//! A Curry module on its way through our own front end.

use std::sync::{Arc, OnceLock};

use sprite_backend::link::{Form, Input};
use sprite_check::Checked;
use sprite_check::explain::{Explainer, Exporters, Mistake};
use sprite_check::interface::Interface;
use sprite_check::options::Options;
use sprite_check::warn::{self, Finding, Wanted};
use sprite_flatten::Types;
use sprite_source::{Diagnostic, Span};

use super::{CurryModule, orders};

pub struct CheckedModule {
    pub module: CurryModule,
    pub checked: Checked,
    /// It stands for all the module's faults, in the order of the text. What they spoil is invalid.
    pub error: Option<Diagnostic>,
    input: OnceLock<Result<Input, Diagnostic>>,
}

/// A fault of the module's, or an import that could not be had.
enum AnyFault<'a> {
    Syntax(&'a sprite_syntax::Fault),
    Check(Mistake<'a>),
    Finding(Finding),
    Import(Span, Diagnostic),
}

impl AnyFault<'_> {
    fn span(&self) -> Span {
        match self {
            Self::Syntax(fault) => fault.span,
            Self::Check(mistake) => mistake.span(),
            Self::Finding(finding) => finding.span,
            Self::Import(span, _) => *span,
        }
    }
}

impl CheckedModule {
    /// `missing` has the imports that could not be had, each with its error.
    pub fn new(
        module: &CurryModule,
        imports: Vec<Arc<Interface>>,
        missing: Vec<(Span, Diagnostic)>,
        options: &Options,
        exporters: Exporters,
    ) -> Self {
        let parsed = module.syntax();
        let (earlier, name) = (&module.earlier, module.name.as_str().into());
        let checked = sprite_check::check_after(earlier, &parsed.tree, &name, imports, options);
        let explainer = Explainer::new(&checked, parsed, &module.source, &module.code, exporters);
        let mut faults = Vec::from_iter(
            missing
                .into_iter()
                .map(|(span, error)| AnyFault::Import(span, error)),
        );
        let mistakes = explainer.mistakes();
        let of_syntax = parsed
            .faults
            .iter()
            .filter(|it| !explainer.is_echo(it, &mistakes));
        faults.extend(of_syntax.map(AnyFault::Syntax));
        faults.extend(mistakes.into_iter().map(AnyFault::Check));
        if module.is_of_user {
            faults.extend(
                warn::errors(&checked, parsed)
                    .into_iter()
                    .map(AnyFault::Finding),
            );
        }
        faults.sort_by_key(|it| it.span().start);
        if module.is_of_user {
            faults.extend(
                warn::likely_causes(&checked, parsed)
                    .into_iter()
                    .map(AnyFault::Finding),
            );
        }
        let error = Diagnostic::all(faults, |fault| match fault {
            AnyFault::Syntax(fault) => fault.diagnostic(&module.source),
            AnyFault::Check(mistake) => explainer.mistake(&mistake),
            AnyFault::Finding(finding) => explainer.finding(&finding),
            AnyFault::Import(_, error) => error,
        });
        Self {
            module: module.clone(),
            checked,
            error,
            input: OnceLock::new(),
        }
    }

    pub fn without_faults(self) -> Result<Self, Diagnostic> {
        match self.error {
            Some(error) => Err(error),
            None => Ok(self),
        }
    }

    /// Each on its own.
    pub fn errors(&self) -> Vec<Diagnostic> {
        self.error.clone().map_or(Vec::new(), Diagnostic::into_each)
    }

    pub fn interface(&self) -> &Arc<Interface> {
        &self.checked.world.own
    }

    /// Of those that its options leave on, in the order of the text. Of very many, the last only counts
    /// the rest. Each call looks for them anew.
    pub fn warnings(&self, wanted: Wanted, exporters: Exporters) -> Vec<Diagnostic> {
        if !self.module.is_of_user {
            return Vec::new();
        }
        let (module, parsed) = (&self.module, self.module.syntax());
        let explainer = Explainer::new(
            &self.checked,
            parsed,
            &module.source,
            &module.code,
            exporters,
        );
        let mut found = warn::warnings(&self.checked, parsed, wanted);
        found.retain(|it| !module.source.is_typed(it.span));
        Diagnostic::all(found, |it| explainer.finding(&it))
            .map_or(Vec::new(), Diagnostic::into_each)
    }

    /// As the linker takes it.
    pub fn input(&self) -> Result<Input, Diagnostic> {
        let flatten = || {
            self.error.clone().map_or(Ok(()), Err)?;
            let source = self.module.source.clone();
            let flat = sprite_flatten::flatten(&self.checked, &source, Types::OfTopLevel)?;
            Ok(Input {
                source,
                form: Form::Curry(flat.into(), orders::orders(&self.checked).into()),
            })
        };
        self.input.get_or_init(flatten).clone()
    }
}
