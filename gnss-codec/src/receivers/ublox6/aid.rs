//! One assistance message.

use gnss_proto::text::Text;

use crate::receivers::ublox::{FRAME_OVERHEAD, Id, Packet};

/// UBX-AID-INI: the time and the position.
pub const AID_INI: Id = Id { class: 0x0B, id: 0x01 };
/// UBX-AID-HUI: health, UTC and the ionosphere.
pub const AID_HUI: Id = Id { class: 0x0B, id: 0x02 };
/// UBX-AID-ALM: an almanac.
pub const AID_ALM: Id = Id { class: 0x0B, id: 0x30 };
/// UBX-AID-EPH: an ephemeris.
pub const AID_EPH: Id = Id { class: 0x0B, id: 0x31 };

/// An ephemeris is the longest.
pub(super) const MAX_LEN: usize = 104;
/// No [`Aid`] makes a longer frame.
pub const MAX_AID_FRAME_LEN: usize = MAX_LEN + FRAME_OVERHEAD;

/// One UBX-AID message for a receiver: an ephemeris, an almanac, or health, UTC and the ionosphere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Aid {
    id: Id,
    length: usize,
    pub(super) payload: [u8; MAX_LEN],
}

impl Aid {
    pub(super) const fn empty(id: Id, length: usize) -> Self {
        Self { id, length, payload: [0; MAX_LEN] }
    }

    /// Its id and payload.
    pub fn packet(&self) -> Packet<'_> {
        Packet { id: self.id, payload: &self.payload[..self.length] }
    }

    /// Appends its frame.
    pub fn write(&self, out: &mut Text<'_>) {
        self.packet().write(out);
    }
}

/// One of the 32-bit words that a payload is made of; 0 past its end.
pub(super) fn word(payload: &[u8], index: usize) -> u32 {
    payload.get(4 * index..).and_then(<[u8]>::first_chunk).map_or(0, |&bytes| u32::from_le_bytes(bytes))
}
