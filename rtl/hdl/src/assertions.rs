//! Assertions while `update` runs as Rust.
//!
//! Until the logic has settled, `update` sees values that no clock edge does. So its assertions are
//! quiet but for one further pass, which the simulator asks for.

use crate::source::Place;
use std::cell::Cell;

thread_local! {
    static IS_CHECKING: Cell<bool> = const { Cell::new(false) };
    static FAILED: Cell<Option<(&'static str, Place)>> = const { Cell::new(None) };
}

/// The message and place of the first assertion that fails while `pass` updates a settled design.
pub fn failed_assertion(pass: impl FnOnce()) -> Option<(&'static str, Place)> {
    struct Checking;
    impl Drop for Checking {
        fn drop(&mut self) {
            IS_CHECKING.set(false);
        }
    }
    FAILED.set(None);
    IS_CHECKING.set(true);
    let _until_the_end = Checking;
    pass();
    FAILED.take()
}

pub fn checks_assertions() -> bool {
    IS_CHECKING.get()
}

pub fn assertion_fails(message: &'static str, place: Place) {
    FAILED.set(FAILED.get().or(Some((message, place))));
}
