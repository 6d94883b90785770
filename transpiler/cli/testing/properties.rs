//! `--test`: a program that checks the [claims](super::claims) of a module.
//!
//! The module is translated without its export list, and a main module is written that hands each
//! claim to `Test.Prop.Runner`:
//!
//! ```text
//! shorter :: Eq a => a -> [a] -> Prop
//!
//! Property "shorter" "M.curry:7" (Right (parameter (\x0 -> parameter (\x1 ->
//!   (M.shorter :: Ordering -> [Ordering] -> Prop) x0 x1))))
//! ```

use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_formats::flatcurry::types::{Scheme, builtin_type};
use sprite_formats::flatcurry::{Expression, Function, Type, types};
use sprite_formats::icurry::Name;
use sprite_formats::mangling;
use sprite_project::curry::CurryModule;
use sprite_project::curry::declarations::{Kind, declarations};
use sprite_project::curry::outline::{Token, literal, tokens};
use sprite_project::loader::{Content, Loader, ModuleFile};
use sprite_source::{Diagnostic, Source};
use sprite_toolchain::Level;

use super::claims::{self, Claim, is_named};
use super::code::{Code, MAIN_MODULE, Obstacle};
use super::shapes::Shapes;
use super::unifier::Unifier;
use crate::build::pipeline::Pipeline;
use crate::driver::Driver;

/// For a type variable that need not be a number. Three values find more faults than two.
const DEFAULT_TYPE: Builtin = Builtin::Ordering;

pub fn pipeline<'a>(
    driver: &'a Driver,
    file: &ModuleFile,
    level: Level,
) -> Result<Pipeline<'a>, Diagnostic> {
    let Content::Curry(module) = &file.content else {
        let message = format!("--test needs the Curry source of {}", file.path.display());
        return Err(Diagnostic::error(message));
    };
    // As it is first, so that a mistake in its export list is reported too.
    Loader::new(&driver.session, Some(file))?.check(module)?;
    let opened = ModuleFile {
        path: file.path.clone(),
        content: Content::Curry(without_export_list(module)),
    };
    let mut code = Code::new(Loader::new(&driver.session, Some(&opened))?);
    let shapes = Shapes::new(code.module(&module.name)?);
    let mut writer = Writer { code, shapes };
    let main = Source::new("<properties>", writer.main_module(module)?);
    let mut loader = writer.code.loader;
    let root = loader.root(&Content::Curry(CurryModule::plain(MAIN_MODULE, main)))?;
    Pipeline::new(driver, loader, root, "main", level)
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

/// A function that a test calls.
struct Callee {
    name: Name,
    signature: Type,
    /// Its type in this test.
    scheme: Scheme,
}

/// The functions of one test. All are applied to the arguments of the first.
#[derive(Default)]
struct Test {
    unifier: Unifier,
    callees: Vec<Callee>,
    /// Those among them that are preconditions.
    conditions: Vec<usize>,
}

impl Test {
    fn add(&mut self, name: &Name, signature: &Type) -> Type {
        let own = self.unifier.instantiate(signature);
        self.callees.push(Callee {
            name: name.clone(),
            signature: signature.clone(),
            scheme: Scheme::of(&own),
        });
        own
    }

    fn subject(&self) -> Type {
        self.unifier.resolve(&self.callees[0].scheme.body)
    }

    /// Gives the last function the type that its role asks for.
    fn require(&mut self, wanted: &Type) -> Result<(), Diagnostic> {
        let Callee { name, scheme, .. } = self.callees.last().expect("one was added");
        if self.unifier.unify(&scheme.body, wanted) {
            return Ok(());
        }
        let error = Diagnostic::error(format!("`{}` has the type {scheme}", name.name));
        Err(error.with_note(format!("as a contract, it must fit {}", Scheme::of(wanted))))
    }

    /// A predicate on the arguments, and perhaps on the result too.
    fn add_predicate(&mut self, predicate: &Function, has_result: bool) -> Result<(), Diagnostic> {
        self.add(&predicate.name, &predicate.signature);
        let subject = self.subject();
        let mut parameters = subject.parameters();
        parameters.extend(has_result.then(|| subject.result()));
        self.require(&Type::function(
            parameters,
            builtin_type(Builtin::Bool, Vec::new()),
        ))
    }
}

struct Writer<'a> {
    code: Code<'a>,
    shapes: Shapes,
}

impl Writer<'_> {
    fn main_module(&mut self, tested: &CurryModule) -> Result<String, Diagnostic> {
        let module = self.code.module(&tested.name)?;
        let first_words = first_words(&tested.code);
        let mut claims = Vec::from_iter(
            module
                .functions
                .iter()
                .filter_map(|it| Some((it, Claim::of(it)?))),
        );
        // A mistake in a precondition is reported there, and not where it is used.
        claims.sort_by_key(|(_, claim)| !matches!(claim, Claim::Precondition(_)));
        let mut entries = Vec::new();
        for (function, claim) in claims {
            let name = match &claim {
                Claim::Determinism(subject) => &subject.name,
                _ => &function.name.name,
            };
            let word = first_words.iter().find(|(it, _)| *it == &**name);
            let span = word.map(|(_, word)| word.span()).unwrap_or_default();
            let testable = match self.claim(function, &claim) {
                Err(Obstacle::Error(error)) => return Err(error.at(&tested.source, span)),
                _ if matches!(claim, Claim::Precondition(_)) => continue,
                Ok(property) => format!("Right ({property})"),
                Err(Obstacle::Untestable(reason)) => format!("Left {}", literal(&reason)),
            };
            let line = word.map(|(_, word)| tested.code[..word.start].matches('\n').count() + 1);
            let place = line.map_or(String::new(), |line| format!(":{line}"));
            let (name, place) = (
                literal(name),
                literal(&format!("{}{place}", tested.source.path)),
            );
            entries.push((line, format!("Property {name} {place} ({testable})")));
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

    /// Curry for a `Prop`.
    fn claim(&mut self, function: &Function, claim: &Claim) -> Result<String, Obstacle> {
        let mut test = Test::default();
        match claim {
            Claim::Property => {
                test.add(&function.name, &function.signature);
                let is_action = is_named(function.signature.result(), Builtin::PropIo);
                // Made-up arguments could name any file.
                if is_action && !test.subject().parameters().is_empty() {
                    let reason = "a PropIO is run only if it has no parameters";
                    return Err(Obstacle::Untestable(reason.into()));
                }
                let prefix = if is_action { "inIO " } else { "" };
                self.for_all(&test, false, |calls| format!("{prefix}{}", calls[0]))
            }
            Claim::Equivalence(sides) => {
                for side in sides {
                    self.add_operation(&mut test, side)?;
                }
                test.require(&test.subject())?;
                self.equivalence(test)
            }
            Claim::Specification(subject) => {
                self.add_subject(&mut test, subject, function)?;
                test.add(&function.name, &function.signature);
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
                Ok(String::new())
            }
            Claim::Determinism(subject) => {
                test.add(&function.name, &function.signature);
                self.add_precondition(&mut test, subject)?;
                self.for_all(&test, false, |calls| format!("atMostOneValue {}", calls[0]))
            }
        }
    }

    fn add_subject(
        &mut self,
        test: &mut Test,
        subject: &Name,
        contract: &Function,
    ) -> Result<(), Diagnostic> {
        let Some(signature) = self.code.signature(subject)? else {
            let (contract, subject) = (&contract.name.name, &subject.name);
            let message = format!("`{contract}` is a contract, but the module has no `{subject}`");
            return Err(Diagnostic::error(message));
        };
        test.add(subject, &signature);
        Ok(())
    }

    fn add_precondition(&mut self, test: &mut Test, subject: &Name) -> Result<(), Diagnostic> {
        let module = self.code.module(&subject.module)?;
        let Some(precondition) = claims::precondition(&module, subject) else {
            return Ok(());
        };
        test.conditions.push(test.callees.len());
        test.add_predicate(precondition, false)
    }

    /// The dictionaries that it is given tell what a type annotation said.
    fn add_operation(&mut self, test: &mut Test, side: &Expression) -> Result<(), Diagnostic> {
        if let Expression::Call(call) = side {
            let signature = self.known_signature(&call.name)?;
            let own = test.add(&call.name, &signature);
            self.apply(&mut test.unifier, own, &call.arguments)?;
        }
        Ok(())
    }

    fn apply(
        &mut self,
        unifier: &mut Unifier,
        mut function: Type,
        dictionaries: &[Expression],
    ) -> Result<Type, Diagnostic> {
        for dictionary in dictionaries {
            if let (Expression::Call(call), Type::Function(from, to)) = (dictionary, &function) {
                let own = unifier.instantiate(&self.known_signature(&call.name)?);
                let given = self.apply(unifier, own, &call.arguments)?;
                unifier.unify(from, &given);
                function = (**to).clone();
            }
        }
        Ok(function)
    }

    fn known_signature(&mut self, name: &Name) -> Result<Type, Diagnostic> {
        let missing = || Diagnostic::error(format!("cannot find the type of `{name}`"));
        self.code.signature(name)?.ok_or_else(missing)
    }

    /// Of the test's two functions, under the preconditions of both.
    fn equivalence(&mut self, mut test: Test) -> Result<String, Obstacle> {
        for index in 0..2 {
            let subject = test.callees[index].name.clone();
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
    ) -> Result<String, Obstacle> {
        let schemes = test
            .callees
            .iter()
            .map(|it| test.unifier.resolve_scheme(&it.scheme));
        let schemes = Vec::from_iter(schemes);
        let mut whole = Scheme::of(&schemes[0].body);
        schemes.iter().for_each(|it| whole.add_context_of(it));
        self.require_defaults(&whole)?;
        let ground = whole.ground(DEFAULT_TYPE);
        if types::is_action(ground.result()) {
            return Err(Obstacle::Untestable("its result is an action".into()));
        }
        let (mut quantifiers, mut needs_type) = (Vec::new(), false);
        for parameter in ground.parameters() {
            let (shape, is_plain) = self.shapes.of(&mut self.code, parameter)?;
            quantifiers.push(match (are_operands, is_plain) {
                (true, _) => format!("shaped operands {shape}"),
                (false, false) => format!("shaped Total {shape}"),
                (false, true) => "parameter".into(),
            });
            needs_type |= !are_operands && is_plain;
        }
        // `parameter` takes its type from the first function.
        needs_type &= types::has_variable(&test.callees[0].signature);
        let variables = String::from_iter((0..quantifiers.len()).map(|it| format!(" x{it}")));
        let mut calls = Vec::new();
        for (callee, scheme) in test.callees.iter().zip(&schemes) {
            let is_annotated = callee.signature.is_overloaded() || calls.is_empty() && needs_type;
            let own = is_annotated.then(|| whole.ground_part(&scheme.body, DEFAULT_TYPE));
            let function = self.code.function(&callee.name, own.as_ref());
            calls.push(format!("({function}{variables})"));
        }
        let guard = |body, &index: &usize| format!("{} ==> {body}", calls[index]);
        let body = test.conditions.iter().rfold(body(&calls), guard);
        let bind = |body, (index, quantifier)| format!("{quantifier} (\\x{index} -> {body})");
        Ok(quantifiers.iter().enumerate().rfold(body, bind))
    }

    fn require_defaults(&mut self, scheme: &Scheme) -> Result<(), Obstacle> {
        let prelude = self.code.module(PRELUDE)?;
        for class in scheme.classes() {
            let dictionary = mangling::dictionary(class);
            if !(prelude.types.iter()).any(|it| *it.data.name.name == *dictionary) {
                let reason = format!("the class {class} has no default type");
                return Err(Obstacle::Untestable(reason));
            }
        }
        Ok(())
    }
}

/// The functions of a module, each with the start of a declaration that it heads.
fn first_words(code: &str) -> Vec<(&str, Token<'_>)> {
    let mut found = Vec::new();
    for declaration in declarations(code) {
        let first = declaration.names().into_iter().next();
        let function = first.filter(|it| it.kind == Kind::Function);
        found.extend(function.map(|it| (it.name, declaration.words[0])));
    }
    found
}
