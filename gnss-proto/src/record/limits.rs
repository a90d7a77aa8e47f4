//! What makes a record impossible although its fields fit.
//!
//! The bounds leave room around the orbits that each system flies, so that a satellite passes while
//! it drifts to its slot. They catch a wrong unit, a wrong form of sign and an empty record.

use core::mem::offset_of;
use core::ops::RangeInclusive;

use super::{
    BeidouAlmanac, BeidouEphemeris, GalileoAlmanac, GalileoEphemeris, GlonassAlmanac, GlonassEphemeris, GpsAlmanac,
    GpsEphemeris, QZSS_PRN_OFFSET, Record,
};
use crate::time::WEEK_S;
use crate::{IS_FIRMWARE, Invalid, Sat, System};

/// The bounds of one class of Keplerian orbit. The eccentricity bounds the radial speed.
struct OrbitClass {
    /// The square root of the semi-major axis in metres.
    sqrt_a: (i64, i64),
    max_e_percent: i64,
    inclination_deg: (i64, i64),
}

impl OrbitClass {
    /// The class that `sat` should be in. Where a system has several, `sqrt_a` picks the nearest.
    fn of(sat: Sat, sqrt_a: u32) -> Self {
        const GEOSYNCHRONOUS: (i64, i64) = (6440, 6550); // 42,164 km
        const INCLINED: (i64, i64) = (45, 66);
        let (sqrt_a, max_e_percent, inclination_deg) = match sat.system() {
            // BeiDou gives these in a frame that is tilted by 5 degrees.
            _ if sat.is_geostationary() => (GEOSYNCHRONOUS, 5, (-15, 15)),
            System::Qzss => (GEOSYNCHRONOUS, 15, (25, 50)),
            System::Beidou if sqrt_a > 5900 => (GEOSYNCHRONOUS, 5, (40, 70)),
            System::Beidou => ((5230, 5340), 5, INCLINED), // 27,906 km
            // E14 and E18 were left at 27,977 km, with an eccentricity of 0.16.
            System::Galileo if sqrt_a < 5360 => ((5240, 5490), 20, INCLINED),
            System::Galileo => ((5240, 5490), 5, INCLINED), // 29,600 km
            _ => ((5100, 5220), 5, INCLINED),               // 26,560 km
        };
        Self { sqrt_a, max_e_percent, inclination_deg }
    }

    fn check_size(&self, sqrt_a: u32, fraction_bits: u32) -> Result<(), Invalid> {
        let (min, max) = self.sqrt_a;
        Invalid::check("sqrt_a", sqrt_a.into(), min << fraction_bits, max << fraction_bits)
    }
}

/// Checks the size, shape and inclination of an ephemeris, given in broadcast units.
fn check_kepler_orbit(sat: Sat, sqrt_a: u32, e: u32, i0: i32) -> Result<(), Invalid> {
    const E_PER_PERCENT: i64 = (1 << 33) / 100;
    let class = OrbitClass::of(sat, sqrt_a >> 19);
    class.check_size(sqrt_a, 19)?;
    Invalid::check("e", e.into(), 0, class.max_e_percent * E_PER_PERCENT)?;
    let (min, max) = class.inclination_deg;
    Invalid::check("inclination (degrees) from i0", (i64::from(i0) * 180 + (1 << 30)) >> 31, min, max)
}

/// Satellites in service keep to 25,510 km within 130 km, to a radial speed under 20 m/s, to 3.1 to
/// 3.7 km/s against the turning Earth, and to an inclination of 63 to 67 degrees.
fn check_glonass_orbit(record: &GlonassEphemeris) -> Result<(), Invalid> {
    const EARTH_RATE_RAD_S: f32 = 7.292_115e-5;
    // Single precision is enough here, and many microcontrollers have hardware for it.
    let check = |field, value: f32, min, max| Invalid::check(field, (value as i32).into(), min, max);
    let length = |[x, y, z]: [f32; 3]| libm::sqrtf(x * x + y * y + z * z);
    let [x, y, z] = [record.x, record.y, record.z].map(|part| part as f32 / 2048.0);
    let [vx, vy, vz] = [record.vx, record.vy, record.vz].map(|part| part as f32 / 1_048_576.0);

    let radius_km = length([x, y, z]);
    check("orbit radius (km) from x, y, z", radius_km, 25_000, 26_000)?;
    check("speed (m/s) from vx, vy, vz", length([vx, vy, vz]) * 1e3, 2000, 4000)?;
    check("radial speed (m/s)", (x * vx + y * vy + z * vz) / radius_km * 1e3, -100, 100)?;

    let (vx, vy) = (vx - EARTH_RATE_RAD_S * y, vy + EARTH_RATE_RAD_S * x);
    let normal = [y * vz - z * vy, z * vx - x * vz, x * vy - y * vx];
    check("inclination (degrees)", libm::acosf(normal[2] / length(normal)).to_degrees(), 45, 75)
}

/// The least and greatest integer allowed in the field of this index.
struct Limit {
    index: usize,
    min: i32,
    max: i32,
}

/// The fields that have a narrower range than their width.
fn limits(record: &Record) -> &'static [Limit] {
    macro_rules! limits {
        ($($name:ident { $($field:ident: $range:expr),+ })+) => {
            match record {
                $(Record::$name(_) => const {
                    &[$(Limit { index: offset_of!($name, $field) / 4, min: *$range.start(), max: *$range.end() }),+]
                },)+
            }
        };
    }
    const fn in_week(unit_s: i32) -> RangeInclusive<i32> {
        0..=(WEEK_S as i32 - 1) / unit_s
    }
    limits! {
        GpsEphemeris { toe: in_week(16), toc: in_week(16) }
        GalileoEphemeris { toe: in_week(60), toc: in_week(60) }
        BeidouEphemeris { toe: in_week(8), toc: in_week(8) }
        GlonassEphemeris { channel: -7..=13, n4: 1..=31, nt: 1..=1461, tb: 0..=95, tk: 0..=86_399 }
        GpsAlmanac { toa: in_week(4096) }
        BeidouAlmanac { toa: in_week(4096) }
        GalileoAlmanac { toa: in_week(600) }
        // The period is near 40,544 s. An empty record would stand for 43,200 s, and the wrong form
        // of sign for 41,760 s. The inclination is 45 to 75 degrees, as for an ephemeris.
        GlonassAlmanac {
            channel: -7..=13, n4: 1..=31, na: 1..=1461, t_lambda: 0..=44_100 << 5, delta_t: -3600 << 9..=-1700 << 9,
            delta_i: (-18 << 20) / 180..=(12 << 20) / 180
        }
    }
}

pub(super) fn check(record: &Record) -> Result<(), Invalid> {
    let (sat, fields, words) = (record.sat(), record.fields(), record.as_words());
    for (field, &word) in fields.iter().zip(words) {
        if IS_FIRMWARE || !field.holds(word) {
            let (min, max) = field.range();
            Invalid::check(field.name(), field.value(word), min, max)?;
        }
    }
    let offset = if sat.system() == System::Qzss { QZSS_PRN_OFFSET as i32 } else { 0 };
    let number = Limit { index: 0, min: offset + 1, max: offset + i32::from(sat.system().max_number()) };
    for &Limit { index, min, max } in core::iter::once(&number).chain(limits(record)) {
        Invalid::check(fields[index].name(), fields[index].value(words[index]), min.into(), max.into())?;
    }
    match *record {
        Record::GpsEphemeris(GpsEphemeris { sqrt_a, e, i0, .. })
        | Record::GalileoEphemeris(GalileoEphemeris { sqrt_a, e, i0, .. })
        | Record::BeidouEphemeris(BeidouEphemeris { sqrt_a, e, i0, .. }) => check_kepler_orbit(sat, sqrt_a, e, i0),
        Record::GpsAlmanac(GpsAlmanac { sqrt_a, .. }) | Record::BeidouAlmanac(BeidouAlmanac { sqrt_a, .. }) => {
            // The other elements have too few bits to leave their bounds by much.
            OrbitClass::of(sat, sqrt_a >> 11).check_size(sqrt_a, 11)
        }
        Record::GlonassEphemeris(ref ephemeris) => check_glonass_orbit(ephemeris),
        Record::GlonassAlmanac(_) | Record::GalileoAlmanac(_) => Ok(()),
    }
}
