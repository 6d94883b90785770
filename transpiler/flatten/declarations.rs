//! The types and functions that stand for a module's declarations.
//!
//! ```text
//! class Eq a => C a where m :: a          data _Dict#C a = _Dict#C (() -> _Dict#Eq a) a
//!                                         _super#M.C#Prelude.Eq#0#, m     take a field of one
//!                                         _def#m#M.C                      is the default
//! instance C Int where m = 1              _inst#M.C#Prelude.Int# ()       builds a dictionary
//!                                         _impl#m#M.C#Prelude.Int#        is its method
//! ```

use std::sync::Arc;

use rustc_hash::FxHashSet;
use sprite_check::Checked;
use sprite_check::interface::{DataType, Definition, Method};
use sprite_check::tree::{Binding, ClassDeclaration, InstanceDeclaration, Target};
use sprite_check::types::{Constraint, Global, Type};
use sprite_formats::builtins::Builtin;
use sprite_formats::flatcurry as flat;
use sprite_formats::icurry::{self, Name};
use sprite_source::Span;
use sprite_syntax::tree::DataKind;

use crate::core::{Case, Expression, Function, Head, Pattern, Variable, name_of};
use crate::desugar::{Desugarer, implementation, instance_dictionary};
use crate::output::{Output, flat_type};
use crate::{lift, names};

pub struct Flattener<'a> {
    pub desugarer: Desugarer<'a>,
    pub has_local_types: bool,
    pub types: Vec<flat::TypeDeclaration>,
    pub functions: Vec<flat::Function>,
    /// Those whose functions or constructors are named.
    pub modules: FxHashSet<Arc<str>>,
}

enum Declaration<'a> {
    Data(&'a DataType, Span),
    Class(&'a ClassDeclaration),
    Instance(&'a InstanceDeclaration),
    Function(&'a sprite_check::tree::Function, &'a Global),
}

/// In the order of the text, but for the derived instances, which come last.
fn declarations(checked: &Checked) -> Vec<Declaration<'_>> {
    let (module, mut all) = (&checked.module, Vec::new());
    for entity in module
        .types
        .iter()
        .map(|it| &checked.world.own.types[&it.name.text])
    {
        if let Definition::Data(data) = &entity.definition {
            all.push((entity.span.start, Declaration::Data(data, entity.span)));
        }
    }
    all.extend(
        module
            .classes
            .iter()
            .map(|it| (it.name.span.start, Declaration::Class(it))),
    );
    let start = |it: &InstanceDeclaration| {
        it.written
            .as_ref()
            .map_or(u32::MAX, |it| it.head.span.start)
    };
    all.extend(
        module
            .instances
            .iter()
            .map(|it| (start(it), Declaration::Instance(it))),
    );
    for binding in module.functions.iter().flatten() {
        if let Binding::Function(function) = binding
            && let Target::Global(value) = &function.target
        {
            all.push((
                function.name.span.start,
                Declaration::Function(function, &value.name),
            ));
        }
    }
    all.sort_by_key(|it| it.0);
    all.into_iter().map(|it| it.1).collect()
}

fn variables(variables: &[Variable]) -> Vec<Expression> {
    variables
        .iter()
        .map(|&it| Expression::Variable(it))
        .collect()
}

fn flexible_case(
    scrutinee: Expression,
    branches: Vec<(Pattern, Expression)>,
    span: Span,
) -> Expression {
    Expression::Case(Box::new(Case {
        is_flexible: true,
        scrutinee,
        branches,
        span,
    }))
}

impl Flattener<'_> {
    pub fn module(&mut self) {
        for declaration in declarations(self.desugarer.checked) {
            match declaration {
                Declaration::Data(data, span) => self.data(data, span),
                Declaration::Class(class) => self.class(class),
                Declaration::Instance(instance) => self.instance(instance),
                Declaration::Function(source, name) => {
                    let function = self.desugarer.function(name.name().clone(), source);
                    self.add(function, self.is_exported(name));
                }
            }
        }
    }

    fn is_exported(&self, name: &Global) -> bool {
        let exported = self
            .desugarer
            .checked
            .world
            .own
            .exports
            .values
            .get(name.text());
        exported.is_some_and(|it| it.name == *name)
    }

    fn add(&mut self, mut function: Function, public: bool) {
        let locals = lift::lift(&mut function, std::mem::take(&mut self.desugarer.locals));
        let type_of = |variable| self.desugarer.type_of(variable).clone();
        Output::new(&type_of, self.has_local_types, &mut self.modules).functions(
            function,
            public,
            locals,
            &mut self.functions,
        );
    }

    fn fresh(&mut self, count: usize) -> Vec<Variable> {
        (0..count)
            .map(|_| self.desugarer.fresh(Type::Invalid))
            .collect()
    }

    fn add_type(
        &mut self,
        name: &Global,
        parameters: usize,
        constructors: Vec<(&Global, &[Type])>,
        newtype: bool,
        span: Span,
    ) {
        let declare = |it: &(&Global, &[Type])| icurry::Constructor {
            name: it.0.name().clone(),
            arity: it.1.len(),
            span,
        };
        let fields = |it: &(&Global, &[Type])| {
            it.1.iter()
                .map(|it| flat_type(it, &mut |index| index))
                .collect()
        };
        self.types.push(flat::TypeDeclaration {
            data: icurry::DataType {
                name: name.name().clone(),
                constructors: constructors.iter().map(declare).collect(),
                span,
            },
            newtype,
            parameters: (0..parameters as u32).collect(),
            fields: constructors.iter().map(fields).collect(),
        });
    }

    /// With the selector of each field.
    fn data(&mut self, data: &DataType, span: Span) {
        let constructors = data
            .constructors
            .iter()
            .map(|it| (&it.name, &it.fields[..]))
            .collect();
        self.add_type(
            &data.name,
            data.parameters.len(),
            constructors,
            data.kind == DataKind::Newtype,
            span,
        );
        for (label, _) in data.labels() {
            let value = &self.desugarer.checked.world.own.values[label];
            let mut branches = Vec::new();
            for constructor in &data.constructors {
                if let Some(position) = constructor.labels.iter().position(|it| it == label) {
                    let fields = self.fresh(constructor.fields.len());
                    let field = Expression::Variable(fields[position]);
                    branches.push((
                        Pattern::Constructor(constructor.name.name().clone(), fields),
                        field,
                    ));
                }
            }
            let (parameters, span) = (self.fresh(1), value.span);
            let body = Some(flexible_case(
                Expression::Variable(parameters[0]),
                branches,
                span,
            ));
            let (name, signature) = (value.name.name().clone(), value.scheme().body.clone());
            self.add(
                Function {
                    name,
                    span,
                    signature,
                    parameters,
                    body,
                },
                self.is_exported(&value.name),
            );
        }
    }

    fn class(&mut self, declaration: &ClassDeclaration) {
        let (class, span) = (&declaration.class, declaration.name.span);
        let (record, own) = (
            names::dictionary(&class.name),
            Constraint::new(&class.name, Type::variables(class.parameters.len())),
        );
        let of_methods = class
            .methods
            .iter()
            .map(|it| names::with_dictionaries(&it.scheme.context[1..], &it.scheme.body));
        let fields = Vec::from_iter(
            class
                .superclasses
                .iter()
                .map(names::dictionary_type)
                .chain(of_methods),
        );
        self.add_type(
            &record,
            class.parameters.len(),
            vec![(&record, &fields)],
            false,
            span,
        );

        let superclasses = class
            .superclasses
            .iter()
            .map(|it| (names::superclass_selector(&class.name, it), span, true));
        let methods = class.methods.iter().zip(&declaration.signatures);
        let methods = methods.map(|(it, written)| {
            (
                it.name.name().clone(),
                written.0.span,
                self.is_exported(&it.name),
            )
        });
        for (position, (name, span, public)) in Vec::from_iter(superclasses.chain(methods))
            .into_iter()
            .enumerate()
        {
            let (parameters, all) = (self.fresh(1), self.fresh(fields.len()));
            let unit = Expression::constructor(Global::of(Builtin::Unit), Vec::new(), span);
            let branch = (
                Expression::Variable(all[position]),
                Pattern::Constructor(record.name().clone(), all),
            );
            let body = Some(flexible_case(
                Expression::Variable(parameters[0]).applied(vec![unit], span),
                vec![(branch.1, branch.0)],
                span,
            ));
            let signature = names::with_dictionaries(std::slice::from_ref(&own), &fields[position]);
            self.add(
                Function {
                    name,
                    span,
                    signature,
                    parameters,
                    body,
                },
                public,
            );
        }

        for (position, method) in class.methods.iter().enumerate() {
            let name = names::default_method(&class.name, method);
            let function = match declaration
                .defaults
                .iter()
                .find(|it| it.method() == position)
            {
                Some(source) => self.desugarer.function(name, source),
                None => self.missing_default(name, method, declaration.signatures[position].0.span),
            };
            self.add(function, true);
        }
    }

    fn missing_default(&mut self, name: Name, method: &Method, span: Span) -> Function {
        let message = format!(
            "No instance or default method for class operation `{}'",
            method.name.text()
        );
        let message = Expression::String(message.chars().map(u32::from).collect());
        let body = Some(
            self.desugarer
                .prelude(Builtin::Error, 0..0, vec![message], span),
        );
        Function {
            name,
            span,
            signature: names::signature(&method.scheme),
            parameters: self.fresh(method.scheme.context.len()),
            body,
        }
    }

    fn instance(&mut self, declaration: &InstanceDeclaration) {
        let InstanceDeclaration {
            node,
            instance,
            class,
            ..
        } = declaration;
        let span = instance.span;
        self.desugarer.derived_at = declaration.written.is_none().then_some(span);

        let (mut parameters, _) = self.desugarer.dictionary_parameters(*node);
        let mut fields = self
            .desugarer
            .dictionaries(self.desugarer.checked.typing.arguments(*node), span);
        fields.extend(
            class
                .methods
                .iter()
                .map(|it| implementation(instance, it, variables(&parameters), span)),
        );
        let record = Expression::constructor(&names::dictionary(&class.name), fields, span);
        let unit = self.fresh(1)[0];
        parameters.push(unit);
        let body = Some(flexible_case(
            Expression::Variable(unit),
            vec![(
                Pattern::Constructor(name_of(Builtin::Unit), Vec::new()),
                record,
            )],
            span,
        ));
        let signature =
            names::with_dictionaries(&instance.context, &names::dictionary_type(&instance.head));
        self.add(
            Function {
                name: names::instance(instance),
                span,
                signature,
                parameters,
                body,
            },
            true,
        );

        for (position, method) in class.methods.iter().enumerate() {
            let name = names::implementation(instance, method);
            if let Some(source) = declaration
                .methods
                .iter()
                .find(|it| it.method() == position)
            {
                let function = self.desugarer.function(name, source);
                self.add(function, true);
                continue;
            }
            let scheme = instance.scheme_of(method);
            let parameters = self.fresh(scheme.context.len());
            let (of_instance, of_method) = parameters.split_at(instance.context.len());
            let arguments = [
                vec![instance_dictionary(instance, variables(of_instance), span)],
                variables(of_method),
            ]
            .concat();
            let default = Head::Function(
                names::default_method(&class.name, method),
                arguments.len() + method.default_arity.unwrap_or(0),
            );
            let body = Some(Expression::Apply(default, arguments, span));
            self.add(
                Function {
                    name,
                    span,
                    signature: names::signature(&scheme),
                    parameters,
                    body,
                },
                true,
            );
        }
        self.desugarer.derived_at = None;
    }
}
