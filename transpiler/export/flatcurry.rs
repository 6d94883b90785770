//! FlatCurry with all that the back end does without: visibility, kinds, quantifiers, the types of local
//! variables, a branch for every constructor, and the types that the Prelude cannot declare.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_check::Checked;
use sprite_check::interface::{Definition, Value, ValueKind};
use sprite_check::types::{Global, Kind};
use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_formats::flatcurry::{
    Call, Case, Expression, Function, Module, Pattern, Rule, Type, TypeDeclaration, Variable,
};
use sprite_formats::icurry::{Literal, Name, SymbolKind};
use sprite_formats::mangling;
use sprite_syntax::tree::{DataKind, Text};

use crate::kinds::{self, Kinds};
use crate::term::{Term, term};
use crate::{Forms, exports_type, exports_value};

/// The largest that the Prelude's FlatCurry declares.
const LARGEST_TUPLE: usize = 15;

/// How FlatCurry is to be written.
#[derive(Clone, Copy, Debug)]
pub struct FlatCurry {
    forms: Forms,
    /// Whether a case has a branch that calls `failed` for each constructor that it does not match.
    pub completes_cases: bool,
    /// Whether a module counts as imported although nothing of it is named.
    pub keeps_unused_imports: bool,
}

impl FlatCurry {
    /// With the choices of the front end that first wrote this form.
    pub fn new(forms: Forms) -> Self {
        Self {
            forms,
            completes_cases: !forms.has_untyped_variables,
            keeps_unused_imports: forms.has_untyped_variables,
        }
    }

    /// The texts of the `.fcy` and of the `.fint`. `module` is flattened with the types of all variables.
    pub fn write(self, checked: &Checked, module: &Module) -> [String; 2] {
        let mut writer = Writer {
            style: self,
            checked,
            named: BTreeSet::new(),
            numbers: FxHashMap::default(),
            count: 0,
            local_types: FxHashMap::default(),
        };
        let mut types = Vec::from_iter(
            module
                .types
                .iter()
                .map(|it| (it.data.name.clone(), writer.declaration(it))),
        );
        if *module.name == *PRELUDE {
            types.extend(built_in_types());
            types.sort_by(|one, other| one.0.cmp(&other.0));
        }
        let types = Term::list(types.into_iter().map(|it| it.1));

        let (mut whole, mut outline) = (Vec::new(), Vec::new());
        for function in &module.functions {
            let head = writer.head(function);
            whole.push(format!("{head} ({})", writer.rule(function)));
            outline.push(format!("{head} (Rule [] (Var 0))"));
        }
        if self.keeps_unused_imports {
            writer
                .named
                .extend(module.imports.iter().map(|it| it.0.clone()));
        }
        writer.named.remove(&module.name);
        let start = term!(Prog, &module.name, Term::list(&writer.named), types);
        // Fixities mean nothing once operators are nested, and no front end lists them.
        [whole, outline].map(|functions| format!("{start} [{}] []\n", functions.join(",")))
    }
}

fn kind(whole: &Kind) -> Term {
    match whole {
        Kind::Arrow(parts) => term!(KArrow, kind(&parts.0), kind(&parts.1)),
        _ => term!(KStar),
    }
}

fn binders<'a>(variables: impl IntoIterator<Item = (&'a u32, &'a Kind)>) -> Term {
    Term::list(
        variables
            .into_iter()
            .map(|(&number, it)| Term::pair(number, kind(it))),
    )
}

fn quantified(variables: &Kinds, body: Term) -> Term {
    match variables.is_empty() {
        true => body,
        false => term!(ForallType, binders(variables), body),
    }
}

/// Functions, lists, the unit and tuples.
fn built_in_types() -> Vec<(Name, Term)> {
    let variables = |count: usize| Vec::from_iter((0..count).map(|it| term!(TVar, it)));
    let constructor =
        |name: &Name, fields: Vec<Term>| term!(Cons, name, fields.len(), term!(Public), fields);
    let declare = |name: &Name, parameters: usize, constructors: Vec<Term>| {
        let parameters = Term::list((0..parameters).map(|it| Term::pair(it, term!(KStar))));
        (
            name.clone(),
            term!(Type, name, term!(Public), parameters, constructors),
        )
    };
    let [arrow, list, cons] = [Builtin::Arrow, Builtin::List, Builtin::Cons].map(Name::from);
    let cell = vec![term!(TVar, 0_u32), term!(TCons, &list, variables(1))];
    let mut all = vec![
        declare(&arrow, 2, Vec::new()),
        declare(
            &list,
            1,
            vec![constructor(&list, Vec::new()), constructor(&cons, cell)],
        ),
    ];
    for size in (0..=LARGEST_TUPLE).filter(|&it| it != 1) {
        let tuple = Global::tuple(size);
        all.push(declare(
            tuple.name(),
            size,
            vec![constructor(tuple.name(), variables(size))],
        ));
    }
    all
}

fn literal(literal: &Literal) -> Term {
    match literal {
        Literal::Int(value) => term!(Intc, Term::integer(value)),
        Literal::Float(value) => term!(Floatc, Term::float(*value)),
        Literal::Char(code) => term!(Charc, Term::character(*code)),
    }
}

struct Writer<'a> {
    style: FlatCurry,
    checked: &'a Checked,
    /// The modules of all names so far.
    named: BTreeSet<Text>,
    /// The variables of the function at hand are numbered anew, since added branches bind some too.
    numbers: FxHashMap<u32, u32>,
    count: u32,
    local_types: FxHashMap<u32, &'a Type>,
}

impl<'a> Writer<'a> {
    fn name(&mut self, name: &Name) -> Term {
        if !self.named.contains(&name.module) {
            self.named.insert(name.module.clone());
        }
        name.into()
    }

    // ---- Types ----

    fn plain_type(&mut self, whole: &Type) -> Term {
        match whole {
            Type::Variable(number) => term!(TVar, *number),
            Type::Function(from, to) => term!(FuncType, self.plain_type(from), self.plain_type(to)),
            Type::Constructor(name, arguments) => {
                term!(
                    TCons,
                    self.name(name),
                    Term::list(arguments.iter().map(|it| self.plain_type(it)))
                )
            }
        }
    }

    /// Quantifies all but the first `bound` variables. Only a method has more than those of its class.
    fn closed_type(&mut self, whole: &Type, bound: usize) -> Term {
        let own = kinds::of_variables(&self.checked.world, whole).split_off(&(bound as u32));
        quantified(&own, self.plain_type(whole))
    }

    fn declaration(&mut self, declaration: &TypeDeclaration) -> Term {
        let (name, count) = (&declaration.data.name, declaration.parameters.len());
        let is_dictionary = mangling::class_of_dictionary(&name.name).is_some();
        let mut constructors = Vec::new();
        for (constructor, fields) in declaration
            .data
            .constructors
            .iter()
            .zip(&declaration.fields)
        {
            let is_public = is_dictionary || exports_value(self.checked, &constructor.name.name);
            let (name, visibility) = (&constructor.name, Term::visibility(is_public));
            let mut fields = Vec::from_iter(fields.iter().map(|it| self.closed_type(it, count)));
            constructors.push(match declaration.newtype {
                true => term!(NewCons, name, visibility, fields.remove(0)),
                false => term!(Cons, name, fields.len(), visibility, fields),
            });
        }
        if constructors.is_empty() && !self.is_external(name) {
            let only = Name::new(
                &name.module,
                &mangling::constructor_of_empty_type(&name.name),
            );
            let itself = term!(
                TCons,
                name,
                Term::list((0..count).map(|it| term!(TVar, it)))
            );
            constructors.push(term!(Cons, &only, 1_u32, term!(Private), vec![itself]));
        }
        let visibility = Term::visibility(is_dictionary || exports_type(self.checked, &name.name));
        let kinds = kinds::of_parameters(&self.checked.world, name);
        let parameters = binders(declaration.parameters.iter().zip(&kinds));
        match declaration.newtype {
            true => term!(
                TypeNew,
                name,
                visibility,
                parameters,
                constructors.remove(0)
            ),
            false => term!(Type, name, visibility, parameters, constructors),
        }
    }

    fn is_external(&self, name: &Name) -> bool {
        let entity = self.checked.world.own.types.get(&name.name);
        entity.is_some_and(|it| matches!(&it.definition, Definition::Data(data) if data.kind == DataKind::External))
    }

    // ---- Functions ----

    /// All of a `Func` but its rule.
    fn head(&mut self, function: &Function) -> String {
        let Function {
            name, signature, ..
        } = function;
        let value = self.checked.world.own.values.get(&name.name);
        let signature = match (value.map(|it| &it.kind), signature) {
            // It takes a field out of a dictionary, and that field has its own quantifier.
            (Some(ValueKind::Method(class, _)), Type::Function(dictionary, field)) => {
                let of_class = kinds::of_variables(&self.checked.world, dictionary);
                let field = self.closed_type(field, class.parameters.len());
                quantified(
                    &of_class,
                    term!(FuncType, self.plain_type(dictionary), field),
                )
            }
            _ => self.closed_type(signature, 0),
        };
        term!(
            Func,
            name,
            function.arity,
            Term::visibility(function.public),
            signature
        )
        .to_string()
    }

    fn rule(&mut self, function: &'a Function) -> Term {
        self.count = 0;
        self.local_types = function
            .local_types
            .iter()
            .map(|it| (it.0, &it.1))
            .collect();
        match &function.rule {
            Rule::External(name) => term!(External, Term::Text(name.as_str().into())),
            Rule::Defined(parameters, body) => {
                term!(Rule, self.bind_all(parameters), self.expression(body))
            }
        }
    }

    fn fresh(&mut self) -> u32 {
        self.count += 1;
        self.count
    }

    fn bind_all(&mut self, variables: &[Variable]) -> Term {
        Term::list(variables.iter().map(|it| self.bind(it)))
    }

    fn bind(&mut self, variable: &Variable) -> u32 {
        let number = self.fresh();
        self.numbers.insert(variable.number, number);
        number
    }

    /// The variable of a `Let` or a `Free`, and its type if the form has that.
    fn bind_typed(&mut self, variable: &Variable) -> Vec<Term> {
        let mut parts = vec![self.bind(variable).into()];
        if !self.style.forms.has_untyped_variables {
            parts.push(self.plain_type(self.local_types[&variable.number]));
        }
        parts
    }

    fn expression(&mut self, expression: &Expression) -> Term {
        match expression {
            Expression::Variable(variable) => term!(Var, self.numbers[&variable.number]),
            Expression::Literal(value) => term!(Lit, literal(value)),
            Expression::Call(call) => self.call(call),
            Expression::Let(bindings, body) => {
                let heads = Vec::from_iter(bindings.iter().map(|it| self.bind_typed(&it.0)));
                let bindings = heads
                    .into_iter()
                    .zip(bindings)
                    .map(|(mut parts, (_, value))| {
                        parts.push(self.expression(value));
                        Term::Tuple(parts)
                    });
                term!(Let, Term::list(bindings), self.expression(body))
            }
            Expression::Free(variables, body) => {
                let variables = variables.iter().map(|it| match self.bind_typed(it) {
                    mut alone if alone.len() == 1 => alone.remove(0),
                    pair => Term::Tuple(pair),
                });
                term!(Free, Term::list(variables), self.expression(body))
            }
            Expression::Or(left, right) => term!(Or, self.expression(left), self.expression(right)),
            Expression::Case(case) => self.case(case),
        }
    }

    fn call(&mut self, call: &Call) -> Term {
        let kind = match (call.kind, call.missing) {
            (SymbolKind::Function, 0) => term!(FuncCall),
            (SymbolKind::Constructor, 0) => term!(ConsCall),
            (SymbolKind::Function, missing) => term!(FuncPartCall, missing),
            (SymbolKind::Constructor, missing) => term!(ConsPartCall, missing),
        };
        let arguments = Term::list(call.arguments.iter().map(|it| self.expression(it)));
        term!(Comb, kind, self.name(&call.name), arguments)
    }

    fn case(&mut self, case: &Case) -> Term {
        let scrutinee = self.expression(&case.scrutinee);
        let (mut branches, mut matched) = (Vec::new(), FxHashSet::default());
        for branch in &case.branches {
            let pattern = match &branch.pattern {
                Pattern::Literal(value) => term!(LPattern, literal(value)),
                Pattern::Constructor(name, fields) => {
                    matched.insert(name);
                    term!(Pattern, self.name(name), self.bind_all(fields))
                }
            };
            branches.push(term!(Branch, pattern, self.expression(&branch.body)));
        }
        if self.style.completes_cases {
            branches.extend(self.failing_branches(&matched));
        }
        let kind = if case.is_flexible {
            term!(Flex)
        } else {
            term!(Rigid)
        };
        term!(Case, kind, scrutinee, branches)
    }

    /// For the other constructors of the same type.
    fn failing_branches(&mut self, matched: &FxHashSet<&Name>) -> Vec<Term> {
        let value = matched.iter().next().and_then(|it| {
            let declared = self.checked.world.value(&Global::new(&it.module, &it.name));
            declared.cloned().or_else(|| Value::built_in(&it.name))
        });
        let data = value.as_ref().and_then(|it| it.as_constructor());
        let all = data.iter().flat_map(|it| &it.0.constructors);
        let mut branches = Vec::new();
        for missing in all.filter(|it| !matched.contains(it.name.name())) {
            let fields = Term::list(missing.fields.iter().map(|_| self.fresh()));
            let failed = term!(
                Comb,
                term!(FuncCall),
                self.name(&Builtin::Failed.into()),
                Vec::new()
            );
            branches.push(term!(
                Branch,
                term!(Pattern, missing.name.name(), fields),
                failed
            ));
        }
        branches
    }
}
