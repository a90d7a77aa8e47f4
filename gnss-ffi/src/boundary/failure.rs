//! Turns the errors of the other crates into a status and a message.

use core::num::NonZero;

use gnss_codec::teseo;
use gnss_proto::names::HAS_ERROR_TEXTS;
use gnss_proto::text::{Describe, Text};
use gnss_proto::{Invalid, InvalidValue};

use super::platform;
use crate::status::*;

/// The status of a call that failed. Making one also stores its message as the last error, unless it is silent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Failure(NonZero<agnss_status>);

pub(crate) type Result<T = (), E = Failure> = core::result::Result<T, E>;

impl Failure {
    pub(crate) fn status(self) -> agnss_status {
        self.0.get()
    }

    /// A failure that leaves the last error alone, and so links no text.
    #[inline(always)]
    pub(crate) const fn silent(status: agnss_status) -> Self {
        match NonZero::new(status) {
            Some(status) => Self(status),
            None => Self(const { NonZero::new(AGNSS_ERROR_INTERNAL).unwrap() }),
        }
    }

    pub(crate) fn described(status: agnss_status, error: &impl Describe) -> Self {
        fail(status, &|out| out.put(error))
    }

    /// Control characters are escaped, since paths and a device's text end up in messages.
    #[cfg(feature = "std")]
    pub(crate) fn displayed(status: agnss_status, error: impl core::fmt::Display) -> Self {
        let message = platform::printable(&error);
        fail(status, &|out| out.str(&message))
    }
}

type Message<'m> = &'m dyn for<'t, 'b> Fn(&'t mut Text<'b>) -> &'t mut Text<'b>;

/// Sets the last error, without `core::fmt`.
#[inline(always)]
pub(crate) fn fail(status: agnss_status, message: Message<'_>) -> Failure {
    if HAS_ERROR_TEXTS { fail_with_text(status, message) } else { Failure::silent(status) }
}

fn fail_with_text(status: agnss_status, message: Message<'_>) -> Failure {
    let mut buffer = [0; platform::MESSAGE_SIZE - 1];
    platform::set_last_error(message(&mut Text::new(&mut buffer)).written());
    Failure::silent(status)
}

/// The description of an error, a notice or an outcome. A build without error texts has an empty one.
#[inline(always)]
pub(crate) fn words(value: &dyn Describe) -> &dyn Describe {
    struct Nothing;
    impl Describe for Nothing {
        fn describe(&self, _: &mut Text<'_>) {}
    }
    if HAS_ERROR_TEXTS { value } else { &Nothing }
}

/// [`fail`] with a fixed message.
pub(crate) fn refuse(status: agnss_status, message: &str) -> Failure {
    fail(status, &|out| out.str(message))
}

/// Checks an argument that is a choice or a count, not a field of a record.
pub(crate) fn within(name: &'static str, value: impl Into<i64>, min: u32, max: u32) -> Result {
    Invalid::check(name, value.into(), min.into(), max.into())
        .map_err(|invalid| Failure::described(AGNSS_ERROR_ARGUMENT, &invalid))
}

impl From<Invalid> for Failure {
    fn from(invalid: Invalid) -> Self {
        Self::described(AGNSS_ERROR_RANGE, &invalid)
    }
}

impl From<InvalidValue> for Failure {
    fn from(invalid: InvalidValue) -> Self {
        Self::described(AGNSS_ERROR_RANGE, &invalid)
    }
}

impl From<teseo::Error> for Failure {
    fn from(error: teseo::Error) -> Self {
        let status = match error {
            teseo::Error::Invalid(_) => AGNSS_ERROR_RANGE,
            teseo::Error::NoReceiverId(_) | teseo::Error::UnknownId(_) => AGNSS_ERROR_SAT_ID,
            teseo::Error::NotAvailable(_) => AGNSS_ERROR_NO_DATA,
            _ => AGNSS_ERROR_FORMAT,
        };
        Self::described(status, &error)
    }
}

impl Failure {
    /// From the failure of a procedure, in these words.
    pub(crate) fn of_procedure(failure: gnss_transport::Failure, words: &gnss_transport::Diagnosis) -> Self {
        use gnss_transport::Failure::*;
        let status = match failure {
            Cancelled => AGNSS_ERROR_CANCELLED,
            Mute | NoAnswer(_) | WriteStalled | TimedOut(_) => AGNSS_ERROR_TIMEOUT,
            Refused(_) | NotRestarted | Rebooted => AGNSS_ERROR_REFUSED,
            BrokenDump => AGNSS_ERROR_FORMAT,
            Unsupported(_) => AGNSS_ERROR_UNSUPPORTED,
            _ => AGNSS_ERROR_IO,
        };
        Self::described(status, words)
    }
}

#[cfg(feature = "std")]
impl From<gnss_transport::Error> for Failure {
    fn from(error: gnss_transport::Error) -> Self {
        use gnss_transport::ErrorKind::*;
        let status = match error.kind() {
            InvalidArgument => AGNSS_ERROR_ARGUMENT,
            Busy => AGNSS_ERROR_BUSY,
            NoAnswer | TimedOut => AGNSS_ERROR_TIMEOUT,
            Unrecognised => AGNSS_ERROR_UNRECOGNISED,
            Unsupported => AGNSS_ERROR_UNSUPPORTED,
            Refused => AGNSS_ERROR_REFUSED,
            Cancelled => AGNSS_ERROR_CANCELLED,
            NoData => AGNSS_ERROR_NO_DATA,
            Damaged => AGNSS_ERROR_FORMAT,
            _ => AGNSS_ERROR_IO,
        };
        Self::displayed(status, error)
    }
}

#[cfg(feature = "std")]
impl From<gnss_assist::Error> for Failure {
    fn from(error: gnss_assist::Error) -> Self {
        use gnss_assist::Error::*;
        let status = match error {
            Session(error) => return error.into(),
            Invalid(invalid) => return invalid.into(),
            ClockNotSet => return Self::displayed(AGNSS_ERROR_RANGE, format_args!("{error}; give unix_ms")),
            PredictionTooLate | Usage(_) => AGNSS_ERROR_ARGUMENT,
            NoData(_) => AGNSS_ERROR_NO_DATA,
            TimeInDoubt(_) => AGNSS_ERROR_TIME,
            TakesNoOrbits(_) => AGNSS_ERROR_UNSUPPORTED,
            Read(_, ref cause) if !matches!(cause, gnss_codec::source::Error::Io(_)) => AGNSS_ERROR_FORMAT,
            _ => AGNSS_ERROR_IO,
        };
        Self::displayed(status, error)
    }
}
