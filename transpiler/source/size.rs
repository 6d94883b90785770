//! The limit on the size of an input.

use crate::{Diagnostic, Source, decode};

/// The largest input file, in bytes.
pub const MAX_FILE_SIZE: u64 = 256 << 20;

/// Refuses a file past [`MAX_FILE_SIZE`]. Ask before reading it.
pub fn check_size(path: &str, size: u64) -> Result<(), Diagnostic> {
    if size <= MAX_FILE_SIZE {
        return Ok(());
    }
    let limit = MAX_FILE_SIZE >> 20;
    Err(Diagnostic::error(format!(
        "{path} is too large: the limit on an input file is {limit} MiB"
    )))
}

impl Source {
    pub fn from_bytes(path: &str, bytes: &[u8]) -> Result<Source, Diagnostic> {
        check_size(path, bytes.len() as u64)?;
        Ok(Source::new(path, decode(bytes)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_size_limit() {
        assert!(check_size("Big.icy", MAX_FILE_SIZE).is_ok());
        assert_eq!(
            check_size("Big.icy", MAX_FILE_SIZE + 1)
                .unwrap_err()
                .message,
            "Big.icy is too large: the limit on an input file is 256 MiB"
        );
    }
}
