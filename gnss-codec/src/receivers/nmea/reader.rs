//! Reads a standard sentence's fields in a row, and remembers the first that is wrong.

use core::ops::RangeInclusive;

use gnss_proto::names::for_errors;

use super::{Coordinates, TimeOfDay};
use crate::shared::sentence::{Decimal, FieldError, Fields};

/// A wrong field reads as absent, and the sentence is refused once, at its end. A test and a
/// return after every field would be most of the code of this dialect.
pub(super) struct Reader<'a> {
    pub(super) fields: Fields<'a>,
    pub(super) error: Option<FieldError>,
}

impl<'a> Reader<'a> {
    #[inline(never)]
    pub(super) fn fail(&mut self, error: &FieldError) {
        self.error.get_or_insert(*error);
    }

    pub(super) fn checked<T: Copy>(&mut self, result: &Result<T, FieldError>) -> Option<T> {
        result.as_ref().map_err(|error| self.fail(error)).ok().copied()
    }

    /// The next field through `read`, as for [`Fields::optional`].
    pub(super) fn field<T: Copy>(&mut self, name: &'static str, read: impl FnOnce(&'a [u8]) -> Option<T>) -> Option<T> {
        let result = self.fields.optional(name, read);
        self.checked(&result)?
    }

    /// Fails if the sentence ends before the next field, which may be empty.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn reaching(&mut self, name: &'static str) -> &mut Self {
        let result = self.fields.reaching(name).map(|_| ());
        self.checked(&result);
        self
    }

    pub(super) fn decimal(&mut self, name: &'static str) -> Option<Decimal> {
        self.field(name, Decimal::parse)
    }

    /// A number, and the field after it that names its unit.
    pub(super) fn with_unit(&mut self, name: &'static str) -> Option<Decimal> {
        let value = self.decimal(name);
        self.fields.next();
        value
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn uint(&mut self, name: &'static str, max: u16) -> Option<u16> {
        match self.fields.plain_uint(max.into()) {
            Some(value) => value.map(|value| value as u16),
            None => self.any_uint(name, max),
        }
    }

    fn any_uint(&mut self, name: &'static str, max: u16) -> Option<u16> {
        let result = self.fields.optional_uint(name, 0..=max.into());
        self.checked(&result)?.map(|value| value as u16)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn byte(&mut self, name: &'static str) -> Option<u8> {
        self.uint(name, u8::MAX.into()).map(|value| value as u8)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn required_byte(&mut self, name: &'static str) -> u8 {
        self.byte(name).unwrap_or_else(|| {
            self.fail(&FieldError::Missing(for_errors(name)));
            0
        })
    }

    /// The whole part of a number. `range` includes 0.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn int(&mut self, name: &'static str, range: RangeInclusive<i32>) -> Option<i32> {
        match self.fields.plain_uint(*range.end() as u32) {
            Some(value) => value.map(|value| value as i32),
            None => self.any_int(name, range),
        }
    }

    fn any_int(&mut self, name: &'static str, range: RangeInclusive<i32>) -> Option<i32> {
        let result = self.fields.optional_int(name, range);
        self.checked(&result)?
    }

    pub(super) fn hex_byte(&mut self, name: &'static str) -> Option<u8> {
        let result = self.fields.optional_hex(name, 1..=2);
        self.checked(&result)?.map(|value| value as u8)
    }

    pub(super) fn letter(&mut self, name: &'static str) -> Option<char> {
        let result = self.fields.optional_letter(name);
        self.checked(&result)?
    }

    pub(super) fn time(&mut self) -> Option<TimeOfDay> {
        self.field("time", TimeOfDay::parse)
    }

    /// Whether the status is `A` and not `V`.
    pub(super) fn status(&mut self) -> Option<bool> {
        self.field("status", |text| matches!(text, b"A" | b"V").then_some(text == b"A"))
    }

    /// Until its first fix a MediaTek receiver writes the latitude `8960.0000`. Such a position is
    /// absent, and no fault, if `says_no_fix`, which is given the fields that follow.
    pub(super) fn position(&mut self, says_no_fix: &dyn Fn(Fields<'a>) -> bool) -> Option<Coordinates> {
        let latitude = self.fields.latitude_nmin();
        let longitude = self.fields.longitude_nmin();
        let parts = [&latitude, &longitude];
        match parts {
            [&Ok(Some(latitude_nmin)), &Ok(Some(longitude_nmin))] => {
                return Some(Coordinates { latitude_nmin, longitude_nmin });
            }
            [Ok(None), Ok(Some(_))] => self.fail(&FieldError::Missing("latitude")),
            [Ok(Some(_)), Ok(None)] => self.fail(&FieldError::Missing("longitude")),
            _ => {}
        }
        for part in parts {
            match part {
                Err(FieldError::Invalid(_)) if says_no_fix(self.fields.clone()) => {}
                Err(error) => self.fail(error),
                Ok(_) => {}
            }
        }
        None
    }
}
