//! Sets one dependency in a `package.json`, and leaves every other byte as it is.
//!
//! The file has been read as JSON already. Its structure is ASCII in every encoding, so this works on
//! the units of whichever it has.

use std::ops::Range;

/// `None` if the file does not have the shape of a manifest.
pub fn with_dependency(file: &[u8], name: &str, constraint: &str) -> Option<Vec<u8>> {
    let (text, width, is_big_endian) = [(1, false), (2, false), (2, true), (4, false), (4, true)]
        .into_iter()
        .find_map(|(width, is_big_endian)| {
            Some((units(file, width, is_big_endian)?, width, is_big_endian))
        })?;
    let (range, new) = edit(&text, name, constraint)?;
    let encoded = new.bytes().flat_map(|byte| {
        (0..width).map(move |at| {
            if at == if is_big_endian { width - 1 } else { 0 } {
                byte
            } else {
                0
            }
        })
    });
    Some(
        [
            &file[..range.start * width],
            &Vec::from_iter(encoded),
            &file[range.end * width..],
        ]
        .concat(),
    )
}

/// One byte for each unit, if they are of that kind. What is not ASCII becomes DEL.
fn units(file: &[u8], width: usize, is_big_endian: bool) -> Option<String> {
    let value = |unit: &[u8]| match is_big_endian {
        true => unit.iter().fold(0, |all, &it| all << 8 | u32::from(it)),
        false => unit.iter().rfold(0, |all, &it| all << 8 | u32::from(it)),
    };
    let text = String::from_iter(
        file.chunks_exact(width)
            .map(|it| char::from(value(it).min(0x7f) as u8)),
    );
    (!text.contains('\0') && text.contains('{')).then_some(text)
}

struct Member {
    /// With its quotes.
    key: Range<usize>,
    value: Range<usize>,
}

/// Those of the object whose `{` is there, and the place of its `}`.
fn members(text: &str, start: usize) -> Option<(Vec<Member>, usize)> {
    let (mut found, mut at) = (Vec::new(), start + 1);
    loop {
        at += text.get(at..)?.find(['"', '}'])?;
        if text[at..].starts_with('}') {
            return Some((found, at));
        }
        let key = at..end_of_value(text, at)?;
        let start = key.end + text[key.end..].find(|it: char| it > ' ' && it != ':')?;
        at = end_of_value(text, start)?;
        found.push(Member {
            key,
            value: start..at,
        });
    }
}

fn end_of_value(text: &str, start: usize) -> Option<usize> {
    let (mut depth, mut is_in_string, mut bytes) = (0, false, text.bytes().enumerate().skip(start));
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' if is_in_string => _ = bytes.next(),
            b'"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            b'{' | b'[' => depth += 1,
            b'}' | b']' if depth > 0 => depth -= 1,
            // A number or a word ends before what follows it.
            b',' | b'}' | ..=b' ' if depth == 0 => return Some(at),
            _ => continue,
        }
        if depth == 0 && !is_in_string {
            return Some(at + 1);
        }
    }
    None
}

/// The blanks before a place.
fn gap(text: &str, place: usize) -> &str {
    &text[text[..place].trim_end().len()..place]
}

/// What goes after the last of the members, to add one in their manner.
fn after(text: &str, members: &[Member], key: &str, value: &str) -> Option<(Range<usize>, String)> {
    let (last, before) = members.split_last()?;
    let (own_gap, colon) = (
        gap(text, last.key.start),
        &text[last.key.end..last.value.start],
    );
    let comma = match before.last() {
        Some(other) => text[other.value.end..last.key.start].into(),
        None if own_gap.contains(['\n', '\r']) => format!(",{own_gap}"),
        // Under the first, if the brace after it has a line of its own.
        None if let rest = &text[last.value.end..]
            && let blanks = &rest[..rest.len() - rest.trim_start().len()]
            && let Some(end) = blanks.rfind(['\n', '\r']) =>
        {
            let line = text[..last.key.start].rsplit(['\n', '\r']).next()?;
            format!(",{}{}", &blanks[..=end], line.replace(|it| it != '\t', " "))
        }
        None => ", ".into(),
    };
    // Where values are lined up, this one is too.
    let column = |it: &Member| it.value.start - it.key.start;
    let is_lined_up = members.iter().all(|it| column(it) == column(last))
        && members.iter().any(|it| it.key.len() != last.key.len());
    let colon = match colon.split_once(':').filter(|_| is_lined_up) {
        Some((left, right)) => {
            let room = " ".repeat(column(last).saturating_sub(key.len() + 4));
            if left.is_empty() && members.iter().all(|it| text[it.key.end..].starts_with(':')) {
                format!(":{room} ")
            } else {
                format!("{room}:{}", &right[..right.len().min(1)])
            }
        }
        None => colon.into(),
    };
    Some((
        last.value.end..last.value.end,
        format!("{comma}\"{key}\"{colon}{value}"),
    ))
}

fn edit(text: &str, name: &str, constraint: &str) -> Option<(Range<usize>, String)> {
    let named = |all: &[Member], key: &str| {
        all.iter()
            .rfind(|it| text[it.key.clone()].trim_matches('"') == key)
            .map(|it| it.value.clone())
    };
    let (top, value) = (
        members(text, text.find('{')?)?.0,
        format!("\"{constraint}\""),
    );
    let Some(object) = named(&top, "dependencies") else {
        return after(
            text,
            &top,
            "dependencies",
            &format!("{{ \"{name}\": {value} }}"),
        );
    };
    let (present, end) = members(text, object.start)?;
    match named(&present, name) {
        Some(old) => Some((old, value)),
        None if present.is_empty() => {
            let inside = &text[object.start + 1..end];
            Some(match inside.rfind(['\n', '\r']) {
                Some(_) => (
                    object.start + 1..object.start + 1,
                    format!("{inside}  \"{name}\": {value}"),
                ),
                None => (object, format!("{{ \"{name}\": {value} }}")),
            })
        }
        None => after(text, &present, name, &value),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn added(text: &str) -> String {
        String::from_utf8(with_dependency(text.as_bytes(), "new", "^1.0.0").unwrap()).unwrap()
    }

    /// What is between `<` and `>` is added, and what is between `(` and `)` goes.
    #[test]
    fn a_dependency_is_added_in_the_manner_of_the_others() {
        for marked in [
            r#"{"n": 1, "dependencies": {"a": "1"<, "new": "^1.0.0">}, "z": [{"dependencies": {}}]}"#,
            r#"{"é": "\"}\\", "dependencies":{"a":"1","b":"2"<,"new":"^1.0.0">}}"#,
            "{\r\n\t\"dependencies\": {\r\n\t\t\"a\": \"1\"<,\r\n\t\t\"new\": \"^1.0.0\">\r\n\t}\r\n}",
            "{ \"dependencies\": { \"a\": \"1\"\n  , \"b\": \"2\"<\n  , \"new\": \"^1.0.0\">\n  } }",
            "{\"dependencies\": { \"a\": \"1\"<,\n                   \"new\": \"^1.0.0\">\n}}",
            "{\"dependencies\": {\n \"a\"     : \"1\",\n \"longer\": \"2\"<,\n \"new\"   : \"^1.0.0\">}}",
            "{\"dependencies\": {\n \"a\":      \"1\",\n \"longer\": \"2\"<,\n \"new\":    \"^1.0.0\">}}",
            "{\n  \"dependencies\": {<\n    \"new\": \"^1.0.0\">\n  }\n}",
            r#"{"dependencies": {< "new": "^1.0.0" >}}"#,
            "{\n  \"a\": true,\n  \"b\": null<,\n  \"dependencies\": { \"new\": \"^1.0.0\" }>\n}\n",
            r#"{"dependencies": {"new" : ("2")<"^1.0.0">, "a": "1"}}"#,
        ] {
            let without = |marks: [char; 2], others: [char; 2]| {
                String::from_iter(marked.split(marks).step_by(2)).replace(others, "")
            };
            assert_eq!(
                added(&without(['<', '>'], ['(', ')'])),
                without(['(', ')'], ['<', '>'])
            );
        }
    }

    #[test]
    fn the_encoding_stays() {
        let (old, new) = (
            "\u{FEFF}{\"ü\": \"笑\"}",
            "\u{FEFF}{\"ü\": \"笑\", \"dependencies\": { \"new\": \"^1.0.0\" }}",
        );
        let encodings: [fn(&str) -> Vec<u8>; 4] = [
            |it| it.into(),
            |it| it.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            |it| it.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            |it| {
                it.chars()
                    .flat_map(|it| u32::from(it).to_le_bytes())
                    .collect()
            },
        ];
        for encode in encodings {
            assert_eq!(
                with_dependency(&encode(old), "new", "^1.0.0"),
                Some(encode(new))
            );
        }
    }
}
