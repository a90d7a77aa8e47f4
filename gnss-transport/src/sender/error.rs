//! Why the sender or the saver refuses, or ends early.

use gnss_codec::bundle;
use gnss_proto::text::{Describe, Text};

use crate::shared::failure::Failure;

/// Why the sender or the saver refuses a call, or has ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The time is not within 2018 to 2106, as that of a clock that was never set.
    Time,
    /// The bundle is refused.
    Bundle(bundle::Error),
    /// The bundle is sound, but none of its records is wanted, valid and in view. Or the receiver holds
    /// nothing to save.
    NoRecords,
    /// The buffer does not hold even the first record, or the saver's page is empty.
    NoRoom,
    /// The call needs a sender that has started, or one that has not.
    OutOfOrder,
    /// The flash could not be erased or written.
    Flash,
    /// The injection or the dump ended early.
    Failed(Failure),
}

impl Describe for Error {
    fn describe(&self, out: &mut Text<'_>) {
        match self {
            Self::Time => out.str("the time is not within 2018 to 2106"),
            Self::Bundle(error) => out.put(error),
            Self::NoRecords => out.str("there is no record that is wanted, valid and in view"),
            Self::NoRoom => out.str("the buffer holds no record"),
            Self::OutOfOrder => out.str("the call is out of order"),
            Self::Flash => out.str("the flash could not be erased or written"),
            Self::Failed(failure) => out.put(failure),
        };
    }
}

gnss_proto::describe_as_display!(Error);

impl core::error::Error for Error {}
