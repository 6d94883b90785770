//! The names and types of what stands for classes and instances.

use sprite_check::interface::{Instance, Method};
use sprite_check::types::{Constraint, Global, Scheme, Type};
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::Name;
use sprite_formats::mangling;

fn spelt<'a>(types: impl IntoIterator<Item = &'a Type>) -> String {
    let one = |whole: &Type| {
        let (head, arguments) = whole.spine();
        let head = match head {
            Type::Constructor(name) if name.text().starts_with(['(', '[']) => {
                name.text().to_string()
            }
            Type::Constructor(name) => name.to_string(),
            Type::Variable(number) => number.to_string(),
            _ => String::new(),
        };
        mangling::instance_type(&head, &spelt(arguments))
    };
    types.into_iter().map(one).collect()
}

fn beside(class: &Global, name: String) -> Name {
    Name {
        module: class.module().clone(),
        name: name.into(),
    }
}

/// Of the type of a class's dictionaries, and of its constructor.
pub fn dictionary(class: &Global) -> Global {
    class.sibling(&mangling::dictionary(class.text()).into())
}

pub fn instance(Instance { module, head, .. }: &Instance) -> Name {
    let name = mangling::instance_for(&head.class.to_string(), &spelt(&head.arguments));
    Name {
        module: module.clone(),
        name: name.into(),
    }
}

pub fn implementation(Instance { module, head, .. }: &Instance, method: &Method) -> Name {
    let name = mangling::implementation_for(
        method.name.text(),
        &head.class.to_string(),
        &spelt(&head.arguments),
    );
    Name {
        module: module.clone(),
        name: name.into(),
    }
}

pub fn default_method(class: &Global, method: &Method) -> Name {
    beside(
        class,
        mangling::default_method(method.name.text(), &class.to_string()),
    )
}

pub fn superclass_selector(class: &Global, superclass: &Constraint) -> Name {
    let types = spelt(&superclass.arguments);
    beside(
        class,
        mangling::superclass_selector(&class.to_string(), &superclass.class.to_string(), &types),
    )
}

/// A dictionary is passed as a function of `()`, so that a method such as `aValue` chooses anew each time.
pub fn dictionary_type(constraint: &Constraint) -> Type {
    let record = Type::Constructor(dictionary(&constraint.class))
        .applied(constraint.arguments.iter().cloned());
    Type::function([Type::of(Builtin::Unit)], record)
}

pub fn with_dictionaries(context: &[Constraint], body: &Type) -> Type {
    Type::function(context.iter().map(dictionary_type), body.clone())
}

pub fn signature(scheme: &Scheme) -> Type {
    with_dictionaries(&scheme.context, &scheme.body)
}
