//! The last error and panics, where there is an operating system.

use std::cell::Cell;
use std::ffi::c_char;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::{Once, OnceLock};

use super::storage::running::Running;
use super::{Failure, Result};
use crate::status::AGNSS_ERROR_INTERNAL;

pub(super) const MESSAGE_SIZE: usize = 1024;

// None has a destructor, so a thread that ends, or an unloaded library, leaves nothing behind.
thread_local! {
    static MESSAGE: Cell<[u8; MESSAGE_SIZE]> = const { Cell::new([0; MESSAGE_SIZE]) };
    static GUARDED: Cell<bool> = const { Cell::new(false) };
    static RUNNING: Running = const { Running::new() };
}

pub(crate) fn last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast_const().cast())
}

pub(super) fn set_last_error(text: &[u8]) {
    // A message that was cut short may end in part of a character.
    let whole = text.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let mut message = [0; MESSAGE_SIZE];
    message[..whole.len()].copy_from_slice(whole.as_bytes());
    MESSAGE.set(message);
}

/// The text with its control characters escaped, NUL among them.
pub(crate) fn printable(value: &impl std::fmt::Display) -> String {
    let mut text = String::new();
    for character in value.to_string().chars() {
        if character.is_control() {
            text.extend(character.escape_default());
        } else {
            text.push(character);
        }
    }
    text
}

pub(super) fn with_running<T>(action: impl FnOnce(&Running) -> T) -> T {
    RUNNING.with(action)
}

pub(super) fn catch(body: impl FnOnce() -> Result) -> Result {
    silence_own_panics();
    let outer = GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(body));
    GUARDED.set(outer);
    result.unwrap_or_else(|payload| {
        let what = payload.downcast_ref::<String>().map(String::as_str).or_else(|| payload.downcast_ref().copied());
        Err(Failure::displayed(AGNSS_ERROR_INTERNAL, format_args!("a bug in libagnss: {}", what.unwrap_or("panic"))))
    })
}

/// The default hook prints, and the library must not. Panics of other Rust code still reach it.
fn silence_own_panics() {
    type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;
    static PREVIOUS: OnceLock<Hook> = OnceLock::new();
    static INSTALL: Once = Once::new();
    if INSTALL.is_completed() || std::thread::panicking() {
        return;
    }
    INSTALL.call_once(|| {
        PREVIOUS.get_or_init(panic::take_hook);
        panic::set_hook(Box::new(|info| {
            if let (false, Some(previous)) = (GUARDED.get(), PREVIOUS.get()) {
                previous(info);
            }
        }));
    });
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;
    use crate::boundary::guard;

    fn message() -> String {
        // SAFETY: the last error is a C string that lives as long as the thread.
        unsafe { CStr::from_ptr(last_error()) }.to_str().unwrap().to_owned()
    }

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        assert_eq!(guard(|| panic!("broken\n{}", 7)), AGNSS_ERROR_INTERNAL);
        assert_eq!(message(), r"a bug in libagnss: broken\n7");
    }

    #[test]
    fn a_long_message_is_cut_between_characters() {
        Failure::displayed(AGNSS_ERROR_INTERNAL, "é".repeat(MESSAGE_SIZE));
        assert_eq!(message(), "é".repeat(MESSAGE_SIZE / 2 - 1));
    }
}
