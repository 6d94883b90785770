//! An expression as a function of a module, and the front end's errors as places in the expression.

use std::collections::BTreeSet;

use sprite_formats::builtins::{PRELUDE, PROMPT};
use sprite_project::curry::CurryModule;
use sprite_project::curry::outline::{Body, Token, advance, next_tab_stop, tokens};
use sprite_source::{Diagnostic, Source, Span};

/// What messages call the text that the user typed.
const PATH: &str = "<expression>";

pub struct Expression {
    source: Source,
    /// Where a last clause `where x, y free` starts, and its variables.
    free: Option<(usize, Vec<String>)>,
}

/// What to add to a module besides the expression.
#[derive(Clone, Default)]
pub struct Extras {
    pub imports: Vec<String>,
    pub qualified_imports: BTreeSet<String>,
    pub signature: Option<String>,
    pub shows_bindings: bool,
    /// Each a `let` without its `in`, the outermost first.
    pub definitions: Vec<String>,
    /// A function of `Sprite.Prompt` to apply to the whole.
    pub wrapper: Option<&'static str>,
}

/// A module with an expression in it.
pub struct Extended {
    pub module: CurryModule,
    pub goal: String,
    /// The line, from 1, of the expression's start, and the blanks before each of its lines.
    first_line: usize,
    margin: usize,
}

impl Expression {
    pub fn new(text: &str) -> Result<Expression, Diagnostic> {
        if tokens(text).next().is_none() {
            return Err(Diagnostic::error("the expression is empty"));
        }
        let source = Source::new(PATH, text.trim_end().to_owned());
        let tokens: Vec<_> = tokens(&source.text).collect();
        // It would count among the imports of the module around the expression.
        if let Some(import) = tokens.iter().find(|token| token.text == "import") {
            return Err(Diagnostic::error("an expression cannot import a module")
                .at(&source, import.span())
                .with_note("import it in the input, or use `:add MODULE` in --repl"));
        }
        let free = free_clause(&tokens);
        Ok(Expression { source, free })
    }

    pub fn has_free_variables(&self) -> bool {
        self.free.is_some()
    }

    /// Adds the imports before the module's first declaration, and the function after its last.
    pub fn extend(&self, base: &CurryModule, extras: &Extras) -> Extended {
        let code = &*base.code;
        let body = Body::of(code);
        let start_line = format!("\n{}", " ".repeat(body.indent));
        let separator = if body.has_braces { "; " } else { "" };

        let mut text = code[..body.start].to_owned();
        if body.start == code.len() {
            text += &start_line;
        }
        for import in imports(base, extras) {
            text += &format!("import {import}{start_line}{separator}");
        }
        text += &code[body.start..body.end];

        let mut goal = String::from("it");
        while tokens(code)
            .chain(tokens(&self.source.text))
            .chain(extras.definitions.iter().flat_map(|it| tokens(it)))
            .any(|token| token.text == goal)
        {
            goal.push('\'');
        }
        if let Some(signature) = &extras.signature {
            text += &format!("{start_line}{separator}{goal} :: {signature}");
        }
        text += &format!("{start_line}{separator}{goal} =");
        // Whole tab stops, so that the expression's own layout is kept.
        let mut margin = next_tab_stop(body.indent);
        let mut end = String::new();
        // The expression gets a rule of its own, so that its `where` hides what is defined.
        if !extras.definitions.is_empty() || extras.wrapper.is_some() {
            let next_line = format!("\n{:margin$}", "");
            for definition in &extras.definitions {
                text += &format!("{next_line}{definition}{next_line}in");
            }
            text += &format!("{next_line}let {goal} =");
            let wrapper = extras.wrapper.map(|it| format!("{PROMPT}.{it} "));
            end = format!("{next_line}in {}{goal}", wrapper.unwrap_or_default());
            margin = next_tab_stop(margin);
        }
        let mut expression = self.source.text.to_string();
        if let Some((clause, variables)) = self.free.as_ref().filter(|_| extras.shows_bindings) {
            let names: Vec<_> = variables.iter().map(|name| format!("\"{name}\"")).collect();
            let pair = |rest, name| format!("({name}, {rest})");
            let values = variables.iter().rfold(String::from("()"), pair);
            text += &format!(" Sprite.Prompt.Bindings [{}] {values} (", names.join(", "));
            expression.insert(*clause, ')');
        }
        let first_line = text.matches('\n').count() + 2;
        for line in expression.split('\n') {
            text += &format!("\n{}{line}", " ".repeat(margin));
        }
        text += &format!("{end}\n{}", &code[body.end..]);

        let source = Source::new(PATH, text);
        let module = CurryModule::plain(&base.name, source);
        Extended {
            module,
            goal,
            first_line,
            margin,
        }
    }
}

fn free_clause(tokens: &[Token]) -> Option<(usize, Vec<String>)> {
    let keyword = tokens.iter().rposition(|token| token.text == "where")?;
    let clause = &tokens[keyword + 1..];
    let is_variable = |token: &&Token| token.text != "free" && ![",", ";"].contains(&token.text);
    let variables: Vec<_> = clause.iter().filter(is_variable).collect();
    let declares_only = variables
        .iter()
        .all(|token| token.is_name() || token.text.starts_with('_'));
    let names = variables
        .iter()
        .map(|token| token.text.to_owned())
        .collect();
    (declares_only && clause.last()?.text == "free").then_some((tokens[keyword].start, names))
}

fn imports(base: &CurryModule, extras: &Extras) -> Vec<String> {
    let mut qualified = extras.qualified_imports.clone();
    if extras.shows_bindings || extras.wrapper.is_some() {
        qualified.insert(PROMPT.into());
    }
    // Any import of the Prelude would end the implicit one.
    if base
        .outline()
        .imports
        .iter()
        .all(|(name, _)| name != PRELUDE)
    {
        qualified.remove(PRELUDE);
    }
    let qualified = qualified.iter().map(|name| format!("qualified {name}"));
    extras.imports.iter().cloned().chain(qualified).collect()
}

/// The offset of a line and a column, both from 0, or of the nearest place before it.
fn offset_of(text: &str, line: usize, column: usize) -> usize {
    let mut place = (0, 0);
    for (offset, character) in text.char_indices() {
        if place.0 == line && (place.1 >= column || character == '\n') {
            return offset;
        }
        place = match character {
            '\n' => (place.0 + 1, 0),
            _ => (place.0, advance(place.1, character)),
        };
    }
    text.len()
}
