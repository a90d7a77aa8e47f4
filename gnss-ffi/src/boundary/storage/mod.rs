//! How an injector, a decoder or a parser keeps its Rust state in the caller's memory.

pub(super) mod running;

use core::cell::{Cell, UnsafeCell};
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};
use core::ptr::{self, NonNull};
use core::sync::atomic::{AtomicBool, Ordering};

use super::{Failure, Result, fail, guard, present, required};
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
    /// Whether it calls the host, which could then initialise it anew. With `std` any handle may, through the log.
    const HAS_CALLBACKS: bool = true;
}

#[repr(C)]
struct Storage<S> {
    mark: u32,
    /// It can be set while a call is running.
    cancelled: AtomicBool,
    /// Set while an [`InUse`] exists.
    in_use: Cell<bool>,
    state: UnsafeCell<S>,
}

/// A handle's state, for one call alone.
pub(crate) struct InUse<'a, H: Handle>(&'a Storage<H::State>);

impl<H: Handle> Deref for InUse<'_, H> {
    type Target = H::State;

    fn deref(&self) -> &H::State {
        // SAFETY: `in_use` allows one `InUse` at a time, and the reference borrows that one.
        unsafe { &*self.0.state.get() }
    }
}

impl<H: Handle> DerefMut for InUse<'_, H> {
    fn deref_mut(&mut self) -> &mut H::State {
        // SAFETY: `in_use` allows one `InUse` at a time, and the reference borrows that one exclusively.
        unsafe { &mut *self.0.state.get() }
    }
}

impl<H: Handle> Drop for InUse<'_, H> {
    fn drop(&mut self) {
        self.0.in_use.set(false);
        if can_call_back::<H>() {
            running::remove(ptr::from_ref(self.0).addr());
        }
    }
}

const fn can_call_back<H: Handle>() -> bool {
    H::HAS_CALLBACKS || cfg!(feature = "std")
}

/// Whether a Rust value can be kept in this C struct.
pub(crate) const fn fits<Inner, Outer>() -> bool {
    size_of::<Inner>() <= size_of::<Outer>() && align_of::<Inner>() <= align_of::<Outer>()
}

fn misuse(status: agnss_status, name: &str, condition: &str) -> Failure {
    fail(status, &|out| out.str("the ").str(name).str(" is ").str(condition))
}

fn busy<H: Handle>() -> Failure {
    if H::HAS_TEXTS { misuse(AGNSS_ERROR_BUSY, H::NAME, "in use") } else { Failure::silent(AGNSS_ERROR_BUSY) }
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
pub(crate) unsafe fn state<'a, H: Handle>(handle: *const H) -> Result<InUse<'a, H>> {
    // SAFETY: the caller guarantees that `handle` is null or valid.
    let storage = unsafe { storage(handle) }?;
    if storage.in_use.replace(true) {
        return Err(busy::<H>());
    }
    if can_call_back::<H>() {
        running::add(handle.addr());
    }
    Ok(InUse(storage))
}

/// The body of a handle's `_init` function. `fill` writes the state. If it fails, the handle is left uninitialised.
/// `fill` must not call the host, or log.
///
/// # Safety
///
/// `handle` is null or writable, and no other thread is using it.
pub(crate) unsafe fn initialise<H: Handle>(
    handle: *mut H,
    fill: impl FnOnce(&mut MaybeUninit<H::State>) -> Result<&mut H::State>,
) -> agnss_status {
    guard(|| {
        let storage = place_of(handle)?;
        if can_call_back::<H>() && running::contains(handle.addr()) {
            return Err(busy::<H>());
        }
        // SAFETY: `handle` is writable, `Storage` fits in it, and no call is using it. Nothing is read, since
        // its memory may be uninitialised.
        unsafe {
            (&raw mut (*storage).mark).write(0);
            fill(&mut *(&raw mut (*storage).state).cast())?;
            // The store is atomic, because another thread or a signal handler may cancel at any time.
            (*storage).cancelled.store(false, Ordering::Relaxed);
            (&raw mut (*storage).in_use).write(Cell::new(false));
            (&raw mut (*storage).mark).write(H::MARK);
        }
        Ok(())
    })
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
