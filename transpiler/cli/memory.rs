//! The compiler's own memory: a stack for deep recursion, and a message when there is no more.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ops::RangeInclusive;
use std::process::ExitCode;
use std::{hint, thread};

use sprite_host::platform;

/// The passes recurse as deeply as the input nests. Only what they touch of this takes memory.
const STACK_SIZE: usize = if usize::BITS > 32 { 4 << 30 } else { 256 << 20 };
const SMALLEST_STACK_SIZE: usize = 8 << 20;
/// A stack must leave as much again for the heap, within these bounds. With less than the lower,
/// glibc cannot reserve a heap for the thread, and takes a page for each allocation.
const HEAP_ROOM: RangeInclusive<usize> = 144 << 20..=512 << 20;

const OUT_OF_MEMORY: &str = "\
error: the compiler ran out of memory
 = a limit such as `ulimit -v` may be too low for this input
";

/// The system's allocator, but for ending with a message and status 1 where Rust would abort.
pub struct Allocator;

/// Nothing is unwound. No output is harmed by that, since each takes its place in one step.
fn out_of_memory() -> ! {
    platform::exit_at_once(OUT_OF_MEMORY)
}

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        out_of_memory();
    }
    block
}

// SAFETY: each method passes on its caller's promises to `System`, and the result back.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

/// Under a limit on address space, this takes what there is.
pub fn on_large_stack(run: fn() -> ExitCode) -> ExitCode {
    platform::on_stack_overflow(on_overflow);
    let sizes = std::iter::successors(Some(STACK_SIZE), |size| Some(size / 4));
    let start = |size| thread::Builder::new().stack_size(size).spawn(run).ok();
    match sizes
        .take_while(|&size| size >= SMALLEST_STACK_SIZE)
        .filter(|&size| has_room(size + size.clamp(*HEAP_ROOM.start(), *HEAP_ROOM.end())))
        .find_map(start)
    {
        Some(compiler) => compiler.join().unwrap_or(ExitCode::FAILURE),
        None => run(),
    }
}

fn has_room(size: usize) -> bool {
    // SAFETY: the block is freed once, and never touched.
    unsafe {
        let block = hint::black_box(libc::malloc(size));
        libc::free(block);
        !block.is_null()
    }
}

extern "C" fn on_overflow(_signal: libc::c_int) {
    out_of_memory();
}
