//! Installs the packages that a project needs, as a client of CPM's index, and starts new projects.
//!
//! | file | job |
//! |---|---|
//! | `installer.rs` | the steps of an install, in order |
//! | `versions.rs` | which versions to install |
//! | `index.rs` | brings the copy of the index up to date |
//! | `downloads.rs` | puts a package among the downloads, whole or not at all |
//! | `fetch/` | gets an archive from a URL or a git repository, and unpacks it |
//! | `staging.rs` | folders that are filled out of sight |
//! | `checksum.rs` | the SHA-256 of a package's content |
//! | `layout.rs` | writes a project's `.cpm` as `cypm` does |
//! | `editing.rs` | changes one dependency in `package.json`, and nothing else |
//! | `template.rs` | the files of a new project |
//!
//! Nothing here runs any code of a package's, and no other part of the compiler uses the network.

mod checksum;
mod downloads;
mod editing;
mod fetch;
mod index;
mod installer;
mod layout;
mod staging;
mod template;
mod versions;

pub use installer::{Outcome, install};
pub use template::create;
pub use versions::{Addition, Goal, Upgrade};
