//! How a command ends.

use std::fmt::Display;
use std::process::ExitCode;

use gnss_assist::run::Completion;

/// A command that ran to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Done {
    Fully,
    /// A record was refused or not verified, or a source was damaged.
    InPart,
    /// With the status of a program that the command ran.
    Status(u8),
}

impl Done {
    pub(crate) fn fully_if(whole: bool) -> Self {
        if whole { Self::Fully } else { Self::InPart }
    }
}

impl From<Completion> for Done {
    fn from(completion: Completion) -> Self {
        Self::fully_if(completion == Completion::Whole)
    }
}

/// Why a command stopped.
#[derive(Debug)]
pub(crate) enum Stop {
    Failed(String),
    Usage(String),
    /// The reader of standard output has left, as `head` does. That is no fault.
    OutputClosed,
}

pub(crate) type Result<T, E = Stop> = std::result::Result<T, E>;

impl<E: std::error::Error> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Failed(error.to_string())
    }
}

impl Stop {
    pub(crate) fn failed(cause: impl Display) -> Self {
        Self::Failed(cause.to_string())
    }
}

/// Puts the name of a file, source or port before an error.
pub(crate) trait Context<T> {
    fn about(self, subject: impl Display) -> Result<T>;
}

impl<T, E: Display> Context<T> for Result<T, E> {
    fn about(self, subject: impl Display) -> Result<T> {
        self.map_err(|error| Stop::Failed(format!("{subject}: {error}")))
    }
}

/// Says why the command stopped, if it did, and gives the exit status.
pub(crate) fn conclude(result: Result<Done>) -> ExitCode {
    if let Err(Stop::Failed(message) | Stop::Usage(message)) = &result {
        log::error!("{message}");
    }
    ExitCode::from(match result {
        Ok(Done::Fully) | Err(Stop::OutputClosed) => 0,
        Err(Stop::Failed(_)) => 1,
        Err(Stop::Usage(_)) => 2,
        Ok(Done::InPart) => 3,
        Ok(Done::Status(status)) => status,
    })
}
