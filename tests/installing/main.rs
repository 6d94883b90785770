//! `--new`, `--add`, `--install` and `--upgrade`, against indexes that the tests make, in a folder or on
//! loopback.

#[path = "../common/mod.rs"]
mod common;

mod archives;
mod locking;
mod network;
mod projects;
mod versions;
mod world;
