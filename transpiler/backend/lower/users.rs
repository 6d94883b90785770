//! Finds on whose behalf a function of the library runs, so that a message about a choice in `anyOf`
//! can name the user's function that called it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Constant, Function, FunctionId, Program, Reference, Site};

/// A list of more would tell nothing.
const MOST_USERS: usize = 3;

/// The functions that it calls, or holds as values.
fn mentioned_by(function: &Function, program: &Program) -> Vec<FunctionId> {
    let (mut functions, mut constants) = (Vec::new(), Vec::new());
    function.body.references(|reference| match reference {
        Reference::Call(id) | Reference::Partial(id) | Reference::Suspension(id) => {
            functions.push(id)
        }
        Reference::Constant(constant) => constants.push(constant),
    });
    let mut seen = FxHashSet::default();
    while let Some(id) = constants.pop() {
        if seen.insert(id) {
            let constant = &program.constants[id];
            constants.extend(constant.fields());
            if let Constant::Partial(function, _) = constant {
                functions.push(*function);
            }
        }
    }
    functions
}

/// Notes for each site of the library the user's functions that reach it through no other of the
/// user's, if they are few. This comes before inlining, which would hide them.
pub fn find(program: &mut Program) {
    let is_users = |id: FunctionId| program.sites[program[id].site].is_users;
    let mentioned = Vec::from_iter(program.functions.iter().map(|it| mentioned_by(it, program)));
    let mut reached_by = vec![Vec::new(); mentioned.len()];
    let mut users = FxHashMap::<Site, Vec<Site>>::default();
    for user in program.ids().filter(|&it| is_users(it)) {
        let (site, mut later) = (program[user].site, mentioned[user.0 as usize].clone());
        // One too many is enough to know that there are too many.
        let add_user = |known: &mut Vec<Site>| {
            let is_new = known.len() <= MOST_USERS && !known.contains(&site);
            known.extend(is_new.then_some(site));
            is_new
        };
        while let Some(id) = later.pop() {
            if !is_users(id) && add_user(&mut reached_by[id.0 as usize]) {
                add_user(users.entry(program[id].site).or_default());
                later.extend(&mentioned[id.0 as usize]);
            }
        }
    }
    users.retain(|&site, users| site != Site::NONE && users.len() <= MOST_USERS);
    program.sites.set_users(users);
}
