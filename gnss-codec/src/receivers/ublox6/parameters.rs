//! AID-HUI: health, UTC and the ionosphere. It holds SI values, not the broadcast integers.

use core::ops::Range;

use gnss_proto::Invalid;
use gnss_proto::parameters::{GpsIonosphere, GpsIonosphereSi, GpsLeap, GpsUtc, GpsUtcSi, Parameters};
use gnss_proto::time::full_week;

use super::aid::{AID_HUI, Aid};
use crate::receivers::ublox::Error;
use crate::shared::content::ContentError;
use crate::shared::little_endian::{LittleEndian, put};

pub(super) const LEN: usize = 72;
pub(super) const FLAGS: usize = 68;
const HAS_HEALTH: u8 = 1;
const HAS_UTC: u8 = 2;
const HAS_IONOSPHERE: u8 = 4;
/// Each part's flag, and its bytes. UTC's end before the leap second event, whose week has several spellings.
pub(super) const PARTS: [(u8, Range<usize>); 3] = [(HAS_HEALTH, 0..4), (HAS_UTC, 4..28), (HAS_IONOSPHERE, 36..FLAGS)];

impl Aid {
    /// AID-HUI, with what is given. `healthy` has bit PRN - 1 set for each satellite that may be used.
    /// Fails if the UTC parameters are impossible.
    pub fn from_parameters(healthy: Option<u32>, parameters: &Parameters) -> Result<Self, Error> {
        let mut aid = Self::empty(AID_HUI, LEN);
        let payload = &mut aid.payload;
        if let Some(healthy) = healthy {
            put(payload, 0, healthy.to_le_bytes());
            payload[FLAGS] |= HAS_HEALTH;
        }
        if let Some(utc) = &parameters.utc {
            utc.validate()?;
            let (si, leap) = (utc.si(), utc.leap);
            put(payload, 4, si.a0.to_le_bytes());
            put(payload, 12, si.a1.to_le_bytes());
            put(payload, 20, (si.tot as i32).to_le_bytes());
            // u-blox's service gives the event's week in full too, as the one nearest to the present.
            let event_week = full_week(leap.event_week.into(), 8, utc.week.into()) as i16;
            let numbers =
                [utc.week as i16, leap.count_s.into(), event_week, leap.event_day.into(), leap.count_after_s.into()];
            (24..).step_by(2).zip(numbers).for_each(|(at, number)| put(payload, at, number.to_le_bytes()));
            payload[FLAGS] |= HAS_UTC;
        }
        if let Some(GpsIonosphereSi { alpha, beta }) = parameters.ionosphere.map(|model| model.si()) {
            let values = alpha.into_iter().chain(beta);
            (36..).step_by(4).zip(values).for_each(|(at, value)| put(payload, at, (value as f32).to_le_bytes()));
            payload[FLAGS] |= HAS_IONOSPHERE;
        }
        Ok(aid)
    }
}

/// The parts that the flags name. A poll has none. `near` completes a week that was cut to eight bits.
pub(crate) fn read_parameters(payload: &[u8], near: u32) -> Result<Parameters, ContentError> {
    if payload.is_empty() {
        return Ok(Parameters::NONE);
    }
    Invalid::check("length of the payload", payload.len() as i64, LEN as i64, LEN as i64)?;
    let mut fields = LittleEndian(payload);
    let (a0, a1, tot, week) = (fields.skip(4).f64(), fields.f64(), fields.i32().into(), u32::from(fields.u16()));
    let [count_s, event_week, event_day, count_after_s, _] = core::array::from_fn(|_| fields.i16());
    let leap = GpsLeap {
        count_s: count_s as i8,
        event_week: event_week as u8,
        event_day: event_day as u8,
        count_after_s: count_after_s as i8,
    };
    let week = if week < 256 { full_week(week, 8, near) } else { week }.into();
    let mut values = || core::array::from_fn(|_| fields.f32().into());
    let ionosphere = GpsIonosphereSi { alpha: values(), beta: values() };
    let has = |flag: u8| payload[FLAGS] & flag != 0;
    Ok(Parameters::new(
        has(HAS_IONOSPHERE).then(|| GpsIonosphere::from_si(&ionosphere)).transpose()?,
        has(HAS_UTC).then(|| GpsUtc::from_si(&GpsUtcSi { a0, a1, tot, week, leap })).transpose()?,
    ))
}
