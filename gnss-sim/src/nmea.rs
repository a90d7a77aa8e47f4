//! Standard NMEA output.

use gnss_proto::{LookAngles, Position, Sat, System, UtcTime};

use crate::Output;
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

    fn number(self, sat: Sat) -> String {
        format!("{:02}", u16::from(sat.number()) + self.talker_and_offset(sat.system()).1)
    }

    /// The field that NMEA 4 adds at the end.
    fn last_field(self, id: usize) -> String {
        if self == Self::Teseo { String::new() } else { format!(",{id}") }
    }
}

/// In the order of their system ids, which count from 1.
const SYSTEMS: [System; 5] = [System::Gps, System::Glonass, System::Galileo, System::Beidou, System::Qzss];

/// One satellite of a GSV.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Listed {
    pub(crate) sat: Sat,
    /// Elevation and azimuth.
    pub(crate) angles_deg: Option<(f64, f64)>,
    pub(crate) cn0_dbhz: Option<f64>,
}

/// RMC and GGA.
pub(crate) fn write_fix(time: Option<UtcTime>, fix: Option<Position>, used: usize, out: &mut Output) {
    let (time, date) = time.map_or_else(Default::default, |time| {
        let (date, (hour, minute, second)) = (time.date(), time.hms());
        (
            format!("{hour:02}{minute:02}{second:02}.{:03}", time.subsec_micros() / 1000),
            format!("{:02}{:02}{:02}", date.day(), date.month(), date.year() % 100),
        )
    });
    let Some(fix) = fix else {
        out.periodic(sentence(&format!("GNRMC,{time},V,,,,,,,{date},,,N,V")));
        out.periodic(sentence(&format!("GNGGA,{time},,,,,0,00,,,M,,M,,")));
        return;
    };
    let place = format!("{},{}", angle(fix.latitude_deg(), 2, "NS"), angle(fix.longitude_deg(), 3, "EW"));
    out.periodic(sentence(&format!("GNRMC,{time},A,{place},0.0,0.0,{date},,,A,V")));
    out.periodic(sentence(&format!("GNGGA,{time},{place},1,{used:02},1.0,{:.1},M,0.0,M,,", fix.altitude_m())));
}

/// Satellites at these angles. Those in `tracked` have a signal.
pub(crate) fn listed(view: impl IntoIterator<Item = (Sat, (f64, f64))>, tracked: &[(Sat, LookAngles)]) -> Vec<Listed> {
    let signal = |sat| tracked.iter().find(|(other, _)| *other == sat).map(|&(_, look)| cn0_dbhz(look));
    view.into_iter().map(|(sat, angles)| Listed { sat, angles_deg: Some(angles), cn0_dbhz: signal(sat) }).collect()
}

/// GSA, if there is a fix, and GSV, for satellites that all have a signal.
pub(crate) fn write_view(view: &[(Sat, LookAngles)], fixed: bool, out: &mut Output) {
    let listed = listed(view.iter().map(|&(sat, look)| (sat, (look.elevation_deg, look.azimuth_deg))), view);
    for system in SYSTEMS {
        out.periodic.extend(gsa(system, &listed, Numbering::Nmea4).filter(|_| fixed));
        out.periodic.extend(gsv(system, &listed, Numbering::Nmea4));
    }
}

/// The system's satellites that have a signal, if there are any.
pub(crate) fn gsa(system: System, listed: &[Listed], numbering: Numbering) -> Option<Vec<u8>> {
    let used = listed.iter().filter(|entry| entry.sat.system() == system && entry.cn0_dbhz.is_some());
    let mut numbers: Vec<_> = used.map(|entry| numbering.number(entry.sat)).collect();
    numbers.first()?;
    numbers.resize(12, String::new());
    let system_id = numbering.last_field(SYSTEMS.iter().position(|&other| other == system)? + 1);
    Some(sentence(&format!("GNGSA,A,3,{},1.6,1.0,1.2{system_id}", numbers.join(","))))
}

/// The system's satellites, four to a sentence.
pub(crate) fn gsv(system: System, listed: &[Listed], numbering: Numbering) -> Vec<Vec<u8>> {
    let listed: Vec<_> = listed.iter().filter(|entry| entry.sat.system() == system).collect();
    let (talker, count) = (numbering.talker_and_offset(system).0, listed.len());
    let fields = |entry: &&Listed| {
        let angles = entry.angles_deg.map(|(up, around)| format!("{up:02.0},{:03.0}", around.round() % 360.0));
        let cn0 = entry.cn0_dbhz.map(|cn0_dbhz| format!("{cn0_dbhz:02.0}")).unwrap_or_default();
        format!(",{},{},{cn0}", numbering.number(entry.sat), angles.as_deref().unwrap_or(","))
    };
    let signal_id = numbering.last_field(if system == System::Galileo { 7 } else { 1 });
    let write = |(index, four): (usize, &[&Listed])| {
        let satellites: String = four.iter().map(fields).collect();
        sentence(&format!("{talker}GSV,{},{},{count:02}{satellites}{signal_id}", count.div_ceil(4), index + 1))
    };
    listed.chunks(4).enumerate().map(write).collect()
}

fn angle(degrees: f64, digits: usize, sides: &str) -> String {
    const MINUTE: u64 = 100_000;
    let units = (degrees.abs() * 60.0 * MINUTE as f64).round() as u64;
    let side = &sides[usize::from(degrees < 0.0)..][..1];
    format!("{:0digits$}{:02}.{:05},{side}", units / (60 * MINUTE), units / MINUTE % 60, units % MINUTE)
}
