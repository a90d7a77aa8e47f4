//! The last error and panics, without `std`: in firmware, and in `libagnss-core.a` on a host.

use core::ffi::c_char;
use core::sync::atomic::{AtomicU8, Ordering};

use super::Result;
use super::storage::running::Running;

pub(super) const MESSAGE_SIZE: usize = 112;

/// On an operating system each thread has its own. Firmware has no thread-local storage, so there
/// all tasks share one.
struct State {
    /// If two tasks fail at once their texts are mixed, but the last byte stays 0, so the string always ends.
    message: [AtomicU8; MESSAGE_SIZE],
    running: Running,
}

#[cfg(not(any(unix, windows)))]
fn with_state<T>(action: impl FnOnce(&State) -> T) -> T {
    static STATE: State = State { message: [const { AtomicU8::new(0) }; MESSAGE_SIZE], running: Running::new() };
    action(&STATE)
}

// These are in `thread.c`.
#[cfg(any(unix, windows))]
unsafe extern "C" {
    safe fn gnss_ffi_thread_state() -> *mut core::ffi::c_void;
    #[cfg(not(test))]
    safe fn gnss_ffi_trap();
}

#[cfg(any(unix, windows))]
fn with_state<T>(action: impl FnOnce(&State) -> T) -> T {
    const { assert!(size_of::<State>() <= 384) };
    // SAFETY: the pointer is to 384 aligned bytes that last as long as this thread, and any bytes are a valid `State`.
    action(unsafe { &*gnss_ffi_thread_state().cast() })
}

pub(crate) fn last_error() -> *const c_char {
    with_state(|state| state.message.as_ptr().cast())
}

pub(super) fn set_last_error(text: &[u8]) {
    with_state(|state| {
        for (index, slot) in state.message.iter().enumerate() {
            slot.store(text.get(index).copied().unwrap_or(0), Ordering::Relaxed);
        }
    });
}

pub(super) fn with_running<T>(action: impl FnOnce(&Running) -> T) -> T {
    with_state(|state| action(&state.running))
}

#[inline]
pub(super) fn catch(body: impl FnOnce() -> Result) -> Result {
    body()
}

/// A panic is a bug in the library. It traps: firmware's fault handler runs, or the process gets a signal.
#[cfg(not(test))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        #[cfg(any(unix, windows))]
        gnss_ffi_trap();
        #[cfg(target_arch = "arm")]
        // SAFETY: the instruction only traps.
        unsafe {
            core::arch::asm!("udf #0", options(nomem, nostack));
        }
        #[cfg(target_arch = "riscv32")]
        // SAFETY: the instruction only traps.
        unsafe {
            core::arch::asm!("unimp", options(nomem, nostack));
        }
        core::hint::spin_loop();
    }
}
