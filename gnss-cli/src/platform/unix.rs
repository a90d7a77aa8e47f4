//! Linux, macOS and the other Unix systems.

use std::fs::{self, DirBuilder, File, Permissions};
use std::io::{self, ErrorKind};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::{env, thread};

/// What a simulated receiver is served on.
pub(crate) use gnss_sim::Pty as SimulatorPort;
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::EndRequest;

/// The variable that names the user's home folder.
pub(crate) const HOME: &str = "HOME";
const OWNER_ONLY: u32 = 0o600;

/// Where the user's programs keep their caches, unless `XDG_CACHE_HOME` says otherwise.
pub(crate) fn cache_home() -> Option<PathBuf> {
    env::var_os(HOME).map(|home| Path::new(&home).join(".cache"))
}

/// Creates a folder and its parents, for this user alone.
pub(crate) fn create_private_folder(folder: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(folder)
}

/// Keeps other users from reading a file, where the file system can: FAT has no permissions.
pub(crate) fn make_private(file: &File) {
    let _ = file.set_permissions(Permissions::from_mode(OWNER_ONLY));
}

/// Opens or creates a file, and locks it until it is closed. `None` if another has the lock.
#[allow(unsafe_code, reason = "`File::try_lock` needs Rust 1.89")]
pub(crate) fn open_locked(path: &Path) -> io::Result<Option<File>> {
    let file = File::options().create(true).append(true).mode(OWNER_ONLY).open(path)?;
    // SAFETY: `flock` takes no pointer, and the descriptor is open.
    if unsafe { libc::flock(file.as_raw_fd(), libc::LOCK_EX | libc::LOCK_NB) } == 0 {
        return Ok(Some(file));
    }
    let error = io::Error::last_os_error();
    if error.kind() == ErrorKind::WouldBlock { Ok(None) } else { Err(error) }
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
