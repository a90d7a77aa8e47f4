//! The binary protocol of the UniStar SF-6908A, read by the [`Decoder`](crate::decoder::Decoder).
//!
//! The maker's manual gives the bodies of the messages only. Their framing, checksum and marks for
//! "no data" are inferred from Javad receivers, whose GREIS messages have the same bodies.
//!
//! ```
//! use gnss_codec::decoder::{Body, Decoder};
//! use gnss_codec::unistar::Message;
//! use gnss_proto::{GpsTime, LeapSeconds};
//!
//! let mut decoder: Decoder = Decoder::new(GpsTime::from_week(2450, 0), LeapSeconds::BUILT_IN);
//! assert_eq!(decoder.push(b"~~005\xB8\x52\x86\x00\x18\n"), 11);
//! let Body::Unistar(Message::Time { of_day_ms, .. }) = decoder.poll().unwrap()?.body else { panic!() };
//! assert_eq!(of_day_ms, 8_803_000);
//! # Ok::<(), gnss_codec::decoder::Problem>(())
//! ```

mod joiner;
mod orbit;
mod scan;

pub(crate) use joiner::Joiner;
pub use scan::checksum;
pub(crate) use scan::{FRAMES, Sync, begins_listed, may_begin};

use gnss_proto::Invalid;
use gnss_proto::time::{DAY_S, Date};

use crate::shared::little_endian::LittleEndian;

/// Two characters of id and three hexadecimal digits of length.
const HEADER_LEN: usize = 5;

/// A UniStar message.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Message<'a> {
    /// `RD`.
    #[non_exhaustive]
    Date {
        /// The date on the receiver's clock.
        date: Date,
        /// What that clock follows: 0 GPS time, 1 UTC(USNO), 2 GLONASS time, 3 UTC(SU).
        base: u8,
    },
    /// `RT`, whose id on the wire is `~~`. It closes an epoch and opens the next.
    #[non_exhaustive]
    Time {
        /// On the receiver's clock.
        of_day_ms: u32,
    },
    /// `::`, or the end of the stream. It closes an epoch.
    EndOfEpoch,
    /// `TO`: the reference time minus the receiver's, in seconds.
    ClockOffset(Option<f64>),
    /// `DO`: the rate of that, in seconds a second.
    ClockDrift(Option<f64>),
    /// `NT`.
    #[non_exhaustive]
    GlonassTime {
        /// The time of day.
        of_day_ms: u32,
        /// The day in the four-year cycle.
        day: u16,
    },
    /// `PG`; `None` without a solution.
    Position(Option<Position>),
    /// `VG`; `None` without a solution.
    Velocity(Option<Velocity>),
    /// `SI`: the universal satellite identifiers, in the order of the measurements that follow.
    Satellites(&'a [u8]),
    /// `NN`: the orbital slots of the GLONASS satellites among them.
    Slots(&'a [u8]),
    /// `EL`, `AZ`, `RC`, `PC`, `DC` or `EC`. The values come with the
    /// [epoch](crate::decoder::Message::epoch).
    #[non_exhaustive]
    Measurements {
        /// Which of them.
        id: [u8; 2],
        /// How many satellites it has a value for.
        count: usize,
    },
    /// `GA`, `GE`, `NA` or `NE`: see [`Message::record`](crate::decoder::Message::record).
    Orbit,
    /// A message that the manual does not list.
    #[non_exhaustive]
    Other {
        /// Its id.
        id: [u8; 2],
        /// All after the length, with the checksum if it has one.
        body: &'a [u8],
    },
}

/// A geodetic position.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Position {
    /// North is positive.
    pub latitude_deg: f64,
    /// East is positive.
    pub longitude_deg: f64,
    /// Above the ellipsoid.
    pub altitude_m: f64,
    /// The spherical error probable.
    pub error_m: f64,
    /// 1 stand-alone, 2 code differential, 3 phase with float ambiguities, 4 with fixed ones, 5 a fixed position.
    pub solution: u8,
}

/// A velocity against the local horizon.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Velocity {
    /// Northward.
    pub north_m_s: f64,
    /// Eastward.
    pub east_m_s: f64,
    /// Upward.
    pub up_m_s: f64,
    /// The spherical error probable.
    pub error_m_s: f64,
    /// As [`Position::solution`].
    pub solution: u8,
}

/// The size of what a listed message holds before its checksum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Size {
    /// So many bytes. Later firmware appends more.
    AtLeast(usize),
    /// So many bytes a satellite.
    Each(usize),
}

impl Size {
    const fn of(id: [u8; 2]) -> Option<Self> {
        Some(match &id {
            b"~~" | b"RT" | b"::" | b"DO" => Self::AtLeast(4),
            b"RD" => Self::AtLeast(5),
            b"NT" => Self::AtLeast(6),
            b"TO" => Self::AtLeast(8),
            b"VG" => Self::AtLeast(17),
            b"PG" => Self::AtLeast(29),
            b"NA" => Self::AtLeast(45),
            b"GA" => Self::AtLeast(46),
            b"NE" => Self::AtLeast(79),
            b"GE" => Self::AtLeast(122),
            b"SI" | b"NN" | b"EL" | b"AZ" | b"EC" => Self::Each(1),
            b"DC" => Self::Each(4),
            b"RC" | b"PC" => Self::Each(8),
            _ => return None,
        })
    }
}

impl<'a> Message<'a> {
    /// Reads a whole frame. Also gives its id, and its body without the checksum.
    fn parse(frame: &'a [u8]) -> Result<(Self, [u8; 2], &'a [u8]), Invalid> {
        let (id, whole) = ([frame[0], frame[1]], &frame[HEADER_LEN..]);
        let body = whole.split_last().map_or(whole, |(_, body)| body);
        let check_length = |min, max| Invalid::check("length", whole.len() as i64, min as i64 + 1, max as i64 + 1);
        let count = match Size::of(id) {
            None => return Ok((Self::Other { id, body: whole }, id, body)),
            Some(Size::AtLeast(size)) => check_length(size, 0xFFE).map(|()| 0)?,
            Some(Size::Each(size)) => {
                let count = body.len() / size;
                check_length(count * size, count * size).map(|()| count)?
            }
        };
        let mut fields = LittleEndian(body);
        let message = match &id {
            b"RD" => Self::Date {
                date: Date::new(fields.u16().into(), fields.u8().into(), fields.u8().into())?,
                base: fields.u8(),
            },
            b"~~" | b"RT" => Self::Time { of_day_ms: time_of_day(&mut fields)? },
            b"::" => Self::EndOfEpoch,
            b"TO" => Self::ClockOffset(finite(fields.f64())),
            b"DO" => Self::ClockDrift(finite(fields.f32().into())),
            b"NT" => Self::GlonassTime { of_day_ms: fields.u32(), day: fields.u16() },
            b"PG" => Self::Position(Position::read(&mut fields)),
            b"VG" => Self::Velocity(Velocity::read(&mut fields)),
            b"SI" => Self::Satellites(body),
            b"NN" => Self::Slots(body),
            b"GA" | b"GE" | b"NA" | b"NE" => Self::Orbit,
            _ => Self::Measurements { id, count },
        };
        Ok((message, id, body))
    }
}

fn time_of_day(fields: &mut LittleEndian<'_>) -> Result<u32, Invalid> {
    let of_day_ms = fields.u32();
    // A clock that follows UTC has room for a leap second.
    Invalid::check("time of day (ms)", of_day_ms.into(), 0, (DAY_S + 1) * 1000 - 1).map(|()| of_day_ms)
}

fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

impl Position {
    fn read(fields: &mut LittleEndian<'_>) -> Option<Self> {
        let latitude_deg = finite(fields.f64().to_degrees())?;
        let longitude_deg = finite(fields.f64().to_degrees())?;
        let (altitude_m, error_m, solution) = (finite(fields.f64())?, finite(fields.f32().into())?, fields.u8());
        let longitude_deg = if longitude_deg > 180.0 { longitude_deg - 360.0 } else { longitude_deg };
        (solution != 0).then_some(Self { latitude_deg, longitude_deg, altitude_m, error_m, solution })
    }
}

impl Velocity {
    fn read(fields: &mut LittleEndian<'_>) -> Option<Self> {
        let mut real = || finite(fields.f32().into());
        let (north_m_s, east_m_s, up_m_s, error_m_s) = (real()?, real()?, real()?, real()?);
        let solution = fields.u8();
        (solution != 0).then_some(Self { north_m_s, east_m_s, up_m_s, error_m_s, solution })
    }
}
