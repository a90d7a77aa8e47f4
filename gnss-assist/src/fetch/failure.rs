//! Why a server gave nothing, or not all.

use std::fmt;

/// The kind of a failure. It decides whether a kept download may stand in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// It may be temporary: a timeout, no route, an overloaded server.
    Unreachable,
    /// The answer makes no sense, as behind a hotel's login page. Asking again will not help.
    Garbled,
    /// The server has no such file.
    NotFound,
    /// The request is wrong, or there is no room for its answer. A kept download must not hide that.
    Refused,
}

/// A download that failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unfetched {
    /// Its kind.
    pub cause: Cause,
    /// It is logged, so it should quote neither the address nor the server, either of which may hold a secret.
    pub message: String,
}

impl Unfetched {
    /// A failure in these words.
    pub fn new(cause: Cause, message: impl fmt::Display) -> Self {
        Self { cause, message: message.to_string() }
    }

    /// The failure that an HTTP status stands for.
    pub fn status(status: u16) -> Self {
        let (cause, meaning) = match status {
            401 => (Cause::Refused, " (unauthorised): check the user name and password"),
            403 => (Cause::Refused, " (forbidden)"),
            404 | 410 => (Cause::NotFound, " (not found)"),
            407 => (Cause::Refused, ": the proxy wants a user name and password"),
            408 | 429 | 500.. => (Cause::Unreachable, ": the server is busy or at fault"),
            _ => (Cause::Refused, ""),
        };
        Self::new(cause, format!("HTTP status {status}{meaning}"))
    }
}

impl fmt::Display for Unfetched {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Unfetched {}
