//! A simulated u-blox's settings, and the CFG messages that read and change them.

use super::Ublox;
use crate::Fault;
use crate::packed::packed;
use crate::printer::{Rates, SentenceType};

const CFG_PRT: u8 = 0x00;
const CFG_MSG: u8 = 0x01;
const CFG_NAVX5: u8 = 0x23;
const CFG_VALSET: u8 = 0x8A;
const CFG_VALGET: u8 = 0x8B;

/// The host is on this port.
const UART1: u8 = 1;
const MODE_8N1: u32 = 0x08C0;
/// Where CFG-NAVX5 has `ackAiding`.
const ACK_AIDING: usize = 17;

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    /// These three are 0 or 1, as in the messages that set them.
    pub(super) acknowledges: u8,
    pub(super) ubx_out: u8,
    pub(super) nmea_out: u8,
    nmea_rates: Rates,
    pub(super) pvt_rate: u8,
    pub(super) sat_rate: u8,
}

impl Settings {
    pub(super) const FACTORY: Self =
        Self { acknowledges: 0, ubx_out: 1, nmea_out: 1, nmea_rates: Rates::ALL_BUT_ZDA, pvt_rate: 0, sat_rate: 0 };

    /// The rates of the sentences that reach the port.
    pub(super) fn printed_rates(&self) -> Rates {
        if self.nmea_out == 1 { self.nmea_rates } else { Rates::OFF }
    }

    /// The setting that a key of CFG-VALSET names. Each has one byte.
    fn by_key(&mut self, key: &[u8]) -> Option<&mut u8> {
        Some(match u32::from_le_bytes(key.try_into().ok()?) {
            0x1011_0025 => &mut self.acknowledges,
            0x1074_0001 => &mut self.ubx_out,
            0x1074_0002 => &mut self.nmea_out,
            0x2091_0007 => &mut self.pvt_rate,
            0x2091_0016 => &mut self.sat_rate,
            0x2091_00AC => self.nmea_rates.of(SentenceType::Rmc),
            0x2091_00B1 => self.nmea_rates.of(SentenceType::Vtg),
            0x2091_00BB => self.nmea_rates.of(SentenceType::Gga),
            0x2091_00C0 => self.nmea_rates.of(SentenceType::Gsa),
            0x2091_00C5 => self.nmea_rates.of(SentenceType::Gsv),
            0x2091_00CA => self.nmea_rates.of(SentenceType::Gll),
            0x2091_00D9 => self.nmea_rates.of(SentenceType::Zda),
            _ => return None,
        })
    }
}

/// What becomes of a CFG message that is not refused.
pub(super) enum Configured {
    Set,
    /// With the payload of the answer.
    Polled(Vec<u8>),
}

impl Ublox {
    /// Takes a CFG message; `None` if it refuses it.
    pub(super) fn configure(&mut self, id: u8, payload: &[u8], baud: u32) -> Option<Configured> {
        let has_keys = self.generation >= 9;
        match id {
            CFG_PRT => self.configure_port(payload, baud),
            CFG_MSG => self.configure_message(payload),
            CFG_NAVX5 if !has_keys => self.configure_navx5(payload),
            CFG_VALSET if has_keys => self.set_values(payload),
            CFG_VALGET if has_keys => self.get_values(payload),
            _ => None,
        }
    }

    /// Only `outProtoMask` has an effect: the baud rate is the wire's.
    fn configure_port(&mut self, payload: &[u8], baud: u32) -> Option<Configured> {
        let settings = &mut self.settings;
        match *payload {
            [] | [UART1] => {
                let (in_mask, out_mask) = (3u16, u16::from(settings.ubx_out | settings.nmea_out << 1));
                return Some(Configured::Polled(packed![UART1, 0u8, 0u16, MODE_8N1, baud, in_mask, out_mask, 0u32]));
            }
            [UART1, ..] if payload.len() == 20 => {
                (settings.ubx_out, settings.nmea_out) = (payload[14] & 1, payload[14] >> 1 & 1);
            }
            [0..=4, ..] if payload.len() == 20 => {}
            _ => return None,
        }
        Some(Configured::Set)
    }

    fn configure_message(&mut self, payload: &[u8]) -> Option<Configured> {
        let (&[class, id], rates) = payload.split_first_chunk()?;
        let setting = match (class, id) {
            (0xF0, _) => SentenceType::from_message_id(id).map(|sentence| self.settings.nmea_rates.of(sentence)),
            (0x01, 0x07) if self.generation >= 8 => Some(&mut self.settings.pvt_rate),
            (0x01, 0x35) if self.generation >= 8 => Some(&mut self.settings.sat_rate),
            _ => None,
        };
        match (setting, rates) {
            (Some(rate), []) => return Some(Configured::Polled(vec![class, id, 0, *rate, 0, 0, 0, 0])),
            // The long form has a rate for each of six ports.
            (Some(rate), &[new] | &[_, new, _, _, _, _]) => *rate = new,
            // A message that is not simulated can be switched off, but not on.
            (None, [0] | [_, 0, _, _, _, _]) => {}
            _ => return None,
        }
        Some(Configured::Set)
    }

    fn configure_navx5(&mut self, payload: &[u8]) -> Option<Configured> {
        let (version, length) = match self.generation {
            8 if self.has(Fault::LongNavx5) => (3, 44),
            8 if !self.has(Fault::OldNavx5) => (2, 40),
            _ => (0, 40),
        };
        if payload.is_empty() {
            let mut answer = vec![0; length];
            (answer[0], answer[ACK_AIDING]) = (version, self.settings.acknowledges);
            return Some(Configured::Polled(answer));
        }
        // The masks must name `ackAiding` and no other setting.
        if payload.len() != length || payload[..8] != [version, 0, 0, 4, 0, 0, 0, 0] || self.has(Fault::NoAcks) {
            return None;
        }
        self.settings.acknowledges = (payload[ACK_AIDING] == 1).into();
        Some(Configured::Set)
    }

    /// It takes no other layer than RAM, and changes nothing if it refuses any one of the keys.
    fn set_values(&mut self, payload: &[u8]) -> Option<Configured> {
        let [0, 1, _, _, items @ ..] = payload else { return None };
        if items.is_empty() || items.len() % 5 != 0 {
            return None;
        }
        let mut changed = self.settings;
        for item in items.chunks(5) {
            let (key, value) = (&item[..4], item[4]);
            if self.has(Fault::NoAcks) && key == [0x25, 0x00, 0x11, 0x10] {
                return None;
            }
            // A key's top byte gives the value's size, and 0x10 is one bit.
            *changed.by_key(key)? = if key[3] == 0x10 { value & 1 } else { value };
        }
        self.settings = changed;
        Some(Configured::Set)
    }

    fn get_values(&mut self, payload: &[u8]) -> Option<Configured> {
        let [0, 0, _, _, keys @ ..] = payload else { return None };
        let mut answer = vec![1, 0, 0, 0];
        for key in keys.chunks(4) {
            answer.extend(key);
            answer.push(*self.settings.by_key(key)?);
        }
        (!keys.is_empty()).then_some(Configured::Polled(answer))
    }
}
