//! Writes the bundle of one time slot.

use gnss_proto::{GpsTime, Kind, LeapSeconds};

use super::format::{Bundle, Record};
use super::name::{Name, SLOT_S};
use super::sky::{Point, TRACK_STEP_S, UNIT_KM};
use super::spans::{self, LIFE_S, Span};
use crate::assistance::{Assistance, Subject, Target};
use crate::receivers::teseo::Packed;

/// The bundle called `name`: all that `target` would be sent from `assistance` during that slot.
///
/// The same input gives the same bytes. If the set has a position, the bundle serves only that
/// region. It is `None` if there is nothing to send, or if the format cannot hold `name`: the
/// receiver's name has 8 bytes at most, and times end in 2106.
pub fn write(name: Name<'_>, target: &dyn Target, assistance: &Assistance) -> Option<Vec<u8>> {
    let mut receiver = [0; 8];
    receiver.get_mut(..name.receiver().len())?.copy_from_slice(name.receiver().as_bytes());
    let unix_s = |offset_s: i64| u32::try_from(i64::from(name.slot_s()) + offset_s).ok();
    let leap = &assistance.criteria().leap;
    let start = GpsTime::from_unix_micros(i64::from(name.slot_s()) * 1_000_000, leap);
    let spans = spans::of_slot(target, assistance, start);
    if spans.is_empty() {
        return None;
    }

    // Almanacs and parameters outlast the orbits, but alone they would hide that a newer bundle is needed.
    let is_lasting = |span: &&Span| {
        matches!(span.message.subject, Subject::Record(_, Kind::Almanac)) || span.message.subject.is_parameter()
    };
    let orbits_end_s = spans.iter().filter(|span| !is_lasting(span)).map(|span| span.valid_s.end).max();
    let valid_until_s = unix_s(orbits_end_s.unwrap_or(LIFE_S.end).max(SLOT_S.into()))?;
    let valid_from_s = unix_s(LIFE_S.start)?;

    let mut records = Vec::new();
    for span in &spans {
        let (packed, track) = (Packed::in_message(&span.message.bytes), track(span, start, leap).unwrap_or_default());
        let mut record = Record::of(&span.message, packed.as_ref(), span.is_predicted());
        record.valid_from_s = unix_s(span.valid_s.start)?;
        record.valid_until_s = unix_s(span.valid_s.end)?.min(valid_until_s);
        record.track = &track;
        record.append(valid_from_s, &mut records);
    }
    Some(Bundle { receiver, valid_from_s, valid_until_s, records: &records }.to_bytes())
}

/// An ephemeris's points, from the start of its span until one lies at or after the end.
fn track(span: &Span, slot_start: GpsTime, leap: &LeapSeconds) -> Option<Vec<u8>> {
    let record = span.entry.as_ref().map(|entry| entry.record()).filter(|record| record.kind() == Kind::Ephemeris)?;
    let steps = ((span.valid_s.end - span.valid_s.start) as u32).div_ceil(TRACK_STEP_S);
    let mut track = Vec::new();
    for step in 0..=steps {
        let time = slot_start.plus_seconds(span.valid_s.start + i64::from(step * TRACK_STEP_S));
        let position_m = record.state(time, leap).ok()?.position_m;
        let point: Point = position_m.map(|axis_m| (axis_m / 1000.0 / f64::from(UNIT_KM)).round() as i8);
        track.extend(point.map(|axis| axis as u8));
    }
    Some(track)
}
