//! Building a large group of nodes from a table, as `runtime-c/eval/plan.h` lays it out.

use rustc_hash::FxHashMap;

use super::function::Writer;
use crate::ir;
use crate::ir::{Atom, Expression, Node, Variable};

/// The bindings of an expression, if a plan builds them.
pub fn planned(expression: &Expression) -> Option<&[(Variable, Node)]> {
    match expression {
        Expression::LetRec(bindings, _) if bindings.len() >= ir::LARGE_GROUP => Some(bindings),
        _ => None,
    }
}

/// Takes off the uses that a group makes of its own nodes, which need no C variable.
pub fn discount_inner_uses(group: &[(Variable, Node)], use_counts: &mut [u32]) {
    let mut inner: FxHashMap<Variable, u32> = group.iter().map(|&(bound, _)| (bound, 0)).collect();
    for used in variables_in(group) {
        inner.entry(used).and_modify(|count| *count += 1);
    }
    for (variable, count) in inner {
        use_counts[variable.index()] -= count;
    }
}

fn variables_in(group: &[(Variable, Node)]) -> impl Iterator<Item = Variable> {
    let atoms = group.iter().flat_map(|(_, node)| node.atoms());
    atoms.filter_map(|atom| atom.variable())
}

impl Writer<'_, '_> {
    fn plan_row(&mut self, node: &Node, slots: &FxHashMap<Variable, usize>) -> String {
        let mut words = vec![match node {
            Node::Choice(_) => "SP_HEAD(SP_SYMBOL_CHOICE, 3)".into(),
            Node::Free => "SP_HEAD(SP_SYMBOL_FREE, 0)".into(),
            _ => self.head(node).expect("the node has a symbol"),
        }];
        words.extend(node.atoms().iter().map(|&atom| match atom {
            Atom::Variable(variable) => format!("SP_SLOT({})", slots[&variable]),
            Atom::Constant(constant) => self.tables.constant(constant),
        }));
        if let Node::Choice(choice) = node {
            words.push(format!(
                "SP_SMALL({})",
                self.tables.choice_symbol(choice.site)
            ));
        }
        if words.len() == 1 && matches!(node, Node::Suspension { .. }) {
            words.push("SP_UNIT".into());
        }
        words.join(", ")
    }

    pub fn build_from_plan(&mut self, group: &[(Variable, Node)]) {
        let mut slots: FxHashMap<_, _> = group.iter().map(|&(bound, _)| (bound, 0)).collect();
        let inputs: Vec<_> = variables_in(group)
            .filter(|&used| slots.insert(used, 0).is_none())
            .collect();
        let bound = group.iter().map(|&(bound, _)| bound);
        slots.extend(inputs.iter().copied().chain(bound).zip(0..));

        let rows = group.iter().map(|(_, node)| self.plan_row(node, &slots));
        let rows = rows.collect();
        let plan = self.tables.data.plan(rows);
        self.line(format_args!("block = sp_block({});", slots.len()));
        for (slot, &input) in inputs.iter().enumerate() {
            let value = self.value(input.into());
            self.line(format_args!("block[{slot}] = {value};"));
        }
        self.line(format_args!(
            "sp_build({plan}, block, {}, {}, SP_HERE);",
            inputs.len(),
            group.len()
        ));
        for (variable, node) in group {
            if self.use_counts[variable.index()] > 0 {
                let local = self.local(*variable);
                self.line(format_args!("{local} = block[{}];", slots[variable]));
                self.knowledge.learn_node(*variable, node);
            }
        }
    }
}
