//! `--test`: a program that checks the [claims](super::claims) of a module.
//!
//! The module is checked without its export list, and a main module is written that hands each
//! claim to `Test.Prop.Runner`:
//!
//! ```text
//! shorter :: Eq a => a -> [a] -> Prop
//!
//! WithRandom "shorter" "M.curry:7" (
//!   (\test -> ( parameter (\x0 -> parameter (\x1 -> test x0 x1))
//!             , randomTests (Literals [] [] [] []) Total [shape0, shape1] test ))
//!   (\x0 x1 -> (M.shorter :: Ordering -> [Ordering] -> Prop) x0 x1))
//! ```

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_check::Checked;
use sprite_check::interface::{Interface, Value};
use sprite_check::matching::{Unifier, fits};
use sprite_check::types::{Constraint, Global, Type, occurrences};
use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_project::curry::CurryModule;
use sprite_project::loader::{Content, Loader, ModuleFile};
use sprite_source::{Diagnostic, Source, Span};
use sprite_syntax::string_literal;
use sprite_toolchain::Level;

use super::claims::{self, Claim};
use super::code::{Code, MAIN_MODULE, Obstacle};
use super::literals;
use super::shapes::Shapes;
use super::suite::Selection;
use crate::build::pipeline::Pipeline;
use crate::driver::Driver;
use crate::schemes::{self, is_of};

pub fn pipeline<'a>(
    driver: &'a Driver,
    file: &ModuleFile,
    selection: &Selection,
    level: Level,
) -> Result<Pipeline<'a>, Diagnostic> {
    let Content::Curry(module) = &file.content else {
        let message = format!("--test needs the Curry source of {}", file.path.display());
        return Err(Diagnostic::error(message));
    };
    // As it is first, so that a mistake in its export list is reported too.
    let mut loader = Loader::new(&driver.session, Some(file))?;
    let closed = &loader.check(module)?.module;
    let tested = loader.open_up(closed)?;
    let is_of_library = |name: &str| driver.session.config.library.has(name);
    let mut writer = Writer {
        checked: &tested.checked,
        selection,
        unsafe_module: unsafe_module(&tested.checked.world.own, is_of_library)
            .filter(|_| !selection.effects),
        code: Code::default(),
        shapes: Shapes::new(&tested.checked.world),
    };
    let main = Source::new("<properties>", writer.main_module(module)?);
    let root = loader.root(&Content::Curry(CurryModule::plain(MAIN_MODULE, main)))?;
    Pipeline::new(driver, loader, root, "main", level)
}

/// As CurryCheck has it: a module with `Unsafe` in its name, among the imports at any depth. What the
/// library uses inside does not count.
fn unsafe_module(tested: &Interface, is_of_library: impl Fn(&str) -> bool) -> Option<&str> {
    let (mut pending, mut seen) = (vec![tested], FxHashSet::default());
    while let Some(module) = pending.pop() {
        if module.name.contains("Unsafe") {
            return Some(&module.name);
        }
        if !is_of_library(&module.name) && seen.insert(&module.name) {
            pending.extend(module.imports.iter().map(|it| &**it));
        }
    }
    None
}

/// Curry for the last field of a `Property` of the runner's.
enum Entry {
    /// A `Prop`.
    Closed(String),
    /// A pair of a `Prop` and its random tests.
    Quantified(String),
    /// The text of a warning.
    Impostor(String),
    /// It has no line in the report.
    Silent,
}

/// A function that a test calls, with its context and type in this test.
struct Callee {
    function: Arc<Value>,
    context: Vec<Constraint>,
    body: Type,
}

/// The functions of one test. All are applied to the arguments of the first, though some may be more
/// general than others.
#[derive(Default)]
struct Test {
    unifier: Unifier,
    /// How many type variables the functions have. No two share one.
    variables: usize,
    callees: Vec<Callee>,
    /// Those among them that are preconditions.
    conditions: Vec<usize>,
}

impl Test {
    fn add(&mut self, function: &Arc<Value>) {
        let scheme = schemes::canonical(&function.scheme().context, &function.scheme().body, 0);
        let first = self.variables;
        self.variables += scheme.variables.len();
        let fresh = Vec::from_iter(Type::variables(self.variables).skip(first));
        self.callees.push(Callee {
            function: function.clone(),
            context: scheme
                .context
                .iter()
                .map(|it| it.substitute(&fresh))
                .collect(),
            body: scheme.body.substitute(&fresh),
        });
    }

    /// Adds a function with the instances that it has where its type is `used`.
    fn add_as_used(&mut self, function: &Arc<Value>, used: &Type) {
        self.add(function);
        let Callee { context, body, .. } = self.callees.last().expect("one was added");
        let mut values = vec![None; self.variables];
        fits(body, used, &mut values);
        // The variables of `used` are the module's, and each gets a number of this test.
        let mut numbers = FxHashMap::default();
        for variable in occurrences(context.iter().flat_map(|it| &it.arguments)) {
            let Some(value) = &values[variable as usize] else {
                continue;
            };
            let value = value.map_variables(&mut |old| {
                let next = (self.variables + numbers.len()) as u32;
                Type::Variable(*numbers.entry(old).or_insert(next))
            });
            self.unifier.unify(&Type::Variable(variable), &value);
        }
        self.variables += numbers.len();
    }

    fn subject(&self) -> Type {
        self.unifier.apply(&self.callees[0].body)
    }

    /// The constraints of all the functions that still have a variable.
    fn context(&self) -> Vec<Constraint> {
        let all = self.callees.iter().flat_map(|it| &it.context);
        let all = all.map(|it| {
            Constraint::new(
                &it.class,
                it.arguments.iter().map(|it| self.unifier.apply(it)),
            )
        });
        all.filter(|it| !occurrences(&it.arguments).is_empty())
            .collect()
    }

    /// Gives the last function the type that its role asks for.
    fn require(&mut self, wanted: &Type) -> Result<(), Diagnostic> {
        let Callee {
            function,
            context,
            body,
        } = self.callees.last().expect("one was added");
        if self.unifier.unify(body, wanted) {
            return Ok(());
        }
        let (name, own) = (function.name.text(), schemes::shown(context, body));
        let error = Diagnostic::error(format!("`{name}` has the type {own}"));
        Err(error.with_note(format!(
            "as a contract, it must fit {}",
            schemes::shown(&[], wanted)
        )))
    }

    /// A predicate on the arguments, and perhaps on the result too.
    fn add_predicate(
        &mut self,
        predicate: &Arc<Value>,
        has_result: bool,
    ) -> Result<(), Diagnostic> {
        self.add(predicate);
        let subject = self.subject();
        let (mut parameters, result) = subject.split(usize::MAX);
        parameters.extend(has_result.then_some(result));
        self.require(&Type::function(
            parameters.into_iter().cloned(),
            Type::of(Builtin::Bool),
        ))
    }
}

struct Writer<'a> {
    /// The tested module.
    checked: &'a Checked,
    selection: &'a Selection,
    /// An import for which the selection leaves out all tests.
    unsafe_module: Option<&'a str>,
    code: Code,
    shapes: Shapes<'a>,
}

impl Writer<'_> {
    /// The report gives places in `written`, which no preprocessor has changed.
    fn main_module(&mut self, written: &CurryModule) -> Result<String, Diagnostic> {
        let places = first_declarations(written);
        let mut claims = claims::claims(self.checked);
        claims.retain(|(_, claim)| match claim {
            Claim::Specification(_) | Claim::Postcondition(_) => self.selection.contracts,
            Claim::Determinism(_) => self.selection.determinism,
            _ => true,
        });
        // A mistake in a precondition is reported there, and not where it is used.
        claims.sort_by_key(|(_, claim)| !matches!(claim, Claim::Precondition(_)));
        let mut entries = Vec::new();
        for (function, claim) in claims {
            let name = match &claim {
                Claim::Determinism(subject) => subject.text(),
                _ => function.name.text(),
            };
            let span = places.get(&**name).copied();
            let (constructor, content) = match self.claim(function, &claim) {
                Err(Obstacle::Error(error)) => {
                    return Err(error.at(&written.source, span.unwrap_or_default()));
                }
                Ok(Entry::Silent) => continue,
                Ok(Entry::Closed(property)) => ("Property", format!("Right ({property})")),
                Ok(Entry::Quantified(tests)) => ("WithRandom", tests),
                Ok(Entry::Impostor(warning)) => ("Impostor", string_literal(&warning)),
                Err(Obstacle::Untestable(reason)) => {
                    ("Property", format!("Left {}", string_literal(&reason)))
                }
            };
            let line = span.map(|it| written.source.line_of(it));
            let place = line.map_or(String::new(), |line| format!(":{line}"));
            let (name, place) = (
                string_literal(name),
                string_literal(&format!("{}{place}", written.source.path)),
            );
            entries.push((line, format!("{constructor} {name} {place} ({content})")));
        }
        entries.sort_by_key(|(line, _)| *line);
        let entries = Vec::from_iter(entries.into_iter().map(|(_, entry)| entry));
        Ok(format!(
            "{}\nmain :: IO ()\nmain = runSuite $ \\operands ->\n  [ {}\n  ]\n{}",
            self.code.header(),
            entries.join("\n  , "),
            self.shapes.definitions()
        ))
    }

    fn claim(&mut self, function: &Arc<Value>, claim: &Claim) -> Result<Entry, Obstacle> {
        let mut test = Test::default();
        match claim {
            Claim::Property => {
                test.add(function);
                let is_action = is_of(function.scheme().body.split(usize::MAX).1, Builtin::PropIo);
                if is_action && !self.selection.effects {
                    return Err(Obstacle::Untestable("the suite has --noiotest".into()));
                }
                // Made-up arguments could name any file.
                if is_action && test.subject().as_function().is_some() {
                    let reason = "a PropIO is run only if it has no parameters";
                    return Err(Obstacle::Untestable(reason.into()));
                }
                let prefix = if is_action { "inIO " } else { "" };
                self.for_all(&test, false, |calls| format!("{prefix}{}", calls[0]))
            }
            Claim::Equivalence(sides) => {
                for (side, node) in sides {
                    test.add_as_used(side, self.checked.typing.of_node(*node));
                }
                test.require(&test.subject())?;
                self.equivalence(test)
            }
            Claim::Specification(subject) => {
                self.add_subject(&mut test, subject, function)?;
                test.add(function);
                test.require(&test.subject())?;
                self.equivalence(test)
            }
            Claim::Postcondition(subject) => {
                self.add_subject(&mut test, subject, function)?;
                test.add_predicate(function, true)?;
                self.add_precondition(&mut test, subject)?;
                self.for_all(&test, false, |calls| {
                    format!("satisfies {} {}", calls[0], calls[1])
                })
            }
            Claim::Precondition(subject) => {
                self.add_subject(&mut test, subject, function)?;
                test.add_predicate(function, false)?;
                Ok(Entry::Silent)
            }
            Claim::Determinism(subject) => {
                test.add(function);
                self.add_precondition(&mut test, subject)?;
                self.for_all(&test, false, |calls| format!("atMostOneValue {}", calls[0]))
            }
            Claim::Impostor => {
                let result = function.scheme().body.split(usize::MAX).1;
                let remedy = match is_of(result, Builtin::Bool) {
                    true => "; write `always (...)` around it, or compare with `-=-`",
                    false => "",
                };
                let result = schemes::shown(&[], result);
                Ok(Entry::Impostor(format!(
                    "not tested, since its result is {result} and not a Prop{remedy}"
                )))
            }
        }
    }

    fn add_subject(
        &self,
        test: &mut Test,
        subject: &Global,
        contract: &Value,
    ) -> Result<(), Diagnostic> {
        let found = self.checked.world.value(subject);
        let Some(function) = found.filter(|it| it.as_constructor().is_none()) else {
            let (contract, subject) = (contract.name.text(), subject.text());
            let message = format!("`{contract}` is a contract, but the module has no `{subject}`");
            return Err(Diagnostic::error(message));
        };
        test.add(function);
        Ok(())
    }

    fn add_precondition(&self, test: &mut Test, subject: &Global) -> Result<(), Diagnostic> {
        let module = self.checked.world.module(subject.module());
        let Some(precondition) = module.and_then(|it| claims::precondition(it, subject)) else {
            return Ok(());
        };
        test.conditions.push(test.callees.len());
        test.add_predicate(precondition, false)
    }

    /// Of the test's two functions, under the preconditions of both.
    fn equivalence(&mut self, mut test: Test) -> Result<Entry, Obstacle> {
        for index in 0..2 {
            let subject = test.callees[index].function.name.clone();
            self.add_precondition(&mut test, &subject)?;
        }
        let body = |calls: &[String]| format!("equivalent operands {} {}", calls[0], calls[1]);
        self.for_all(&test, true, body)
    }

    /// Binds `x0`, `x1` and so on, and gives `body` each function applied to them.
    fn for_all(
        &mut self,
        test: &Test,
        are_operands: bool,
        body: impl FnOnce(&[String]) -> String,
    ) -> Result<Entry, Obstacle> {
        if let Some(module) = self.unsafe_module {
            let reason = format!("the suite has --noiotest, and the module uses {module}");
            return Err(Obstacle::Untestable(reason));
        }
        let context = test.context();
        if let Some(own) = context.iter().find(|it| **it.class.module() != *PRELUDE) {
            let reason = format!("the class {} has no default type", own.class.text());
            return Err(Obstacle::Untestable(reason));
        }
        let default_type = self.selection.default_type;
        let ground = |callee: &Callee| {
            schemes::defaulted(
                &context,
                &test.unifier.apply(&callee.body),
                Some(default_type),
            )
        };
        let subject = ground(&test.callees[0]);
        let (parameters, result) = subject.split(usize::MAX);
        if is_of(result, Builtin::Io) {
            return Err(Obstacle::Untestable("its result is an action".into()));
        }
        let (mut quantifiers, mut shapes, mut needs_type) = (Vec::new(), Vec::new(), false);
        for parameter in parameters {
            let (shape, is_plain) = self.shapes.of(&mut self.code, parameter)?;
            quantifiers.push(match (are_operands, is_plain) {
                (true, _) => format!("shaped operands {shape}"),
                (false, false) => format!("shaped Total {shape}"),
                (false, true) => "parameter".into(),
            });
            needs_type |= !are_operands && is_plain;
            shapes.push(shape);
        }
        // `parameter` takes its type from the first function.
        needs_type &= !occurrences([&test.callees[0].body]).is_empty();
        let variables = String::from_iter((0..quantifiers.len()).map(|it| format!(" x{it}")));
        let mut calls = Vec::new();
        for callee in &test.callees {
            let is_annotated = !callee.context.is_empty() || calls.is_empty() && needs_type;
            let own = is_annotated.then(|| ground(callee));
            let function = self.code.function(&callee.function.name, own.as_ref());
            calls.push(format!("({function}{variables})"));
        }
        let guard = |body, &index: &usize| format!("{} ==> {body}", calls[index]);
        let body = test.conditions.iter().rfold(body(&calls), guard);
        let bind = |body, (index, quantifier)| format!("{quantifier} (\\x{index} -> {body})");
        if quantifiers.is_empty() {
            return Ok(Entry::Closed(body));
        }
        let enumerated = quantifiers
            .iter()
            .enumerate()
            .rfold(format!("test{variables}"), bind);
        let callees = test.callees.iter().map(|it| &it.function.name);
        let random = format!(
            "randomTests {} {} [{}] test",
            literals::around(&self.checked.module, callees),
            if are_operands { "operands" } else { "Total" },
            shapes.join(", ")
        );
        Ok(Entry::Quantified(format!(
            "(\\test -> ({enumerated}, {random})) (\\{variables} -> {body})"
        )))
    }
}

/// For each function, the first declaration that starts with its name.
fn first_declarations(module: &CurryModule) -> FxHashMap<&str, Span> {
    let last_to_first = module.syntax().tree.declarations.iter().rev();
    last_to_first
        .filter_map(|it| Some((&***it.functions().first()?, it.span)))
        .collect()
}
