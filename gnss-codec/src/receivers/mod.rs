//! What receivers say and are told: one module for each dialect.

pub mod airoha;
pub mod casic;
pub mod mediatek;
pub mod nmea;
pub mod novatel;
#[cfg(feature = "std")]
pub mod nrf91;
mod packet;
pub mod rtcm;
pub mod teseo;
pub mod ublox;
pub mod ublox6;
pub mod unistar;

use crate::shared::framer::{FrameFormat, Header};

/// Every protocol that has binary frames.
pub(crate) const FRAME_FORMATS: &[FrameFormat] =
    &[rtcm::FRAMES, novatel::FRAMES, unistar::FRAMES, ublox::FRAMES, casic::FRAMES];

/// What the bytes so far show of a frame of any protocol; `None` if they begin no frame.
#[doc(hidden)]
pub fn frame_header(bytes: &[u8]) -> Option<Header> {
    FRAME_FORMATS.iter().find_map(|format| (format.header)(bytes))
}

/// Whether a byte is among the first bytes of any protocol.
#[inline]
pub(crate) fn is_first_byte(byte: u8) -> bool {
    // A bit for each byte, set while compiling, so that firmware does not link the list's functions.
    static BITS: [u8; 32] = {
        let (mut bits, mut formats) = ([0; 32], FRAME_FORMATS);
        while let [format, later @ ..] = formats {
            let mut bytes = format.first_bytes;
            while let [byte, rest @ ..] = bytes {
                bits[*byte as usize / 8] |= 1 << (*byte % 8);
                bytes = rest;
            }
            formats = later;
        }
        bits
    };
    BITS[usize::from(byte / 8)] >> (byte % 8) & 1 == 1
}
