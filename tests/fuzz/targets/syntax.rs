//! Any text, to the lexer and the parsers of Curry.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = sprite_source::Source::new("M.curry", text.to_owned());
    let of_module = sprite_syntax::parse_module(text).faults;
    for fault in of_module.into_iter().chain(sprite_syntax::parse_interface(text).faults) {
        fault.diagnostic(&source).render(false);
    }
});
