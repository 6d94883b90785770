//! The committed ICurry of the library is what its source translates to.

mod common;

use std::fs;

use common::{COMPILER, Folder, checkout, files_under, own_front_end, run};

#[test]
fn it_is_fresh() {
    let folder = Folder::new();
    // Each front end names instances in its own way, and the library's names are those of ours.
    let mut command = folder.command(COMPILER);
    command.env("CURRY_FRONTEND", own_front_end());
    run(command.args(["--write-library", "."])).output();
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
