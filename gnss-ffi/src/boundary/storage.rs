//! How an injector, a decoder or a parser keeps its Rust state in the caller's memory.

use core::cell::{RefCell, RefMut, UnsafeCell};
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicBool, Ordering};

use super::{Failure, Result, fail, guard, guard_leaf, is_reentered, present, required};
use crate::status::*;

/// An opaque C struct that has the size and alignment for a [`Storage`] of its state.
pub(crate) trait Handle {
    type State;
    /// What messages call it.
    const NAME: &str;
    /// Tells an initialised handle from a zeroed one, from another kind, and from most garbage.
    const MARK: u32;
    /// Whether its calls set the last error.
    const HAS_TEXTS: bool = true;
    /// Whether it calls the host, which could then initialise it anew.
    const HAS_CALLBACKS: bool = true;
}

#[repr(C)]
struct Storage<S> {
    mark: u32,
    /// It can be set while a call is running.
    cancelled: AtomicBool,
    /// Whoever has borrowed this may use `state`. The two are apart so that a large state can be built in place.
    in_use: RefCell<()>,
    state: UnsafeCell<S>,
}

/// Whether a Rust value can be kept in this C struct.
pub(crate) const fn fits<Inner, Outer>() -> bool {
    size_of::<Inner>() <= size_of::<Outer>() && align_of::<Inner>() <= align_of::<Outer>()
}

fn misuse(status: agnss_status, name: &str, condition: &str) -> Failure {
    fail(status, &|out| out.str("the ").str(name).str(" is ").str(condition))
}

fn place_of<H: Handle>(handle: *const H) -> Result<*mut Storage<H::State>> {
    const { assert!(fits::<Storage<H::State>, H>()) };
    let place = NonNull::new(handle.cast_mut());
    Ok(if H::HAS_TEXTS { required(place, H::NAME) } else { present(place) }?.cast().as_ptr())
}

/// # Safety
///
/// `handle` is null or valid during `'a`.
unsafe fn storage<'a, H: Handle>(handle: *const H) -> Result<&'a Storage<H::State>> {
    let storage = place_of(handle)?;
    // SAFETY: the caller guarantees a valid pointer, and the mark is set only once the rest is initialised.
    unsafe {
        if (*storage).mark != H::MARK {
            return Err(match H::HAS_TEXTS {
                true => misuse(AGNSS_ERROR_ARGUMENT, H::NAME, "not initialised"),
                false => Failure::silent(AGNSS_ERROR_ORDER),
            });
        }
        Ok(&*storage)
    }
}

/// # Safety
///
/// As for [`storage`].
pub(crate) unsafe fn state<'a, H: Handle>(handle: *const H) -> Result<RefMut<'a, H::State>> {
    // SAFETY: the caller guarantees that `handle` is null or valid.
    let storage = unsafe { storage(handle) }?;
    let in_use = storage.in_use.try_borrow_mut().map_err(|_| match H::HAS_TEXTS {
        true => misuse(AGNSS_ERROR_BUSY, H::NAME, "in use"),
        false => Failure::silent(AGNSS_ERROR_BUSY),
    })?;
    // SAFETY: nothing else has borrowed `in_use`, and the reference ends with that borrow.
    Ok(RefMut::map(in_use, |()| unsafe { &mut *storage.state.get() }))
}

/// The body of a handle's `_init` function. `fill` writes the state. If it fails, the handle is left uninitialised.
///
/// # Safety
///
/// `handle` is null or writable, and no other thread is using it.
pub(crate) unsafe fn initialise<H: Handle>(
    handle: *mut H,
    fill: impl FnOnce(&mut MaybeUninit<H::State>) -> Result<&mut H::State>,
) -> agnss_status {
    let reentered = H::HAS_CALLBACKS && is_reentered();
    let body = || {
        let storage = place_of(handle)?;
        // SAFETY: `handle` is writable and `Storage` fits in it. Its memory may be uninitialised, so the mark
        // is read only inside another call, which may be using it. Past that check, no other call is.
        unsafe {
            if reentered && (*storage).mark == H::MARK {
                state(handle)?;
            }
            (&raw mut (*storage).mark).write(0);
            fill(&mut *(&raw mut (*storage).state).cast())?;
            (&raw mut (*storage).cancelled).write(AtomicBool::new(false));
            (&raw mut (*storage).in_use).write(RefCell::new(()));
            (&raw mut (*storage).mark).write(H::MARK);
        }
        Ok(())
    };
    if H::HAS_CALLBACKS { guard(body) } else { guard_leaf(body) }
}

/// # Safety
///
/// `handle` is null or valid. Nothing is read, so it need not be initialised.
pub(crate) unsafe fn cancel<H: Handle>(handle: *mut H) {
    if !handle.is_null() {
        // SAFETY: the caller guarantees that a handle that is not null is valid.
        unsafe { (*handle.cast::<Storage<H::State>>()).cancelled.store(true, Ordering::Relaxed) }
    }
}

/// # Safety
///
/// As for [`storage`].
pub(crate) unsafe fn is_cancelled<H: Handle>(handle: *const H) -> Result<bool> {
    // SAFETY: the caller guarantees that `handle` is null or valid.
    Ok(unsafe { storage(handle) }?.cancelled.load(Ordering::Relaxed))
}
