//! One loaded module, with its names indexed.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::icurry::{DataType, Function, Name};
use sprite_formats::mangling::{self, SourceName};
use sprite_formats::{flatcurry, read};
use sprite_source::{Diagnostic, Source, Span};

use super::{Form, Input};

pub struct Unit {
    pub name: Arc<str>,
    pub input: Input,
    pub in_library: bool,
    pub imports: Vec<(Arc<str>, Span)>,
    pub types: Vec<Arc<DataType>>,
    /// The names of their constructors.
    pub newtypes: FxHashSet<Arc<str>>,
    /// What `functions` is translated from, once the imports are loaded.
    pub flat: Option<Arc<flatcurry::Module>>,
    pub functions: Vec<Function>,
    /// Each constructor's type, and its place there.
    constructors: FxHashMap<Arc<str>, (usize, usize)>,
    by_name: FxHashMap<Arc<str>, usize>,
    /// By [`mangling::instance_key`]. Built when a name from another generation is first met.
    by_instance: OnceCell<FxHashMap<String, usize>>,
}

impl Unit {
    fn new(name: Arc<str>, input: Input, imports: Vec<(Arc<str>, Span)>) -> Unit {
        Unit {
            name,
            input,
            in_library: false,
            imports,
            types: Vec::new(),
            newtypes: FxHashSet::default(),
            flat: None,
            functions: Vec::new(),
            constructors: FxHashMap::default(),
            by_name: FxHashMap::default(),
            by_instance: OnceCell::new(),
        }
    }

    pub fn read(input: Input) -> Result<Unit, Diagnostic> {
        let Some(module) = input.flatcurry()? else {
            let module = read::icurry(&input.source)?;
            let mut unit = Unit::new(module.name, input, module.imports);
            unit.declare_types(module.types)?;
            unit.define_functions(module.functions)?;
            return Ok(unit);
        };
        let mut unit = Unit::new(module.name.clone(), input, module.imports.clone());
        unit.declare_types(module.types.iter().map(|declared| declared.data.clone()))?;
        let newtypes = module.types.iter().filter(|declared| declared.newtype);
        unit.newtypes = newtypes
            .map(|new| new.data.constructors[0].name.name.clone())
            .collect();
        unit.flat = Some(module);
        Ok(unit)
    }

    pub fn imports_module(&self, module: &str) -> bool {
        self.imports.iter().any(|(name, _)| **name == *module)
    }

    fn declare_types(
        &mut self,
        types: impl IntoIterator<Item = DataType>,
    ) -> Result<(), Diagnostic> {
        let mut seen = FxHashSet::default();
        for data in types {
            let is_new = seen.insert(data.name.clone());
            self.check_definition("type", &data.name, data.span, is_new)?;
            for (place, constructor) in data.constructors.iter().enumerate() {
                let (name, position) = (&constructor.name, (self.types.len(), place));
                let is_new = self
                    .constructors
                    .insert(name.name.clone(), position)
                    .is_none();
                self.check_definition("constructor", name, constructor.span, is_new)?;
            }
            self.types.push(Arc::new(data));
        }
        Ok(())
    }

    pub fn define_functions(&mut self, functions: Vec<Function>) -> Result<(), Diagnostic> {
        for function in functions {
            let name = function.name.name.clone();
            let is_new = self.by_name.insert(name, self.functions.len()).is_none();
            self.check_definition("function", &function.name, function.span, is_new)?;
            self.functions.push(function);
        }
        Ok(())
    }

    fn check_definition(
        &self,
        kind: &str,
        name: &Name,
        span: Span,
        is_new: bool,
    ) -> Result<(), Diagnostic> {
        let message = if name.module != self.name {
            format!(
                "the module `{}` cannot define the {kind} `{name}`",
                self.name
            )
        } else if !is_new {
            format!("the {kind} `{name}` is defined twice")
        } else {
            return Ok(());
        };
        Err(self.error(message, span, &name.name))
    }

    pub fn constructor(&self, name: &str) -> Option<(Arc<DataType>, usize)> {
        let &(data, place) = self.constructors.get(name)?;
        Some((self.types[data].clone(), place))
    }

    pub fn constructor_names(&self) -> impl Iterator<Item = &str> {
        self.constructors.keys().map(|name| &**name)
    }

    pub fn function_names(&self) -> impl Iterator<Item = &str> {
        self.functions.iter().map(|it| &*it.name.name)
    }

    /// Finds a function, whichever generation of the front end named it.
    pub fn find_function(&self, name: &str) -> Option<usize> {
        let by_instance = || {
            let key = mangling::instance_key(name)?;
            let keyed = |(index, name)| Some((mangling::instance_key(name)?.to_owned(), index));
            let build = || {
                self.function_names()
                    .enumerate()
                    .filter_map(keyed)
                    .collect()
            };
            self.by_instance.get_or_init(build).get(key)
        };
        self.by_name.get(name).or_else(by_instance).copied()
    }

    /// Known only of a module that came as FlatCurry.
    pub fn signature(&self, function: &Name) -> Option<&flatcurry::Type> {
        let functions = &self.flat.as_ref()?.functions;
        Some(&functions.iter().find(|f| f.name == *function)?.signature)
    }

    /// The module's file as a message names it.
    pub fn place(&self) -> &str {
        match self.in_library {
            true => "the standard library",
            false => &self.curry().unwrap_or(&self.input.source).path,
        }
    }

    pub fn curry(&self) -> Option<&Source> {
        match &self.input.form {
            Form::Compiled(_) => None,
            Form::Curry(..) => Some(&self.input.source),
            Form::External(curry) => Some(curry),
        }
    }

    /// An error about the declaration of `name`, which is at `span`.
    pub fn error(&self, message: String, span: Span, name: &str) -> Diagnostic {
        self.locate(Diagnostic::error(message), span, name)
    }

    pub fn locate_in(&self, error: Diagnostic, function: &Name, span: Span) -> Diagnostic {
        self.locate(error, span, &function.name)
            .in_function(function)
    }

    pub fn locate(&self, error: Diagnostic, span: Span, name: &str) -> Diagnostic {
        error.at(
            self.curry().unwrap_or(&self.input.source),
            self.place_of(span, name),
        )
    }

    /// An external front end gives no places in the Curry, so `name` is looked for there.
    pub fn place_of(&self, span: Span, name: &str) -> Span {
        match &self.input.form {
            Form::External(curry) => declaration_in(&curry.text, name),
            _ => span,
        }
    }
}

/// The first line that starts with the name, or else its first mention, or else the file's start.
fn declaration_in(curry: &str, name: &str) -> Span {
    let name = SourceName::of(name).declaration;
    let in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let mut mentions = curry
        .match_indices(name)
        .map(|(start, _)| start)
        .filter(|&start| {
            !curry[..start].ends_with(in_word) && !curry[start + name.len()..].starts_with(in_word)
        });
    let starts_line = |&start: &usize| {
        let before = &curry[..start];
        let before = before.strip_suffix('(').unwrap_or(before);
        let before = before.strip_suffix("> ").unwrap_or(before);
        before.is_empty() || before.ends_with('\n')
    };
    let start = mentions
        .clone()
        .find(starts_line)
        .or_else(|| mentions.next());
    start.map_or(Span::default(), |start| {
        Span::new(start, start + name.len())
    })
}
