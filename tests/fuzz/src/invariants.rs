//! What `transpiler/backend/link/mod.rs` promises of a linked program, checked anew.

use std::collections::{HashMap, HashSet};
use std::mem::discriminant;

use sprite_formats::icurry::Block;
use sprite_formats::icurry::Expression;
use sprite_formats::icurry::Statement;
use sprite_formats::icurry::SymbolKind;
use sprite_formats::icurry::Variable;
use sprite_backend::link::Definition;
use sprite_backend::link::Program;

/// Each variable in scope, with its number of fields where a case has matched it.
type Scope = HashMap<Variable, Option<usize>>;

pub fn assert_hold(program: &Program) {
    for function in &program.functions {
        if let Definition::Block(body) = &function.definition {
            let scope = Scope::from([(0, Some(function.arity))]);
            block(program, body, scope, &mut HashSet::from([0]));
        }
    }
}

fn block(program: &Program, body: &Block, mut scope: Scope, bound: &mut HashSet<Variable>) {
    assert!(body.declarations.iter().all(|declaration| declaration.free));
    let free = body
        .declarations
        .iter()
        .map(|declaration| declaration.variable);
    for variable in free.chain(body.assignments.iter().map(|a| a.variable)) {
        assert!(bound.insert(variable), "{variable} is bound twice");
        scope.insert(variable, None);
    }
    let mut aliases = HashMap::new();
    for assignment in &body.assignments {
        assert!(!assignment.patch && assignment.path.is_empty());
        expression(program, &assignment.value, &scope);
        if let Expression::Variable(other, ..) = assignment.value {
            aliases.insert(assignment.variable, other);
        }
    }
    for start in aliases.keys() {
        let mut chain = std::iter::successors(Some(start), |variable| aliases.get(variable));
        assert!(
            chain.nth(aliases.len() + 1).is_none(),
            "a cycle of variables"
        );
    }
    let mut branch = |scrutinee: Variable, fields, body| {
        let mut inner = scope.clone();
        assert!(scrutinee != 0 && inner.insert(scrutinee, fields).is_some());
        block(program, body, inner, bound);
    };
    match &body.statement {
        Statement::Exempt => {}
        Statement::Return(result) => expression(program, result, &scope),
        Statement::ConstructorCase(scrutinee, branches, _) => {
            let matched: HashSet<_> = branches.iter().map(|b| (&b.constructor, b.arity)).collect();
            assert_eq!(matched.len(), branches.len());
            let mut types = program.types.iter().map(|data| data.constructors.iter());
            let is_whole = types.any(|all| matched == all.map(|c| (&c.name, c.arity)).collect());
            assert!(is_whole, "no type has just {matched:?}");
            for each in branches {
                branch(*scrutinee, Some(each.arity), &each.block);
            }
        }
        Statement::LiteralCase(scrutinee, branches, _) => {
            let kind = discriminant(&branches[0].literal);
            for (index, each) in branches.iter().enumerate() {
                assert_eq!(discriminant(&each.literal), kind);
                assert!(branches[..index].iter().all(|b| b.literal != each.literal));
                branch(*scrutinee, None, &each.block);
            }
        }
    }
}

fn expression(program: &Program, value: &Expression, scope: &Scope) {
    match value {
        Expression::Literal(_) => {}
        Expression::Variable(variable, path, _) => match path[..] {
            [] => assert!(*variable != 0 && scope.contains_key(variable)),
            [index] => assert!(scope[variable].is_some_and(|fields| index < fields)),
            _ => panic!("a long path"),
        },
        Expression::Or(left, right) => {
            expression(program, left, scope);
            expression(program, right, scope);
        }
        Expression::Call(call) => {
            let count = call.arguments.len() + call.missing;
            let mut constructors = program.types.iter().flat_map(|data| &data.constructors);
            assert!(match call.kind {
                SymbolKind::Function => program.functions.iter().any(|f| f.name == call.name),
                SymbolKind::Constructor =>
                    constructors.any(|c| c.name == call.name && c.arity == count),
            });
            for argument in &call.arguments {
                expression(program, argument, scope);
            }
        }
    }
}
