//! The scanner for comma-separated fields. An empty field is absent, never zero.

use core::ops::RangeInclusive;

use gnss_proto::Invalid;
use gnss_proto::text::{Describe, Text};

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
    pub(crate) fn malformed(field: &'static str, found: &[u8]) -> Self {
        let mut text = [0; QUOTED];
        text.iter_mut().zip(found).for_each(|(slot, &byte)| *slot = byte);
        Self::Malformed { field, text }
    }
}

impl From<Invalid> for FieldError {
    fn from(invalid: Invalid) -> Self {
        Self::Invalid(invalid)
    }
}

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

/// A number exactly as it was written: `digits` / 10^`places`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    digits: i64,
    places: u8,
}

impl Decimal {
    /// Reads `-12.50` and its like. Decimals past 18 digits are dropped.
    #[inline]
    pub(crate) fn parse(text: &[u8]) -> Option<Self> {
        let (negative, text) = match text {
            [b'-', rest @ ..] => (true, rest),
            [b'+', rest @ ..] | rest => (false, rest),
        };
        let (mut digits, mut places, mut point) = (0i64, 0, false);
        for &byte in text {
            match byte {
                b'0'..=b'9' if digits < 100_000_000_000_000_000 && places < 18 => {
                    digits = digits * 10 + i64::from(byte - b'0');
                    places += u8::from(point);
                }
                b'0'..=b'9' if point => {}
                b'.' if !point => point = true,
                _ => return None,
            }
        }
        (text.len() > usize::from(point)).then_some(Self { digits: if negative { -digits } else { digits }, places })
    }

    /// The value in units of 10^-`places`, rounded toward zero and saturated.
    #[inline]
    pub fn scaled(self, places: u8) -> i64 {
        match places.checked_sub(self.places) {
            Some(more) => self.digits.saturating_mul(10i64.saturating_pow(more.into())),
            None => self.digits / 10i64.pow((self.places - places).into()),
        }
    }

    /// The nearest floating-point value.
    #[inline]
    pub fn to_f64(self) -> f64 {
        self.digits as f64 / 10i64.pow(self.places.into()) as f64
    }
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
            Some(text) => read(text).map(Some).ok_or_else(|| FieldError::malformed(name, text)),
        }
    }

    /// The next field through `read`; it must be there.
    #[inline]
    pub fn required<T>(
        &mut self,
        name: &'static str,
        read: impl FnOnce(&'a [u8]) -> Option<T>,
    ) -> Result<T, FieldError> {
        self.optional(name, read)?.ok_or(FieldError::Missing(name))
    }

    /// An unsigned integer within `range`, if there is one.
    #[inline]
    pub fn optional_uint(&mut self, name: &'static str, range: RangeInclusive<u32>) -> Result<Option<u32>, FieldError> {
        let digit = |value: u32, &byte: &u8| value.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?);
        let value = self.optional(name, |text| text.iter().try_fold(0, digit))?;
        if let Some(value) = value {
            Invalid::check(name, value.into(), (*range.start()).into(), (*range.end()).into())?;
        }
        Ok(value)
    }

    /// An unsigned integer within `range`.
    #[inline]
    pub fn uint(&mut self, name: &'static str, range: RangeInclusive<u32>) -> Result<u32, FieldError> {
        self.optional_uint(name, range)?.ok_or(FieldError::Missing(name))
    }

    /// A decimal number, if there is one.
    #[inline]
    pub fn optional_decimal(&mut self, name: &'static str) -> Result<Option<Decimal>, FieldError> {
        self.optional(name, Decimal::parse)
    }

    /// A decimal number.
    #[inline]
    pub fn decimal(&mut self, name: &'static str) -> Result<Decimal, FieldError> {
        self.required(name, Decimal::parse)
    }

    /// Degrees north, from the two fields `ddmm.mmm` and `N` or `S`.
    #[inline]
    pub fn latitude(&mut self) -> Result<Option<f64>, FieldError> {
        self.coordinate(["latitude", "latitude minutes", "north or south"], *b"NS", 90)
    }

    /// Degrees east, from the two fields `dddmm.mmm` and `E` or `W`.
    #[inline]
    pub fn longitude(&mut self) -> Result<Option<f64>, FieldError> {
        self.coordinate(["longitude", "longitude minutes", "east or west"], *b"EW", 180)
    }

    #[inline]
    fn coordinate(
        &mut self,
        names: [&'static str; 3],
        sides: [u8; 2],
        max_deg: i64,
    ) -> Result<Option<f64>, FieldError> {
        const NANO: i64 = 1_000_000_000;
        let within = |value: &i64| (0..=max_deg * 100 * NANO).contains(value);
        let value = self.optional(names[0], |text| Some(Decimal::parse(text)?.scaled(9)).filter(within))?;
        let side = self.optional(names[2], |text| sides.iter().position(|side| text == [*side]))?;
        let Some(value) = value else { return Ok(None) };
        let (degrees, minutes) = (value / (100 * NANO), value % (100 * NANO));
        Invalid::check(names[1], minutes / NANO, 0, 59)?;
        let size = (degrees * 60 * NANO + minutes) as f64 / (60 * NANO) as f64;
        Ok(Some(if side.ok_or(FieldError::Missing(names[2]))? == 0 { size } else { -size }))
    }
}
