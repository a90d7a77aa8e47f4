//! Why a MediaTek sentence cannot be used.

use gnss_proto::text::{Describe, Text};
use gnss_proto::{Invalid, Sat};

use crate::shared::content::from_variants;
use crate::shared::sentence::FieldError;

/// Why a MediaTek sentence cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A value is out of range, or disagrees with another part of its record.
    Invalid(Invalid),
    /// A field of the sentence cannot be read.
    Field(FieldError),
    /// A GLONASS almanac came before any GLONASS ephemeris, which alone tells its day.
    NoAlmanacDay(Sat),
    /// So many measurements were dropped because the `$PMTKGRP` with their time was lost.
    NoTime(usize),
}

from_variants!(Error: Invalid(Invalid), Field(FieldError));

impl Describe for Error {
    fn describe(&self, out: &mut Text<'_>) {
        match self {
            Self::Invalid(invalid) => out.put(invalid),
            Self::Field(error) => out.put(error),
            Self::NoAlmanacDay(sat) => out.put(sat).str(": the almanac has no date, since no PMTK477 came before it"),
            Self::NoTime(count) => out.number(*count as i64).str(" measurements have no time: a PMTKGRP is missing"),
        };
    }
}

gnss_proto::describe_as_display!(Error);

impl core::error::Error for Error {}
