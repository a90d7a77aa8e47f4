//! The state of a handle that a callback may free while a call is using it.

use std::cell::UnsafeCell;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

/// A call takes its own count of the state first, and then leaves the handle alone. Rust allows memory
/// that is all inside an `UnsafeCell` to be freed while a reference to it is still an argument.
#[derive(Debug)]
#[repr(transparent)]
pub(crate) struct Shared<T>(UnsafeCell<Arc<T>>);

// SAFETY: the cell is only ever read, so this is shared as its `Arc` would be.
unsafe impl<T: Send + Sync> Sync for Shared<T> {}
impl<T: RefUnwindSafe> RefUnwindSafe for Shared<T> {}

impl<T> Shared<T> {
    pub(crate) fn new(state: T) -> Self {
        Self(UnsafeCell::new(Arc::new(state)))
    }

    pub(crate) fn get(&self) -> Arc<T> {
        // SAFETY: nothing writes to the cell.
        Arc::clone(unsafe { &*self.0.get() })
    }
}
