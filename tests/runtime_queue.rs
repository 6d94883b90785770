//! The runtime's work queue, against a model made of `VecDeque`s, and its promise of fairness.

use std::collections::{HashSet, VecDeque};
use std::mem::take;
use std::sync::{Mutex, MutexGuard, PoisonError};

use fastrand::Rng;

/// Room for an `sp_queue`.
#[derive(Clone, Default)]
#[repr(C)]
struct Queue([usize; 16]);

#[link(name = "sprite_runtime", kind = "static")]
unsafe extern "C" {
    fn sp_reset_nursery(bytes: usize);
    fn sp_queue_start(queue: &mut Queue);
    fn sp_queue_append(queue: &mut Queue, task: usize);
    fn sp_queue_rotate(queue: &mut Queue);
    fn sp_queue_pay_for_switch(queue: &mut Queue, swapped: usize);
    fn sp_queue_pack(queue: &Queue) -> usize;
    fn sp_queue_unpack(queue: &mut Queue, packed: usize);
    fn test_queue_bytes() -> usize;
    fn test_queue_length(queue: &Queue) -> usize;
    fn test_queue_push(queue: &mut Queue, task: usize);
    fn test_queue_pop(queue: &mut Queue) -> usize;
}

/// Takes the runtime's one heap, emptied.
fn heap() -> MutexGuard<'static, ()> {
    static HEAP: Mutex<()> = Mutex::new(());
    let guard = HEAP.lock().unwrap_or_else(PoisonError::into_inner);
    unsafe { sp_reset_nursery(1 << 16) };
    guard
}

/// A task is a number, held as a tagged integer.
impl Queue {
    fn new() -> Self {
        let mut queue = Self::default();
        assert!(unsafe { test_queue_bytes() } <= size_of::<Self>());
        unsafe { sp_queue_start(&mut queue) };
        queue
    }

    fn length(&self) -> usize {
        unsafe { test_queue_length(self) }
    }

    fn push(&mut self, task: usize) {
        unsafe { test_queue_push(self, task << 1 | 1) }
    }

    fn append(&mut self, task: usize) {
        unsafe { sp_queue_append(self, task << 1 | 1) }
    }

    fn pop(&mut self) -> Option<usize> {
        (self.length() > 0).then(|| unsafe { test_queue_pop(self) } >> 1)
    }

    fn rotate(&mut self) {
        unsafe { sp_queue_rotate(self) }
    }

    fn repacked(&self) -> Self {
        let mut copy = Self::default();
        unsafe { sp_queue_unpack(&mut copy, sp_queue_pack(self)) };
        copy
    }
}

/// What `queue.h` says, with the oldest of everything at the front.
#[derive(Clone, Default)]
struct Model {
    group: VecDeque<usize>,
    lines: [VecDeque<VecDeque<usize>>; 2],
    turn: usize,
}

impl Model {
    fn pop(&mut self) -> Option<usize> {
        if self.group.is_empty() {
            if !self.lines[1 - self.turn].is_empty() {
                self.turn = 1 - self.turn;
            }
            self.group = self.lines[self.turn].pop_front()?;
        }
        self.group.pop_back()
    }

    fn rotate(&mut self) {
        let mut others = take(&mut self.group);
        match others.pop_front() {
            None => {}
            Some(oldest) if others.is_empty() => self.lines[1].push_back([oldest].into()),
            Some(oldest) => self.lines[0].extend([[oldest].into(), others]),
        }
    }
}

#[test]
fn the_queue_and_its_copies_agree_with_the_model() {
    for seed in 0..200 {
        let _heap = heap();
        let mut random = Rng::with_seed(seed);
        let mut copies = vec![(Queue::new(), Model::default())];
        for task in 0..1000 {
            let index = random.usize(..copies.len());
            let (queue, model) = &mut copies[index];
            match random.u32(..200) {
                0 => {
                    let copy = (queue.repacked(), model.clone());
                    copies.push(copy);
                }
                1..20 => {
                    queue.rotate();
                    model.rotate();
                }
                20..100 => assert_eq!(queue.pop(), model.pop(), "seed {seed}"),
                _ => {
                    queue.push(task);
                    model.group.push_back(task);
                }
            }
        }
        for (mut queue, mut model) in copies {
            while let Some(task) = model.pop() {
                assert_eq!(queue.pop(), Some(task), "seed {seed}");
            }
            assert_eq!(queue.length(), 0);
        }
    }
}

#[test]
fn more_tasks_leave_a_group_that_dived_after_a_costly_switch() {
    let _heap = heap();
    let mut queue = Queue::new();
    unsafe { sp_queue_pay_for_switch(&mut queue, 2000) };
    (0..5000).for_each(|task| queue.push(task));
    queue = queue.repacked();
    queue.rotate();
    let order: Vec<_> = std::iter::from_fn(|| queue.pop()).collect();
    assert_eq!(order[..6], [0, 1, 2, 3, 4999, 4998]);
    assert_eq!(order.len(), 5000);
}

#[test]
fn appended_tasks_run_in_order() {
    let _heap = heap();
    let mut random = Rng::with_seed(1);
    let (mut queue, mut model) = (Queue::new(), VecDeque::new());
    for task in 0..10_000 {
        if random.u32(..5) < 3 {
            queue.append(task);
            model.push_back(task);
        } else {
            assert_eq!(queue.pop(), model.pop_front());
        }
        assert_eq!(queue.length(), model.len());
    }
}

/// Runs a slice in which every task forks into two new ones. Returns the tasks that ran.
fn slice_of_forks(queue: &mut Queue, last_task: &mut usize) -> Vec<usize> {
    let mut ran = Vec::new();
    for _ in 0..3 {
        ran.extend(queue.pop());
        for _ in 0..2 {
            *last_task += 1;
            queue.push(*last_task);
        }
    }
    queue.rotate();
    ran
}

#[test]
fn every_task_runs_though_all_keep_forking() {
    let _heap = heap();
    let (mut queue, mut last_task) = (Queue::new(), 8);
    let mut waiting: HashSet<_> = (1..=last_task).collect();
    (1..=last_task).for_each(|task| queue.push(task));
    // The line doubles in each round, and each round frees the oldest task of every group.
    for _ in 0..1 << 9 {
        for task in slice_of_forks(&mut queue, &mut last_task) {
            waiting.remove(&task);
        }
    }
    assert_eq!(waiting, HashSet::new());
}

#[test]
fn a_task_that_does_not_fork_gets_every_other_slice() {
    const STEADY: usize = 0;
    let _heap = heap();
    let (mut queue, mut last_task) = (Queue::new(), 1);
    queue.push(STEADY);
    queue.push(last_task);
    let mut turns = 0;
    for _ in 0..1000 {
        let task = queue.pop().unwrap();
        queue.push(task);
        if task == STEADY {
            turns += 1;
            queue.rotate();
        } else {
            slice_of_forks(&mut queue, &mut last_task);
        }
    }
    assert!(turns >= 499, "{turns}");
}
