//! Declares a module's constructors, fields, methods and functions.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;
use sprite_syntax::tree::{Declaration, Word};

use crate::checker::Checker;
use crate::fault::{NameProblem, Repeatable};
use crate::gather::{Gathered, Item, Rule, arity, gather};
use crate::interface::{Value, ValueKind};
use crate::tree::Signature;
use crate::types::Global;

/// A function whose rules are yet to be resolved.
pub struct DeclaredFunction<'a> {
    pub name: Word,
    pub value: Arc<Value>,
    pub signature: Option<Arc<Signature>>,
    pub rules: Vec<Rule<'a>>,
}

/// An external function takes all the arguments that its type shows.
pub fn arity_of(rules: &[Rule], signature: Option<&Signature>) -> usize {
    let of_type = || signature.map_or(0, |it| it.scheme.body.split(usize::MAX).0.len());
    arity(rules).unwrap_or_else(of_type)
}

impl Checker {
    /// `members` has each type and class, with the places where its members are declared.
    pub fn declare_values<'a>(
        &mut self,
        declarations: &'a [Declaration],
        members: &[(Global, Vec<&Word>)],
    ) -> Vec<DeclaredFunction<'a>> {
        let mut values = Vec::new();
        for (parent, words) in members {
            let entity = self.world.entity(parent).expect("it has been declared");
            values.extend(entity.members().into_iter().zip(words.iter().copied()));
        }
        let constructors = values.iter().filter(|it| it.0.as_constructor().is_some());
        let constructors = FxHashSet::from_iter(constructors.map(|it| &*it.1.text));
        let Gathered {
            items,
            signatures,
            fixities,
            doubtful,
        } = gather(
            declarations,
            false,
            &|it| constructors.contains(&*it.text),
            &mut self.faults,
        );
        self.scope
            .doubtful
            .extend(doubtful.iter().map(|it| it.text.clone()));

        let mut functions = Vec::from_iter(items.into_iter().filter_map(|item| match item {
            Item::Function(name, rules) => Some((name, rules)),
            _ => None,
        }));
        let mut defined = FxHashSet::from_iter(functions.iter().map(|it| &*it.0.text));
        signatures.check_defined(Repeatable::Signature, &defined, &doubtful, &mut self.faults);
        defined.extend(values.iter().map(|it| &*it.1.text));
        fixities.check_defined(Repeatable::Fixity, &defined, &doubtful, &mut self.faults);
        // A signature whose rules are faulty or missing still gives the uses their type.
        let alone = signatures
            .all
            .iter()
            .filter(|it| !defined.contains(&*it.0.text));
        functions.extend(Vec::from_iter(alone.map(|it| (it.0.clone(), Vec::new()))));

        for (value, word) in values {
            self.define_value(Value {
                span: word.span,
                fixity: fixities.get(&word.text),
                ..value
            });
        }
        let declare = |(name, rules): (Word, Vec<Rule<'a>>)| {
            let signature = signatures.get(&name.text).map(|it| self.signature(it));
            let value = self.define_value(Value {
                name: self.own(&name.text),
                span: name.span,
                fixity: fixities.get(&name.text),
                kind: ValueKind::Function(arity_of(&rules, signature.as_deref())),
                scheme: signature
                    .as_ref()
                    .map_or(OnceLock::new(), |it| it.scheme.clone().into()),
            })?;
            Some(DeclaredFunction {
                name,
                value,
                signature,
                rules,
            })
        };
        functions.into_iter().filter_map(declare).collect()
    }

    /// Gives nothing if the name is taken.
    fn define_value(&mut self, value: Value) -> Option<Arc<Value>> {
        let name = value.name.text().clone();
        if let Some(other) = self.world.own.values.get(&name) {
            let mut places = [other.span, value.span];
            places.sort_by_key(|it| it.start);
            self.report(
                places[1],
                NameProblem::Twice {
                    what: Repeatable::Definition,
                    name,
                    first: places[0],
                },
            );
            return None;
        }
        let value = Arc::new(value);
        self.scope.values.define(&value);
        self.world.own.values.insert(name, value.clone());
        Some(value)
    }
}
