//! Polling a message back, and judging the answer by its bytes alone, so that firmware can.

use gnss_proto::GpsTime;
use gnss_proto::text::Text;
use gnss_proto::time::{DAY_S, full_week};

use super::aid::{AID_EPH, AID_HUI, word};
use super::orbit::{HEAD_LEN, epoch_s, length_of, week_of};
use super::parameters::{self, FLAGS, PARTS};
use crate::receivers::ublox::{Id, Packet};

/// What a receiver holds in place of a message that it was sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Held {
    Same,
    Nothing,
    /// An orbit of a later epoch that is valid now.
    Newer,
    Other,
}

/// The satellite of an AID-EPH or AID-ALM or of its poll; 0 for AID-HUI.
pub fn satellite_of(Packet { id, payload }: Packet<'_>) -> u8 {
    payload.first().copied().filter(|_| id != AID_HUI).unwrap_or(0)
}

/// Appends the poll for one satellite's message or, with 0, for a message that is about none.
pub fn write_poll(id: Id, prn: u8, out: &mut Text<'_>) {
    Packet { id, payload: if prn == 0 { &[] } else { core::slice::from_ref(&prn) } }.write(out);
}

/// False for the answer that the receiver has no AID-EPH, AID-ALM or AID-HUI, and for a filler.
pub fn holds_data(Packet { id, payload }: Packet<'_>) -> bool {
    match id {
        AID_HUI => payload.len() == parameters::LEN && payload[FLAGS] != 0,
        _ => payload.len() == length_of(id) && word(payload, 1) != 0 && payload[HEAD_LEN..].iter().any(|&it| it != 0),
    }
}

/// Judges the answer to the poll for `ours`.
pub fn compare(ours: Packet<'_>, held: Packet<'_>, now: GpsTime) -> Held {
    if !holds_data(held) || !holds_data(ours) {
        return Held::Nothing;
    }
    if ours.id == AID_HUI {
        let has = |packet: Packet<'_>, flag: u8| packet.payload[FLAGS] & flag != 0;
        let is_kept = PARTS.into_iter().all(|(flag, bytes)| {
            !has(ours, flag) || (has(held, flag) && ours.payload.get(bytes.clone()) == held.payload.get(bytes))
        });
        return if is_kept { Held::Same } else { Held::Other };
    }
    let words = ours.payload[HEAD_LEN..].chunks_exact(4).zip(held.payload[HEAD_LEN..].chunks_exact(4));
    let differs = |&(index, (one, other)): &(usize, (&[u8], &[u8]))| {
        (word(one, 0) ^ word(other, 0)) & compared_bits(ours.id, index) != 0
    };
    let differences = words.enumerate().filter(differs).count();
    let [our_s, held_s] = [ours, held].map(|packet| {
        let week = week_of(packet, &|week| full_week(week, 10, now.week()));
        GpsTime::from_week(week, epoch_s(packet).into()).seconds()
    });
    // How far from now the epoch of a valid ephemeris or almanac may be.
    let (back_s, ahead_s) = if ours.id == AID_EPH { (2 * 3600, 3 * 3600) } else { (90 * DAY_S, 7 * DAY_S) };
    match differences {
        0 if held_s == our_s => Held::Same,
        // One damaged word with the epoch in it must not pass for a newer orbit.
        2.. if held_s > our_s && (-back_s..=ahead_s).contains(&(held_s - now.seconds())) => Held::Newer,
        _ => Held::Other,
    }
}

/// The bits of GPS's word that hold the orbit, the clock, the health and the issues of data. A receiver that has
/// heard the same record from the satellite has other reserved bits, and may have another week and other flags.
const fn compared_bits(id: Id, index: usize) -> u32 {
    match (id, index) {
        (AID_EPH, 0 | 4) => 0x00_00FF,
        (AID_EPH, 1..=3) => 0,
        (AID_EPH, 15) => 0xFF_FF00,
        (_, 7 | 23) => 0xFF_FFFC,
        _ => 0xFF_FFFF,
    }
}
