//! The checker's types, as the prompt and the test runner show them and give them defaults.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use sprite_check::show::Shower;
use sprite_check::types::{Constraint, Global, Scheme, Type, occurrences};
use sprite_formats::builtins::Builtin;
use sprite_formats::flatcurry::types::{LAST_DEFAULT, default_type};
use sprite_syntax::tree::Text;

/// One form for all ways to write a type. The first `kept` variables, which are a class's, keep their
/// numbers, and the others are numbered as they occur. The context is sorted by type and then by class.
pub fn canonical(context: &[Constraint], body: &Type, kept: usize) -> Scheme {
    let mut numbers = FxHashMap::from_iter((0..kept as u32).map(|it| (it, it)));
    let mut renumber = |whole: &Type| {
        whole.map_variables(&mut |old| {
            let next = numbers.len() as u32;
            Type::Variable(*numbers.entry(old).or_insert(next))
        })
    };
    let body = renumber(body);
    let renumbered =
        |it: &Constraint| Constraint::new(&it.class, it.arguments.iter().map(&mut renumber));
    let mut context = Vec::from_iter(context.iter().map(renumbered));
    context
        .sort_by(|one, other| (&one.arguments, &one.class).cmp(&(&other.arguments, &other.class)));
    Scheme {
        variables: vec![None; numbers.len()],
        context,
        body,
    }
}

/// Writes that many variables as letters, and no name with its module.
pub fn plain_shower(variables: usize) -> Shower<'static> {
    Shower::exact(variables, |name| name.text().to_string())
}

/// As `:type` prints it, with its constraints in the order of the alphabet.
pub fn shown(context: &[Constraint], body: &Type) -> String {
    shown_with(context, body, |name| name.text().to_string())
}

/// The same, with another spelling for types and classes.
pub fn shown_with(context: &[Constraint], body: &Type, name: impl Fn(&Global) -> String) -> String {
    let mut scheme = canonical(context, body, 0);
    let shower = Shower::exact(scheme.variables.len(), name);
    scheme
        .context
        .sort_by_cached_key(|it| shower.constraint(it));
    shower.scheme(&scheme)
}

/// A type as the source of `module` writes it, and the modules that must be imported for that.
pub fn annotation(whole: &Type, module: &str) -> (String, BTreeSet<Text>) {
    let is_qualified =
        |name: &Global| **name.module() != *module && name.text().starts_with(char::is_alphabetic);
    let mut modules = BTreeSet::new();
    whole.each_leaf(&mut |leaf| {
        modules.extend(
            leaf.constructor()
                .filter(|it| is_qualified(it))
                .map(|it| it.module().clone()),
        )
    });
    let spelt = |name: &Global| {
        if is_qualified(name) {
            name.to_string()
        } else {
            name.text().to_string()
        }
    };
    let scheme = canonical(&[], whole, 0);
    (
        Shower::exact(scheme.variables.len(), spelt).show(&scheme.body),
        modules,
    )
}

/// The type with the default that the context calls for in place of each variable. A variable for which
/// it calls for none becomes `other`. Without that, a variable stays unless it has a class.
pub fn defaulted(context: &[Constraint], whole: &Type, other: Option<Builtin>) -> Type {
    whole.map_variables(&mut |variable| {
        let about = context
            .iter()
            .filter(|it| occurrences(&it.arguments).contains(&variable));
        let classes = Vec::from_iter(about.map(|it| &**it.class.text()));
        let last = (!classes.is_empty()).then_some(LAST_DEFAULT);
        default_type(&classes)
            .or(other)
            .or(last)
            .map_or(Type::Variable(variable), Type::of)
    })
}

/// Whether its outermost constructor is that one.
pub fn is_of(whole: &Type, builtin: Builtin) -> bool {
    whole.constructor().is_some_and(|it| *it == builtin)
}
