//! Any bytes as a Curry module. The seeds are well-typed programs, and most changes are to whole words,
//! so that the checker gets the fuzzer's time.

#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};

fuzz_target!(|bytes: &[u8]| sprite_cc_fuzz::compile_curry(bytes));

fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    let mut random = fastrand::Rng::with_seed(seed.into());
    let is_name = |it: &u8| it.is_ascii_alphanumeric();
    let mut words = Vec::from_iter(data[..size].chunk_by(|one, next| is_name(one) && is_name(next)));
    if words.is_empty() || random.usize(..3) == 0 {
        return fuzzer_mutate(data, size, most);
    }
    let (from, to) = (random.usize(..words.len()), random.usize(..words.len()));
    let copied = words[from..].iter().copied().take(random.usize(..6));
    let (copied, end) = (Vec::from_iter(copied), words.len().min(to + random.usize(..3)));
    words.splice(to..end, copied);
    let mut text = words.concat();
    text.truncate(most);
    data[..text.len()].copy_from_slice(&text);
    text.len()
});
