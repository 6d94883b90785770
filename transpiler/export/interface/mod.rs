//! The `.icurry` file of a module, by which another front end can import it. `contents.rs` says what
//! it lists, and `entries.rs` how each entry is written.

mod contents;
mod entries;

use std::sync::Arc;

use contents::Contents;
use rustc_hash::FxHashMap;
use sprite_check::World;
use sprite_check::interface::{Instance, Interface};
use sprite_syntax::tree::Text;

/// Writes the interfaces of one program's modules.
#[derive(Default)]
pub struct Interfaces {
    /// The instances that the interface of each module lists, since its importers' may repeat those.
    listed: FxHashMap<Text, Vec<Arc<Instance>>>,
}

impl Interfaces {
    /// That of the world's own module.
    pub fn write(&mut self, world: &World) -> String {
        let contents = self.contents(world, &world.own);
        entries::write(&world.own, &contents)
    }

    fn contents(&mut self, world: &World, module: &Interface) -> Contents {
        let mut imported = Vec::new();
        for import in &module.imports {
            if !self.listed.contains_key(&import.name) {
                self.contents(world, import);
            }
            imported.extend(self.listed[&import.name].iter().cloned());
        }
        let contents = Contents::of(world, module, imported);
        self.listed
            .insert(module.name.clone(), contents.instances.clone());
        contents
    }
}
