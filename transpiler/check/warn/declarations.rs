//! The declarations of the top level, and contexts wherever they stand.

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_source::Span;
use sprite_syntax::tree::{self as syntax, DataKind, DeclarationKind, Word};

use super::{Concern, Role, Warner};
use crate::Checked;
use crate::declare::WILDCARD;
use crate::interface::{Definition, Method, ValueKind};
use crate::options::Warning;
use crate::tree::{
    Binding, ClassDeclaration, Function, InstanceDeclaration, Target, TypeBody, TypeDeclaration,
    WrittenConstraint, WrittenInstance, WrittenKind, WrittenScheme, WrittenType,
};
use crate::types::{Constraint, Type};

/// With its synonyms.
fn as_type(written: &WrittenType) -> Type {
    match &written.kind {
        WrittenKind::Variable(position) => Type::Variable(*position),
        WrittenKind::Constructor(name) => Type::Constructor(name.clone()),
        WrittenKind::Apply(head, arguments) => as_type(head).applied(arguments.iter().map(as_type)),
        WrittenKind::Invalid => Type::Invalid,
    }
}

/// The name in each rule that follows an instance and has the name of a method which that lacks, with
/// the head of the instance.
pub fn stray_methods(
    checked: &Checked,
    module: &syntax::Module,
) -> impl Iterator<Item = (Word, Span)> {
    module.declarations.windows(2).filter_map(|pair| {
        let (DeclarationKind::Instance(instance), DeclarationKind::Equation(left, _)) =
            (&pair[0].kind, &pair[1].kind)
        else {
            return None;
        };
        let name = match &left.kind {
            syntax::PatternKind::Apply(name, _) => name,
            syntax::PatternKind::Operators(_, rest) => &rest.first()?.0,
            _ => return None,
        };
        let class = &instance.head.class;
        let class = checked.world.class(
            checked
                .scope
                .types
                .meanings(&class.qualifier, &class.text)
                .first()?,
        )?;
        let is_method = class.methods.iter().any(|it| *it.name.text() == name.text);
        let is_defined = instance
            .body
            .iter()
            .any(|it| it.functions().contains(&&name.text));
        Some((name.as_word()?, instance.head.span)).filter(|_| is_method && !is_defined)
    })
}

impl<'a> Warner<'a> {
    pub(super) fn declarations(&mut self) {
        let module = &self.checked.module;
        for value in self.checked.world.own.values.values() {
            let role = match value.kind {
                ValueKind::Function(_) => Role::Function,
                ValueKind::Constructor(..) => Role::Constructor,
                ValueKind::Field(_) => Role::Field,
                ValueKind::Method(..) => Role::Method,
            };
            self.check_case(role, value.name.text(), value.span);
        }
        module.types.iter().for_each(|it| self.type_declaration(it));
        module.classes.iter().for_each(|it| self.class(it));
        for instance in &module.instances {
            if let Some(written) = &instance.written {
                self.instance(instance, written);
            }
        }
        for binding in module.functions.iter().flatten() {
            if let Binding::Function(function) = binding {
                self.top_level_function(function);
            }
        }
    }

    fn type_declaration(&mut self, declaration: &TypeDeclaration) {
        let TypeDeclaration {
            name,
            parameters,
            body,
        } = declaration;
        let entity = self.checked.world.own.types.get(&name.text);
        if let Some(Definition::Data(data)) = entity.map(|it| &it.definition)
            && data.kind == DataKind::External
        {
            return;
        }
        self.check_case(Role::Type, &name.text, name.span);
        self.type_variables(parameters);

        let mut used = FxHashSet::default();
        let mut visit =
            |whole: &WrittenType| whole.each_leaf(&mut |it| used.extend(it.as_variable()));
        match body {
            TypeBody::Synonym(body) => visit(body),
            TypeBody::Data { fields, .. } => fields.iter().flatten().for_each(visit),
        }
        for (parameter, position) in parameters.iter().zip(0..) {
            if !used.contains(&position) && &*parameter.text != WILDCARD {
                let concern = Concern::Unused(Role::TypeVariable, parameter.text.clone());
                self.report(parameter.span, concern);
            }
        }
    }

    fn class(&mut self, class: &'a ClassDeclaration) {
        self.check_case(Role::Class, &class.name.text, class.name.span);
        self.type_variables(&class.parameters);
        self.context(&class.context);
        class.signatures.iter().for_each(|it| self.signature(&it.1));
        class.defaults.iter().for_each(|it| self.function(it));
    }

    fn instance(&mut self, instance: &'a InstanceDeclaration, written: &WrittenInstance) {
        self.type_variables(&written.variables);
        self.context(&written.context);
        instance.methods.iter().for_each(|it| self.function(it));

        let (head, class) = (&written.head, instance.class.name.clone());
        let is_own_type = |whole: &WrittenType| matches!(&whole.spine().0.kind, WrittenKind::Constructor(name) if self.is_own(name));
        if !self.is_own(&class) && !head.arguments.iter().any(is_own_type) {
            self.report(head.span, Concern::OrphanInstance);
        }

        let defined = FxHashSet::from_iter(instance.methods.iter().map(|it| &it.name.text));
        let is_missing =
            |it: &&Method| it.default_arity.is_none() && !defined.contains(it.name.text());
        let missing = instance.class.methods.iter().filter(is_missing);
        let methods = Vec::from_iter(missing.map(|it| it.name.text().clone()));
        if !methods.is_empty() {
            self.report(head.span, Concern::MissingMethods { class, methods });
        } else if defined.is_empty() && !instance.class.methods.is_empty() {
            self.report(head.span, Concern::NoMethods { class });
        }
    }

    fn top_level_function(&mut self, function: &'a Function) {
        match (&function.signature, &function.target) {
            (Some(signature), _) => self.signature(&signature.written),
            (None, Target::Global(value)) => {
                self.report(function.name.span, Concern::MissingSignature(value.clone()))
            }
            (None, _) => {}
        }
        self.function(function);
    }

    pub(super) fn signature(&mut self, signature: &WrittenScheme) {
        self.type_variables(&signature.variables);
        self.context(&signature.context);
    }

    fn context(&mut self, context: &[WrittenConstraint]) {
        if context.len() < 2 || !self.wants(Warning::RedundantContext) {
            return;
        }
        let meaning =
            |it: &WrittenConstraint| Constraint::new(&it.class, it.arguments.iter().map(as_type));
        let mut implied = FxHashMap::default();
        for constraint in context {
            for superclass in self.checked.world.implied(&meaning(constraint)) {
                implied.entry(superclass).or_insert(constraint.span);
            }
        }
        for constraint in context {
            if let Some(&implied_by) = implied.get(&meaning(constraint)) {
                self.report(constraint.span, Concern::RedundantConstraint { implied_by });
            }
        }
    }

    /// All code has been visited.
    pub(super) fn unused_globals(&mut self) {
        let own = &self.checked.world.own;
        for (text, value) in &own.values {
            let is_exported = own
                .exports
                .values
                .get(text)
                .is_some_and(|it| it.name == value.name);
            if matches!(value.kind, ValueKind::Function(_) | ValueKind::Method(..))
                && !is_exported
                && !self.used_globals.contains(&value.name)
            {
                self.report(value.span, Concern::UnusedGlobal(text.clone()));
            }
        }
    }
}
