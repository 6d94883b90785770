//! Records, in patterns and in expressions.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_source::Span;
use sprite_syntax::tree::Name;

use super::Resolver;
use crate::fault::{DeclarationProblem, NameProblem, Namespace, Repeatable};
use crate::interface::{Value, ValueKind};
use crate::tree::{Construction, Expression, ExpressionKind, Update};

impl Resolver<'_> {
    /// Gives nothing if any has a fault. No local variable hides a label.
    fn labels(&mut self, names: &[&Name]) -> Option<Vec<Arc<Value>>> {
        let mut seen = FxHashMap::default();
        let mut label = |name: &&Name| {
            let value = self.global(Namespace::Field, name)?;
            let first = *seen.entry(value.name.clone()).or_insert(name.span);
            let problem = match value.kind {
                ValueKind::Field(_) if first == name.span => return Some(value),
                ValueKind::Field(_) => NameProblem::Twice {
                    what: Repeatable::Field,
                    name: name.text.clone(),
                    first,
                },
                _ => NameProblem::WrongNamespace {
                    namespace: Namespace::Field,
                    name: (*name).clone(),
                },
            };
            self.checker.report(name.span, problem);
            None
        };
        Vec::from_iter(names.iter().map(&mut label))
            .into_iter()
            .collect()
    }

    /// `missing` makes a field that is left out. If there is a fault, it gives the fields back.
    pub(super) fn record<T>(
        &mut self,
        name: &Name,
        fields: Vec<(&Name, T)>,
        missing: impl Fn(&mut Self) -> T,
    ) -> Result<Construction<T>, Vec<T>> {
        let (names, values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        let (found, labels) = (
            self.global(Namespace::Constructor, name),
            self.labels(&names),
        );
        let (Some(constructor), Some(labels)) = (found, labels) else {
            return Err(values);
        };
        let Some((data, declared)) = constructor.as_constructor() else {
            let (namespace, name) = (Namespace::Constructor, name.clone());
            self.checker
                .report(name.span, NameProblem::WrongNamespace { namespace, name });
            return Err(values);
        };
        let positions: FxHashMap<_, usize> = declared.labels.iter().zip(0..).collect();
        let mut named = Vec::new();
        for (label, written) in labels.iter().zip(names) {
            match positions
                .get(label.name.text())
                .filter(|_| label.parent() == Some(&data.name))
            {
                Some(&position) => named.push(position),
                None => {
                    let (constructor, label) = (name.text.clone(), written.text.clone());
                    self.checker.report(
                        written.span,
                        DeclarationProblem::NoSuchField { constructor, label },
                    );
                }
            }
        }
        if named.len() < values.len() {
            return Err(values);
        }
        let mut fields = Vec::from_iter(declared.fields.iter().map(|_| None));
        named
            .iter()
            .zip(values)
            .for_each(|(&position, value)| fields[position] = Some(value));
        let fields = fields
            .into_iter()
            .map(|it| it.unwrap_or_else(|| missing(self)))
            .collect();
        Ok(Construction {
            constructor,
            fields,
            named: Some(named),
        })
    }

    pub(super) fn update(
        &mut self,
        span: Span,
        record: Expression,
        fields: Vec<(&Name, Expression)>,
    ) -> ExpressionKind {
        let (names, mut values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        if let Some(labels) = self.labels(&names) {
            let texts = Vec::from_iter(labels.iter().map(|it| it.name.text()));
            if let Some(ValueKind::Field(data)) = labels.first().map(|it| &it.kind)
                && labels.iter().all(|it| it.parent() == Some(&data.name))
                && !Update::constructors(data, &texts).is_empty()
            {
                let data = data.clone();
                return ExpressionKind::Update(Box::new(Update {
                    record,
                    data,
                    fields: labels.into_iter().zip(values).collect(),
                }));
            }
            self.checker.report(
                span,
                DeclarationProblem::NoCommonConstructor(texts.into_iter().cloned().collect()),
            );
        }
        values.push(record);
        ExpressionKind::Invalid(values)
    }
}
