//! Linux, macOS and the other Unix systems.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::{env, fs, io, thread};

/// What a simulated receiver is served on.
pub(crate) use gnss_sim::Pty as SimulatorPort;
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::EndRequest;

/// The variable that names the user's home folder.
pub(crate) const HOME: &str = "HOME";

/// Where the user's programs keep their caches, unless `XDG_CACHE_HOME` says otherwise.
pub(crate) fn cache_home() -> Option<PathBuf> {
    env::var_os(HOME).map(|home| Path::new(&home).join(".cache"))
}

/// Whether both paths lead to one file that exists.
pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    let identity = |path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    identity(first).is_some_and(|first| Some(first) == identity(second))
}

/// A command's exit code, with a death by signal as a shell reports it.
pub(crate) fn exit_code(status: ExitStatus) -> u8 {
    status.code().or(status.signal().map(|signal| 128 + signal)).unwrap_or(1) as u8
}

/// A Unix terminal takes escape sequences as it is.
pub(crate) fn enable_escape_sequences() {}

/// Calls `must_end` on a thread of its own for each request to end. If that returns true, the process
/// ends as it would have without a handler.
pub(crate) fn on_end_request(mut must_end: impl FnMut(EndRequest) -> bool + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGQUIT])?;
    if !ignores_hangup() {
        signals.add_signal(SIGHUP)?;
    }
    let wait = move || {
        for signal in signals.forever() {
            let request = match signal {
                SIGHUP => EndRequest::Hangup,
                SIGQUIT => EndRequest::Quit,
                _ => EndRequest::Interrupt,
            };
            if must_end(request) {
                let _ = emulate_default_handler(signal);
            }
        }
    };
    thread::Builder::new().spawn(wait).map(drop)
}

/// Whether we were started with SIGHUP ignored, as `nohup` does. A handler would undo that.
/// It takes Linux's `/proc` to tell.
fn ignores_hangup() -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask & 1 << (SIGHUP - 1) != 0)
}
