//! The external functions that generated programs reach.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};
use sprite_formats::icurry::Literal;
use sprite_formats::icurry::Literal::{Char, Float, Int};

use super::Event;
use super::graph::{Branch, Id, NIL, Node, Stop, boolean};

const ERROR: &str = "raises an error";
const MOST_BITS: u64 = 5000;

impl<'p> Branch<'p> {
    pub fn intrinsic(&mut self, name: &str, arguments: &[Id]) -> Result<Node<'p>, Stop> {
        Ok(match (name, arguments) {
            ("failed", []) => return Err(self.failure()),
            ("prim_raise", [_]) => return Err(ERROR.into()),
            ("apply", &[function, argument]) => Node::Apply(function, argument),
            ("seq", &[first, second]) => self.evaluate(first).map(|_| Node::Forward(second))?,
            ("ensureNotFree", &[term]) => Node::Forward(self.evaluate_rigidly(term)?),
            ("normalForm", &[term]) => self.normalise(term).map(|()| Node::Forward(term))?,
            ("groundNormalForm", &[term]) => {
                self.normalise_to_ground(term)?;
                Node::Forward(term)
            }
            ("prim_isVar", &[term]) => self.evaluate(term).map(|it| boolean(self.is_free(it)))?,
            ("constrEq", &[left, right]) => self.unify(left, right).map(|()| boolean(true))?,
            ("prim_match", &[pattern, argument]) => {
                Node::Match(vec![(pattern, argument)], Vec::new())
            }
            ("prim_both", &[left, right]) => Node::Both([left, right], right),
            ("prim_setValues", &[function, argument]) => Node::Set(function, argument, Vec::new()),
            ("prim_allValues", &[term]) => self.all_values(term)?,
            _ => calculate(name, &self.literals(arguments)?)?,
        })
    }

    pub fn foreign(&mut self, name: &str, arguments: &[Id]) -> Result<Node<'p>, Stop> {
        for &argument in arguments {
            self.normalise_to_ground(argument)?;
        }
        if name == "hide" {
            return Ok(Node::Forward(arguments[0]));
        }
        match (name, &self.literals(arguments)?[..]) {
            ("prim_showInt", [Int(integer)]) => {
                let add = |character: char| self.add(Node::Literal(Char(character.into())));
                let digits: Vec<Id> = integer.to_string().chars().map(add).collect();
                let end = Node::Constructor(&NIL, Vec::new());
                Ok(Node::Forward(self.add_list(&digits, end)))
            }
            (_, operands) => calculate(name, operands),
        }
    }

    fn literals(&mut self, operands: &[Id]) -> Result<Vec<Literal>, Stop> {
        let literal = |&operand: &Id| {
            let value = self.evaluate_rigidly(operand)?;
            match &self.nodes[value] {
                Node::Literal(literal) => {
                    if matches!(literal, Int(integer) if integer.bits() > 62) {
                        self.evaluator.note(Event::BigInteger);
                    }
                    Ok(literal.clone())
                }
                other => panic!("{other:?} is not a literal"),
            }
        };
        operands.iter().map(literal).collect()
    }
}

fn calculate<'p>(name: &str, operands: &[Literal]) -> Result<Node<'p>, Stop> {
    let whole = |number: f64| BigInt::from_f64(number).map(Int).ok_or(ERROR);
    let result = match (name, operands) {
        ("prim_intEq", [Int(a), Int(b)]) => return Ok(boolean(a == b)),
        ("prim_intLt", [Int(a), Int(b)]) => return Ok(boolean(a < b)),
        ("prim_intLe", [Int(a), Int(b)]) => return Ok(boolean(a <= b)),
        ("prim_floatEq", [Float(a), Float(b)]) => return Ok(boolean(a == b)),
        ("prim_floatLt", [Float(a), Float(b)]) => return Ok(boolean(a < b)),
        ("prim_floatLe", [Float(a), Float(b)]) => return Ok(boolean(a <= b)),
        ("prim_intAdd", [Int(a), Int(b)]) => Int(a + b),
        ("prim_intSub", [Int(a), Int(b)]) => Int(a - b),
        ("prim_intMul", [Int(a), Int(b)]) => Int(a * b),
        ("prim_intQuot", [Int(a), Int(b)]) => Int(a / b),
        ("prim_intRem", [Int(a), Int(b)]) => Int(a % b),
        ("prim_intDiv", [Int(a), Int(b)]) => Int((a - modulo(a, b)) / b),
        ("prim_intMod", [Int(a), Int(b)]) => Int(modulo(a, b)),
        ("prim_ord", [Char(code)]) => Int((*code).into()),
        ("prim_chr", [Int(code)]) => Char(code.to_u32().unwrap()),
        ("prim_floatAdd", [Float(a), Float(b)]) => Float(a + b),
        ("prim_floatSub", [Float(a), Float(b)]) => Float(a - b),
        ("prim_floatMul", [Float(a), Float(b)]) => Float(a * b),
        ("prim_floatDiv", [Float(a), Float(b)]) => Float(a / b),
        ("prim_floatNegate", [Float(a)]) => Float(-a),
        ("prim_floatSqrt", [Float(a)]) => Float(a.sqrt()),
        ("prim_intToFloat", [Int(a)]) => Float(a.to_string().parse().unwrap()),
        ("prim_truncate", [Float(a)]) => whole(a.trunc())?,
        ("prim_round", [Float(a)]) => whole(a.round_ties_even())?,
        ("prim_floor", [Float(a)]) => whole(a.floor())?,
        ("prim_ceiling", [Float(a)]) => whole(a.ceil())?,
        _ => panic!("the evaluator has no {name} of {operands:?}"),
    };
    match result {
        Int(integer) if integer.bits() > MOST_BITS => Err("runs long".into()),
        result => Ok(Node::Literal(result)),
    }
}

fn modulo(a: &BigInt, b: &BigInt) -> BigInt {
    let remainder = a % b;
    if remainder.is_zero() || remainder.is_negative() == b.is_negative() {
        remainder
    } else {
        remainder + b
    }
}
