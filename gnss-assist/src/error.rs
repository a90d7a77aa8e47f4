//! Why a set could not be filled or sent, or a run failed.

use std::{fmt, io};

use gnss_codec::source;
use gnss_proto::Invalid;
use gnss_transport::Receiver;

use crate::time::Doubt;

/// What went wrong. Its text names the file or the port, and the cause.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The file or folder of this name cannot be opened or written.
    Open(String, io::Error),
    /// The name is a URL of this scheme. The rest is not kept, since it may hold a password.
    Url(String),
    /// The name is that of a port.
    Port(String),
    /// The source of this name cannot be read, or is of no kind that is read.
    Read(String, source::Error),
    /// The system's clock is before 1980.
    ClockNotSet,
    /// An argument is out of range.
    Invalid(Invalid),
    /// Prediction was asked for after records had been added.
    PredictionTooLate,
    /// This kind of receiver takes no orbits.
    TakesNoOrbits(Receiver),
    /// The link or the receiver failed.
    Session(gnss_transport::Error),
    /// The host could not open the receiver's link, for this reason.
    Unreachable(String),
    /// A run's options make no sense, or its calls came in the wrong order.
    Usage(String),
    /// Every source of a run failed, or none has anything to send.
    NoData(String),
    /// Nothing was sent or published, since the time may be wrong.
    TimeInDoubt(Doubt),
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Open(name, error) => write!(formatter, "{name}: {error}"),
            Self::Url(scheme) => write!(
                formatter,
                "{scheme}://...: the library does not download; fetch the URL yourself, and add the file or its bytes"
            ),
            Self::Port(name) => write!(formatter, "{name}: it is a port, which never ends"),
            Self::Read(name, error) => write!(formatter, "{name}: {error}"),
            Self::ClockNotSet => formatter.write_str("the system clock is not set"),
            Self::Invalid(invalid) => invalid.fmt(formatter),
            Self::PredictionTooLate => formatter.write_str("prediction must be asked for before records are added"),
            Self::TakesNoOrbits(receiver) => {
                write!(formatter, "{} {receiver} receiver cannot be assisted", receiver.article())
            }
            Self::Session(error) => error.fmt(formatter),
            Self::Unreachable(message) | Self::Usage(message) | Self::NoData(message) => formatter.write_str(message),
            Self::TimeInDoubt(doubt) => write!(formatter, "nothing is sent, since {doubt}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<gnss_transport::Error> for Error {
    fn from(error: gnss_transport::Error) -> Self {
        Self::Session(error)
    }
}

impl From<Invalid> for Error {
    fn from(invalid: Invalid) -> Self {
        Self::Invalid(invalid)
    }
}
