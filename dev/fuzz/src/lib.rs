//! What the fuzz targets check, beyond that nothing panics, overflows or hangs.

pub mod casic;
pub mod epo;
pub mod file;
pub mod mend;
pub mod nrf91;
pub mod procedure;
mod record;
mod script;
pub mod simulated;
pub mod stream;
pub mod ublox;
pub mod ublox6;
pub mod words;

use std::fmt::Display;

use gnss_proto::{GpsTime, LeapSeconds, Position};

/// 2026-12-20, the day of all the seeds.
pub const NOW: GpsTime = GpsTime::from_week(2450, 600);
pub const LEAP: LeapSeconds = LeapSeconds::BUILT_IN;

pub fn here() -> Position {
    Position::new(48.1, 11.6, 520.0).unwrap()
}

/// Input must not reach a terminal through a message.
pub fn assert_printable(message: &impl Display) {
    let text = message.to_string();
    assert!(!text.is_empty() && text.bytes().all(|byte| matches!(byte, b' '..=b'~')), "{text:?}");
}

/// A size of chunk that follows from the input, so that a finding can be run again.
fn chunk_size(bytes: &[u8]) -> usize {
    [1, 2, 3, 7, 19, 64, 81, 500][bytes.len() % 8]
}
