//! One assistance message, and those of them that hold no orbit: time, position, ionosphere and UTC.

use gnss_proto::parameters::{GpsIonosphere, GpsLeap, GpsUtc};
use gnss_proto::text::{Describe, Text};
use gnss_proto::time::full_week;
use gnss_proto::{GpsTime, Invalid, LeapSeconds, Position, UtcTime};

use super::error::Error;
use super::frame::{FRAME_OVERHEAD, Id, Packet};
use super::initial::{self, POSITION, TIME};
use crate::shared::little_endian::LittleEndian;

/// A BeiDou ephemeris is the longest.
const MAX_LEN: usize = 88;
/// No [`Mga`] makes a longer frame.
pub const MAX_MGA_FRAME_LEN: usize = MAX_LEN + FRAME_OVERHEAD;

// The types, which are the first byte of the payload, with the payload's length.
pub(super) const UTC: (u8, usize) = (5, 20);
pub(super) const IONOSPHERE: (u8, usize) = (6, 16);

/// One UBX-MGA message for a receiver: an orbit, the ionosphere, UTC, the time or a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mga {
    id: u8,
    length: u8,
    payload: [u8; MAX_LEN],
}

impl Mga {
    /// The first byte of the payload of [`Self::time`], which its acknowledgement repeats.
    pub const TIME_TYPE: u8 = TIME.0;
    /// The same for [`Self::position`].
    pub const POSITION_TYPE: u8 = POSITION.0;

    /// A payload of this type and length, version 0, otherwise zero.
    pub(super) fn empty(id: Id, (kind, length): (u8, usize)) -> Self {
        let mut payload = [0; MAX_LEN];
        payload[0] = kind;
        Self { id: id.id, length: length.min(MAX_LEN) as u8, payload }
    }

    pub(super) fn payload_mut(&mut self) -> &mut [u8] {
        &mut self.payload
    }

    fn with(mut self, offset: usize, bytes: &[u8]) -> Self {
        self.payload.iter_mut().skip(offset).zip(bytes).for_each(|(to, &byte)| *to = byte);
        self
    }

    /// MGA-INI-TIME_UTC: it is `time` when the message arrives, to within `accuracy_ms`. An
    /// accuracy that is claimed and not met can make a start slower than it is without help.
    pub fn time(time: GpsTime, leap: &LeapSeconds, accuracy_ms: u32) -> Self {
        Self::empty(Id::MGA_INI, TIME).with(0, &initial::time_payload(time, leap, accuracy_ms))
    }

    /// MGA-INI-POS_LLH. `accuracy_m` is one standard deviation.
    pub fn position(position: &Position, accuracy_m: u32) -> Self {
        Self::empty(Id::MGA_INI, POSITION).with(0, &initial::position_payload(&(*position).into(), accuracy_m))
    }

    /// MGA-GPS-IONO.
    pub fn from_ionosphere(ionosphere: &GpsIonosphere) -> Self {
        let bytes = |values: [i8; 4]| values.map(|value| value as u8);
        Self::empty(Id::MGA_GPS, IONOSPHERE).with(4, &bytes(ionosphere.alpha)).with(8, &bytes(ionosphere.beta))
    }

    /// MGA-GPS-UTC. Fails if the parameters are impossible.
    pub fn from_utc(utc: &GpsUtc) -> Result<Self, Error> {
        utc.validate()?;
        let GpsLeap { count_s, event_week, event_day, count_after_s } = utc.leap;
        Ok(Self::empty(Id::MGA_GPS, UTC)
            .with(4, &utc.a0.to_le_bytes())
            .with(8, &utc.a1.to_le_bytes())
            .with(12, &[count_s as u8, utc.tot, utc.week as u8, event_week, event_day, count_after_s as u8]))
    }

    /// Its id and payload.
    pub fn packet(&self) -> Packet<'_> {
        let payload = self.payload.get(..self.length.into()).unwrap_or_default();
        Packet { id: Id { id: self.id, ..Id::MGA_INI }, payload }
    }

    /// Appends its frame.
    pub fn write(&self, out: &mut Text<'_>) {
        self.packet().write(out);
    }
}

/// What it holds, as in `G05 ephemeris` or `ionosphere`.
impl Describe for Mga {
    fn describe(&self, out: &mut Text<'_>) {
        match (self.orbit(), self.payload[0]) {
            (Some((sat, kind)), _) => out.put(&sat).byte(b' ').put(&kind),
            (None, kind) if kind == TIME.0 => out.str("time"),
            (None, kind) if kind == POSITION.0 => out.str("position"),
            (None, kind) if kind == UTC.0 => out.str("UTC"),
            (None, _) => out.str("ionosphere"),
        };
    }
}

gnss_proto::describe_as_display!(Mga);

/// Checks the length and the version of an MGA payload.
pub(super) fn check(payload: &[u8], length: usize) -> Result<(), Invalid> {
    Invalid::check("length of the payload", payload.len() as i64, length as i64, length as i64)?;
    Invalid::check("version", payload.get(1).copied().unwrap_or_default().into(), 0, 0)
}

/// The time in a TIME_UTC payload, and its accuracy in milliseconds.
pub(super) fn read_time(payload: &[u8]) -> Result<(UtcTime, u32), Invalid> {
    check(payload, TIME.1)?;
    let mut fields = LittleEndian(payload);
    let year = fields.skip(4).u16().into();
    let [month, day, hour, minute, second] = core::array::from_fn(|_| fields.u8().into());
    let time = UtcTime::new(year, month, day, hour, minute, second)?.with_micros(fields.skip(1).u32() / 1000)?;
    Ok((time, u32::from(fields.u16()) * 1000 + fields.skip(2).u32().div_ceil(1_000_000)))
}

pub(super) fn read_ionosphere(payload: &[u8]) -> Result<GpsIonosphere, Invalid> {
    check(payload, IONOSPHERE.1)?;
    let mut fields = LittleEndian(payload);
    fields.skip(4);
    Ok(GpsIonosphere { alpha: core::array::from_fn(|_| fields.i8()), beta: core::array::from_fn(|_| fields.i8()) })
}

/// The week is the one nearest `near` that has the message's eight bits.
pub(super) fn read_utc(payload: &[u8], near: GpsTime) -> Result<GpsUtc, Invalid> {
    check(payload, UTC.1)?;
    let mut fields = LittleEndian(payload);
    let (a0, a1, count_s, tot) = (fields.skip(4).i32(), fields.i32(), fields.i8(), fields.u8());
    let week = full_week(fields.u8().into(), 8, near.week()) as u16;
    let leap = GpsLeap { count_s, event_week: fields.u8(), event_day: fields.u8(), count_after_s: fields.i8() };
    Ok(GpsUtc { a0, a1, tot, week, leap })
}
