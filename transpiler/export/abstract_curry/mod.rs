//! AbstractCurry: a module much as it was written, with its names qualified and its operators nested.
//!
//! This file writes the declarations, `code.rs` the functions, and `types.rs` the types.

mod code;
mod types;
mod writer;

use sprite_check::Checked;
use sprite_check::interface::{Constructor, Definition};
use sprite_check::tree::{
    Binding, ClassDeclaration, InstanceDeclaration, TypeBody, TypeDeclaration, WrittenInstance,
    WrittenType,
};
use sprite_source::{Diagnostic, Source};
use sprite_syntax::tree::{
    self as syntax, Associativity, DataKind, DeclarationKind, Notation, Word,
};
pub use writer::Signatures;
use writer::{Writer, unqualified};

use crate::term::{Term, term};
use crate::{Forms, exports_type};

/// A module of which AbstractCurry is to be written.
pub struct AbstractCurry<'a> {
    pub checked: &'a Checked,
    pub syntax: &'a syntax::Module,
    pub source: &'a Source,
    /// The text that was parsed.
    pub code: &'a str,
}

impl AbstractCurry<'_> {
    /// It fails only if the form cannot express one of the module's classes or constraints.
    pub fn write(&self, signatures: Signatures, forms: Forms) -> Result<String, Diagnostic> {
        let module = &self.checked.module;
        let mut writer = Writer::new(self.checked, self.code, signatures, forms);

        let defaults = module.defaults.as_ref().map_or(term!(Nothing), |types| {
            let types = Term::list(types.iter().map(|it| writer.written_type(it, &[])));
            term!(Just, term!(CDefaultDecl, types))
        });
        let classes = in_order(&module.classes, |it| it.name.span.start);
        let classes = writer.each_apart(classes, Writer::class);
        let instances = module
            .instances
            .iter()
            .filter_map(|it| Some((it, it.written.as_ref()?)));
        let instances = writer.each_apart(instances, |writer, it| writer.instance(it.0, it.1));
        let types = in_order(&module.types, |it| it.name.span.start);
        let types = writer.each_apart(types, Writer::type_declaration);
        let functions = module.functions.iter().flatten().filter_map(|it| match it {
            Binding::Function(function) => Some(function),
            _ => None,
        });
        let functions = writer.each_apart(
            in_order(functions, |it| it.name.span.start),
            Writer::function,
        );
        let operators = self
            .syntax
            .declarations
            .iter()
            .flat_map(|it| writer.fixities(it))
            .collect();

        if let Some((class, span)) = writer.inexpressible {
            let message = format!(
                "abstract-curry 3 cannot hold `{}`, a class that has not exactly one parameter",
                class.text()
            );
            return Err(Diagnostic::error(message)
                .at(self.source, span)
                .with_note("build the tool that reads this module with abstract-curry 4"));
        }
        let name = Term::from(&self.checked.world.own.name);
        let imports = Term::list(module.imports.iter().map(|it| &it.module.text));
        let defaults = match module.defaults {
            Some(_) => format!("({defaults})"),
            None => defaults.to_string(),
        };
        let mut text =
            format!("{{- AbstractCurry 3.0 -}}\nCurryProg {name}\n{imports}\n{defaults}\n");
        for declarations in [classes, instances, types, functions, operators] {
            let lines = Vec::from_iter(declarations.iter().map(Term::to_string));
            text += &format!(" [{}]\n", lines.join(",\n  "));
        }
        Ok(text)
    }
}

/// The checker has grouped declarations by what they need. This is the order of the text.
fn in_order<T>(items: impl IntoIterator<Item = T>, start: impl Fn(&T) -> u32) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_by_key(start);
    items
}

impl Writer<'_> {
    fn fixities(&self, declaration: &syntax::Declaration) -> Vec<Term> {
        let DeclarationKind::Fixity(fixity, operators) = &declaration.kind else {
            return Vec::new();
        };
        let declare = |operator: &Word| {
            let associativity = match fixity.associativity {
                Associativity::Left => term!(CInfixlOp),
                Associativity::Right => term!(CInfixrOp),
                Associativity::Neither => term!(CInfixOp),
            };
            term!(
                COp,
                self.own(&operator.text),
                associativity,
                u32::from(fixity.precedence)
            )
        };
        operators.iter().rev().map(declare).collect()
    }

    fn type_declaration(&mut self, declaration: &TypeDeclaration) -> Term {
        let (text, variables) = (&declaration.name.text, &declaration.parameters);
        let (name, visibility) = (
            self.own(text),
            Term::visibility(exports_type(self.checked, text)),
        );
        let parameters = Term::list(variables.iter().map(|it| self.type_variable(&it.text)));
        match (
            &declaration.body,
            &self.checked.world.own.types[text].definition,
        ) {
            (TypeBody::Data { fields, deriving }, Definition::Data(data)) => {
                let constructors = data.constructors.iter().zip(fields);
                let mut constructors =
                    Vec::from_iter(constructors.map(|it| self.constructor(it.0, it.1, variables)));
                let deriving = Term::list(deriving.iter().map(|it| it.1.name()));
                match data.kind {
                    DataKind::Newtype => term!(
                        CNewType,
                        name,
                        visibility,
                        parameters,
                        constructors.remove(0),
                        deriving
                    ),
                    _ => term!(CType, name, visibility, parameters, constructors, deriving),
                }
            }
            (TypeBody::Synonym(body), _) => {
                term!(
                    CTypeSyn,
                    name,
                    visibility,
                    parameters,
                    self.written_type(body, variables)
                )
            }
            _ => unreachable!("`{text}` is declared as data"),
        }
    }

    fn constructor(
        &mut self,
        constructor: &Constructor,
        fields: &[WrittenType],
        variables: &[Word],
    ) -> Term {
        let (name, visibility) = (
            constructor.name.name(),
            self.visibility(constructor.name.text()),
        );
        let fields = Vec::from_iter(fields.iter().map(|it| self.written_type(it, variables)));
        if constructor.notation != Notation::Record {
            return term!(CCons, name, visibility, fields);
        }
        let labelled = constructor.labels.iter().zip(fields);
        let labelled = labelled
            .map(|(label, field)| term!(CField, self.own(label), self.visibility(label), field));
        term!(CRecord, name, visibility, Term::list(labelled))
    }

    fn class(&mut self, declaration: &ClassDeclaration) -> Term {
        let ClassDeclaration {
            name,
            parameters,
            class,
            ..
        } = declaration;
        let context = self.written_context(&declaration.context, parameters);
        let mut variables = |positions: &[usize]| {
            Vec::from_iter(
                positions
                    .iter()
                    .map(|&it| self.type_variable(&parameters[it].text)),
            )
        };
        let own = variables(&Vec::from_iter(0..parameters.len()));
        let dependencies = Term::list(
            class
                .dependencies
                .iter()
                .map(|(from, to)| Term::pair(variables(from), variables(to))),
        );

        // A method with a default stands where that does.
        let methods =
            declaration
                .signatures
                .iter()
                .enumerate()
                .map(|(position, (word, signature))| {
                    let default = declaration
                        .defaults
                        .iter()
                        .find(|it| it.method() == position);
                    (default.map_or(word, |it| &it.name), signature, default)
                });
        let methods = in_order(methods, |it| it.0.span.start).into_iter().map(
            |(word, signature, default)| {
                let signature = self.written_scheme(signature);
                self.declare(
                    self.own(&word.text),
                    self.visibility(&word.text),
                    signature,
                    default,
                )
            },
        );
        let methods = Term::list(methods);

        let visibility = Term::visibility(exports_type(self.checked, &name.text));
        let mut parts = vec![class.name.name().into(), visibility, context];
        parts.push(self.of_class(&class.name, own, name.span));
        parts.extend((!self.forms.has_unary_classes).then_some(dependencies));
        parts.push(methods);
        Term::Apply("CClass", parts)
    }

    fn instance(&mut self, declaration: &InstanceDeclaration, written: &WrittenInstance) -> Term {
        let (instance, class) = (&declaration.instance, &declaration.class);
        let context = self.written_context(&written.context, &written.variables);
        let types = self.written_arguments(&written.head, &written.variables);
        let methods = in_order(&declaration.methods, |it| it.name.span.start)
            .into_iter()
            .map(|function| {
                let method = &class.methods[function.method()];
                let signature = match self.signatures {
                    Signatures::All => self.method_type(instance, method, function.name.span),
                    Signatures::Written => types::untyped(),
                };
                self.declare(
                    unqualified(&function.name.text),
                    term!(Public),
                    signature,
                    Some(function),
                )
            });
        term!(
            CInstance,
            class.name.name(),
            context,
            types,
            Term::list(methods)
        )
    }
}
