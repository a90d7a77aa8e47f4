//! `agnss sky --receiver`: what one kind of receiver would be sent.

use serde_json::Value;

use crate::epo::three_days;
use crate::support::{AT, Desk, HERE};

/// It has the sample with the ionosphere and UTC in its header, and an EPO file.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("all.rnx", gnss_testkit::sample::rinex_with_parameters());
    desk.write("EPO.DAT", three_days());
    desk
}

/// Such as `G05 ephemeris` and `- utc`, sorted.
fn names<'a>(lines: impl Iterator<Item = &'a Value>) -> Vec<String> {
    let name = |line: &Value| format!("{} {}", line["sat"].as_str().unwrap_or("-"), line["type"].as_str().unwrap());
    let mut names: Vec<_> = lines.map(name).collect();
    names.sort();
    names
}

#[test]
fn the_table_and_the_json_list_as_sent_just_what_encode_writes() {
    let desk = desk();
    for (receiver, kinds) in [
        ("teseo", &["almanac", "ephemeris"][..]),
        ("ublox", &["almanac", "ephemeris", "ionosphere", "utc"]),
        ("casic", &["ephemeris", "ionosphere", "utc"]),
        ("l76", &["epo"]),
    ] {
        let run = |command: &str| {
            desk.run(&format!("agnss {command} --receiver {receiver} {AT} {HERE} all.rnx data/sample.alm EPO.DAT"))
                .exits(0)
        };
        let encoded = names(run("encode --json").lines().iter());
        let mut found: Vec<_> = encoded.iter().map(|name| name.split_once(' ').unwrap().1).collect();
        found.sort_unstable();
        found.dedup();
        assert_eq!(found, kinds, "{receiver}");

        let lines = run("sky --json").lines();
        assert_eq!(names(lines.iter().filter(|line| line["send"] == true)), encoded, "{receiver}");

        let table =
            run("sky").prints(&format!("\n{} to send, {} left out\n", encoded.len(), lines.len() - encoded.len()));
        let rows = table.out.lines().filter(|row| row.ends_with("  send"));
        let mut rows: Vec<_> = rows.map(|row| row.split_whitespace().take(2).collect::<Vec<_>>().join(" ")).collect();
        rows.sort();
        assert_eq!(rows, encoded, "{receiver}");
    }
}

#[test]
fn a_receiver_that_takes_no_orbits_is_a_usage_error() {
    for format in ["", "--json"] {
        let ran = Desk::new().run(&format!("agnss sky --receiver novatel {format} {AT} data/sample.rnx"));
        assert_eq!(ran.exits(2).says("a NovAtel receiver cannot be assisted").out, "");
    }
}

#[test]
fn without_a_receiver_the_list_is_a_teseos_and_has_records_alone() {
    let desk = desk();
    for format in ["", "--json"] {
        let sky = |arguments: &str| desk.run(&format!("agnss sky {format} {AT} {HERE} {arguments}")).exits(0).out;
        let plain = sky("all.rnx EPO.DAT");
        assert_eq!(plain, sky("--receiver teseo all.rnx EPO.DAT"));
        assert_eq!(plain, sky("data/sample.rnx"), "the ionosphere, UTC and EPO add no line");
        assert_ne!(plain, sky("--receiver ublox all.rnx EPO.DAT"));
    }
}
