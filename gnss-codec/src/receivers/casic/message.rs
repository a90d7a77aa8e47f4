//! Reading a CASIC message, from a receiver or from a download of CASIC's server.

use gnss_proto::parameters::{GpsIonosphere, GpsLeap, GpsUtc};
use gnss_proto::record::{BeidouEphemeris, GpsEphemeris};
use gnss_proto::time::{WEEK_S, full_week};
use gnss_proto::{GpsTime, Invalid, LeapSeconds, Record, Sat, System};

use super::error::Error;
use super::frame::{Id, Packet, word_sum};
use super::initial::TIME_IS_VALID;
use super::layout::{self, UNHEALTHY, VALID};
use crate::shared::little_endian::LittleEndian;

/// The six health bits of a GPS satellite none of whose data is to be used.
const GPS_UNHEALTHY: u32 = 63;

/// A receiver's answer to a binary message. It names neither the satellite nor a reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ack {
    /// The kind of message that it answers.
    pub id: Id,
    /// Whether it is ACK rather than NACK.
    pub accepted: bool,
}

impl Ack {
    /// `None` for any other message.
    pub fn parse(packet: &Packet<'_>) -> Option<Self> {
        let (Id::ACK_ACK | Id::ACK_NACK, &[class, id, _, _]) = (packet.id, packet.payload) else { return None };
        Some(Self { id: Id { class, id }, accepted: packet.id == Id::ACK_ACK })
    }
}

/// A CASIC message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Message<'a> {
    /// MSG-GPSEPH or MSG-BDSEPH. Its record is given beside it.
    Ephemeris {
        /// The one field that a record has no place for: when it was received, in units of 12 s
        /// into the week. It is nearly always 0.
        received: u16,
    },
    /// MSG-GPSION.
    Ionosphere {
        /// The coefficients.
        model: GpsIonosphere,
        /// The message has no date, so this is the epoch of the GPS ephemeris before it, if any.
        broadcast: Option<GpsTime>,
    },
    /// MSG-GPSUTC.
    Utc(GpsUtc),
    /// One of those above that is flagged as absent or out of date.
    NotValid(Packet<'a>),
    /// AID-INI, with its time if that is flagged as valid.
    Initial(Option<GpsTime>),
    /// ACK-ACK or ACK-NACK.
    Ack(Ack),
    /// Any other message, or a poll.
    Other(Packet<'a>),
}

/// Reads messages in their order, and dates them.
///
/// A download states no time, but each ephemeris has its week modulo 1024, so an old one shows its
/// age. The ionosphere and UTC are dated by the ephemerides that come before them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Download {
    last_epoch: Option<GpsTime>,
}

impl Download {
    /// A download that has shown no ephemeris yet.
    pub const fn new() -> Self {
        Self { last_epoch: None }
    }

    /// Reads the next message, and the record in it. `reference` completes the GPS week. Fails if a
    /// message that is understood has the wrong length, inner checksum or satellite.
    pub fn read<'a>(&mut self, packet: Packet<'a>, reference: GpsTime) -> Result<(Message<'a>, Option<Record>), Error> {
        let Packet { id, payload } = packet;
        let Some(length) = id.payload_len().filter(|_| !payload.is_empty()) else {
            return Ok((Message::Other(packet), None));
        };
        Invalid::check("length of the payload", payload.len() as i64, length as i64, length as i64)?;
        if id.class == Id::MSG_GPSEPH.class && word_sum(&payload[..4]) != word_sum(&payload[4..]) {
            return Err(Error::InnerChecksum(id));
        }
        let message = match id {
            Id::MSG_GPSEPH if matches!(payload[layout::GPS_FLAG], VALID | UNHEALTHY) => {
                let record = Record::from(read_gps(payload, reference)?);
                // The leap count plays no part in a GPS epoch.
                self.last_epoch = Some(record.epoch(&LeapSeconds::BUILT_IN));
                let received = LittleEndian(payload).skip(layout::GPS_RECEIVED).u16();
                return Ok((Message::Ephemeris { received }, Some(record)));
            }
            Id::MSG_BDSEPH if matches!(payload[layout::BEIDOU_FLAG], VALID | UNHEALTHY) => {
                return Ok((Message::Ephemeris { received: 0 }, Some(read_beidou(payload)?.into())));
            }
            Id::MSG_GPSION if payload[layout::IONOSPHERE_FLAG] == VALID => {
                let four = |offset: usize| core::array::from_fn(|index| payload[offset + index] as i8);
                Message::Ionosphere {
                    model: GpsIonosphere { alpha: four(4), beta: four(8) },
                    broadcast: self.last_epoch,
                }
            }
            Id::MSG_GPSUTC if payload[layout::UTC_FLAG] == VALID => {
                Message::Utc(read_utc(payload, self.last_epoch.unwrap_or(reference)))
            }
            Id::MSG_GPSEPH | Id::MSG_BDSEPH | Id::MSG_GPSION | Id::MSG_GPSUTC => Message::NotValid(packet),
            Id::AID_INI => Message::Initial(read_time(payload)),
            _ => Ack::parse(&packet).map_or(Message::Other(packet), Message::Ack),
        };
        Ok((message, None))
    }
}

/// The week is taken to be that of toe. Were it that of transmission, a record from the last two
/// hours of a week would look stale. Allowing for that would let a week-old record look fresh.
fn read_gps(payload: &[u8], reference: GpsTime) -> Result<GpsEphemeris, Invalid> {
    let mut record = GpsEphemeris::from_words(&layout::GPS_EPHEMERIS.read(payload));
    Sat::new(System::Gps, record.prn)?;
    (record.week, record.iode) = (full_week(record.week % 1024, 10, reference.week()), record.iodc & 0xFF);
    if payload[layout::GPS_FLAG] == UNHEALTHY && record.is_healthy() {
        record.health = GPS_UNHEALTHY;
    }
    Ok(record)
}

fn read_beidou(payload: &[u8]) -> Result<BeidouEphemeris, Invalid> {
    let mut record = BeidouEphemeris::from_words(&layout::BEIDOU_EPHEMERIS.read(payload));
    Sat::new(System::Beidou, record.prn)?;
    record.health |= u32::from(payload[layout::BEIDOU_FLAG] == UNHEALTHY);
    Ok(record)
}

/// The week is the one nearest `near` that has the message's eight bits.
fn read_utc(payload: &[u8], near: GpsTime) -> GpsUtc {
    let mut fields = LittleEndian(payload);
    let (a0, a1, count_s, count_after_s) = (fields.skip(4).i32(), fields.i32(), fields.i8(), fields.i8());
    let (tot, week) = (fields.u8(), full_week(fields.u8().into(), 8, near.week()) as u16);
    let leap = GpsLeap { count_s, event_week: fields.u8(), event_day: fields.u8(), count_after_s };
    GpsUtc { a0, a1, tot, week, leap }
}

fn read_time(payload: &[u8]) -> Option<GpsTime> {
    let mut fields = LittleEndian(payload);
    let (second_of_week, week, flags) = (fields.skip(24).f64(), fields.skip(20).u16(), fields.skip(1).u8());
    let is_valid = flags & TIME_IS_VALID != 0 && (0.0..WEEK_S as f64).contains(&second_of_week);
    is_valid.then(|| GpsTime::from_week(week.into(), 0).plus_micros(libm::round(second_of_week * 1e6) as i64))
}
