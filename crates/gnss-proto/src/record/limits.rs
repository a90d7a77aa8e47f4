//! What makes a record impossible although its fields fit. Integers only, for the firmware.
//!
//! The bounds are wide on purpose: they pass a satellite that is drifting to its slot or was left
//! in the wrong orbit (E14 and E18, at e = 0.16), and catch a wrong scale or an empty record.

use super::Record;
use crate::time::WEEK_S;
use crate::{Invalid, System};

/// Checks the size and shape of a Keplerian ephemeris, both in broadcast units.
#[inline]
pub fn check_kepler_orbit(system: System, sqrt_a: u32, e: u32) -> Result<(), Invalid> {
    check_sqrt_a(system, sqrt_a, 19)?;
    Invalid::check("e", e.into(), 0, 1 << 31)
}

/// Checks the size of a GPS, QZSS or BeiDou almanac's orbit, in broadcast units.
#[inline]
pub fn check_almanac_orbit(system: System, sqrt_a: u32) -> Result<(), Invalid> {
    check_sqrt_a(system, sqrt_a, 11)
}

/// Checks that a GLONASS position, in broadcast units, is about 25,500 km from the Earth's centre.
pub fn check_glonass_orbit(position: [i32; 3]) -> Result<(), Invalid> {
    Invalid::check("orbit radius (km) from x, y, z", length(position, 11), 24_000, 27_000)
}

#[inline]
fn check_sqrt_a(system: System, sqrt_a: u32, fraction_bits: u32) -> Result<(), Invalid> {
    let (min, max): (u32, u32) = match system {
        System::Galileo => (5100, 5700),
        System::Beidou => (5100, 6700),
        System::Qzss => (6200, 6700),
        _ => (4900, 5400),
    };
    Invalid::check("sqrt_a", sqrt_a.into(), (min << fraction_bits).into(), (max << fraction_bits).into())
}

/// The length of a vector, in units of 2^`shift`.
fn length(vector: [i32; 3], shift: u32) -> i64 {
    let square = |part: i32| (part.unsigned_abs() >> shift).saturating_mul(part.unsigned_abs() >> shift);
    let sum = vector.iter().fold(0, |sum: u32, &part| sum.saturating_add(square(part)));
    // Bit by bit, since `isqrt` links a table of 512 bytes.
    let (mut root, mut bit) = (0, 1 << 15);
    while bit != 0 {
        if (root | bit) * (root | bit) <= sum {
            root |= bit;
        }
        bit >>= 1;
    }
    root.into()
}

fn check_in_week(field: &'static str, count: u32, unit_s: u32) -> Result<(), Invalid> {
    Invalid::check(field, count.into(), 0, ((WEEK_S as u32 - 1) / unit_s).into())
}

fn check_ephemeris(system: System, [toe, toc, sqrt_a, e]: [u32; 4], unit_s: u32) -> Result<(), Invalid> {
    check_in_week("toe", toe, unit_s)?;
    check_in_week("toc", toc, unit_s)?;
    check_kepler_orbit(system, sqrt_a, e)
}

fn check_almanac(system: System, toa: u32, sqrt_a: u32) -> Result<(), Invalid> {
    check_in_week("toa", toa, 4096)?;
    check_almanac_orbit(system, sqrt_a)
}

fn check_glonass_day(channel: i32, n4: u32, day_name: &'static str, day: u32) -> Result<(), Invalid> {
    Invalid::check("channel", channel.into(), -7, 13)?;
    Invalid::check("n4", n4.into(), 1, 31)?;
    Invalid::check(day_name, day.into(), 1, 1461)
}

pub(super) fn check(record: &Record) -> Result<(), Invalid> {
    let system = record.sat().system();
    let offset = if system == System::Qzss { 192 } else { 0 };
    let name = if system == System::Glonass { "slot" } else { "prn" };
    let number = i64::from(record.sat().number());
    Invalid::check(name, offset + number, offset + 1, offset + i64::from(system.max_number()))?;
    match record {
        Record::GpsEphemeris(r) => check_ephemeris(system, [r.toe, r.toc, r.sqrt_a, r.e], 16),
        Record::GalileoEphemeris(r) => check_ephemeris(system, [r.toe, r.toc, r.sqrt_a, r.e], 60),
        Record::BeidouEphemeris(r) => check_ephemeris(system, [r.toe, r.toc, r.sqrt_a, r.e], 8),
        Record::GlonassEphemeris(r) => {
            check_glonass_day(r.channel, r.n4, "nt", r.nt)?;
            Invalid::check("tb", r.tb.into(), 0, 95)?;
            Invalid::check("tk", r.tk.into(), 0, 86_399)?;
            check_glonass_orbit([r.x, r.y, r.z])?;
            // Against the turning Earth the speed stays between 3.1 and 3.7 km/s.
            let speed = length([r.vx, r.vy, r.vz], 10) as u32 * 1000 / 1024;
            Invalid::check("speed (m/s) from vx, vy, vz", speed.into(), 2000, 5000)
        }
        Record::GpsAlmanac(r) => check_almanac(system, r.toa, r.sqrt_a),
        Record::BeidouAlmanac(r) => check_almanac(system, r.toa, r.sqrt_a),
        Record::GalileoAlmanac(r) => check_in_week("toa", r.toa, 600),
        Record::GlonassAlmanac(r) => {
            check_glonass_day(r.channel, r.n4, "na", r.na)?;
            Invalid::check("t_lambda", r.t_lambda.into(), 0, 44_100 << 5)?;
            // The period is near 40,544 s. An empty record would stand for 43,200 s.
            Invalid::check("delta_t", r.delta_t.into(), -3600 << 9, -1700 << 9)
        }
    }
}
