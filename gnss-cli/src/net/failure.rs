//! Why a server gave nothing, and whether to ask again.

use std::fmt;
use std::io::{self, ErrorKind};
use std::time::Duration;

use gnss_assist::run::{Cause, Unfetched};
use ureq::{Error, Timeout};

use super::tls::Untimely;

/// The message never quotes the address or the server's own words, either of which may hold a secret.
#[derive(Debug)]
pub(super) struct Failure {
    pub(super) cause: Cause,
    /// The server hung up, or its answer makes no sense. An old caster does that to a request of version 2.
    pub(super) may_need_version_1: bool,
    /// The pause that the server asked for.
    pub(super) retry_after: Option<Duration>,
    /// What is wrong with the dates of the server's certificate.
    pub(super) untimely: Option<Untimely>,
    pub(super) message: String,
}

impl Failure {
    pub(super) fn new(cause: Cause, message: impl fmt::Display) -> Self {
        let may_need_version_1 = cause == Cause::Garbled;
        Self { cause, may_need_version_1, retry_after: None, untimely: None, message: message.to_string() }
    }

    pub(super) fn refused(message: impl fmt::Display) -> Self {
        Self::new(Cause::Refused, message)
    }

    pub(super) fn status(status: u16) -> Self {
        Unfetched::status(status).into()
    }

    pub(super) fn with_hint(self, hint: impl fmt::Display) -> Self {
        Self { message: format!("{self}; {hint}"), ..self }
    }

    /// Says who failed.
    pub(super) fn of(self, subject: &str) -> Self {
        Self { message: format!("{subject}: {self}"), ..self }
    }
}

pub(super) fn cut() -> io::Error {
    io::Error::new(ErrorKind::BrokenPipe, "the connection was cut")
}

impl From<Unfetched> for Failure {
    fn from(failure: Unfetched) -> Self {
        Self::new(failure.cause, failure)
    }
}

impl From<Failure> for Unfetched {
    fn from(failure: Failure) -> Self {
        Self::new(failure.cause, failure)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Error::from(error).into()
    }
}

/// In our words, since `ureq`'s may quote the address or the server.
impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let is_cut =
            |kind| matches!(kind, ErrorKind::UnexpectedEof | ErrorKind::ConnectionReset | ErrorKind::BrokenPipe);
        match error {
            Error::Io(error) if is_cut(error.kind()) => {
                Self { may_need_version_1: true, ..Self::new(Cause::Unreachable, cut()) }
            }
            Error::Io(error) if error.kind() == ErrorKind::InvalidData => {
                Self { untimely: Untimely::of(&error), ..Self::new(Cause::Garbled, error) }
            }
            Error::Io(error) => Self::new(Cause::Unreachable, error),
            Error::Timeout(Timeout::Global) => {
                Self::new(Cause::Unreachable, "timed out: not finished by --net-deadline")
            }
            Error::Timeout(Timeout::Resolve) => Self::new(Cause::Unreachable, "timed out looking up the host"),
            Error::Timeout(_) => Self::new(Cause::Unreachable, "timed out: the server was silent for --net-timeout"),
            Error::HostNotFound => Self::new(Cause::Unreachable, "the host has no address"),
            Error::ConnectProxyFailed(reason) => {
                reason.rsplit('/').next().and_then(|status| status.parse().ok()).map_or(cut().into(), Self::status)
            }
            Error::BodyStalled => cut().into(),
            _ => Self::new(Cause::Garbled, "the answer is neither HTTP nor NTRIP"),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}
