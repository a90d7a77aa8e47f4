//! A simulated Airoha receiver, such as Quectel's LC76G.

use gnss_codec::airoha::{Command, Message, Outcome};
use gnss_codec::epo::Record;
use gnss_proto::{GpsTime, System};

use crate::engine::{Engine, Forget, engine_methods};
use crate::epo::{EpoMemory, Taken};
use crate::random::Random;
use crate::receiver::sentence;
use crate::{Fault, Line, Output, Receiver, Sky};

/// Invented: how long a restart takes.
const BOOT_US: u64 = 300_000;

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
}

engine_methods!(Airoha);

impl Airoha {
    /// One under `sky` that is switched on at the true time `start`.
    pub fn new(sky: Sky, start: GpsTime) -> Self {
        let engine = Engine::under(sky.clone(), start);
        Self { sky, engine, epo: EpoMemory::default(), has_version: true, echoes_word: false, busy_percent: 0 }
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
                let requests = ["PAIR010,1,-1", "PAIR010,2,-1"].into_iter().filter(|_| cold).map(String::from);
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
            Command::SetPosition { position, .. } => {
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
        let replies = match (Message::parse(&heard), number) {
            (Ok(Some(Message::Command(command))), _) => self.obey(command, line.end_us),
            (Ok(Some(Message::Other)), Some(number)) => vec![acknowledgement(number, Outcome::Unsupported)],
            (Err(_), Some(number @ 2..)) => vec![acknowledgement(number, Outcome::Invalid)],
            // Its own replies, which a terminal's echo may bring back, must not start a loop.
            _ => Vec::new(),
        };
        replies.iter().for_each(|body| out.reply_at(line.end_us + self.engine.faults.late_us, sentence(body)));
    }

    fn next_tick_us(&self) -> Option<u64> {
        Some(self.engine.next_tick_us)
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        self.engine.search(now_us, |time, _| self.epo.is_enough(&self.sky, time));
        self.engine.write_nmea(now_us, out);
    }

    fn add_fault(&mut self, fault: Fault) -> bool {
        match fault {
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
}
