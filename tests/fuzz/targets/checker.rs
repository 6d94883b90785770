//! ICurry that always parses and is often nearly right, so that the checker and the back end get
//! the fuzzer's time.

#![no_main]

use sprite_backend::link::Format;
use sprite_cc_fuzz::{compile, generate};

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    compile(generate::module(choices).as_bytes(), Format::ICurry);
});
