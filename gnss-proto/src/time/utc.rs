//! UTC, as a calendar with room for a leap second.

use super::{DAY_S, Date, GlonassTime, GpsTime, LeapSeconds};
use crate::Invalid;
use crate::text::{Describe, Text};

/// A valid UTC date and time, shown as `2026-12-20T06:30:00Z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UtcTime {
    date: Date,
    /// 86400 during a leap second.
    second_of_day: u32,
    micros: u32,
}

impl UtcTime {
    /// Second 60 is allowed at 23:59 alone.
    pub fn new(year: u32, month: u32, day: u32, hour: u32, minute: u32, second: u32) -> Result<Self, Invalid> {
        let date = Date::new(year, month, day)?;
        Invalid::check("hour", hour.into(), 0, 23)?;
        Invalid::check("minute", minute.into(), 0, 59)?;
        Invalid::check("second", second.into(), 0, if (hour, minute) == (23, 59) { 60 } else { 59 })?;
        Ok(Self { date, second_of_day: hour * 3600 + minute * 60 + second, micros: 0 })
    }

    /// Reads exactly the form `2026-12-20T12:00:00Z`.
    pub fn parse(text: impl AsRef<[u8]>) -> Result<Self, NotATime> {
        const FORM: &[u8] = b"0000-00-00T00:00:00Z";
        let text = text.as_ref();
        let fits = |(&found, &form): (&u8, &u8)| if form == b'0' { found.is_ascii_digit() } else { found == form };
        if text.len() != FORM.len() || !text.iter().zip(FORM).all(fits) {
            return Err(NotATime::Form);
        }
        let mut numbers = text.split(|byte| !byte.is_ascii_digit());
        let mut next = || numbers.next().into_iter().flatten().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'));
        Self::new(next(), next(), next(), next(), next(), next()).map_err(NotATime::Invalid)
    }

    /// The same second with this fraction.
    pub fn with_micros(self, micros: u32) -> Result<Self, Invalid> {
        Invalid::check("microseconds", micros.into(), 0, 999_999)?;
        Ok(Self { micros, ..self })
    }

    pub(super) fn from_gps(time: GpsTime, leap: &LeapSeconds) -> Self {
        let count = leap.at(time);
        let in_leap_second = leap.at(time.plus_seconds(1)) > count;
        let (date, second) = time.plus_seconds(-count - i64::from(in_leap_second)).to_date();
        Self { date, second_of_day: second + u32::from(in_leap_second), micros: time.subsec_micros() }
    }

    /// The same instant in GPS time.
    pub fn to_gps(self, leap: &LeapSeconds) -> GpsTime {
        let seconds = i64::from(self.second_of_day) + leap.on_day(self.date.days().into());
        GpsTime::from_date(self.date, seconds).plus_micros(self.micros.into())
    }

    /// The same instant on the Moscow clock, which needs no leap count.
    pub fn to_glonass(self) -> GlonassTime {
        GlonassTime::from_date(self.date, i64::from(self.second_of_day) + 3 * 3600).plus_micros(self.micros.into())
    }

    /// The date.
    pub const fn date(self) -> Date {
        self.date
    }

    /// Hour, minute and second.
    pub const fn hms(self) -> (u8, u8, u8) {
        let second = self.second_of_day;
        if second as i64 == DAY_S {
            return (23, 59, 60);
        }
        ((second / 3600) as u8, (second / 60 % 60) as u8, (second % 60) as u8)
    }

    /// Microseconds into the second.
    pub const fn subsec_micros(self) -> u32 {
        self.micros
    }
}

impl Describe for UtcTime {
    fn describe(&self, out: &mut Text<'_>) {
        let (hour, minute, second) = self.hms();
        out.put(&self.date).byte(b'T').padded(hour.into(), 2);
        out.byte(b':').padded(minute.into(), 2).byte(b':').padded(second.into(), 2);
        match self.micros {
            0 => out,
            micros if micros % 1000 == 0 => out.byte(b'.').padded((micros / 1000).into(), 3),
            micros => out.byte(b'.').padded(micros.into(), 6),
        }
        .byte(b'Z');
    }
}

/// Why [`UtcTime::parse`] refused a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NotATime {
    /// It has another form.
    Form,
    /// A field is out of range.
    Invalid(Invalid),
}

impl Describe for NotATime {
    fn describe(&self, out: &mut Text<'_>) {
        match self {
            Self::Form => out.str("a time has the form 2026-12-20T12:00:00Z"),
            Self::Invalid(invalid) => out.put(invalid),
        };
    }
}

impl core::error::Error for NotATime {}

crate::describe_as_display!(UtcTime, NotATime);
