//! The errors of links and sessions.

use std::{fmt, io};

use gnss_codec::assistance::NothingToSend;
use gnss_proto::Invalid;

use crate::{Diagnosis, Failure};

/// What went wrong, for a program to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument or option is out of range.
    InvalidArgument,
    /// There is no such port.
    NotFound,
    /// Another process holds the port.
    Busy,
    /// This user may not open the port.
    PermissionDenied,
    /// The port went away while it was open.
    Disconnected,
    /// Another error of the link or of a file.
    Io,
    /// The receiver is silent, or does not answer a command.
    NoAnswer,
    /// Something talks, in no dialect that is known.
    Unrecognised,
    /// This kind of receiver cannot do what was asked.
    Unsupported,
    /// The receiver answered with an error, or did not do as it was told.
    Refused,
    /// A deadline passed.
    TimedOut,
    /// The caller cancelled.
    Cancelled,
    /// The receiver holds no record, or the sources have none to send.
    NoData,
    /// The receiver's records arrived damaged.
    Damaged,
}

/// Why a link or a session failed. Its text names the port and says what to check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    /// `Some` if the link's advice belongs behind the message, and `true` if the receiver has answered before.
    asks_advice: Option<bool>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), asks_advice: None }
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Puts the name of a port or file in front.
    pub(crate) fn at(self, place: &str) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// Makes `first` the error, with this one's words behind its own.
    pub(crate) fn behind(self, first: Self) -> Self {
        Self { kind: first.kind, message: format!("{first}; also, {}", self.message), ..self }
    }

    /// Notes, if the receiver did not answer, that a host which knows the link should add its advice.
    pub(crate) fn asking_advice(self, has_answered_before: bool) -> Self {
        let is_unanswered = matches!(self.kind, ErrorKind::NoAnswer | ErrorKind::Unrecognised);
        Self { asks_advice: is_unanswered.then_some(has_answered_before), ..self }
    }

    /// `advice` is told whether the receiver has answered before.
    pub(crate) fn with_advice(self, advice: impl FnOnce(bool) -> Option<String>) -> Self {
        match self.asks_advice.and_then(advice) {
            Some(advice) => Self::new(self.kind, format!("{self}; {advice}")),
            None => Self::new(self.kind, self.message),
        }
    }

    /// From the failed read or write of an open link.
    pub(crate) fn of_link(error: &io::Error) -> Self {
        use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, NotConnected, UnexpectedEof};
        if matches!(error.kind(), BrokenPipe | ConnectionAborted | ConnectionReset | NotConnected | UnexpectedEof) {
            Self::new(ErrorKind::Disconnected, format!("disconnected ({error}): check the cable and the power"))
        } else {
            Self::new(ErrorKind::Io, format!("the link failed: {error}"))
        }
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Self::new(kind_of(failure), failure.to_string())
    }
}

impl From<Diagnosis> for Error {
    fn from(diagnosis: Diagnosis) -> Self {
        Self::new(kind_of(diagnosis.failure), diagnosis.to_string())
    }
}

fn kind_of(failure: Failure) -> ErrorKind {
    match failure {
        Failure::Cancelled => ErrorKind::Cancelled,
        Failure::Link => ErrorKind::Io,
        Failure::Mute | Failure::NoAnswer(_) => ErrorKind::NoAnswer,
        Failure::Refused(_) | Failure::NotRestarted | Failure::Rebooted => ErrorKind::Refused,
        Failure::WriteStalled | Failure::TimedOut(_) => ErrorKind::TimedOut,
        Failure::TooLong => ErrorKind::InvalidArgument,
        Failure::Unsupported(_) => ErrorKind::Unsupported,
        Failure::BrokenDump => ErrorKind::Damaged,
    }
}

impl From<NothingToSend> for Error {
    fn from(nothing: NothingToSend) -> Self {
        Self::new(ErrorKind::NoData, nothing.to_string())
    }
}

impl From<Invalid> for Error {
    fn from(invalid: Invalid) -> Self {
        Self::new(ErrorKind::InvalidArgument, invalid.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
