//! What differs between Unix and Windows. The two files offer the same names.
#![cfg_attr(feature = "no-simulator", allow(dead_code, unused_imports, reason = "`SimulatorPort` has no user"))]

#[cfg(any(windows, test))]
mod loopback;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

pub(crate) use system::*;

/// How firmly the user or the system asks the program to end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EndRequest {
    /// The terminal is gone. One loss can be reported twice, so a repeat is no request to hurry.
    Hangup,
    /// Ctrl-C, or SIGTERM.
    Interrupt,
    /// SIGQUIT, or Ctrl-Break.
    Quit,
}
