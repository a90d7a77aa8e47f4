//! `state.json`: what is known of the time, and the last fix.

use std::collections::BTreeMap;

use gnss_proto::{GpsTime, Position};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::checksum::Checksum;

const VERSION: u64 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Memory {
    pub(crate) last_run: Option<LastRun>,
    /// Two witnesses agreed that this time had passed.
    pub(crate) has_passed: Option<GpsTime>,
    pub(crate) last_fix: Option<LastFix>,
}

/// The boot in which this machine's clock counts as right, and the time of the run that found so.
///
/// Earlier releases also wrote `confirmed_gps_time_s`. It is not read, since it may rest on one wrong witness.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LastRun {
    pub(crate) time: GpsTime,
    pub(crate) boot_id: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LastFix {
    pub(crate) time: GpsTime,
    pub(crate) position: Position,
}

#[derive(Debug, PartialEq)]
pub(super) enum Unreadable {
    Damaged,
    /// A later release wrote it.
    Version(u64),
}

impl Memory {
    pub(super) fn parse(bytes: &[u8]) -> Result<Self, Unreadable> {
        let file: BTreeMap<String, &RawValue> = serde_json::from_slice(bytes).map_err(|_| Unreadable::Damaged)?;
        let text = |name: &str| file.get(name).map_or("null", |member| member.get());
        let member = |name: &str| serde_json::from_str::<Value>(text(name)).unwrap_or_default();
        match member("version").as_u64() {
            // One changed digit would leave the file well formed, with a false position in it.
            Some(VERSION) if member("checksum") == checksum(text("memory")) => {
                Self::from_json(&member("memory")).ok_or(Unreadable::Damaged)
            }
            Some(later) if later > VERSION => Err(Unreadable::Version(later)),
            _ => Err(Unreadable::Damaged),
        }
    }

    pub(super) fn from_json(memory: &Value) -> Option<Self> {
        let mut read = Self { has_passed: time_in(&memory["passed_gps_time_s"]), ..Self::default() };
        if let run @ Value::Object(_) = &memory["last_run"] {
            let boot_id = run["boot_id"].as_str().unwrap_or_default().into();
            read.last_run = Some(LastRun { time: time_in(&run["gps_time_s"])?, boot_id });
        }
        if let fix @ Value::Object(_) = &memory["last_fix"] {
            let [latitude, longitude, altitude] =
                ["latitude_deg", "longitude_deg", "altitude_m"].map(|name| fix[name].as_f64());
            read.last_fix = Some(LastFix {
                time: time_in(&fix["gps_time_s"])?,
                position: Position::new(latitude?, longitude?, altitude?).ok()?,
            });
        }
        Some(read)
    }

    pub(super) fn to_text(&self) -> String {
        // About 1 m. So few digits are read back exactly, which the checksum needs.
        let rounded = |degrees: f64| (degrees * 1e5).round() / 1e5;
        let memory = json!({
            "last_run": self.last_run.as_ref().map(|run| json!({
                "gps_time_s": run.time.seconds(),
                "boot_id": Some(&run.boot_id).filter(|id| !id.is_empty()),
            })),
            "passed_gps_time_s": self.has_passed.map(GpsTime::seconds),
            "last_fix": self.last_fix.map(|LastFix { time, position }| json!({
                "gps_time_s": time.seconds(),
                "latitude_deg": rounded(position.latitude_deg()),
                "longitude_deg": rounded(position.longitude_deg()),
                "altitude_m": position.altitude_m().round(),
            })),
        });
        format!("{:#}\n", json!({"version": VERSION, "checksum": checksum(&memory.to_string()), "memory": memory}))
    }
}

/// Of the text without its spaces. It is taken from the text, since a parsed object has lost its members' order.
fn checksum(memory: &str) -> String {
    Checksum::of(memory.split_ascii_whitespace().collect::<String>().as_bytes()).to_string()
}

/// A member that counts GPS seconds.
pub(super) fn time_in(value: &Value) -> Option<GpsTime> {
    Some(GpsTime::from_week(0, u32::try_from(value.as_u64()?).ok()?.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As the first release with `--state` wrote it. Every later one must read it.
    const VERSION_1: &str = r#"{"version": 1, "checksum": "c09db0544f03d7fb", "memory": {
        "last_run": {"gps_time_s": 1481803218, "boot_id": "b", "confirmed_gps_time_s": 1481799618},
        "last_fix": {"gps_time_s": 1481799618, "latitude_deg": -33.91234, "longitude_deg": 151.2, "altitude_m": 20.0}}}"#;

    #[test]
    fn version_1_is_read_and_written_again() {
        let memory = Memory::parse(VERSION_1.as_bytes()).unwrap();
        assert_eq!(memory.last_run.as_ref().unwrap().time, GpsTime::from_week(2450, 43_218));
        assert_eq!(memory.last_fix.unwrap().position, Position::new(-33.91234, 151.2, 20.0).unwrap());
        assert_eq!(Memory::parse(memory.to_text().as_bytes()), Ok(memory));
    }

    #[test]
    fn no_cut_and_no_changed_bit_gives_another_memory() {
        let whole = Memory::parse(VERSION_1.as_bytes()).unwrap();
        for place in 0..VERSION_1.len() {
            assert_eq!(Memory::parse(&VERSION_1.as_bytes()[..place]), Err(Unreadable::Damaged));
            for bit in 0..8 {
                let mut bytes = VERSION_1.as_bytes().to_vec();
                bytes[place] ^= 1 << bit;
                assert!(Memory::parse(&bytes).ok().is_none_or(|memory| memory == whole));
            }
        }
    }
}
