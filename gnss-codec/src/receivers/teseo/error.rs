//! Why a Teseo sentence cannot be written or read.

use gnss_proto::text::{Describe, Text};
use gnss_proto::{Invalid, Sat};

use super::Format;
use crate::shared::content::from_variants;
use crate::shared::sentence::FieldError;

/// Why a Teseo sentence cannot be written or read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A value is out of range.
    Invalid(Invalid),
    /// A field of the sentence cannot be read.
    Field(FieldError),
    /// The receiver has no id for this satellite.
    NoReceiverId(Sat),
    /// This id belongs to no system whose records are known.
    UnknownId(u32),
    /// The record does not have the size of its format.
    Size {
        /// What the id and the sentence say it is.
        format: Format,
        /// Its size in bytes.
        found: usize,
    },
    /// The record with this id is an empty slot: its `available` bit is clear.
    NotAvailable(u16),
}

from_variants!(Error: Invalid(Invalid), Field(FieldError));

impl Describe for Error {
    fn describe(&self, out: &mut Text<'_>) {
        match self {
            Self::Invalid(invalid) => out.put(invalid),
            Self::Field(error) => out.put(error),
            Self::NoReceiverId(sat) => out.put(sat).str(": a Teseo has no id for this satellite"),
            Self::UnknownId(id) => {
                out.str("sat_id is ").number((*id).into()).str(", allowed 1-32, 65-92, 141-177 or 301-336")
            }
            Self::Size { format, found } => {
                out.str("a ").put(&format.system()).byte(b' ').put(&format.kind()).str(" has ");
                out.number(format.size() as i64).str(" bytes, not ").number(*found as i64)
            }
            Self::NotAvailable(id) => out.str("the record for id ").number((*id).into()).str(" is not available"),
        };
    }
}

gnss_proto::describe_as_display!(Error);

impl core::error::Error for Error {}
