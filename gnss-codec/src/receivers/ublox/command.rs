//! What a u-blox is asked or told, apart from assistance.

use gnss_proto::text::Text;

use super::frame::{Id, Packet};

/// CFG-NAVSPG-ACKAIDING, as it stands in a payload.
pub(super) const ACK_AIDING_KEY: [u8; 4] = 0x1011_0025_u32.to_le_bytes();
/// Where CFG-NAVX5 keeps the same setting.
pub(super) const NAVX5_ACK_AIDING: usize = 17;

/// The messages by which a receiver is configured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Settings {
    /// A message for each group of settings, here CFG-NAVX5: the M8.
    Messages,
    /// Keys and values, by CFG-VALGET and CFG-VALSET: the M9, F9 and M10.
    Keys,
}

/// What a restart erases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clear {
    /// Nothing: a hot start.
    Nothing,
    /// The ephemerides: a warm start.
    Ephemerides,
    /// All orbits, the position and the time: a cold start.
    Everything,
}

/// A command to a u-blox. None of them writes to its flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Asks for MON-VER.
    PollVersion,
    /// Asks for NAV-ORB, the list of the orbits that it holds.
    PollOrbits,
    /// Asks for its database, as MGA-DBD messages.
    PollDatabase,
    /// Asks whether it acknowledges assistance.
    PollAckAiding(Settings),
    /// Says whether it is to acknowledge assistance, in RAM.
    SetAckAiding(Settings, bool),
    /// Restarts the GNSS engine alone, so that its ports and settings stay. It is not acknowledged.
    Restart(Clear),
    /// [`Self::SetAckAiding`] for an M8, which writes version 0 of CFG-NAVX5. Some firmware takes only
    /// the version and the length with which it answers the poll, so this gives them.
    SetNavx5AckAiding {
        /// The first byte of that answer's payload.
        version: u8,
        /// The length of that payload: 40 or 44.
        length: u8,
        /// Whether it is to acknowledge assistance.
        on: bool,
    },
}

impl Command {
    /// Its class and id, which an ACK-ACK or ACK-NAK repeats.
    pub const fn id(&self) -> Id {
        match self {
            Self::PollVersion => Id::MON_VER,
            Self::PollOrbits => Id::NAV_ORB,
            Self::PollDatabase => Id::MGA_DBD,
            Self::PollAckAiding(Settings::Messages)
            | Self::SetAckAiding(Settings::Messages, _)
            | Self::SetNavx5AckAiding { .. } => Id::CFG_NAVX5,
            Self::PollAckAiding(Settings::Keys) => Id::CFG_VALGET,
            Self::SetAckAiding(Settings::Keys, _) => Id::CFG_VALSET,
            Self::Restart(_) => Id::CFG_RST,
        }
    }

    /// Appends its frame.
    pub fn write(&self, out: &mut Text<'_>) {
        const GNSS_ONLY: u8 = 2;
        let [k0, k1, k2, k3] = ACK_AIDING_KEY;
        let mut send = |payload: &[u8]| Packet { id: self.id(), payload }.write(out);
        match *self {
            // RAM is layer 0 in CFG-VALGET, and bit 0 of a mask in CFG-VALSET.
            Self::PollAckAiding(Settings::Keys) => send(&[0, 0, 0, 0, k0, k1, k2, k3]),
            Self::SetAckAiding(Settings::Keys, on) => send(&[0, 1, 0, 0, k0, k1, k2, k3, on.into()]),
            Self::SetAckAiding(Settings::Messages, on) => {
                Self::SetNavx5AckAiding { version: 0, length: 40, on }.write(out)
            }
            Self::SetNavx5AckAiding { version, length, on } => {
                // Bit 10 of the mask selects this setting alone.
                let mut payload = [0; 44];
                (payload[0], payload[3], payload[NAVX5_ACK_AIDING]) = (version, 1 << 2, on.into());
                send(&payload[..usize::from(length).clamp(40, 44)]);
            }
            Self::Restart(Clear::Nothing) => send(&[0, 0, GNSS_ONLY, 0]),
            Self::Restart(Clear::Ephemerides) => send(&[1, 0, GNSS_ONLY, 0]),
            Self::Restart(Clear::Everything) => send(&[0xFF, 0xFF, GNSS_ONLY, 0]),
            _ => send(&[]),
        }
    }
}
