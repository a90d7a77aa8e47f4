//! The errors of validation: each names the field, its value and the range allowed.

use crate::Sat;
use crate::names::{HAS_ERROR_TEXTS, for_errors};
use crate::real::Real;
use crate::text::{Describe, Text};

/// An integer outside its range. For a record's field, all three numbers are in broadcast units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Invalid {
    /// The satellite, if the field belongs to one.
    pub sat: Option<Sat>,
    /// The field's name.
    pub field: &'static str,
    /// What it held.
    pub value: i64,
    /// The least value allowed.
    pub min: i64,
    /// The greatest value allowed.
    pub max: i64,
}

impl Invalid {
    /// Fails unless `min <= value <= max`.
    #[inline]
    pub const fn check(field: &'static str, value: i64, min: i64, max: i64) -> Result<(), Self> {
        match min <= value && value <= max {
            true => Ok(()),
            false if HAS_ERROR_TEXTS => Err(Self { sat: None, field, value, min, max }),
            false => Err(Self { sat: None, field: "", value: 0, min: 0, max: 0 }),
        }
    }

    /// Names the satellite that the field belongs to.
    #[must_use]
    pub const fn of(self, sat: Sat) -> Self {
        Self { sat: Some(sat), ..self }
    }
}

impl Describe for Invalid {
    fn describe(&self, out: &mut Text<'_>) {
        if let Some(sat) = &self.sat {
            out.put(sat).str(": ");
        }
        out.str(self.field).str(" is ").number(self.value);
        out.str(", allowed ").number(self.min);
        if self.min != self.max {
            out.str(" to ").number(self.max);
        }
    }
}

crate::describe_as_display!(Invalid);

impl core::error::Error for Invalid {}

/// A physical quantity outside its range, or not a number.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct InvalidValue {
    /// The satellite, if the field belongs to one.
    pub sat: Option<Sat>,
    /// The field's name.
    pub field: &'static str,
    /// What it held.
    pub value: f64,
    /// The least value allowed.
    pub min: f64,
    /// The greatest value allowed.
    pub max: f64,
}

impl InvalidValue {
    /// Fails unless `min <= value <= max`.
    #[inline]
    pub fn check(field: &'static str, value: f64, min: f64, max: f64) -> Result<(), Self> {
        if min <= value && value <= max {
            Ok(())
        } else {
            Err(Self { sat: None, field: for_errors(field), value, min, max })
        }
    }
}

impl Describe for InvalidValue {
    fn describe(&self, out: &mut Text<'_>) {
        if let Some(sat) = &self.sat {
            out.put(sat).str(": ");
        }
        out.str(self.field).str(" is ").put(&Real(self.value));
        out.str(", allowed ").put(&Real(self.min)).str(" to ").put(&Real(self.max));
    }
}

crate::describe_as_display!(InvalidValue);

impl core::error::Error for InvalidValue {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_printed_with_its_range() {
        let message = |value| InvalidValue::check("x", value, -1500.0, -0.25).unwrap_err().to_string();
        assert_eq!(message(100_000.5), "x is 100000.5, allowed -1500 to -0.25");
        assert_eq!(message(f64::NAN), "x is not a number, allowed -1500 to -0.25");
    }
}
