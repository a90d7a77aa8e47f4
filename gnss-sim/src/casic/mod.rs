//! A simulated CASIC receiver, such as a Quectel L76K.

mod navigation;
mod reading;
mod settings;

use std::collections::{BTreeMap, BTreeSet};

use gnss_proto::{GpsTime, Position, Sat, System};

use self::reading::{BEIDOU_EPHEMERIS, Ephemeris, GPS_EPHEMERIS, INITIAL, IONOSPHERE, Id, UTC};
use self::settings::{CFG_MSG, CFG_PRT, Settings};
use crate::engine::{Engine, Forget, engine_methods};
use crate::input::{after_sentence, sentence_or_frame_length};
use crate::nmea::{self, Listed, Numbering};
use crate::orbit::look_deg;
use crate::printer::{CASIC_LOAD, Printer};
use crate::random::Random;
use crate::receiver::sentence;
use crate::sky::{LEAP, MASK_DEG};
use crate::{Fault, Line, Output, Receiver, Sky};

/// Invented: how long a restart takes, how long it works on one message, the longest frame that it
/// waits for, and how many fresh ephemerides of satellites in view give a fix.
const BOOT_US: u64 = 200_000;
const MESSAGE_US: u64 = 2000;
const MAX_FRAME_LEN: usize = 256;
const ENOUGH_FOR_A_FIX: usize = 5;
/// As reported of an L76K: AID-INI has no answer and no effect for about a second after a restart.
const IGNORES_INITIAL_US: u64 = 900_000;

const MAKER: &str = "GPTXT,01,01,02,MA=CASIC";
const CHIP: &str = "GPTXT,01,01,02,IC=AT6558-SIMULATED";
const VERSION: &str = "GPTXT,01,01,02,SW=URANUS5,SIMULATED";

/// A simulated CASIC receiver. It starts cold and empty.
///
/// It refuses a message whose inner checksum is wrong. The angles in its GSV come from its own
/// reading of the orbits that it was sent.
///
/// ```
/// use gnss_proto::{GpsTime, Position};
/// use gnss_sim::{Casic, Sky, Wire};
///
/// let sky = Sky::synthetic(Position::new(48.1, 11.6, 520.0)?);
/// let mut wire = Wire::new(Casic::new(sky, GpsTime::from_week(2450, 0)), 9600);
/// wire.write(0, b"$PCAS06,0*1B\r\n");
/// assert!(wire.read(100_000).starts_with(b"$GPTXT,01,01,02,SW=URANUS5,SIMULATED*"));
/// # Ok::<(), gnss_proto::InvalidValue>(())
/// ```
#[derive(Debug)]
pub struct Casic {
    engine: Engine,
    ephemerides: BTreeMap<Sat, Ephemeris>,
    accepted: BTreeSet<Vec<u8>>,
    takes_initial_from_us: u64,
    settings: Settings,
    /// The settings that it starts with, also after a reboot.
    saved: Settings,
    printer: Printer,
    faults: Vec<Fault>,
    forgetful_percent: u8,
}

engine_methods!(Casic);

impl Casic {
    /// One under `sky`, whose time 0 is the true time `start`.
    pub fn new(sky: Sky, start: GpsTime) -> Self {
        Self {
            engine: Engine::under(sky, start),
            ephemerides: BTreeMap::new(),
            accepted: BTreeSet::new(),
            takes_initial_from_us: 0,
            settings: Settings::FACTORY,
            saved: Settings::FACTORY,
            printer: Printer::new(CASIC_LOAD),
            faults: Vec::new(),
            forgetful_percent: 0,
        }
    }

    /// Starts with a fix.
    #[must_use]
    pub fn with_fix(mut self) -> Self {
        self.engine.fix(0, true);
        self
    }

    /// The satellites whose ephemerides it was sent and holds.
    pub fn satellites(&self) -> impl Iterator<Item = Sat> {
        self.ephemerides.keys().copied()
    }

    /// Whether it has accepted this frame, whether or not it said so.
    pub fn has_accepted(&self, frame: &[u8]) -> bool {
        self.accepted.contains(frame)
    }

    /// How many messages were lost because its input buffer was full.
    pub fn overruns(&self) -> u32 {
        self.engine.input.overruns
    }

    fn obey_sentence(&mut self, line: &Line<'_>, out: &mut Output) {
        let Some(heard) = line.sentence().filter(|heard| heard.has_checksum()) else { return };
        let Some(reply_us) = self.engine.admit_sentence(line.end_us, &heard) else { return };
        let (address, mut fields) = heard.split();
        match (address, fields.next()) {
            (b"PCAS03", first) => self.settings.set_nmea_rates(first.into_iter().chain(fields)),
            (b"PCAS06", Some(b"0")) => self.say(reply_us + MESSAGE_US, &[VERSION], out),
            (b"PCAS10", Some(b"0" | b"1")) => self.restart(false, line.end_us, out),
            (b"PCAS10", Some(b"2")) => self.restart(true, line.end_us, out),
            _ => {}
        }
    }

    fn restart(&mut self, cold: bool, now_us: u64, out: &mut Output) {
        self.ephemerides.retain(|_, _| !cold);
        self.engine.restart(now_us, BOOT_US, Forget { ephemerides: cold, position: cold, time: cold });
        self.takes_initial_from_us = now_us + IGNORES_INITIAL_US;
        self.say(self.engine.started_us(), &[MAKER, VERSION], out);
    }

    fn say(&self, time_us: u64, bodies: &[&str], out: &mut Output) {
        if self.settings.puts_out_text() {
            bodies.iter().for_each(|body| out.reply_at(time_us, sentence(body)));
        }
    }

    fn obey_frame(&mut self, id: Id, payload: &[u8], line: &Line<'_>, out: &mut Output) {
        let is_too_soon = id == INITIAL && line.start_us < self.takes_initial_from_us;
        if is_too_soon || self.engine.random.chance(self.engine.faults.lost_input_percent) {
            return;
        }
        let frame = after_sentence(line.bytes);
        let Some(reply_us) = self.engine.admit(line.end_us, frame.len()) else { return };
        let accepted = !self.engine.fails() && self.take(id, payload, line.end_us).is_some();
        if accepted {
            self.accepted.insert(frame.to_vec());
        }
        if !self.settings.puts_out_binary() {
            return;
        }
        if accepted && id == CFG_PRT && payload.is_empty() {
            out.reply_at(reply_us + MESSAGE_US, reading::frame(id, &self.settings.port(out.baud)));
        }
        if !self.engine.random.chance(self.engine.faults.lost_acks_percent) {
            out.reply_at(reply_us + MESSAGE_US, reading::acknowledgement(id, accepted));
        }
    }

    /// `None` if it refuses the message.
    fn take(&mut self, id: Id, payload: &[u8], now_us: u64) -> Option<()> {
        match id {
            INITIAL => {
                let (time, position) = reading::initial(payload)?;
                time.into_iter().for_each(|time| self.engine.set_time(now_us, time.to_utc(&LEAP)));
                position.into_iter().for_each(|position| self.engine.set_position(position));
                Some(())
            }
            GPS_EPHEMERIS | BEIDOU_EPHEMERIS => self.store(Ephemeris::read(id, payload)?),
            CFG_MSG => self.settings.set_message_rate(payload),
            CFG_PRT => self.settings.set_port(payload),
            IONOSPHERE => reading::is_sound(payload, 16, 12).then_some(()),
            UTC => reading::is_sound(payload, 20, 18).then_some(()),
            _ => None,
        }
    }

    fn store(&mut self, mut ephemeris: Ephemeris) -> Option<()> {
        let sat = ephemeris.sat;
        if self.faults.contains(&Fault::Refuse(sat)) || self.faults.contains(&Fault::SystemOff(sat.system())) {
            return None;
        }
        if self.faults.contains(&Fault::Corrupt(sat)) {
            ephemeris.elements.mean_anomaly += 0.2;
        }
        if !self.engine.random.chance(self.forgetful_percent) {
            self.ephemerides.insert(sat, ephemeris);
        }
        Some(())
    }

    /// The satellites of its GSV, NAV-GPSINFO and NAV-BDSINFO.
    fn listed(&self, now_us: u64) -> Vec<Listed> {
        let Some((error_us, place)) = self.engine.clock_error_us.zip(self.engine.believed_position) else {
            return Vec::new();
        };
        let mut angles_deg = view(&self.ephemerides, self.engine.true_time(now_us).plus_micros(error_us), &place);
        let tracked = self.engine.tracked();
        for (sat, look) in tracked.iter().filter(|_| self.engine.downloaded) {
            angles_deg.entry(*sat).or_insert((look.elevation_deg, look.azimuth_deg));
        }
        angles_deg.retain(|sat, _| matches!(sat.system(), System::Gps | System::Beidou));
        nmea::listed(angles_deg, tracked)
    }
}

/// Elevation and azimuth of the healthy satellites in view whose ephemerides are fresh.
fn view(ephemerides: &BTreeMap<Sat, Ephemeris>, time: GpsTime, place: &Position) -> BTreeMap<Sat, (f64, f64)> {
    let look = |ephemeris: &Ephemeris| {
        Some((ephemeris.sat, look_deg(place.latitude_deg(), place.longitude_deg(), ephemeris.position_m(time)?)))
    };
    let healthy = ephemerides.values().filter(|ephemeris| ephemeris.healthy);
    healthy.filter_map(look).filter(|(_, (elevation_deg, _))| *elevation_deg >= MASK_DEG).collect()
}

impl Receiver for Casic {
    fn message_length(&self, bytes: &[u8]) -> Option<usize> {
        sentence_or_frame_length(bytes, [0xBA, 0xCE], |frame| {
            let &[_, _, low, high, ..] = frame else { return None };
            Some((usize::from(u16::from_le_bytes([low, high])) + 10).min(MAX_FRAME_LEN))
        })
    }

    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        match reading::unframe(after_sentence(line.bytes)) {
            _ if !self.engine.hears(line) => {}
            Some((id, payload)) => self.obey_frame(id, payload, line, out),
            None => self.obey_sentence(line, out),
        }
    }

    fn next_tick_us(&self) -> Option<u64> {
        Some(self.engine.next_tick_us)
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        self.engine.search(now_us, |time, place| view(&self.ephemerides, time, place).len() >= ENOUGH_FOR_A_FIX);
        self.engine.update_tracked(now_us);
        let (solution, listed) = (self.engine.solution(now_us), self.listed(now_us));
        self.printer.print(self.settings.printed_rates(), &solution, Numbering::Nmea4WithBd, &listed, out);
        for id in self.settings.take_due_reports(solution.second) {
            out.periodic(navigation::report(id, &solution, &listed));
        }
    }

    fn add_fault(&mut self, fault: Fault) -> bool {
        match fault {
            Fault::Forgetful(percent) => self.forgetful_percent = percent,
            Fault::Refuse(_) | Fault::Corrupt(_) | Fault::SystemOff(_) => self.faults.push(fault),
            Fault::BinaryOnly => (self.settings, self.saved) = (Settings::BINARY_ONLY, Settings::BINARY_ONLY),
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
        self.ephemerides.clear();
        self.accepted.clear();
        (self.settings, self.takes_initial_from_us) = (self.saved, now_us + IGNORES_INITIAL_US);
        self.say(booted_us, &[MAKER, CHIP, VERSION], out);
        booted_us
    }
}
