//! The runtime's integers against num-bigint, at both sizes of limb and on any target.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/float_text.rs"]
mod float_text;
mod requests;

use std::collections::BTreeSet;
use std::fs;

use common::{COMPILER, Folder, checkout, files_under, run, run_with_input, runner, setting};
use fastrand::Rng;
use num_bigint::{BigInt, Sign};
use num_traits::Signed;
use requests::Requests;

fn power_of_two(exponent: usize) -> BigInt {
    BigInt::from(1) << exponent
}

/// Around each power of two at which something changes, with both signs.
fn boundaries() -> Vec<BigInt> {
    let powers = [
        0, 30, 31, 32, 53, 54, 62, 63, 64, 65, 96, 127, 128, 192, 1023, 1024,
    ];
    let near = |power| (-2..=2).map(move |offset| power_of_two(power) + offset);
    let positive = powers.into_iter().flat_map(near);
    positive
        .flat_map(|integer: BigInt| [-&integer, integer])
        .collect()
}

/// The lengths at which the runtime changes its method: its constants named `*_LIMBS`.
fn thresholds() -> BTreeSet<usize> {
    let mut found = BTreeSet::new();
    for source in files_under(&checkout("runtime-c/numbers"), "c") {
        let text = fs::read_to_string(source).unwrap();
        for rest in text.split("_LIMBS = ").skip(1) {
            found.extend(rest.split([',', ' ']).next().unwrap().parse::<usize>());
        }
    }
    assert!(found.len() > 5, "{found:?}");
    found
}

struct Generator {
    random: Rng,
    limb_bits: usize,
}

impl Generator {
    /// Runs of extreme limbs are what reaches long carries, and the corrections in division.
    fn integer(&mut self, limbs: usize) -> BigInt {
        let random = &mut self.random;
        let ones = u64::MAX >> (64 - self.limb_bits);
        let extremes = [0, 0, 1, ones / 2, ones / 2 + 1, ones - 1, ones, ones];
        let (extremity, repetition) = (random.u32(..150), random.choice([0, 0, 90]).unwrap());
        let (mut bytes, mut limb) = (Vec::new(), 0);
        for _ in 0..limbs {
            if random.u32(..100) >= repetition {
                limb = match random.u32(..100) < extremity {
                    true => random.choice(extremes).unwrap(),
                    false => random.u64(..=ones) >> random.choice([0, 0, 0, 1, 2, 20]).unwrap(),
                };
            }
            limb = limb.max(bytes.is_empty().into());
            bytes.extend(&limb.to_be_bytes()[8 - self.limb_bits / 8..]);
        }
        BigInt::from_bytes_be(random.choice([Sign::Plus, Sign::Minus]).unwrap(), &bytes)
    }

    fn integer_up_to(&mut self, limbs: usize) -> BigInt {
        let limbs = self.random.usize(1..=limbs);
        self.integer(limbs)
    }

    fn all_ones(&self, limbs: usize) -> BigInt {
        power_of_two(limbs * self.limb_bits) - 1
    }

    /// Operands of these lengths, and divisions that have them as quotient and divisor.
    fn of_lengths(&mut self, requests: &mut Requests, a_limbs: usize, b_limbs: usize) {
        // A limb of zero at the bottom would make an operand count as shorter.
        let [a, b] = [a_limbs, b_limbs].map(|limbs| self.integer(limbs) | BigInt::from(1));
        requests.arithmetic(&a, &b);
        requests.arithmetic(&(&a * &b + self.random.i32(-1..=1)), &b);
        requests.arithmetic(&self.all_ones(a_limbs), &self.all_ones(b_limbs));
        // Every limb of this quotient is the largest there is.
        requests.arithmetic(&((b.abs() << (self.limb_bits * a_limbs)) - 1), &b);
    }
}

fn arithmetic_at_the_boundaries(_: &mut Generator, requests: &mut Requests) {
    let integers = boundaries();
    for a in &integers {
        integers.iter().for_each(|b| requests.arithmetic(a, b));
    }
}

fn arithmetic_on_random_operands(generator: &mut Generator, requests: &mut Requests) {
    for (most_limbs, rounds) in [(3, 5000), (12, 2000), (100, 200), (800, 20)] {
        for _ in 0..rounds {
            let [a, b] = [(); 2].map(|()| generator.integer_up_to(most_limbs));
            requests.arithmetic(&a, &b);
            requests.arithmetic(&(&a * &b + generator.random.i32(-1..=1)), &b);
            requests.arithmetic(&a, &generator.integer(1));
        }
    }
}

fn arithmetic_where_the_method_changes(generator: &mut Generator, requests: &mut Requests) {
    for threshold in thresholds() {
        for short in threshold - 1..=threshold + 1 {
            // The method also changes where one operand is 1.5 or 2 times as long as the other.
            let ratios = [short, short * 3 / 2 - 2, 2 * short - 2];
            let offsets = if short < 1000 { 0..4 } else { 0..1 };
            for long in ratios.map(|long| offsets.clone().map(move |offset| long + offset)) {
                long.for_each(|long| generator.of_lengths(requests, long, short));
            }
        }
        generator.of_lengths(requests, 9 * threshold, threshold);
        generator.of_lengths(requests, threshold, 5 * threshold);
    }
}

/// The transform takes another path for each pattern of bits in the length of the product.
fn products_around_a_power_of_two(generator: &mut Generator, requests: &mut Requests) {
    let size = (2 * thresholds().last().unwrap()).next_power_of_two();
    for length in [
        size - 64,
        size - 1,
        size,
        size + 1,
        size * 3 / 2,
        size * 27 / 16,
    ] {
        let [a, b] = [length - length / 2, length / 2].map(|limbs| generator.integer(limbs));
        requests.arithmetic(&(a | BigInt::from(1)), &(b | BigInt::from(1)));
    }
}

fn conversions(generator: &mut Generator, requests: &mut Requests) {
    boundaries().iter().for_each(|it| requests.conversions(it));
    for exponent in (0..700).chain([1215, 1216, 1217, 9728]) {
        let power = BigInt::from(10).pow(exponent);
        requests.conversions(&(&power - 1));
        requests.conversions(&power);
    }
    (1..150).for_each(|limbs| requests.conversions(&generator.all_ones(limbs)));
    for (most_limbs, rounds) in [(3, 2000), (34, 500), (400, 30)] {
        (0..rounds).for_each(|_| requests.conversions(&generator.integer_up_to(most_limbs)));
    }
}

fn ties_between_floats(_: &mut Generator, requests: &mut Requests) {
    for shift in [1, 2, 9, 10, 11, 12, 43, 44, 75, 76, 500, 971] {
        for mantissa in [1 << 52, (1 << 52) + 1, (1_u64 << 53) - 1] {
            let tie = BigInt::from(2 * mantissa + 1) << (shift - 1);
            (-1..=1).for_each(|offset| requests.conversions(&(&tie + offset)));
        }
    }
}

fn a_million_digits(_: &mut Generator, requests: &mut Requests) {
    let (a, b) = (
        BigInt::from(7).pow(1_200_000),
        BigInt::from(-3).pow(900_001),
    );
    requests.arithmetic(&a, &b);
    requests.conversions(&a);
}

/// Builds the calculator, checks the literals in it, and has it answer every kind of request.
fn check(cflags: &str, limb_bits: usize) {
    let literals = boundaries();
    let module = format!("literals :: [Int]\nliterals = {literals:?}\n");
    let folder = Folder::with(&[("Literals.curry", &module)]);
    let mut compile = folder.command(COMPILER);
    compile.arg(checkout("tests/integers/Calculator.curry"));
    compile.args(["-I", ".", "-O0", "-o", "calculator"]);
    compile.args(setting("TARGET").iter().flat_map(|it| ["--target", it]));
    let cflags = format!("{cflags} {}", setting("CFLAGS").unwrap_or_default());
    run(compile.args(["--cflags", &cflags])).output();

    let mut line = runner();
    line.push(folder.path("calculator"));
    let printed = String::from_iter(literals.iter().map(|it| format!("{it:x}\n")));
    let answer = |input: &str| run_with_input(folder.command(&line[0]).args(&line[1..]), input);
    assert_eq!(answer("limb\n").output(), format!("{printed}{limb_bits}\n"));

    let random = Rng::with_seed(1);
    let mut generator = Generator { random, limb_bits };
    let kinds = [
        arithmetic_at_the_boundaries,
        ties_between_floats,
        conversions,
        arithmetic_on_random_operands,
        arithmetic_where_the_method_changes,
        products_around_a_power_of_two,
        a_million_digits,
    ];
    // A sample has those that an emulator does soon.
    for make in &kinds[..setting("EVERY").map_or(kinds.len(), |_| 2)] {
        let mut requests = Requests::default();
        make(&mut generator, &mut requests);
        let output = answer(&requests.text()).output();
        requests.check(output.strip_prefix(&printed).unwrap());
    }
}

fn word_bits() -> usize {
    match setting("TARGET") {
        Some(target) if target.contains("64") || target.starts_with("s390x") => 64,
        Some(_) => 32,
        None => usize::BITS as usize,
    }
}

#[test]
fn limbs_of_a_word() {
    check("", word_bits());
}

#[test]
fn narrow_limbs() {
    if word_bits() > 32 {
        check("-DSP_NARROW_LIMBS", 32);
    }
}
