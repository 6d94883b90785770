//! What a module that is typed at a prompt takes over from the modules before it.

use std::sync::Arc;

use sprite_syntax::tree::Text;

use crate::Checked;
use crate::checker::Checker;
use crate::interface::{Instance, Value};
use crate::scope::Scope;
use crate::tree::WrittenType;
use crate::types::Global;

/// These names are in scope as if they were the module's own, exported or not, until it defines them
/// again. It may also declare one of these modules' instances again. It must import the last of them.
#[derive(Clone, Default)]
pub struct Earlier {
    /// Each with its spelling. A later one hides an earlier one.
    values: Vec<(Text, Arc<Value>)>,
    types: Vec<(Text, Global)>,
    modules: Vec<Text>,
    replaced: Vec<Arc<Instance>>,
    pub(crate) defaults: Option<Vec<WrittenType>>,
}

impl Earlier {
    /// Adds the next module, with those of its values that are wanted.
    pub fn add(&mut self, checked: &Checked, is_wanted: impl Fn(&Value) -> bool) {
        let own = &checked.world.own;
        let values = own.values.iter().filter(|it| is_wanted(it.1));
        self.values
            .extend(values.map(|(text, it)| (text.clone(), it.clone())));
        let types = own.types.iter();
        self.types
            .extend(types.map(|(text, it)| (text.clone(), it.name.clone())));
        self.modules.push(own.name.clone());
        self.replaced = checked.world.replaced.clone();
        self.defaults = checked.module.defaults.clone();
    }

    /// Lets `alias` mean from now on what `name` means in that scope.
    pub fn keep_as(&mut self, alias: &Text, name: &str, scope: &Scope) {
        if let [value] = scope.values.meanings(&None, name) {
            self.values.push((alias.clone(), value.clone()));
        }
        if let [entity] = scope.types.meanings(&None, name) {
            self.types.push((alias.clone(), entity.clone()));
        }
    }
}

impl Checker {
    pub fn take_over(&mut self, earlier: &Earlier) {
        for (text, value) in &earlier.values {
            self.scope.values.define_as(text, value);
        }
        for (text, entity) in &earlier.types {
            self.scope.types.define_as(text, entity);
        }
        self.world.replaceable = earlier.modules.clone();
        self.world.replaced = earlier.replaced.clone();
    }
}
