//! Lets an equality that must be True bind free variables, as PAKCS and KiCS2 do.
//!
//! After Antoy and Hanus, "Transforming Boolean Equalities into Constraints" (2017). Where False
//! would only lead to failure, an expression has a *need*, and a call with a need goes to a *version*
//! of its function that passes the need on:
//!
//! ```text
//! f a | Just a == Just 4 = a        f a | ==#Maybe#True (Just a) (Just 4) = a
//!
//!                                   ==#Maybe#True Nothing  Nothing  = True
//!                                   ==#Maybe#True (Just x) (Just y) = ==#Int#True x y
//!                                   ==#Int#True x y                 = equate x y
//! ```
//!
//! Only `===`, and `==` on numbers and characters, become a unification. So an instance of `Eq` that
//! is not structural keeps its meaning, which it does not in those systems. For a call through a
//! dictionary, `Eq` gets two more methods: `==` needed True, and `/=` needed False.
//!
//! A version that comes to no unification is dropped, so other code stays as it was written.

mod needs;

use std::sync::Arc;

use needs::{Need, Rewriter, Use};
use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_formats::icurry::{Block, Call, Expression, Name, Statement, SymbolKind};
use sprite_formats::mangling;
use sprite_source::Span;

use super::{Definition, Function, Program};

/// The functions of the Prelude that the new code calls.
pub const HELPERS: [Builtin; 3] = [Builtin::Equate, Builtin::EquateFloats, Builtin::Not];

/// What the two added methods need of the two that `Eq` has.
const EQ_NEEDS: [Need; 2] = [Need::of_comparison(true), Need::of_comparison(false)];

/// A function's index in the program, and the need on its result. With none it is the *plain* one.
type Key = (usize, Option<Need>);

struct Version {
    function: Function,
    /// What it needs of each argument.
    parameters: Vec<Use>,
    /// Whether it unifies, or takes one of the added methods, because of the need on its result.
    is_end: bool,
    /// The versions that it calls because of that need.
    passes_to: Vec<Key>,
}

struct Versions<'a> {
    functions: &'a [Function],
    indices: FxHashMap<&'a Name, usize>,
    /// `None` while the version is being made.
    made: FxHashMap<Key, Option<Version>>,
    /// Whether the dictionaries of `Eq` have the added methods, and whether any code would take one.
    widens: bool,
    wants_widening: bool,
}

/// Returns whether it changed the program, which then lacks the [`HELPERS`].
pub fn bind_equalities(program: &mut Program) -> bool {
    let mut blocks = program.functions.iter().filter_map(Function::block);
    if !blocks.any(|block| block.any(|it| it.declarations.iter().any(|it| it.free))) {
        return false;
    }
    let mut versions = Versions::of(&program.functions, false);
    if versions.wants_widening && !applies_dictionary_partially(&program.functions) {
        versions = Versions::of(&program.functions, true);
    }
    let widens = versions.widens;
    let changed = versions.into_useful();
    let is_changed = !changed.is_empty();
    for ((index, need), function) in changed {
        match need {
            None => program.functions[index] = function,
            Some(_) => program.functions.push(function),
        }
    }
    let constructors = program.types.iter_mut().flat_map(|it| &mut it.constructors);
    for constructor in constructors.filter(|it| widens && is_eq_dictionary(&it.name)) {
        constructor.arity += EQ_NEEDS.len();
    }
    is_changed
}

fn is_eq_dictionary(constructor: &Name) -> bool {
    let class = mangling::class_of_dictionary(&constructor.name);
    class.and_then(|it| Builtin::named(&constructor.module, it)) == Some(Builtin::Eq)
}

/// No front end writes that.
fn applies_dictionary_partially(functions: &[Function]) -> bool {
    let mut found = false;
    for block in functions.iter().filter_map(Function::block) {
        block.calls(&mut |call| found |= call.missing > 0 && is_eq_dictionary(&call.name));
    }
    found
}

impl<'a> Versions<'a> {
    fn of(functions: &'a [Function], widens: bool) -> Self {
        let mut versions = Versions {
            functions,
            indices: functions.iter().map(|it| &it.name).zip(0..).collect(),
            made: FxHashMap::default(),
            widens,
            wants_widening: false,
        };
        for index in 0..functions.len() {
            versions.make((index, None));
        }
        versions
    }

    fn name(&self, (index, need): Key) -> Name {
        let Name { module, name } = &self.functions[index].name;
        Name {
            module: Arc::clone(module),
            name: need.map_or(name.clone(), |need| format!("{name}#{need}").into()),
        }
    }

    /// Returns what the version needs of its arguments. Of a recursive call nothing is assumed.
    fn make(&mut self, key: Key) -> Vec<Use> {
        if let Some(known) = self.made.get(&key) {
            return known
                .as_ref()
                .map_or(Vec::new(), |it| it.parameters.clone());
        }
        self.made.insert(key, None);
        let source = &self.functions[key.0];
        let mut version = Version {
            function: Function {
                name: self.name(key),
                ..source.clone()
            },
            parameters: Vec::new(),
            is_end: false,
            passes_to: Vec::new(),
        };
        if let Some((arity, block)) = key.1.and_then(|need| unification(source, need)) {
            version.function.arity = arity;
            version.function.definition = Definition::Block(block);
            version.is_end = true;
        } else if let Definition::Block(block) = &mut version.function.definition {
            let found = Rewriter::new(self, source.arity).function(block, key.1);
            (version.parameters, version.is_end, version.passes_to) = found;
        }
        let parameters = version.parameters.clone();
        self.made.insert(key, Some(version));
        parameters
    }

    /// The versions with a need that lead to a unification.
    fn useful(&self) -> FxHashSet<Key> {
        let mut callers = FxHashMap::<Key, Vec<Key>>::default();
        let mut pending = Vec::new();
        for (&key, version) in &self.made {
            let version = version.as_ref().expect("all are made");
            pending.extend(version.is_end.then_some(key));
            for &callee in &version.passes_to {
                callers.entry(callee).or_default().push(key);
            }
        }
        let mut useful = FxHashSet::default();
        while let Some(key) = pending.pop() {
            if useful.insert(key) {
                pending.extend(callers.remove(&key).unwrap_or_default());
            }
        }
        useful
    }

    /// The useful versions, and the plain ones that have changed, in a repeatable order.
    fn into_useful(self) -> Vec<(Key, Function)> {
        let useful = self.useful();
        // The name to call in place of each version, where that is another.
        let replacements: FxHashMap<_, _> = (self.made.keys())
            .filter(|key| key.1.is_some())
            .map(|&key| {
                let plain = (!useful.contains(&key)).then(|| self.name((key.0, None)));
                (self.name(key), plain)
            })
            .collect();
        let mut kept = Vec::new();
        for (key, version) in self.made {
            let mut function = version.expect("all are made").function;
            let Definition::Block(block) = &mut function.definition else {
                continue;
            };
            let mut is_changed = self.widens && mentions_eq_dictionary(block);
            block.calls_mut(&mut |call| match replacements.get(&call.name) {
                Some(Some(plain)) => call.name = plain.clone(),
                Some(None) => is_changed = true,
                None => {}
            });
            if useful.contains(&key) || key.1.is_none() && is_changed {
                kept.push((key, function));
            }
        }
        kept.sort_by_key(|(key, _)| *key);
        kept
    }
}

fn mentions_eq_dictionary(block: &Block) -> bool {
    let mut builds = false;
    block.calls(&mut |call| builds |= is_eq_dictionary(&call.name));
    builds
        || block.any(|it| {
            matches!(&it.statement, Statement::ConstructorCase(_, branches, _)
                if is_eq_dictionary(&branches[0].constructor))
        })
}

/// The arity and the body of a version that is a unification of its last two arguments.
fn unification(function: &Function, need: Need) -> Option<(usize, Block)> {
    use Builtin::{Char, Data, Equal, Float, Int, StrictEqual, Unequal};
    let (method, class, data) = match mangling::implementation(&function.name.name) {
        Some((method, class, data)) => (
            Builtin::named(PRELUDE, method)?,
            Builtin::of_qualified(class)?,
            Builtin::of_qualified(data),
        ),
        None if function.name == StrictEqual => (StrictEqual, Data, None),
        None => return None,
    };
    match (class, method, need.truth, data) {
        (Data, StrictEqual, true, _) => {}
        (Builtin::Eq, Equal, true, Some(Int | Char | Float)) => {}
        (Builtin::Eq, Unequal, false, Some(Int | Char | Float)) => {}
        _ => return None,
    }
    let [equate, equate_floats, not] = HELPERS;
    let arity = function.arity + need.further;
    let parameter = |index| Expression::Variable(0, vec![index], Span::default());
    let operands = (arity.checked_sub(2)?..arity).map(parameter).collect();
    let mut result = match data {
        Some(Float) => prelude_call(equate_floats, operands),
        _ => prelude_call(equate, operands),
    };
    if !need.truth {
        result = prelude_call(not, vec![result]);
    }
    Some((arity, Block::returning(result)))
}

fn prelude_call(function: Builtin, arguments: Vec<Expression>) -> Expression {
    Expression::Call(Box::new(Call {
        kind: SymbolKind::Function,
        name: function.into(),
        missing: 0,
        arguments,
        span: Span::default(),
    }))
}
