//! From the checked tree to the [core](crate::core), one top-level function at a time.

mod alternatives;
mod blocks;
mod dictionaries;
mod expressions;
mod patterns;
mod statements;

pub use dictionaries::{implementation, instance_dictionary};
use rustc_hash::{FxHashMap, FxHashSet};
use sprite_check::interface::{Value, ValueKind};
use sprite_check::tree::{self, LocalId};
use sprite_check::types::Type;
use sprite_check::{Checked, Dictionary};
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::Name;
use sprite_formats::mangling::{self, Local};
use sprite_source::Span;

use crate::core::{Expression, Function, Head, LocalFunction, Variable, name_of};
use crate::names;

pub struct Desugarer<'a> {
    pub checked: &'a Checked,
    /// Of the variables that the source does not have.
    new_types: Vec<Type>,
    /// Those of the top-level function at hand. One is `None` until its body is made.
    pub locals: Vec<Option<Function>>,
    /// The function that the source names, and that is innermost here.
    owner: Name,
    /// What stands for a local function, or for a variable that is bound to an atom.
    replacements: FxHashMap<LocalId, Expression>,
    mentioned: FxHashSet<LocalId>,
    parameters: FxHashMap<Dictionary, Variable>,
    /// The place of all code in a derived instance.
    pub derived_at: Option<Span>,
    /// The first match that was too large.
    pub too_large: Option<Span>,
}

impl<'a> Desugarer<'a> {
    pub fn new(checked: &'a Checked) -> Self {
        let (new_types, locals, replacements, mentioned, parameters, derived_at, too_large) =
            Default::default();
        let owner = name_of(Builtin::Identity);
        Self {
            checked,
            new_types,
            locals,
            owner,
            replacements,
            mentioned,
            parameters,
            derived_at,
            too_large,
        }
    }

    pub fn type_of(&self, variable: Variable) -> &Type {
        match (variable as usize).checked_sub(self.checked.module.numbering.locals.len()) {
            Some(new) => &self.new_types[new],
            None => self.checked.typing.of_local(LocalId(variable)),
        }
    }

    /// The type may be invalid for a variable that no `let` binds and no local function sees.
    pub fn fresh(&mut self, of: Type) -> Variable {
        self.new_types.push(of);
        (self.checked.module.numbering.locals.len() + self.new_types.len() - 1) as Variable
    }

    fn place(&self, span: Span) -> Span {
        self.derived_at.unwrap_or(span)
    }

    fn type_at(&self, node: tree::Node) -> &'a Type {
        self.checked.typing.of_node(node)
    }

    /// A top-level function or a method. Its local functions are left in `locals`.
    pub fn function(&mut self, name: Name, source: &tree::Function) -> Function {
        let outer = std::mem::replace(&mut self.owner, name.clone());
        let (mut parameters, context) = self.dictionary_parameters(source.node);
        let (span, whole) = (self.place(source.name.span), self.type_at(source.node));
        let arity = source
            .rules
            .first()
            .map_or(usize::MAX, |it| it.patterns.len());
        let (of_patterns, result) = whole.split(arity);
        let columns = Vec::from_iter(of_patterns.into_iter().map(|it| self.fresh(it.clone())));
        let body = (!source.rules.is_empty())
            .then(|| self.rules(&columns, &source.rules, true, result, span));
        parameters.extend(columns);
        self.owner = outer;
        Function {
            name,
            span,
            signature: names::with_dictionaries(&context, whole),
            parameters,
            body,
        }
    }

    fn reserve_local(&mut self, kind: Local) -> (LocalFunction, Name) {
        self.locals.push(None);
        let name = mangling::local(&self.owner.name, kind, self.locals.len());
        (
            self.locals.len() - 1,
            Name {
                module: self.owner.module.clone(),
                name: name.into(),
            },
        )
    }

    /// A local function that the source does not name. `result` is the type of its body.
    fn anonymous(
        &mut self,
        kind: Local,
        parameters: Vec<Variable>,
        body: Expression,
        result: &Type,
        span: Span,
    ) -> Expression {
        let (position, name) = self.reserve_local(kind);
        let signature = Type::function(
            parameters.iter().map(|&it| self.type_of(it).clone()),
            result.clone(),
        );
        self.locals[position] = Some(Function {
            name,
            span,
            signature,
            parameters,
            body: Some(body),
        });
        Expression::Apply(Head::Local(position), Vec::new(), span)
    }

    /// A global name, with the dictionaries for its context.
    fn global(
        &mut self,
        value: &Value,
        dictionaries: std::ops::Range<Dictionary>,
        span: Span,
    ) -> Expression {
        let name = value.name.name().clone();
        let head = match &value.kind {
            ValueKind::Constructor(data, position) => {
                Head::Constructor(name, data.constructors[*position].fields.len())
            }
            ValueKind::Method(class, position) => {
                return self.method(&class.methods[*position], dictionaries, span);
            }
            ValueKind::Field(_) => Head::Function(name, 1),
            ValueKind::Function(arity) => {
                Head::Function(name, arity + value.scheme().context.len())
            }
        };
        Expression::Apply(head, self.dictionaries(dictionaries, span), span)
    }

    /// A call of a function of the Prelude, which has all its arguments.
    pub fn prelude(
        &mut self,
        builtin: Builtin,
        dictionaries: std::ops::Range<Dictionary>,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Expression {
        let function = match self.checked.world.of_prelude(builtin) {
            Some(value) => self.global(value, dictionaries, span),
            // The linker will say that a Prelude of the user's lacks it.
            None => Expression::Apply(
                Head::Function(name_of(builtin), arguments.len()),
                Vec::new(),
                span,
            ),
        };
        function.applied(arguments, span)
    }
}
