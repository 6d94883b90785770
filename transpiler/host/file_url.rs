//! From `file:` URIs to paths, and back.

use std::path::{self, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use crate::platform;

/// Whether paths start with a drive or a host, as those of Windows do.
const HAS_DRIVES: bool = path::MAIN_SEPARATOR == '\\';

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// There is none for another scheme, such as `untitled:`.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    Some(platform::text_from_bytes(path_bytes(uri, HAS_DRIVES)?).into())
}

pub fn from_path(path: &Path) -> String {
    uri_text(path.as_os_str().as_encoded_bytes(), HAS_DRIVES)
}

fn path_bytes(uri: &str, has_drives: bool) -> Option<Vec<u8>> {
    let (_, rest) = uri
        .split_once(':')
        .filter(|it| it.0.eq_ignore_ascii_case("file"))?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let mut bytes = Vec::from_iter(percent_decode_str(path));
    match (host, &bytes[..]) {
        ("" | "localhost", [b'/', _, b':', ..]) if has_drives => _ = bytes.remove(0),
        ("" | "localhost", [b'/', ..]) => {}
        (_, [b'/', ..]) if has_drives => bytes = [b"//", host.as_bytes(), &bytes].concat(),
        _ => return None,
    }
    Some(if has_drives {
        replaced(&bytes, b'/', b'\\')
    } else {
        bytes
    })
}

fn uri_text(path: &[u8], has_drives: bool) -> String {
    let escaped = |path| percent_encode(path, ESCAPED).to_string();
    if !has_drives {
        return format!("file://{}", escaped(path));
    }
    // A real path starts with `\\?\`, or with `\\?\UNC\` for a host.
    let path = replaced(path, b'\\', b'/');
    match path.strip_prefix(b"//?/").unwrap_or(&path) {
        [drive, b':', rest @ ..] => format!("file:///{}:{}", char::from(*drive), escaped(rest)),
        [b'U', b'N', b'C', b'/', rest @ ..] | [b'/', b'/', rest @ ..] | rest => {
            format!("file://{}", escaped(rest))
        }
    }
}

fn replaced(bytes: &[u8], old: u8, new: u8) -> Vec<u8> {
    bytes
        .iter()
        .map(|&it| if it == old { new } else { it })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_of_a_uri_has_its_path() {
        for (uri, has_drives, path) in [
            ("file:///a%20b/%C3%A9.curry", false, Some("/a b/é.curry")),
            ("FILE://localhost/a b/é", false, Some("/a b/é")),
            ("file:/a/100%", false, Some("/a/100%")),
            ("file://host/a", false, None),
            ("untitled:Untitled-1", false, None),
            ("file:///c%3A/a%20b/M.curry", true, Some(r"c:\a b\M.curry")),
            ("file:///C:/M.curry", true, Some(r"C:\M.curry")),
            (
                "file://host/share/M.curry",
                true,
                Some(r"\\host\share\M.curry"),
            ),
        ] {
            assert_eq!(path_bytes(uri, has_drives), path.map(Vec::from), "{uri}");
        }
    }

    #[test]
    fn each_kind_of_path_has_its_uri() {
        for (path, has_drives, uri) in [
            ("/a b/é#.curry", false, "file:///a%20b/%C3%A9%23.curry"),
            (r"C:\a b\M.curry", true, "file:///C:/a%20b/M.curry"),
            (r"\\?\C:\M.curry", true, "file:///C:/M.curry"),
            (r"\\host\share\M.curry", true, "file://host/share/M.curry"),
            (
                r"\\?\UNC\host\share\M.curry",
                true,
                "file://host/share/M.curry",
            ),
        ] {
            assert_eq!(uri_text(path.as_bytes(), has_drives), uri);
        }
    }
}
