//! Why a field could not be read.

use gnss_proto::Invalid;
use gnss_proto::names::HAS_ERROR_TEXTS;
use gnss_proto::text::{Describe, Text};

use crate::shared::content::from_variants;

/// How much of a bad field an error repeats.
const QUOTED: usize = 16;

/// A field that could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldError {
    /// The named field is empty, or the sentence ends before it.
    Missing(&'static str),
    /// The field is not of the form wanted.
    #[non_exhaustive]
    Malformed {
        /// Its name.
        field: &'static str,
        /// Its first bytes, padded with zeros.
        text: [u8; QUOTED],
    },
    /// The field is out of range.
    Invalid(Invalid),
}

impl FieldError {
    #[cold]
    pub(crate) fn malformed(field: &'static str, found: &[u8]) -> Self {
        if !HAS_ERROR_TEXTS {
            return Self::Missing("");
        }
        let mut text = [0; QUOTED];
        for (at, slot) in text.iter_mut().enumerate() {
            *slot = found.get(at).copied().unwrap_or(0);
        }
        Self::Malformed { field, text }
    }
}

from_variants!(FieldError: Invalid(Invalid));

impl Describe for FieldError {
    fn describe(&self, out: &mut Text<'_>) {
        match self {
            Self::Missing(field) => out.str(field).str(" is missing"),
            Self::Malformed { field, text } => {
                let shown = text.split(|&byte| byte == 0).next().unwrap_or_default();
                out.str(field).str(" is malformed: \"").escaped(shown).byte(b'"')
            }
            Self::Invalid(invalid) => out.put(invalid),
        };
    }
}

gnss_proto::describe_as_display!(FieldError);

impl core::error::Error for FieldError {}
