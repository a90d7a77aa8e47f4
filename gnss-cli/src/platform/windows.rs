//! Windows. `unix.rs` says what each name is for.
#![allow(unsafe_code, reason = "the standard library has no console calls")]

use std::os::windows::io::AsRawHandle;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{env, io, thread};

use windows_sys::Win32::System::Console::{
    CTRL_BREAK_EVENT, CTRL_C_EVENT, ENABLE_VIRTUAL_TERMINAL_PROCESSING, GetConsoleMode, SetConsoleCtrlHandler,
    SetConsoleMode,
};
use windows_sys::core::BOOL;

use super::EndRequest;
pub(crate) use super::loopback::Loopback as SimulatorPort;

pub(crate) const HOME: &str = "USERPROFILE";

pub(crate) fn cache_home() -> Option<PathBuf> {
    env::var_os("LOCALAPPDATA").map(PathBuf::from).or_else(|| Some(Path::new(&env::var_os(HOME)?).join(".cache")))
}

/// A code that does not fit in a byte, as that of a crash, must not be cut to 0.
pub(crate) fn exit_code(status: ExitStatus) -> u8 {
    status.code().and_then(|code| code.try_into().ok()).unwrap_or(1)
}

pub(crate) fn enable_escape_sequences() {
    let (output, mut mode) = (io::stdout().as_raw_handle(), 0);
    // SAFETY: the first call writes one u32 to `mode`. Both fail harmlessly if the output is no console.
    unsafe {
        if GetConsoleMode(output, &mut mode) != 0 {
            SetConsoleMode(output, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
        }
    }
}

type Handler = Box<dyn FnMut(EndRequest) -> bool + Send>;

static HANDLERS: Mutex<Vec<Handler>> = Mutex::new(Vec::new());

pub(crate) fn on_end_request(must_end: impl FnMut(EndRequest) -> bool + Send + 'static) -> io::Result<()> {
    let mut handlers = HANDLERS.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: the function has the signature that Windows expects, and any thread may call it.
    if handlers.is_empty() && unsafe { SetConsoleCtrlHandler(Some(handle_console_event), 1) } == 0 {
        return Err(io::Error::last_os_error());
    }
    handlers.push(Box::new(must_end));
    Ok(())
}

/// Windows calls this on a new thread. A result of 0 has it end the process.
extern "system" fn handle_console_event(event: u32) -> BOOL {
    let request = match event {
        CTRL_C_EVENT => EndRequest::Interrupt,
        CTRL_BREAK_EVENT => EndRequest::Quit,
        _ => EndRequest::Hangup,
    };
    let must_end = HANDLERS.lock().unwrap_or_else(PoisonError::into_inner).iter_mut().any(|handler| handler(request));
    if request == EndRequest::Hangup {
        // When the console closes, the process ends as soon as this returns, or else after 5 s.
        thread::sleep(Duration::from_secs(5));
    }
    (!must_end).into()
}

/// Whether both paths lead to one file that exists.
pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}
