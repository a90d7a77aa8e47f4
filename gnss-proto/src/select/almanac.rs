//! Whether an almanac describes the satellite that an ephemeris does. docs/reference/selection.md has the measured
//! differences, from which the limits come.

use super::{Criteria, Omitted, content};
use crate::Record;
use crate::time::DAY_S;

/// An older ephemeris proves nothing about an almanac, since the satellite may have been moved or replaced.
/// Predictions reach about as far from their last real record.
const WITNESS_S: i64 = 8 * DAY_S;

/// How far an almanac may be from the orbit: metres, and metres for each day between the two epochs.
const LIMIT_M: (f64, f64) = (500e3, 50e3);

/// How `almanac` differs from the same satellite's `ephemeris`, if it does. They are compared at the ephemeris's epoch.
pub(super) fn contradiction(almanac: &Record, ephemeris: &Record, criteria: &Criteria) -> Option<Omitted> {
    if criteria.age_s(ephemeris).abs() > WITNESS_S {
        return None;
    }
    let at = ephemeris.epoch(&criteria.leap);
    let distance_m = almanac.state(at, &criteria.leap).ok()?.distance_m(&ephemeris.state(at, &criteria.leap).ok()?);
    let days = (criteria.age_s(almanac) - criteria.age_s(ephemeris)).abs() as f64 / DAY_S as f64;
    if distance_m > LIMIT_M.0 + LIMIT_M.1 * days {
        return Some(Omitted::Inconsistent { distance_m });
    }
    (content::channel(almanac) != content::channel(ephemeris)).then_some(Omitted::InconsistentChannel)
}
