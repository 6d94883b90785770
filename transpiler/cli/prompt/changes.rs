//! What a user is told about the names that an entry hides.

use std::collections::BTreeSet;

use sprite_check::types::{Global, is_operator};
use sprite_formats::flatcurry::{Call, Expression, Rule};
use sprite_project::curry::CheckedModule;
use sprite_syntax::tree::Text;

use super::entries::Entries;

/// `before` is the scope that the last entry has found.
pub fn notes(entries: &Entries, before: &sprite_check::Scope) -> Vec<String> {
    let Some((entry, earlier)) = entries.modules.split_last() else {
        return Vec::new();
    };
    let own = entry.interface();
    let values = own.values.values();
    let values = values.filter(|it| !entry.module.source.is_typed(it.span));
    let values = values.flat_map(|it| before.values.meanings(&None, it.name.text()));
    let types = own.types.keys();
    let types = types.flat_map(|it| before.types.meanings(&None, it));
    let mut hidden = BTreeSet::from_iter(values.map(|it| &it.name).chain(types));

    let mut notes = Vec::new();
    // To hide a function of the library is usual. `x + 1 = 3` hides an operator, and is meant as an equation.
    let is_loaded = |it: &Global| {
        entries
            .loaded
            .iter()
            .any(|m| m.module.name == **it.module())
    };
    let surprises = hidden
        .iter()
        .filter(|it| is_loaded(it) || is_operator(it.text()) && !entries.has_module(it.module()));
    let surprises = Vec::from_iter(surprises);
    if let Some(first) = surprises.first() {
        let names = listed(surprises.iter().map(|it| it.text()));
        notes.push(format!(
            "this hides {names}; the earlier one is still `{first}`"
        ));
    }

    let (mut users, mut used) = (BTreeSet::new(), BTreeSet::new());
    let scope = &entry.checked.scope.values;
    hidden.retain(|it| entries.has_module(it.module()));
    for module in earlier.iter().filter(|_| !hidden.is_empty()) {
        for (user, name) in uses(module).into_iter().filter(|it| hidden.contains(&it.1)) {
            let mut meanings = scope.meanings(&None, &user).iter();
            if meanings.any(|it| **it.name.module() == module.module.name) {
                users.insert(user);
                used.insert(name);
            }
        }
    }
    // To name a type is to name its constructors.
    let is_type = |it: &Global| before.types.meanings(&None, it.text()).contains(it);
    if used.iter().any(is_type) {
        used.retain(is_type);
    }
    if !users.is_empty() {
        let (verb, them) = if users.len() == 1 {
            ("uses", "it")
        } else {
            ("use", "them")
        };
        let (users, used) = (listed(&users), listed(used.iter().map(Global::text)));
        notes.push(format!(
            "{users} still {verb} the earlier {used}; enter {them} again to change that"
        ));
    }
    notes
}

/// Each value of a module, with each name that its type or its rules mention.
fn uses(module: &CheckedModule) -> Vec<(Text, Global)> {
    let mut found = Vec::new();
    for (text, value) in &module.interface().values {
        let scheme = value.scheme();
        let mut names = Vec::from_iter(scheme.context.iter().map(|it| &it.class));
        scheme
            .body
            .each_leaf(&mut |it| names.extend(it.constructor()));
        // A constructor of a type that is hidden itself is not worth a word.
        names.retain(|it| Some(*it) != value.parent());
        found.extend(names.into_iter().map(|it| (text.clone(), it.clone())));
    }
    let declarations = &module.module.syntax().tree.declarations;
    let flat = module.input().and_then(|it| it.flatcurry()).ok().flatten();
    for function in flat.iter().flat_map(|it| &it.functions) {
        let Rule::Defined(_, body) = &function.rule else {
            continue;
        };
        each_call(body, &mut |Call { name, span, .. }| {
            let start = span.range().start;
            let around = declarations
                .iter()
                .find(|it| it.span.range().contains(&start));
            for user in around.iter().flat_map(|it| it.functions()) {
                found.push((user.clone(), Global::new(&name.module, &name.name)));
            }
        });
    }
    found
}

fn each_call(expression: &Expression, visit: &mut impl FnMut(&Call)) {
    let inner: Vec<&Expression> = match expression {
        Expression::Variable(_) | Expression::Literal(_) => Vec::new(),
        Expression::Call(call) => {
            visit(call);
            call.arguments.iter().collect()
        }
        Expression::Let(bindings, body) => {
            bindings.iter().map(|it| &it.1).chain([&**body]).collect()
        }
        Expression::Free(_, body) => vec![body],
        Expression::Or(left, right) => vec![left, right],
        Expression::Case(case) => {
            let branches = case.branches.iter().map(|it| &it.body);
            branches.chain([&case.scrutinee]).collect()
        }
    };
    inner.into_iter().for_each(|it| each_call(it, visit));
}

/// "`a`, `b` and `c`". Of many, only the first.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a Text>) -> String {
    const MOST: usize = 5;
    let mut names = Vec::from_iter(names.into_iter().map(|it| format!("`{it}`")));
    let last = match names.len() {
        0..=MOST => names.pop().unwrap_or_default(),
        _ => format!("{} more", names.split_off(MOST - 1).len()),
    };
    match names.is_empty() {
        true => last,
        false => format!("{} and {last}", names.join(", ")),
    }
}
