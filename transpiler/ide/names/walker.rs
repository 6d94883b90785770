//! Notes the names that the walk meets, and knows the locals in scope.

use rustc_hash::FxHashSet;
use sprite_check::types::Global;
use sprite_formats::scoped_map::ScopedMap;
use sprite_source::Span;
use sprite_syntax::tree::{Name, Text, Word};
use sprite_syntax::{Kind, tokens};

use super::{Binder, Names, Occurrence, Role, Target};
use crate::Module;

pub struct Walker<'a> {
    pub module: Module<'a>,
    pub names: Names,
    pub locals: ScopedMap<Text, usize>,
    /// The names of the top level that have a signature. The checker's scope lacks one whose rules
    /// do not parse.
    signed: FxHashSet<&'a Text>,
    defined: FxHashSet<Target>,
    /// The ends of the names that the tree has.
    seen: FxHashSet<u32>,
}

impl<'a> Walker<'a> {
    pub fn new(module: Module<'a>) -> Self {
        let declarations = module.syntax.tree.declarations.iter();
        let signatures = declarations.filter(|it| it.is_signature());
        Self {
            module,
            names: Names::default(),
            locals: ScopedMap::default(),
            signed: signatures.flat_map(|it| it.functions()).collect(),
            defined: FxHashSet::default(),
            seen: FxHashSet::default(),
        }
    }

    pub fn finish(mut self) -> Names {
        if !self.module.syntax.faults.is_empty() {
            self.guess_the_rest();
        }
        let occurrences = &mut self.names.occurrences;
        occurrences.sort_by_key(|it| it.span.start);
        // The tree repeats the type of `x, y :: T` for each field.
        occurrences.dedup_by(|one, other| (one.span, &one.target) == (other.span, &other.target));
        self.names
    }

    pub fn own(&self, word: &Word) -> Global {
        Global::new(&self.module.checked.world.own.name, &word.text)
    }

    /// Of several definitions of one target, only the first counts as that.
    pub fn note(&mut self, name: &Name, targets: impl IntoIterator<Item = Target>, role: Role) {
        self.seen.insert(name.span.end);
        for target in targets.into_iter().filter(|_| !name.is_built_in()) {
            let is_further = role == Role::Definition && !self.defined.insert(target.clone());
            let end = name.span.range().end;
            self.names.occurrences.push(Occurrence {
                span: Span::new(end - name.text.len(), end),
                with_qualifier: name.span,
                target,
                role: if is_further { Role::Declaration } else { role },
            });
        }
    }

    pub fn note_word(&mut self, word: &Word, target: Option<Target>, role: Role) {
        self.note(&word.clone().into(), target, role);
    }

    pub fn new_binder(&mut self, word: &Word, is_of_type: bool, scope: Span) -> usize {
        self.names.binders.push(Binder {
            word: word.clone(),
            is_of_type,
            scope,
        });
        self.names.binders.len() - 1
    }

    pub fn local(&self, name: &Name) -> Option<Target> {
        let binder = self.locals.get(&name.text);
        binder
            .filter(|_| name.qualifier.is_none())
            .map(Target::Local)
    }

    pub fn values(&self, name: &Name) -> Vec<Target> {
        let scope = &self.module.checked.scope;
        match name.as_word() {
            Some(word) if self.signed.contains(&word.text) => vec![Target::Value(self.own(&word))],
            _ => (scope.values.meanings(&name.qualifier, &name.text).iter())
                .map(|it| Target::Value(it.name.clone()))
                .collect(),
        }
    }

    pub fn types(&self, name: &Name) -> Vec<Target> {
        let scope = &self.module.checked.scope;
        let meanings = scope.types.meanings(&name.qualifier, &name.text);
        meanings.iter().cloned().map(Target::Type).collect()
    }

    pub fn is_constructor(&self, name: &Name) -> bool {
        let scope = &self.module.checked.scope;
        let meanings = scope.values.meanings(&name.qualifier, &name.text);
        name.is_built_in() || matches!(meanings, [only] if only.as_constructor().is_some())
    }

    /// A name where no local can hide it.
    pub fn use_global(&mut self, name: &Name) {
        self.note(name, self.values(name), Role::Use);
    }

    pub fn use_value(&mut self, name: &Name) {
        match self.local(name) {
            Some(local) => self.note(name, [local], Role::Use),
            None => self.use_global(name),
        }
    }

    /// What does not parse has only its tokens. Each name among them may be a value or a type.
    fn guess_the_rest(&mut self) {
        let code = self.module.code;
        for token in tokens(code) {
            let (Kind::Identifier(start) | Kind::Operator(start)) = token.kind else {
                continue;
            };
            if self.seen.contains(&token.span.end) {
                continue;
            }
            let (qualifier, text) = code[token.span.range()].split_at(start as usize);
            let name = Name {
                qualifier: qualifier.strip_suffix('.').map(Text::from),
                text: text.into(),
                span: token.span,
            };
            let local = (self.names.visible_at(token.span.range().start))
                .find(|it| start == 0 && !it.1.is_of_type && it.1.word.text == name.text);
            let targets = match local {
                Some((binder, _)) => vec![Target::Local(binder)],
                None => [self.values(&name), self.types(&name)].concat(),
            };
            self.note(&name, targets, Role::Guess);
        }
    }
}
