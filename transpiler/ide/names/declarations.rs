//! The names in a module's header, its declarations and their types.

use rustc_hash::FxHashMap;
use sprite_check::types::Global;
use sprite_source::Span;
use sprite_syntax::tree::{
    Class, Constraint, Data, Declaration, DeclarationKind, Export, Import, Instance, Item, Members,
    Name, QualifiedType, Text, Type, TypeHead, TypeKind, Word,
};

use super::walker::Walker;
use super::{Role, Target};

/// The type variables of a declaration or a signature. Each is bound where it first occurs.
#[derive(Clone)]
pub struct Variables {
    binders: FxHashMap<Text, usize>,
    scope: Span,
}

impl Variables {
    pub fn of(scope: Span) -> Self {
        let binders = FxHashMap::default();
        Self { binders, scope }
    }
}

impl Walker<'_> {
    pub fn module(&mut self) {
        let tree = &self.module.syntax.tree;
        (tree.name.iter()).for_each(|it| self.module_name(it, Role::Definition));
        tree.exports.iter().flatten().for_each(|it| self.export(it));
        tree.imports.iter().for_each(|it| self.import(it));
        tree.declarations.iter().for_each(|it| self.top_level(it));
    }

    fn module_name(&mut self, word: &Word, role: Role) {
        self.note_word(word, Some(Target::Module(word.text.clone())), role);
    }

    fn export(&mut self, export: &Export) {
        match export {
            Export::Module(word) => {
                let imports = self.module.syntax.tree.imports.iter();
                let mut aliased = imports.filter_map(|it| Some((it.alias.as_ref()?, &it.module)));
                let found = aliased.find(|it| it.0.text == word.text);
                let module = found.map_or(word, |it| it.1).text.clone();
                self.note_word(word, Some(Target::Module(module)), Role::Use);
            }
            Export::Item(item) => {
                let name = &item.name;
                let is_value = !self.is_constructor(name) || self.types(name).is_empty();
                let values = if is_value {
                    self.values(name)
                } else {
                    Vec::new()
                };
                self.item(item, self.types(name), values);
            }
        }
    }

    fn import(&mut self, import: &Import) {
        self.module_name(&import.module, Role::Use);
        if let Some(alias) = &import.alias {
            let module = Target::Module(import.module.text.clone());
            self.note_word(alias, Some(module), Role::Use);
        }
        let Some(module) = self.module.checked.world.module(&import.module.text) else {
            return;
        };
        for item in import.items.iter().flatten() {
            let parent = module.exports.types.get(&item.name.text);
            // `hiding (T)` hides the constructor `T` with the type.
            let value = (module.exports.values.get(&item.name.text))
                .filter(|it| import.is_hiding || parent.is_none() || it.as_constructor().is_none());
            let types = Vec::from_iter(parent.cloned().map(Target::Type));
            let values = Vec::from_iter(value.map(|it| Target::Value(it.name.clone())));
            self.item(item, types, values);
        }
    }

    /// `types` and `values` are what its name may stand for.
    fn item(&mut self, item: &Item, types: Vec<Target>, values: Vec<Target>) {
        if let (Some(Members::Listed(words)), [Target::Type(parent)]) = (&item.members, &types[..])
        {
            words.iter().for_each(|it| self.member(it, parent));
        }
        let values = values.into_iter().filter(|_| item.members.is_none());
        self.note(&item.name, types.into_iter().chain(values), Role::Use);
    }

    /// A constructor, a field or a method need not be in scope where its parent is named with it.
    fn member(&mut self, word: &Word, parent: &Global) {
        let found = self.module.checked.world.value(&parent.sibling(&word.text));
        let found = found.filter(|it| it.parent() == Some(parent));
        let target = found.map(|it| Target::Value(it.name.clone()));
        self.note_word(word, target, Role::Use);
    }

    fn own_values(&mut self, words: &[Word], role: Role) {
        for word in words {
            self.note_word(word, Some(Target::Value(self.own(word))), role);
        }
    }

    fn top_level(&mut self, Declaration { span, kind }: &Declaration) {
        let variables = &mut Variables::of(*span);
        match kind {
            DeclarationKind::Fixity(_, words) => self.own_values(words, Role::Declaration),
            DeclarationKind::External(words) => self.own_values(words, Role::Definition),
            DeclarationKind::Signature(words, written) => {
                self.own_values(words, Role::Declaration);
                self.qualified_type(written, variables);
            }
            DeclarationKind::Equation(left, right) => {
                let own = &self.module.checked.world.own.values;
                let is_constructor = |it: &Name| {
                    own.get(&it.text)
                        .is_some_and(|it| it.as_constructor().is_some())
                };
                let function = self.equation(*span, left, right, &is_constructor);
                self.own_values(function.as_slice(), Role::Definition);
            }
            DeclarationKind::Data(data) => self.data(data, variables),
            DeclarationKind::Synonym(head, body) => {
                self.head(head, variables);
                self.whole_type(body, variables);
            }
            DeclarationKind::Class(class) => self.class(class, variables),
            DeclarationKind::Instance(instance) => self.instance(instance, variables),
            DeclarationKind::Default(types) => {
                types.iter().for_each(|it| self.whole_type(it, variables));
            }
            DeclarationKind::Free(_) | DeclarationKind::Invalid(_) => {}
        }
    }

    fn head(&mut self, head: &TypeHead, variables: &mut Variables) {
        let target = Target::Type(self.own(&head.name));
        self.note_word(&head.name, Some(target), Role::Definition);
        for word in head.parameters.iter().filter(|it| &*it.text != "_") {
            self.type_variable(word, variables);
        }
    }

    fn data(&mut self, data: &Data, variables: &mut Variables) {
        self.head(&data.head, variables);
        for constructor in &data.constructors {
            self.own_values(std::slice::from_ref(&constructor.name), Role::Definition);
            for (label, field) in &constructor.fields {
                self.own_values(label.as_slice(), Role::Definition);
                self.whole_type(field, variables);
            }
        }
        for class in &data.deriving {
            self.names.types.push(class.span);
            self.note(class, self.types(class), Role::Use);
        }
    }

    fn class(&mut self, class: &Class, variables: &mut Variables) {
        self.head(&class.head, variables);
        self.context(&class.context, variables);
        for dependency in &class.dependencies {
            for word in dependency.from.iter().chain(&dependency.to) {
                self.type_variable(word, variables);
            }
        }
        for Declaration { span, kind } in &class.body {
            if let DeclarationKind::Signature(words, written) = kind {
                self.own_values(words, Role::Definition);
                let (binders, scope) = (variables.binders.clone(), *span);
                self.qualified_type(written, &mut Variables { binders, scope });
            }
        }
        self.methods(&class.body, &[Target::Type(self.own(&class.head.name))]);
    }

    fn instance(&mut self, instance: &Instance, variables: &mut Variables) {
        self.context(std::slice::from_ref(&instance.head), variables);
        self.context(&instance.context, variables);
        self.methods(&instance.body, &self.types(&instance.head.class));
    }

    /// `classes` are what the name of their class may stand for.
    fn methods(&mut self, body: &[Declaration], classes: &[Target]) {
        for Declaration { span, kind } in body {
            if let DeclarationKind::Equation(left, right) = kind
                && let Some(method) = self.equation(*span, left, right, &|_| false)
                && let [Target::Type(class)] = classes
            {
                self.member(&method, class);
            }
        }
    }

    pub fn qualified_type(&mut self, written: &QualifiedType, variables: &mut Variables) {
        self.context(&written.context, variables);
        self.whole_type(&written.body, variables);
    }

    fn context(&mut self, context: &[Constraint], variables: &mut Variables) {
        for constraint in context {
            self.names.types.push(constraint.span);
            self.note(&constraint.class, self.types(&constraint.class), Role::Use);
            (constraint.arguments.iter()).for_each(|it| self.part_of_type(it, variables));
        }
    }

    fn whole_type(&mut self, whole: &Type, variables: &mut Variables) {
        self.names.types.push(whole.span);
        self.part_of_type(whole, variables);
    }

    fn part_of_type(&mut self, part: &Type, variables: &mut Variables) {
        let inner = match &part.kind {
            TypeKind::Name(name) => {
                return match (self.types(name), name.as_word()) {
                    (none, Some(word)) if none.is_empty() => self.type_variable(&word, variables),
                    (types, _) => self.note(name, types, Role::Use),
                };
            }
            TypeKind::Wildcard => Vec::new(),
            TypeKind::Apply(head, arguments) => [&**head].into_iter().chain(arguments).collect(),
            TypeKind::Function(from, to) => vec![&**from, to],
            TypeKind::List(inner) | TypeKind::Parenthesised(inner) => vec![&**inner],
            TypeKind::Tuple(parts) => parts.iter().collect(),
        };
        (inner.into_iter()).for_each(|it| self.part_of_type(it, variables));
    }

    fn type_variable(&mut self, word: &Word, variables: &mut Variables) {
        let known = variables.binders.get(&word.text).copied();
        let binder = known.unwrap_or_else(|| self.new_binder(word, true, variables.scope));
        variables.binders.insert(word.text.clone(), binder);
        let role = known.map_or(Role::Definition, |_| Role::Use);
        self.note_word(word, Some(Target::TypeVariable(binder)), role);
    }
}
