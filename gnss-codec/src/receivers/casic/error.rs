//! Why a CASIC message cannot be written or read.

use gnss_proto::text::{Describe, Text};
use gnss_proto::{Invalid, Kind, Sat};

use super::frame::Id;
use crate::shared::content::from_variants;

/// Why a CASIC message cannot be written or read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A value or a length is out of range.
    Invalid(Invalid),
    /// No message is known for this satellite's records of this kind.
    NoMessage(Sat, Kind),
    /// The frame arrived whole, but the checksum that opens its payload is wrong.
    InnerChecksum(Id),
}

from_variants!(Error: Invalid(Invalid));

impl Describe for Error {
    fn describe(&self, out: &mut Text<'_>) {
        match self {
            Self::Invalid(invalid) => out.put(invalid),
            Self::NoMessage(sat, kind) => out.put(sat).byte(b' ').put(kind).str(": a CASIC receiver cannot load it"),
            Self::InnerChecksum(id) => out.put(id).str(" with a wrong inner checksum: whatever wrote it is faulty"),
        };
    }
}

gnss_proto::describe_as_display!(Error);

impl core::error::Error for Error {}
