//! `agnss publish`, and its bundles as sources.

use gnss_testkit::{epo, utc};

use crate::support::*;

const NOON: &str = "teseo-1797768000.agb";
const PUBLISH: &str = "agnss publish -o out/fleet --json";

fn actions(ran: &Ran) -> Vec<String> {
    ran.of_type("bundle").iter().map(|line| line["action"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn it_writes_the_coming_slots_and_leaves_an_unchanged_file_alone() {
    let desk = Desk::new();
    let line = format!("{PUBLISH} --at 2026-12-20T12:29:00Z data/sample.rnx");
    let ran = desk.run(&line).exits(0);
    let names: Vec<_> = (0..5).map(|slot| format!("teseo-{}.agb", 1_797_768_000 + 1800 * slot)).collect();
    assert_eq!((desk.list("out/fleet"), actions(&ran)), (names, vec!["written".to_owned(); 5]));
    let first = &ran.lines()[0];
    assert_eq!((&first["slot"], &first["ephemerides"]), (&"2026-12-20T12:00:00Z".into(), &43.into()));
    assert_eq!(first["bytes"], desk.read(&format!("out/fleet/{NOON}")).len());
    assert_eq!(actions(&desk.run(&line).exits(0)), ["unchanged"; 5]);
}

#[test]
fn a_file_is_replaced_and_not_written_over() {
    let desk = Desk::new();
    desk.run(&format!("{PUBLISH} {AT} --ahead 0 data/sample.rnx && ln out/fleet/{NOON} being-served")).exits(0);
    let old = desk.read("being-served");
    desk.run(&format!("{PUBLISH} {AT} --ahead 0 data/sample.rnx data/sample.alm")).exits(0);
    assert!(desk.read("being-served") == old && desk.read(&format!("out/fleet/{NOON}")).len() > old.len());
    assert_eq!(desk.list("out/fleet"), [NOON]);
}

#[test]
fn only_its_own_old_bundles_are_removed() {
    let desk = Desk::new();
    desk.run(&format!("{PUBLISH} {AT} --ahead 1 data/sample.rnx")).exits(0);
    let others = ["index.html", "teseo-1700000000.agb", "teseo-1797764400.agb.bak", "ublox-1797764400.agb"];
    for name in others {
        desk.run(&format!("cp out/fleet/{NOON} out/fleet/{name}")).exits(0);
    }
    desk.write("out/fleet/teseo-1797764400.agb", "somebody's notes");
    desk.run("cd out/fleet && mkdir teseo-1797762600.agb && ln -s index.html teseo-1797760800.agb").exits(0);
    let mut expected = desk.list("out/fleet");

    let ran = desk.run(&format!("{PUBLISH} --at 2026-12-20T13:30:00Z --ahead 0 --keep 1 data/sample.rnx")).exits(0);
    assert_eq!(actions(&ran), ["written", "removed"]);
    expected.retain(|name| name != NOON);
    expected.push("teseo-1797773400.agb".into());
    expected.sort();
    assert_eq!(desk.list("out/fleet"), expected);
}

#[test]
fn failed_sources_and_a_wrong_clock_cost_no_bundle() {
    let desk = Desk::new();
    desk.run(&format!("{PUBLISH} {AT} --ahead 0 data/sample.rnx")).exits(0);
    let good = desk.read(&format!("out/fleet/{NOON}"));
    desk.run(&format!("{PUBLISH} {AT} missing.rnx")).exits(1);
    desk.run(&format!("{PUBLISH} --at 2036-01-01T00:00:00Z data/sample.rnx")).exits(1).says("no record is usable");
    let ran = desk.run(&format!("{PUBLISH} {AT} --ahead 0 data/sample.alm")).exits(3).says("it has 43 ephemerides");
    assert_eq!(actions(&ran), ["kept"]);
    assert!(desk.list("out/fleet") == [NOON] && desk.read(&format!("out/fleet/{NOON}")) == good);
}

#[test]
fn almanacs_that_outlast_a_clock_two_days_ahead_cost_no_bundle() {
    let desk = Desk::new();
    desk.run(&format!("{PUBLISH} {AT} --ahead 0 data/sample.rnx")).exits(0);
    let ran = desk.run(&format!("{PUBLISH} --at 2026-12-22T12:00:00Z --ahead 0 data/sample.rnx data/sample.alm"));
    assert_eq!(actions(&ran.exits(3).says("no ephemeris suits the time")), ["written"]);
    assert!(desk.list("out/fleet").contains(&NOON.to_owned()));
}

#[test]
fn a_bundle_that_the_sources_no_longer_reach_is_reported_as_kept() {
    let desk = Desk::new();
    let publish = |options: &str| desk.run(&format!("{PUBLISH} {AT} --systems R --ahead 1 {options} data/sample.rnx"));
    assert_eq!(actions(&publish("--predict").exits(0)), ["written"; 3]);
    assert_eq!(actions(&publish("").exits(3))[2], "kept");
}

#[test]
fn each_receivers_bundle_is_a_source_of_the_same_messages() {
    let desk = Desk::new();
    for receiver in ["teseo", "ublox", "casic"] {
        let (options, bundle) = (format!("{AT} --receiver {receiver}"), format!("out/fleet/{receiver}-1797768000.agb"));
        desk.run(&format!("{PUBLISH} {options} --ahead 0 data/sample.rnx data/sample.alm")).exits(0);
        let encode = |sources: &str| desk.run(&format!("agnss encode --json {options} {HERE} {sources}")).exits(0).out;
        assert_eq!(encode(&bundle), encode("data/sample.rnx data/sample.alm"), "{receiver}");
        desk.run(&format!("head -c 500 {bundle} | agnss sky {AT} -")).exits(1).says("the bundle is cut short");
    }
    desk.run(&format!("{PUBLISH} {AT} --receiver novatel data/sample.rnx")).exits(2).says("cannot be assisted");
}

#[test]
fn each_slot_has_the_epo_set_of_its_time() {
    let desk = Desk::new();
    desk.write("EPO.DAT", epo::file(utc("2026-12-20T07:00:00Z"), 3, 1..=32));
    for receiver in ["mediatek", "airoha"] {
        let ran = desk.run(&format!("{PUBLISH} --at 2026-12-20T11:30:00Z --receiver {receiver} EPO.DAT")).exits(0);
        assert!(ran.lines().len() == 5 && ran.lines().iter().all(|line| line["epo"] == 32));
        let sets = [("11:45", 1_797_766_200), ("12:00", 1_797_768_000)].map(|(time, slot_s)| {
            let encode = format!("agnss encode --at 2026-12-20T{time}:00Z --receiver {receiver}");
            let sent = desk.run(&format!("{encode} out/fleet/{receiver}-{slot_s}.agb")).exits(0).out;
            assert_eq!(sent, desk.run(&format!("{encode} EPO.DAT")).exits(0).out);
            sent
        });
        assert_ne!(sets[0], sets[1]);
    }
}

/// Of the sample's invented orbits, only those of GLONASS can be predicted. Their records end at 12:45.
#[test]
fn predictions_fill_the_coming_day_and_are_marked_and_pruned() {
    let desk = Desk::new();
    let publish = |options: &str| desk.run(&format!("{PUBLISH} --systems R {options} data/sample.rnx")).exits(0);
    assert_eq!(actions(&publish(AT)), ["written"; 2]);

    // The slot in which the real records end gains predictions for the rest of it.
    let slots = publish(&format!("{AT} --predict-days 1")).lines();
    assert!(slots[0]["action"] == "unchanged" && slots[0]["predicted"] == 0, "{}", slots[0]);
    assert!(slots[1..].iter().all(|slot| slot["action"] == "written" && slot["predicted"] == 12), "{slots:?}");
    assert_eq!(slots.last().unwrap()["slot"], "2026-12-21T16:00:00Z");

    let next_noon = "--at 2026-12-21T12:00:00Z";
    let choices = desk.run(&format!("agnss sky --json {next_noon} out/fleet/teseo-1797854400.agb")).exits(0).lines();
    assert!(choices.len() == 12 && choices.iter().all(|one| one["send"] == true && one["predicted"] == true));

    // Predictions suit a wrong clock too, so bundles are removed only once a real record bears the time out.
    let later = format!("{next_noon} --predict-days 1 --ahead 0 --keep 23");
    assert_eq!(actions(&publish(&later)), ["unchanged"]);
    desk.run(&format!("agnss save --port sim -b 921600 {next_noon} -o fresh")).exits(0);
    assert_eq!(actions(&publish(&format!("{later} fresh")))[1..], ["removed", "removed"]);
    assert_eq!(desk.list("out/fleet").len(), slots.len() - 2);
}

#[test]
fn an_epo_file_that_is_cut_off_costs_no_bundle() {
    let desk = Desk::new();
    let whole = epo::file(utc("2026-12-20T07:00:00Z"), 1, 1..=32);
    let publish = |bytes: &[u8]| {
        desk.write("EPO.DAT", bytes);
        desk.run(&format!("{PUBLISH} --at 2026-12-20T11:00:00Z --ahead 0 --receiver airoha EPO.DAT"))
    };
    publish(&whole).exits(0);
    assert_eq!(actions(&publish(&whole[..600]).exits(3).says("it has 32 EPO records")), ["kept"]);
}

#[test]
fn the_temporary_file_of_a_run_that_was_killed_is_removed_but_not_one_that_is_being_written() {
    let (desk, line) = (Desk::new(), format!("{PUBLISH} {AT} --ahead 0 data/sample.rnx"));
    assert_eq!(desk.run(&format!("ulimit -c 0; ulimit -f 2; exec {line}")).status, None);
    assert!(desk.list("out/fleet")[0].ends_with(".tmp"));
    let folder = desk.run("cd out/fleet && pwd").out;
    let another = gnss_transport::atomic::Replacement::begin(format!("{}/index.html", folder.trim())).unwrap();
    desk.run(&line).exits(0);
    another.commit().unwrap();
    assert_eq!(desk.list("out/fleet"), ["index.html", NOON]);
}
