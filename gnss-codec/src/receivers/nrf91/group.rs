//! The groups of a response, and reading their records.

use gnss_proto::parameters::{GpsIonosphere, GpsLeap, GpsUtc};
use gnss_proto::time::{DAY_S, full_week};
use gnss_proto::{GpsTime, Invalid, Kind, Record, System};

use super::orbit;
use crate::shared::little_endian::LittleEndian;

/// The first byte of a response.
pub(crate) const VERSION: u8 = 1;

/// What the records of a group are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Utc,
    Orbits(System, Kind),
    Klobuchar,
    Time,
    /// The mask of GPS's unhealthy satellites.
    Health,
    /// Something that the record model has no place for, by its name.
    Other(&'static str),
}

/// Each type's number, the bytes of one record, and the most records that a group can have.
pub(super) const TYPES: [(Type, u8, usize, u8); 12] = [
    (Type::Utc, 1, 14, 1),
    (Type::Orbits(System::Gps, Kind::Ephemeris), 2, 62, 32),
    (Type::Orbits(System::Gps, Kind::Almanac), 3, 31, 32),
    (Type::Klobuchar, 4, 8, 1),
    (Type::Other("NeQuick"), 5, 8, 1),
    (Type::Other("TLM"), 6, 4, 32),
    (Type::Time, 7, 16, 1),
    (Type::Other("position"), 8, 15, 1),
    (Type::Health, 9, 4, 1),
    // A parser that does not know a type ends there in silence, so these are written last.
    (Type::Orbits(System::Qzss, Kind::Ephemeris), 12, 62, 10),
    (Type::Orbits(System::Qzss, Kind::Almanac), 11, 31, 10),
    (Type::Other("QZSS health"), 13, 4, 1),
];

/// The head of a group.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Group {
    pub(crate) holds: Type,
    pub(crate) count: usize,
    pub(crate) record_len: usize,
}

/// What one record holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Content {
    Orbit(Record),
    Ionosphere(GpsIonosphere),
    Utc(GpsUtc),
    /// Something that is not used, by its name.
    Skipped(&'static str),
}

/// Whether a response begins with these bytes. No group does: its third byte is 0.
pub(crate) fn begins(bytes: &[u8]) -> bool {
    bytes.split_first().is_some_and(|(&version, rest)| version == VERSION && Group::at(rest).is_some())
}

impl Group {
    pub(crate) const HEAD_LEN: usize = 3;

    /// The group that begins with these bytes, if its type is known and its count possible.
    pub(crate) fn at(bytes: &[u8]) -> Option<Self> {
        let &[number, count, 0] = bytes.first_chunk()? else { return None };
        let &(holds, _, record_len, most) = TYPES.iter().find(|row| row.1 == number)?;
        (1..=most).contains(&count).then_some(Self { holds, count: count.into(), record_len })
    }

    pub(crate) const fn length(&self) -> usize {
        Self::HEAD_LEN + self.count * self.record_len
    }
}

impl Type {
    /// The time in a record of this type, if it is the time.
    pub(crate) fn time(self, bytes: &[u8]) -> Option<GpsTime> {
        let mut fields = LittleEndian(bytes);
        let (days, seconds) = (i64::from(fields.u16()), i64::from(fields.u32()));
        (self == Self::Time && days > 0 && seconds <= DAY_S).then(|| GpsTime::from_week(0, days * DAY_S + seconds))
    }

    /// Reads a record of this type. An ephemeris has no week, so `sent` must be when the response was made.
    pub(crate) fn read(self, bytes: &[u8], sent: GpsTime) -> Result<Content, Invalid> {
        let mut fields = LittleEndian(bytes);
        Ok(match self {
            Self::Orbits(system, kind) => {
                orbit::read(system, kind, bytes, sent)?.map_or(Content::Skipped("filler"), Content::Orbit)
            }
            Self::Klobuchar => {
                let mut values = || core::array::from_fn(|_| fields.i8());
                Content::Ionosphere(GpsIonosphere { alpha: values(), beta: values() })
            }
            Self::Utc => {
                let (a1, a0, tot) = (fields.i32(), fields.i32(), fields.u8());
                let (week, count_s) = (full_week(fields.u8().into(), 8, sent.week()) as u16, fields.i8());
                let leap =
                    GpsLeap { count_s, event_week: fields.u8(), event_day: fields.u8(), count_after_s: fields.i8() };
                Content::Utc(GpsUtc { a0, a1, tot, week, leap })
            }
            Self::Time => Content::Skipped("time"),
            Self::Health => Content::Skipped("GPS health"),
            Self::Other(name) => Content::Skipped(name),
        })
    }
}
