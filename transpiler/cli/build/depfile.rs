//! The inputs of a build as a make rule.

use std::path::{Path, PathBuf};

use sprite_source::Diagnostic;

/// Each input but the first also gets an empty rule, so that make goes on when a module is removed.
pub fn rule(output: &Path, inputs: &[PathBuf]) -> Result<Vec<u8>, Diagnostic> {
    let mut rule = escape(output, Place::Target)?;
    rule.push(b':');
    for input in inputs {
        rule.extend(b" \\\n  ");
        rule.extend(escape(input, Place::Prerequisite)?);
    }
    rule.push(b'\n');
    for input in inputs.iter().skip(1) {
        rule.push(b'\n');
        rule.extend(escape(input, Place::Target)?);
        rule.extend(b":\n");
    }
    Ok(rule)
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Target,
    Prerequisite,
}

fn cannot_name(path: &Path, byte: u8) -> Diagnostic {
    let character = char::from(byte);
    let message = format!("make cannot name {path:?}, which has a {character:?} in it");
    Diagnostic::error(message).with_note("rename it, or omit --depfile")
}

fn escape(path: &Path, place: Place) -> Result<Vec<u8>, Diagnostic> {
    let bytes = path.as_os_str().as_encoded_bytes();
    // Make expands a pattern, and with that takes its backslashes once more.
    let is_pattern = bytes.iter().any(|byte| b"*?[".contains(byte));
    let mut name = Vec::new();
    for &byte in bytes {
        let quoted = match byte {
            b'\n' | b'\t' | b';' => return Err(cannot_name(path, byte)),
            b'\\' if is_pattern || bytes.ends_with(b"\\") => return Err(cannot_name(path, byte)),
            // It would be a home folder, even after `./`.
            b'~' if matches!(&name[..], b"" | b"./") => return Err(cannot_name(path, byte)),
            b' ' | b'#' | b':' | b'*' | b'?' | b'[' => true,
            b'%' => place == Place::Target,
            b'|' => place == Place::Prerequisite,
            _ => false,
        };
        if quoted {
            // Backslashes are doubled only before a character that is quoted with one.
            let before = name.iter().rev().take_while(|&&byte| byte == b'\\').count();
            name.extend(std::iter::repeat_n(b'\\', before + 1));
        }
        match byte {
            b'$' => name.extend(b"$$"),
            // Bare, it would make the line an assignment.
            b'=' => name.extend(b"$(strip =)"),
            _ => name.push(byte),
        }
    }
    Ok(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text() {
        let inputs = ["my $dir/#1.curry", "5%:a\\ b.icy"].map(PathBuf::from);
        let rule = rule(Path::new("out put.c"), &inputs).unwrap();
        let expected = r"out\ put.c: \
  my\ $$dir/\#1.curry \
  5%\:a\\\ b.icy

5\%\:a\\\ b.icy:
";
        assert_eq!(String::from_utf8(rule).unwrap(), expected);
    }

    #[test]
    fn a_name_that_make_cannot_hold_is_refused() {
        let error = rule(Path::new("out.c"), &["a\nb.icy".into()]).unwrap_err();
        assert!(error.message.starts_with("make cannot name \"a\\nb.icy\""));
        for name in ["a\\", "a*\\b", "~/a"] {
            assert!(rule(Path::new(name), &[]).is_err());
        }
    }
}
