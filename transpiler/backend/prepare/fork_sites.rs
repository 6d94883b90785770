//! Which forks are named, for the error that a non-deterministic action ends in
//! (`runtime-c/search/blame.h`). A program that can perform no action names none.

use std::collections::BTreeMap;

use crate::ir::{Branch, Expression, Features, GoalKind, Node, Program, Site};

#[derive(Clone, Copy)]
pub struct ForkSites {
    features: Features,
    has_actions: bool,
}

impl ForkSites {
    pub fn new(program: &Program, features: Features) -> Self {
        let has_actions = GoalKind::of(program) != GoalKind::Pure;
        Self {
            features,
            has_actions,
        }
    }

    /// The site to name for a choice.
    pub fn of_choice(self, site: Site) -> Option<Site> {
        self.has_actions.then_some(site.function())
    }

    /// The site to name for a case, if that may fork by narrowing. With one branch it does so only
    /// on a variable in the argument of a set.
    pub fn of_case(self, branches: &[Branch], site: Site) -> Option<Site> {
        let may_fork =
            self.features.free_variables && (branches.len() > 1 || self.features.encapsulates);
        self.of_choice(site).filter(|_| may_fork)
    }

    /// All that the code names, in order.
    pub fn in_code(self, code: &Expression) -> Vec<Site> {
        let mut sites = Vec::new();
        code.walk(&mut |expression| match expression {
            Expression::Case(_, branches, site) => sites.extend(self.of_case(branches, *site)),
            Expression::Choose(alternatives) => sites.extend(self.of_choice(alternatives[0].site)),
            _ => expression.nodes(|node| {
                if let Node::Choice(choice) = node {
                    sites.extend(self.of_choice(choice.site));
                }
            }),
        });
        sites
    }

    /// For each of the library's functions among them, the user's functions that it may work for.
    pub fn users(self, program: &Program) -> BTreeMap<&str, Vec<&str>> {
        let functions = program.functions.iter();
        let sites = functions.flat_map(|it| self.in_code(&it.body));
        let named = sites.filter_map(|site| {
            let users = program.sites.users_of(site)?.iter();
            let mut names = Vec::from_iter(users.map(|&it| &*program.sites[it].name));
            names.sort();
            Some((&*program.sites[site].name, names))
        });
        named.collect()
    }
}
