//! What a receiver answers to commands and assistance, such as MGA-ACK, and NAV-ORB's list of what it holds.

use gnss_proto::text::{Describe, Text};
use gnss_proto::{Kind, Sat};

use super::command::{ACK_AIDING_KEY, NAVX5_ACK_AIDING, Settings};
use super::frame::{Id, Packet};
use super::orbit::system_of;
use super::version::Version;

/// The replies among the variants of [`Message`](super::Message). It is small, and has no error to build.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply<'a> {
    MgaAck(MgaAck),
    Ack {
        id: Id,
        accepted: bool,
    },
    /// `layout` is the first byte of the payload and its length, which a write of CFG-NAVX5 must repeat.
    AckAiding {
        settings: Settings,
        is_on: bool,
        layout: [u8; 2],
    },
    Version(Version<'a>),
    Orbits(HeldOrbits<'a>),
    /// A reply whose payload should have so many bytes.
    WrongLength {
        min: u16,
        max: u16,
    },
}

impl<'a> Reply<'a> {
    /// `None` for any other message, and for a poll.
    pub fn parse(Packet { id, payload }: Packet<'a>) -> Option<Self> {
        let layout = [*payload.first()?, payload.len() as u8];
        Some(match (id, payload) {
            (Id::MGA_ACK, &[used, _, code, answered, a, b, c, d]) => {
                let refusal = (used != 1).then_some(Refusal(code));
                Self::MgaAck(MgaAck { id: Id { id: answered, ..id }, start: [a, b, c, d], refusal })
            }
            (Id::MGA_ACK, _) => Self::WrongLength { min: 8, max: 8 },
            (Id::ACK_ACK | Id::ACK_NAK, &[class, number]) => {
                Self::Ack { id: Id { class, id: number }, accepted: id == Id::ACK_ACK }
            }
            (Id::CFG_NAVX5, _) if payload.len() >= 40 => {
                Self::AckAiding { settings: Settings::Messages, is_on: payload[NAVX5_ACK_AIDING] != 0, layout }
            }
            (Id::CFG_VALGET, &[1, 0, _, _, a, b, c, d, value]) if [a, b, c, d] == ACK_AIDING_KEY => {
                Self::AckAiding { settings: Settings::Keys, is_on: value & 1 == 1, layout }
            }
            (Id::MON_VER, _) => {
                Version::new(payload).map_or(Self::WrongLength { min: Version::MIN_LEN, max: u16::MAX }, Self::Version)
            }
            (Id::NAV_ORB, _) => {
                let length =
                    HeldOrbits::HEADER_LEN + usize::from(*payload.get(5).unwrap_or(&0)) * HeldOrbits::ENTRY_LEN;
                match payload.split_at_checked(HeldOrbits::HEADER_LEN) {
                    Some((_, entries)) if payload.len() == length => Self::Orbits(HeldOrbits(entries)),
                    _ => Self::WrongLength { min: length as u16, max: length as u16 },
                }
            }
            _ => return None,
        })
    }
}

/// MGA-ACK: the answer to one assistance message. It says nothing of whether the content is right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MgaAck {
    /// The message that it answers.
    pub id: Id,
    /// The first four bytes of that message's payload. At the end of a database they count its messages.
    pub start: [u8; 4],
    /// Why the message was not used, if it was not.
    pub refusal: Option<Refusal>,
}

impl MgaAck {
    /// Whether it can be the answer to this message.
    pub fn answers(&self, packet: &Packet<'_>) -> bool {
        self.id == packet.id && packet.payload.starts_with(&self.start)
    }
}

/// The reason that a receiver gives for not using a message: MGA-ACK's `infoCode`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal(pub u8);

impl Refusal {
    /// It does not know the time. That can last for a moment after it has accepted one.
    pub const NO_TIME: Self = Self(1);
    /// It is not ready for the message.
    pub const NOT_READY: Self = Self(5);

    /// Whether the same message may be accepted a little later.
    pub const fn is_temporary(self) -> bool {
        matches!(self, Self::NO_TIME | Self::NOT_READY)
    }
}

impl Describe for Refusal {
    fn describe(&self, out: &mut Text<'_>) {
        match self.0 {
            1 => out.str("it has no time"),
            2 => out.str("it does not know the message's version"),
            3 => out.str("the message has the wrong size"),
            4 => out.str("it could not store the message"),
            5 => out.str("it is not ready"),
            6 => out.str("it does not know the message's type"),
            code => out.str("code ").number(code.into()),
        };
    }
}

gnss_proto::describe_as_display!(Refusal);

/// NAV-ORB: the orbits that a receiver holds. It shows their origin and age, but not their content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeldOrbits<'a>(&'a [u8]);

impl<'a> HeldOrbits<'a> {
    const HEADER_LEN: usize = 8;
    const ENTRY_LEN: usize = 6;

    /// How many satellites it lists, of any system.
    pub const fn listed(&self) -> usize {
        self.0.len() / Self::ENTRY_LEN
    }

    /// The satellites of the five systems that can be assisted, without GLONASS satellites of unknown slot.
    pub fn iter(&self) -> impl Iterator<Item = Held> + use<'a> {
        self.0.chunks_exact(Self::ENTRY_LEN).filter_map(|entry| {
            let [gnss_id, number, _, ephemeris, almanac, _] = *entry else { return None };
            let sat = Sat::new(system_of(gnss_id)?, number.into()).ok()?;
            Some(Held { sat, ephemeris: Stored::read(ephemeris, 900), almanac: Stored::read(almanac, 86_400) })
        })
    }

    /// What it holds of this kind for this satellite.
    pub fn find(&self, sat: Sat, kind: Kind) -> Option<Stored> {
        let held = self.iter().find(|held| held.sat == sat)?;
        if kind == Kind::Ephemeris { held.ephemeris } else { held.almanac }
    }
}

/// What a receiver holds for one satellite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Held {
    /// The satellite.
    pub sat: Sat,
    /// Its ephemeris, if there is one.
    pub ephemeris: Option<Stored>,
    /// Its almanac, if there is one.
    pub almanac: Option<Stored>,
}

/// An ephemeris or almanac in a receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stored {
    /// Where it came from.
    pub origin: Origin,
    /// For how long the receiver will use it, if it knows: rounded up to quarter hours for an
    /// ephemeris and to days for an almanac, and at most 30 of those.
    pub life_s: Option<u32>,
}

impl Stored {
    fn read(byte: u8, unit_s: u32) -> Option<Self> {
        const UNKNOWN_LIFE: u8 = 31;
        let origin = match byte >> 5 {
            0 => return None,
            1 => Origin::Broadcast,
            2 => Origin::Assistance,
            _ => Origin::Other,
        };
        let life = byte & UNKNOWN_LIFE;
        Some(Self { origin, life_s: (life != UNKNOWN_LIFE).then_some(u32::from(life) * unit_s) })
    }
}

/// Where a receiver got an orbit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// From the satellite.
    Broadcast,
    /// From the host.
    Assistance,
    /// From somewhere that the manual does not name.
    Other,
}

impl Origin {
    /// One lower-case word.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Broadcast => "broadcast",
            Self::Assistance => "assistance",
            Self::Other => "other",
        }
    }
}
