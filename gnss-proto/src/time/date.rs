//! The Gregorian calendar.

use crate::Invalid;
use crate::text::{Describe, Text};

/// Days from 0000-03-01 to 1980-01-06. Counting years from March puts the leap day last.
const GPS_EPOCH_DAY: i32 = 723_125;

/// A valid date from 1980 to 9999.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date {
    year: u16,
    month: u8,
    day: u8,
}

impl Date {
    /// Fails if the calendar has no such day.
    pub fn new(year: u32, month: u32, day: u32) -> Result<Self, Invalid> {
        Invalid::check("year", year.into(), 1980, 9999)?;
        Invalid::check("month", month.into(), 1, 12)?;
        let last_day = match month {
            2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        Invalid::check("day", day.into(), 1, last_day)?;
        Ok(Self::known(year as u16, month as u8, day as u8))
    }

    pub(super) const fn known(year: u16, month: u8, day: u8) -> Self {
        Self { year, month, day }
    }

    /// The date so many days after 1980-01-06, held within the years allowed.
    // Most firmware has one caller, and a function of its own would cost flash.
    #[inline(always)]
    pub fn from_days(days: i64) -> Self {
        const LAST: i32 = Date::known(9999, 12, 31).days();
        let count = days.clamp(-5, LAST.into()) as i32 + GPS_EPOCH_DAY;
        let mut year = count / 365;
        while start_of_march_year(year) > count {
            year -= 1;
        }
        let day_of_year = count - start_of_march_year(year);
        let from_march = (5 * day_of_year + 2) / 153;
        let day = day_of_year - start_of_month(from_march) + 1;
        let (year, month) = if from_march < 10 { (year, from_march + 3) } else { (year + 1, from_march - 9) };
        Self::known(year as u16, month as u8, day as u8)
    }

    /// Days since 1980-01-06.
    pub const fn days(self) -> i32 {
        let (year, month) = (self.year as i32, self.month as i32);
        let (year, from_march) = if month >= 3 { (year, month - 3) } else { (year - 1, month + 9) };
        start_of_march_year(year) + start_of_month(from_march) + self.day as i32 - 1 - GPS_EPOCH_DAY
    }

    /// The full year.
    pub const fn year(self) -> u16 {
        self.year
    }

    /// The month, from 1.
    pub const fn month(self) -> u8 {
        self.month
    }

    /// The day of the month, from 1.
    pub const fn day(self) -> u8 {
        self.day
    }

    /// The day of the year, from 1.
    pub const fn day_of_year(self) -> u16 {
        (self.days() - Self::known(self.year, 1, 1).days() + 1) as u16
    }
}

const fn start_of_march_year(year: i32) -> i32 {
    365 * year + year / 4 - year / 100 + year / 400
}

/// From March on, every five months hold 153 days.
const fn start_of_month(from_march: i32) -> i32 {
    (153 * from_march + 2) / 5
}

impl Describe for Date {
    fn describe(&self, out: &mut Text<'_>) {
        out.number(self.year.into()).byte(b'-').padded(self.month.into(), 2);
        out.byte(b'-').padded(self.day.into(), 2);
    }
}

crate::describe_as_display!(Date);
