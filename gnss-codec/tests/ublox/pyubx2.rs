//! All that we write, as pyubx2 reads it.

use std::collections::BTreeSet;
use std::fs;
use std::process;

use gnss_codec::ublox::{Clear, Command, Mga, Settings, has_id};
use gnss_proto::parameters::{GpsIonosphere, GpsLeap, GpsUtc};
use gnss_proto::{Position, Record};
use gnss_testkit::deadline::output_of;
use gnss_testkit::{Scratch, corpus_bytes, utc};
use serde_json::{Value, json};

use crate::{DAY, LEAP, corpus, orbits, records, selected, written};

/// pyubx2's names in lower case, where they are not the model's without underscores.
#[rustfmt::skip]
const NAMES: &[(&str, &str)] = &[
    ("uraindex", "ura"), ("urai", "ura"), ("svhealth", "health"), ("sath1", "health"), ("a0", "af0"), ("a1", "af1"),
    ("a2", "af2"), ("iodc", "aodc"), ("iode", "aode"), ("ioda", "iod"), ("sisaindexe1e5b", "sisa"),
    ("bgde1e5b", "bgde5b"), ("healthe1b", "e1bhealth"), ("healthe5b", "e5bhealth"), ("datavaliditye1b", "e1bdvs"),
    ("datavaliditye5b", "e5bdvs"), ("b", "bn"), ("h", "channel"), ("dx", "vx"), ("dy", "vy"), ("dz", "vz"),
    ("ddx", "ax"), ("ddy", "ay"), ("ddz", "az"), ("e", "en"), ("n", "na"), ("epsilon", "e"), ("deltadt", "deltatdot"),
];

/// One object for each frame, or `None` after saying that the test skips.
pub(crate) fn parse(name: &str, mode: &str, frames: &[u8]) -> Option<Vec<Value>> {
    let python = gnss_testkit::tool("python3")?;
    if !output_of(process::Command::new(&python).args(["-c", "import pyubx2"])).status.success() {
        gnss_testkit::skip("pyubx2 is not installed");
        return None;
    }
    let scratch = Scratch::new(name);
    fs::write(scratch.join("frames"), frames).unwrap();
    let mut command = process::Command::new(python);
    command.args(["-c", include_str!("pyubx2_integers.py"), mode]).arg(scratch.join("frames"));
    let output = output_of(&mut command);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Some(String::from_utf8(output.stdout).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect())
}

/// What the field that pyubx2 calls `name` should hold.
fn expected(record: &Record, name: &str) -> i64 {
    let own = |name: &str| record.values().find(|(field, _)| field.name().replace('_', "") == name).map(|(_, v)| v);
    match (name, record) {
        ("type", _) => record.kind() as i64 + 1,
        ("svid", _) => record.sat().number().into(),
        ("fitinterval", Record::GpsEphemeris(record)) => record.fit_flag().into(),
        ("almwna", Record::GalileoAlmanac(record)) => (record.week % 4).into(),
        ("almwna" | "wna", _) => own("week").unwrap() % 256,
        ("c", _) => record.is_healthy().into(),
        ("m", _) => own("m").unwrap().max(1),
        _ if name == "version" || name.starts_with("reserved") => 0,
        _ => own(name).or_else(|| own(NAMES.iter().find(|(theirs, _)| *theirs == name)?.1)).expect(name),
    }
}

#[test]
fn pyubx2_reads_the_same_integers_from_every_kind_of_orbit() {
    let Some((day, download)) = corpus_bytes(DAY).zip(corpus("assistnow_predictive_20260808.ubx")) else { return };
    let at = utc("2023-01-01T12:10:00Z");
    let mut sent = selected(&records(&day, at), at);
    sent.extend(orbits(&download).into_iter().map(|(_, record)| record));
    sent.retain(|record| has_id(record.sat()) && record.validate().is_ok());
    let frames: Vec<u8> = sent.iter().flat_map(|r| written(|out| Mga::from_record(r).unwrap().write(out))).collect();
    let Some(parsed) = parse("orbits", "set", &frames) else { return };
    assert_eq!(parsed.len(), sent.len());
    let mut identities = BTreeSet::new();
    for (record, message) in sent.iter().zip(&parsed) {
        for (name, value) in message.as_object().unwrap() {
            match value.as_str() {
                Some(identity) => _ = identities.insert((identity, record.sat().system().letter())),
                None => assert_eq!(*value, expected(record, &name.to_lowercase()), "{} {name}", record.sat()),
            }
        }
    }
    let names: Vec<_> = identities.iter().map(|(identity, letter)| format!("{letter} {}", &identity[4..])).collect();
    let all = "C BDS-ALM,C BDS-EPH,E GAL-ALM,E GAL-EPH,R GLO-ALM,R GLO-EPH,G GPS-ALM,G GPS-EPH,J QZSS-ALM,J QZSS-EPH";
    assert_eq!(names.join(","), all);
}

fn assert_fields(parsed: &[Value], expected: &[Value]) {
    assert_eq!(parsed.len(), expected.len());
    for (message, fields) in parsed.iter().zip(expected) {
        for (name, value) in fields.as_object().unwrap() {
            assert_eq!(message[name], *value, "{name} of {message}");
        }
    }
}

#[test]
fn pyubx2_reads_time_position_ionosphere_and_utc() {
    let leap = GpsLeap { count_s: 17, event_week: 137, event_day: 7, count_after_s: 18 };
    let messages = [
        Mga::time(utc("2026-12-20T06:30:59Z").plus_micros(250_000), LEAP, 2500),
        Mga::position(&Position::new(-33.856_784_4, 151.215_296_7, -12.34).unwrap(), 30_000),
        Mga::from_ionosphere(&GpsIonosphere { alpha: [9, -1, 2, 1], beta: [43, -2, -3, 3] }),
        Mga::from_utc(&GpsUtc { a0: -3, a1: 19, tot: 123, week: 1928, leap }).unwrap(),
    ];
    let frames: Vec<u8> = messages.iter().flat_map(|mga| written(|out| mga.write(out))).collect();
    let Some(parsed) = parse("others", "set", &frames) else { return };
    let expected = [
        json!({"source": 0, "leapSecs": 18, "year": 2026, "month": 12, "day": 20, "hour": 6, "minute": 30,
            "second": 59, "ns": 250_000_000, "tAccS": 2, "tAccNs": 500_000_000}),
        json!({"lat": -338_567_844, "lon": 1_512_152_967, "alt": -1234, "posAcc": 3_000_000}),
        json!({"ionoAlpha0": 9, "ionoAlpha1": -1, "ionoAlpha2": 2, "ionoAlpha3": 1,
            "ionoBeta0": 43, "ionoBeta1": -2, "ionoBeta2": -3, "ionoBeta3": 3}),
        json!({"utcA0": -3, "utcA1": 19, "utcDtLS": 17, "utcTot": 123, "utcWNt": 136, "utcWNlsf": 137, "utcDn": 7,
            "utcDtLSF": 18}),
    ];
    assert_fields(&parsed, &expected);
}

#[test]
fn pyubx2_reads_the_commands() {
    let sets = [
        (Command::SetAckAiding(Settings::Messages, true), json!({"ackAid": 1, "ackAiding": 1, "minMax": 0, "aop": 0})),
        (
            Command::SetAckAiding(Settings::Keys, true),
            json!({"ram": 1, "bbr": 0, "flash": 0, "CFG_NAVSPG_ACKAIDING": 1}),
        ),
        (Command::Restart(Clear::Nothing), json!({"eph": 0, "alm": 0, "resetMode": 2})),
        (Command::Restart(Clear::Ephemerides), json!({"eph": 1, "alm": 0, "pos": 0, "rtc": 0, "resetMode": 2})),
        (Command::Restart(Clear::Everything), json!({"eph": 1, "alm": 1, "pos": 1, "rtc": 1, "resetMode": 2})),
    ];
    let polls = [
        (Command::PollVersion, json!({"identity": "MON-VER"})),
        (Command::PollOrbits, json!({"identity": "NAV-ORB"})),
        (Command::PollDatabase, json!({"identity": "MGA-DBD"})),
        (Command::PollAckAiding(Settings::Messages), json!({"identity": "CFG-NAVX5"})),
        (Command::PollAckAiding(Settings::Keys), json!({"layer": 0, "keys_01": 0x1011_0025})),
    ];
    for (mode, cases) in [("set", &sets[..]), ("poll", &polls[..])] {
        let frames: Vec<u8> = cases.iter().flat_map(|(command, _)| written(|out| command.write(out))).collect();
        let Some(parsed) = parse("commands", mode, &frames) else { return };
        assert_fields(&parsed, &cases.iter().map(|(_, fields)| fields.clone()).collect::<Vec<_>>());
    }
}
