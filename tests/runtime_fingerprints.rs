//! The runtime's fingerprints, against a model in which each branch has a table of its results.
//! Tasks fork, switch, store results and end at random, with the collector running in between.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use fastrand::Rng;

type Value = usize;

#[repr(C)]
struct SwitchCost {
    undone: usize,
    redone: usize,
}

#[link(name = "sprite_runtime", kind = "static")]
unsafe extern "C" {
    fn sp_collector_start();
    fn sp_collector_stop();
    fn sp_visit_root(root: *mut Value);
    fn sp_fingerprint_open(outermost: bool);
    fn sp_retain_branch();
    fn sp_grow_branch();
    fn sp_prune_branch();
    fn sp_switch_branch(branch: Value) -> SwitchCost;
    fn sp_assign(node: Value, value: Value, level: u32);
    fn test_collect(visit_roots: extern "C" fn(), flatten: bool);
    fn test_new_call() -> Value;
    fn test_follow(value: Value) -> Value;
    fn test_current_branch() -> *mut Value;
    fn test_depth_of(level: u32) -> u32;
    fn test_leaf() -> u32;
    fn test_spill_trail();
    fn test_level() -> *mut u32;
    fn test_first_field(node: Value) -> Value;
}

const NODES: usize = 40;

/// The nodes, and after them the model's branches.
static ROOTS: Mutex<Vec<Value>> = Mutex::new(Vec::new());

fn roots() -> MutexGuard<'static, Vec<Value>> {
    ROOTS.lock().unwrap_or_else(PoisonError::into_inner)
}

extern "C" fn visit_roots() {
    unsafe { sp_visit_root(test_current_branch()) };
    for root in roots().iter_mut() {
        unsafe { sp_visit_root(root) };
    }
}

/// Takes the runtime's one machine, with a new search in it.
fn machine() -> MutexGuard<'static, ()> {
    static MACHINE: Mutex<()> = Mutex::new(());
    let guard = MACHINE.lock().unwrap_or_else(PoisonError::into_inner);
    unsafe {
        sp_collector_stop();
        sp_collector_start();
        sp_fingerprint_open(true);
    }
    guard
}

#[derive(Clone, Copy)]
enum Term {
    Number(usize),
    Node(usize),
}

impl Term {
    fn value(self) -> Value {
        match self {
            Self::Number(number) => number << 1 | 1,
            Self::Node(node) => roots()[node],
        }
    }
}

struct Branch {
    /// From the root down to this branch, so a branch's place here is its level.
    path: Vec<usize>,
    results: HashMap<usize, Term>,
}

struct Search {
    branches: Vec<Branch>,
    running: usize,
    waiting: Vec<usize>,
}

impl Search {
    fn new() -> Self {
        *roots() = (0..NODES).map(|_| unsafe { test_new_call() }).collect();
        let mut search = Self {
            branches: Vec::new(),
            running: 0,
            waiting: Vec::new(),
        };
        search.note_branch(Vec::new());
        search
    }

    fn note_branch(&mut self, mut path: Vec<usize>) {
        roots().push(unsafe { *test_current_branch() });
        self.running = self.branches.len();
        path.push(self.running);
        let results = HashMap::new();
        self.branches.push(Branch { path, results });
    }

    fn path(&self) -> &[usize] {
        &self.branches[self.running].path
    }

    fn switch_to(&mut self, branch: usize) {
        unsafe { sp_switch_branch(roots()[NODES + branch]) };
        self.running = branch;
    }

    fn grow(&mut self) {
        unsafe {
            sp_retain_branch();
            sp_grow_branch();
        }
        self.note_branch(self.path().to_vec());
    }

    fn fork(&mut self) {
        let parent = self.running;
        self.grow();
        self.waiting.push(self.running);
        self.switch_to(parent);
        self.grow();
    }

    fn resume_any(&mut self, random: &mut Rng) {
        let task = self.waiting.swap_remove(random.usize(..self.waiting.len()));
        self.switch_to(task);
    }

    /// What a node stands for in the running task, and the deepest level that this depends on.
    fn resolve(&self, node: usize) -> (Term, usize) {
        let result = |(level, &branch): (usize, &usize)| {
            Some((*self.branches[branch].results.get(&node)?, level))
        };
        match self.path().iter().enumerate().rev().find_map(result) {
            None => (Term::Node(node), 0),
            Some((Term::Node(next), level)) => {
                let (end, further) = self.resolve(next);
                (end, level.max(further))
            }
            Some(number) => number,
        }
    }

    /// Gives a node a result under some branch. Nodes only stand for later ones, so no cycle arises.
    fn assign_any(&mut self, random: &mut Rng) {
        let (Term::Node(node), _) = self.resolve(random.usize(..NODES)) else {
            return;
        };
        let result = match node + random.usize(1..3) {
            next if next < NODES && random.u32(..6) > 0 => Term::Node(next),
            _ => Term::Number(random.usize(..1 << 20)),
        };
        let leaf = self.path().len() - 1;
        let level = match random.u32(..4) {
            0 => random.usize(..=leaf),
            _ => leaf,
        };
        let branch = self.path()[level];
        self.branches[branch].results.insert(node, result);
        unsafe {
            sp_assign(Term::Node(node).value(), result.value(), level as u32);
            test_spill_trail();
        }
    }

    fn check(&self, node: usize, seed: u64) {
        let (end, needed) = self.resolve(node);
        let (found, level, leaf) = unsafe {
            *test_level() = 0;
            (
                test_follow(Term::Node(node).value()),
                *test_level(),
                test_leaf(),
            )
        };
        unsafe { test_spill_trail() };
        assert_eq!(found, end.value(), "node {node}, seed {seed}");
        assert_eq!(leaf as usize, self.path().len() - 1);
        assert!((needed as u32..=leaf).contains(&level), "seed {seed}");
    }
}

#[test]
fn each_task_sees_the_results_on_its_path_and_no_others() {
    for seed in 0..150 {
        let _machine = machine();
        let mut random = Rng::with_seed(seed);
        let mut search = Search::new();
        for _ in 0..400 {
            match random.u32(..20) {
                0..3 => search.fork(),
                3..6 => {
                    search.waiting.push(search.running);
                    search.resume_any(&mut random);
                }
                6..8 if !search.waiting.is_empty() => {
                    unsafe { sp_prune_branch() };
                    search.resume_any(&mut random);
                }
                8 => unsafe {
                    test_collect(visit_roots, random.u32(..4) == 0);
                },
                _ => search.assign_any(&mut random),
            }
            search.check(random.usize(..NODES), seed);
        }
        for task in search.waiting.clone() {
            search.switch_to(task);
            (0..NODES).for_each(|node| search.check(node, seed));
        }
    }
}

#[test]
fn a_switch_redoes_only_what_lies_below_the_common_ancestor() {
    let _machine = machine();
    let mut search = Search::new();
    (0..1000).for_each(|_| search.fork());
    let sibling = roots()[NODES + search.waiting[999]];
    let cost = unsafe { sp_switch_branch(sibling) };
    assert_eq!((cost.undone, cost.redone), (1, 1));
}

#[test]
fn the_levels_of_a_nested_search_lie_above_those_around_it() {
    let _machine = machine();
    for depth in 1..2000 {
        unsafe {
            sp_grow_branch();
            let outer = test_leaf();
            sp_fingerprint_open(false);
            assert!(test_leaf() > outer);
            assert_eq!(test_depth_of(test_leaf()), depth);
            assert_eq!(test_depth_of(test_leaf() - 1), depth - 1);
        }
    }
}

#[test]
fn nodes_that_stand_for_each_other_form_no_chain() {
    let _machine = machine();
    let nodes = [(); 5].map(|()| unsafe { test_new_call() });
    for pair in nodes.windows(2) {
        unsafe { sp_assign(pair[1], pair[0], 0) };
        assert_eq!(unsafe { test_first_field(pair[1]) }, nodes[0]);
    }
}
