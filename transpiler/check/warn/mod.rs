//! Finds what is valid but may be a mistake, and names that break the case mode.
//!
//! | file | looks at |
//! |---|---|
//! | `imports.rs` | repeated imports and aliases |
//! | `declarations.rs` | types, classes, instances, contexts, and the functions of the top level |
//! | `code.rs` | rules and expressions: what they bind, hide and use |
//! | `coverage.rs` | which values a row of rules or alternatives matches |
//! | `overlap.rs` | whether two rules that match the same values both apply |
//! | `case_modes.rs` | the first letter of each name, where it is declared |
//!
//! Nothing here runs as part of [`check`](crate::check): a caller that will not read the findings
//! pays nothing for them.

mod case_modes;
mod code;
mod coverage;
mod declarations;
mod finding;
mod imports;
mod overlap;

pub(crate) use coverage::MOST_EXAMPLES;
pub(crate) use declarations::stray_methods;
pub use finding::{Concern, Example, Finding, Role};
use rustc_hash::FxHashSet;
use sprite_formats::scoped_map::ScopedMap;
use sprite_source::Span;
use sprite_syntax::Parsed;
use sprite_syntax::tree::{self as syntax, Text, Word};

use crate::options::{CaseMode, Warning};
use crate::tree::LocalId;
use crate::types::Global;
use crate::{Checked, Fault};

/// The findings that the module's options make errors, in the order of the text. Those of the case mode
/// are independent of other faults, and come beside them.
pub fn errors(checked: &Checked, parsed: &Parsed<syntax::Module>) -> Vec<Finding> {
    let options = &checked.options;
    let mut found = if options.warnings_are_errors && checked.faults.is_empty() {
        findings(checked, parsed, &options.warnings)
    } else if options.case_mode.is_binding() {
        wrong_cases(checked, parsed)
    } else {
        Vec::new()
    };
    found.retain(|it| it.is_error);
    found
}

/// Which warnings a caller wants, of those that a module's options leave on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    None,
    /// Those that [explain a surprise](Concern::is_surprise).
    Surprises,
    All,
}

/// The other findings of a module that has no fault, in the order of the text.
pub fn warnings(
    checked: &Checked,
    parsed: &Parsed<syntax::Module>,
    wanted: Wanted,
) -> Vec<Finding> {
    if !checked.options.warns || !checked.faults.is_empty() || wanted == Wanted::None {
        return Vec::new();
    }
    let (mut options, wants_all) = (checked.options.warnings.clone(), wanted == Wanted::All);
    options.retain(|it| {
        wants_all
            || matches!(
                it,
                Warning::Overlapping | Warning::IrregularCaseMode | Warning::MissingMethods
            )
    });
    let (mut found, mut named) = (findings(checked, parsed, &options), FxHashSet::default());
    let mut is_first =
        |it: &Concern| !matches!(it, Concern::Case { name, .. } if !named.insert(name.clone()));
    found.retain(|it| {
        !it.is_error && (wants_all || it.concern.is_surprise() && is_first(&it.concern))
    });
    found
}

/// Warnings that may explain a module's faults. A type or a constructor that is misspelt, or not imported,
/// is a variable with a capital, and shows only as a wrong type. Each fault gets the last before its end.
pub fn likely_causes(checked: &Checked, parsed: &Parsed<syntax::Module>) -> Vec<Finding> {
    let options = &checked.options;
    if checked.faults.is_empty() || !options.warns || options.case_mode != CaseMode::Curry {
        return Vec::new();
    }
    let mut found = wrong_cases(checked, parsed);
    found.retain(|it| {
        matches!(
            it.concern,
            Concern::Case {
                role: Role::Variable | Role::TypeVariable,
                ..
            } | Concern::MeantAsConstructor(..)
        )
    });
    let faulty = FxHashSet::from_iter(checked.faults.iter().map(|it| it.span.start));
    found.retain(|it| !faulty.contains(&it.span.start));
    let last_before = |fault: &Fault| {
        found
            .partition_point(|it| it.span.start < fault.span.end)
            .checked_sub(1)
    };
    let nearest = FxHashSet::from_iter(checked.faults.iter().filter_map(last_before));
    let found = found.into_iter().enumerate();
    found
        .filter(|it| nearest.contains(&it.0))
        .map(|it| it.1)
        .collect()
}

/// These alone can be looked for in a module whose types are wrong.
fn wrong_cases(checked: &Checked, parsed: &Parsed<syntax::Module>) -> Vec<Finding> {
    let option = Warning::IrregularCaseMode;
    if !checked.options.warnings.contains(&option) {
        return Vec::new();
    }
    let mut found = findings(checked, parsed, &[option]);
    found.retain(|it| it.concern.option() == Some(option));
    found
}

fn findings(
    checked: &Checked,
    parsed: &Parsed<syntax::Module>,
    wanted: &[Warning],
) -> Vec<Finding> {
    // Any name may then be meant as something else.
    if !parsed.faults.is_empty() || checked.scope.is_incomplete {
        return Vec::new();
    }
    let mut warner = Warner {
        checked,
        wanted,
        found: Vec::new(),
        visible: ScopedMap::default(),
        unused: FxHashSet::default(),
        used_globals: FxHashSet::default(),
    };
    if let [first, others @ ..] = &parsed.tabs[..] {
        let others = others.len();
        warner.report(*first, Concern::Tab { others });
    }
    for (Word { text: name, span }, instance) in stray_methods(checked, &parsed.tree) {
        warner.report(span, Concern::StrayMethod { name, instance });
    }
    warner.imports();
    warner.declarations();
    warner.unused_locals();
    warner.unused_globals();

    // One signature may be that of several functions.
    let (mut found, mut seen) = (warner.found, FxHashSet::default());
    found.retain(|it| seen.insert((it.span.start, std::mem::discriminant(&it.concern))));
    // A variable that is meant as a constructor needs no other warning.
    let is_meant = |it: &Finding| matches!(it.concern, Concern::MeantAsConstructor(..));
    let meant = FxHashSet::from_iter(
        found
            .iter()
            .filter(|it| is_meant(it))
            .map(|it| it.span.start),
    );
    let is_about_name =
        |it: &Finding| matches!(it.concern, Concern::Case { .. } | Concern::Unused(..));
    found.retain(|it| it.is_error || !is_about_name(it) || !meant.contains(&it.span.start));
    found.sort_by_key(|it| it.span.start);
    found
}

struct Warner<'a> {
    checked: &'a Checked,
    wanted: &'a [Warning],
    found: Vec<Finding>,
    /// Where each local name in scope is bound.
    visible: ScopedMap<Text, Span>,
    /// The locals that have been bound, and not used so far.
    unused: FxHashSet<LocalId>,
    used_globals: FxHashSet<&'a Global>,
}

impl Warner<'_> {
    fn wants(&self, warning: Warning) -> bool {
        self.wanted.contains(&warning)
    }

    fn report(&mut self, span: Span, concern: Concern) {
        if concern.option().is_some_and(|it| !self.wants(it)) {
            return;
        }
        let is_error = match concern {
            // `-Werror` refuses only what other front ends refuse.
            Concern::Tab { .. }
            | Concern::UnreachableGuard(_)
            | Concern::MeantAsConstructor(..)
            | Concern::StrayMethod { .. } => false,
            Concern::Case { mode, .. } if mode.is_binding() => true,
            _ => self.checked.options.warnings_are_errors,
        };
        self.found.push(Finding {
            span,
            concern,
            is_error,
        });
    }

    fn is_own(&self, name: &Global) -> bool {
        *name.module() == self.checked.world.own.name
    }
}
