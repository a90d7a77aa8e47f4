//! Makes an ordinary ephemeris from a predicted orbit and clock.
//!
//! Its epoch is in the past, and not after that of the record on the air. A receiver then takes the
//! broadcast for the newer one, and ours soon expires. GLONASS's epoch is the exception.

use gnss_proto::record::accuracy::{sisa_index, sisa_metres, ura_metres};
use gnss_proto::record::{
    BeidouEphemeris, BeidouEphemerisSi, Field, GalileoEphemeris, GalileoEphemerisSi, GpsEphemeris, GpsEphemerisSi,
};
use gnss_proto::select::{Criteria, Omitted};
use gnss_proto::{GpsTime, Record, System};

use super::kepler::{EPHEMERIS_TERMS, Elements, Kepler};
use super::{NO_FIT, finish, glonass};
use crate::fit::clock::Clock;
use crate::fit::{Broadcast, gps_time, seconds};
use crate::model::HOUR_S;
use crate::model::trajectory::{SPACING_S, Trajectory};

/// How far from the wanted time a record needs the orbit.
pub(crate) const REACH_S: f64 = 4.0 * HOUR_S;

/// The time from one record's epoch to the next. QZSS's fit interval ends an hour after the epoch, so it has shorter
/// steps. Both are multiples of toe's unit.
const STEP_S: i64 = 3600;
const QZSS_STEP_S: i64 = 1200;

/// The issues of data that are used, one for each step in turn. GPS broadcasts those from 240 on only
/// in extended operation, and Galileo has so far kept below 128.
const ISSUES: u32 = 16;
const FIRST_GPS_ISSUE: u32 = 240;
const FIRST_GALILEO_ISSUE: u32 = 1008;

/// Galileo's index ends at 6 m. The next value that is defined forbids the use of the satellite,
/// so a forecast leaves out a satellite that this one cannot describe.
const MAX_SISA: u32 = 125;

/// What a record is made from.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// The newest record, which gives what does not change: the satellite, its group delays and its channel.
    pub(crate) newest: Broadcast,
    pub(crate) trajectory: Trajectory,
    pub(crate) clock: Clock,
}

/// Fills in the members that the three Keplerian records name alike.
macro_rules! with_orbit {
    ($si:ident, $base:expr, $toe:expr, $elements:expr, $clock:expr) => {{
        let Elements { sqrt_a, e, i0, omega0, omega, m0, small } = $elements;
        let [omega_dot, delta_n, i_dot, crs, crc, cus, cuc, cis, cic] = small;
        let (week, toe, [af0, af1, af2]) = ($toe.week().into(), $toe.seconds_of_week().into(), $clock);
        let shape = $si { sqrt_a, e, i0, omega0, omega, m0, omega_dot, delta_n, i_dot, ..$base };
        $si { week, toe, toc: toe, crs, crc, cus, cuc, cis, cic, af0, af1, af2, ..shape }
    }};
}

impl Source {
    /// The record to send at the reference time. It states `accuracy_m` as far as its index can.
    pub(crate) fn ephemeris(&self, criteria: &Criteria, accuracy_m: f64) -> Result<Record, Omitted> {
        let (hour, issue) = last_step(criteria.at, STEP_S);
        let ura = (0..14).find(|&index| ura_metres(index) >= accuracy_m).unwrap_or(14);
        match self.newest.record {
            Record::GpsEphemeris(last) => {
                let step_s = if last.sat().system() == System::Qzss { QZSS_STEP_S } else { STEP_S };
                let (epoch, issue) = last_step(criteria.at, step_s);
                let elements = self.orbit(epoch, 0.0, GpsEphemeris::FIELDS)?.elements(epoch.seconds_of_week().into());
                let iode = FIRST_GPS_ISSUE + issue;
                let mut base = GpsEphemeris { iode, iodc: iode, ura, ..last };
                base.set_fit_flag(false);
                let clock = self.clock.terms_at(seconds(epoch));
                finish(GpsEphemeris::from_si(&with_orbit!(GpsEphemerisSi, base.si(), epoch, elements, clock)))
            }
            Record::GalileoEphemeris(last) => {
                // Galileo's records go on the air after their epoch, and are used for four hours from it.
                let epoch = hour.plus_seconds(-3600);
                let toe = epoch.to_galileo();
                let elements =
                    self.orbit(epoch, 2.0 * HOUR_S, GalileoEphemeris::FIELDS)?.elements(toe.seconds_of_week().into());
                let covers = |&index: &u32| sisa_metres(index).is_some_and(|metres| metres >= accuracy_m);
                let sisa = (sisa_index(accuracy_m)..MAX_SISA).find(covers).unwrap_or(MAX_SISA);
                let base = GalileoEphemeris { iod_nav: FIRST_GALILEO_ISSUE + issue, sisa, ..last };
                let clock = self.clock.terms_at(seconds(epoch));
                finish(GalileoEphemeris::from_si(&with_orbit!(GalileoEphemerisSi, base.si(), toe, elements, clock)))
            }
            Record::BeidouEphemeris(last) => {
                // BeiDou has no issue of data, and receivers go by toe. This is 16 s before the full hour of BeiDou
                // time, at which the real ones lie.
                let epoch = hour.plus_seconds(-2);
                let toe = epoch.to_beidou();
                let elements = self.orbit(epoch, 0.0, BeidouEphemeris::FIELDS)?.elements(toe.seconds_of_week().into());
                let age = beidou_age(seconds(epoch) - self.newest.epoch_s);
                let base = BeidouEphemeris { aode: age, aodc: age, ura, ..last };
                let clock = self.clock.terms_at(seconds(epoch));
                finish(BeidouEphemeris::from_si(&with_orbit!(BeidouEphemerisSi, base.si(), toe, elements, clock)))
            }
            Record::GlonassEphemeris(last) => glonass::ephemeris(self, last, criteria, accuracy_m),
            _ => Err(NO_FIT),
        }
    }

    /// The orbit for `epoch`, fitted to four hours whose middle is `middle_s` after it.
    fn orbit(&self, epoch: GpsTime, middle_s: f64, fields: &[Field]) -> Result<Kepler, Omitted> {
        let fitted = || {
            let epoch_s = seconds(epoch);
            let middle_s = libm::round((epoch_s + middle_s) / SPACING_S) * SPACING_S;
            let times_s = (-8..=8).map(|step| middle_s + f64::from(step) * SPACING_S);
            let samples = times_s.map(|time_s| Some((time_s - epoch_s, self.trajectory.position(time_s)?)));
            let [position, velocity] = self.trajectory.motion(epoch_s)?;
            let start = Kepler::through(self.newest.record.sat().system(), position, velocity);
            start.fitted(&samples.collect::<Option<Vec<_>>>()?, EPHEMERIS_TERMS, fields)
        };
        fitted().ok_or(NO_FIT)
    }
}

/// The last multiple of `step_s`, and its issue of data.
fn last_step(at: GpsTime, step_s: i64) -> (GpsTime, u32) {
    let steps = at.seconds().div_euclid(step_s);
    (gps_time((steps * step_s) as f64), steps as u32 % ISSUES)
}

/// BeiDou's age of data counts hours to 24, then days from 2 (B1I ICD).
fn beidou_age(age_s: f64) -> u32 {
    match libm::ceil(age_s / HOUR_S) as u32 {
        hours @ ..=24 => hours,
        hours => (23 + hours.div_ceil(24)).min(31),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn beidous_age_is_in_hours_and_then_in_days() {
        assert_eq!(
            [-1.0, 5.0, 24.0, 25.0, 168.0, 400.0].map(|hours| beidou_age(hours * HOUR_S)),
            [0, 5, 24, 25, 30, 31]
        );
    }
}
