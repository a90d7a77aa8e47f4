//! The addresses of the handles that calls are using now.
//!
//! An `_init` function must refuse the handle whose callback is running, but cannot ask the handle, whose
//! memory may be uninitialised. So it looks here. An address is only compared, never followed. The table
//! is no chain through the callers' stacks, because tasks that share it return in any order.

use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

use crate::boundary::platform::with_running;

/// On an operating system each thread has its own table. In firmware all tasks share one.
const CAPACITY: usize = if cfg!(any(feature = "std", unix, windows)) { 32 } else { 4 };
const FREE: usize = 0;

pub(crate) struct Running([AtomicUsize; CAPACITY]);

impl Running {
    #[allow(dead_code, reason = "libagnss-core.a on a host takes zeroed memory from thread.c instead")]
    pub(crate) const fn new() -> Self {
        Self([const { AtomicUsize::new(FREE) }; CAPACITY])
    }
}

pub(super) fn contains(address: usize) -> bool {
    with_running(|running| running.0.iter().any(|entry| entry.load(Relaxed) == address))
}

/// If the table is full, the call goes on without an entry: refusing it would fail a correct program.
pub(super) fn add(address: usize) {
    replace_first(FREE, address);
}

pub(super) fn remove(address: usize) {
    replace_first(address, FREE);
}

#[inline(never)]
fn replace_first(old: usize, new: usize) {
    with_running(|running| running.0.iter().any(|entry| replace(entry, old, new)));
}

#[cfg(target_has_atomic = "ptr")]
fn replace(entry: &AtomicUsize, old: usize, new: usize) -> bool {
    entry.compare_exchange(old, new, Relaxed, Relaxed).is_ok()
}

/// A Cortex-M0 and an RV32IMC cannot compare and swap. A task switch between the load and the store can
/// lose another task's entry, but never leaves an entry behind, so no correct call is refused.
#[cfg(not(target_has_atomic = "ptr"))]
fn replace(entry: &AtomicUsize, old: usize, new: usize) -> bool {
    let is_found = entry.load(Relaxed) == old;
    if is_found {
        entry.store(new, Relaxed);
    }
    is_found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn calls_may_end_in_any_order() {
        [8, 16, 24].into_iter().for_each(add);
        remove(8);
        add(32);
        remove(24);
        assert_eq!([8, 16, 24, 32].map(contains), [false, true, false, true]);
    }

    #[test]
    fn a_full_table_keeps_its_entries_and_empties_again() {
        let addresses = 1..=CAPACITY + 1;
        addresses.clone().for_each(add);
        remove(CAPACITY + 1);
        assert!((1..=CAPACITY).all(contains));
        addresses.clone().for_each(remove);
        assert!(!addresses.into_iter().any(contains));
    }
}
