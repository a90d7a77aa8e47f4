//! The satellites over one place, and what a perfect receiver there measures.

mod glonass;
mod kepler;
mod synthetic;

use std::collections::BTreeMap;
use std::sync::Arc;

use gnss_proto::select::window_s;
use gnss_proto::{
    Epoch, GpsTime, Kind, LeapSeconds, LookAngles, Measurement, Position, Record, SPEED_OF_LIGHT_M_S, Sat, State,
};

use crate::orbit::{EARTH_RATE, about_z};

pub(crate) const LEAP: LeapSeconds = LeapSeconds::BUILT_IN;
pub(crate) const MASK_DEG: f64 = 5.0;

/// Within 60 ms of any light time, over which a satellite flies straight to a millimetre.
const TYPICAL_FLIGHT_US: i64 = 80_000;

/// Orbits and a place. Measurements have light time, the Earth's rotation, the satellite's clock and
/// its group delay. They have no atmosphere, no noise and no receiver clock error, and the
/// ephemeris in force is the truth. It is cheap to clone.
///
/// ```
/// use gnss_proto::{GpsTime, Position};
///
/// let sky = gnss_sim::Sky::synthetic(Position::new(-33.9, 151.2, 40.0)?);
/// let epoch = sky.epoch(GpsTime::from_week(2450, 43_200));
/// assert!(epoch.measurements().iter().all(|measured| measured.pseudorange_m > Some(18e6)));
/// # Ok::<(), gnss_proto::InvalidValue>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sky {
    position: Position,
    /// `None` for the synthetic constellation.
    records: Option<Arc<Records>>,
}

type Records = BTreeMap<(Kind, Sat), Vec<(GpsTime, Record)>>;

/// One satellite in view.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Observation {
    /// Every member is filled in, but `channel` for GLONASS alone.
    pub measurement: Measurement,
    /// The ephemeris that it follows from.
    pub ephemeris: Record,
    /// Where the satellite was when it sent the signal, in the Earth-fixed frame of that instant.
    pub position_m: [f64; 3],
}

impl Sky {
    /// Real orbits. Records that are impossible, or F/NAV, are left out.
    pub fn new(position: Position, records: impl IntoIterator<Item = Record>) -> Self {
        let mut sorted = Records::new();
        for record in records {
            if record.validate().is_ok() && !matches!(record, Record::GalileoEphemeris(r) if r.fnav != 0) {
                sorted.entry((record.kind(), record.sat())).or_default().push((record.epoch(&LEAP), record));
            }
        }
        Self { position, records: Some(Arc::new(sorted)) }
    }

    /// An invented constellation of GPS, GLONASS, Galileo and BeiDou, for any time from 2006 on.
    /// Its records agree with each other, and not with the real sky.
    pub fn synthetic(position: Position) -> Self {
        Self { position, records: None }
    }

    /// The place.
    pub fn position(&self) -> Position {
        self.position
    }

    /// The satellite's record that is in force at `time`, healthy or not.
    pub fn record(&self, kind: Kind, sat: Sat, time: GpsTime) -> Option<Record> {
        let Some(records) = &self.records else { return synthetic::record(kind, sat, time) };
        let age_s = |epoch: &GpsTime| time.seconds() - epoch.seconds();
        let fresh = records.get(&(kind, sat))?.iter().filter(|(epoch, record)| {
            let (min_s, max_s) = window_s(record);
            (min_s..=max_s).contains(&age_s(epoch))
        });
        fresh.min_by_key(|(epoch, _)| age_s(epoch).abs()).map(|&(_, record)| record)
    }

    /// The records in force at `time`, of all satellites, in view or not.
    pub fn records(&self, kind: Kind, time: GpsTime) -> Vec<Record> {
        let sats: Vec<_> = match &self.records {
            Some(records) => records.keys().filter(|key| key.0 == kind).map(|key| key.1).collect(),
            None => synthetic::sats().collect(),
        };
        sats.into_iter().filter_map(|sat| self.record(kind, sat, time)).collect()
    }

    /// The healthy satellites above 5 degrees, with their ephemerides.
    pub(crate) fn in_view(&self, time: GpsTime) -> impl Iterator<Item = (Record, LookAngles)> {
        let healthy = self.records(Kind::Ephemeris, time).into_iter().filter(Record::is_healthy);
        healthy.filter_map(move |record| {
            let look = self.position.look_at(record.state(time, &LEAP).ok()?.position_m);
            (look.elevation_deg >= MASK_DEG).then_some((record, look))
        })
    }

    /// The healthy satellites above 5 degrees, by system and number.
    pub fn observe(&self, time: GpsTime) -> Vec<Observation> {
        self.in_view(time).filter_map(|(record, look)| self.measure(record, look, time)).collect()
    }

    /// The measurements of [`Self::observe`], as many as an epoch holds.
    pub fn epoch(&self, time: GpsTime) -> Epoch {
        let mut epoch = Epoch::new(time);
        _ = self.observe(time).into_iter().try_for_each(|observation| epoch.push(observation.measurement));
        epoch
    }

    fn measure(&self, ephemeris: Record, look: LookAngles, time: GpsTime) -> Option<Observation> {
        let mut measurement = Measurement::new(ephemeris.sat());
        let group_delay_s = match ephemeris {
            Record::GpsEphemeris(record) => record.si().tgd,
            Record::GalileoEphemeris(record) => record.si().bgd_e5b,
            Record::BeidouEphemeris(record) => record.si().tgd1,
            Record::GlonassEphemeris(record) => {
                measurement.channel = Some(record.channel as i8);
                0.0
            }
            _ => return None,
        };
        let signal = |offset_us: i64| {
            let state = ephemeris.state(time.plus_micros(offset_us - TYPICAL_FLIGHT_US), &LEAP).ok()?;
            Some(trace(&state, self.position.ecef_m()))
        };
        let (range_m, position_m) = signal(0)?;
        let rate_m_s = signal(500_000)?.0 - signal(-500_000)?.0;
        let wavelength_m = SPEED_OF_LIGHT_M_S / measurement.carrier_hz()?;
        measurement.pseudorange_m = Some(range_m + SPEED_OF_LIGHT_M_S * group_delay_s);
        measurement.phase_cycles = Some(range_m / wavelength_m);
        measurement.doppler_hz = Some(-rate_m_s / wavelength_m);
        measurement.cn0_dbhz = Some(cn0_dbhz(look));
        measurement.elevation_deg = Some(look.elevation_deg);
        measurement.azimuth_deg = Some(look.azimuth_deg);
        Some(Observation { measurement, ephemeris, position_m })
    }
}

/// Invented: 35 dB-Hz at the mask and 49 overhead.
pub(crate) fn cn0_dbhz(look: LookAngles) -> f64 {
    (34.0 + 15.0 * look.elevation_deg.to_radians().sin()).round()
}

/// The range less the satellite's clock, and where the signal left from. `state` is that of a
/// typical flight before the signal arrives.
fn trace(state: &State, receiver_m: [f64; 3]) -> (f64, [f64; 3]) {
    let typical_s = TYPICAL_FLIGHT_US as f64 / 1e6;
    let (mut flight_s, mut sent_from) = (typical_s, state.position_m);
    for _ in 0..3 {
        sent_from = [0, 1, 2].map(|axis| state.position_m[axis] + state.velocity_m_s[axis] * (typical_s - flight_s));
        flight_s = distance_m(about_z(sent_from, -EARTH_RATE * flight_s), receiver_m) / SPEED_OF_LIGHT_M_S;
    }
    (SPEED_OF_LIGHT_M_S * (flight_s - state.clock_s), sent_from)
}

pub(crate) fn distance_m(a: [f64; 3], b: [f64; 3]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}
