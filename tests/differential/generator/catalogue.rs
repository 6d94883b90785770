//! The functions of the Prelude that generated programs call.

use std::sync::LazyLock;

use sprite_formats::icurry::Name;

use crate::types::Type;

pub struct Entry {
    pub weight: u32,
    pub name: Name,
    /// The classes of the dictionaries that come before the arguments, each with its type.
    pub context: Vec<Type>,
    pub signature: Type,
}

/// The name of a method of one of the Prelude's instances.
pub fn method(class: &str, instance: &str, name: &str) -> String {
    format!("_impl#{name}#Prelude.{class}#Prelude.{instance}")
}

pub static CATALOGUE: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let lines = include_str!("catalogue.txt").lines();
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with("--"));
    lines.flat_map(entries).collect()
});

fn entries(line: &'static str) -> Vec<Entry> {
    let (left, right) = line.split_once(" :: ").unwrap();
    let mut words = left.split_whitespace();
    let weight = words.next().unwrap().parse().unwrap();
    let mut context: Vec<Type> = right.split(" => ").map(Type::parse).collect();
    let signature = context.pop().unwrap();
    let entry = |word: &str| Entry {
        weight,
        name: match word.splitn(3, ':').collect::<Vec<_>>()[..] {
            [class, instance, name] => Name::new("Prelude", &method(class, instance, name)),
            _ => Name::new("Prelude", word),
        },
        context: context.clone(),
        signature: signature.clone(),
    };
    words.map(entry).collect()
}
