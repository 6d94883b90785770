//! `--test`: a program that checks the top-level properties of a module.
//!
//! The module is translated without its export list, and a main module is written that hands each
//! property to `Test.Prop.Runner`:
//!
//! ```text
//! shorter :: Eq a => a -> [a] -> Prop
//!
//! Property "shorter" "M.curry:7" (Right (parameter (\x0 -> parameter (\x1 ->
//!   (M.shorter :: Ordering -> [Ordering] -> Prop) x0 x1))))
//! ```

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::driver::build::pipeline::Pipeline;
use crate::driver::curry::CurryModule;
use crate::driver::curry::outline::{self, literal, tokens};
use crate::driver::load::loader::{Content, Loader, ModuleFile};
use crate::driver::options::Level;
use crate::driver::session::Session;
use crate::flatcurry::types::{self, Scheme};
use crate::flatcurry::{Expression, Function, Module, Rule, Type};
use crate::icurry::{Name, SymbolKind};
use crate::read;
use crate::source::Source;

const MAIN_MODULE: &str = "Sprite.Properties";
const RUNNER: &str = "Test.Prop.Runner";
/// For a type variable that need not be a number. Three values find more faults than two.
const DEFAULT_TYPE: &str = "Ordering";

pub fn pipeline<'a>(
    session: &'a Session,
    file: &ModuleFile,
    level: Level,
) -> Result<Pipeline<'a>, Diagnostic> {
    let Content::Curry(module) = &file.content else {
        let message = format!("--test needs the Curry source of {}", file.path.display());
        return Err(Diagnostic::error(message));
    };
    // As it is first, so that a mistake in its export list is reported too.
    Loader::new(session, Some(file))?.translate(module)?;
    let opened = ModuleFile {
        path: file.path.clone(),
        content: Content::Curry(without_export_list(module)),
    };
    let mut writer = Writer {
        loader: Loader::new(session, Some(&opened))?,
        modules: BTreeMap::new(),
        imports: BTreeSet::new(),
    };
    let main = Source::new("<properties>", writer.main_module(module)?);
    let mut loader = writer.loader;
    let root = loader.root(&Content::Curry(CurryModule::plain(MAIN_MODULE, main)))?;
    Pipeline::new(session, loader, root, "main", level)
}

/// Blanks take the list's place, so that everything else keeps its own.
fn without_export_list(module: &CurryModule) -> CurryModule {
    let mut code = module.code.to_string();
    if let Some((_, name)) = module.outline().name {
        let start = name.range().end;
        let keyword = tokens(&code[start..]).find(|token| token.text == "where");
        let list = start..start + keyword.map_or(0, |token| token.start);
        let blanks = code[list.clone()].replace(|c: char| !c.is_whitespace(), " ");
        code.replace_range(list, &blanks);
    }
    CurryModule::plain(&module.name, Source::new(module.source.path.clone(), code))
}

/// Curry for a `Prop`, or why the property cannot be tested.
type Testable = Result<String, String>;

struct Writer<'a> {
    loader: Loader<'a>,
    /// The FlatCurry that has been read so far.
    modules: BTreeMap<Arc<str>, Rc<Module>>,
    /// The modules that the written code names.
    imports: BTreeSet<String>,
}

impl Writer<'_> {
    fn main_module(&mut self, tested: &CurryModule) -> Result<String, Diagnostic> {
        let code = &tested.code;
        let module = self.module(&tested.name)?;
        let mut properties: Vec<_> = (module.functions.iter())
            .filter(|function| is_property(function))
            .map(|function| (line_of(code, &function.name.name), function))
            .collect();
        properties.sort_by_key(|(line, _)| *line);

        let mut entries = Vec::new();
        for (line, function) in properties {
            let place = line.map_or(String::new(), |line| format!(":{line}"));
            let place = literal(&format!("{}{place}", tested.source.path));
            let testable = match self.property(function)? {
                Ok(property) => format!("Right ({property})"),
                Err(reason) => format!("Left {}", literal(&reason)),
            };
            let name = literal(&function.name.name);
            entries.push(format!("Property {name} {place} ({testable})"));
        }
        let imports = self.imports.iter().filter(|name| *name != "Prelude");
        let imports: String = imports
            .map(|it| format!("import qualified {it}\n"))
            .collect();
        Ok(format!(
            "module {MAIN_MODULE} where\nimport {RUNNER}\n{imports}\n\
             main :: IO ()\nmain = runProperties\n  [ {}\n  ]\n",
            entries.join("\n  , ")
        ))
    }

    fn property(&mut self, function: &Function) -> Result<Testable, Diagnostic> {
        if let Some(sides) = equivalence(function) {
            return self.equivalence(sides);
        }
        let scheme = Scheme::of(&function.signature);
        let ground = scheme.ground(DEFAULT_TYPE);
        let is_action = is_named(ground.result(), "PropIO");
        // Made-up arguments could name any file.
        if is_action && !parameters(&ground).is_empty() {
            return Ok(Err("a PropIO is run only if it has no parameters".into()));
        }
        if let Some(reason) = self.obstacle(&scheme, &ground)? {
            return Ok(Err(reason));
        }
        let call = self.call(&function.name, &function.signature, &ground);
        Ok(Ok(match is_action {
            true => format!("inIO {call}"),
            false => for_all("parameter", &ground, call),
        }))
    }

    fn equivalence(&mut self, [left, right]: [&Name; 2]) -> Result<Testable, Diagnostic> {
        let signatures = [self.signature(left)?, self.signature(right)?];
        // One side may be more general than the other.
        let variables = |signature: &&Type| {
            let parts = types::parts(signature).into_iter();
            parts.filter(|it| matches!(it, Type::Variable(_))).count()
        };
        let narrower = signatures.iter().min_by_key(variables).expect("two sides");
        let scheme = Scheme::of(narrower);
        let ground = scheme.ground(DEFAULT_TYPE);
        if let Some(reason) = self.obstacle(&scheme, &ground)? {
            return Ok(Err(reason));
        }
        let left = self.call(left, &signatures[0], &ground);
        let right = self.call(right, &signatures[1], &ground);
        let body = format!("sameValues {left} {right}");
        Ok(Ok(for_all("operand", &ground, body)))
    }

    /// Why no arguments can be made for a function, whose type with defaults is `ground`.
    fn obstacle(&mut self, scheme: &Scheme, ground: &Type) -> Result<Option<String>, Diagnostic> {
        for class in scheme.classes() {
            let dictionary = format!("_Dict#{class}");
            let prelude = self.module("Prelude")?;
            if !(prelude.types.iter()).any(|it| *it.data.name.name == *dictionary) {
                return Ok(Some(format!("the class {class} has no default type")));
            }
        }
        for part in parameters(ground).into_iter().flat_map(types::parts) {
            let Type::Constructor(name, _) = part else {
                return Ok(Some("functions cannot be enumerated".into()));
            };
            if !self.has_data_instance(name)? {
                return Ok(Some(format!("{} has no instance of Data", name.name)));
            }
        }
        Ok(None)
    }

    /// The front end derives one beside each type that can have one.
    fn has_data_instance(&mut self, data: &Name) -> Result<bool, Diagnostic> {
        let is_instance = |function: &Function| {
            function.name.name.starts_with("_inst#Prelude.Data#")
                && matches!(function.signature.result(), Type::Constructor(_, arguments)
                    if matches!(&arguments[..], [Type::Constructor(name, _)] if name == data))
        };
        Ok(self.module(&data.module)?.functions.iter().any(is_instance))
    }

    /// A function applied to the variables of [`for_all`], at the type `ground`.
    fn call(&mut self, function: &Name, signature: &Type, ground: &Type) -> String {
        self.imports.insert(function.module.to_string());
        let mut callee = format!("({function})");
        // Only if need be: a type that its module does not export has no name here.
        if signature != ground {
            let (annotation, modules) = types::signature(ground, MAIN_MODULE);
            self.imports.extend(modules);
            callee = format!("({callee} :: {annotation})");
        }
        let variables = (0..parameters(ground).len()).map(|index| format!(" x{index}"));
        format!("({callee}{})", variables.collect::<String>())
    }

    fn signature(&mut self, name: &Name) -> Result<Type, Diagnostic> {
        let module = self.module(&name.module)?;
        let function = module.functions.iter().find(|it| it.name == *name);
        let missing = || Diagnostic::error(format!("cannot find the type of `{name}`"));
        Ok(function.ok_or_else(missing)?.signature.clone())
    }

    fn module(&mut self, name: &str) -> Result<Rc<Module>, Diagnostic> {
        if !self.modules.contains_key(name) {
            let input = self.loader.input(name)?;
            let module = read::flatcurry(&input.source)?;
            self.modules.insert(name.into(), module.into());
        }
        Ok(self.modules[name].clone())
    }
}

fn is_named(candidate: &Type, wanted: &str) -> bool {
    matches!(candidate, Type::Constructor(name, _) if *name == Name::new("Test.Prop.Types", wanted))
}

/// Local functions are private, and the front end's own names start with `_` and have a `#`.
fn is_property(function: &Function) -> bool {
    let (name, result) = (&function.name.name, function.signature.result());
    function.public
        && !(name.starts_with('_') && name.contains('#'))
        && (is_named(result, "Prop") || is_named(result, "PropIO"))
}

/// The operations of a property `f <=> g`.
fn equivalence(function: &Function) -> Option<[&Name; 2]> {
    let Rule::Defined(_, body) = &function.rule else {
        return None;
    };
    let Expression::Call(call) = &**body else {
        return None;
    };
    match &call.arguments[..] {
        [left, right] if call.name == Name::new("Test.Prop", "<=>") => {
            Some([operation(left)?, operation(right)?])
        }
        _ => None,
    }
}

/// The function that an expression names, with no arguments but dictionaries.
fn operation(expression: &Expression) -> Option<&Name> {
    let is_dictionary = |argument: &Expression| matches!(argument, Expression::Call(call) if call.name.name.starts_with("_inst#"));
    let Expression::Call(call) = expression else {
        return None;
    };
    // Lambdas, local functions and methods of instances have names that no source can use.
    let name = &call.name.name;
    let is_generated = name.contains(char::is_alphabetic) && name.contains(['#', '.']);
    let is_bare = call.kind == SymbolKind::Function && call.arguments.iter().all(is_dictionary);
    (is_bare && !is_generated).then_some(&call.name)
}

fn parameters(mut signature: &Type) -> Vec<&Type> {
    let mut found = Vec::new();
    while let Type::Function(parameter, rest) = signature {
        found.push(&**parameter);
        signature = rest;
    }
    found
}

/// Binds `x0`, `x1` and so on, one for each parameter, with a quantifier of the runner.
fn for_all(quantifier: &str, signature: &Type, body: String) -> String {
    let indices = 0..parameters(signature).len();
    indices.rfold(body, |body, index| {
        format!("{quantifier} (\\x{index} -> {body})")
    })
}

/// The first of the least indented lines that start with a name, from 1.
fn line_of(code: &str, name: &str) -> Option<usize> {
    let indent = |line: &str| {
        let rest = line.trim_start().strip_prefix(name)?;
        let is_whole = !rest.starts_with(outline::is_name_character);
        is_whole.then_some(line.len() - name.len() - rest.len())
    };
    let lines = code.lines().zip(1..);
    let candidates = lines.filter_map(|(line, number)| Some((indent(line)?, number)));
    candidates.min().map(|(_, number)| number)
}
