//! Any bytes as an `.fcy` file.

#![no_main]

use sprite_backend::link::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sprite_cc_fuzz::compile(bytes, Format::FlatCurry));
