//! Makes a GLONASS ephemeris: a position and a velocity, and a constant acceleration that stands for
//! all that the receiver's equations of motion leave out (ICD 5.1, A.3.1.2).

use gnss_proto::record::{GlonassEphemeris, GlonassEphemerisSi};
use gnss_proto::select::{Criteria, Omitted};
use gnss_proto::time::GlonassTime;
use gnss_proto::{Record, SPEED_OF_LIGHT_M_S};

use super::ephemeris::Source;
use super::{NO_FIT, finish};
use crate::fit::{Broadcast, seconds};
use crate::vector::Vector;

/// The metres of each accuracy index FT (GLONASS ICD 5.1).
const ACCURACIES_M: [f64; 15] = [1.0, 2.0, 2.5, 4.0, 5.0, 7.0, 10.0, 12.0, 14.0, 16.0, 32.0, 64.0, 128.0, 256.0, 512.0];

/// The record is made to meet the orbit this long before and after its epoch.
const MATCH_S: f64 = 1200.0;

pub(super) fn ephemeris(
    source: &Source,
    last: GlonassEphemeris,
    criteria: &Criteria,
    accuracy_m: f64,
) -> Result<Record, Omitted> {
    // The next quarter of an hour. Epochs have no finer steps, and the fit interval ends 15 minutes after the epoch,
    // so a record with a past epoch could expire as it arrives.
    let quarters = (criteria.at.to_glonass(&criteria.leap).seconds() + 899).div_euclid(900);
    let ft = ACCURACIES_M.iter().position(|&metres| metres >= accuracy_m).unwrap_or(ACCURACIES_M.len() - 1) as u32;
    let mut base = GlonassEphemeris { ft, ..last };
    base.set_epoch(GlonassTime::from_week(0, quarters * 900));
    (base.tk, base.p2) = (base.tb * 900, base.tb % 2);
    let epoch_s = seconds(base.epoch().to_gps(&criteria.leap));
    let [position, velocity] = source.trajectory.motion(epoch_s).ok_or(NO_FIT)?;

    // Unlike the other systems' clock terms, these include the relativistic term.
    let relativity_s = -2.0 * position.dot(velocity) / (SPEED_OF_LIGHT_M_S * SPEED_OF_LIGHT_M_S);
    let [bias_s, gamma, _] = source.clock.terms_at(epoch_s);
    let record = |Vector([vx, vy, vz]), Vector([ax, ay, az])| {
        let ([x, y, z], tau) = (position.0, -bias_s - relativity_s);
        GlonassEphemeris::from_si(&GlonassEphemerisSi { x, y, z, vx, vy, vz, ax, ay, az, tau, gamma, ..base.si() })
    };
    let plain = Broadcast::new(finish(record(velocity, Vector::ZERO))?, criteria.leap);
    let miss = |time_s| Some(source.trajectory.position(time_s)? - Vector(plain.state(time_s)?.position_m));
    let [Some(before), Some(now), Some(after)] = [-MATCH_S, 0.0, MATCH_S].map(|offset_s| miss(epoch_s + offset_s))
    else {
        return Err(NO_FIT);
    };
    finish(record(velocity, (before + after - now * 2.0) * (1.0 / (MATCH_S * MATCH_S))))
}
