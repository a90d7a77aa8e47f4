//! A simulated CASIC's output settings, and the messages that change them.

use super::navigation::REPORTS;
use super::reading::Id;
use crate::packed::packed;
use crate::printer::{Rates, SentenceType, is_due, read_rate};

pub(super) const CFG_PRT: Id = [0x06, 0x00];
pub(super) const CFG_MSG: Id = [0x06, 0x01];

const NMEA_CLASS: u8 = 0x4E;
/// The rate that asks for one message.
const ONCE: u16 = 0xFFFF;
/// The host is on port 0, which it may also call "this port".
const PORT: u8 = 0;
const THIS_PORT: u8 = 0xFF;
const MODE_8N1: u16 = 0x08C0;
/// Bits of `protoMask`.
const BOTH_IN: u8 = 0x03;
const BINARY_OUT: u8 = 0x10;
const TEXT_OUT: u8 = 0x20;

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    protocols: u8,
    nmea_rates: Rates,
    /// In the order of [`REPORTS`].
    report_rates: [u16; 4],
}

impl Settings {
    pub(super) const FACTORY: Self =
        Self { protocols: BOTH_IN | BINARY_OUT | TEXT_OUT, nmea_rates: Rates::ALL, report_rates: [0; 4] };
    pub(super) const BINARY_ONLY: Self = Self { nmea_rates: Rates::OFF, report_rates: [1; 4], ..Self::FACTORY };

    pub(super) fn puts_out_binary(&self) -> bool {
        self.protocols & BINARY_OUT != 0
    }

    pub(super) fn puts_out_text(&self) -> bool {
        self.protocols & TEXT_OUT != 0
    }

    /// The rates of the sentences that reach the port.
    pub(super) fn printed_rates(&self) -> Rates {
        if self.puts_out_text() { self.nmea_rates } else { Rates::OFF }
    }

    /// The binary reports to print in this second. One that was asked for once is then off.
    pub(super) fn take_due_reports(&mut self, second: u64) -> Vec<Id> {
        let mut due = Vec::new();
        for (id, rate) in REPORTS.into_iter().zip(&mut self.report_rates) {
            if *rate == ONCE {
                *rate = 0;
                due.push(id);
            } else if is_due(*rate, second) {
                due.push(id);
            }
        }
        if self.puts_out_binary() { due } else { Vec::new() }
    }

    /// Takes the fields of `$PCAS03`. An empty field leaves its rate as it is.
    pub(super) fn set_nmea_rates<'a>(&mut self, fields: impl Iterator<Item = &'a [u8]>) {
        for (sentence, field) in SentenceType::ALL.into_iter().zip(fields) {
            if let Some(rate) = read_rate(field, 9) {
                *self.nmea_rates.of(sentence) = rate;
            }
        }
    }

    /// Takes CFG-MSG. As reported of real modules, a message that never comes is acknowledged too.
    pub(super) fn set_message_rate(&mut self, payload: &[u8]) -> Option<()> {
        let &[class, id, low, high] = payload else { return None };
        let rate = u16::from_le_bytes([low, high]);
        if let Some(index) = REPORTS.iter().position(|&report| report == [class, id]) {
            self.report_rates[index] = rate;
        } else if let (NMEA_CLASS, Some(sentence)) = (class, SentenceType::from_message_id(id)) {
            *self.nmea_rates.of(sentence) = rate.try_into().ok()?;
        }
        Some(())
    }

    /// Takes CFG-PRT. Only the output protocols have an effect: the baud rate is the wire's.
    pub(super) fn set_port(&mut self, payload: &[u8]) -> Option<()> {
        match *payload {
            [PORT | THIS_PORT, protocols, _, _, _, _, _, _] => self.protocols = protocols,
            [] | [1, _, _, _, _, _, _, _] => {}
            _ => return None,
        }
        Some(())
    }

    /// The answer to a poll of CFG-PRT.
    pub(super) fn port(&self, baud: u32) -> Vec<u8> {
        packed![PORT, self.protocols, MODE_8N1, baud]
    }
}
