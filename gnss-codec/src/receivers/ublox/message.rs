//! Reading a UBX message, from a receiver or from an AssistNow download.

use gnss_proto::parameters::{GpsIonosphere, GpsUtc};
use gnss_proto::{GpsTime, Invalid, Kind, LeapSeconds, Record, System, UtcTime};

use super::command::Settings;
use super::error::Error;
use super::frame::{Id, Packet};
use super::mga::{self, Mga};
use super::orbit::{format_of, system_of};
use super::reply::{HeldOrbits, MgaAck, Reply};
use super::version::Version;

/// The id, type and length of the messages for health, time offsets, and other systems' UTC and
/// ionosphere. The model has no place for them.
const PASSED_OVER: [(Id, u8, usize); 8] = [
    (Id::MGA_GPS, 4, 40),
    (Id::MGA_GAL, 3, 12),
    (Id::MGA_GAL, 5, 20),
    (Id::MGA_BDS, 4, 68),
    (Id::MGA_BDS, 5, 20),
    (Id::MGA_BDS, 6, 16),
    (Id::MGA_QZSS, 4, 12),
    (Id::MGA_GLO, 3, 20),
];

/// A UBX message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Message<'a> {
    /// An ephemeris or almanac. [`Mga::to_record`] or a [`Download`] reads it.
    Orbit(Mga),
    /// MGA-GPS-IONO.
    Ionosphere(GpsIonosphere),
    /// MGA-GPS-UTC. Its week has eight bits, which a [`Download`] completes.
    Utc(GpsUtc),
    /// MGA-INI-TIME_UTC. In a download it says when that was made.
    Time {
        /// The time.
        time: UtcTime,
        /// The accuracy claimed for it.
        accuracy_ms: u32,
    },
    /// MGA-DBD: one entry of a receiver's database, in a form that only its firmware knows.
    Database(Packet<'a>),
    /// MGA-ACK.
    MgaAck(MgaAck),
    /// ACK-ACK or ACK-NAK, which answer configuration messages.
    Ack {
        /// The message that it answers.
        id: Id,
        /// Whether that was accepted.
        accepted: bool,
    },
    /// Whether the receiver acknowledges assistance, from CFG-NAVX5 or CFG-VALGET.
    AckAiding(Settings, bool),
    /// MON-VER.
    Version(Version<'a>),
    /// NAV-ORB.
    Orbits(HeldOrbits<'a>),
    /// Any other message, a poll, or a filler: an orbit of satellite 0.
    Other(Packet<'a>),
}

impl<'a> Message<'a> {
    /// Fails if a message that is understood has the wrong length, version or satellite.
    pub fn parse(packet: Packet<'a>) -> Result<Self, Error> {
        if let Some((system, kind)) = format_of(&packet) {
            return Ok(Mga::read_orbit(&packet, system, kind)?.map_or(Self::Other(packet), Self::Orbit));
        }
        let Packet { id, payload } = packet;
        let Some(&first) = payload.first() else { return Ok(Self::Other(packet)) };
        Ok(match (id, payload) {
            (Id::MGA_GPS, _) if first == mga::IONOSPHERE.0 => Self::Ionosphere(mga::read_ionosphere(payload)?),
            (Id::MGA_GPS, _) if first == mga::UTC.0 => Self::Utc(mga::read_utc(payload, GpsTime::from_week(128, 0))?),
            (Id::MGA_INI, _) if first == Mga::TIME_TYPE => {
                let (time, accuracy_ms) = mga::read_time(payload)?;
                Self::Time { time, accuracy_ms }
            }
            (Id::MGA_DBD, _) => Self::Database(packet),
            _ => match Self::reply(packet)? {
                Some(reply) => reply,
                None if id.class == Id::MGA_GPS.class && system_of(id.id).is_some() => {
                    let known = PASSED_OVER.iter().find(|&&(known, kind, _)| (known, kind) == (id, first));
                    mga::check(payload, known.ok_or(Error::UnknownType(id, first))?.2)?;
                    Self::Other(packet)
                }
                None => Self::Other(packet),
            },
        })
    }

    /// [`Self::parse`] for what a receiver answers to commands and assistance. Firmware that
    /// calls this alone links no reader of orbits.
    pub fn reply(packet: Packet<'a>) -> Result<Option<Self>, Error> {
        let Some(reply) = Reply::parse(packet) else { return Ok(None) };
        Ok(Some(match reply {
            Reply::MgaAck(ack) => Self::MgaAck(ack),
            Reply::Ack { id, accepted } => Self::Ack { id, accepted },
            Reply::AckAiding { settings, is_on, .. } => Self::AckAiding(settings, is_on),
            Reply::Version(version) => Self::Version(version),
            Reply::Orbits(list) => Self::Orbits(list),
            Reply::WrongLength { min, max } => {
                let checked =
                    Invalid::check("length of the payload", packet.payload.len() as i64, min.into(), max.into());
                return Ok(checked.map(|()| None)?);
            }
        }))
    }
}

/// Dates the messages of an AssistNow download by the time message that opens it.
///
/// An ephemeris holds no week, and one of GLONASS no day. Placed by the reader's clock, a record
/// that is a week old would pass for a fresh one. So without a time message it gives no record.
#[derive(Clone, Copy, Debug, Default)]
pub struct Download {
    made: Option<UtcTime>,
    /// Until it has shown a time, an almanac gives neither a record nor an error.
    leaves_almanacs: bool,
}

impl Download {
    /// A download that has not stated its time yet.
    pub const fn new() -> Self {
        Self { made: None, leaves_almanacs: false }
    }

    /// For a reader that can hold almanacs back until a later message dates them.
    #[cfg(feature = "std")]
    pub(crate) const fn of_source(made: Option<UtcTime>) -> Self {
        Self { made, leaves_almanacs: true }
    }

    /// When it was made, if it has said.
    pub const fn made(&self) -> Option<UtcTime> {
        self.made
    }

    /// Reads the next message, and the record in it. Until the download has shown a time,
    /// `reference` completes the dates that repeat only after four years or more.
    pub fn read<'a>(
        &mut self,
        packet: Packet<'a>,
        reference: GpsTime,
        leap: &LeapSeconds,
    ) -> Result<(Message<'a>, Option<Record>), Error> {
        let near = self.made.map_or(reference, |made| made.to_gps(leap));
        let is_time = packet.id == Id::MGA_INI && packet.payload.first() == Some(&Mga::TIME_TYPE);
        // A time that cannot be read still begins another download.
        self.made = self.made.filter(|_| !is_time);
        let message = Message::parse(packet)?;
        match message {
            Message::Time { time, .. } => self.made = Some(time),
            Message::Utc(_) => return Ok((Message::Utc(mga::read_utc(packet.payload, near)?), None)),
            Message::Orbit(mga) => {
                return match mga.orbit() {
                    Some((_, Kind::Almanac)) if self.made.is_none() && self.leaves_almanacs => Ok((message, None)),
                    Some((sat, kind))
                        if self.made.is_none() && (kind == Kind::Ephemeris || sat.system() == System::Galileo) =>
                    {
                        Err(Error::Undated(sat, kind))
                    }
                    _ => Ok((message, mga.to_record(near, leap))),
                };
            }
            _ => {}
        }
        Ok((message, None))
    }
}
