//! One type for functions that are tested together, though some may be more general than others.

use std::collections::BTreeMap;

use sprite_formats::flatcurry::types::Scheme;
use sprite_formats::flatcurry::{Type, types};

#[derive(Default)]
pub struct Unifier {
    bindings: BTreeMap<u32, Type>,
    next_variable: u32,
}

impl Unifier {
    /// The signature with variables that no other has.
    pub fn instantiate(&mut self, signature: &Type) -> Type {
        let first = self.next_variable;
        for part in types::parts(signature) {
            if let Type::Variable(variable) = part {
                self.next_variable = self.next_variable.max(first + variable + 1);
            }
        }
        types::substitute(signature, &|variable| Type::Variable(first + variable))
    }

    fn value_of(&self, variable: u32) -> Type {
        let bound = self.bindings.get(&variable);
        bound.map_or(Type::Variable(variable), |it| self.resolve(it))
    }

    pub fn resolve(&self, whole: &Type) -> Type {
        types::substitute(whole, &|variable| self.value_of(variable))
    }

    pub fn resolve_scheme(&self, scheme: &Scheme) -> Scheme {
        scheme.substitute(&|variable| self.value_of(variable))
    }

    /// Whether the two can be made equal.
    pub fn unify(&mut self, left: &Type, right: &Type) -> bool {
        match (self.resolve(left), self.resolve(right)) {
            (left, right) if left == right => true,
            (Type::Variable(variable), other) | (other, Type::Variable(variable)) => {
                let occurs = types::parts(&other).contains(&&Type::Variable(variable));
                !occurs && self.bindings.insert(variable, other).is_none()
            }
            (Type::Function(from, to), Type::Function(other_from, other_to)) => {
                self.unify(&from, &other_from) && self.unify(&to, &other_to)
            }
            (Type::Constructor(name, own), Type::Constructor(other, others)) if name == other => {
                own.len() == others.len() && own.iter().zip(&others).all(|(a, b)| self.unify(a, b))
            }
            (Type::Constructor(apply, parts), Type::Constructor(name, mut arguments))
            | (Type::Constructor(name, mut arguments), Type::Constructor(apply, parts))
                if &*apply.name == "Apply" && parts.len() == 2 =>
            {
                arguments.pop().is_some_and(|last| {
                    self.unify(&parts[0], &Type::Constructor(name, arguments))
                        && self.unify(&parts[1], &last)
                })
            }
            _ => false,
        }
    }
}
