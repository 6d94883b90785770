//! The committed ICurry of the library is what its source translates to.

mod common;

use std::fs;

use common::{Folder, checkout, files_under};

#[test]
fn it_is_fresh() {
    let folder = Folder::new();
    folder.sprite("--write-library .").output();
    let committed = files_under(&checkout("lib/icurry"), "icy");
    let names = committed
        .iter()
        .map(|path| path.file_name().unwrap().to_str().unwrap());
    assert_eq!(
        names.collect::<Vec<_>>(),
        folder.listing(),
        "run `make library`"
    );
    for (path, name) in committed.iter().zip(folder.listing()) {
        let is_fresh = fs::read_to_string(path).unwrap() == folder.read(&name);
        assert!(is_fresh, "lib/icurry/{name} is stale: run `make library`");
    }
}
