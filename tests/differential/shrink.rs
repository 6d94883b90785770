//! Makes a program that shows a fault as small as it will go.

use sprite_formats::icurry::Literal;

use crate::batch::{Batch, Fault};
use crate::term::{Form, Program, Term};
use crate::types::OPAQUE;

/// So many candidates share one run of the C compiler.
const CANDIDATES: usize = 60;

/// The fault must be that of a batch of one program.
pub fn shrink(mut fault: Fault) -> Fault {
    'smaller: loop {
        for candidates in smaller_programs(&fault.batch.programs[0]).chunks(CANDIDATES) {
            let batch = Batch::new(candidates.to_vec(), fault.batch.recipe, |_| true);
            let found = batch.check(&[fault.level]).err();
            if let Some(found) = found.filter(|found| found.batch.programs.len() == 1) {
                fault = *found;
                continue 'smaller;
            }
        }
        return fault;
    }
}

/// All that differ from the program by one simplification, the smallest first.
fn smaller_programs(program: &Program) -> Vec<Program> {
    let mut smaller = Vec::new();
    for index in program.reached() {
        let function = &program.functions[index];
        for body in variants(&function.body) {
            let mut unbound = body.unbound().into_iter();
            if unbound.all(|variable| function.parameters.contains(&variable)) {
                let mut candidate = program.clone();
                candidate.functions[index].body = body;
                smaller.push(candidate);
            }
        }
    }
    // The goal may also change its type, to show a closed term from anywhere.
    for index in program.reached() {
        for term in program.functions[index].body.subterms() {
            if term.type_of != OPAQUE && term.type_of.is_printable() && term.unbound().is_empty() {
                let mut candidate = program.clone();
                candidate.functions[0].body = term.clone();
                smaller.push(candidate);
            }
        }
    }
    let limit = size(program);
    smaller.retain(|candidate| size(candidate) < limit);
    smaller.sort_by_cached_key(size);
    smaller.dedup();
    smaller
}

fn size(program: &Program) -> usize {
    let weight = |term: &Term| match &term.form {
        Form::Literal(Literal::Int(integer)) if integer.bits() == 0 => 2,
        Form::Constructor(..) => 2,
        Form::Let(variables) | Form::Free(variables) => 3 + variables.len(),
        _ => 3,
    };
    let bodies = program.reached().into_iter();
    let terms = bodies.flat_map(|index| program.functions[index].body.subterms());
    terms.map(weight).sum()
}

/// The term with one subterm simplified. Some of these leave a variable unbound.
fn variants(term: &Term) -> Vec<Term> {
    let mut found = Vec::new();
    if term.type_of != OPAQUE {
        found.push(Term::plainest(&term.type_of));
        found.push(Term::failure(&term.type_of));
        let inner = term.subterms().into_iter().skip(1);
        found.extend(inner.filter(|one| one.type_of == term.type_of).cloned());
    }
    match &term.form {
        Form::Free(variables) if variables.len() > 1 => {
            for index in 0..variables.len() {
                let form = Form::Free(without(variables, index));
                found.push(Term::new(form, term.parts.clone(), &term.type_of));
            }
        }
        Form::Case(patterns) if patterns.len() > 1 => {
            for index in 0..patterns.len() {
                let form = Form::Case(without(patterns, index));
                found.push(Term::new(
                    form,
                    without(&term.parts, index + 1),
                    &term.type_of,
                ));
            }
        }
        _ => {}
    }
    for (index, part) in term.parts.iter().enumerate() {
        for variant in variants(part) {
            let mut whole = term.clone();
            whole.parts[index] = variant;
            found.push(whole);
        }
    }
    found
}

fn without<T: Clone>(items: &[T], index: usize) -> Vec<T> {
    [&items[..index], &items[index + 1..]].concat()
}
