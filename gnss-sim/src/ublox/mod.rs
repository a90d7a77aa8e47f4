//! A simulated u-blox.

mod aid;
mod commands;
mod memory;
mod navigation;
mod reading;
mod settings;
mod subframes;

use std::collections::BTreeSet;

use gnss_codec::ublox::{Id, Mga, Packet};
use gnss_codec::written;
use gnss_proto::{GpsTime, Kind, Record, Sat, System};

use self::aid::{Hui, as_gps_sentence};
use self::memory::Memory;
use self::settings::Settings;
use crate::engine::{Engine, engine_methods};
use crate::input::{InputBuffer, after_sentence, sentence_or_frame_length};
use crate::nmea::{self, Listed, Numbering};
use crate::printer::{INVENTED_LOAD, Printer, Rates, is_due};
use crate::random::Random;
use crate::receiver::sentence;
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
/// in its GSV and NAV-SAT come from its own reading of the orbits that it was sent. Generations 6 and 7
/// have GPS alone, and take UBX-AID in place of MGA.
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
    hui: Hui,
    generation: u32,
    settings: Settings,
    /// The settings that it starts with, also after a reboot.
    saved: Settings,
    printer: Printer,
    accepted: BTreeSet<Vec<u8>>,
    time_in_force_us: u64,
    time_accuracy_ms: Option<u32>,
    position_accuracy_m: Option<u32>,
    faults: Vec<Fault>,
    slow_time_us: u64,
    forgetful_percent: u8,
}

engine_methods!(Ublox);

impl Ublox {
    /// One under `sky`, whose time 0 is the true time `start`.
    pub fn new(sky: Sky, start: GpsTime) -> Self {
        let mut engine = Engine::under(sky, start);
        engine.input = InputBuffer::new(INPUT_BUFFER_LEN, MESSAGE_US);
        Self {
            engine,
            memory: Memory::default(),
            hui: Hui::EMPTY,
            generation: 10,
            settings: Settings::FACTORY,
            saved: Settings::FACTORY,
            printer: Printer::new(INVENTED_LOAD),
            accepted: BTreeSet::new(),
            time_in_force_us: 0,
            time_accuracy_ms: None,
            position_accuracy_m: None,
            faults: Vec::new(),
            slow_time_us: 0,
            forgetful_percent: 0,
        }
    }

    pub(crate) fn generation_6(sky: Sky, start: GpsTime) -> Self {
        Self { generation: 6, ..Self::new(sky, start) }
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
        self.save(|settings| settings.acknowledges = on.into());
        self
    }

    /// Whether its acknowledgements of assistance are on.
    pub fn acknowledges(&self) -> bool {
        self.settings.acknowledges == 1
    }

    /// Whether NMEA is on for its port, with at least one sentence.
    pub fn prints_nmea(&self) -> bool {
        self.settings.printed_rates() != Rates::OFF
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
        self.engine.input.overruns
    }

    /// The accuracy that was claimed for the last time that it was sent.
    pub fn time_accuracy_ms(&self) -> Option<u32> {
        self.time_accuracy_ms
    }

    /// The accuracy that was claimed for the last position that it was sent.
    pub fn position_accuracy_m(&self) -> Option<u32> {
        self.position_accuracy_m
    }

    /// Changes a setting now, and for after a reboot.
    fn save(&mut self, change: impl Fn(&mut Settings)) {
        change(&mut self.settings);
        change(&mut self.saved);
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

    fn set_generation(&mut self, generation: u32) {
        let spoke_aid = self.speaks_aid();
        self.generation = generation;
        // The orbits from `with_fix` are held as the other generation's messages.
        if self.speaks_aid() != spoke_aid && !std::mem::take(&mut self.memory.0).is_empty() {
            self.receive_orbits(0, Kind::Ephemeris);
            self.receive_orbits(0, Kind::Almanac);
        }
    }

    fn text_sentence(&self, fields: &str) -> Vec<u8> {
        sentence(&format!("{}TXT,01,01,{fields}", if self.speaks_aid() { "GP" } else { "GN" }))
    }

    /// Stores what it would read from the satellites.
    fn receive_orbits(&mut self, now_us: u64, kind: Kind) {
        let (Some(sky), time) = (&self.engine.sky, self.engine.true_time(now_us)) else { return };
        let records: Vec<Record> = match kind {
            Kind::Ephemeris => sky.in_view(time).map(|(record, _)| record).collect(),
            Kind::Almanac => sky.records(kind, time),
        };
        if self.speaks_aid() {
            return records.iter().for_each(|record| self.receive_subframes(record, time));
        }
        for (record, mga) in records.iter().filter_map(|record| Some((record, Mga::from_record(record).ok()?))) {
            self.memory.store(record.sat(), kind, mga.packet().payload, true, time);
        }
    }

    /// The satellites of its GSV and NAV-SAT.
    fn listed(&self, now_us: u64) -> Vec<Listed> {
        let Some((time, place)) = self.clock(now_us).zip(self.engine.believed_position) else { return Vec::new() };
        let view = self.memory.view(time, &place).into_iter().filter(|&(sat, _)| self.is_on(sat));
        nmea::listed(view.map(|(sat, (_, angles_deg))| (sat, angles_deg)), self.engine.tracked())
    }

    /// Real firmware answers another maker's sentence with a complaint.
    fn complain(&self, line: &Line<'_>, out: &mut Output) {
        let Some(address) = line.sentence().map(|heard| heard.address()) else { return };
        if address.starts_with(b"P") && address != b"PUBX" && self.prints_nmea() {
            let name = String::from_utf8_lossy(&address[..address.len().min(4)]);
            let complaint = self.text_sentence(&format!("01,{name} inv format"));
            out.reply_at(line.end_us + self.engine.faults.late_us, complaint);
        }
    }
}

fn frame(class: u8, id: u8, payload: &[u8]) -> Vec<u8> {
    written(|out| Packet { id: Id { class, id }, payload }.write(out))
}

impl Receiver for Ublox {
    fn message_length(&self, bytes: &[u8]) -> Option<usize> {
        sentence_or_frame_length(bytes, [0xB5, 0x62], |frame| {
            let &[_, _, _, _, low, high, ..] = frame else { return None };
            Some((usize::from(u16::from_le_bytes([low, high])) + 8).min(INPUT_BUFFER_LEN))
        })
    }

    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        if !self.engine.hears(line) {
            return;
        }
        let bytes = after_sentence(line.bytes);
        let Some(packet) = Packet::parse(bytes) else { return self.complain(line, out) };
        if self.engine.random.chance(self.engine.faults.lost_input_percent) {
            return;
        }
        let Some(reply_us) = self.engine.admit(line.end_us, bytes.len()) else { return };
        let answers = self.obey(packet, line.end_us, out.baud);
        if self.settings.ubx_out == 1 {
            answers.into_iter().for_each(|answer| out.reply_at(reply_us, answer));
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
        self.engine.update_tracked(now_us);
        let (mut solution, settings) = (self.engine.solution(now_us), self.settings);
        let listed = self.listed(now_us);
        if self.speaks_aid() {
            solution.used = self.engine.tracked().iter().filter(|(sat, _)| sat.system() == System::Gps).count();
            // For GPS, a Teseo's numbering is that of every NMEA before version 4.
            self.printer.print(settings.printed_rates(), &solution, Numbering::Teseo, &listed, out);
            out.periodic = out.periodic.drain(..).map(as_gps_sentence).collect();
            return;
        }
        self.printer.print(settings.printed_rates(), &solution, Numbering::Nmea4, &listed, out);
        let is_reported = |rate: u8| settings.ubx_out == 1 && is_due(rate, solution.second);
        if is_reported(settings.pvt_rate) {
            out.periodic(navigation::pvt(&solution));
        }
        if is_reported(settings.sat_rate) {
            out.periodic(navigation::sat(&solution, &listed));
        }
    }

    fn add_fault(&mut self, fault: Fault) -> bool {
        let micros = |ms: u32| u64::from(ms) * 1000;
        match fault {
            Fault::Generation(generation @ 6..=10) => self.set_generation(generation),
            Fault::RefuseTime if self.speaks_aid() => self.engine.faults.refuses_time = true,
            Fault::BinaryOnly => self.save(|saved| (saved.nmea_out, saved.pvt_rate, saved.sat_rate) = (0, 1, 1)),
            Fault::NoUbx => self.save(|saved| saved.ubx_out = 0),
            Fault::OldNavx5 | Fault::LongNavx5 => {
                // Later generations have no CFG-NAVX5.
                self.generation = self.generation.min(8);
                self.faults.push(fault);
            }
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

    fn reboot(&mut self, now_us: u64, out: &mut Output) -> u64 {
        let booted_us = self.engine.reboot(now_us);
        self.memory.0.clear();
        self.hui = Hui::EMPTY;
        self.accepted.clear();
        (self.settings, self.time_accuracy_ms, self.position_accuracy_m) = (self.saved, None, None);
        for text in ["u-blox AG - www.u-blox.com", &format!("HW UBX {}", self.versions().0)] {
            if self.prints_nmea() {
                out.reply_at(booted_us, self.text_sentence(&format!("02,{text}")));
            } else if self.settings.ubx_out == 1 {
                // UBX-INF-NOTICE
                out.reply_at(booted_us, frame(0x04, 0x02, text.as_bytes()));
            }
        }
        booted_us
    }
}
