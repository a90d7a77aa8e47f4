//! Standard NMEA output.

use std::fmt::Write;

use gnss_proto::{LookAngles, Position, Sat, System, UtcTime};

use crate::receiver::sentence;
use crate::sky::cn0_dbhz;

/// How satellites are numbered in GSA and GSV.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Numbering {
    /// NMEA 4.11: a system id or signal id ends the sentence, and only GLONASS has an offset.
    Nmea4,
    /// A Teseo's default, NMEA 3.1: every system has a range of numbers of its own.
    Teseo,
    /// As [`Self::Nmea4`], but BeiDou's talker is `BD`.
    Nmea4WithBd,
}

impl Numbering {
    /// The system's talker, and what is added to its satellites' numbers.
    fn talker_and_offset(self, system: System) -> (&'static str, u16) {
        match (system, self) {
            (System::Glonass, _) => ("GL", 64),
            (System::Galileo, Self::Nmea4 | Self::Nmea4WithBd) => ("GA", 0),
            (System::Galileo, Self::Teseo) => ("GA", 300),
            (System::Beidou, Self::Nmea4) => ("GB", 0),
            (System::Beidou, Self::Nmea4WithBd) => ("BD", 0),
            (System::Beidou, Self::Teseo) => ("BD", 140),
            (System::Qzss, Self::Nmea4 | Self::Nmea4WithBd) => ("GQ", 0),
            (System::Qzss, Self::Teseo) => ("QZ", 182),
            _ => ("GP", 0),
        }
    }

    fn number(self, sat: Sat) -> u16 {
        u16::from(sat.number()) + self.talker_and_offset(sat.system()).1
    }

    /// The field that NMEA 4 adds at the end.
    fn last_field(self, id: usize) -> String {
        if self == Self::Teseo { String::new() } else { format!(",{id}") }
    }
}

/// In the order of their system ids, which count from 1.
pub(crate) const SYSTEMS: [System; 5] = [System::Gps, System::Glonass, System::Galileo, System::Beidou, System::Qzss];

/// One satellite of a GSV.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Listed {
    pub(crate) sat: Sat,
    /// Elevation and azimuth.
    pub(crate) angles_deg: Option<(f64, f64)>,
    pub(crate) cn0_dbhz: Option<f64>,
}

impl Listed {
    /// Elevation and azimuth in whole degrees, or zeros if there are none.
    pub(crate) fn whole_angles_deg(&self) -> (i8, i16) {
        let (elevation_deg, azimuth_deg) = self.angles_deg.unwrap_or_default();
        (elevation_deg.round_ties_even() as i8, azimuth_deg.round() as i16 % 360)
    }
}

/// What a receiver reports of its clock and its fix, in NMEA or in binary.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Solution {
    pub(crate) time: Option<UtcTime>,
    pub(crate) fix: Option<Position>,
    /// How many satellites the fix uses.
    pub(crate) used: usize,
    /// GPS time by its clock. Without a clock, the same as `run_time_ms`.
    pub(crate) time_of_week_ms: u32,
    /// Since the last restart.
    pub(crate) run_time_ms: u32,
    /// Counts the ticks, for messages that are not printed at each.
    pub(crate) second: u64,
}

/// The fields that the sentences of one second share.
pub(crate) struct Fields<'a> {
    solution: &'a Solution,
    time: String,
    place: String,
    /// "A" and "A" with a fix, "V" and "N" without.
    status: char,
    mode: char,
}

impl<'a> Fields<'a> {
    pub(crate) fn new(solution: &'a Solution) -> Self {
        let time = solution.time.map_or_else(String::new, |time| {
            let (hour, minute, second) = time.hms();
            format!("{hour:02}{minute:02}{second:02}.{:03}", time.subsec_micros() / 1000)
        });
        let Some(fix) = solution.fix else {
            return Self { solution, time, place: ",,,".into(), status: 'V', mode: 'N' };
        };
        let place = format!("{},{}", angle(fix.latitude_deg(), 2, "NS"), angle(fix.longitude_deg(), 3, "EW"));
        Self { solution, time, place, status: 'A', mode: 'A' }
    }

    pub(crate) fn rmc(&self) -> Vec<u8> {
        let Self { solution, time, place, status, mode } = self;
        let date = solution.time.map(UtcTime::date);
        let date = date
            .map_or_else(String::new, |date| format!("{:02}{:02}{:02}", date.day(), date.month(), date.year() % 100));
        let motion = if solution.fix.is_some() { "0.0,0.0" } else { "," };
        sentence(&format!("GNRMC,{time},{status},{place},{motion},{date},,,{mode},V"))
    }

    pub(crate) fn gga(&self) -> Vec<u8> {
        let Self { solution: Solution { fix, used, .. }, time, place, .. } = self;
        sentence(&match fix {
            Some(fix) => format!("GNGGA,{time},{place},1,{used:02},1.0,{:.1},M,0.0,M,,", fix.altitude_m()),
            None => format!("GNGGA,{time},,,,,0,00,,,M,,M,,"),
        })
    }

    pub(crate) fn vtg(&self) -> Vec<u8> {
        sentence(if self.solution.fix.is_some() { "GNVTG,0.0,T,,M,0.0,N,0.0,K,A" } else { "GNVTG,,,,,,,,,N" })
    }

    pub(crate) fn gll(&self) -> Vec<u8> {
        let Self { time, place, status, mode, .. } = self;
        sentence(&format!("GNGLL,{place},{time},{status},{mode}"))
    }

    pub(crate) fn zda(&self) -> Vec<u8> {
        let Some(date) = self.solution.time.map(UtcTime::date) else { return sentence("GNZDA,,,,,,") };
        sentence(&format!("GNZDA,{},{:02},{:02},{},00,00", self.time, date.day(), date.month(), date.year()))
    }
}

/// Satellites at these angles. Those in `tracked` have a signal.
pub(crate) fn listed(view: impl IntoIterator<Item = (Sat, (f64, f64))>, tracked: &[(Sat, LookAngles)]) -> Vec<Listed> {
    let signal = |sat| tracked.iter().find(|(other, _)| *other == sat).map(|&(_, look)| cn0_dbhz(look));
    view.into_iter().map(|(sat, angles)| Listed { sat, angles_deg: Some(angles), cn0_dbhz: signal(sat) }).collect()
}

/// The system's satellites that have a signal, if there are any.
pub(crate) fn gsa(system: System, listed: &[Listed], numbering: Numbering) -> Option<Vec<u8>> {
    let used = listed.iter().filter(|entry| entry.sat.system() == system && entry.cn0_dbhz.is_some());
    let mut numbers: Vec<_> = used.map(|entry| format!("{:02}", numbering.number(entry.sat))).collect();
    numbers.first()?;
    numbers.resize(12, String::new());
    let system_id = numbering.last_field(SYSTEMS.iter().position(|&other| other == system)? + 1);
    Some(sentence(&format!("GNGSA,A,3,{},1.6,1.0,1.2{system_id}", numbers.join(","))))
}

/// The system's satellites, four to a sentence.
pub(crate) fn gsv(system: System, listed: &[Listed], numbering: Numbering) -> Vec<Vec<u8>> {
    let listed: Vec<_> = listed.iter().filter(|entry| entry.sat.system() == system).collect();
    let (talker, count) = (numbering.talker_and_offset(system).0, listed.len());
    let signal_id = numbering.last_field(if system == System::Galileo { 7 } else { 1 });
    let write = |(index, four): (usize, &[&Listed])| {
        let mut body = String::with_capacity(80);
        _ = write!(body, "{talker}GSV,{},{},{count:02}", count.div_ceil(4), index + 1);
        for entry in four {
            // Whole numbers, because formatting floats would be most of the cost of a tick.
            let (up, around) = entry.whole_angles_deg();
            _ = write!(body, ",{:02},", numbering.number(entry.sat));
            _ = if entry.angles_deg.is_some() { write!(body, "{up:02},{around:03},") } else { write!(body, ",,") };
            _ = entry.cn0_dbhz.map(|cn0_dbhz| write!(body, "{:02}", cn0_dbhz as u8));
        }
        sentence(&(body + &signal_id))
    };
    listed.chunks(4).enumerate().map(write).collect()
}

fn angle(degrees: f64, digits: usize, sides: &str) -> String {
    const MINUTE: u64 = 100_000;
    let units = (degrees.abs() * 60.0 * MINUTE as f64).round() as u64;
    let side = &sides[usize::from(degrees < 0.0)..][..1];
    format!("{:0digits$}{:02}.{:05},{side}", units / (60 * MINUTE), units / MINUTE % 60, units % MINUTE)
}
