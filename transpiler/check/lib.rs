//! The second part of the front end: checks a module's names, kinds and types.
//!
//! | step | does |
//! |---|---|
//! | `imports.rs` | brings names into scope |
//! | `declare/` | enters the module's types, classes, values and instances into its [`Interface`] |
//! | `derived.rs` | writes the methods of derived instances |
//! | `resolve/` | makes the [tree]: names resolved, operators nested, bindings in groups |
//! | `infer/` | finds the [`Typing`]: each node's type and dictionaries |
//! | `exports.rs` | completes the interface |
//! | [`warn`] | finds warnings and breaches of the case mode, when a caller asks for them |
//! | [`explain`] | makes messages of faults and warnings, one for each mistake |
//!
//! Checking never fails. What is faulty becomes *invalid*, beside a [`Fault`]; an invalid node fits any
//! type, and causes no further fault. All words are in `wording/`.

mod checker;
mod declare;
mod derived;
mod earlier;
pub mod explain;
mod exports;
mod fault;
pub mod foreign;
mod gather;
pub mod groups;
mod imports;
mod infer;
pub mod interface;
mod likeness;
pub mod matching;
pub mod options;
mod resolve;
mod scope;
pub mod show;
pub mod tree;
pub mod types;
mod typing;
pub mod warn;
mod wording;
mod world;

use std::sync::Arc;

use checker::Checker;
pub use earlier::Earlier;
pub use fault::Fault;
use fault::{Faults, NameProblem};
pub use gather::{Left, bound_names, left_side};
use interface::Interface;
use options::{Extension, Options};
pub use resolve::MAX_DEPTH;
use resolve::Resolver;
use rustc_hash::FxHashSet;
pub use scope::Scope;
use sprite_syntax::tree::{self as syntax, Fixity, Text};
pub use typing::{Dictionary, Evidence, Typing};

/// A checked module's interface, with those of all that it imports.
pub type World = world::World<Arc<Interface>>;

pub struct Checked {
    pub world: World,
    pub module: tree::Module,
    pub typing: Typing,
    pub scope: Scope,
    /// With what the module's pragmas add.
    pub options: Options,
    /// In the order in which they were found.
    pub faults: Vec<Fault>,
}

/// `imports` has the interfaces of the modules that it names, and of the Prelude. If one is missing, the
/// caller has reported that, and no name is reported as unknown.
pub fn check(
    source: &syntax::Module,
    name: &Text,
    imports: Vec<Arc<Interface>>,
    options: &Options,
) -> Checked {
    check_after(&Earlier::default(), source, name, imports, options)
}

/// The same for a module that is typed at a prompt.
pub fn check_after(
    earlier: &Earlier,
    source: &syntax::Module,
    name: &Text,
    imports: Vec<Arc<Interface>>,
    options: &Options,
) -> Checked {
    let once = |imports, unknown| check_once(earlier, source, name, imports, options, unknown);
    let (checked, suspects) = once(imports.clone(), FxHashSet::default());
    match suspects.is_empty() {
        true => checked,
        false => once(imports, suspects).0,
    }
}

/// An unknown name in a signature is a type variable, even with a capital, as `Integer` has. If a
/// fault involves such a variable, the mistake is the name. So this also gives those names, and takes
/// the ones that are to count as `unknown_types`.
fn check_once(
    earlier: &Earlier,
    source: &syntax::Module,
    name: &Text,
    imports: Vec<Arc<Interface>>,
    options: &Options,
    unknown_types: FxHashSet<Text>,
) -> (Checked, FxHashSet<Text>) {
    let mut checker = Checker {
        unknown_types,
        capital_variables: Vec::new(),
        options: options.clone(),
        world: world::World::new(name, imports),
        scope: Scope {
            is_incomplete: source.has_invalid_header,
            ..Scope::default()
        },
        numbering: tree::Numbering::default(),
        faults: Faults::default(),
    };
    checker.read_pragmas(source);
    let imported = Vec::from_iter(
        imports::with_prelude(source, name, &checker.options)
            .iter()
            .map(|import| {
                let qualifier = import.alias.as_ref().unwrap_or(&import.module);
                (
                    qualifier.text.clone(),
                    checker.import(import, source.exports.is_some()),
                )
            }),
    );
    checker.take_over(earlier);
    let mut module = checker.declare_and_resolve(source);
    module.defaults = module.defaults.or_else(|| earlier.defaults.clone());
    let typing = infer::infer(&mut checker, &module);
    checker.world.own.exports =
        exports::exports(&mut checker, source.exports.as_deref(), &imported);

    let suspects = checker.suspect_variables();
    let Checker {
        options,
        world,
        scope,
        numbering,
        faults: Faults(mut faults),
        ..
    } = checker;
    module.numbering = numbering;
    // One signature may be that of several functions, and one place enough for a fault.
    let mut seen = FxHashSet::default();
    faults.retain(|it| seen.insert((it.span.start, it.span.end)));
    let world = world.finish();
    (
        Checked {
            world,
            module,
            typing,
            scope,
            options,
            faults,
        },
        suspects,
    )
}

impl Checker {
    fn read_pragmas(&mut self, source: &syntax::Module) {
        for word in &source.extensions {
            match Extension::named(&word.text) {
                Some(extension) => self.options.enable(extension),
                None => self.report(word.span, NameProblem::UnknownExtension(word.text.clone())),
            }
        }
        let mut words = source.options.iter();
        while let Some(word) = words.next() {
            if !self
                .options
                .take(&word.text, &mut words.by_ref().map(|it| &*it.text))
            {
                self.report(word.span, NameProblem::UnknownOption(word.text.to_string()));
            }
        }
    }

    fn declare_and_resolve(&mut self, source: &syntax::Module) -> tree::Module {
        let declarations = &source.declarations;
        let entities = self.declare_entities(declarations);
        let functions = self.declare_values(declarations, &entities.members);
        let written = self.declare_instances(declarations);
        let derivations = self.derivations(&entities.types, &entities.groups);
        let defaults = self.declare_defaults(declarations);

        let functions = Resolver::new(self, None).functions(functions);
        let classes = entities
            .classes
            .into_iter()
            .map(|it| Resolver::new(self, None).class(it))
            .collect();
        let mut instances = Vec::from_iter(
            written
                .into_iter()
                .map(|it| Resolver::new(self, None).instance(it)),
        );
        for derivation in derivations {
            let (data, faults) = (&derivation.data, self.faults.count());
            let fixity =
                |it: &interface::Constructor| self.world.value(&it.name).and_then(|it| it.fixity);
            let precedences = data
                .constructors
                .iter()
                .map(|it| fixity(it).unwrap_or(Fixity::DEFAULT).precedence);
            let code = sprite_syntax::parse_module(&derived::methods(
                &derivation.class.name,
                data,
                &Vec::from_iter(precedences),
            ));
            if !code.faults.is_empty() {
                self.report(Default::default(), fault::DeclarationProblem::TooLong);
            }
            let declared = self.declare_derived(&derivation, &code.tree.declarations);
            let instance = Resolver::new(self, Some(data.clone())).instance(declared);
            self.faults.move_to(faults, instance.instance.span);
            instances.push(instance);
        }
        let (imports, numbering) = (source.imports.clone(), tree::Numbering::default());
        tree::Module {
            imports,
            types: entities.types,
            classes,
            instances,
            defaults,
            functions,
            numbering,
        }
    }
}
