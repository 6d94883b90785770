//! `sprite-cc --lsp`, through its protocol. `$0` in a source marks the cursor.

mod choices;
#[path = "../common/mod.rs"]
mod common;
mod completion;
mod diagnostics;
mod editor;
mod hover;
mod navigation;
mod preprocessors;
mod protocol;
mod rename;
