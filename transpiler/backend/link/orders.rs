//! Lets compiled modules call Curry that we translate, whichever order of dictionaries they assume.
//!
//! For `f :: (Show a, Eq a) => ...`, front end 2 passes the dictionary of `Eq` first, since it sorts a
//! context. Front end 3 and we pass them as they are written. The names of instances tell which front
//! end made a module, and one of front end 2 calls an *adapter* in place of `f`:
//!
//! ```text
//! _#sorted#M#f eq show = f show eq
//! ```
//!
//! Curry that imports a compiled module needs none: the interface has each context in its order.

use std::collections::BTreeMap;

use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::{
    Assignment, Block, Body, Call, Declaration, Expression, Function, Name, SymbolKind,
};
use sprite_formats::mangling::{self, Generation};
use sprite_source::{Diagnostic, Span};

use super::unit::Unit;
use super::{Files, Form, Modules, Order};

const NOWHERE: Span = Span { start: 0, end: 0 };

fn each_call(unit: &Unit, visit: &mut impl FnMut(&Call)) {
    for function in &unit.functions {
        if let Body::Block(block) = &function.body {
            block.calls(visit);
        }
    }
}

fn generation(unit: &Unit) -> Option<Generation> {
    let mut newest = unit
        .function_names()
        .map(mangling::generation)
        .max()
        .flatten();
    each_call(unit, &mut |call| {
        newest = newest.max(mangling::generation(&call.name.name))
    });
    newest
}

fn variable(position: usize) -> Expression {
    Expression::variable(position as u32 + 1, NOWHERE)
}

/// Its parameters are the variables at the first positions.
fn function(name: Name, arity: usize, result: Expression) -> Function {
    let declare = |position| Declaration {
        variable: position as u32 + 1,
        free: false,
        span: NOWHERE,
    };
    let take = |position| {
        Assignment::new(
            position as u32 + 1,
            Expression::Variable(0, vec![position], NOWHERE),
            NOWHERE,
        )
    };
    let block = Block {
        declarations: (0..arity).map(declare).collect(),
        assignments: (0..arity).map(take).collect(),
        ..Block::returning(result)
    };
    Function {
        name,
        arity,
        public: false,
        demanded: Vec::new(),
        body: Body::Block(block),
        span: NOWHERE,
    }
}

fn call(name: Name, arity: usize, arguments: Vec<Expression>) -> Expression {
    Expression::call(
        SymbolKind::Function,
        name,
        arity.saturating_sub(arguments.len()),
        arguments,
        NOWHERE,
    )
}

/// The constructor of dictionaries, for methods that take their own dictionaries sorted.
fn dictionary_adapters(name: Name, constructor: &Name, fields: &[Vec<usize>]) -> Vec<Function> {
    let (mut functions, mut arguments) = (Vec::new(), Vec::new());
    for (position, sorted) in fields.iter().enumerate() {
        if sorted.is_empty() {
            arguments.push(variable(position));
            continue;
        }
        let inner = Name::new(&name.module, &format!("{}#{position}", name.name));
        let mut given = Vec::from_iter(0..sorted.len());
        given.sort_by_key(|&it| sorted[it]);
        let apply =
            |method, ours: usize| call(Builtin::Apply.into(), 2, vec![method, variable(ours + 1)]);
        functions.push(function(
            inner.clone(),
            sorted.len() + 1,
            given.into_iter().fold(variable(0), apply),
        ));
        arguments.push(call(inner, sorted.len() + 1, vec![variable(position)]));
    }
    let built = Expression::call(
        SymbolKind::Constructor,
        constructor.clone(),
        0,
        arguments,
        NOWHERE,
    );
    functions.push(function(name, fields.len(), built));
    functions
}

impl Modules {
    /// With the name that it is defined by.
    fn order_of(&self, call: &Call) -> Option<(Name, &Order)> {
        let unit = self.unit(&call.name.module)?;
        let Form::Curry(_, orders) = &unit.input.form else {
            return None;
        };
        let name = match call.kind {
            SymbolKind::Function => &unit.functions[unit.find_function(&call.name.name)?].name,
            SymbolKind::Constructor => &call.name,
        };
        Some((name.clone(), orders.get(&name.name)?))
    }

    /// What a module names in others whose order matters, by the names that it uses.
    fn sensitive_calls(&self, unit: &Unit) -> BTreeMap<Name, (Name, Order)> {
        let mut found = BTreeMap::new();
        each_call(unit, &mut |call| {
            if call.name.module != unit.name
                && self.is_loaded(&call.name.module)
                && let Some((name, order)) = self.order_of(call)
            {
                found
                    .entry(call.name.clone())
                    .or_insert_with(|| (name, order.clone()));
            }
        });
        found
    }

    /// The [mark](mangling::OUR_MARK) for the root's ICurry, if that needs it.
    pub(super) fn mark(&self) -> Option<Function> {
        let root = self.root();
        let is_needed =
            matches!(root.input.form, Form::Curry(..)) && !self.sensitive_calls(root).is_empty();
        let unit = Expression::call(
            SymbolKind::Constructor,
            Builtin::Unit.into(),
            0,
            Vec::new(),
            NOWHERE,
        );
        is_needed.then(|| function(Name::new(&root.name, mangling::OUR_MARK), 0, unit))
    }

    pub(super) fn adapt_dictionaries(&mut self, files: &mut dyn Files) -> Result<(), Diagnostic> {
        if !self
            .units
            .iter()
            .any(|it| matches!(&it.input.form, Form::Curry(_, orders) if !orders.is_empty()))
        {
            return Ok(());
        }
        let compiled = (0..self.units.len())
            .filter(|&it| matches!(self.units[it].input.form, Form::Compiled(_)));
        let compiled = Vec::from_iter(compiled.map(|it| (it, generation(&self.units[it]))));
        // One that names no instance most likely comes from where the others do.
        let foreign = compiled
            .iter()
            .filter_map(|it| it.1)
            .filter(|it| *it != Generation::Ours);
        let (oldest, newest) = (foreign.clone().min(), foreign.max());
        for (index, own) in compiled {
            let (unit, known) = (
                &self.units[index],
                own.or(oldest.filter(|_| oldest == newest)),
            );
            let mut calls = self.sensitive_calls(unit);
            calls.retain(|_, (name, order)| {
                let (differs, is_doubtful) = match order {
                    Order::Function { sorted, is_doubtful } => (!sorted.is_sorted(), *is_doubtful),
                    Order::Dictionary(_) => (true, false),
                };
                let guess = match known {
                    None if differs => Some("nothing in it tells which front end made it, so they are taken to be sorted, as version 2 has them"),
                    None | Some(Generation::Third) if is_doubtful => Some("that has no signature, and its context may have been inferred in another order"),
                    _ => None,
                };
                if let Some(why) = guess {
                    let message = format!("cannot tell in which order {} passes dictionaries to `{name}`", unit.place());
                    files.warn(&unit.name, Diagnostic::warning(message).with_note(why).with_note(format!("compile `{}` again", unit.name)));
                }
                differs && known.is_none_or(|it| it == Generation::Second)
            });
            self.adapt(index, &calls)?;
        }
        Ok(())
    }

    fn adapt(
        &mut self,
        index: usize,
        calls: &BTreeMap<Name, (Name, Order)>,
    ) -> Result<(), Diagnostic> {
        let module = self.units[index].name.clone();
        let adapter =
            |used: &Name| Name::new(&module, &mangling::adapter(&used.module, &used.name));
        let mut added = Vec::new();
        for (used, (name, order)) in calls {
            match order {
                Order::Dictionary(fields) => {
                    added.extend(dictionary_adapters(adapter(used), name, fields))
                }
                Order::Function { sorted, .. } => {
                    let arity = self.function(name).map_or(0, |it| it.function().arity);
                    let arguments = sorted.iter().map(|&it| variable(it)).collect();
                    added.push(function(
                        adapter(used),
                        sorted.len(),
                        call(name.clone(), arity, arguments),
                    ));
                }
            }
        }
        for function in &mut self.units[index].functions {
            if let Body::Block(block) = &mut function.body {
                block.calls_mut(&mut |call| {
                    if calls.contains_key(&call.name) {
                        (call.kind, call.name) = (SymbolKind::Function, adapter(&call.name));
                    }
                });
            }
        }
        self.units[index].define_functions(added)
    }
}
