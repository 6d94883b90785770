//! Resolves the names in rules, nests their operators, and groups bindings by what they need.

mod blocks;
mod expressions;
mod operators;
mod patterns;
mod records;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_formats::scoped_map::ScopedMap;
use sprite_source::Span;
use sprite_syntax::tree::{Fixity, Name, Text, Word};

use crate::checker::Checker;
use crate::declare::{DeclaredClass, DeclaredFunction, DeclaredInstance};
use crate::fault::{DeclarationProblem, NameProblem, Namespace};
use crate::groups::{arranged, groups};
use crate::interface::{DataType, Value};
use crate::tree::{
    Binding, Block, ClassDeclaration, Function, InstanceDeclaration, Local, LocalId, Target,
};
use crate::types::Global;
use crate::{derived, gather};

/// How deeply the code of a function may nest, where each element of a list or a string, each
/// statement, operator, argument, guard, rule and local binding counts as a level.
pub const MAX_DEPTH: usize = 500_000;

pub struct Resolver<'a> {
    checker: &'a mut Checker,
    visible: ScopedMap<Text, LocalId>,
    /// The blocks whose bindings are being resolved, outermost first.
    open: Vec<OpenBlock>,
    /// For what such a block binds: the block's position in `open`, and the binding's in the block.
    owners: FxHashMap<LocalId, (usize, usize)>,
    /// The same for the module's functions, while theirs is the first open block.
    functions: FxHashMap<Global, usize>,
    /// Each functional pattern that calls one of those, with the function that has it.
    calls: Vec<(Span, usize, usize)>,
    /// The type whose derived code this is.
    derived: Option<Arc<DataType>>,
    depth: usize,
}

#[derive(Default)]
struct OpenBlock {
    current: usize,
    /// From a binding to one that it needs.
    edges: Vec<(usize, usize)>,
}

/// What a name in an expression stands for.
enum Meaning {
    Local(LocalId),
    Global(Arc<Value>),
    Invalid,
}

impl<'a> Resolver<'a> {
    pub fn new(checker: &'a mut Checker, derived: Option<Arc<DataType>>) -> Self {
        let (visible, open, owners, functions, calls) = Default::default();
        Self {
            checker,
            visible,
            open,
            owners,
            functions,
            calls,
            derived,
            depth: 0,
        }
    }

    pub fn functions(mut self, declared: Vec<DeclaredFunction<'a>>) -> Block {
        self.functions = declared
            .iter()
            .map(|it| it.value.name.clone())
            .zip(0..)
            .collect();
        self.open.push(OpenBlock::default());
        let names = Vec::from_iter(declared.iter().map(|it| it.name.text.clone()));
        let mut bindings = Vec::new();
        for (
            position,
            DeclaredFunction {
                name,
                value,
                signature,
                rules,
            },
        ) in declared.into_iter().enumerate()
        {
            self.open[0].current = position;
            let function = self.function(name, Target::Global(value), &rules);
            bindings.push(Binding::Function(Function {
                signature,
                ..function
            }));
        }
        let order = groups(bindings.len(), &self.open[0].edges);
        let mut group_of = vec![0; bindings.len()];
        order
            .iter()
            .enumerate()
            .for_each(|(group, members)| members.iter().for_each(|&it| group_of[it] = group));
        for &(span, user, called) in self
            .calls
            .iter()
            .filter(|it| group_of[it.1] == group_of[it.2])
        {
            let (name, user) = (names[called].clone(), names[user].clone());
            self.checker
                .report(span, DeclarationProblem::CyclicCall { name, user });
        }
        arranged(bindings, &order)
    }

    pub fn class(mut self, declared: DeclaredClass<'a>) -> ClassDeclaration {
        let (name, parameters) = (declared.head.name.clone(), declared.head.parameters.clone());
        let class = self
            .checker
            .world
            .class(&self.checker.own(&name.text))
            .expect("it has been declared")
            .clone();
        let defaults = self.methods(declared.defaults);
        ClassDeclaration {
            name,
            parameters,
            class,
            context: declared.context,
            signatures: declared.signatures,
            defaults,
        }
    }

    pub fn instance(mut self, declared: DeclaredInstance<'a>) -> InstanceDeclaration {
        let DeclaredInstance {
            instance,
            class,
            written,
            methods,
        } = declared;
        let (node, methods) = (self.checker.numbering.node(), self.methods(methods));
        InstanceDeclaration {
            node,
            instance,
            class,
            written,
            methods,
        }
    }

    fn methods(&mut self, methods: Vec<(usize, Word, Vec<gather::Rule<'a>>)>) -> Vec<Function> {
        let resolve = |(position, name, rules): (_, _, Vec<_>)| {
            self.function(name, Target::Method(position), &rules)
        };
        methods.into_iter().map(resolve).collect()
    }

    fn new_local(&mut self, name: Word) -> LocalId {
        let locals = &mut self.checker.numbering.locals;
        locals.push(Local {
            name,
            arity: None,
            fixity: None,
            signature: None,
        });
        LocalId(locals.len() as u32 - 1)
    }

    /// What it binds is in scope only inside.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.visible.mark();
        let result = inside(self);
        self.visible.restore(mark);
        result
    }

    /// Gives nothing if that many more levels are too deep.
    fn deeper<T>(
        &mut self,
        levels: usize,
        span: Span,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if self.depth + levels > MAX_DEPTH {
            self.checker.report(span, DeclarationProblem::TooLong);
            return None;
        }
        self.depth += levels;
        let result = inside(self);
        self.depth -= levels;
        Some(result)
    }

    fn local_named(&self, name: &Name) -> Option<LocalId> {
        self.visible
            .get(&name.text)
            .filter(|_| name.qualifier.is_none())
    }

    /// What the name stands for at the top level, if that is one thing. It reports nothing.
    fn quiet_global(&self, name: &Name) -> Option<Arc<Value>> {
        let world = &self.checker.world;
        match &self.derived {
            _ if name.is_built_in() => Value::built_in(&name.text),
            Some(data) if let Some(position) = derived::constructor_position(&name.text) => {
                world.value(&data.constructors[position].name).cloned()
            }
            Some(_) => world.module(PRELUDE)?.values.get(&name.text).cloned(),
            None => match self
                .checker
                .scope
                .values
                .meanings(&name.qualifier, &name.text)
            {
                [only] => Some(only.clone()),
                _ => None,
            },
        }
    }

    fn global(&mut self, namespace: Namespace, name: &Name) -> Option<Arc<Value>> {
        let Some(value) = self.quiet_global(name) else {
            let locals = || {
                self.visible
                    .keys()
                    .map(|it| &**it)
                    .filter(|_| namespace == Namespace::Value)
                    .collect()
            };
            return self.checker.find_value(namespace, name, locals);
        };
        if let Some(&needed) = self.functions.get(&value.name) {
            self.needs(0, needed);
        }
        Some(value)
    }

    fn needs(&mut self, block: usize, binding: usize) {
        let OpenBlock { current, edges } = &mut self.open[block];
        edges.push((*current, binding));
    }

    fn meaning(&mut self, name: &Name) -> Meaning {
        let Some(id) = self.local_named(name) else {
            return self
                .global(Namespace::Value, name)
                .map_or(Meaning::Invalid, Meaning::Global);
        };
        if let Some(&(block, binding)) = self.owners.get(&id) {
            self.needs(block, binding);
        }
        Meaning::Local(id)
    }

    /// Gives nothing for an unknown operator, which may have any fixity.
    fn fixity(&self, name: &Name) -> Option<Fixity> {
        let declared = match self.local_named(name) {
            Some(id) => self.checker.numbering.local(id).fixity,
            None => self.quiet_global(name)?.fixity,
        };
        Some(declared.unwrap_or(Fixity::DEFAULT))
    }

    /// What a construct of the language stands for, whatever is in scope.
    fn of_prelude(&mut self, builtin: Builtin, span: Span) -> Meaning {
        let Some(value) = self.checker.world.of_prelude(builtin).cloned() else {
            self.checker
                .report(span, NameProblem::NotInPrelude(builtin.unqualified()));
            return Meaning::Invalid;
        };
        if let Some(&needed) = self.functions.get(&value.name) {
            self.needs(0, needed);
        }
        Meaning::Global(value)
    }

    fn name_of(&self, id: LocalId) -> Text {
        self.checker.numbering.local(id).name.text.clone()
    }
}
