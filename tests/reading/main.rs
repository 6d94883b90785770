//! Tests of the way from an input's bytes to the linked program. They need neither the front end
//! nor clang. `INSTA_UPDATE=always cargo test --test reading` rewrites the snapshots.

/// Makes a test of each `name: text`, which compares the text with its snapshot.
macro_rules! snapshots {
    ($($name:ident: $text:expr,)*) => {
        $(
            #[test]
            fn $name() {
                insta::with_settings!({ omit_expression => true }, {
                    insta::assert_snapshot!($text);
                });
            }
        )*
    };
}

mod checker;
mod dialects;
mod harness;
mod linker;
mod size;
mod syntax;
mod translation;
