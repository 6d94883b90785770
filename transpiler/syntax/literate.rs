//! The code of a literate module: the lines that start with `>`, and those in LaTeX's `code` blocks.

use sprite_source::{Diagnostic, Source, Span};

use crate::blanks;

const BEGIN: &str = "\\begin{code}";
const END: &str = "\\end{code}";

pub fn code(source: &Source) -> Result<String, Diagnostic> {
    let refuse = |message: &str, span| Err(Diagnostic::error(message).at(source, span));
    // The front end drops a `>`, which matters only where the two styles must line up.
    let has_blocks = source.text.lines().any(|line| line.trim_end() == BEGIN);
    let (mut lines, mut start, mut open_block) = (Vec::new(), 0, None);
    for line in source.text.split('\n') {
        let span = Span::new(start, start + line.len());
        start += line.len() + 1;
        lines.push(match (line.trim_end(), open_block) {
            (BEGIN, Some(_)) => return refuse("this block of code starts inside another", span),
            (END, None) => return refuse("no block of code has begun here", span),
            (mark @ (BEGIN | END), _) => {
                open_block = (mark == BEGIN).then_some(span);
                blanks(line)
            }
            (_, Some(_)) => line.into(),
            _ => match line.strip_prefix('>') {
                Some(code) if has_blocks => format!("{code} "),
                Some(code) => format!(" {code}"),
                None => blanks(line),
            },
        });
    }
    if let Some(span) = open_block {
        return refuse(&format!("this block of code has no `{END}`"), span);
    }
    if lines.iter().all(|line| line.trim().is_empty()) {
        let message =
            format!("the literate module holds no code: no line starts with `>` or `{BEGIN}`");
        return refuse(&message, Span::default());
    }
    Ok(lines.join("\n"))
}

/// Whether a line has lost its `>`, so that its code lies one byte before its text.
pub fn is_shifted(line_of_text: &str, line_of_code: &str) -> bool {
    let rest = line_of_text.strip_prefix('>');
    rest.is_some_and(|it| !it.trim().is_empty() && line_of_code.strip_suffix(' ') == Some(it))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code_of(text: &'static str) -> Result<String, String> {
        code(&Source::new("M.lcurry", text)).map_err(|error| error.message)
    }

    #[test]
    fn prose_becomes_blanks() {
        assert_eq!(code_of("naïve\n\n> a\n").unwrap(), "      \n\n  a\n");
    }

    #[test]
    fn the_two_styles_line_up_as_in_the_front_end() {
        let code = code_of("> a\n\\begin{code}\n b\n> c\n\\end{code} \nd").unwrap();
        let lines = Vec::from_iter(code.lines().map(str::trim_end));
        assert_eq!(lines, [" a", "", " b", "> c", "", ""]);
    }

    #[test]
    fn blocks_must_match() {
        assert!(code_of("\\begin{code}\na").unwrap_err().contains("has no"));
        assert!(
            code_of("> a\n\\end{code}")
                .unwrap_err()
                .contains("has begun")
        );
        assert!(
            code_of("\\begin{code}\n\\begin{code}")
                .unwrap_err()
                .contains("inside")
        );
    }
}
