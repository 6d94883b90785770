//! The names that a front end, or the translation to ICurry, makes up. No other file puts one
//! together or takes one apart.
//!
//! | name | is |
//! |---|---|
//! | `_Dict#Eq` | the type of a class's dictionaries, and its constructor |
//! | `_inst#Prelude.Eq#M.T` | the function that builds an instance's dictionary |
//! | `_impl#==#Prelude.Eq#M.T` | a method of an instance |
//! | `_def#/=#Prelude.Eq` | a default method |
//! | `_super#Prelude.Ord#Prelude.Eq` | the selector of a superclass's dictionary |
//! | `f.go.12._#lambda3` | a lambda in the local function `go` of `f` |
//! | `f_CASE0` | a case of `f` that had to become a function |
//!
//! These are the spellings of front end 2. [`instance_key`] has those of front end 3, which are ours.

// ---- Classes and instances ----

/// Of a class's dictionary type.
pub fn dictionary(class: &str) -> String {
    format!("_Dict#{class}")
}

/// The class, if this is the name of its dictionary's type or constructor.
pub fn class_of_dictionary(name: &str) -> Option<&str> {
    name.strip_prefix("_Dict#")
}

/// The class is qualified. The type is given with its module, which lists and tuples do without.
pub fn instance(class: &str, module: &str, data: &str) -> String {
    match data.starts_with(char::is_alphabetic) {
        true => format!("_inst#{class}#{module}.{data}"),
        false => format!("_inst#{class}#{data}"),
    }
}

/// One of the types of an instance, as names spell it. `head` is a qualified constructor, a built-in one
/// or a variable's number, and the `arguments` are spelt so themselves.
pub fn instance_type(head: &str, arguments: &str) -> String {
    format!("#{head}{arguments}#")
}

/// The class is qualified, and the `types` are [spelt](instance_type).
pub fn instance_for(class: &str, types: &str) -> String {
    format!("_inst#{class}{types}")
}

pub fn implementation_for(method: &str, class: &str, types: &str) -> String {
    format!("_impl#{method}#{class}{types}")
}

pub fn superclass_selector(class: &str, superclass: &str, types: &str) -> String {
    format!("_super#{class}#{superclass}{types}")
}

pub fn default_method(method: &str, class: &str) -> String {
    format!("_def#{method}#{class}")
}

/// The qualified class, if this is the name of an instance or of a function inside one.
pub fn class_of_instance(name: &str) -> Option<&str> {
    name.strip_prefix("_inst#")?.split('#').next()
}

/// For a method of an instance: the method, and the qualified class and type.
pub fn implementation(name: &str) -> Option<(&str, &str, &str)> {
    let (method, rest) = method(instance_key(name)?.strip_prefix("_impl#")?)?;
    let (class, data) = rest.split_once('#')?;
    Some((method, class, data))
}

/// The name of an instance, a method's implementation or a superclass's selector as front end 2
/// spells it. Front end 3 adds the variables of the instance's type:
///
/// | front end 2                     | front end 3                        |
/// |---------------------------------|------------------------------------|
/// | `_inst#Prelude.Eq#Prelude.Int`  | `_inst#Prelude.Eq#Prelude.Int#`    |
/// | `_impl#==#Prelude.Eq#(,)`       | `_impl#==#Prelude.Eq#(,)#0##1##`   |
/// | `_super#Prelude.Ord#Prelude.Eq` | `_super#Prelude.Ord#Prelude.Eq#0#` |
pub fn instance_key(name: &str) -> Option<&str> {
    let mut key = match name.split_once('#')?.0 {
        "_inst" | "_impl" => name.strip_suffix('#').unwrap_or(name),
        "_super" => name,
        _ => return None,
    };
    while let Some((rest, number)) = key.strip_suffix('#').and_then(|key| key.rsplit_once('#'))
        && number.parse::<u32>().is_ok()
    {
        key = rest;
    }
    Some(key)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Generation {
    Second,
    Third,
    Ours,
}

/// A private function by which ICurry says that our own front end made it. Only a module has it that
/// would otherwise be taken to pass dictionaries in another order.
pub const OUR_MARK: &str = "_#sprite";

/// The front end that a function's name tells of. A part of an instance may seem to be older than it is.
pub fn generation(name: &str) -> Option<Generation> {
    match instance_key(name) {
        Some(_) if name.ends_with('#') => Some(Generation::Third),
        Some(_) => Some(Generation::Second),
        None => (name == OUR_MARK).then_some(Generation::Ours),
    }
}

/// A function that takes the dictionaries of `module.name` in another order.
pub fn adapter(module: &str, name: &str) -> String {
    format!("_#sorted#{module}#{name}")
}

/// `M._impl#show#Prelude.Show#M.T.f` as `M.show#T.f`.
pub fn without_instance(name: &str) -> String {
    let short = || {
        let (module, rest) = name.split_once("_impl#")?;
        let (method, rest) = rest.split_once('#')?;
        let instance = rest.split_once('#')?.1;
        let instance = instance.strip_prefix(module).unwrap_or(instance);
        Some(format!("{module}{method}#{instance}"))
    };
    short().unwrap_or_else(|| name.into())
}

/// What FlatCurry gives a type that has no constructors, to tell it from an external type.
pub fn constructor_of_empty_type(data: &str) -> String {
    format!("_Constr#{data}")
}

// ---- Functions that the source does not have ----

/// What the front end makes a function of.
#[derive(Clone, Copy)]
pub enum Local<'a> {
    Function(&'a str),
    Lambda,
    /// It takes this variable out of a pattern.
    Selector(&'a str),
    /// The body of an alternative that matching reaches in several ways.
    Alternative,
}

/// `number` tells it from the others inside that function.
pub fn local(function: &str, kind: Local, number: usize) -> String {
    match kind {
        Local::Function(name) => format!("{function}.{name}.{number}"),
        Local::Lambda => format!("{function}._#lambda{number}"),
        Local::Selector(variable) => format!("{function}._#selFP{number}#{variable}"),
        Local::Alternative => format!("{function}._#alternative{number}"),
    }
}

/// What has been lifted out of a function, because ICurry allows it only as a whole body.
#[derive(Clone, Copy)]
pub enum Lifted {
    Case,
    Let,
}

/// `number` tells it from the others of that function. Primes may be added.
pub fn lifted(function: &str, kind: Lifted, number: usize) -> String {
    match kind {
        Lifted::Case => format!("{function}_CASE{number}"),
        Lifted::Let => format!("{function}_LET{number}"),
    }
}

/// Whether no source could name it: it is a local function, a lambda, or part of a class or instance.
pub fn is_made_by_front_end(name: &str) -> bool {
    name.contains(char::is_alphabetic) && name.contains(['#', '.'])
}

/// Whether the front end or the translation to ICurry made this function up.
pub fn is_generated(name: &str) -> bool {
    is_made_by_front_end(name) || without_lifting(name).is_some()
}

// ---- What the user called a function ----

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner<'a> {
    Module,
    /// A default method, and its class.
    Class(&'a str),
    /// A method, its class and its type.
    Instance(&'a str, &'a str),
}

/// `f.go.12._#lambda3` has the declaration `f`, and the locals `go` and a lambda.
#[derive(Debug, PartialEq, Eq)]
pub struct SourceName<'a> {
    pub declaration: &'a str,
    pub owner: Owner<'a>,
    /// The local functions around it, itself included, outermost first.
    pub locals: Vec<&'a str>,
    /// Whether it is only a part of the function so named, with arguments of its own.
    pub is_part: bool,
}

pub const LAMBDA: &str = "<lambda>";
pub const PATTERN: &str = "<pattern>";

fn is_symbol(character: char) -> bool {
    "~!@#$%^&*+-=<>:?./|\\".contains(character)
}

fn without_lifting(name: &str) -> Option<&str> {
    let digits = name.trim_end_matches('\'');
    let stem = digits.trim_end_matches(|it: char| it.is_ascii_digit());
    let marks = ["_CASE", "_COMPLEXCASE", "_LET", "_FREE"].into_iter();
    let whole = marks.into_iter().find_map(|mark| stem.strip_suffix(mark))?;
    (stem != digits && !whole.is_empty()).then_some(whole)
}

/// The first name of `f.go.12` or `+++.go.12`, and what follows the dot.
fn first_name(text: &str) -> (&str, &str) {
    let end = match text.find(|it| !is_symbol(it)) {
        Some(0) => text.find('.'),
        Some(end) => text[..end].rfind('.'),
        None => None,
    };
    end.map_or((text, ""), |end| (&text[..end], &text[end + 1..]))
}

/// The last name of `M.T#0##.go.12`, up to the first `#` or local name, and the local names.
fn type_name(text: &str) -> (&str, &str) {
    let is_local = |&(at, _): &(usize, &str)| !text[at + 1..].starts_with(char::is_uppercase);
    let end = text.match_indices('.').find(is_local).map(|(at, _)| at);
    let (name, locals) = end.map_or((text, ""), |end| (&text[..end], &text[end + 1..]));
    let name = name.split('#').next().unwrap_or(name);
    (name.rsplit('.').next().unwrap_or(name), locals)
}

/// A method may have `#` in its own name, but is followed by a module's.
fn method(text: &str) -> Option<(&str, &str)> {
    let is_end =
        |&(at, _): &(usize, &str)| at > 0 && text[at + 1..].starts_with(char::is_uppercase);
    let (end, _) = text.match_indices('#').find(is_end)?;
    Some((&text[..end], &text[end + 1..]))
}

fn of_class(name: &str) -> Option<(&str, Owner<'_>, &str)> {
    if let Some(rest) = name.strip_prefix("_def#") {
        let (method, rest) = method(rest)?;
        let (class, locals) = type_name(rest);
        return Some((method, Owner::Class(class), locals));
    }
    let (method, rest) = method(name.strip_prefix("_impl#")?)?;
    let (class, rest) = rest.split_once('#')?;
    let (data, locals) = type_name(rest);
    Some((method, Owner::Instance(type_name(class).0, data), locals))
}

impl<'a> SourceName<'a> {
    pub fn of(name: &'a str) -> Self {
        if let Some(whole) = without_lifting(name) {
            return Self {
                is_part: true,
                ..Self::of(whole)
            };
        }
        let (declaration, owner, mut rest) = of_class(name).unwrap_or_else(|| {
            let (declaration, rest) = first_name(name);
            (declaration, Owner::Module, rest)
        });
        // Dictionaries, and the variants of a goal, have a `#` in their names.
        let mut is_part = !declaration.starts_with(is_symbol) && declaration.contains('#');
        let mut locals = Vec::new();
        while !rest.is_empty() {
            let local;
            (local, rest) = first_name(rest);
            let shown = match local.strip_prefix("_#") {
                Some(made) if made.starts_with("lambda") => LAMBDA,
                Some(made) if made.starts_with("sel") => PATTERN,
                Some(_) => {
                    is_part = true;
                    continue;
                }
                None if local.bytes().all(|it| it.is_ascii_digit()) => continue,
                None => local,
            };
            if locals.last() == Some(&LAMBDA) {
                locals.pop();
            }
            locals.push(shown);
        }
        Self {
            declaration,
            owner,
            locals,
            is_part,
        }
    }

    pub fn is_anonymous(&self) -> bool {
        matches!(self.locals.last(), Some(&(LAMBDA | PATTERN)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_both_front_ends() {
        let show = Owner::Instance("Show", "T");
        for (name, declaration, owner, locals, is_part) in [
            ("f'", "f'", Owner::Module, &[][..], false),
            (".", ".", Owner::Module, &[], false),
            ("f_CASE0_LET12", "f", Owner::Module, &[], true),
            ("my_LET", "my_LET", Owner::Module, &[], false),
            (
                "f.go.12._#lambda3._#lambda4",
                "f",
                Owner::Module,
                &["go", LAMBDA],
                false,
            ),
            ("f.+++.7", "f", Owner::Module, &["+++"], false),
            ("<.>._#selFP2#x", "<.>", Owner::Module, &[PATTERN], false),
            (
                "_impl#show#Prelude.Show#A.B.T.go.3",
                "show",
                show,
                &["go"],
                false,
            ),
            ("_impl#<#>#Prelude.Show#M.T#0##", "<#>", show, &[], false),
            (
                "_impl#m#M.C#[]_CASE1",
                "m",
                Owner::Instance("C", "[]"),
                &[],
                true,
            ),
            (
                "_def#m#M.C._#lambda1",
                "m",
                Owner::Class("C"),
                &[LAMBDA],
                false,
            ),
        ] {
            let locals = locals.to_vec();
            assert_eq!(
                SourceName::of(name),
                SourceName {
                    declaration,
                    owner,
                    locals,
                    is_part
                }
            );
        }
        assert!(SourceName::of("_inst#Prelude.Eq#M.T").is_part);
    }

    #[test]
    fn both_generations_have_one_key() {
        for (old, added) in [
            ("_inst#Prelude.Eq#Prelude.Int", "#"),
            ("_inst#Prelude.Eq#()", "#"),
            ("_inst#Prelude.Eq#(,)", "#0##1##"),
            ("_inst#Prelude.Functor#(->)", "#0##"),
            ("_impl#area#M.Shape#M.Tree2", "#0##"),
            ("_super#Prelude.Ord#Prelude.Eq", "#0#"),
        ] {
            assert_eq!(instance_key(old), Some(old));
            assert_eq!(instance_key(&format!("{old}{added}")), Some(old));
        }
        assert_eq!(instance_key("$##"), None);
    }

    #[test]
    fn instances_for_different_types_stay_apart() {
        assert_ne!(
            instance_key("_inst#M.Conv#Prelude.Int##[]#Prelude.Char##"),
            instance_key("_inst#M.Conv#Prelude.Int##[]#Prelude.Bool##"),
        );
    }

    #[test]
    fn a_method_may_have_a_hash_in_its_name() {
        let parts = implementation("_impl#<#>#M.C#Prelude.Int#");
        assert_eq!(parts, Some(("<#>", "M.C", "Prelude.Int")));
    }
}
