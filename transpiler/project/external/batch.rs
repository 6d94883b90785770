//! Runs the front end on many modules, side by side where none imports another.
//!
//! This only fills the cache. The loader then takes the modules in order, so what it reports does not
//! depend on which came first here.

use std::sync::{Condvar, Mutex};

use sprite_host::parallel;
use sprite_host::parallel::locked;

use super::{FrontEnd, Interfaces};
use crate::curry::CurryModule;
use crate::session::Session;

pub struct Job {
    pub module: CurryModule,
    /// The earlier jobs that it imports.
    pub imports: Vec<usize>,
    /// The interfaces of its other imports.
    pub known: Interfaces,
}

#[derive(Clone)]
enum State {
    Waiting,
    Running,
    /// With what importing it takes.
    Done(Interfaces),
}

struct Board {
    states: Vec<State>,
    started: usize,
    has_failed: bool,
}

impl Board {
    /// The first job that can start, with its imports.
    fn take(&mut self, jobs: &[Job]) -> Option<(usize, Interfaces)> {
        let is_done = |&import: &usize| matches!(self.states[import], State::Done(_));
        let is_ready = |&index: &usize| {
            matches!(self.states[index], State::Waiting) && jobs[index].imports.iter().all(is_done)
        };
        let index = (0..jobs.len()).find(is_ready)?;
        let mut interfaces = jobs[index].known.clone();
        for &import in &jobs[index].imports {
            if let State::Done(more) = &self.states[import] {
                interfaces.extend(more.clone());
            }
        }
        self.states[index] = State::Running;
        self.started += 1;
        Some((index, interfaces))
    }
}

pub fn translate(session: &Session, front_end: &FrontEnd, jobs: &[Job]) {
    let states = vec![State::Waiting; jobs.len()];
    let board = Mutex::new(Board {
        states,
        started: 0,
        has_failed: false,
    });
    let changed = Condvar::new();
    parallel::together(jobs.len(), || {
        let mut seen = locked(&board);
        while !seen.has_failed && seen.started < jobs.len() {
            let Some((index, mut interfaces)) = seen.take(jobs) else {
                seen = changed.wait(seen).unwrap_or_else(|it| it.into_inner());
                continue;
            };
            let progress = format!(", module {} of {}", seen.started, jobs.len());
            drop(seen);
            let module = &jobs[index].module;
            let translated = front_end.translate(session, module, &interfaces, &progress);
            seen = locked(&board);
            seen.has_failed |= translated.is_err();
            if let Ok(translation) = translated {
                interfaces.insert(module.name.as_str().into(), translation.interface);
                seen.states[index] = State::Done(interfaces);
            }
            changed.notify_all();
        }
    });
}
