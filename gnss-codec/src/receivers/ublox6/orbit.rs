//! AID-EPH and AID-ALM: the satellite, the hand-over word or the week, and then GPS's own words.
//!
//! Each word has 24 bits in the low end of 32. u-blox's service leaves other bits above them, which mean nothing.

use gnss_proto::record::{GpsAlmanac, GpsEphemeris};
use gnss_proto::time::{WEEK_S, full_week};
use gnss_proto::{GpsTime, Invalid, Record, Sat, System};

use super::aid::{AID_ALM, AID_EPH, Aid, word};
use super::held::holds_data;
use crate::receivers::ublox::{Error, Id, Packet};
use crate::shared::little_endian::put;
use crate::shared::lnav;

/// The bytes before GPS's words.
pub(super) const HEAD_LEN: usize = 8;
/// A satellite begins to send an ephemeris so long before its epoch.
const LEAD_S: u32 = 7200;
/// The low seven bits of a hand-over word: anti-spoofing is on, and the subframe is number 1.
const HOW_OF_SUBFRAME_1: u32 = 0b010_0100;
const HOW_SUBFRAME_BITS: u32 = 0b001_1100;
/// A week from this one on, in 2019, cannot have been cut to ten bits or have missed a rollover.
const FIRST_CERTAIN_WEEK: u32 = 2048;

/// The second word of a payload, and GPS's words as three bytes each. An almanac fills only the first third.
pub(crate) type Words = (u32, [u8; lnav::EPHEMERIS_LEN]);

impl Aid {
    /// The message for an ephemeris or almanac. Fails if the record is impossible, or is not of GPS.
    pub fn from_record(record: &Record) -> Result<Self, Error> {
        record.validate()?;
        let (mut stream, prn) = ([0; lnav::EPHEMERIS_LEN], record.sat().number());
        match record {
            _ if record.sat().system() != System::Gps => Err(Error::NoReceiverId(record.sat())),
            Record::GpsEphemeris(record) => {
                // The words hold the week of `toe`, so the time of sending must not be in the week before.
                let frames = (record.toe * 16).saturating_sub(LEAD_S) / 30;
                let how = (frames * 5 + 1) << 7 | HOW_OF_SUBFRAME_1;
                Ok(Self::from_words(AID_EPH, prn, &(how, lnav::write_ephemeris(record))))
            }
            Record::GpsAlmanac(record) => {
                put(&mut stream, 0, lnav::write_almanac(record));
                Ok(Self::from_words(AID_ALM, prn, &(record.week, stream)))
            }
            _ => Err(Error::NoReceiverId(record.sat())),
        }
    }

    pub(crate) fn from_words(id: Id, prn: u8, (second, stream): &Words) -> Self {
        let mut aid = Self::empty(id, length_of(id));
        aid.payload[0] = prn;
        put(&mut aid.payload, 4, second.to_le_bytes());
        for (to, from) in aid.payload[HEAD_LEN..length_of(id)].chunks_exact_mut(4).zip(stream.chunks_exact(3)) {
            to.copy_from_slice(&[from[2], from[1], from[0], 0]);
        }
        aid
    }
}

pub(super) const fn length_of(id: Id) -> usize {
    HEAD_LEN + 4 * if matches!(id, AID_EPH) { lnav::EPHEMERIS_LEN / 3 } else { lnav::ALMANAC_LEN / 3 }
}

/// The record in an AID-EPH or AID-ALM, with its week as near to `near` as it can be. `None` for any other
/// message, for a poll, and for the answer that the receiver holds none.
pub fn to_record(packet: Packet<'_>, near: GpsTime) -> Result<Option<Record>, Invalid> {
    Ok(read_orbit(packet, |week| full_week(week, 10, near.week()))?.map(|(record, _)| record))
}

/// The same with the words that the record was read from. `complete` gives the full week for its low ten bits.
pub(crate) fn read_orbit(
    packet @ Packet { id, payload }: Packet<'_>,
    complete: impl Fn(u32) -> u32,
) -> Result<Option<(Record, Words)>, Invalid> {
    if !matches!(id, AID_EPH | AID_ALM) || matches!(payload.len(), 0 | 1 | HEAD_LEN) {
        return Ok(None);
    }
    let length = length_of(id) as i64;
    Invalid::check("length of the payload", payload.len() as i64, length, length)?;
    let prn = word(payload, 0);
    // The pages of these ids hold health and UTC, not an orbit.
    if !holds_data(packet) || (id == AID_ALM && matches!(prn, 51 | 56 | 63)) {
        return Ok(None);
    }
    let (sat, mut stream) = (Sat::new(System::Gps, prn)?, [0; lnav::EPHEMERIS_LEN]);
    for (to, from) in stream.chunks_exact_mut(3).zip(payload[HEAD_LEN..].chunks_exact(4)) {
        to.copy_from_slice(&[from[2], from[1], from[0]]);
    }
    let week = week_of(packet, &complete);
    let read = match id {
        AID_EPH => lnav::read_ephemeris(prn, &stream)
            .map(|record| (GpsEphemeris { week, ..record }.into(), word(payload, 1) & 0xFF_FFFF)),
        _ => lnav::read_almanac(prn, week, &stream).map(|record: GpsAlmanac| (record.into(), week)),
    };
    let (record, second) = read.map_err(|invalid| invalid.of(sat))?;
    Ok(Some((record, (second, stream))))
}

/// Seconds into the week of an orbit's epoch.
pub(super) fn epoch_s(Packet { id, payload }: Packet<'_>) -> u32 {
    if id == AID_EPH { (word(payload, 17) >> 8 & 0xFFFF) * 16 } else { (word(payload, 3) >> 16 & 0xFF) * 4096 }
}

/// The full week of an orbit's epoch. An ephemeris holds the week in which it was sent.
pub(super) fn week_of(packet @ Packet { id, payload }: Packet<'_>, complete: &dyn Fn(u32) -> u32) -> u32 {
    const NEARLY_A_WEEK_S: i64 = WEEK_S - 12 * 3600;
    let second = word(payload, 1);
    if id == AID_ALM {
        return if second >= FIRST_CERTAIN_WEEK { second } else { complete(second % 1024) };
    }
    let week = complete(word(payload, 2) >> 14 & 0x3FF);
    // Some hosts fill the hand-over word with any number that is not 0.
    let has_time = second & HOW_SUBFRAME_BITS == HOW_OF_SUBFRAME_1 & HOW_SUBFRAME_BITS;
    match i64::from(epoch_s(packet)) - i64::from(second >> 7 & 0x1_FFFF) * 6 {
        ahead_s if has_time && ahead_s < -NEARLY_A_WEEK_S => week + 1,
        ahead_s if has_time && ahead_s > NEARLY_A_WEEK_S => week.saturating_sub(1),
        _ => week,
    }
}
