//! What a bundle says that a record is about.

use gnss_proto::{Kind, Sat, System};

const EPHEMERIS: u8 = 1;
const ALMANAC: u8 = 2;
const PREDICTED: u8 = 1 << 0;
const TESEO_PACKED: u8 = 1 << 1;

/// The first bytes of a record: kind, flags, system, number and the receiver's id.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub [u8; 6]);

impl Label {
    /// Other data, about no satellite.
    pub const NONE: Self = Self([0; 6]);

    pub(super) fn new(kind: Option<Kind>, system: Option<System>, number: u8, receiver_id: u16) -> Self {
        let kind = kind.map_or(0, |kind| if kind == Kind::Ephemeris { EPHEMERIS } else { ALMANAC });
        let [low, high] = receiver_id.to_le_bytes();
        Self([kind, 0, system.map_or(0, |system| system.letter() as u8), number, low, high])
    }

    pub(super) fn with_flags(mut self, is_predicted: bool, is_packed: bool) -> Self {
        self.0[1] = if is_predicted { PREDICTED } else { 0 } | if is_packed { TESEO_PACKED } else { 0 };
        self
    }

    pub const fn kind(&self) -> Option<Kind> {
        match self.0[0] {
            EPHEMERIS => Some(Kind::Ephemeris),
            ALMANAC => Some(Kind::Almanac),
            _ => None,
        }
    }

    pub const fn is_predicted(&self) -> bool {
        self.0[1] & PREDICTED != 0
    }

    /// Whether the message is a Teseo's packed record.
    pub const fn is_packed(&self) -> bool {
        self.0[1] & TESEO_PACKED != 0
    }

    pub fn system(&self) -> Option<System> {
        System::from_letter(self.0[2].into())
    }

    pub fn sat(&self) -> Option<Sat> {
        Sat::new(self.system()?, self.0[3].into()).ok()
    }

    pub const fn receiver_id(&self) -> u16 {
        u16::from_le_bytes([self.0[4], self.0[5]])
    }
}
