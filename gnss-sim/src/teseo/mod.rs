//! A simulated ST Teseo.

mod commands;
mod memory;
mod reading;
mod view;

use gnss_codec::teseo::Packed;
use gnss_codec::written;
use gnss_proto::{GpsTime, Kind, Position};

use crate::engine::{Engine, engine_methods};
use crate::nmea::Numbering;
use crate::printer::{Printer, Rates, TESEO_LOAD};
use crate::random::Random;
use crate::receiver::sentence;
use crate::{Fault, Line, Output, Receiver, Sky, Start};
use memory::Memory;
use view::View;

const VERSION: &str = "PSTMVER,BINIMG_SIMULATED";
const COPYRIGHT: &str = "GPTXT,(C)2000-2018 ST Microelectronics";

/// How a Teseo's firmware answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Manners {
    /// ST's and Lantronix's: records are acknowledged, and every command is echoed after its replies.
    St,
    /// Quectel's: no reply to records, and no echo.
    Quectel,
}

/// What a Teseo was sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TeseoStats {
    /// Records that it stored, repeats included.
    pub records_stored: u32,
    /// Records that came under 20 ms after the last, or while it was deaf.
    pub records_lost: u32,
    /// Records that were malformed, or that a fault made it refuse.
    pub records_refused: u32,
    /// Ephemerides older than the one that it held.
    pub records_superseded: u32,
    /// The least time between two records. On a pseudo-terminal, an upper bound on it.
    pub smallest_gap_us: Option<u64>,
    /// When the first record began.
    pub first_record_us: Option<u64>,
    /// When the last record ended.
    pub last_record_us: Option<u64>,
    /// When it last accepted a time.
    pub time_set_us: Option<u64>,
    /// Other commands that it acted on.
    pub commands: u32,
    /// Other lines that came while it was deaf.
    pub commands_lost: u32,
    /// Lines that were no command of its own.
    pub unknown_lines: u32,
    /// Cold, warm and hot starts, and resets.
    pub restarts: u32,
}

/// The state of self-trained assistance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stagps {
    /// As last set by `$PSTMCFGAGPS`.
    pub configured: bool,
    /// As last saved.
    pub saved: bool,
    /// As in force since the last reset.
    pub enabled: bool,
    /// Whether its engine was started and not suspended.
    pub running: bool,
    /// When its predictions are complete; `None` if it has none and makes none.
    pub predicted_us: Option<u64>,
}

/// A simulated Teseo. It starts cold and empty.
#[derive(Debug)]
pub struct Teseo {
    manners: Manners,
    echo: bool,
    engine: Engine,
    memory: Memory,
    view: View,
    printer: Printer,
    stagps: Stagps,
    stats: TeseoStats,
    suspended: bool,
    /// Nothing has given it a time since a cold start.
    cold: bool,
    since_record_us: Option<u64>,
    late_echo_us: u64,
    /// How long after its echo a dump comes, if it does not come before.
    dump_after_echo_us: Option<u64>,
    unasked: bool,
    tells_version: bool,
    /// The name of its reply to `$PSTMGETPAR`, if it knows that command.
    settings_reply: Option<&'static str>,
}

engine_methods!(Teseo);

impl Teseo {
    /// A Teseo that is switched on at the true time `start`, at 48.1 N, 11.6 E, 520 m.
    pub fn new(manners: Manners, start: GpsTime) -> Self {
        Self {
            manners,
            echo: manners == Manners::St,
            engine: Engine::new(start, Position::new(48.1, 11.6, 520.0).expect("a valid position")),
            memory: Memory::default(),
            view: View::default(),
            printer: Printer::new(TESEO_LOAD),
            stagps: Stagps::default(),
            stats: TeseoStats::default(),
            suspended: false,
            cold: true,
            since_record_us: None,
            late_echo_us: 0,
            dump_after_echo_us: None,
            unasked: false,
            tells_version: true,
            settings_reply: Some("PSTMSETPAR"),
        }
    }

    pub(crate) fn started(manners: Manners, Start { sky, now, speedup, tracking }: Start) -> Box<Self> {
        let mut teseo = Self::new(manners, now).with_sky(sky.clone()).with_speedup(speedup);
        if tracking {
            teseo = teseo.with_fix();
            let ephemerides = sky.observe(now).into_iter().map(|seen| seen.ephemeris);
            let records = ephemerides.chain(sky.records(Kind::Almanac, now));
            records.filter_map(|record| Packed::from_record(&record).ok()).for_each(|packed| teseo.hold(packed));
        }
        Box::new(teseo)
    }

    /// Where it truly is.
    #[must_use]
    pub fn with_position(mut self, position: Position) -> Self {
        self.engine.position = position;
        self
    }

    /// Puts it at the sky's place. Once it has a fix, it has the signals of the satellites in view.
    /// It stores none of their records.
    #[must_use]
    pub fn with_sky(mut self, sky: Sky) -> Self {
        self.engine.sky = Some(sky.clone());
        self.with_position(sky.position())
    }

    /// Switches the echo on or off, whatever its style of firmware.
    #[must_use]
    pub fn with_echo(mut self, echo: bool) -> Self {
        self.echo = echo;
        self
    }

    /// Gives it a fix from the start, so that it refuses `$PSTMINITGPS`.
    #[must_use]
    pub fn with_fix(mut self) -> Self {
        self.engine.fix(0, true);
        self.cold = false;
        self
    }

    /// Puts a record in its memory, as if it had come from the sky.
    pub fn hold(&mut self, packed: Packed) {
        self.memory.hold(packed);
    }

    /// What it holds: ephemerides, then almanacs, by id.
    pub fn records(&self) -> impl Iterator<Item = &Packed> {
        self.memory.records.values()
    }

    /// What it holds under an id.
    pub fn record(&self, kind: Kind, id: u16) -> Option<&Packed> {
        self.memory.records.get(&(kind, id))
    }

    /// Counts of what it was sent.
    pub fn stats(&self) -> TeseoStats {
        self.stats
    }

    /// The state of self-trained assistance.
    pub fn stagps(&self) -> Stagps {
        self.stagps
    }

    /// Whether its engine is suspended.
    pub fn is_suspended(&self) -> bool {
        self.suspended
    }

    /// When it got its fix, if it has one.
    pub fn fixed_us(&self) -> Option<u64> {
        self.engine.fixed_us
    }
}

impl Receiver for Teseo {
    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        out.answering_at(line.end_us + self.engine.faults.late_us, |out| self.handle(line, out));
    }

    fn next_tick_us(&self) -> Option<u64> {
        (!self.suspended).then_some(self.engine.next_tick_us)
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        let predicted = self.stagps.running && self.stagps.predicted_us.is_some_and(|time_us| time_us <= now_us);
        self.engine.search(now_us, |time, position| predicted || self.memory.has_orbits(time, position));
        self.cold &= self.engine.fixed_us.is_none();
        self.engine.update_tracked(now_us);
        let numbering = if self.memory.has(Fault::Nmea4) { Numbering::Nmea4 } else { Numbering::Teseo };
        let listed = self.view.listed(now_us, &self.engine, &self.memory);
        self.printer.print(Rates::ALL_BUT_ZDA, &self.engine.solution(now_us), numbering, &listed, out);
        if self.unasked {
            let index = self.engine.random.below(self.memory.of_kind(Kind::Ephemeris).count());
            // It is queued as a reply, so that it cannot arrive after a later dump.
            if let Some(packed) = self.memory.of_kind(Kind::Ephemeris).nth(index).filter(|_| !out.is_busy()) {
                out.reply(written(|text| packed.write(text)));
            }
        }
    }

    fn add_fault(&mut self, fault: Fault) -> bool {
        match fault {
            Fault::LateEcho(ms) => self.late_echo_us = u64::from(ms) * 1000,
            Fault::EchoFirst(ms) => self.dump_after_echo_us = Some(u64::from(ms) * 1000),
            Fault::Unasked => self.unasked = true,
            Fault::NoVersion => self.tells_version = false,
            Fault::NoSettings => self.settings_reply = None,
            Fault::ShortSettings => self.settings_reply = Some("PSTMSET"),
            Fault::NoAngles | Fault::ZeroAngles => {
                return self.memory.add_fault(fault) && self.add_fault(Fault::Indoors);
            }
            Fault::RefuseTime => self.engine.faults.refuses_time = true,
            _ => return self.engine.add_fault(fault) || self.memory.add_fault(fault),
        }
        true
    }

    fn seed(&mut self, seed: u64) {
        self.engine.random = Random::new(seed);
    }

    fn reboot(&mut self, now_us: u64, out: &mut Output) -> u64 {
        let (booted_us, saved) = (self.engine.reboot(now_us), self.stagps.saved);
        self.memory.records.clear();
        self.stagps = Stagps { configured: saved, saved, enabled: saved, ..Stagps::default() };
        (self.suspended, self.cold, self.view) = (false, true, View::default());
        out.reply_at(booted_us, version());
        out.reply_at(booted_us, sentence(COPYRIGHT));
        booted_us
    }
}

fn version() -> Vec<u8> {
    sentence(VERSION)
}
