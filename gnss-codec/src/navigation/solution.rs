//! The fix and the time in one message.

use gnss_proto::UtcTime;

use crate::nmea::{Coordinates, Gga, Gns, Message};
use crate::sentence::Decimal;

const M_S_PER_KNOT: f64 = 1852.0 / 3600.0;

/// What one message says of the receiver's fix. What the message does not say is `None`.
///
/// Without a fix there is no position, height or speed, whatever old values the message holds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Whether the position was measured from satellites. One that is estimated, entered by hand
    /// or held fixed for timing was not.
    pub has_fix: Option<bool>,
    /// Where the receiver is.
    pub coordinates: Option<Coordinates>,
    /// Above the ellipsoid. A sentence that gives no geoid separation is taken to count from there.
    pub ellipsoid_height_m: Option<f64>,
    /// Above mean sea level.
    pub altitude_m: Option<f64>,
    /// Over the ground.
    pub speed_m_s: Option<f64>,
    /// Date and time as the receiver has them. Only a fix shows that they are right.
    pub time: Option<UtcTime>,
}

impl Solution {
    /// For a sentence that is parsed already.
    #[doc(hidden)]
    pub fn in_sentence(message: &Message) -> Option<Self> {
        let (has_fix, coordinates, time) = match message {
            Message::Gga(gga) => (gga.has_fix(), gga.position, None),
            Message::Gll(gll) => (gll.has_fix(), gll.position, None),
            // A GNS without modes adds one system's corrections to the GNS before it.
            Message::Gns(gns) if !gns.mode_letters().is_empty() => (gns.has_fix(), gns.position, None),
            Message::Rmc(rmc) => (rmc.has_fix(), rmc.position, rmc.utc()),
            _ => return None,
        };
        if !has_fix {
            return Some(Self::without_fix(time));
        }
        let mut solution = Self { has_fix: Some(true), coordinates, time, ..Self::default() };
        match *message {
            Message::Gga(Gga { altitude_m, geoid_separation_m, .. })
            | Message::Gns(Gns { altitude_m, geoid_separation_m, .. }) => {
                let separation_m = geoid_separation_m.map_or(0.0, Decimal::to_f64);
                solution.altitude_m = altitude_m.map(Decimal::to_f64);
                solution.ellipsoid_height_m = solution.altitude_m.map(|altitude_m| altitude_m + separation_m);
            }
            Message::Rmc(rmc) => solution.speed_m_s = rmc.speed_knots.map(|knots| knots.to_f64() * M_S_PER_KNOT),
            _ => {}
        }
        Some(solution)
    }

    pub(super) fn without_fix(time: Option<UtcTime>) -> Self {
        Self { has_fix: Some(false), time, ..Self::default() }
    }
}
