//! A simulated NovAtel OEM7, as far as its `ALMANAC` log and its approximate time and position go.

use std::ops::RangeInclusive;
use std::str::FromStr;

use gnss_codec::novatel::crc32;
use gnss_proto::record::GpsAlmanac;
use gnss_proto::{GpsTime, Kind, Position, Record, System};

use crate::packed::packed;
use crate::random::Random;
use crate::{Fault, Line, Output, Receiver, Sky};

const PROMPT: &str = "[COM1]";
const UNKNOWN: &str = "Invalid Message ID";
const EARTH_GM: f64 = 3.986_005e14;
const CONFIGURATION: u32 = 3;

/// A simulated OEM7 that holds its sky's GPS almanac. It is silent until it gets `log almanaca`,
/// `log almanacb` or `log almanac`, with or without a port before and a trigger after. It also
/// takes `SETAPPROXTIME` and `SETAPPROXPOS`, and refuses any other command.
///
/// ```
/// use gnss_proto::{GpsTime, Position};
/// use gnss_sim::{Novatel, Sky, Wire};
///
/// let sky = Sky::synthetic(Position::new(48.1, 11.6, 520.0)?);
/// let mut wire = Wire::new(Novatel::new(sky, GpsTime::from_week(2450, 0)), 9600);
/// wire.write(0, b"log almanaca onchanged\r\n");
/// assert!(wire.read(200_000).starts_with(b"\r\n<OK\r\n[COM1]#ALMANACA,COM1,"));
/// # Ok::<(), gnss_proto::InvalidValue>(())
/// ```
#[derive(Debug)]
pub struct Novatel {
    sky: Sky,
    start: GpsTime,
    clock_error_us: Option<i64>,
    position: Option<Position>,
    random: Random,
    error_percent: u8,
    /// How long every reply is held back.
    late_us: u64,
}

impl Novatel {
    /// An OEM7 under `sky` that is switched on at the true time `start`.
    pub fn new(sky: Sky, start: GpsTime) -> Self {
        Self {
            sky,
            start,
            clock_error_us: None,
            position: None,
            random: Random::default(),
            error_percent: 0,
            late_us: 0,
        }
    }

    /// The time that it was given minus the true time, if it was given one.
    pub fn clock_error_us(&self) -> Option<i64> {
        self.clock_error_us
    }

    /// Where it was told it is.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// Gives the log that the command asks for, if any, or the text of the error.
    fn obey(&mut self, words: &[&str], time: GpsTime) -> Result<Option<Vec<u8>>, String> {
        let write = match *words {
            ["log", "com1" | "thisport", name, ..] | ["log", name, ..] => match name {
                "almanaca" => ascii,
                "almanacb" => binary,
                "almanac" => abbreviated,
                _ => return Err(UNKNOWN.into()),
            },
            ["setapproxtime", ..] => return self.set_time(words, time).map(|()| None),
            ["setapproxpos", ..] => return self.set_position(words).map(|()| None),
            _ => return Err(UNKNOWN.into()),
        };
        self.fail_at_random()?;
        Ok(Some(write(&self.almanacs(time), time)))
    }

    fn set_time(&mut self, words: &[&str], time: GpsTime) -> Result<(), String> {
        let (week, seconds) = (parameter(words, 1, 0..=9999)?, parameter(words, 2, 0.0..=604_800.0)?);
        self.fail_at_random()?;
        let given = GpsTime::from_week(week, 0).plus_micros(f64::round(seconds * 1e6) as i64);
        self.clock_error_us = Some(given.micros() - time.micros());
        Ok(())
    }

    fn set_position(&mut self, words: &[&str]) -> Result<(), String> {
        let (latitude_deg, longitude_deg) = (parameter(words, 1, -90.0..=90.0)?, parameter(words, 2, -180.0..=180.0)?);
        let height_m = parameter(words, 3, -1000.0..=20_000_000.0)?;
        let position = Position::new(latitude_deg, longitude_deg, height_m).map_err(|_| out_of_range(3))?;
        self.fail_at_random()?;
        self.position = Some(position);
        Ok(())
    }

    fn fail_at_random(&mut self) -> Result<(), String> {
        if self.random.chance(self.error_percent) { Err("Command failed".into()) } else { Ok(()) }
    }

    fn almanacs(&self, time: GpsTime) -> Vec<GpsAlmanac> {
        let of_gps = |record| match record {
            Record::GpsAlmanac(almanac) if almanac.sat().system() == System::Gps => Some(almanac),
            _ => None,
        };
        self.sky.records(Kind::Almanac, time).into_iter().filter_map(of_gps).collect()
    }
}

impl Receiver for Novatel {
    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        let text = String::from_utf8_lossy(line.bytes).to_ascii_lowercase();
        let words: Vec<_> = text.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        // Its own output, come back through a terminal's echo, must not start a loop.
        if words.first().is_none_or(|first| first.starts_with(['<', '[', '#'])) {
            return;
        }
        let reply_us = line.end_us + self.late_us;
        match self.obey(&words, self.start.plus_micros(line.end_us as i64)) {
            Ok(log) => {
                out.reply_at(reply_us, format!("\r\n<OK\r\n{PROMPT}"));
                log.into_iter().for_each(|log| out.reply(log));
            }
            Err(error) => out.reply_at(reply_us, format!("\r\n<ERROR:{error}\r\n{PROMPT}")),
        }
    }

    fn next_tick_us(&self) -> Option<u64> {
        None
    }

    fn tick(&mut self, _: u64, _: &mut Output) {}

    fn add_fault(&mut self, fault: Fault) -> bool {
        match fault {
            Fault::Errors(percent) => self.error_percent = percent,
            Fault::LateAcks(ms) => self.late_us = u64::from(ms) * 1000,
            _ => return false,
        }
        true
    }

    fn seed(&mut self, seed: u64) {
        self.random = Random::new(seed);
    }
}

/// A command's parameter, counted from 1. The wording of the errors is invented.
fn parameter<T: FromStr + PartialOrd>(words: &[&str], index: usize, range: RangeInclusive<T>) -> Result<T, String> {
    let word = words.get(index).ok_or("Required parameter is missing")?;
    word.parse().ok().filter(|value| range.contains(value)).ok_or_else(|| out_of_range(index))
}

fn out_of_range(index: usize) -> String {
    format!("Parameter {index} is out of range")
}

/// The floating-point fields of an almanac, from the eccentricity to the inclination.
fn reals(almanac: &GpsAlmanac) -> [f64; 10] {
    let si = almanac.si();
    let (a, mean_motion) = (si.sqrt_a.powi(2), EARTH_GM.sqrt() / si.sqrt_a.powi(3));
    [si.e, si.omega_dot, si.omega0, si.omega, si.m0, si.af0, si.af1, mean_motion, a, si.delta_i]
}

fn summary_health(almanac: &GpsAlmanac) -> u32 {
    if almanac.is_healthy() { 0 } else { 0x3F }
}

/// The header after the name, and a line for each satellite, with blanks between the fields.
fn text(almanacs: &[GpsAlmanac], time: GpsTime) -> (String, Vec<String>) {
    let real = |value: f64| {
        let plain = format!("{value:.8e}");
        let (mantissa, exponent) = plain.split_once('e').unwrap_or_default();
        format!("{mantissa}e{:+03}", exponent.parse().unwrap_or(0))
    };
    let line = |almanac: &GpsAlmanac| {
        let (reals, health) = (reals(almanac).map(real).join(" "), summary_health(almanac));
        let head = format!("{} {} {:.1}", almanac.prn, almanac.week, almanac.si().toa);
        format!("{head} {reals} {CONFIGURATION} {health} {} TRUE", almanac.health)
    };
    let header = format!("COM1 0 50.0 SATTIME {} {}.000 02000000 06de 0", time.week(), time.seconds_of_week());
    (header, [almanacs.len().to_string()].into_iter().chain(almanacs.iter().map(line)).collect())
}

fn ascii(almanacs: &[GpsAlmanac], time: GpsTime) -> Vec<u8> {
    let (header, lines) = text(almanacs, time);
    let log = format!("ALMANACA {header};{}", lines.join(" ")).replace(' ', ",");
    format!("#{log}*{:08x}\r\n", crc32(log.as_bytes())).into()
}

fn abbreviated(almanacs: &[GpsAlmanac], time: GpsTime) -> Vec<u8> {
    let (header, lines) = text(almanacs, time);
    format!("<ALMANAC {header}\r\n<     {}\r\n{PROMPT}", lines.join(" \r\n<          ")).into()
}

fn binary(almanacs: &[GpsAlmanac], time: GpsTime) -> Vec<u8> {
    let mut body = packed![almanacs.len() as u32];
    for almanac in almanacs {
        body.extend(packed![almanac.prn, almanac.week, almanac.si().toa]);
        body.extend(reals(almanac).into_iter().flat_map(f64::to_le_bytes));
        body.extend(packed![CONFIGURATION, summary_health(almanac), almanac.health, 1u32]);
    }
    let (id, port, idle, time_status) = (73u16, 0x20u8, 100u8, 200u8);
    let mut log = vec![0xAA, 0x44, 0x12, 28];
    log.extend(packed![id, 0u8, port, body.len() as u16, 0u16, idle, time_status]);
    log.extend(packed![time.week() as u16, time.seconds_of_week() * 1000, 0x0200_0000u32, 0x06DEu16, 0u16]);
    log.extend(body);
    log.extend(crc32(&log).to_le_bytes());
    log
}
