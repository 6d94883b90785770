//! The runtime's work queue, against a model made of `VecDeque`s.

use std::collections::VecDeque;
use std::mem::take;
use std::sync::{Mutex, MutexGuard, PoisonError};

use fastrand::Rng;

/// Room for an `sp_queue`.
#[derive(Clone)]
#[repr(C)]
struct Queue([u64; 64]);

impl Default for Queue {
    fn default() -> Self {
        Self([0; 64])
    }
}

#[link(name = "sprite_runtime", kind = "static")]
unsafe extern "C" {
    fn sp_reset_nursery(bytes: usize);
    fn sp_queue_start(queue: &mut Queue);
    fn sp_queue_pack(queue: &Queue) -> usize;
    fn sp_queue_unpack(queue: &mut Queue, packed: usize);
    fn test_queue_bytes() -> usize;
    fn test_queue_length(queue: &Queue) -> usize;
    fn test_queue_push(queue: &mut Queue, task: usize);
    fn test_queue_append(queue: &mut Queue, task: usize);
    fn test_queue_pass_group(queue: &mut Queue);
    fn test_queue_pass_oldest(queue: &mut Queue);
    fn test_queue_pop(queue: &mut Queue) -> usize;
}

/// Takes the runtime's one heap, emptied.
fn heap() -> MutexGuard<'static, ()> {
    static HEAP: Mutex<()> = Mutex::new(());
    let guard = HEAP.lock().unwrap_or_else(PoisonError::into_inner);
    unsafe { sp_reset_nursery(1 << 16) };
    guard
}

/// A task is a number, held as a character: in a row, an integer would name a long runner.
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
        unsafe { test_queue_push(self, task << 3 | 6) }
    }

    fn append(&mut self, task: usize) {
        unsafe { test_queue_append(self, task << 3 | 6) }
    }

    fn pop(&mut self) -> Option<usize> {
        (self.length() > 0).then(|| unsafe { test_queue_pop(self) } >> 3)
    }

    fn pass_group(&mut self) {
        unsafe { test_queue_pass_group(self) }
    }

    fn pass_oldest(&mut self) {
        unsafe { test_queue_pass_oldest(self) }
    }

    fn repacked(&self) -> Self {
        let mut copy = Self::new();
        unsafe { sp_queue_unpack(&mut copy, sp_queue_pack(self)) };
        copy
    }
}

/// What `queue.h` says, with the leftmost of everything at the front.
#[derive(Clone, Default)]
struct Model {
    group: VecDeque<usize>,
    row: VecDeque<VecDeque<usize>>,
}

impl Model {
    fn pop(&mut self) -> Option<usize> {
        if self.group.is_empty() {
            self.group = self.row.pop_front()?;
        }
        self.group.pop_front()
    }

    fn length(&self) -> usize {
        self.group.len() + self.row.iter().map(VecDeque::len).sum::<usize>()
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
                1..10 if !model.group.is_empty() => {
                    queue.pass_group();
                    model.row.push_back(take(&mut model.group));
                }
                10..20 if !model.group.is_empty() => {
                    queue.pass_oldest();
                    model
                        .row
                        .push_back(model.group.pop_back().into_iter().collect());
                }
                20..30 => {
                    queue.append(task);
                    model.row.push_back([task].into());
                }
                30..110 => assert_eq!(queue.pop(), model.pop(), "seed {seed}"),
                _ => {
                    queue.push(task);
                    model.group.push_front(task);
                }
            }
            let (queue, model) = &copies[index];
            assert_eq!(queue.length(), model.length(), "seed {seed}");
        }
        for (mut queue, mut model) in copies {
            while let Some(task) = model.pop() {
                assert_eq!(queue.pop(), Some(task), "seed {seed}");
            }
            assert_eq!(queue.length(), 0);
        }
    }
}
