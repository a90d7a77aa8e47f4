//! What GPS broadcasts besides orbits: its model of the ionosphere and its offset from UTC.
//!
//! Like the records, these hold the broadcast integers, and SI values are a view on top. They
//! belong to no satellite, so they are not [`Record`](crate::Record)s.
//!
//! ```
//! use gnss_proto::parameters::{GpsIonosphere, GpsIonosphereSi};
//!
//! let si = GpsIonosphereSi { alpha: [2.887e-8, 7.451e-9, -1.192e-7, 0.0], beta: [133_100.0, 0.0, -262_100.0, 131_100.0] };
//! let ionosphere = GpsIonosphere::from_si(&si)?;
//! assert_eq!((ionosphere.alpha, ionosphere.beta), ([31, 1, -2, 0], [65, 0, -4, 2]));
//! # Ok::<(), gnss_proto::InvalidValue>(())
//! ```

use crate::time::WEEK_S;
use crate::{GpsTime, Invalid, InvalidValue};

// The scales, as powers of two: IS-GPS-200, tables 20-X and 20-IX.
const ALPHA_EXPONENTS: [i32; 4] = [-30, -27, -24, -24];
const BETA_EXPONENTS: [i32; 4] = [11, 14, 16, 16];
const A0_EXPONENT: i32 = -30;
const A1_EXPONENT: i32 = -50;
const TOT_EXPONENT: i32 = 12;

const BYTE_RANGE: (i64, i64) = (i8::MIN as i64, i8::MAX as i64);
const A1_RANGE: (i64, i64) = (-(1 << 23), (1 << 23) - 1);
const TOT_RANGE: (i64, i64) = (0, (WEEK_S - 1) >> TOT_EXPONENT);
const WEEK_RANGE: (i64, i64) = (0, u16::MAX as i64);

/// The ionosphere and UTC parameters that go with a set of orbits. A source may give either alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameters {
    /// GPS's model of the ionosphere.
    pub ionosphere: Option<GpsIonosphere>,
    /// GPS's offset from UTC.
    pub utc: Option<GpsUtc>,
}

impl Parameters {
    /// No parameters.
    pub const NONE: Self = Self::new(None, None);

    /// The parameters that are given.
    pub const fn new(ionosphere: Option<GpsIonosphere>, utc: Option<GpsUtc>) -> Self {
        Self { ionosphere, utc }
    }
}

/// The Klobuchar model's coefficients: IS-GPS-200, table 20-X.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct GpsIonosphere {
    /// Amplitude of the delay; scales 2^-30, 2^-27, 2^-24 and 2^-24.
    pub alpha: [i8; 4],
    /// Period of the delay; scales 2^11, 2^14, 2^16 and 2^16.
    pub beta: [i8; 4],
}

/// [`GpsIonosphere`] as RINEX gives it: coefficient n is in seconds per semicircle to the power n.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GpsIonosphereSi {
    /// Amplitude of the delay.
    pub alpha: [f64; 4],
    /// Period of the delay.
    pub beta: [f64; 4],
}

impl GpsIonosphere {
    /// Rounds to the nearest broadcast integers. Fails if one does not fit.
    pub fn from_si(si: &GpsIonosphereSi) -> Result<Self, InvalidValue> {
        const NAMES: [(&str, &str); 4] =
            [("alpha0", "beta0"), ("alpha1", "beta1"), ("alpha2", "beta2"), ("alpha3", "beta3")];
        let mut model = Self::default();
        for (n, (alpha, beta)) in NAMES.into_iter().enumerate() {
            model.alpha[n] = quantise(alpha, si.alpha[n], ALPHA_EXPONENTS[n], BYTE_RANGE)? as i8;
            model.beta[n] = quantise(beta, si.beta[n], BETA_EXPONENTS[n], BYTE_RANGE)? as i8;
        }
        Ok(model)
    }

    /// The same coefficients, scaled.
    pub fn si(&self) -> GpsIonosphereSi {
        let scaled = |values: [i8; 4], exponents: [i32; 4]| {
            core::array::from_fn(|n| f64::from(values[n]) * power_of_two(exponents[n]))
        };
        GpsIonosphereSi { alpha: scaled(self.alpha, ALPHA_EXPONENTS), beta: scaled(self.beta, BETA_EXPONENTS) }
    }
}

/// GPS time minus UTC: IS-GPS-200, table 20-IX.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct GpsUtc {
    /// The fraction of a second at `tot`; scale 2^-30 s.
    pub a0: i32,
    /// Its rate; 24 bits, scale 2^-50.
    pub a1: i32,
    /// Reference time, into the week; scale 2^12 s.
    pub tot: u8,
    /// The full GPS week of `tot`.
    pub week: u16,
    /// The whole seconds.
    pub leap: GpsLeap,
}

/// The leap seconds of a [`GpsUtc`]. With none announced, the event is the last one that took place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct GpsLeap {
    /// GPS time minus UTC before the event.
    pub count_s: i8,
    /// The GPS week of the event, modulo 256.
    pub event_week: u8,
    /// The day at whose end it happens; 1 is Sunday.
    pub event_day: u8,
    /// GPS time minus UTC after the event.
    pub count_after_s: i8,
}

impl GpsLeap {
    /// For a source that names no event. It names that of 2016-12-31, as the satellites have
    /// since, which has no effect because the two counts are equal.
    pub const fn unchanging(count_s: i8) -> Self {
        Self { count_s, event_week: (1929 % 256) as u8, event_day: 7, count_after_s: count_s }
    }
}

/// [`GpsUtc`] in seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GpsUtcSi {
    /// The fraction of a second at `tot`.
    pub a0: f64,
    /// Its rate.
    pub a1: f64,
    /// Reference time, into the week.
    pub tot: f64,
    /// The full GPS week of `tot`.
    pub week: f64,
    /// The whole seconds.
    pub leap: GpsLeap,
}

impl GpsUtc {
    /// Rounds to the nearest broadcast integers. Fails if one does not fit.
    pub fn from_si(si: &GpsUtcSi) -> Result<Self, InvalidValue> {
        // The last 2688 s of a week are nearest to a step that lies in the next.
        InvalidValue::check("tot", si.tot, 0.0, WEEK_S as f64)?;
        let last_tot = (TOT_RANGE.1 << TOT_EXPONENT) as f64;
        Ok(Self {
            a0: quantise("a0", si.a0, A0_EXPONENT, (i32::MIN.into(), i32::MAX.into()))? as i32,
            a1: quantise("a1", si.a1, A1_EXPONENT, A1_RANGE)? as i32,
            tot: quantise("tot", si.tot.min(last_tot), TOT_EXPONENT, TOT_RANGE)? as u8,
            week: quantise("week", si.week, 0, WEEK_RANGE)? as u16,
            leap: si.leap,
        })
    }

    /// The same parameters in seconds.
    pub fn si(&self) -> GpsUtcSi {
        GpsUtcSi {
            a0: f64::from(self.a0) * power_of_two(A0_EXPONENT),
            a1: f64::from(self.a1) * power_of_two(A1_EXPONENT),
            tot: f64::from(self.tot) * power_of_two(TOT_EXPONENT),
            week: self.week.into(),
            leap: self.leap,
        }
    }

    /// The reference time.
    pub const fn epoch(&self) -> GpsTime {
        GpsTime::from_week(self.week as u32, (self.tot as i64) << TOT_EXPONENT)
    }

    /// Checks that every field fits its width, and that the times and the leap second can exist.
    pub fn validate(&self) -> Result<(), Invalid> {
        let GpsLeap { count_s, event_day, count_after_s, .. } = self.leap;
        Invalid::check("a1", self.a1.into(), A1_RANGE.0, A1_RANGE.1)?;
        Invalid::check("tot", self.tot.into(), TOT_RANGE.0, TOT_RANGE.1)?;
        Invalid::check("leap seconds", count_s.into(), 0, i8::MAX.into())?;
        Invalid::check("day of the leap second", event_day.into(), 1, 7)?;
        let count_s = i64::from(count_s);
        Invalid::check("leap seconds after the event", count_after_s.into(), count_s - 1, count_s + 1)
    }
}

const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

fn quantise(field: &'static str, value: f64, exponent: i32, (min, max): (i64, i64)) -> Result<i64, InvalidValue> {
    let scale = power_of_two(exponent);
    let units = libm::round(value / scale);
    if (min as f64..=max as f64).contains(&units) {
        return Ok(units as i64);
    }
    Err(InvalidValue { sat: None, field, value, min: min as f64 * scale, max: max as f64 * scale })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rinex_headers_utc_line_gives_the_broadcast_integers() {
        let leap = GpsLeap::unchanging(18);
        let si = GpsUtcSi { a0: 2.793_967_723_8e-9, a1: 1.687_538_997e-14, tot: 503_808.0, week: 2253.0, leap };
        let utc = GpsUtc::from_si(&si).unwrap();
        assert_eq!((utc.a0, utc.a1, utc.tot, utc.week), (3, 19, 123, 2253));
        assert_eq!((leap.event_week, leap.event_day), (137, 7));
        assert_eq!(utc.epoch(), GpsTime::from_week(2253, 503_808));
        assert_eq!((utc.validate(), GpsUtc::from_si(&utc.si())), (Ok(()), Ok(utc)));
    }

    #[test]
    fn a_value_that_does_not_fit_is_refused_by_name() {
        let wrong_scale = GpsIonosphereSi { beta: [0.0, 0.0, 1e9, 0.0], ..Default::default() };
        assert_eq!(GpsIonosphere::from_si(&wrong_scale).unwrap_err().field, "beta2");
        assert_eq!(GpsUtc::from_si(&GpsUtcSi { a1: f64::NAN, ..Default::default() }).unwrap_err().field, "a1");
        let jump = GpsUtc { leap: GpsLeap { count_after_s: 4, ..GpsLeap::unchanging(18) }, ..Default::default() };
        assert_eq!(jump.validate().unwrap_err().field, "leap seconds after the event");
    }
}
