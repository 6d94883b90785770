//! Functions, constructors and the whole program.

use std::ops::{Index, IndexMut, Range};
use std::sync::Arc;

use sprite_formats::builtins::Builtin;

use super::{
    Branch, Constants, ConstructorId, Demand, Evaluation, Expression, FunctionId, Observation,
    Origin, Pattern, Site, Sites, Variable, Variables, Visibility,
};
use crate::abi;
use crate::foreign::ForeignKind;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Plain,
    /// Its last parameter is the world: lacking just that, it is an IO action.
    Action,
    /// It builds an instance's dictionary.
    Dictionary,
    /// It has no parameters, and all its calls share one value. Once the program is prepared, they
    /// call another function, which has the only node of this one.
    Constant,
    /// A piece of code that is too large for one function.
    Piece,
    /// A piece of code so large that it must be data, and is not worth optimising.
    Bulk,
    /// The code of a thunk or of an alternative. No recursion goes through these alone.
    Thunk,
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: Arc<str>,
    pub origin: Origin,
    pub role: Role,
    /// The function of the library that it is, or is a version of, if the compiler knows that.
    pub builtin: Option<Builtin>,
    pub site: Site,
    pub visibility: Visibility,
    /// Whether its first parameter is a [call record](crate::prepare::records).
    pub has_record: bool,
    /// Whether its code should be small rather than fast.
    pub is_cold: bool,
    /// Whether the optimiser should make it cold in a large program.
    pub is_cold_if_large: bool,
    /// Whether each task makes for itself the choices that the function ends in. Otherwise they
    /// belong to the call, and all that follows them is kept for every task that shares the call.
    pub owns_choices: bool,
    pub parameters: Vec<Variable>,
    /// What is known of the parameters wherever the function is used; empty if nothing is.
    pub given: Vec<Evaluation>,
    /// In order. The body begins by forcing these, and a direct call has done so already.
    pub demands: Vec<Demand>,
    pub variables: Variables,
    pub body: Expression,
    /// [Speculative](crate::prepare::speculation) code for as many rounds of its loop as need only
    /// arithmetic. Its variables come after the function's own.
    pub quick_loop: Option<Box<QuickLoop>>,
    /// The same for a few cells of the list that it produces: see [`runs`](crate::prepare::runs).
    pub run: Option<Box<Function>>,
}

/// In the first two parts, a call of the function stands for the next round.
#[derive(Clone, Debug)]
pub struct QuickLoop {
    /// From the function's own parameters to those of a round.
    pub start: Function,
    pub round: Function,
    /// Back again, when a round gives up. It has the parameters of both, and only builds records.
    pub finish: Function,
}

impl QuickLoop {
    pub fn parts(&self) -> [&Function; 3] {
        [&self.start, &self.round, &self.finish]
    }
}

impl Function {
    /// A function whose body is made from its parameters.
    pub fn build(
        name: Arc<str>,
        arity: usize,
        body: impl FnOnce(&[Variable], &mut Variables) -> Expression,
    ) -> Self {
        let mut variables = Variables::default();
        let parameters = variables.several(arity);
        let body = body(&parameters, &mut variables);
        Self {
            name,
            parameters,
            variables,
            body,
            ..Self::default()
        }
    }

    pub fn arity(&self) -> usize {
        self.parameters.len()
    }
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub module: Arc<str>,
    pub name: Arc<str>,
    pub origin: Origin,
    pub arity: usize,
    /// The symbols of all the constructors of its type.
    pub siblings: Range<u32>,
}

/// Every constructor, from the first that the runtime knows, in the order of their symbols.
#[derive(Clone, Debug, Default)]
pub struct Constructors(Vec<Constructor>);

impl Constructors {
    const FIRST: u32 = abi::SP_SYMBOL_FALSE;

    pub fn next_symbol(&self) -> u32 {
        Self::FIRST + self.0.len() as u32
    }

    pub fn push(&mut self, constructor: Constructor) -> ConstructorId {
        self.0.push(constructor);
        ConstructorId(self.next_symbol() - 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (ConstructorId, &Constructor)> {
        (Self::FIRST..).map(ConstructorId).zip(&self.0)
    }

    /// Whether it has fields, and is the only constructor of its type.
    pub fn is_record(&self, id: ConstructorId) -> bool {
        self[id].arity > 0 && self[id].siblings.len() == 1
    }

    /// Whether every value of the scrutinee's type matches one of the branches.
    pub fn are_covered_by(&self, branches: &[Branch]) -> bool {
        matches!(branches.first(), Some(&Branch { pattern: Pattern::Constructor(first), .. })
            if self[first].siblings.len() == branches.len())
    }
}

impl Index<ConstructorId> for Constructors {
    type Output = Constructor;

    fn index(&self, id: ConstructorId) -> &Constructor {
        &self.0[(id.0 - Self::FIRST) as usize]
    }
}

/// A function written in C.
#[derive(Clone, Debug)]
pub struct Foreign {
    pub c_name: String,
    pub site: Site,
    pub arity: usize,
    pub kind: ForeignKind,
    /// A user's C may have effects though it is no action, and may write through stdio.
    pub is_users: bool,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub goal: FunctionId,
    pub functions: Vec<Function>,
    pub constructors: Constructors,
    pub constants: Constants,
    pub foreign: Vec<Foreign>,
    pub has_unsafe_io: bool,
    pub sites: Sites,
    pub observation: Option<Observation>,
    /// Whether a host runs it, and not a `main` of its own.
    pub is_embedded: bool,
}

impl Program {
    pub fn add(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() as u32 - 1)
    }

    pub fn ids(&self) -> impl Iterator<Item = FunctionId> + use<> {
        (0..self.functions.len() as u32).map(FunctionId)
    }

    /// In an order that an edit does not disturb.
    pub fn ids_by_origin(&self) -> Vec<FunctionId> {
        let mut ids = Vec::from_iter(self.ids());
        ids.sort_by_key(|&id| self[id].origin);
        ids
    }
}

impl Index<FunctionId> for Program {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }
}

impl IndexMut<FunctionId> for Program {
    fn index_mut(&mut self, id: FunctionId) -> &mut Function {
        &mut self.functions[id.0 as usize]
    }
}
