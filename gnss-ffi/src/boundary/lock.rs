//! The locks inside handles. A panic is reported by its own call, so a poisoned lock is taken like any other.

use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

use super::{Failure, Result};
use crate::status::AGNSS_ERROR_BUSY;

/// Waits for a lock that is never held while the host is called.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes a lock without waiting, since its holder may be a call further up the stack.
pub(crate) fn lock_or_busy<'a, T>(mutex: &'a Mutex<T>, why_busy: &str) -> Result<MutexGuard<'a, T>> {
    match mutex.try_lock() {
        Ok(held) => Ok(held),
        Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
        Err(TryLockError::WouldBlock) => Err(Failure::displayed(AGNSS_ERROR_BUSY, why_busy)),
    }
}
