//! A simulated u-blox.

mod commands;
mod memory;
mod reading;

use std::collections::{BTreeSet, VecDeque};

use gnss_codec::ublox::{Id, Mga, Packet};
use gnss_codec::written;
use gnss_proto::{GpsTime, Kind, Record, Sat};

use self::memory::Memory;
use self::reading::SYSTEMS;
use crate::engine::{Engine, engine_methods};
use crate::nmea::{self, Numbering};
use crate::random::Random;
use crate::{Fault, Line, Output, Receiver, Sky};

/// What u-blox's own library assumes.
const INPUT_BUFFER_LEN: usize = 1000;
/// Invented: how long it works on one message, and how long a restart of its engine takes.
const MESSAGE_US: u64 = 1000;
const BOOT_US: u64 = 100_000;

/// A simulated u-blox M10, or with [`Fault::Generation`] another. It starts cold and empty, with
/// NMEA on and acknowledgements off.
///
/// Messages wait in an input buffer of 1000 bytes, and one that does not fit is lost. The angles
/// in its GSV come from its own reading of the orbits that it was sent.
///
/// ```
/// use gnss_proto::{GpsTime, Position};
/// use gnss_sim::{Sky, Ublox, Wire};
///
/// let sky = Sky::synthetic(Position::new(48.1, 11.6, 520.0)?);
/// let mut wire = Wire::new(Ublox::new(sky, GpsTime::from_week(2450, 0)), 38_400);
/// wire.write(0, b"\xB5\x62\x0A\x04\x00\x00\x0E\x34");
/// assert!(wire.read(100_000).starts_with(b"\xB5\x62\x0A\x04\xBE\x00SIMULATED"));
/// # Ok::<(), gnss_proto::InvalidValue>(())
/// ```
#[derive(Debug)]
pub struct Ublox {
    engine: Engine,
    memory: Memory,
    generation: u32,
    acknowledges: bool,
    /// When it will be done with each message in its input buffer, and that message's length.
    input: VecDeque<(u64, usize)>,
    overruns: u32,
    accepted: BTreeSet<Vec<u8>>,
    time_in_force_us: u64,
    time_accuracy_ms: Option<u32>,
    position_accuracy_m: Option<u32>,
    faults: Vec<Fault>,
    message_us: u64,
    slow_time_us: u64,
    forgetful_percent: u8,
}

engine_methods!(Ublox);

impl Ublox {
    /// One under `sky`, whose time 0 is the true time `start`.
    pub fn new(sky: Sky, start: GpsTime) -> Self {
        Self {
            engine: Engine::under(sky, start),
            memory: Memory::default(),
            generation: 10,
            acknowledges: false,
            input: VecDeque::new(),
            overruns: 0,
            accepted: BTreeSet::new(),
            time_in_force_us: 0,
            time_accuracy_ms: None,
            position_accuracy_m: None,
            faults: Vec::new(),
            message_us: MESSAGE_US,
            slow_time_us: 0,
            forgetful_percent: 0,
        }
    }

    /// Starts with a fix, holding the ephemerides of the satellites in view and all almanacs.
    #[must_use]
    pub fn with_fix(mut self) -> Self {
        self.engine.fix(0, true);
        self.receive_orbits(0, Kind::Ephemeris);
        self.receive_orbits(0, Kind::Almanac);
        self
    }

    /// Starts with its acknowledgements of assistance on or off.
    #[must_use]
    pub fn with_acknowledgements(mut self, on: bool) -> Self {
        self.acknowledges = on;
        self
    }

    /// Whether its acknowledgements of assistance are on.
    pub fn acknowledges(&self) -> bool {
        self.acknowledges
    }

    /// The payload of each orbit that it holds, by satellite and kind.
    pub fn orbits(&self) -> impl Iterator<Item = (Sat, Kind, &[u8])> {
        self.memory.0.iter().map(|(&(sat, kind), stored)| (sat, kind, &stored.payload[..]))
    }

    /// Whether it has accepted this frame, whether or not it said so.
    pub fn has_accepted(&self, frame: &[u8]) -> bool {
        self.accepted.contains(frame)
    }

    /// How many messages were lost because its input buffer was full.
    pub fn overruns(&self) -> u32 {
        self.overruns
    }

    /// The accuracy that was claimed for the last time that it was sent.
    pub fn time_accuracy_ms(&self) -> Option<u32> {
        self.time_accuracy_ms
    }

    /// The accuracy that was claimed for the last position that it was sent.
    pub fn position_accuracy_m(&self) -> Option<u32> {
        self.position_accuracy_m
    }

    fn has(&self, fault: Fault) -> bool {
        self.faults.contains(&fault)
    }

    fn is_on(&self, sat: Sat) -> bool {
        !self.has(Fault::SystemOff(sat.system()))
    }

    fn clock(&self, now_us: u64) -> Option<GpsTime> {
        Some(self.engine.true_time(now_us).plus_micros(self.engine.clock_error_us?))
    }

    /// Stores what it would read from the satellites.
    fn receive_orbits(&mut self, now_us: u64, kind: Kind) {
        let (Some(sky), time) = (&self.engine.sky, self.engine.true_time(now_us)) else { return };
        let records: Vec<Record> = match kind {
            Kind::Ephemeris => sky.in_view(time).map(|(record, _)| record).collect(),
            Kind::Almanac => sky.records(kind, time),
        };
        for (record, mga) in records.iter().filter_map(|record| Some((record, Mga::from_record(record).ok()?))) {
            self.memory.store(record.sat(), kind, mga.packet().payload, true, time);
        }
    }

    fn write_view(&self, now_us: u64, out: &mut Output) {
        let Some((time, place)) = self.clock(now_us).zip(self.engine.believed_position) else { return };
        let view = self.memory.view(time, &place).into_iter().filter(|&(sat, _)| self.is_on(sat));
        let listed = nmea::listed(view.map(|(sat, (_, angles_deg))| (sat, angles_deg)), self.engine.tracked());
        for (_, system, _) in SYSTEMS {
            out.periodic.extend(nmea::gsa(system, &listed, Numbering::Nmea4));
            out.periodic.extend(nmea::gsv(system, &listed, Numbering::Nmea4));
        }
    }
}

fn frame(class: u8, id: u8, payload: &[u8]) -> Vec<u8> {
    written(|out| Packet { id: Id { class, id }, payload }.write(out))
}

impl Receiver for Ublox {
    fn message_length(&self, bytes: &[u8]) -> Option<usize> {
        let length = match *bytes {
            [0xB5, 0x62, _, _, low, high, ..] => {
                (usize::from(u16::from_le_bytes([low, high])) + 8).min(INPUT_BUFFER_LEN)
            }
            [0xB5] | [0xB5, 0x62, ..] => return None,
            _ => 1,
        };
        (bytes.len() >= length).then_some(bytes.len())
    }

    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        let Some(packet) = Packet::parse(line.bytes).filter(|_| self.engine.hears(line)) else { return };
        if self.engine.random.chance(self.engine.faults.lost_input_percent) {
            return;
        }
        self.input.retain(|&(done_us, _)| done_us > line.end_us);
        if self.input.iter().map(|(_, length)| length).sum::<usize>() + line.bytes.len() > INPUT_BUFFER_LEN {
            self.overruns += 1;
            return;
        }
        let done_us = self.input.back().map_or(line.end_us, |&(done_us, _)| done_us) + self.message_us;
        self.input.push_back((done_us, line.bytes.len()));
        for answer in self.obey(packet, line.end_us) {
            out.reply_at(done_us + self.engine.faults.late_us, answer);
        }
    }

    fn next_tick_us(&self) -> Option<u64> {
        Some(self.engine.next_tick_us)
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        let had_downloaded = self.engine.downloaded;
        self.engine.search(now_us, |time, place| self.memory.has_orbits(time, place));
        if self.engine.downloaded && !had_downloaded {
            self.receive_orbits(now_us, Kind::Ephemeris);
        }
        self.engine.write_fix(now_us, self.engine.fixed_us.is_some(), out);
        // Replies, such as a database, go first.
        if !out.is_busy() {
            self.write_view(now_us, out);
        }
    }

    fn add_fault(&mut self, fault: Fault) -> bool {
        let micros = |ms: u32| u64::from(ms) * 1000;
        match fault {
            Fault::Generation(generation @ 6..=10) => self.generation = generation,
            Fault::SlowInput(ms) => self.message_us = micros(ms),
            Fault::SlowTime(ms) => self.slow_time_us = micros(ms),
            Fault::Forgetful(percent) => self.forgetful_percent = percent,
            Fault::NoAcks | Fault::QuietTime | Fault::Unlisted | Fault::SystemOff(_) | Fault::Highest(_) => {
                self.faults.push(fault)
            }
            Fault::Refuse(_) | Fault::Newer(_) | Fault::Corrupt(_) => self.faults.push(fault),
            Fault::GpsTime => return false,
            _ => return self.engine.add_answer_fault(fault),
        }
        true
    }

    fn seed(&mut self, seed: u64) {
        self.engine.random = Random::new(seed);
    }
}
