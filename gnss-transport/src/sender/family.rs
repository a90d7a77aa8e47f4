//! The part of each family's descriptor that the sender needs.

use gnss_codec::sentence::Sentences;
use gnss_codec::{casic, teseo, ublox, ublox6};

use super::running::Procedure;
use crate::receivers::Receiver;
use crate::shared::acknowledged::Quirks;
use crate::shared::family::{Injection, Output};
use crate::shared::traffic::Frames;

/// ST Teseo.
pub static TESEO: Family = Family::of(Receiver::Teseo, teseo::Format::BeidouEphemeris.size());
/// u-blox M8, M9, M10 and F9.
pub static UBLOX: Family = Family::of(Receiver::Ublox, ublox::MAX_MGA_FRAME_LEN);
/// u-blox 6 and 7.
pub static UBLOX6: Family = Family::of(Receiver::Ublox6, ublox6::MAX_AID_FRAME_LEN);
/// CASIC.
pub static CASIC: Family = Family::of(Receiver::Casic, casic::MAX_AID_FRAME_LEN);
/// MediaTek. Its orbits are EPO records, not ephemerides.
pub static MEDIATEK: Family = Family::of(Receiver::Mediatek, 0);
/// Airoha, likewise.
pub static AIROHA: Family = Family::of(Receiver::Airoha, 0);

/// A kind of receiver, for a [`Sender`](super::Sender). A program links only the families that it names.
#[derive(Debug)]
pub struct Family {
    pub(super) name: &'static str,
    pub(crate) padded_name: [u8; 8],
    pub(crate) frames: Frames,
    /// The bytes of its longest ephemeris. Each gets so many, so that any can take the place of another.
    pub(super) ephemeris_len: usize,
    pub(super) procedure: Procedure,
}

impl Family {
    /// This runs at compile time, so the rest of the descriptor is not linked.
    const fn of(receiver: Receiver, ephemeris_len: usize) -> Self {
        let family = receiver.family();
        let (mut padded_name, mut index) = ([0; 8], 0);
        while index < family.name.len() {
            padded_name[index] = family.name.as_bytes()[index];
            index += 1;
        }
        let frames = if let Output::Frames { alone, .. } = family.output { alone } else { Frames::of::<Sentences>() };
        let procedure = match family.injection {
            Injection::Acknowledged { quirks, .. } if quirks.acknowledges() => {
                Procedure::acknowledged(Quirks { list: None, ..*quirks })
            }
            Injection::Acknowledged { quirks, .. } => Procedure::acknowledged(*quirks),
            _ => Procedure::TESEO,
        };
        Self { name: family.name, padded_name, frames, ephemeris_len, procedure }
    }
}
