//! Versions as `cypm` has them. Unlike SemVer's, their numbers may have leading zeros, and any ASCII
//! may follow the `-` of a pre-release.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use serde::Deserialize;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
pub struct Version {
    pub numbers: [u64; 3],
    /// With its `-`, or with the `+` of SemVer's build metadata.
    suffix: String,
}

impl Version {
    pub fn is_pre_release(&self) -> bool {
        self.suffix.starts_with('-')
    }
}

impl From<[u64; 3]> for Version {
    fn from(numbers: [u64; 3]) -> Version {
        let suffix = String::new();
        Version { numbers, suffix }
    }
}

impl FromStr for Version {
    type Err = String;

    fn from_str(text: &str) -> Result<Version, String> {
        let (numbers, suffix) = text.split_at(text.find(['-', '+']).unwrap_or(text.len()));
        let numbers = numbers.split('.').map(|it| it.parse().ok());
        let numbers = numbers
            .collect::<Option<Vec<u64>>>()
            .and_then(|it| it.try_into().ok());
        match numbers.filter(|_| suffix.len() != 1 && suffix.is_ascii()) {
            Some(numbers) => Ok(Version {
                numbers,
                suffix: suffix.into(),
            }),
            None => Err(format!("`{text}` is no version, as `1.0.0` is")),
        }
    }
}

impl TryFrom<String> for Version {
    type Error = String;

    fn try_from(text: String) -> Result<Version, String> {
        text.parse()
    }
}

/// A pre-release comes before its release. Those that are numbers come first, and then the shorter.
impl Ord for Version {
    fn cmp(&self, other: &Version) -> Ordering {
        let key = |it: &Version| {
            let number = it.suffix.get(1..).and_then(|it| it.parse::<u64>().ok());
            (
                it.numbers,
                !it.is_pre_release(),
                number.is_none(),
                number,
                it.suffix.len(),
            )
        };
        key(self)
            .cmp(&key(other))
            .then_with(|| self.suffix.cmp(&other.suffix))
    }
}

impl PartialOrd for Version {
    fn partial_cmp(&self, other: &Version) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Without leading zeros, as the names of folders and archives have it.
impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [major, minor, patch] = self.numbers;
        write!(out, "{major}.{minor}.{patch}{}", self.suffix)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_and_the_spellings() {
        let texts = "0.9.0 1.0.0-2 1.0.0-010 1.0.0-rc 1.0.0-beta 1.0.0-a_b..c 1.0.0 1.02.0 1.10.0";
        let versions = Vec::from_iter(texts.split(' ').map(|it| it.parse::<Version>().unwrap()));
        assert!(
            versions.is_sorted_by(|one, other| one < other),
            "{versions:?}"
        );
        assert_eq!(versions[7].to_string(), "1.2.0");
        for text in ["", "1.0", "1.0.0.0", "1.0.x", "1.0.0-", "1.0.0-é", "v1.0.0"] {
            assert!(text.parse::<Version>().is_err(), "{text}");
        }
    }
}
