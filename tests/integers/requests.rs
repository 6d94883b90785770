//! Lines for `Calculator.c`, each with the answers that num-bigint gives.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use crate::float_text::float_text;

struct Request {
    line: String,
    /// What each line of the answer is, and its text.
    expected: Vec<(&'static str, String)>,
}

#[derive(Default)]
pub struct Requests(Vec<Request>);

fn hex(integer: BigInt) -> String {
    format!("{integer:x}")
}

impl Requests {
    pub fn arithmetic(&mut self, a: &BigInt, b: &BigInt) {
        let mut expected = vec![
            ("sum", hex(a + b)),
            ("difference", hex(a - b)),
            ("product", hex(a * b)),
            ("square", hex(b * b)),
            ("order", hex((a.cmp(b) as i8).into())),
        ];
        if !b.is_zero() {
            let quotient = a / b;
            let remainder = a - &quotient * b;
            let rounded_up = u8::from(!remainder.is_zero() && a.sign() != b.sign());
            expected.extend([
                ("div", hex(&quotient - rounded_up)),
                ("mod", hex(&remainder + b * rounded_up)),
                ("quot", hex(quotient)),
                ("rem", hex(remainder)),
            ]);
        }
        let line = format!("arithmetic {a:x} {b:x}\n");
        self.0.push(Request { line, expected });
    }

    pub fn conversions(&mut self, integer: &BigInt) {
        let decimal = integer.to_string();
        let low = (integer & BigInt::from(u64::MAX)).to_u64().unwrap() as i64;
        let fits = u8::from(integer.to_i64().is_some());
        let nearest: f64 = decimal.parse().unwrap();
        let mut expected = vec![
            ("text", decimal),
            ("fit and low word", format!("{fits} {low}")),
            ("integer from that word", hex(low.into())),
            ("float", float_text(nearest)),
        ];
        expected.extend(BigInt::from_f64(nearest).map(|it| ("integer from that float", hex(it))));
        let line = format!("conversions {integer:x}\n");
        self.0.push(Request { line, expected });

        for (radix, zeros) in [(2, ""), (8, "0"), (10, ""), (16, ""), (16, "00")] {
            let mut digits = format!("{zeros}{}", integer.abs().to_str_radix(radix));
            if !zeros.is_empty() {
                digits.make_ascii_uppercase();
            }
            self.0.push(Request {
                line: format!("read {radix} {digits}\n"),
                expected: vec![("value", hex(integer.abs()))],
            });
        }
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|request| &*request.line).collect()
    }

    pub fn check(&self, output: &str) {
        let mut answers = output.lines();
        for Request { line, expected } in &self.0 {
            let lengths = || Vec::from_iter(line.split_whitespace().skip(1).map(str::len));
            for (what, text) in expected {
                let answer = answers.next().unwrap_or("nothing");
                assert!(
                    answer == text,
                    "{line:.999}\nof {:?} digits: the {what} is\n{text:.999}\nnot\n{answer:.999}",
                    lengths()
                );
            }
        }
        assert_eq!(answers.next(), None);
    }
}
