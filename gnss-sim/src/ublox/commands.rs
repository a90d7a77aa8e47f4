//! What a simulated u-blox does with each UBX message.

use gnss_codec::ublox::Packet;
use gnss_proto::{GpsTime, Kind, Position, Sat, UtcTime};

use super::aid::AID;
use super::memory::{self, Stored};
use super::reading::SYSTEMS;
use super::settings::Configured;
use super::{BOOT_US, Ublox, frame, navigation};
use crate::Fault;
use crate::engine::Forget;

const CFG: u8 = 0x06;
const MGA: u8 = 0x13;

// MGA-ACK's reasons.
const NO_TIME: u8 = 1;
const WRONG_VERSION: u8 = 2;
const WRONG_SIZE: u8 = 3;
const NOT_STORED: u8 = 4;
const UNKNOWN_TYPE: u8 = 6;

impl Ublox {
    /// Gives the frames that it answers with.
    pub(super) fn obey(&mut self, packet: Packet<'_>, now_us: u64, baud: u32) -> Vec<Vec<u8>> {
        let (class, id, payload) = (packet.id.class, packet.id.id, packet.payload);
        match (class, id, payload) {
            (0x0A, 0x04, []) => vec![frame(class, id, &self.version())],
            (CFG, 0x04, &[low, high, _, _]) => {
                self.restart(u16::from_le_bytes([low, high]), now_us);
                Vec::new()
            }
            (CFG, ..) => {
                let answer = if self.engine.fails() { None } else { self.configure(id, payload, baud) };
                let ack = frame(0x05, answer.is_some().into(), &[class, id]);
                match answer {
                    Some(Configured::Polled(answer)) => vec![frame(class, id, &answer), ack],
                    _ => vec![ack],
                }
            }
            (AID, ..) if self.speaks_aid() => self.obey_aid(id, payload, now_us),
            _ if self.generation < 8 => Vec::new(),
            (0x01, 0x07, []) => vec![navigation::pvt(&self.engine.solution(now_us))],
            (0x01, 0x35, []) => vec![navigation::sat(&self.engine.solution(now_us), &self.listed(now_us))],
            (0x01, 0x34, []) => {
                let hides = self.has(Fault::Unlisted);
                let is_listed = |sat: Sat, stored: &Stored| self.is_on(sat) && (stored.from_satellite || !hides);
                vec![frame(class, id, &self.memory.list(self.clock(now_us).unwrap_or_default(), is_listed))]
            }
            (MGA, 0x80, []) => {
                let entries = self.memory.database();
                let count = self.acknowledgement(id, &(entries.len() as u32).to_le_bytes(), Ok(()));
                entries.iter().map(|entry| frame(class, id, entry)).chain(count).collect()
            }
            (MGA, _, [_, _, _, _, ..]) => {
                let outcome = if self.engine.fails() { Err(NOT_STORED) } else { self.assist(id, payload, now_us) };
                if outcome.is_ok() {
                    self.accepted.insert(frame(class, id, payload));
                }
                let is_quiet = id == 0x40 && self.has(Fault::QuietTime);
                self.acknowledgement(id, payload, outcome).filter(|_| !is_quiet).into_iter().collect()
            }
            _ => Vec::new(),
        }
    }

    /// The hardware version, and the protocol version if this generation states one.
    pub(super) fn versions(&self) -> (&'static str, Option<&'static str>) {
        match self.generation {
            6 => ("00040007", None),
            7 => ("00070000", Some("PROTVER 14.00")),
            8 if self.has(Fault::OldNavx5) => ("00080000", Some("PROTVER 15.00")),
            8 => ("00080000", Some("PROTVER=18.00")),
            9 => ("00190000", Some("PROTVER=32.01")),
            _ => ("000A0000", Some("PROTVER=34.10")),
        }
    }

    fn version(&self) -> Vec<u8> {
        let (hardware, protocol) = self.versions();
        // As many texts as a real one has, since their length counts on a slow line.
        let texts =
            protocol.map(|protocol| ["FWVER=SIMULATED", protocol, "MOD=SIMULATED", "GPS;GLO;GAL;BDS", "SBAS;QZSS"]);
        let extensions: String = texts.iter().flatten().map(|text| format!("{text:\0<30}")).collect();
        format!("{:\0<30}{hardware:\0<10}{extensions}", "SIMULATED").into_bytes()
    }

    fn restart(&mut self, mask: u16, now_us: u64) {
        let clears = |bit: u16| mask >> bit & 1 == 1;
        self.memory.0.retain(|&(_, kind), _| !clears((kind == Kind::Almanac).into()));
        self.hui.restart(mask);
        self.engine.restart(now_us, BOOT_US, Forget { ephemerides: clears(0), position: clears(4), time: clears(8) });
    }

    fn acknowledgement(&mut self, id: u8, payload: &[u8], outcome: Result<(), u8>) -> Option<Vec<u8>> {
        let is_lost = self.engine.random.chance(self.engine.faults.lost_acks_percent);
        let head = [outcome.is_ok().into(), 0, outcome.err().unwrap_or(0), id];
        (self.acknowledges() && !is_lost).then(|| frame(MGA, 0x60, &[&head, &payload[..4]].concat()))
    }

    fn assist(&mut self, id: u8, payload: &[u8], now_us: u64) -> Result<(), u8> {
        let expect = |length| if payload.len() == length { Ok(()) } else { Err(WRONG_SIZE) };
        let clock = self.clock(now_us).filter(|_| now_us >= self.time_in_force_us).ok_or(NO_TIME);
        match (id, payload[0]) {
            // An entry of another firmware is taken, and means nothing.
            (0x80, _) => clock.and_then(|_| {
                memory::read_entry(payload).map_or(Ok(()), |(id, orbit, stored_at)| self.store(id, orbit, stored_at))
            }),
            _ if payload[1] != 0 => Err(WRONG_VERSION),
            (0x40, 0x10) => expect(24).and_then(|()| self.set_time(payload, now_us).ok_or(NOT_STORED)),
            (0x40, 0x01) => expect(20).and_then(|()| self.set_position(payload).ok_or(NOT_STORED)),
            // MGA-ANO is opaque, so it gives no orbit.
            (0x20, 0) => clock.and(expect(76)),
            (0x00, 5) => expect(20),
            (0x00, 6) => expect(16),
            _ => self.store(id, payload, clock?),
        }
    }

    fn set_time(&mut self, payload: &[u8], now_us: u64) -> Option<()> {
        let [month, day, hour, minute, second] = [6, 7, 8, 9, 10].map(|at| payload[at].into());
        let time = UtcTime::new(word(payload, 4) & 0xFFFF, month, day, hour, minute, second).ok()?;
        let time = time.with_micros(word(payload, 12) / 1000).ok()?;
        if self.engine.clock_error_us.is_none() {
            self.time_in_force_us = now_us + self.slow_time_us;
        }
        self.engine.set_time(now_us, time);
        self.time_accuracy_ms = Some((word(payload, 16) & 0xFFFF) * 1000 + word(payload, 20) / 1_000_000);
        Some(())
    }

    fn set_position(&mut self, payload: &[u8]) -> Option<()> {
        let signed = |offset| f64::from(word(payload, offset) as i32);
        self.engine.set_position(Position::new(signed(4) / 1e7, signed(8) / 1e7, signed(12) / 100.0).ok()?);
        self.position_accuracy_m = Some(word(payload, 16) / 100);
        Some(())
    }

    /// Stores an orbit message from the host.
    fn store(&mut self, id: u8, payload: &[u8], clock: GpsTime) -> Result<(), u8> {
        let &(_, system, lengths) = SYSTEMS.iter().find(|(known, ..)| *known == id).ok_or(UNKNOWN_TYPE)?;
        let (kind, length, number) = match *payload {
            [1, _, number, ..] => (Kind::Ephemeris, lengths[0], number),
            [2, _, number, ..] => (Kind::Almanac, lengths[1], number),
            _ => return Err(UNKNOWN_TYPE),
        };
        let sat = Sat::new(system, number.into()).map_err(|_| UNKNOWN_TYPE)?;
        let is_too_high =
            |fault: &Fault| matches!(*fault, Fault::Highest(last) if last.system() == system && sat > last);
        if payload.len() != length {
            return Err(WRONG_SIZE);
        }
        if self.has(Fault::Refuse(sat)) || self.faults.iter().any(is_too_high) {
            return Err(UNKNOWN_TYPE);
        }
        if !self.engine.random.chance(self.forgetful_percent) {
            let is_received = kind == Kind::Ephemeris && self.has(Fault::Newer(sat));
            let mut payload = payload.to_vec();
            if kind == Kind::Ephemeris && self.has(Fault::Corrupt(sat)) {
                // The top byte of the mean anomaly or, for GLONASS, of x. The index is the gnssId.
                payload[[27, 0, 11, 47, 0, 27, 11][usize::from(id)]] ^= if id == 6 { 0x02 } else { 0x08 };
            }
            self.memory.store(sat, kind, &payload, is_received, clock);
        }
        Ok(())
    }
}

pub(super) fn word(payload: &[u8], offset: usize) -> u32 {
    payload.get(offset..).and_then(<[u8]>::first_chunk).map_or(0, |bytes| u32::from_le_bytes(*bytes))
}
