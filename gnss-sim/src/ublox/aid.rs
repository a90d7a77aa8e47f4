//! UBX-AID, the assistance of a u-blox 6 or 7: GPS only, and never acknowledged.

use gnss_proto::time::WEEK_S;
use gnss_proto::{GpsTime, Kind, Position, Record, Sat, System};

use super::commands::word;
use super::{Ublox, frame, subframes};
use crate::Fault;
use crate::orbit::geodetic;
use crate::packed::packed;
use crate::receiver::sentence;
use crate::sky::LEAP;

pub(super) const AID: u8 = 0x0B;
const INI: u8 = 0x01;
const HUI: u8 = 0x02;
const ALM: u8 = 0x30;
const EPH: u8 = 0x31;

// AID-INI's flags.
const HAS_POSITION: u32 = 0x01;
const HAS_TIME: u32 = 0x02;
const GEODETIC: u32 = 0x20;
const NO_HEIGHT: u32 = 0x40;

const HUI_LEN: usize = 72;
const HUI_FLAGS: usize = 68;
/// Health, UTC and Klobuchar: each one's flag, its bytes, and the bit of CFG-RST's mask that clears it.
const HUI_PARTS: [(u8, std::ops::Range<usize>, u16); 3] = [(1, 0..4, 2), (2, 4..36, 7), (4, 36..68, 3)];

/// The payload of AID-HUI, with zeros in the parts that the receiver lacks.
#[derive(Debug)]
pub(super) struct Hui([u8; HUI_LEN]);

impl Hui {
    pub(super) const EMPTY: Self = Self([0; HUI_LEN]);

    /// Whether the message had any part.
    fn store(&mut self, payload: &[u8]) -> bool {
        for (flag, bytes, _) in HUI_PARTS.into_iter().filter(|(flag, ..)| payload[HUI_FLAGS] & flag != 0) {
            self.0[bytes.clone()].copy_from_slice(&payload[bytes]);
            self.0[HUI_FLAGS] |= flag;
        }
        payload[HUI_FLAGS] & 7 != 0
    }

    pub(super) fn restart(&mut self, mask: u16) {
        for (flag, bytes, _) in HUI_PARTS.into_iter().filter(|(.., bit)| mask >> bit & 1 == 1) {
            self.0[bytes].fill(0);
            self.0[HUI_FLAGS] &= !flag;
        }
    }
}

impl Ublox {
    /// The payload that a u-blox 6 or 7 now holds for AID-EPH (`id` 0x31), AID-ALM (0x30) or AID-HUI
    /// (0x02, for which `prn` is ignored). One from the host is as it was sent.
    pub fn held_aid(&self, id: u8, prn: u8) -> Option<Vec<u8>> {
        let kind = match id {
            _ if !self.speaks_aid() => return None,
            HUI => return (self.hui.0[HUI_FLAGS] != 0).then(|| self.hui.0.to_vec()),
            EPH => Kind::Ephemeris,
            ALM => Kind::Almanac,
            _ => return None,
        };
        Some(self.memory.0.get(&(Sat::new(System::Gps, prn.into()).ok()?, kind))?.payload.clone())
    }

    pub(super) fn speaks_aid(&self) -> bool {
        self.generation < 8
    }

    /// Gives the frames that it answers with.
    pub(super) fn obey_aid(&mut self, id: u8, payload: &[u8], now_us: u64) -> Vec<Vec<u8>> {
        let mut answers = match (id, payload) {
            (INI, []) => vec![self.time_and_position(now_us)],
            (HUI, []) => vec![self.hui.0.to_vec()],
            (EPH | ALM, []) => (1..=32).map(|prn| self.polled_orbit(id, prn)).collect(),
            (EPH | ALM, &[prn @ 1..=32]) => vec![self.polled_orbit(id, prn)],
            _ => {
                if !self.engine.fails() && self.take_aid(id, payload, now_us) {
                    self.accepted.insert(frame(AID, id, payload));
                }
                Vec::new()
            }
        };
        answers.retain(|_| !self.engine.random.chance(self.engine.faults.lost_acks_percent));
        answers.iter().map(|answer| frame(AID, id, answer)).collect()
    }

    /// Stores an orbit that it has read from a satellite.
    pub(super) fn receive_subframes(&mut self, record: &Record, time: GpsTime) {
        let payload = match record {
            Record::GpsEphemeris(ephemeris) => subframes::write_ephemeris(ephemeris),
            Record::GpsAlmanac(almanac) => subframes::write_almanac(almanac),
            _ => return,
        };
        if record.sat().system() == System::Gps {
            let reading = subframes::read(record.kind(), &payload, time);
            self.memory.store_read(record.sat(), record.kind(), &payload, reading, true, time);
        }
    }

    /// Whether it stored the message.
    fn take_aid(&mut self, id: u8, payload: &[u8], now_us: u64) -> bool {
        // An orbit's second word is its HOW or its week, and 0 there marks an empty message.
        match (id, payload.len()) {
            (INI, 48) => self.initialise(payload, now_us),
            (HUI, HUI_LEN) => self.hui.store(payload),
            (EPH, 104) if word(payload, 4) != 0 => self.take_orbit(Kind::Ephemeris, payload, now_us),
            (ALM, 40) if word(payload, 4) != 0 => self.take_orbit(Kind::Almanac, payload, now_us),
            _ => false,
        }
    }

    /// Whether it took all that the flags name.
    fn initialise(&mut self, payload: &[u8], now_us: u64) -> bool {
        let flags = word(payload, 44);
        let took_time = (flags & HAS_TIME != 0).then(|| self.take_time(payload, now_us));
        let took_position = (flags & HAS_POSITION != 0).then(|| self.take_position(payload, flags));
        took_time.or(took_position).is_some() && took_time != Some(false) && took_position != Some(false)
    }

    fn take_time(&mut self, payload: &[u8], now_us: u64) -> bool {
        let (week, of_week_ms) = (word(payload, 16) >> 16, i64::from(word(payload, 20)));
        if self.engine.faults.refuses_time || of_week_ms >= WEEK_S * 1000 {
            return false;
        }
        let of_week_us = of_week_ms * 1000 + i64::from(word(payload, 24) as i32) / 1000;
        self.engine.set_time(now_us, GpsTime::from_week(week, 0).plus_micros(of_week_us).to_utc(&LEAP));
        self.time_accuracy_ms = Some(word(payload, 28).saturating_add(word(payload, 32) / 1_000_000));
        true
    }

    fn take_position(&mut self, payload: &[u8], flags: u32) -> bool {
        let numbers = [0, 4, 8].map(|offset| f64::from(word(payload, offset) as i32));
        let [latitude_deg, longitude_deg, height_m] = match flags & GEODETIC {
            0 => geodetic(numbers.map(|cm| cm / 100.0)),
            _ => [numbers[0] / 1e7, numbers[1] / 1e7, if flags & NO_HEIGHT == 0 { numbers[2] / 100.0 } else { 0.0 }],
        };
        let Ok(position) = Position::new(latitude_deg, longitude_deg, height_m) else { return false };
        self.engine.set_position(position);
        self.position_accuracy_m = Some(word(payload, 12) / 100);
        true
    }

    fn take_orbit(&mut self, kind: Kind, payload: &[u8], now_us: u64) -> bool {
        let Ok(sat) = Sat::new(System::Gps, word(payload, 0)) else { return false };
        if self.has(Fault::Refuse(sat)) || self.engine.random.chance(self.forgetful_percent) {
            return false;
        }
        // The true time stands in for the week that firmware is built with, which completes a 10-bit week.
        let time = self.engine.true_time(now_us);
        let read = |payload: &[u8]| subframes::read(kind, payload, time);
        let mut payload = payload.to_vec();
        if kind == Kind::Ephemeris && self.has(Fault::Newer(sat)) {
            let sent_s = read(&payload).epoch_s;
            if self.memory.0.get(&(sat, kind)).is_none_or(|held| read(&held.payload).epoch_s <= sent_s) {
                subframes::make_newer(&mut payload, time);
                self.memory.store_read(sat, kind, &payload, read(&payload), true, time);
            }
            return false;
        }
        if kind == Kind::Ephemeris && self.has(Fault::Corrupt(sat)) {
            subframes::corrupt(&mut payload);
        }
        self.memory.store_read(sat, kind, &payload, read(&payload), false, self.clock(now_us).unwrap_or(time))
    }

    fn polled_orbit(&self, id: u8, prn: u8) -> Vec<u8> {
        let mut payload = self.held_aid(id, prn).unwrap_or_else(|| packed![u32::from(prn), 0u32]);
        // The top byte of a word is not data. u-blox's own download has 0 or 2 there.
        payload[8..].chunks_mut(4).skip(1).step_by(3).for_each(|word| word[3] = 2);
        payload
    }

    fn time_and_position(&self, now_us: u64) -> Vec<u8> {
        let (clock, position) = (self.clock(now_us), self.engine.believed_position);
        let flags = clock.map_or(0, |_| HAS_TIME) | position.map_or(0, |_| HAS_POSITION);
        let [x, y, z] = position.map_or([0; 3], |position| position.ecef_m().map(|m| (m * 100.0).round() as i32));
        let accuracy_cm = position.and(self.position_accuracy_m).unwrap_or(0).saturating_mul(100);
        let accuracy_ms = clock.and(self.time_accuracy_ms).unwrap_or(0);
        let time = clock.unwrap_or_default();
        let (week, micros) = (time.week() as u16, time.subsec_micros());
        let (of_week_ms, nanos) = (time.seconds_of_week() * 1000 + micros / 1000, micros % 1000 * 1000);
        packed![x, y, z, accuracy_cm, 0u16, week, of_week_ms, nanos, accuracy_ms, 0u32, 0u64, flags]
    }
}

/// A sentence as a GPS-only receiver of NMEA 2.3 prints it: with the talker GP, and RMC without a status at its end.
pub(super) fn as_gps_sentence(message: Vec<u8>) -> Vec<u8> {
    let text = String::from_utf8_lossy(&message);
    let Some((body, _)) = text.strip_prefix("$GN").and_then(|rest| rest.split_once('*')) else { return message };
    let body = body.strip_suffix(",V").filter(|_| body.starts_with("RMC")).unwrap_or(body);
    sentence(&format!("GP{body}"))
}
