//! A safe iterator around a search of `Change.curry`.

use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::slice;

#[allow(dead_code, nonstandard_style)]
mod c {
    include!(concat!(env!("OUT_DIR"), "/change.rs"));
}

pub use c::change_Stack as Stack;

/// The ways to pay. Each is found when it is asked for, and dropping this ends the search.
pub struct Payments(*mut c::change_search_t);

// SAFETY: any thread may use a search, one at a time.
unsafe impl Send for Payments {}

pub fn pay(amount: i64, coins: &[i64]) -> Payments {
    let (items, length) = (coins.as_ptr(), coins.len());
    // SAFETY: the call copies the list.
    Payments(unsafe { c::change_pay(amount, c::change_List_Int { items, length }) })
}

impl Iterator for Payments {
    /// After an error comes the end.
    type Item = Result<Vec<Stack>, String>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut value = MaybeUninit::uninit();
        // SAFETY: the search is open. What it gives lasts until the next call, and is copied here.
        unsafe {
            match c::change_pay_next(self.0, value.as_mut_ptr()) {
                c::CHANGE_END => None,
                c::CHANGE_VALUE => Some(Ok(match value.assume_init() {
                    list if list.length == 0 => Vec::new(),
                    list => slice::from_raw_parts(list.items, list.length).to_vec(),
                })),
                c::CHANGE_ERROR => {
                    let message = CStr::from_ptr(c::change_search_error(self.0));
                    Some(Err(message.to_string_lossy().into_owned()))
                }
                _ => Some(Err("a value does not fit its type in C".into())),
            }
        }
    }
}

impl Drop for Payments {
    fn drop(&mut self) {
        // SAFETY: nothing uses the search after this.
        unsafe { c::change_search_free(self.0) }
    }
}
