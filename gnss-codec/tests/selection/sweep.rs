//! Whole days, every half hour, both whole and cut to what had been transmitted by then.

use std::collections::BTreeSet;
use std::process::Command;

use gnss_codec::teseo;
use gnss_proto::{GpsTime, Record, System};
use gnss_testkit::{Scratch, Sp3};

use crate::day::Day;
use crate::judge::Judge;
use crate::{LEAP, decide, is_thorough, read, released, sent};

/// Each with its precise orbits, if the corpus has them.
const DAYS: [(&str, Option<&str>); 20] = [
    ("rinex2/brdc0010.22n", Some("sp3/igs21906.sp3")),
    ("rinex2/brdc0130.22g.gz", None),
    ("rinex2/brdc0910.09g", Some("sp3/igl15253.sp3")),
    ("rinex2/brdc1820.10n", Some("sp3/igs15904.sp3")),
    ("rinex2/brdc2910.15n", None),
    ("rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz", Some("sp3/COD0MGXFIN_20230010000_01D_05M_ORB.SP3.gz")),
    ("rinex3/ESBC00DNK_R_20201770000_01D_MN.rnx.gz", None),
    ("rinex3/GRAS00FRA_R_20242090000_01D_EN.rnx.gz", None),
    ("rinex3/HERT00GBR_R_20240920000_01D_GN.rnx.gz", None),
    ("rinex3/NYA100NOR_S_20241240000_01D_CN.rnx.gz", None),
    ("rinex3/VILL00ESP_R_20181700000_01D_MN.rnx.gz", None),
    ("rinex4/BRD400DLR_S_20230710000_01D_MN.rnx.gz", None),
    ("ubx/BRDC00WRD_R_20260410000_01D_MN.rnx.gz", None),
    ("predict/aug/start_2024234.rnx.gz", None),
    ("predict/aug/start_2024235.rnx.gz", None),
    ("predict/aug/start_2024236.rnx.gz", None),
    ("predict/sep/start_2024254.rnx.gz", None),
    ("predict/sep/start_2024255.rnx.gz", None),
    ("predict/sep/start_2024256.rnx.gz", None),
    ("troubled/glo-antipodal-swap.rnx", None),
];

/// Every half hour in a thorough run, and else two a day.
fn cases(day: &Day) -> impl Iterator<Item = (GpsTime, bool)> + use<> {
    let stride = if is_thorough() { 1 } else { 24 };
    day.half_hours().skip(8 % stride).step_by(stride).flat_map(|at| [(at, false), (at, true)])
}

/// Counts of one satellite at one time.
#[derive(Debug, Default)]
struct Tally {
    sent: usize,
    released_sound: usize,
    released_wrong: usize,
    /// The release sent a sound record, and now another one is sent.
    replaced: usize,
    /// The release sent a sound record, and now none is sent.
    lost: usize,
    held_against_precise: usize,
}

#[test]
fn no_false_record_is_sent_and_the_sound_ones_still_are() {
    let (mut total, mut wrong) = (Tally::default(), Vec::new());
    for (name, precise) in DAYS {
        let Some(day) = Day::from_corpus(name) else { return };
        let mut judge = Judge::new(&day, precise.and_then(Sp3::from_corpus));
        let (sound_before, missed_before) = (total.released_sound, total.lost + total.replaced);
        for (at, cut) in cases(&day) {
            let records = || day.offered(at, cut).map(|broadcast| &broadcast.record);
            let decisions = decide(records().copied(), at);
            let case = |record: &Record| format!("{name} {} cut={cut} {}", at.to_utc(LEAP), record.sat());
            for record in decisions.keys().filter_map(|&sat| sent(&decisions, sat)) {
                total.sent += 1;
                wrong.extend(judge.fault(&record, at).map(|fault| format!("{}: {fault}", case(&record))));
            }
            for record in released::sent(records(), at) {
                if let Some(fault) = judge.fault(&record, at) {
                    total.released_wrong += 1;
                    println!("release: {}: {fault}", case(&record));
                    continue;
                }
                total.released_sound += 1;
                match decisions[&record.sat()] {
                    // The release took a Galileo record from an archive before it was on the air.
                    (now, None) if now.sat().system() == System::Galileo && now.epoch(LEAP) < record.epoch(LEAP) => {
                        total.replaced += usize::from(at.seconds_since(record.epoch(LEAP)) >= 12.0 * 60.0);
                    }
                    (now, None) => total.replaced += usize::from(now != record),
                    (_, Some(reason)) => {
                        total.lost += 1;
                        println!("lost: {}: {reason}", case(&record));
                    }
                }
            }
        }
        total.held_against_precise += judge.precise_count;
        let (sound, missed) = (total.released_sound - sound_before, total.lost + total.replaced - missed_before);
        println!("{name}: {missed} of {sound} sound records are lost or replaced");
    }
    println!("{total:?}");
    assert_eq!(wrong, [""; 0]);
    assert!(total.released_wrong > 0 && total.held_against_precise > 0, "the judge must be able to find fault");
    assert!(200 * (total.lost + total.replaced) <= total.released_sound, "{total:?}");
}

#[test]
#[ignore = "needs the tool of release 1.0.0, named by AGNSS_RELEASED_TOOL"]
fn the_baseline_is_what_the_released_tool_sends() {
    let tool = std::env::var_os("AGNSS_RELEASED_TOOL").expect("AGNSS_RELEASED_TOOL");
    let scratch = Scratch::new("baseline");
    let (path, mut compared) = (scratch.join("day.rnx"), 0);
    let key = |record: &Record| {
        (record.sat(), record.epoch(LEAP), record.state(record.epoch(LEAP), LEAP).unwrap().clock_s.to_bits())
    };
    for (name, _) in DAYS {
        let Some(day) = Day::from_corpus(name) else { return };
        for (at, cut) in cases(&day) {
            let text: String = day.offered(at, cut).map(|broadcast| broadcast.text.as_str()).collect();
            std::fs::write(&path, day.header.clone() + &text).unwrap();
            let time = at.to_utc(LEAP).to_string();
            let output = Command::new(&tool).args(["encode", "--quiet", "--at", &time]).arg(&path).output().unwrap();
            let real: BTreeSet<_> = read(&output.stdout, at).iter().map(key).collect();
            let baseline = released::sent(day.offered(at, cut).map(|broadcast| &broadcast.record), at);
            let baseline: BTreeSet<_> =
                baseline.iter().filter(|record| teseo::receiver_id(record).is_some()).map(key).collect();
            assert_eq!(real.symmetric_difference(&baseline).next(), None, "{name} {time} cut={cut}");
            compared += real.len();
        }
    }
    println!("{compared} records are the same");
}
