//! A simulated Quectel L76, which has a MediaTek chip.

mod orbits;
mod rates;

use gnss_codec::epo;
use gnss_codec::mediatek::{self, Command, EpoMessage, Outcome, Poll};
use gnss_codec::sentence::Sentence;
use gnss_proto::record::GlonassEphemeris;
use gnss_proto::{GpsTime, Kind, LeapSeconds, Measurement, Record, SPEED_OF_LIGHT_M_S, System};

use crate::engine::{Engine, Forget, engine_methods};
use crate::epo::{EpoMemory, Taken};
use crate::nmea::Numbering;
use crate::printer::{INVENTED_LOAD, Printer, Rates};
use crate::random::Random;
use crate::receiver::sentence;
use crate::{Fault, Line, Output, Receiver, Sky};

/// Invented: how long a restart takes.
const BOOT_US: u64 = 300_000;

/// A simulated L76. It starts with a fix, holding every record of its sky, with NMEA on and raw
/// output off. What a restart drops is back with the next fix, but for EPO, which only a hot start keeps.
///
/// ```
/// use gnss_proto::{GpsTime, Position};
/// use gnss_sim::{L76, Sky, Wire};
///
/// let sky = Sky::synthetic(Position::new(48.1, 11.6, 520.0)?);
/// let mut wire = Wire::new(L76::new(sky, GpsTime::from_week(2450, 0)), 115_200);
/// wire.write(0, b"$PMTK474,1*28\r\n");
/// assert!(wire.read(100_000).starts_with(b"$PMTK711,01,0992,"));
/// # Ok::<(), gnss_proto::InvalidValue>(())
/// ```
#[derive(Debug)]
pub struct L76 {
    sky: Sky,
    engine: Engine,
    output: mediatek::Output,
    /// What it puts out when it starts, also after a reboot.
    saved_output: mediatek::Output,
    rates: Rates,
    printer: Printer,
    has_almanacs: bool,
    /// The count of cycle slips. Each restart adds one, since it breaks the carrier phase.
    slips: u16,
    /// The faults that concern the polls of one satellite.
    poll_faults: Vec<Fault>,
    epo: EpoMemory,
    /// Its answer to an EPO record names the satellite, as an MT3333's does.
    names_epo: bool,
}

engine_methods!(L76);

impl L76 {
    /// An L76 under `sky` that is switched on at the true time `start`.
    pub fn new(sky: Sky, start: GpsTime) -> Self {
        let mut engine = Engine::under(sky.clone(), start);
        engine.fix(0, true);
        let output = mediatek::Output { nmea: true, raw: false };
        Self {
            sky,
            engine,
            output,
            saved_output: output,
            rates: rates::FACTORY,
            printer: Printer::in_turns(INVENTED_LOAD),
            has_almanacs: true,
            slips: 0,
            poll_faults: Vec::new(),
            epo: EpoMemory::default(),
            names_epo: false,
        }
    }

    /// Sets what it puts out, as `$PQRAW` does.
    #[must_use]
    pub fn with_output(mut self, output: mediatek::Output) -> Self {
        (self.output, self.saved_output) = (output, output);
        self
    }

    /// What it puts out.
    pub fn output(&self) -> mediatek::Output {
        self.output
    }

    /// The sentence with which an L76 that holds `record` answers `poll`.
    pub fn answer_to(poll: Poll, record: Option<&Record>) -> Vec<u8> {
        sentence(&orbits::answer(poll, record))
    }

    /// When it got its fix, if it has one.
    pub fn fixed_us(&self) -> Option<u64> {
        self.engine.fixed_us
    }

    /// The EPO records that it holds.
    pub fn epo(&self) -> impl Iterator<Item = &epo::Record> {
        self.epo.held.values()
    }

    /// How many messages were lost because its input buffer was full.
    pub fn overruns(&self) -> u32 {
        self.engine.input.overruns
    }

    fn handle(&mut self, heard: &Sentence<'_>, now_us: u64, out: &mut Output) {
        let number =
            heard.address().strip_prefix(b"PMTK").and_then(|digits| std::str::from_utf8(digits).ok()?.parse().ok());
        let outcome = match Command::parse(heard) {
            _ if number == Some(314) => self.set_rates(heard),
            Ok(Some(command)) => return self.obey(command, now_us, out),
            Ok(None) if number == Some(721) => match EpoMessage::parse(heard) {
                Ok(Some(EpoMessage::Record(record))) => return self.take_epo(record, out),
                _ => Outcome::Invalid,
            },
            Ok(None) if number == Some(0) => Outcome::Done,
            Ok(None) => Outcome::Unsupported,
            Err(_) => Outcome::Invalid,
        };
        match number {
            // An acknowledgement that comes back, through a terminal's echo, must not start a loop.
            Some(1) => {}
            Some(number) => out.reply(acknowledgement(number, outcome)),
            None if heard.address() == b"PQRAW" && outcome == Outcome::Invalid => out.reply(sentence("PQRAW,W,ERROR")),
            None => {}
        }
    }

    fn set_rates(&mut self, heard: &Sentence<'_>) -> Outcome {
        let Some(rates) = rates::read(heard) else { return Outcome::Invalid };
        if self.engine.fails() {
            return Outcome::Failed;
        }
        self.rates = rates;
        Outcome::Done
    }

    fn take_epo(&mut self, record: epo::Record, out: &mut Output) {
        let outcome = match self.epo.take(record, &mut self.engine) {
            Some(Taken::Accepted) => Outcome::Done,
            Some(Taken::Refused) => Outcome::Failed,
            Some(Taken::Unsupported) => Outcome::Unsupported,
            None => return,
        };
        let name = if self.names_epo { format!(",{:X},00000000", record.id()) } else { String::new() };
        out.reply(sentence(&format!("PMTK001,721,{}{name}", outcome as u8)));
    }

    fn obey(&mut self, command: Command, now_us: u64, out: &mut Output) {
        let ack = |outcome| acknowledgement(command.number().unwrap_or(0), outcome);
        match command {
            Command::HotStart | Command::WarmStart | Command::ColdStart => self.restart(command, now_us, out),
            Command::GetVersion => out.reply(sentence("PMTK705,SIMULATED,0000,L76,1.0")),
            Command::GetOutput => {
                out.reply(sentence(&format!("PQRAW,R,{},{}", u8::from(self.output.nmea), u8::from(self.output.raw))));
            }
            Command::SetOutput(_) if self.engine.fails() => out.reply(sentence("PQRAW,W,ERROR")),
            Command::SetOutput(output) => {
                self.output = output;
                out.reply(sentence("PQRAW,W,OK"));
            }
            _ if self.engine.fails() => out.reply(ack(Outcome::Failed)),
            Command::Poll(poll) => self.answer(poll, now_us, out),
            Command::SetTime(time) => {
                self.engine.set_time(now_us, time);
                out.reply(ack(Outcome::Done));
            }
            Command::SetPosition(position, time) => {
                self.engine.set_position(position);
                self.engine.set_time(now_us, time);
                out.reply(ack(Outcome::Done));
            }
            _ => out.reply(ack(Outcome::Unsupported)),
        }
    }

    fn answer(&self, poll: Poll, now_us: u64, out: &mut Output) {
        let has = |fault| poll.kind() == Kind::Ephemeris && self.poll_faults.contains(&fault);
        if has(Fault::Unanswered(poll.sat())) {
            return;
        }
        let answer = Self::answer_to(poll, self.held(poll, now_us).as_ref());
        let straddles = has(Fault::Straddle(poll.sat())) && answer.starts_with(b"$PMTK710,");
        out.reply(if straddles { with_another_iode_in_subframe_3(&answer) } else { answer });
    }

    fn restart(&mut self, command: Command, now_us: u64, out: &mut Output) {
        let cold = command == Command::ColdStart;
        let forget = Forget { ephemerides: command != Command::HotStart, position: cold, time: cold };
        self.engine.restart(now_us, BOOT_US, forget);
        self.has_almanacs &= !cold;
        self.epo.held.retain(|_, _| !forget.ephemerides);
        self.boot(out);
    }

    /// What follows any restart.
    fn boot(&mut self, out: &mut Output) {
        self.slips = (self.slips + 1) % 999;
        for body in ["PMTK011,MTKGPS", "PMTK010,001", "PMTK010,002"] {
            out.reply_at(self.engine.started_us(), sentence(body));
        }
    }

    fn held(&self, poll: Poll, now_us: u64) -> Option<Record> {
        let holds = if poll.kind() == Kind::Almanac { self.has_almanacs } else { self.engine.downloaded };
        let find = |kind| self.sky.record(kind, poll.sat(), self.engine.true_time(now_us));
        let mut record = find(poll.kind()).filter(|_| holds)?;
        // A reader takes the almanacs' day from here, and files do not keep it.
        if let (Record::GlonassEphemeris(ephemeris @ GlonassEphemeris { na: 0, .. }), almanac) =
            (&mut record, find(Kind::Almanac))
        {
            ephemeris.na = if let Some(Record::GlonassAlmanac(almanac)) = almanac { almanac.na } else { ephemeris.nt };
        }
        Some(record)
    }

    fn write_raw(&self, now_us: u64, out: &mut Output) {
        let (time, tick_ms) = (self.engine.true_time(now_us), (now_us / 1000) as u32);
        for seen in self.sky.observe(time) {
            let issue = match seen.ephemeris {
                Record::GpsEphemeris(record) => Some(record.iode),
                Record::GlonassEphemeris(record) => Some(record.tb),
                Record::BeidouEphemeris(record) => Some(record.aode),
                _ => None,
            };
            if let Some(body) = channel(&seen.measurement, seen.position_m, issue, self.slips) {
                out.periodic(sentence(&body));
            }
        }
        out.periodic(sentence(&group(tick_ms, time)));
        out.periodic(sentence(&format!("PMTKVNED,{tick_ms},0.00,0.00,0.00,0.00,0.00")));
    }
}

fn acknowledgement(command: u16, outcome: Outcome) -> Vec<u8> {
    sentence(&format!("PMTK001,{command},{}", outcome as u8))
}

/// The body of `$PMTKCHL`; `None` for a system that it cannot name. `issue` is the IODE or `tb`.
fn channel(measured: &Measurement, position_m: [f64; 3], issue: Option<u32>, slips: u16) -> Option<String> {
    const SYSTEMS: [System; 4] = [System::Gps, System::Glonass, System::Beidou, System::Galileo];
    let system = SYSTEMS.iter().position(|&system| system == measured.sat.system())?;
    let [range, phase, doppler, cn0] =
        [measured.pseudorange_m, measured.phase_cycles, measured.doppler_hz, measured.cn0_dbhz]
            .map(Option::unwrap_or_default);
    let (phase, slips) = if measured.sat.is_geostationary() { (0.0, 999) } else { (phase, slips) };
    let [x, y, z] = position_m.map(|part| part as f32);
    Some(format!(
        "PMTKCHL,{system},{:03},{range:.2},{phase:.3},{doppler:.1},{slips},{cn0:.0},{x:.2},{y:.2},{z:.2},{:02},{},0.00,0,3,{:.6},0",
        measured.sat.number(),
        measured.channel.map_or(0, |channel| channel.saturating_add(8)),
        issue.map_or(String::new(), |issue| format!("{issue:02X}")),
        (range / SPEED_OF_LIGHT_M_S * 1000.0).fract() * 1023.0,
    ))
}

/// The body of `$PMTKGRP`, as after a fix and with no clock bias.
fn group(tick_ms: u32, time: GpsTime) -> String {
    let (second, milli, week) = (time.seconds_of_week(), time.subsec_micros() / 1000, time.week());
    format!("PMTKGRP,{tick_ms},{second:08}.{milli:03},{week},3,{},0,0,0,1", LeapSeconds::BUILT_IN.at(time))
}

/// That IODE is the first byte of the last word of `$PMTK710`.
fn with_another_iode_in_subframe_3(answer: &[u8]) -> Vec<u8> {
    let text = String::from_utf8_lossy(answer);
    let body = text[1..].split('*').next().unwrap_or_default();
    let (before, last_word) = body.split_at(body.len() - 6);
    sentence(&format!("{before}{:06X}", u32::from_str_radix(last_word, 16).unwrap_or(0) ^ 0x01_0000))
}

impl Receiver for L76 {
    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        let Some(heard) = line.sentence().filter(|heard| heard.has_checksum() && self.engine.hears(line)) else {
            return;
        };
        if let Some(reply_us) = self.engine.admit_sentence(line.end_us, &heard) {
            out.answering_at(reply_us, |out| self.handle(&heard, line.end_us, out));
        }
    }

    fn next_tick_us(&self) -> Option<u64> {
        Some(self.engine.next_tick_us)
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        self.engine.search(now_us, |time, _| self.epo.is_enough(&self.sky, time));
        let fixed = self.engine.fixed_us.is_some();
        self.has_almanacs |= fixed;
        let rates = if self.output.nmea { self.rates } else { Rates::OFF };
        self.engine.update_view(now_us);
        self.printer.print(rates, &self.engine.solution(now_us), Numbering::Nmea4, &self.engine.true_sky(), out);
        if self.output.raw && fixed {
            self.write_raw(now_us, out);
        }
    }

    fn add_fault(&mut self, fault: Fault) -> bool {
        if matches!(fault, Fault::Straddle(_) | Fault::Unanswered(_)) {
            self.poll_faults.push(fault);
            return true;
        }
        self.names_epo |= fault == Fault::OtherAcks;
        fault == Fault::OtherAcks || self.epo.add_fault(fault) || self.engine.add_answer_fault(fault)
    }

    fn seed(&mut self, seed: u64) {
        self.engine.random = Random::new(seed);
    }

    fn reboot(&mut self, now_us: u64, out: &mut Output) -> u64 {
        let booted_us = self.engine.reboot(now_us);
        self.epo.held.clear();
        (self.has_almanacs, self.output, self.rates) = (false, self.saved_output, rates::FACTORY);
        self.boot(out);
        booted_us
    }
}

#[cfg(test)]
mod tests {
    use gnss_codec::mediatek::{Assembled, Assembler, Message};

    use super::*;

    #[test]
    fn measurements_are_written_as_in_the_vendors_examples() {
        let example = "$PMTKCHL,0,016,23394543.67,4992.633,-176.5,0,39,-25781982.00,1761937.12,6862459.50,00,4B,0.00,0,3,263.317932,0*20";
        let parse = |line: &'static str| Message::parse(&Sentence::parse(line.as_bytes()).unwrap()).unwrap().unwrap();
        let (mut assembler, time) = (Assembler::new(), GpsTime::from_week(1776, 408_979));
        assembler.push(&parse(example), time).unwrap();
        let closed = assembler.push(&parse("$PMTKGRP,34995,00408979.000,1776,3,16,-76792,0,56,1*6D"), time);
        let Ok(Some(Assembled::Epoch(epoch))) = closed else { panic!("{closed:?}") };
        let position_m = [-25_781_982.0, 1_761_937.12, 6_862_459.5];
        let body = channel(&epoch.measurements()[0], position_m, Some(0x4B), 0).unwrap();
        // All but the code phase, whose unit is not known.
        assert!(body.split(',').take(16).eq(example[1..].split(',').take(16)), "{body}");
        assert!(group(34_995, time).starts_with("PMTKGRP,34995,00408979.000,1776,3,16,"));
    }
}
