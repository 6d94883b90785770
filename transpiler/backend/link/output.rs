//! The root module and the linked program as text.

use std::cell::RefCell;
use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;
use sprite_formats::flatcurry::Lifting;
use sprite_formats::icurry;
use sprite_formats::icurry::pretty::Printer;
use sprite_formats::icurry::{Function, Name, SymbolKind};
use sprite_source::Diagnostic;

use super::check::{References, check};
use super::modules::Symbol;
use super::{Definition, Modules, Program};

impl Modules {
    /// Checks all of the root module and writes it as ICurry.
    pub fn write(&self) -> Result<String, Diagnostic> {
        let unit = self.root();
        let mut references = References::default();
        for index in 0..unit.functions.len() {
            check(self, Symbol { unit, index }, &mut references)?;
        }
        let mut module = self.root_icurry(self.translate(unit, Lifting::EveryCase).transpose()?);
        module.functions.extend(self.mark());

        let own = numbering(module.functions.iter().map(|f| (&f.name, f.public)));
        let imported = RefCell::new(FxHashMap::default());
        let index = |kind, name: &Name| match (kind, own.get(name)) {
            (SymbolKind::Constructor, _) => self.constructor(name).expect("it was checked").1,
            (SymbolKind::Function, Some(&index)) => index,
            (SymbolKind::Function, None) => {
                let Symbol { unit, index } = self.function(name).expect("it was checked");
                let slots = unit.functions.iter().map(|slot| slot.public).enumerate();
                let mut imported = imported.borrow_mut();
                imported
                    .entry(&unit.name)
                    .or_insert_with(|| numbering(slots))[&index]
            }
        };
        Ok(icurry::write(&module, &index))
    }

    /// The root module as FlatCurry for people to read, if it came as FlatCurry.
    pub fn dump_flatcurry(&self) -> Option<String> {
        self.root_flatcurry().map(ToString::to_string)
    }

    /// The root module as ICurry for people to read.
    pub fn dump_icurry(&self) -> String {
        self.root_icurry(None).to_string()
    }

    /// With `functions`, if given, in place of its own.
    fn root_icurry(&self, functions: Option<Vec<Function>>) -> icurry::Module {
        let root = self.root();
        let constructors = root.types.iter().flat_map(|data| &data.constructors);
        let constructors = constructors.map(|constructor| constructor.name.clone());
        icurry::Module {
            name: root.name.clone(),
            imports: root.imports.clone(),
            types: root.types.iter().map(|data| (**data).clone()).collect(),
            newtypes: constructors.filter(|name| self.is_newtype(name)).collect(),
            functions: functions.unwrap_or_else(|| root.functions.clone()),
        }
    }
}

/// The public tool numbers a module's public functions in order, and then the private ones.
fn numbering<K: Eq + std::hash::Hash>(
    functions: impl Iterator<Item = (K, bool)>,
) -> FxHashMap<K, usize> {
    let (public, private): (Vec<_>, Vec<_>) = functions.partition(|&(_, public)| public);
    let keys = public.into_iter().chain(private).map(|(key, _)| key);
    keys.zip(0..).collect()
}

impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let printer = Printer {
            module: &self.goal.module,
        };
        writeln!(out, "goal {}", self.goal)?;
        for source in &self.c.sources {
            writeln!(out, "include {}", source.file_name)?;
        }
        for data in &self.types {
            printer.data_type(out, data, false)?;
        }
        for function in &self.functions {
            printer.heading(out, &function.name, function.arity)?;
            match &function.definition {
                Definition::Block(block) => printer.block(out, block, 1)?,
                Definition::Intrinsic => out.write_str(" intrinsic")?,
                Definition::Foreign { c_name, kind, .. } => {
                    let kind = if kind.is_action() {
                        "action"
                    } else {
                        "function"
                    };
                    write!(out, " foreign {kind} {c_name}")?;
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }
}
