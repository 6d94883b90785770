//! Finds where another front end would pass a module's dictionaries in another order than ours.

use std::sync::Arc;

use sprite_backend::link::{Order, Orders};
use sprite_check::Checked;
use sprite_check::tree::{Binding, Target};
use sprite_check::types::{Scheme, Type, occurrences};
use sprite_flatten::names;

/// For each constraint, its position as front end 2 has it. That leaves the first `fixed` in place, and
/// sorts the others by their types and then by class. It numbers a variable where that first occurs in
/// the type, but for the first `known`, which are a class's or an instance's.
fn sorted(scheme: &Scheme, fixed: usize, known: usize) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..scheme.context.len());
    if positions.len() < fixed + 2 {
        return positions;
    }
    let order = Vec::from_iter((0..known as u32).chain(occurrences([&scheme.body])));
    let mut renumber = |old| {
        Type::Variable(
            order
                .iter()
                .position(|it| *it == old)
                .map_or(u32::MAX, |it| it as u32),
        )
    };
    let mut by_key = positions.clone();
    by_key[fixed..].sort_by_cached_key(|&it| {
        let constraint = &scheme.context[it];
        (
            Vec::from_iter(
                constraint
                    .arguments
                    .iter()
                    .map(|it| it.map_variables(&mut renumber)),
            ),
            &constraint.class,
        )
    });
    by_key
        .into_iter()
        .enumerate()
        .for_each(|(theirs, ours)| positions[ours] = theirs);
    positions
}

pub fn orders(checked: &Checked) -> Orders {
    let (mut orders, module) = (Orders::default(), &checked.module);
    let mut add = |name: &Arc<str>, sorted: Vec<usize>, is_doubtful| {
        if is_doubtful || !sorted.is_sorted() {
            orders.insert(
                name.clone(),
                Order::Function {
                    sorted,
                    is_doubtful,
                },
            );
        }
    };
    for binding in module.functions.iter().flatten() {
        if let Binding::Function(function) = binding
            && let Target::Global(value) = &function.target
        {
            // Front end 3 sorts an inferred context by class, and one class's constraints as it met them.
            let has_ties = value
                .scheme()
                .context
                .windows(2)
                .any(|it| it[0].class == it[1].class);
            add(
                value.name.text(),
                sorted(value.scheme(), 0, 0),
                has_ties && function.signature.is_none(),
            );
        }
    }
    for declaration in &module.instances {
        let (instance, known) = (&declaration.instance, declaration.instance.variables.len());
        let alone = Scheme {
            variables: Vec::new(),
            context: instance.context.clone(),
            body: Type::Invalid,
        };
        let of_instance = sorted(&alone, 0, known);
        for method in declaration
            .class
            .methods
            .iter()
            .filter(|it| !of_instance.is_sorted() || it.scheme.context.len() > 2)
        {
            add(
                &names::implementation(instance, method).name,
                sorted(&instance.scheme_of(method), 0, known),
                false,
            );
        }
        if !of_instance.is_sorted() {
            add(&names::instance(instance).name, of_instance, false);
        }
    }
    let mut dictionaries = Vec::new();
    for class in module.classes.iter().map(|it| &it.class) {
        let mut fields = vec![Vec::new(); class.superclasses.len()];
        for method in &class.methods {
            let whole = sorted(&method.scheme, 1, class.parameters.len());
            fields.push(if whole.is_sorted() {
                Vec::new()
            } else {
                whole[1..].iter().map(|it| it - 1).collect()
            });
            add(
                &names::default_method(&class.name, method).name,
                whole.clone(),
                false,
            );
            add(method.name.text(), whole, false);
        }
        if fields.iter().any(|it| !it.is_empty()) {
            dictionaries.push((
                names::dictionary(&class.name).text().clone(),
                Order::Dictionary(fields),
            ));
        }
    }
    orders.extend(dictionaries);
    orders
}
