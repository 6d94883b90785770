//! The runtime's integers and float text, against num-bigint and Rust's own floats.

#[path = "common/float_text.rs"]
mod float_text;

use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_void};
use std::sync::{Mutex, MutexGuard, PoisonError};

use fastrand::Rng;
use num_bigint::{BigInt, Sign};
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};
use sprite_cc::abi;

type Value = usize;

#[link(name = "sprite_runtime", kind = "static")]
unsafe extern "C" {
    fn sp_reset_nursery(bytes: usize);
    fn sp_integer_add(a: Value, b: Value) -> Value;
    fn sp_integer_subtract(a: Value, b: Value) -> Value;
    fn sp_integer_multiply(a: Value, b: Value) -> Value;
    fn sp_integer_div(a: Value, b: Value) -> Value;
    fn sp_integer_mod(a: Value, b: Value) -> Value;
    fn sp_integer_quot(a: Value, b: Value) -> Value;
    fn sp_integer_rem(a: Value, b: Value) -> Value;
    fn sp_integer_compare(a: Value, b: Value) -> c_int;
    fn sp_integer_to_float(a: Value) -> f64;
    fn sp_integer_from_float(whole: f64) -> Value;
    fn sp_integer_text(a: Value) -> *mut c_char;
    fn sp_integer_read(digits: *const c_char, count: usize, radix: c_uint) -> Value;
    fn sp_fits_int(a: Value) -> bool;
    fn sp_to_int(a: Value) -> i64;
    fn sp_from_int(a: i64) -> Value;
    fn sp_float_text(number: f64, out: *mut c_char);
    fn sp_float_read(literal: *const c_char) -> f64;
}

unsafe extern "C" {
    fn free(memory: *mut c_void);
}

/// Takes the runtime's one heap, emptied.
fn heap() -> MutexGuard<'static, ()> {
    static HEAP: Mutex<()> = Mutex::new(());
    let guard = HEAP.lock().unwrap_or_else(PoisonError::into_inner);
    unsafe { sp_reset_nursery(1 << 16) };
    guard
}

/// The 32-bit words of an `sp_big` that come before its limbs: head, mark, length and sign.
const HEADER: usize = 4;

fn small(integer: &BigInt) -> Option<isize> {
    integer
        .to_isize()
        .filter(|word| word.checked_mul(2).is_some())
}

/// An integer as generated code holds a literal.
enum Operand {
    Small(isize),
    Big(Vec<u32>),
}

impl Operand {
    fn new(integer: &BigInt) -> Operand {
        let (sign, limbs) = integer.to_u32_digits();
        let head = abi::SP_SYMBOL_BIG << abi::SP_HEAD_SYMBOL_SHIFT | 1;
        let header = [head, 0, limbs.len() as u32, (sign == Sign::Minus).into()];
        small(integer).map_or(Operand::Big([&header[..], &limbs].concat()), Operand::Small)
    }

    fn value(&self) -> Value {
        match self {
            Operand::Small(word) => (word << 1 | 1) as Value,
            Operand::Big(words) => words.as_ptr() as Value,
        }
    }
}

/// Also checks that the value is normalised.
fn decode(value: Value) -> BigInt {
    if value & 1 == 1 {
        return (value as isize >> 1).into();
    }
    let words = value as *const u32;
    let [_, mark, length, negative] = unsafe { *words.cast::<[u32; HEADER]>() };
    let limbs = unsafe { std::slice::from_raw_parts(words.add(HEADER), length as usize) };
    let integer = BigInt::from_slice([Sign::Plus, Sign::Minus][negative as usize], limbs);
    assert_eq!((mark, small(&integer)), (0, None));
    assert_ne!(limbs.last(), Some(&0));
    integer
}

/// Around each power of two at which something changes, with both signs.
fn boundaries() -> Vec<BigInt> {
    let powers = [0, 30, 31, 32, 53, 54, 62, 63, 64, 65, 96, 128, 1023, 1024];
    let near = |power: u32| (-2..=2).map(move |offset| (BigInt::from(1) << power) + offset);
    let positive = powers.into_iter().flat_map(near);
    positive
        .flat_map(|integer: BigInt| [-&integer, integer])
        .collect()
}

/// Runs of extreme limbs are what reaches the corrections in division.
fn random_integer(random: &mut Rng, most_limbs: usize) -> BigInt {
    let extremes = [0, 1, 0x7fff_ffff, 0x8000_0000, u32::MAX, u32::MAX];
    let (length, extremity) = (random.usize(1..=most_limbs), random.u32(..150));
    let limb = |_| match random.u32(..100) < extremity {
        true => random.choice(extremes).unwrap(),
        false => random.u32(..),
    };
    let limbs: Vec<u32> = (0..length).map(limb).collect();
    BigInt::from_slice(random.choice([Sign::Plus, Sign::Minus]).unwrap(), &limbs)
}

fn check_arithmetic(a: &BigInt, b: &BigInt) {
    let _heap = heap();
    let (left, right) = (Operand::new(a), Operand::new(b));
    let check = |name, operation: unsafe extern "C" fn(Value, Value) -> Value, expected| {
        let result = decode(unsafe { operation(left.value(), right.value()) });
        assert!(result == expected, "{name} of {a:#x} and {b:#x}");
    };
    check("sum", sp_integer_add, a + b);
    check("difference", sp_integer_subtract, a - b);
    check("product", sp_integer_multiply, a * b);
    let order = unsafe { sp_integer_compare(left.value(), right.value()) };
    assert_eq!(order, a.cmp(b) as c_int, "order of {a:#x} and {b:#x}");
    if !b.is_zero() {
        let (quotient, remainder) = (a / b, a % b);
        let rounded_up = u8::from(!remainder.is_zero() && a.sign() != b.sign());
        check("div", sp_integer_div, &quotient - rounded_up);
        check("mod", sp_integer_mod, &remainder + b * rounded_up);
        check("quot", sp_integer_quot, quotient);
        check("rem", sp_integer_rem, remainder);
    }
}

fn check_conversions(integer: &BigInt) {
    let _heap = heap();
    let (operand, decimal) = (Operand::new(integer), integer.to_string());
    let value = operand.value();
    unsafe {
        let text = sp_integer_text(value);
        assert_eq!(CStr::from_ptr(text).to_str().unwrap(), decimal);
        free(text.cast());

        for radix in [2, 8, 10, 16] {
            let digits = integer.abs().to_str_radix(radix);
            for digits in [format!("00{}", digits.to_uppercase()), digits] {
                let read = sp_integer_read(digits.as_ptr().cast(), digits.len(), radix);
                assert!(decode(read) == integer.abs(), "{digits} in radix {radix}");
            }
        }

        let low = (integer & BigInt::from(u64::MAX)).to_u64().unwrap() as i64;
        assert_eq!(sp_fits_int(value), integer.to_i64().is_some(), "{decimal}");
        assert_eq!(sp_to_int(value), low, "{decimal}");
        assert_eq!(decode(sp_from_int(low)), low.into());

        let nearest: f64 = decimal.parse().unwrap();
        assert_eq!(sp_integer_to_float(value), nearest, "{decimal}");
        if let Some(whole) = BigInt::from_f64(nearest) {
            assert_eq!(decode(sp_integer_from_float(nearest)), whole);
        }
    }
}

#[test]
fn arithmetic_at_the_boundaries() {
    let integers = boundaries();
    for a in &integers {
        integers.iter().for_each(|b| check_arithmetic(a, b));
    }
}

#[test]
fn arithmetic_on_random_operands() {
    let random = &mut Rng::with_seed(1);
    for (most_limbs, rounds) in [(3, 5000), (12, 2000), (100, 300), (500, 60)] {
        for _ in 0..rounds {
            let [a, b] = [(); 2].map(|()| random_integer(random, most_limbs));
            check_arithmetic(&a, &b);
            check_arithmetic(&(&a * &b + random.i32(-1..=1)), &b);
            // Every limb of this quotient is the largest there is.
            check_arithmetic(&((b.abs() << (32 * random.usize(..most_limbs))) - 1), &b);
        }
    }
}

#[test]
fn conversions() {
    boundaries().iter().for_each(check_conversions);
    for exponent in 0..400 {
        let power = BigInt::from(10).pow(exponent);
        check_conversions(&(&power - 1));
        check_conversions(&power);
    }
    let random = &mut Rng::with_seed(2);
    for (most_limbs, rounds) in [(3, 2000), (34, 1000), (400, 40)] {
        (0..rounds).for_each(|_| check_conversions(&random_integer(random, most_limbs)));
    }
}

#[test]
fn conversion_to_float_rounds_ties_to_even() {
    for shift in [1, 2, 9, 10, 11, 12, 43, 44, 500, 971] {
        for mantissa in [1 << 52, (1 << 52) + 1, (1_u64 << 53) - 1] {
            let tie = BigInt::from(2 * mantissa + 1) << (shift - 1);
            (-1..=1).for_each(|offset| check_conversions(&(&tie + offset)));
        }
    }
}

#[test]
fn a_hundred_thousand_digits() {
    let (a, b) = (BigInt::from(7).pow(120_000), BigInt::from(-3).pow(90_001));
    check_arithmetic(&a, &b);
    check_conversions(&a);
}

fn text(number: f64) -> String {
    let mut out = [0; 32];
    unsafe {
        sp_float_text(number, out.as_mut_ptr());
        CStr::from_ptr(out.as_ptr()).to_str().unwrap().into()
    }
}

fn read(literal: &str) -> f64 {
    let _heap = heap();
    unsafe { sp_float_read(CString::new(literal).unwrap().as_ptr()) }
}

#[test]
fn floats_are_written_in_the_format_of_show() {
    for expected in [
        "0.0",
        "-0.0",
        "0.1",
        "9.0e-2",
        "-1.5",
        "100.0",
        "9999999.0",
        "1.0e7",
        "1.2345678e7",
        "1.0e23",
        "5.0e-324",
        "1.7976931348623157e308",
        "Infinity",
        "-Infinity",
        "NaN",
    ] {
        assert_eq!(text(expected.parse().unwrap()), expected);
    }
    assert_eq!(text(-f64::NAN), "NaN");
}

#[test]
fn floats_are_shortest_and_read_back() {
    let random = &mut Rng::with_seed(3);
    let twos = (0..52)
        .map(|bit| 1 << bit)
        .chain((1..2047).map(|power| power << 52));
    let tens = (-323..=308).map(|power| format!("1e{power}").parse().unwrap());
    let powers = twos.map(f64::from_bits).chain(tens);
    let mut numbers: Vec<f64> = powers
        .flat_map(|x| [x.next_down(), x, x.next_up()])
        .collect();
    numbers.extend((0..10_000).map(|_| f64::from_bits(random.u64(..f64::MAX.to_bits()))));
    numbers.extend((0..10_000).map(|_| f64::from(random.u32(..)) / 1000.0));
    for number in numbers {
        assert_eq!(text(number), float_text::float_text(number));
        assert_eq!(read(&text(number)), number);
    }
}

#[test]
fn float_literals_are_rounded_correctly() {
    let above_a_tie = format!("9007199254740993.{}1", "0".repeat(2000));
    let far_point = format!("0.{}25e2001", "0".repeat(2000));
    for literal in [
        "7",
        "12e3",
        "1.5E+3",
        "9007199254740993.0",
        &above_a_tie,
        &far_point,
        "2.4e-324",
        "2.5e-324",
        "1.8e308",
        "1.5e99999999999999999999999",
        "1.5e-99999999999999999999999",
    ] {
        assert_eq!(read(literal), literal.parse::<f64>().unwrap(), "{literal}");
    }
}
