//! The numbers that the back end shares with the runtime. `runtime-c/abi.h` explains them.
//!
//! They are repeated here so that this crate needs no file of the runtime's, and is not compiled
//! again when that changes. The root package reads the header, and does not compile if one differs.

macro_rules! numbers {
    ($($name:ident = $value:expr;)*) => {
        $(pub const $name: u32 = $value;)*

        /// Stops the build unless the constants of these names that are in scope have our values.
        #[macro_export]
        macro_rules! assert_same_abi {
            () => {
                $(const _: () = assert!(
                    $name == $value,
                    concat!(stringify!($name), " differs between abi.h and the back end's abi.rs")
                );)*
            };
        }
    };
}

numbers! {
    SP_ABI_VERSION = 9;
    SP_MAX_FIELDS = 2047;
    SP_MAX_SYMBOLS = 1 << 20;
    SP_MAX_CONSTRUCTORS = 65_535;
    SP_PORTABLE_INT_BITS = 31;
    SP_MAX_APPLY = 3;
    SP_SAVE_ARGUMENTS = 5;
    SP_MAX_REWRITE = 4;
    SP_MAX_LOAN = 12;
    SP_MIN_ROOM = 2;
    SP_WANTS_ALL = 0;
    SP_WANTS_FIRST = 1;
    SP_WANTS_ANY = 2;
    SP_SYMBOL_FORWARD = 0;
    SP_SYMBOL_FALSE = 23;
    SP_SYMBOL_TRUE = 24;
    SP_SYMBOL_NIL = 25;
    SP_SYMBOL_CONS = 26;
    SP_SYMBOL_UNIT = 27;
    SP_SYMBOL_PAIR = 28;
    SP_SYMBOL_NOTHING = 29;
    SP_SYMBOL_IO_RESULT = 31;
    SP_SYMBOL_IO_ERROR = 32;
    SP_SYMBOL_TREE_VALUE = 36;
    SP_FIRST_PROGRAM_SYMBOL = 39;
}
