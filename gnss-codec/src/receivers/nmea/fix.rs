//! The sentences that carry a position or a velocity.
//!
//! What is `inline(always)` here has two callers in the firmware library. Few programs link both, and
//! the others would pay flash for a shared function.

use gnss_proto::UtcTime;
use gnss_proto::time::Date;

use super::clock::parse_date;
use super::reader::Reader;
use super::{Talker, TimeOfDay, is_measured};
use crate::shared::sentence::{Decimal, NANOMINUTES_PER_DEGREE, parse_uint};

/// A latitude and longitude, exact to 10^-9 minutes of arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coordinates {
    /// North of the equator, in 10^-9 minutes.
    pub latitude_nmin: i64,
    /// East of Greenwich, in 10^-9 minutes.
    pub longitude_nmin: i64,
}

impl Coordinates {
    /// `None` if either is out of range.
    pub(crate) fn checked(latitude_nmin: i64, longitude_nmin: i64) -> Option<Self> {
        let is_within = |nmin: i64, degrees: u64| nmin.unsigned_abs() <= degrees * NANOMINUTES_PER_DEGREE as u64;
        (is_within(latitude_nmin, 90) && is_within(longitude_nmin, 180))
            .then_some(Self { latitude_nmin, longitude_nmin })
    }

    /// Degrees north.
    #[inline(always)]
    pub fn latitude_deg(&self) -> f64 {
        self.latitude_nmin as f64 / NANOMINUTES_PER_DEGREE as f64
    }

    /// Degrees east.
    #[inline(always)]
    pub fn longitude_deg(&self) -> f64 {
        self.longitude_nmin as f64 / NANOMINUTES_PER_DEGREE as f64
    }
}

/// GGA: position, altitude and the quality of the fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gga {
    /// Who sent it.
    pub talker: Talker,
    /// The time of the fix.
    pub time: Option<TimeOfDay>,
    /// The position. Without a fix it may be an old one.
    pub position: Option<Coordinates>,
    /// 0 none, 1 autonomous, 2 differential, 3 PPS, 4 RTK, 5 float RTK, 6 estimated, 7 manual, 8 simulated.
    pub quality: Option<u8>,
    /// How many satellites were used.
    pub satellites: Option<u8>,
    /// Horizontal dilution of precision.
    pub hdop: Option<Decimal>,
    /// Above mean sea level.
    pub altitude_m: Option<Decimal>,
    /// Mean sea level above the ellipsoid.
    pub geoid_separation_m: Option<Decimal>,
    /// The age of the differential corrections.
    pub correction_age_s: Option<Decimal>,
    /// The station that they came from.
    pub station: Option<u16>,
}

impl Gga {
    pub(super) fn read(talker: Talker, reader: &mut Reader<'_>) -> Self {
        Self {
            talker,
            time: reader.time(),
            position: reader.position(&|mut rest| {
                rest.next().filter(|quality| !quality.is_empty()).and_then(parse_uint) == Some(0)
            }),
            quality: reader.byte("quality"),
            satellites: reader.byte("satellites"),
            hdop: reader.decimal("hdop"),
            altitude_m: reader.with_unit("altitude"),
            geoid_separation_m: reader.reaching("geoid separation").with_unit("geoid separation"),
            correction_age_s: reader.decimal("correction age"),
            station: reader.uint("station", u16::MAX),
        }
    }

    /// Whether the position was measured from satellites.
    pub const fn has_fix(&self) -> bool {
        matches!(self.quality, Some(1..=5))
    }
}

/// GLL: position and time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gll {
    /// Who sent it.
    pub talker: Talker,
    /// The position. Without a fix it may be an old one.
    pub position: Option<Coordinates>,
    /// The time of the fix.
    pub time: Option<TimeOfDay>,
    /// The status: `A` is true, `V` false.
    pub valid: Option<bool>,
    /// As [`Rmc::mode`].
    pub mode: Option<char>,
}

impl Gll {
    pub(super) fn read(talker: Talker, reader: &mut Reader<'_>) -> Self {
        Self {
            talker,
            position: reader.reaching("latitude").position(&|mut rest| matches!(rest.nth(1), Some(b"V"))),
            time: reader.time(),
            valid: reader.status(),
            mode: reader.letter("mode"),
        }
    }

    /// Whether the position was measured from satellites.
    pub fn has_fix(&self) -> bool {
        is_fix(self.valid, self.mode)
    }
}

fn is_fix(valid: Option<bool>, mode: Option<char>) -> bool {
    valid == Some(true) && mode.is_none_or(|mode| is_measured(mode as u8))
}

/// GNS: position and altitude, with a mode for each system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gns {
    /// Who sent it.
    pub talker: Talker,
    /// The time of the fix.
    pub time: Option<TimeOfDay>,
    /// The position. Without a fix it may be an old one.
    pub position: Option<Coordinates>,
    modes: [u8; 8],
    /// How many satellites were used.
    pub satellites: Option<u8>,
    /// Horizontal dilution of precision.
    pub hdop: Option<Decimal>,
    /// Above mean sea level.
    pub altitude_m: Option<Decimal>,
    /// Mean sea level above the ellipsoid.
    pub geoid_separation_m: Option<Decimal>,
    /// The age of the differential corrections.
    pub correction_age_s: Option<Decimal>,
    /// The station that they came from.
    pub station: Option<u16>,
    /// As [`Rmc::navigation_status`].
    pub navigation_status: Option<char>,
}

impl Gns {
    pub(super) fn read(talker: Talker, reader: &mut Reader<'_>) -> Self {
        let parse_modes = |text: &[u8]| {
            let mut modes = [0; 8];
            modes.get_mut(..text.len())?.copy_from_slice(text);
            text.iter().all(u8::is_ascii_uppercase).then_some(modes)
        };
        let says_no_fix = |modes: &[u8]| !modes.is_empty() && !modes.iter().copied().any(is_measured);
        Self {
            talker,
            time: reader.time(),
            position: reader.position(&|mut rest| rest.next().is_some_and(says_no_fix)),
            modes: reader.field("mode", parse_modes).unwrap_or_default(),
            satellites: reader.byte("satellites"),
            hdop: reader.decimal("hdop"),
            altitude_m: reader.decimal("altitude"),
            geoid_separation_m: reader.reaching("geoid separation").decimal("geoid separation"),
            correction_age_s: reader.decimal("correction age"),
            station: reader.uint("station", u16::MAX),
            navigation_status: reader.letter("navigation status"),
        }
    }

    /// A letter as in [`Rmc::mode`] for GPS, GLONASS, Galileo, BeiDou, QZSS and NavIC, as far as given.
    pub fn modes(&self) -> &str {
        core::str::from_utf8(self.mode_letters()).unwrap_or_default()
    }

    /// The same as bytes.
    #[inline(always)]
    pub fn mode_letters(&self) -> &[u8] {
        self.modes.split(|&letter| letter == 0).next().unwrap_or_default()
    }

    /// Whether the position was measured from the satellites of any system.
    #[inline(always)]
    pub fn has_fix(&self) -> bool {
        self.modes.into_iter().any(is_measured)
    }
}

/// RMC: date, time, position and velocity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rmc {
    /// Who sent it.
    pub talker: Talker,
    /// The time of the fix.
    pub time: Option<TimeOfDay>,
    /// The status: `A` is true, `V` false.
    pub valid: Option<bool>,
    /// The position. Without a fix it may be an old one.
    pub position: Option<Coordinates>,
    /// Over the ground.
    pub speed_knots: Option<Decimal>,
    /// Over the ground, clockwise from true north.
    pub course_deg: Option<Decimal>,
    /// The date as shown, taken to lie in 1980 to 2079. See [`weeks_behind`](super::weeks_behind).
    pub date: Option<Date>,
    /// Magnetic variation; east is positive.
    pub variation_deg: Option<Decimal>,
    /// From version 2.3: `A` autonomous, `D` differential, `E` estimated, `F` float RTK, `M` manual,
    /// `N` none, `P` precise, `R` RTK, `S` simulated.
    pub mode: Option<char>,
    /// From version 4.10: `S` safe, `C` caution, `U` unsafe, `V` not assessed.
    pub navigation_status: Option<char>,
}

impl Rmc {
    pub(super) fn read(talker: Talker, reader: &mut Reader<'_>) -> Self {
        let (time, valid) = (reader.time(), reader.status());
        Self {
            talker,
            time,
            valid,
            position: reader.position(&|_| valid == Some(false)),
            speed_knots: reader.decimal("speed"),
            course_deg: reader.decimal("course"),
            date: reader.reaching("date").field("date", parse_date).flatten(),
            variation_deg: match (reader.decimal("variation"), reader.letter("variation side")) {
                (variation, Some('W')) => variation.map(Decimal::negated),
                (variation, _) => variation,
            },
            mode: reader.letter("mode"),
            navigation_status: reader.letter("navigation status"),
        }
    }

    /// Whether the position was measured from satellites.
    pub fn has_fix(&self) -> bool {
        is_fix(self.valid, self.mode)
    }

    /// Date and time, if it has both.
    pub fn utc(&self) -> Option<UtcTime> {
        self.time?.on(self.date?)
    }
}

/// VTG: course and speed over the ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vtg {
    /// Who sent it.
    pub talker: Talker,
    /// Clockwise from true north.
    pub course_deg: Option<Decimal>,
    /// Clockwise from magnetic north.
    pub magnetic_course_deg: Option<Decimal>,
    /// The speed.
    pub speed_knots: Option<Decimal>,
    /// The same speed in km/h.
    pub speed_km_h: Option<Decimal>,
    /// As [`Rmc::mode`].
    pub mode: Option<char>,
}

impl Vtg {
    pub(super) fn read(talker: Talker, reader: &mut Reader<'_>) -> Self {
        Self {
            talker,
            course_deg: reader.with_unit("course"),
            magnetic_course_deg: reader.with_unit("magnetic course"),
            speed_knots: reader.with_unit("speed"),
            speed_km_h: reader.reaching("speed in km/h").with_unit("speed in km/h"),
            mode: reader.letter("mode"),
        }
    }
}
