//! The runtime's float text, against Rust's own.

#[path = "common/float_text.rs"]
mod float_text;

use std::ffi::{CStr, CString, c_char};

use fastrand::Rng;

#[link(name = "sprite_runtime", kind = "static")]
unsafe extern "C" {
    fn sp_float_text(number: f64, out: *mut c_char);
    fn sp_float_read(literal: *const c_char) -> f64;
}

fn text(number: f64) -> String {
    let mut out = [0; 32];
    unsafe {
        sp_float_text(number, out.as_mut_ptr());
        CStr::from_ptr(out.as_ptr()).to_str().unwrap().into()
    }
}

fn read(literal: &str) -> f64 {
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

#[test]
fn random_literals_and_midpoints_are_read_as_rust_reads_them() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut literals = Vec::new();
    for _ in 0..20_000 {
        let length = [5, 20, 60, 900][random.usize(..4)];
        let digits = String::from_iter((0..random.usize(1..length)).map(|_| random.digit(10)));
        literals.push(format!(
            "{}.{digits}e{}",
            random.u8(..),
            random.i32(-345..315)
        ));
        // Halfway between two floats, which takes a bit more than either has.
        let odd = u128::from(random.u64(1 << 53..1 << 54) | 1);
        let places = random.u32(..30);
        let midpoint = odd * 5u128.pow(places);
        let nudge = "0".repeat(random.usize(..900));
        literals.push(format!("{midpoint}e-{places}"));
        literals.push(format!("{midpoint}.{nudge}1e-{places}"));
    }
    for literal in literals {
        assert_eq!(read(&literal), literal.parse::<f64>().unwrap(), "{literal}");
    }
}
