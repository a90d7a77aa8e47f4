//! From the receiver to the host: messages leave one at a time, through the line's faults.

use super::duration_us;
use super::queue::{Message, Queue};
use crate::Fault;
use crate::random::Random;
use crate::receiver::sentence;

/// The message on the line.
#[derive(Debug, Default)]
struct Sending {
    bytes: Message,
    /// The piece that goes without a pause, and when it begins.
    from: usize,
    to: usize,
    start_us: u64,
    /// How many bytes have arrived.
    done: usize,
}

#[derive(Debug, Default)]
pub(super) struct Outbound {
    pub(super) queue: Queue,
    pub(super) random: Random,
    baud: u32,
    sending: Option<Sending>,
    /// When the last reboot ends. Not even a flood is sent before.
    pub(super) booted_us: u64,
    noise_percent: u8,
    damage_percent: u8,
    split: bool,
    double_dollar: bool,
    flood: Option<Vec<u8>>,
}

impl Outbound {
    pub(super) fn new(baud: u32) -> Self {
        Self { baud, queue: Queue::new(baud), ..Self::default() }
    }

    pub(super) fn add_fault(&mut self, fault: Fault) -> bool {
        match fault {
            Fault::Noise(percent) => self.noise_percent = percent,
            Fault::Damage(percent) => self.damage_percent = percent,
            Fault::Split => self.split = true,
            Fault::DoubleDollar => self.double_dollar = true,
            Fault::Flood => self.flood = Some(sentence(&format!("GPTXT,01,01,02,{}", "FLOOD ".repeat(30)))),
            _ => return self.queue.add_fault(fault),
        }
        true
    }

    /// Cuts the message on the line, and loses those that wait.
    pub(super) fn clear(&mut self) {
        self.sending = None;
        self.queue.clear();
    }

    pub(super) fn next_event_us(&self, now_us: u64) -> Option<u64> {
        match &self.sending {
            Some(sending) => Some(sending.start_us + duration_us(sending.to - sending.from, self.baud)),
            None => (self.flood.is_some() || !self.queue.is_empty()).then_some(now_us.max(self.booted_us)),
        }
    }

    /// Appends what arrives from `now_us` to `until_us`, during which nothing more is queued.
    pub(super) fn send(&mut self, mut now_us: u64, until_us: u64, received: &mut Vec<u8>) {
        while let Some(event_us) = self.next_event_us(now_us) {
            let Some(sending) = &mut self.sending else {
                if event_us > until_us {
                    return;
                }
                now_us = event_us;
                self.start(now_us);
                continue;
            };
            let elapsed_us = until_us.min(event_us).saturating_sub(sending.start_us);
            let arrived = sending.to.min(sending.from + (elapsed_us * u64::from(self.baud) / 10_000_000) as usize);
            received.extend_from_slice(&sending.bytes[sending.done..arrived]);
            sending.done = arrived;
            if event_us > until_us {
                return;
            }
            now_us = event_us;
            if arrived == sending.bytes.len() {
                self.sending = None;
            } else {
                (sending.from, sending.to) = (arrived, sending.bytes.len());
                sending.start_us = now_us + 1000 + self.random.below(4000) as u64;
            }
        }
    }

    fn start(&mut self, now_us: u64) {
        let message = self.queue.pop().or_else(|| self.flood.clone().map(Message::from));
        let bytes = self.apply_faults(message.unwrap_or_default());
        let to = if self.split { self.random.below(bytes.len()) } else { bytes.len() };
        self.sending = Some(Sending { bytes, to, start_us: now_us, ..Sending::default() });
    }

    fn apply_faults(&mut self, mut bytes: Message) -> Message {
        if self.random.chance(self.damage_percent) && !bytes.is_empty() {
            let index = self.random.below(bytes.len());
            bytes.to_mut()[index] ^= 1 << self.random.below(8);
        }
        if self.double_dollar && bytes.starts_with(b"$") {
            bytes.to_mut().insert(0, b'$');
        }
        if self.random.chance(self.noise_percent) {
            // Half of it begins as a sentence would, which is the harder kind to recover from.
            let mut noise = [&b""[..], b"$PSTMEPH"][self.random.below(2)].to_vec();
            noise.push(0xFF);
            noise.extend((0..self.random.below(16)).map(|_| self.random.next() as u8));
            bytes.to_mut().splice(..0, noise);
        }
        bytes
    }
}
