//! Imports that repeat one another, and aliases that stand for two modules.

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_source::Span;
use sprite_syntax::tree::{Import, Item, Members, Text};

use super::{Concern, Warner};

/// What the imports of one module have said so far.
struct Earlier<'a> {
    first: Span,
    listed: FxHashMap<&'a Text, &'a Item>,
    hidden: FxHashMap<&'a Text, &'a Item>,
}

/// Both have the same name. `T(A)` and `T(B)` add to each other.
fn repeats(one: &Item, other: &Item) -> bool {
    match (&one.members, &other.members) {
        (Some(Members::Listed(these)), Some(Members::Listed(those))) => {
            let those = FxHashSet::from_iter(those.iter().map(|it| &it.text));
            these.iter().any(|it| those.contains(&it.text))
        }
        _ => true,
    }
}

impl<'a> Warner<'a> {
    pub(super) fn imports(&mut self) {
        let mut modules = FxHashMap::<&Text, Earlier>::default();
        let mut aliases = FxHashMap::<&Text, Span>::default();
        for import in &self.checked.module.imports {
            let earlier = modules.entry(&import.module.text).or_insert(Earlier {
                first: import.module.span,
                listed: FxHashMap::default(),
                hidden: FxHashMap::default(),
            });
            self.import(import, earlier);

            let Some(alias) = &import.alias else { continue };
            if alias.text == self.checked.world.own.name {
                self.report(alias.span, Concern::AliasIsOwnName);
            }
            let first = *aliases.entry(&alias.text).or_insert(alias.span);
            if first != alias.span {
                self.report(first, Concern::SharedAlias { next: alias.span });
            }
        }
    }

    fn import(&mut self, import: &'a Import, earlier: &mut Earlier<'a>) {
        let (first, is_hiding) = (earlier.first, import.is_hiding);
        // A list may fetch what an earlier import has hidden, or add to an earlier list.
        let is_needless = import.items.as_ref().is_none_or(|items| {
            let was_hidden = |it: &Item| earlier.hidden.contains_key(&it.name.text);
            !is_hiding && earlier.listed.is_empty() && !items.iter().all(was_hidden)
        });
        if is_needless && first != import.module.span {
            self.report(import.module.span, Concern::ModuleImportedTwice { first });
        }
        let known = if is_hiding {
            &mut earlier.hidden
        } else {
            &mut earlier.listed
        };
        let items = import.items.iter().flatten();
        for item in items.clone() {
            if let Some(other) = known.get(&item.name.text).filter(|it| repeats(it, item)) {
                let first = other.name.span;
                self.report(
                    item.name.span,
                    Concern::ItemListedTwice { first, is_hiding },
                );
            }
        }
        known.extend(items.map(|it| (&it.name.text, it)));
    }
}
