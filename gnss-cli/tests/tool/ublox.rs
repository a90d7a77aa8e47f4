//! The tool and a u-blox.

use gnss_testkit::corpus;
use gnss_testkit::navigation::ano;

use crate::support::{AT, BRIEF, Desk, HERE};

#[test]
fn inject_finds_a_u_blox_and_says_accepted_but_never_verified() {
    let desk = Desk::new();
    let ran = desk.run(&format!("agnss inject --port sim:ublox {BRIEF} data/sample.rnx data/sample.alm")).exits(0);
    ran.prints("receiver  u-blox").prints(" accepted\nheld      it lists ").hides("verified");

    let line = "agnss inject --json --receiver ublox --time-accuracy 0.5 --position-accuracy 100";
    let report = desk.run(&format!("{line} --port sim:ublox,generation=8 {AT} {HERE} data/sample.rnx")).exits(0).json();
    assert!(
        report["accepted"] == report["total"] && report["verified"] == 0 && report["read_back"] == false,
        "{report}"
    );
    assert!(report["records"][0]["outcome"] == "accepted" && report["sky"]["gps"] == "agrees", "{report}");
    assert_eq!(report["proof"], "sky-agrees");
}

#[test]
fn a_u_blox_6_or_7_is_found_verified_saved_and_restarted() {
    let desk = Desk::new();
    let line = format!("agnss inject --json --port sim:ublox,generation=7 {BRIEF} data/sample.rnx data/sample.alm");
    let report = desk.run(&line).exits(0).says("a u-blox 6 or 7").json();
    assert!(report["verified"] == report["total"] && report["accepted"] == 0 && report["total"] == 41, "{report}");
    assert!(report["clock"] == "confirmed" && report["proof"] == "sky-agrees", "{report}");
    let ran = desk.run(&format!("agnss inject --port sim:ublox6,corrupt=G05 {AT} -b 115200 data/sample.rnx")).exits(3);
    ran.says("G05 ephemeris: different");

    desk.run(&format!("agnss save --port sim:ublox6,tracking {AT} -b 115200 -o saved.ubx")).exits(0);
    desk.run(&format!("agnss inject --port sim:teseo {BRIEF} saved.ubx")).exits(0).prints(" ephemerides: ");
    desk.run(&format!("agnss restart cold --port sim:ublox6 {AT} -b 115200")).exits(0);
}

#[test]
fn the_days_frames_of_an_offline_file_are_sent_as_predictions_and_published() {
    let desk = Desk::new();
    let frames = (19..=21).flat_map(|day| (1..=8).flat_map(move |number| ano(0, number, (2026, 12, day))));
    desk.write("offline.ubx", frames.collect::<Vec<_>>());
    let ran = desk.run(&format!("agnss inject --json --port sim:ublox {BRIEF} offline.ubx")).exits(0);
    let report = ran.says("provisional").hides("no ephemeris").json();
    assert!(report["accepted"] == 8 && report["predicted"] == 8 && report["records"][0]["type"] == "ano", "{report}");
    desk.run(&format!("agnss publish --receiver ublox {AT} -o out offline.ubx"))
        .exits(0)
        .prints("8 of u-blox's predictions");
    desk.run("agnss encode --receiver ublox --at 2026-12-22 offline.ubx").exits(1).says("expired at 2026-12-22T00:00");
    desk.run(&format!("agnss encode --receiver ublox6 {AT} offline.ubx")).exits(1).says("for an M8 or later");
}

#[test]
fn a_wrong_receiver_is_named() {
    let desk = Desk::new();
    let line = format!("agnss inject --port sim:ublox,generation=7 --receiver ublox {BRIEF} data/sample.rnx");
    desk.run(&line).exits(1).says("a u-blox 7 takes no UBX-MGA").says("\"ublox6\"");
    let line = format!("agnss inject --port sim:teseo --receiver ublox {BRIEF} data/sample.rnx");
    desk.run(&line).exits(1).says("this is a Teseo receiver");
}

#[test]
fn what_encode_writes_has_no_time_and_so_does_not_pass_as_a_fresh_source() {
    let desk = Desk::new();
    desk.run(&format!("agnss encode --receiver ublox {BRIEF} -o out.ubx data/sample.rnx").replace("--baud 115200", ""))
        .exits(0);
    assert!(desk.read("out.ubx").starts_with(b"\xB5\x62\x13\x00\x44\x00\x01\x00"));
    desk.run(&format!("agnss encode {AT} out.ubx")).exits(1).says("ephemeris of unknown age").says("--source-time");
    for made in ["now", "2026-12-20T11:00"] {
        desk.run(&format!("agnss encode --receiver ublox {AT} {HERE} --source-time {made} -o again.ubx out.ubx"))
            .exits(0);
        assert_eq!(desk.read("again.ubx"), desk.read("out.ubx"));
    }
    desk.run(&format!("agnss encode {AT} --source-time 2026-12-13T12:00 out.ubx")).exits(1).says("8 stale");
}

#[test]
fn a_saved_database_goes_back_to_a_u_blox_and_to_nothing_else() {
    let desk = Desk::new();
    let saved = desk.run(&format!("agnss save --json --port sim:ublox {AT} -o saved.ubx")).exits(0).json();
    let ran = desk.run(&format!("agnss inject --json --port sim:ublox {AT} saved.ubx")).exits(0);
    let report = ran.says("the age of a u-blox's saved database").hides("no ephemeris").json();
    assert!(report["accepted"] == saved["messages"] && report["records"][0]["type"] == "database", "{report}");
    desk.run(&format!("agnss inject --port sim {BRIEF} saved.ubx")).exits(1).says("a u-blox's saved database");
}

#[test]
fn a_u_blox_is_restarted_and_timed() {
    let desk = Desk::new();
    desk.run(&format!("agnss restart cold --port sim:ublox {AT}")).exits(0);
    desk.run(&format!("agnss ttff --runs 1 --port sim:ublox,speedup=20 {BRIEF} data/sample.rnx"))
        .exits(0)
        .prints("assisted");
}

#[test]
fn decode_shows_a_download_and_real_replies() {
    let Some(folder) = corpus("ubx") else { return };
    let decode = |name| Desk::new().run(&format!("agnss decode {}", folder.join(name).display())).exits(0);
    let download = decode("assistnow_online_20210131.ubx");
    assert_eq!(download.of_type("ubx")[0]["time"], "2021-01-31T18:34:26.551Z");
    assert_eq!(
        [download.of_type("ephemeris").len(), download.of_type("ionosphere").len(), download.of_type("utc").len()],
        [41, 1, 1]
    );
    assert_eq!(decode("mon_ver.ubx").lines()[8]["module"], "MAX-M10S");
    assert_eq!(decode("nav_orb.ubx").lines()[0]["id"], "NAV-ORB");
}

#[test]
fn a_run_of_which_no_record_was_accepted_does_not_pass_as_assisted() {
    let port = "--port sim:ublox,lost-acks=100,speedup=8";
    Desk::new().run(&format!("agnss ttff --runs 1 {port} {BRIEF} data/sample.rnx")).exits(3);
}

#[test]
fn records_that_are_refused_without_a_time_or_accepted_and_not_listed_get_a_warning() {
    let inject = |options| Desk::new().run(&format!("agnss inject {options} {BRIEF} data/sample.rnx"));
    inject("--port sim:ublox --no-time").exits(3).says("no time was sent");
    inject("--port sim:ublox,forgetful=100").exits(0).says("lists none of their orbits");
}

#[test]
fn a_receiver_that_was_only_named_is_not_said_to_be_found() {
    let ran = Desk::new()
        .run(&format!("agnss inject --port sim:ublox --receiver casic --reply-timeout 0.5 {AT} data/sample.rnx"));
    ran.exits(1).says("this is a u-blox").says("that was named").hides("found a CASIC");
}
