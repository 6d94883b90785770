//! Numbers a program's functions and constructors.

use rustc_hash::FxHashMap;
use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_formats::icurry::Name;

use crate::ir::{
    Constants, Constructor, ConstructorId, Constructors, Expression, Function, FunctionId, Node,
    Origin,
};
use crate::{abi, ir, link};

/// The types whose values the runtime makes or reads: the first symbol of each, and its constructors
/// with their arities.
fn known_types() -> [(u32, Vec<(Name, usize)>); 8] {
    use Builtin::*;
    let of = |all: &[(Builtin, usize)]| all.iter().map(|&(it, arity)| (it.into(), arity)).collect();
    // No module has this one: it holds the result of an action.
    let io_result = Name::new(PRELUDE, "_Result");
    let errors = [IoError, UserError, FailError, NondetError].map(|it| (it, 1));
    [
        (abi::SP_SYMBOL_FALSE, of(&[(False, 0), (True, 0)])),
        (abi::SP_SYMBOL_NIL, of(&[(List, 0), (Cons, 2)])),
        (abi::SP_SYMBOL_UNIT, of(&[(Unit, 0)])),
        (abi::SP_SYMBOL_PAIR, of(&[(Pair, 2)])),
        (abi::SP_SYMBOL_NOTHING, of(&[(Nothing, 0), (Just, 1)])),
        (abi::SP_SYMBOL_IO_RESULT, vec![(io_result, 1)]),
        (abi::SP_SYMBOL_IO_ERROR, of(&errors)),
        (
            abi::SP_SYMBOL_TREE_VALUE,
            of(&[(TreeValue, 1), (TreeFail, 1), (TreeOr, 2)]),
        ),
    ]
}

pub fn origin_of(name: &Name, linked: &link::Program) -> Origin {
    let is_users = !linked.library.contains(&*name.module);
    Origin::of_source(
        &name.module,
        &name.name,
        is_users,
        linked.harness.contains(&name.module),
    )
}

pub struct Symbols {
    /// The linked functions come first, in their order, and have their arities from the start.
    pub program: ir::Program,
    functions: FxHashMap<Name, (FunctionId, usize)>,
    constructors: FxHashMap<Name, ConstructorId>,
    builders: FxHashMap<ConstructorId, FunctionId>,
}

impl Symbols {
    pub fn new(linked: &link::Program) -> Self {
        let numbered = linked.functions.iter().zip((0..).map(FunctionId));
        let functions: FxHashMap<_, _> = numbered
            .map(|(function, id)| (function.name.clone(), (id, function.arity)))
            .collect();
        let program = ir::Program {
            goal: functions[&linked.goal].0,
            functions: vec![Function::default(); linked.functions.len()],
            constructors: Constructors::default(),
            constants: Constants::default(),
            foreign: Vec::new(),
            has_unsafe_io: false,
            sites: ir::Sites::default(),
            observation: None,
            is_embedded: linked.is_embedded,
        };
        let mut symbols = Self {
            program,
            functions,
            constructors: FxHashMap::default(),
            builders: FxHashMap::default(),
        };
        for (first, constructors) in known_types() {
            assert_eq!(first, symbols.program.constructors.next_symbol());
            symbols.add_type(linked, constructors);
        }
        assert_eq!(
            abi::SP_FIRST_PROGRAM_SYMBOL,
            symbols.program.constructors.next_symbol()
        );
        for data_type in &linked.types {
            let constructors = data_type
                .constructors
                .iter()
                .map(|it| (it.name.clone(), it.arity));
            symbols.add_type(
                linked,
                constructors
                    .filter(|(name, _)| !symbols.constructors.contains_key(name))
                    .collect(),
            );
        }
        symbols
    }

    fn add_type(&mut self, linked: &link::Program, constructors: Vec<(Name, usize)>) {
        let first = self.program.constructors.next_symbol();
        let siblings = first..first + constructors.len() as u32;
        for (name, arity) in constructors {
            let constructor = Constructor {
                module: name.module.clone(),
                name: name.name.clone(),
                origin: origin_of(&name, linked),
                arity,
                siblings: siblings.clone(),
            };
            self.constructors
                .insert(name, self.program.constructors.push(constructor));
        }
    }

    /// With its arity.
    pub fn function(&self, name: &Name) -> (FunctionId, usize) {
        self.functions[name]
    }

    pub fn constructor(&self, name: &Name) -> ConstructorId {
        self.constructors[name]
    }

    /// The function that a partial application of a constructor is one of.
    pub fn builder(&mut self, id: ConstructorId) -> FunctionId {
        *self.builders.entry(id).or_insert_with(|| {
            let Constructor {
                module,
                name,
                origin,
                arity,
                ..
            } = &self.program.constructors[id];
            let builder = Function::build(
                format!("{module}.{name}").into(),
                *arity,
                |fields, variables| {
                    let result = variables.fresh();
                    let node = Node::Constructor(id, ir::atoms(fields));
                    Expression::lets(vec![(result, node)], Expression::Return(result.into()))
                },
            );
            let origin = *origin;
            self.program.add(Function { origin, ..builder })
        })
    }
}
