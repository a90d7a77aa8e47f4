//! The satellite systems' own scales, each a count of microseconds since its week 0.

use super::{DAY_S, Date, LeapSeconds, MICROS, UtcTime, WEEK_S};

const GALILEO_START_S: i64 = 1024 * WEEK_S;
const BEIDOU_START_S: i64 = 1356 * WEEK_S + 14;
const MOSCOW_AHEAD_S: i64 = 3 * 3600;

/// About 70,000 years: any two times within it can be subtracted without overflow.
const LIMIT_US: i64 = 1 << 61;

const fn clamp(value: i64, limit: i64) -> i64 {
    if value > limit {
        limit
    } else if value < -limit {
        -limit
    } else {
        value
    }
}

const fn add_micros(time_us: i64, micros: i64) -> i64 {
    clamp(time_us.saturating_add(micros), LIMIT_US)
}

const fn add_seconds(time_us: i64, seconds: i64) -> i64 {
    // 2^43 s spans the whole range of times, and does not overflow as microseconds.
    add_micros(time_us, clamp(seconds, 1 << 43) * MICROS)
}

macro_rules! scale {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(i64);

        impl $name {
            /// From a full week and seconds, which may lie outside that week.
            pub const fn from_week(week: u32, seconds: i64) -> Self {
                Self(0).plus_seconds(seconds.saturating_add(week as i64 * WEEK_S))
            }

            /// From microseconds since week 0. Times saturate at about 70,000 years.
            pub const fn from_micros(micros: i64) -> Self {
                Self(clamp(micros, LIMIT_US))
            }

            /// From a date and seconds of the day, both read on this scale's own clock.
            pub const fn from_date(date: Date, seconds: i64) -> Self {
                Self(0).plus_seconds(seconds).plus_seconds((date.days() - Self::FIRST_DAY) as i64 * DAY_S)
            }

            /// The date and whole seconds of the day on this scale's own clock.
            pub fn to_date(self) -> (Date, u32) {
                let days = self.seconds().div_euclid(DAY_S) + i64::from(Self::FIRST_DAY);
                (Date::from_days(days), self.seconds().rem_euclid(DAY_S) as u32)
            }

            /// Microseconds since week 0.
            pub const fn micros(self) -> i64 {
                self.0
            }

            /// Whole seconds since week 0.
            pub const fn seconds(self) -> i64 {
                self.0.div_euclid(MICROS)
            }

            /// The full week; 0 for a time before the scale began.
            pub const fn week(self) -> u32 {
                if self.0 < 0 { 0 } else { (self.seconds() / WEEK_S) as u32 }
            }

            /// Whole seconds into the week.
            pub const fn seconds_of_week(self) -> u32 {
                self.seconds().rem_euclid(WEEK_S) as u32
            }

            /// Microseconds into the second.
            pub const fn subsec_micros(self) -> u32 {
                self.0.rem_euclid(MICROS) as u32
            }

            /// So many seconds later, or earlier if negative.
            #[must_use]
            pub const fn plus_seconds(self, seconds: i64) -> Self {
                Self(add_seconds(self.0, seconds))
            }

            /// So many microseconds later, or earlier if negative.
            #[must_use]
            pub const fn plus_micros(self, micros: i64) -> Self {
                Self(add_micros(self.0, micros))
            }

            /// This time minus `earlier`.
            pub fn seconds_since(self, earlier: Self) -> f64 {
                (self.0 - earlier.0) as f64 / MICROS as f64
            }

            /// The time nearest this one that is `seconds` into a week.
            #[must_use]
            pub const fn nearest_in_week(self, seconds: u32) -> Self {
                Self(0).plus_seconds(nearest(seconds as i64, WEEK_S, self.seconds()))
            }

            /// The time nearest this one that is `seconds` into a day.
            #[must_use]
            pub const fn nearest_in_day(self, seconds: u32) -> Self {
                Self(0).plus_seconds(nearest(seconds as i64, DAY_S, self.seconds()))
            }
        }
    };
}

scale! {
    /// GPS time, which QZSS shares. All comparisons between systems are made on it.
    GpsTime
}
scale! {
    /// Galileo System Time. Its nanoseconds of offset from GPS time are ignored.
    GalileoTime
}
scale! {
    /// BeiDou Time.
    BeidouTime
}
scale! {
    /// The Moscow clock, UTC + 3 h, with weeks counted from 1980-01-06 on that clock.
    GlonassTime
}

/// The number nearest `near` that equals `value` modulo `period`.
const fn nearest(value: i64, period: i64, near: i64) -> i64 {
    near + (value - near + period / 2).rem_euclid(period) - period / 2
}

/// The full week nearest `near` whose low `bits` bits are `week`. A week too large for that many
/// bits is taken to be full already.
///
/// ```
/// assert_eq!(gnss_proto::time::full_week(402, 10, 2450), 2450);
/// assert_eq!(gnss_proto::time::full_week(400, 10, 2450), 2448);
/// ```
pub const fn full_week(week: u32, bits: u32, near: u32) -> u32 {
    if bits >= 32 || week >> bits != 0 {
        return week;
    }
    let full = nearest(week as i64, 1 << bits, near as i64);
    if full < 0 { week } else { full as u32 }
}

impl GpsTime {
    const FIRST_DAY: i32 = 0;

    /// The same instant in UTC.
    pub fn to_utc(self, leap: &LeapSeconds) -> UtcTime {
        UtcTime::from_gps(self, leap)
    }

    /// The same instant in Galileo System Time.
    pub const fn to_galileo(self) -> GalileoTime {
        GalileoTime(self.0).plus_seconds(-GALILEO_START_S)
    }

    /// The same instant in BeiDou Time.
    pub const fn to_beidou(self) -> BeidouTime {
        BeidouTime(self.0).plus_seconds(-BEIDOU_START_S)
    }

    /// The same instant on the Moscow clock.
    pub fn to_glonass(self, leap: &LeapSeconds) -> GlonassTime {
        GlonassTime(self.0).plus_seconds(MOSCOW_AHEAD_S - leap.at(self))
    }

    /// The start of GPS time, 1980-01-06, in seconds since 1970.
    pub const EPOCH_UNIX_S: i64 = 315_964_800;

    /// Microseconds since 1970 as POSIX clocks count them, without leap seconds.
    pub fn to_unix_micros(self, leap: &LeapSeconds) -> i64 {
        self.plus_seconds(Self::EPOCH_UNIX_S - leap.at(self)).micros()
    }

    /// From microseconds since 1970 as POSIX clocks count them, without leap seconds.
    pub fn from_unix_micros(micros: i64, leap: &LeapSeconds) -> Self {
        Self::from_utc_count(Self::from_micros(micros).plus_seconds(-Self::EPOCH_UNIX_S), leap)
    }

    /// Adds the leap count to a time that was counted on the UTC clock.
    fn from_utc_count(count: Self, leap: &LeapSeconds) -> Self {
        count.plus_seconds(leap.on_day(count.seconds().div_euclid(DAY_S)))
    }
}

impl GalileoTime {
    const FIRST_DAY: i32 = 1024 * 7;

    /// The same instant in GPS time.
    pub const fn to_gps(self) -> GpsTime {
        GpsTime(self.0).plus_seconds(GALILEO_START_S)
    }
}

impl BeidouTime {
    const FIRST_DAY: i32 = 1356 * 7;

    /// The same instant in GPS time.
    pub const fn to_gps(self) -> GpsTime {
        GpsTime(self.0).plus_seconds(BEIDOU_START_S)
    }
}

impl GlonassTime {
    const FIRST_DAY: i32 = 0;
    /// The first day of the four-year cycle N4 = 1.
    const FIRST_CYCLE_DAY: i64 = Date::known(1996, 1, 1).days() as i64;
    /// True of every cycle until 2100.
    const CYCLE_DAYS: i64 = 1461;

    /// From the four-year cycle (1 is 1996 to 1999), the day in it (from 1) and seconds of that day.
    pub const fn from_cycle(n4: u32, day: u32, seconds: i64) -> Self {
        let days = Self::FIRST_CYCLE_DAY + (n4 as i64 - 1) * Self::CYCLE_DAYS + day as i64 - 1;
        Self(0).plus_seconds(days * DAY_S).plus_seconds(seconds)
    }

    /// The cycle, the day in it and whole seconds of that day. The cycle is 0 before 1996.
    pub const fn to_cycle(self) -> (u32, u32, u32) {
        let days = self.seconds().div_euclid(DAY_S) - Self::FIRST_CYCLE_DAY;
        let n4 = if days < 0 { 0 } else { days / Self::CYCLE_DAYS + 1 };
        (n4 as u32, days.rem_euclid(Self::CYCLE_DAYS) as u32 + 1, self.seconds().rem_euclid(DAY_S) as u32)
    }

    /// The same instant in GPS time.
    pub fn to_gps(self, leap: &LeapSeconds) -> GpsTime {
        GpsTime::from_utc_count(GpsTime(self.0).plus_seconds(-MOSCOW_AHEAD_S), leap)
    }
}
