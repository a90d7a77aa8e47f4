//! The tool and a CASIC receiver.

use crate::support::{AT, BRIEF, Desk, HERE};

#[test]
fn it_is_found_and_accepts_its_records_and_its_sky_agrees() {
    let desk = Desk::new();
    let report = desk.run(&format!("agnss inject --json --port sim:casic {AT} {HERE} data/sample.rnx")).exits(0).json();
    assert!(report["receiver"] == "casic" && report["baud"] == 9600 && report["simulated"] == true, "{report}");
    assert!(report["accepted"] == report["total"] && report["verified"] == 0, "{report}");
    assert_eq!(report["sky"], serde_json::json!({"gps": "agrees"}));
}

#[test]
fn a_refused_record_is_named_and_makes_the_result_partial() {
    let line = format!("agnss inject --port sim:l76k,refuse=G05 {AT} --baud 115200 data/sample.rnx");
    Desk::new().run(&line).exits(3).says("G05 ephemeris: refused").prints("1 refused");
}

#[test]
fn what_is_encoded_for_it_is_a_source_again_and_for_any_receiver() {
    let desk = Desk::new();
    desk.run(&format!("agnss encode --receiver casic {AT} data/sample.rnx -o first")).exits(0);
    desk.run(&format!("agnss encode --receiver casic {AT} first -o second")).exits(0);
    assert!(desk.read("first").starts_with(b"\xBA\xCE\x48\x00\x08\x07") && desk.read("first") == desk.read("second"));
    desk.run(&format!("agnss encode {AT} first")).exits(0).prints("$PSTMEPHEM,5,");
    desk.run("agnss encode --receiver casic --at 2026-12-27T12:00:00Z first").exits(1).says("stale");
    desk.write("reply", b"\xBA\xCE\x04\x00\x05\x00\x08\x07\x00\x00\x0C\x07\x05\x00");
    let reply = &desk.run("agnss decode reply").exits(0).of_type("casic")[0];
    assert!(reply["answers"] == "MSG-GPSEPH" && reply["accepted"] == false, "{reply}");
}

#[test]
fn beidou_is_encoded_only_if_it_is_named() {
    let encode = |systems: &str| {
        Desk::new().run(&format!("agnss encode --json --receiver casic {systems} {AT} data/sample.rnx")).exits(0)
    };
    encode("").prints(r#""sat":"G"#).hides(r#""sat":"C"#).hides(r#""sat":"R"#);
    encode("--systems GRC").prints(r#""sat":"C"#).hides(r#""sat":"R"#).says("no real frame confirms");
}

#[test]
fn a_file_for_another_receiver_and_a_wrong_receiver_are_named() {
    let desk = Desk::new();
    desk.run(&format!("agnss save --port sim:ublox {AT} -o database")).exits(0);
    let ran = desk.run(&format!("agnss encode --receiver casic {AT} database")).exits(1);
    ran.says("a u-blox's saved database, which this kind of receiver cannot load");
    let line = format!("agnss inject --port sim:casic --receiver l76 --reply-timeout 0.5 {BRIEF} data/sample.rnx");
    desk.run(&line).exits(1).says("this is a CASIC receiver");
}

#[test]
fn its_first_fix_is_timed() {
    let line = format!("agnss ttff --json --port sim:casic,speedup=2 --runs 1 {BRIEF} data/sample.rnx");
    let result = Desk::new().run(&line).exits(0).json();
    let [assisted_s, unassisted_s] = ["assisted", "unassisted"].map(|run| result[run]["median_s"].as_f64().unwrap());
    // At this speed the simulator needs 13 s to read orbits from the sky. So a faster fix has used the ones sent.
    assert!((1.0..13.0).contains(&assisted_s) && unassisted_s >= 13.0, "{result}");
    assert!(result["simulated"] == true && result["assisted"]["fixes"][0]["latitude_deg"] == 48.1, "{result}");
}

#[test]
fn records_that_are_fresh_but_of_no_use_to_the_receiver_are_not_blamed_on_the_time() {
    let inject = |rest| Desk::new().run(&format!("agnss inject {BRIEF} {rest}")).exits(1).hides("the data covers");
    inject("--port sim:casic,baud=115200 data/sample.alm").says("cannot load any of the usable records");
    inject("--port sim:system-off=gps data/sample.rnx").says("has switched off");
}
