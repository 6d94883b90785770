//! A module together with all that it imports, and the meaning of a name among them.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_formats::flatcurry;
use sprite_formats::flatcurry::{Declarations, Lifting};
use sprite_formats::icurry::{DataType, Function, Name, SymbolKind};
use sprite_source::{Diagnostic, Source, Span, suggestion};

use super::unit::Unit;
use super::{Library, names};

pub struct Modules {
    /// The user's modules, the root first. A root takes the place of a library module of its name.
    pub(super) units: Vec<Unit>,
    by_name: FxHashMap<Arc<str>, usize>,
    /// Each is translated when first needed.
    library: FxHashMap<&'static str, OnceCell<Unit>>,
    pub(super) embedded: Library,
}

/// A function that has been found.
#[derive(Clone, Copy)]
pub struct Symbol<'a> {
    pub unit: &'a Unit,
    pub index: usize,
}

impl<'a> Symbol<'a> {
    pub fn name(self) -> Name {
        self.function().name.clone()
    }

    pub fn function(self) -> &'a Function {
        &self.unit.functions[self.index]
    }
}

impl Modules {
    pub(super) fn new(library: Library) -> Modules {
        Modules {
            units: Vec::new(),
            by_name: FxHashMap::default(),
            library: library
                .names
                .iter()
                .map(|&it| (it, OnceCell::new()))
                .collect(),
            embedded: library,
        }
    }

    pub(super) fn add(&mut self, unit: Unit) {
        self.by_name.insert(unit.name.clone(), self.units.len());
        self.units.push(unit);
    }

    pub(super) fn root(&self) -> &Unit {
        &self.units[0]
    }

    /// The name that the root module gives itself.
    pub fn root_name(&self) -> &str {
        &self.root().name
    }

    /// The root module with its types, if it came as FlatCurry.
    pub fn root_flatcurry(&self) -> Option<&flatcurry::Module> {
        self.root().flat.as_deref()
    }

    pub(super) fn is_loaded(&self, module: &str) -> bool {
        self.by_name.contains_key(module)
    }

    pub(super) fn library_has(&self, module: &str) -> bool {
        self.library.contains_key(module)
    }

    pub(super) fn module_names(&self) -> impl Iterator<Item = &str> {
        let own = self.units.iter().map(|unit| &*unit.name);
        own.chain(self.library.keys().map(|name| &**name))
    }

    pub(super) fn unit(&self, module: &str) -> Option<&Unit> {
        if let Some(&index) = self.by_name.get(module) {
            return Some(&self.units[index]);
        }
        let read = || {
            let mut unit = Unit::read((self.embedded.module)(module))?;
            unit.in_library = true;
            if let Some(functions) = self.translate(&unit, Lifting::OperandsOnly) {
                unit.define_functions(functions?)?;
            }
            Ok::<_, Diagnostic>(unit)
        };
        let unit = self.library.get(module)?;
        Some(unit.get_or_init(|| {
            read().unwrap_or_else(|error| panic!("the library is damaged: {error}"))
        }))
    }

    /// The file and line of each of these functions that is written in a Curry file.
    pub fn places<'n>(&self, names: impl Iterator<Item = &'n Name>) -> FxHashMap<Name, String> {
        let mut line_ends = FxHashMap::<_, Vec<usize>>::default();
        let place = |name: &Name| {
            let symbol = self.function(name)?;
            let (unit, function) = (symbol.unit, symbol.function());
            let span = unit.place_of(function.span, &name.name);
            let Source { path, text, .. } = unit.curry().filter(|it| !it.is_typed(span))?;
            let ends = line_ends
                .entry(&unit.name)
                .or_insert_with(|| text.match_indices('\n').map(|it| it.0).collect());
            let start = span.range().start;
            let path = path.trim_start_matches(if unit.in_library { "lib/" } else { "./" });
            Some((
                name.clone(),
                format!("{path}:{}", ends.partition_point(|&it| it < start) + 1),
            ))
        };
        names.filter_map(place).collect()
    }

    /// The root and all that it imports, directly or not.
    pub(super) fn imported(&self) -> Vec<&Unit> {
        let mut units = vec![self.root()];
        let mut seen = FxHashSet::from_iter([self.root_name()]);
        let mut next = 0;
        while let Some(&unit) = units.get(next) {
            let imports = unit.imports.iter().map(|(name, _)| &**name);
            let new = imports.chain([PRELUDE]).filter(|name| seen.insert(name));
            units.extend(new.filter_map(|name| self.unit(name)));
            next += 1;
        }
        units
    }

    /// Places an error at the definition of a function of a linked program.
    pub fn at_function(&self, error: Diagnostic, name: &Name) -> Diagnostic {
        match self.function(name) {
            Some(symbol) => symbol.unit.locate_in(error, name, symbol.function().span),
            None => error.in_function(name),
        }
    }

    pub(super) fn function(&self, name: &Name) -> Option<Symbol<'_>> {
        let find = |name: &Name| {
            let unit = self.unit(&name.module)?;
            let index = unit.find_function(&name.name)?;
            Some(Symbol { unit, index })
        };
        find(name).or_else(|| names::moved(name).find_map(|name| find(&name)))
    }

    pub(super) fn builtin(&self, function: Builtin) -> Symbol<'_> {
        self.function(&function.into()).expect("the library has it")
    }

    /// The module that declares the constructor that a name means.
    fn home_of(&self, constructor: &Name) -> Option<&Unit> {
        let arity_in = |module: &str| {
            let (data, place) = self.unit(module)?.constructor(&constructor.name)?;
            Some(data.constructors[place].arity)
        };
        let own = &*constructor.module;
        let supplied = names::supplied_by(own).filter(|it| arity_in(it) == arity_in(own));
        let declares = |module: &&str| arity_in(module).is_some();
        match supplied.into_iter().chain([own]).find(declares) {
            Some(module) => self.unit(module),
            None => names::moved(constructor).find_map(|name| self.home_of(&name)),
        }
    }

    /// A constructor's type, and its place there.
    pub(super) fn constructor(&self, name: &Name) -> Option<(Arc<DataType>, usize)> {
        match names::built_in(name) {
            Some((data, place)) => Some((Arc::new(data), place)),
            None => self.home_of(name)?.constructor(&name.name),
        }
    }

    pub(super) fn is_newtype(&self, constructor: &Name) -> bool {
        let home = self.home_of(constructor);
        home.is_some_and(|unit| unit.newtypes.contains(&constructor.name))
    }

    /// Says where a name was looked for, and what is there instead.
    pub(super) fn unknown(&self, kind: SymbolKind, name: &Name) -> Diagnostic {
        let (noun, other_noun) = match kind {
            SymbolKind::Function => ("function", "constructor"),
            SymbolKind::Constructor => ("constructor", "function"),
        };
        let mut error = Diagnostic::error(format!("unknown {noun} `{name}`"));
        let Name { module, name } = names::moved(name).next().unwrap_or_else(|| name.clone());
        let has = |unit: &Unit, as_function: bool| match as_function {
            true => unit.find_function(&name).is_some(),
            false => unit.constructor(&name).is_some(),
        };
        let as_function = kind == SymbolKind::Function;
        match self.unit(&module) {
            None => {
                error.notes.push(format!(
                    "no module `{module}` is imported, and the standard library has none"
                ));
                error.notes.extend(suggestion(&module, self.module_names()));
            }
            Some(unit) => {
                error.notes.push(format!(
                    "looked in the module `{module}`, from {}",
                    unit.place()
                ));
                error.notes.extend(match kind {
                    _ if has(unit, !as_function) => Some(format!("`{name}` is a {other_noun}")),
                    SymbolKind::Function => suggestion(&name, unit.function_names()),
                    SymbolKind::Constructor => suggestion(&name, unit.constructor_names()),
                });
            }
        }
        if let Some(other) = self.imported().into_iter().find(|u| has(u, as_function)) {
            error
                .notes
                .push(format!("the module `{}` has a {noun} `{name}`", other.name));
        }
        error
    }

    /// The ICurry of a unit that came as FlatCurry.
    pub(super) fn translate(
        &self,
        unit: &Unit,
        lifting: Lifting,
    ) -> Option<Result<Vec<Function>, Diagnostic>> {
        let flat = unit.flat.as_ref()?;
        let view = View {
            modules: self,
            unit,
            functions: flat
                .functions
                .iter()
                .map(|function| &function.name)
                .collect(),
        };
        Some(flatcurry::translate(flat, &view, lifting))
    }
}

/// The modules as the translation of one of them sees them.
struct View<'a> {
    modules: &'a Modules,
    unit: &'a Unit,
    functions: FxHashSet<&'a Name>,
}

impl View<'_> {
    /// A module of the library is not among the modules until it has been translated.
    fn is_own(&self, name: &Name) -> bool {
        self.unit.in_library && name.module == self.unit.name
    }
}

impl Declarations for View<'_> {
    fn constructor(&self, name: &Name) -> Option<(Arc<DataType>, usize)> {
        match self
            .unit
            .constructor(&name.name)
            .filter(|_| self.is_own(name))
        {
            Some(own) => Some(own),
            None => self.modules.constructor(name),
        }
    }

    fn is_newtype(&self, constructor: &Name) -> bool {
        match self.is_own(constructor) {
            true => self.unit.newtypes.contains(&constructor.name),
            false => self.modules.is_newtype(constructor),
        }
    }

    fn is_function(&self, name: &Name) -> bool {
        self.functions.contains(name)
    }

    fn locate(&self, error: Diagnostic, function: &Name, span: Span) -> Diagnostic {
        self.unit.locate_in(error, function, span)
    }
}
