//! Constraints on versions, such as `>= 1.0.0, < 2.0.0 || ^3.1.0`.
//!
//! They look like Cargo's, but a bare version is exact, and `^0.1.0` allows everything below 1.0.0.

use std::fmt;

use serde::Deserialize;

use super::Version;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Op {
    Exact,
    Greater,
    GreaterEq,
    Less,
    LessEq,
    /// The same minor version.
    Tilde,
    /// The same major version.
    Caret,
}

/// The longer of two that start alike comes first.
const OPERATORS: [(&str, Op); 9] = [
    (">=", Op::GreaterEq),
    (">", Op::Greater),
    ("<=", Op::LessEq),
    ("<", Op::Less),
    ("~>", Op::Tilde),
    ("~", Op::Tilde),
    ("^", Op::Caret),
    ("=", Op::Exact),
    ("", Op::Exact),
];

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct Constraint {
    text: String,
    /// One of these must hold in all its parts.
    alternatives: Vec<Vec<(Op, Version)>>,
}

impl TryFrom<String> for Constraint {
    type Error = String;

    fn try_from(text: String) -> Result<Constraint, String> {
        let part = |part: &str| {
            let starts = |&(sign, op): &(&str, Op)| Some((op, part.trim().strip_prefix(sign)?));
            let (op, version) = OPERATORS.iter().find_map(starts)?;
            // `cypm` wants all three numbers, but people leave out zeros.
            let completed = |zeros| format!("{}{zeros}", version.trim()).parse().ok();
            Some((op, ["", ".0", ".0.0"].into_iter().find_map(completed)?))
        };
        let alternatives = text.split("||").map(|it| it.split(',').map(part).collect());
        match alternatives.collect() {
            Some(alternatives) => Ok(Constraint { text, alternatives }),
            None => Err(format!(
                "`{text}` is no constraint on a version, as `>= 1.0.0, < 2.0.0` is"
            )),
        }
    }
}

impl Constraint {
    /// In a form that `cypm` reads too, with all three numbers of each version.
    pub fn in_full(&self) -> String {
        let part = |(op, version): &(Op, Version)| match op {
            Op::Tilde => format!("~{version}"),
            Op::Caret => format!("^{version}"),
            _ => format!(
                "{} {version}",
                OPERATORS
                    .iter()
                    .find(|it| it.1 == *op)
                    .map_or("=", |it| it.0)
            ),
        };
        let all = |parts: &Vec<_>| Vec::from_iter(parts.iter().map(part)).join(", ");
        Vec::from_iter(self.alternatives.iter().map(all)).join(" || ")
    }

    pub fn allows(&self, version: &Version) -> bool {
        let holds = |(op, bound): &(Op, Version)| {
            // A pre-release is compared with its own kind alone.
            version.is_pre_release() == bound.is_pre_release()
                && match op {
                    Op::Greater => version > bound,
                    Op::GreaterEq => version >= bound,
                    Op::Less => version < bound,
                    Op::LessEq => version <= bound,
                    Op::Tilde => version >= bound && version.numbers[..2] == bound.numbers[..2],
                    Op::Caret => version >= bound && version.numbers[0] == bound.numbers[0],
                    Op::Exact => version == bound,
                }
        };
        self.alternatives
            .iter()
            .any(|parts| parts.iter().all(holds))
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.text.trim())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_operator() {
        const VERSIONS: [&str; 6] = ["0.1.2", "0.1.10", "0.9.0", "1.0.0-rc1", "1.0.0", "2.0.0"];
        for (text, expected) in [
            ("0.1.2", "0.1.2"),
            ("= 1.0.0 || >1.0.0", "1.0.0 2.0.0"),
            (">= 0.1.10, < 1.0.0", "0.1.10 0.9.0"),
            ("<=0.1.2", "0.1.2"),
            ("~0.1.3", "0.1.10"),
            (">= 0.9, < 2", "0.9.0 1.0.0"),
            ("~> 0.1.2", "0.1.2 0.1.10"),
            ("^0.1.10", "0.1.10 0.9.0"),
            (">= 1.0.0-rc0", "1.0.0-rc1"),
        ] {
            let constraint = Constraint::try_from(text.to_owned()).unwrap();
            let allowed = VERSIONS
                .into_iter()
                .filter(|it| constraint.allows(&it.parse().unwrap()));
            assert_eq!(Vec::from_iter(allowed).join(" "), expected, "{text}");
        }
        for text in ["", "*", ">= 1.x", "1.0.0,"] {
            assert!(Constraint::try_from(text.to_owned()).is_err(), "{text}");
        }
    }
}
