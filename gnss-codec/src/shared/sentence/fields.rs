//! The scanner for comma-separated fields. An empty field is absent, never zero.

use core::ops::RangeInclusive;

use gnss_proto::names::for_errors;
use gnss_proto::{IS_FIRMWARE, Invalid};

use super::{Decimal, FieldError};

pub(crate) const NANOMINUTES_PER_DEGREE: i64 = 60 * NANO;
const NANO: i64 = 1_000_000_000;

/// Decimal digits and nothing else.
#[inline]
pub(crate) fn parse_uint(text: &[u8]) -> Option<u32> {
    let digit = |byte: &u8| byte.is_ascii_digit().then(|| u32::from(byte - b'0'));
    text.iter().try_fold(0, |value: u32, byte| value.checked_mul(10)?.checked_add(digit(byte)?))
}

/// Hexadecimal digits of either case, and nothing else.
#[inline]
pub(crate) fn parse_hex(text: &[u8]) -> Option<u32> {
    text.iter().try_fold(0, |value: u32, &byte| Some(value.checked_mul(16)? | char::from(byte).to_digit(16)?))
}

/// The fields of a sentence after its address. Blanks around a field are not part of it.
#[derive(Clone, Debug)]
pub struct Fields<'a> {
    rest: Option<&'a [u8]>,
}

impl<'a> Iterator for Fields<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let rest = self.rest?;
        let (field, after) = rest.split_at(rest.iter().position(|&byte| byte == b',').unwrap_or(rest.len()));
        self.rest = after.get(1..);
        Some(field.trim_ascii())
    }
}

impl<'a> Fields<'a> {
    #[inline]
    pub(crate) fn after_address(body: &'a [u8]) -> (&'a [u8], Self) {
        let mut fields = Self { rest: Some(body) };
        (fields.next().unwrap_or_default(), fields)
    }

    /// The next field through `read`; `None` if it is empty or the sentence has ended.
    #[inline]
    pub fn optional<T>(
        &mut self,
        name: &'static str,
        read: impl FnOnce(&'a [u8]) -> Option<T>,
    ) -> Result<Option<T>, FieldError> {
        match self.next() {
            None | Some([]) => Ok(None),
            Some(text) => match read(text) {
                None => Err(FieldError::malformed(name, text)),
                value => Ok(value),
            },
        }
    }

    /// The next field through `read`; it must be there.
    #[inline]
    pub fn required<T>(
        &mut self,
        name: &'static str,
        read: impl FnOnce(&'a [u8]) -> Option<T>,
    ) -> Result<T, FieldError> {
        self.optional(name, read)?.ok_or(FieldError::Missing(for_errors(name)))
    }

    /// The next field as an unsigned integer, for a reader that has no use for an error.
    #[doc(hidden)]
    pub fn number(&mut self) -> Option<u32> {
        parse_uint(self.next().filter(|text| !text.is_empty())?)
    }

    /// A quicker [`Self::optional_uint`] for the usual field, which has up to three digits and no blanks.
    /// Any other field, and a value above `max`, gives `None` and is not consumed.
    #[inline(always)]
    pub(crate) fn plain_uint(&mut self, max: u32) -> Option<Option<u32>> {
        let digit = |byte: u8| char::from(byte).to_digit(10);
        let (value, rest) = match *self.rest.filter(|_| !IS_FIRMWARE)? {
            [b',', ref rest @ ..] => (None, Some(rest)),
            [a, b',', ref rest @ ..] => (Some(digit(a)?), Some(rest)),
            [a, b, b',', ref rest @ ..] => (Some(digit(a)? * 10 + digit(b)?), Some(rest)),
            [a, b, c, b',', ref rest @ ..] => (Some(digit(a)? * 100 + digit(b)? * 10 + digit(c)?), Some(rest)),
            [] => (None, None),
            [a, b] => (Some(digit(a)? * 10 + digit(b)?), None),
            _ => return None,
        };
        if value > Some(max) {
            return None;
        }
        self.rest = rest;
        Some(value)
    }

    /// An unsigned integer within `range`, if there is one.
    #[inline]
    pub fn optional_uint(&mut self, name: &'static str, range: RangeInclusive<u32>) -> Result<Option<u32>, FieldError> {
        let value = self.optional(name, parse_uint)?;
        if let Some(value) = value {
            Invalid::check(name, value.into(), (*range.start()).into(), (*range.end()).into())?;
        }
        Ok(value)
    }

    /// An unsigned integer within `range`.
    #[inline]
    pub fn uint(&mut self, name: &'static str, range: RangeInclusive<u32>) -> Result<u32, FieldError> {
        self.optional_uint(name, range)?.ok_or(FieldError::Missing(for_errors(name)))
    }

    /// An unsigned integer that fits a `u8` or a `u16`, if there is one.
    #[inline]
    pub(crate) fn optional_small<T: TryFrom<u32>>(&mut self, name: &'static str) -> Result<Option<T>, FieldError> {
        let max = u32::MAX >> (32 - 8 * size_of::<T>());
        Ok(self.optional_uint(name, 0..=max)?.and_then(|value| value.try_into().ok()))
    }

    /// The whole part of a number within `range`, if there is one.
    #[inline]
    pub(crate) fn optional_int(
        &mut self,
        name: &'static str,
        range: RangeInclusive<i32>,
    ) -> Result<Option<i32>, FieldError> {
        let Some(value) = self.optional_decimal(name)? else { return Ok(None) };
        let whole = value.scaled(0);
        Invalid::check(name, whole, (*range.start()).into(), (*range.end()).into())?;
        Ok(Some(whole as i32))
    }

    /// A hexadecimal number of so many digits, 8 at most, if there is one.
    #[inline]
    pub(crate) fn optional_hex(
        &mut self,
        name: &'static str,
        digits: RangeInclusive<usize>,
    ) -> Result<Option<u32>, FieldError> {
        self.optional(name, |text| parse_hex(text).filter(|_| digits.contains(&text.len())))
    }

    /// One capital letter, if there is one.
    #[inline]
    pub(crate) fn optional_letter(&mut self, name: &'static str) -> Result<Option<char>, FieldError> {
        self.optional(name, |text| if let [letter @ b'A'..=b'Z'] = *text { Some(letter.into()) } else { None })
    }

    /// A decimal number, if there is one.
    #[inline]
    pub fn optional_decimal(&mut self, name: &'static str) -> Result<Option<Decimal>, FieldError> {
        self.optional(name, Decimal::parse)
    }

    /// A decimal number.
    #[inline]
    pub fn decimal(&mut self, name: &'static str) -> Result<Decimal, FieldError> {
        self.optional_decimal(name)?.ok_or(FieldError::Missing(for_errors(name)))
    }

    /// Fails if the sentence ends before the next field, which may be empty.
    #[inline]
    pub(crate) fn reaching(&mut self, name: &'static str) -> Result<&mut Self, FieldError> {
        if self.rest.is_some() { Ok(self) } else { Err(FieldError::Missing(for_errors(name))) }
    }

    /// How many fields are left.
    #[inline]
    pub(crate) fn remaining(&self) -> usize {
        self.rest.map_or(0, |rest| 1 + rest.iter().filter(|&&byte| byte == b',').count())
    }

    /// Whether the next field has another after it.
    #[inline]
    #[allow(clippy::manual_contains, reason = "`contains` would link memchr into firmware")]
    pub(crate) fn has_several(&self) -> bool {
        self.rest.is_some_and(|rest| rest.iter().any(|&byte| byte == b','))
    }

    /// The last field of the sentence.
    #[inline]
    pub(crate) fn final_field(&self) -> &'a [u8] {
        self.rest.and_then(|rest| rest.rsplit(|&byte| byte == b',').next()).unwrap_or_default().trim_ascii()
    }

    /// Degrees north, from the two fields `ddmm.mmm` and `N` or `S`.
    pub fn latitude(&mut self) -> Result<Option<f64>, FieldError> {
        Ok(self.latitude_nmin()?.map(|angle| angle as f64 / NANOMINUTES_PER_DEGREE as f64))
    }

    /// Degrees east, from the two fields `dddmm.mmm` and `E` or `W`.
    pub fn longitude(&mut self) -> Result<Option<f64>, FieldError> {
        Ok(self.longitude_nmin()?.map(|angle| angle as f64 / NANOMINUTES_PER_DEGREE as f64))
    }

    #[inline]
    pub(crate) fn latitude_nmin(&mut self) -> Result<Option<i64>, FieldError> {
        self.coordinate(&["latitude", "latitude minutes", "north or south"], *b"NS", 90)
    }

    #[inline]
    pub(crate) fn longitude_nmin(&mut self) -> Result<Option<i64>, FieldError> {
        self.coordinate(&["longitude", "longitude minutes", "east or west"], *b"EW", 180)
    }

    #[inline]
    fn coordinate(
        &mut self,
        names: &[&'static str; 3],
        sides: [u8; 2],
        max_deg: i64,
    ) -> Result<Option<i64>, FieldError> {
        let is_in_range = |value: &i64| (0..=max_deg * 100 * NANO).contains(value);
        let value = self.optional(names[0], |text| Some(Decimal::parse(text)?.scaled(9)).filter(is_in_range))?;
        let side = self.optional(names[2], |text| sides.iter().position(|side| text == [*side]))?;
        let Some(value) = value else { return Ok(None) };
        let (degrees, minutes) = (value / (100 * NANO), value % (100 * NANO));
        Invalid::check(names[1], minutes / NANO, 0, 59)?;
        let size = degrees * NANOMINUTES_PER_DEGREE + minutes;
        Ok(Some(if side.ok_or(FieldError::Missing(for_errors(names[2])))? == 0 { size } else { -size }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortcut_for_integers_reads_as_the_general_way_does_or_not_at_all() {
        const BYTES: [u8; 7] = *b"029, /:";
        let mut taken = 0;
        for (choice, length) in (0..BYTES.len().pow(5)).flat_map(|choice| (0..=5).map(move |length| (choice, length))) {
            let text: [u8; 5] = core::array::from_fn(|at| BYTES[choice / BYTES.len().pow(at as u32) % BYTES.len()]);
            let text = &text[..length];
            let (mut quick, mut general) = (Fields { rest: Some(text) }, Fields { rest: Some(text) });
            if let Some(value) = quick.plain_uint(255) {
                assert_eq!(general.optional_uint("field", 0..=255), Ok(value));
                taken += 1;
            }
            assert_eq!(quick.rest, general.rest);
        }
        assert!(taken > 1000);
    }
}
