//! The names that a module's code may write, by its declarations and its imports.

use sprite_formats::builtins::PRELUDE;

use super::declarations::{Declaration, Declared};

/// A name, with its qualifier if it has one, and the module that declares it or is imported for it.
pub type Visible<'a> = (Option<&'a str>, Declared<'a>, &'a str);

/// The module's own names, and then those that its imports and the `added` ones let in.
pub fn names<'a>(
    module: &'a str,
    declarations: &[Declaration<'a>],
    added: &[Declaration<'a>],
    exports: impl Fn(&str) -> Vec<Declared<'a>>,
) -> Vec<Visible<'a>> {
    let own = declarations.iter().flat_map(Declaration::names);
    let mut names =
        Vec::from_iter(own.flat_map(|it| [(None, it, module), (Some(module), it, module)]));
    let mut imports = Vec::from_iter(declarations.iter().chain(added).filter_map(Import::of));
    if imports.iter().all(|import| import.module != PRELUDE) {
        imports.push(Import::whole(PRELUDE));
    }
    for import in imports {
        let exported = exports(import.module).into_iter();
        for name in exported.filter(|it| import.lets_in(it)) {
            names.push((Some(import.qualifier), name, import.module));
            names.extend((!import.is_qualified).then_some((None, name, import.module)));
        }
    }
    names
}

/// `import qualified M as Q hiding (f, T(..))`.
struct Import<'a> {
    module: &'a str,
    qualifier: &'a str,
    is_qualified: bool,
    /// Whether `list` has what is left out, and not what is let in.
    hides: bool,
    list: Vec<&'a str>,
}

impl<'a> Import<'a> {
    fn whole(module: &'a str) -> Import<'a> {
        Import {
            module,
            qualifier: module,
            is_qualified: false,
            hides: true,
            list: Vec::new(),
        }
    }

    fn of(declaration: &Declaration<'a>) -> Option<Import<'a>> {
        let mut words = declaration.words.iter().map(|word| word.text).peekable();
        words.next_if_eq(&"import")?;
        let is_qualified = words.next_if_eq(&"qualified").is_some();
        let module = words.next()?;
        let alias = words.next_if_eq(&"as").and_then(|_| words.next());
        Some(Import {
            module,
            qualifier: alias.unwrap_or(module),
            is_qualified,
            hides: words.next_if_eq(&"hiding").is_some() || words.peek().is_none(),
            list: words.collect(),
        })
    }

    fn lets_in(&self, declared: &Declared) -> bool {
        let with_all_members = |owner| self.list.windows(3).any(|it| it == [owner, "(", ".."]);
        let is_listed =
            self.list.contains(&declared.name) || declared.owner.is_some_and(with_all_members);
        is_listed != self.hides
    }
}
