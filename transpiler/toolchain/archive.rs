//! A static library, with the index of its symbols that linkers need.

use std::io::Cursor;

use ar_archive_writer::{
    ArchiveKind, DEFAULT_OBJECT_READER, NewArchiveMember, write_archive_to_stream,
};
use sprite_host::files;
use sprite_source::Diagnostic;

use crate::Target;

/// An archive of one object, which is called `name` in it.
pub fn write(target: &Target, name: String, object: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    let failed =
        |error| Diagnostic::error(format!("cannot write an archive: {}", files::cause(&error)));
    let reader = &DEFAULT_OBJECT_READER;
    if !(reader.get_symbols)(object, &mut |_| Ok(())).map_err(failed)? {
        let message =
            "cannot write an archive of an object that is no machine code, as under -flto";
        return Err(Diagnostic::error(message)
            .with_note("-o NAME.o writes the object, which links as well"));
    }
    // The linkers for Windows all read GNU's format.
    let kind = if target.is_apple() {
        ArchiveKind::Darwin
    } else {
        ArchiveKind::Gnu
    };
    let (members, mut bytes) = (
        [NewArchiveMember::new(object, reader, name)],
        Cursor::new(Vec::new()),
    );
    write_archive_to_stream(&mut bytes, &members, kind, false, None).map_err(failed)?;
    Ok(bytes.into_inner())
}
