//! A simulated Airoha receiver, such as Quectel's LC76G.

use gnss_codec::airoha::{Command, Message, Outcome};
use gnss_codec::epo::Record;
use gnss_codec::sentence::Sentence;
use gnss_proto::{GpsTime, System};

use crate::engine::{Engine, Forget, engine_methods};
use crate::epo::{EpoMemory, Taken};
use crate::nmea::Numbering;
use crate::printer::{INVENTED_LOAD, Printer, Rates, SentenceType, read_rate};
use crate::random::Random;
use crate::receiver::sentence;
use crate::{Fault, Line, Output, Receiver, Sky};

/// Invented: how long a restart takes.
const BOOT_US: u64 = 300_000;

const FACTORY_RATES: Rates = Rates::ALL_BUT_ZDA;
/// After a cold start it asks for the time and the position.
const REQUESTS: [&str; 2] = ["PAIR010,1,-1", "PAIR010,2,-1"];

/// A simulated Airoha receiver. It starts cold, and any restart but a hot one drops its EPO.
///
/// ```
/// use gnss_proto::{GpsTime, Position};
/// use gnss_sim::{Airoha, Sky, Wire};
///
/// let sky = Sky::synthetic(Position::new(48.1, 11.6, 520.0)?);
/// let mut wire = Wire::new(Airoha::new(sky, GpsTime::from_week(2450, 0)), 115_200);
/// wire.write(0, b"$PAIR021*39\r\n");
/// assert!(wire.read(100_000).starts_with(b"$PAIR001,021,0*38\r\n$PAIR021,SIMULATED"));
/// # Ok::<(), gnss_proto::InvalidValue>(())
/// ```
#[derive(Debug)]
pub struct Airoha {
    sky: Sky,
    engine: Engine,
    epo: EpoMemory,
    has_version: bool,
    echoes_word: bool,
    busy_percent: u8,
    rates: Rates,
    printer: Printer,
    /// It sleeps whenever it is not held awake.
    sleeps: bool,
    is_held_awake: bool,
    position_accuracy_m: Option<u32>,
}

engine_methods!(Airoha);

impl Airoha {
    /// One under `sky` that is switched on at the true time `start`.
    pub fn new(sky: Sky, start: GpsTime) -> Self {
        let engine = Engine::under(sky.clone(), start);
        Self {
            sky,
            engine,
            epo: EpoMemory::default(),
            has_version: true,
            echoes_word: false,
            busy_percent: 0,
            rates: FACTORY_RATES,
            printer: Printer::in_turns(INVENTED_LOAD),
            sleeps: false,
            is_held_awake: false,
            position_accuracy_m: None,
        }
    }

    /// Starts it with a fix.
    #[must_use]
    pub fn with_fix(mut self) -> Self {
        self.engine.fix(0, true);
        self
    }

    /// The EPO records that it holds.
    pub fn epo(&self) -> impl Iterator<Item = &Record> {
        self.epo.held.values()
    }

    /// How many messages were lost because its input buffer was full.
    pub fn overruns(&self) -> u32 {
        self.engine.input.overruns
    }

    /// Whether `$PAIR382,1` is in force: no `$PAIR382,0` and no reboot has followed it.
    pub fn is_held_awake(&self) -> bool {
        self.is_held_awake
    }

    /// The accuracy that was claimed for the last position that it was sent.
    pub fn position_accuracy_m(&self) -> Option<u32> {
        self.position_accuracy_m
    }

    fn is_asleep(&self) -> bool {
        self.sleeps && !self.is_held_awake
    }

    /// Takes `$PAIR382`.
    fn hold_awake(&mut self, heard: &Sentence<'_>) -> Outcome {
        match heard.split().1.next() {
            Some(field @ (b"0" | b"1")) => self.is_held_awake = field == b"1",
            _ => return Outcome::Invalid,
        }
        Outcome::Done
    }

    /// Takes `$PAIR062`: the number of a sentence and its rate, or -1 for the factory's rates.
    fn set_rate(&mut self, heard: &Sentence<'_>) -> Outcome {
        let fields: Vec<_> = heard.split().1.collect();
        let mut rates = self.rates;
        match fields[..] {
            [b"-1", ..] => rates = FACTORY_RATES,
            [number, rate] => match read_rate(number, 6).zip(read_rate(rate, 20)) {
                Some((number, rate)) => *rates.of(SentenceType::ALL[usize::from(number)]) = rate,
                None => return Outcome::Invalid,
            },
            _ => return Outcome::Invalid,
        }
        if self.engine.fails() {
            return Outcome::Failed;
        }
        self.rates = rates;
        Outcome::Done
    }

    /// The bodies of its replies.
    fn obey(&mut self, command: Command, now_us: u64) -> Vec<String> {
        let ack = |outcome| acknowledgement(command.number(), outcome);
        match command {
            Command::GetVersion if self.has_version => vec![ack(Outcome::Done), "PAIR021,SIMULATED,S,N".into()],
            Command::GetFixInterval => vec![ack(Outcome::Done), "PAIR051,1000".into()],
            Command::HotStart | Command::WarmStart | Command::ColdStart => {
                let cold = command == Command::ColdStart;
                let forget = Forget { ephemerides: command != Command::HotStart, position: cold, time: cold };
                self.engine.restart(now_us, BOOT_US, forget);
                self.epo.held.retain(|_, _| !forget.ephemerides);
                let requests = REQUESTS.into_iter().filter(|_| cold).map(String::from);
                [ack(Outcome::Working), ack(Outcome::Done)].into_iter().chain(requests).collect()
            }
            Command::GetVersion => vec![ack(Outcome::Unsupported)],
            _ if self.engine.random.chance(self.busy_percent) => vec![ack(Outcome::Busy)],
            Command::Epo(record) => match self.epo.take(record, &mut self.engine) {
                Some(Taken::Accepted) if self.echoes_word => {
                    let [a, b, c, d, ..] = *record.bytes();
                    let echo = format!("PAIR471,{:X}", u32::from_le_bytes([a, b, c, d]));
                    vec![ack(Outcome::Working), echo, ack(Outcome::Done)]
                }
                Some(Taken::Accepted) => {
                    let (system, prn) = (u8::from(record.sat().system() == System::Glonass), record.sat().number());
                    vec![ack(Outcome::Done), format!("PAIR471,{system},{prn:X}")]
                }
                Some(Taken::Refused) => vec![ack(Outcome::Failed)],
                Some(Taken::Unsupported) => vec![ack(Outcome::Unsupported)],
                None => Vec::new(),
            },
            _ if self.engine.fails() => vec![ack(Outcome::Failed)],
            Command::SetTime(time) => {
                self.engine.set_time(now_us, time);
                vec![ack(Outcome::Done)]
            }
            Command::SetPosition { position, accuracy_m } => {
                self.position_accuracy_m = Some(accuracy_m);
                self.engine.set_position(position);
                vec![ack(Outcome::Done)]
            }
            _ => vec![ack(Outcome::Unsupported)],
        }
    }
}

fn acknowledgement(command: u16, outcome: Outcome) -> String {
    format!("PAIR001,{command:03},{}", outcome as u8)
}

impl Receiver for Airoha {
    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        let Some(heard) = line.sentence().filter(|heard| heard.has_checksum() && self.engine.hears(line)) else {
            return;
        };
        let number =
            heard.address().strip_prefix(b"PAIR").and_then(|digits| std::str::from_utf8(digits).ok()?.parse().ok());
        if self.is_asleep() && (number, heard.split().1.next()) != (Some(382), Some(b"1")) {
            return;
        }
        let Some(reply_us) = self.engine.admit_sentence(line.end_us, &heard) else { return };
        let replies = match (Message::parse(&heard), number) {
            (_, Some(62)) => vec![acknowledgement(62, self.set_rate(&heard))],
            (_, Some(382)) => vec![acknowledgement(382, self.hold_awake(&heard))],
            (Ok(Some(Message::Command(command))), _) => self.obey(command, line.end_us),
            (Ok(Some(Message::Other)), Some(number)) => vec![acknowledgement(number, Outcome::Unsupported)],
            (Err(_), Some(number @ 2..)) => vec![acknowledgement(number, Outcome::Invalid)],
            // Its own replies, which a terminal's echo may bring back, must not start a loop.
            _ => Vec::new(),
        };
        replies.iter().for_each(|body| out.reply_at(reply_us, sentence(body)));
    }

    fn next_tick_us(&self) -> Option<u64> {
        Some(self.engine.next_tick_us)
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        self.engine.search(now_us, |time, _| self.epo.is_enough(&self.sky, time));
        let rates = if self.is_asleep() { Rates::OFF } else { self.rates };
        self.engine.update_view(now_us);
        self.printer.print(rates, &self.engine.solution(now_us), Numbering::Nmea4, &self.engine.true_sky(), out);
    }

    fn add_fault(&mut self, fault: Fault) -> bool {
        match fault {
            Fault::Asleep => self.sleeps = true,
            Fault::NoVersion => self.has_version = false,
            Fault::OtherAcks => self.echoes_word = true,
            Fault::NotReady(percent) => self.busy_percent = percent,
            _ => return self.epo.add_fault(fault) || self.engine.add_answer_fault(fault),
        }
        true
    }

    fn seed(&mut self, seed: u64) {
        self.engine.random = Random::new(seed);
    }

    fn reboot(&mut self, now_us: u64, out: &mut Output) -> u64 {
        let booted_us = self.engine.reboot(now_us);
        self.epo.held.clear();
        (self.rates, self.is_held_awake, self.position_accuracy_m) = (FACTORY_RATES, false, None);
        REQUESTS.iter().for_each(|body| out.reply_at(booted_us, sentence(body)));
        booted_us
    }
}
