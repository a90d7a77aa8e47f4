//! Why a UBX message cannot be written or read.

use gnss_proto::text::{Describe, Text};
use gnss_proto::{Invalid, Kind, Sat};

use super::frame::Id;
use crate::shared::content::from_variants;

/// Why a UBX message cannot be written or read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A value or a length is out of range.
    Invalid(Invalid),
    /// The receiver has no id for this satellite.
    NoReceiverId(Sat),
    /// A Galileo F/NAV ephemeris, whose clock is not the one that the message holds.
    NotInav(Sat),
    /// An MGA message of this id has a type that is not known.
    UnknownType(Id, u8),
    /// The record holds too little of its date, and no time message came before it.
    Undated(Sat, Kind),
}

from_variants!(Error: Invalid(Invalid));

impl Describe for Error {
    fn describe(&self, out: &mut Text<'_>) {
        match self {
            Self::Invalid(invalid) => out.put(invalid),
            Self::NoReceiverId(sat) => out.put(sat).str(": a u-blox has no id for this satellite"),
            Self::NotInav(sat) => out.put(sat).str(": a u-blox takes I/NAV, not F/NAV"),
            Self::UnknownType(id, kind) => out.put(id).str(" of unknown type ").number((*kind).into()),
            Self::Undated(sat, kind) => {
                out.put(sat).byte(b' ').put(kind);
                out.str(" of unknown age: it holds no full week, and no time message (MGA-INI-TIME_UTC) came before it")
            }
        };
    }
}

gnss_proto::describe_as_display!(Error);

impl core::error::Error for Error {}
