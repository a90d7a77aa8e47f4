//! Logging (not in the firmware library)
//!
//! The library is silent until one of these is called. The setting is the whole process's, and the
//! last call wins.

use std::cell::Cell;
use std::ffi::{CString, c_char, c_void};
use std::sync::{Arc, Mutex, OnceLock};

use log::LevelFilter;

use crate::boundary::{Failure, Result, guard, lock, printable, within};
use crate::status::{AGNSS_ERROR_BUSY, agnss_status};

/// How much a message matters.
pub type agnss_log_level = u32;
/// Something failed.
pub const AGNSS_LOG_ERROR: agnss_log_level = 1;
/// Something is doubtful.
pub const AGNSS_LOG_WARNING: agnss_log_level = 2;
/// The steps of a procedure.
pub const AGNSS_LOG_INFO: agnss_log_level = 3;
/// Detail.
pub const AGNSS_LOG_DEBUG: agnss_log_level = 4;
/// Everything.
pub const AGNSS_LOG_TRACE: agnss_log_level = 5;

/// Takes one message, without a line end. It runs on whichever thread is calling the library. It may
/// call the library too, and those calls log nothing.
pub type agnss_log_callback =
    Option<unsafe extern "C" fn(context: *mut c_void, level: agnss_log_level, message: *const c_char)>;

/// Sends messages up to `max_level` to `callback`; NULL turns logging off. A call that another
/// thread has begun may still reach the old callback, so keep its context until those have returned.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_log_to_callback(
    max_level: agnss_log_level,
    callback: agnss_log_callback,
    context: *mut c_void,
) -> agnss_status {
    guard(|| {
        if callback.is_none() {
            return install(None, LevelFilter::Off);
        }
        within("max_level", max_level, AGNSS_LOG_ERROR, AGNSS_LOG_TRACE)?;
        let filter = LevelFilter::iter().nth(max_level as usize).unwrap_or(LevelFilter::Trace);
        install(Some(Arc::new(Callback { callback, context })), filter)
    })
}

/// Prints messages on standard error, filtered by the environment variable RUST_LOG as env_logger
/// reads it (RUST_LOG=debug, for one). Without the variable, warnings and errors are printed.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_log_to_stderr() -> agnss_status {
    guard(|| {
        let logger = env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("warn")).build();
        let filter = logger.filter();
        install(Some(Arc::new(logger)), filter)
    })
}

thread_local! {
    /// Set while the callback runs. A call that it makes could log the same message again, without end.
    static IS_LOGGING: Cell<bool> = const { Cell::new(false) };
}

static SINK: Mutex<Option<Arc<dyn log::Log>>> = Mutex::new(None);

fn install(sink: Option<Arc<dyn log::Log>>, filter: LevelFilter) -> Result {
    static OURS: OnceLock<bool> = OnceLock::new();
    if !OURS.get_or_init(|| log::set_logger(&Forward).is_ok()) {
        return Err(Failure::displayed(AGNSS_ERROR_BUSY, "other Rust code in this process has set a logger"));
    }
    let mut current = lock(&SINK);
    *current = sink;
    log::set_max_level(filter);
    Ok(())
}

/// `log` takes one logger for good, so this one stands in front of the current choice.
struct Forward;

impl log::Log for Forward {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        // Cloned, so that the callback runs without the lock and may call the library.
        let sink = lock(&SINK).clone();
        if let Some(sink) = sink.filter(|_| !IS_LOGGING.replace(true)) {
            sink.log(record);
            IS_LOGGING.set(false);
        }
    }

    fn flush(&self) {}
}

struct Callback {
    callback: agnss_log_callback,
    context: *mut c_void,
}

// SAFETY: the header says that the callback runs on any thread.
unsafe impl Send for Callback {}
// SAFETY: the header says that the callback runs on whichever threads are calling the library.
unsafe impl Sync for Callback {}

impl log::Log for Callback {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        if let (Some(callback), Ok(message)) = (self.callback, CString::new(printable(record.args()))) {
            // SAFETY: the host registered this callback with this context, and guarantees that it may be called.
            unsafe { callback(self.context, record.level() as agnss_log_level, message.as_ptr()) }
        }
    }

    fn flush(&self) {}
}
