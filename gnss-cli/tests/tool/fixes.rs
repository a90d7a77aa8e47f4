//! Receivers that report their fix in binary, or not at all.

use std::io::Write;
use std::net::TcpListener;
use std::thread;
use std::time::Duration;

use gnss_testkit::navigation::{casic_nav, nav_info, nav_pvt, nav_sat, pv_payload, timeutc_payload};
use serde_json::json;

use crate::support::{AT, Desk};

/// A port on which each client is sent the next of `epochs` ten times a second. Nothing is answered.
pub(crate) fn printer(epochs: impl Fn(u32) -> Vec<u8> + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = format!("tcp://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut stream in listener.incoming().map_while(Result::ok) {
            for _ in (0..).take_while(|&count| stream.write_all(&epochs(count)).is_ok()) {
                thread::sleep(Duration::from_millis(100));
            }
        }
    });
    port
}

fn ublox() -> Vec<u8> {
    [nav_pvt(true), nav_sat(&[(0, 5, 40, 100), (1, 158, 30, 150)])].concat()
}

fn casic() -> Vec<u8> {
    let lists = [nav_info(0x20, 5, 40, 100), nav_info(0x21, 8, 30, 150)].concat();
    [casic_nav(0x03, &pv_payload()), casic_nav(0x10, &timeutc_payload()), lists].concat()
}

fn monitor(bytes: Vec<u8>) -> String {
    let port = printer(move |_| bytes.clone());
    Desk::new().run(&format!("agnss monitor --port {port} --baud 9600 --duration 1.3 {AT}")).exits(0).out
}

#[test]
fn monitor_shows_a_binary_fix_and_not_gpsds_version_of_it() {
    let from_gpsd = b"$GPGGA,120000.00,4806.0000,N,01136.0000,E,1,13,,522.26,M,44.744,M,,\r\n\
                      $GPGSV,1,1,02,05,40,100,30,158,30,150,30\r\n";
    for bytes in [[ublox(), from_gpsd.into()].concat(), casic()] {
        let shown = monitor(bytes);
        assert!(
            shown.contains("2026-12-20 12:00:00 UTC  48.100000, 11.600000  520.0 m  1.5 m/s  2 used of 2 in"),
            "{shown}"
        );
    }
}

#[test]
fn monitor_says_no_fix_only_if_the_receiver_does() {
    assert!(monitor(nav_pvt(false)).contains("no fix"));
    assert!(monitor(nav_sat(&[])).contains("fix unknown"));
}

#[test]
fn binary_messages_keep_their_ids_in_json_and_gain_their_content() {
    let desk = Desk::new();
    desk.write("log", [ublox(), casic()].concat());
    let lines = desk.run(&format!("agnss decode --json {AT} log")).exits(0).lines();
    let expected = json!({
        "type": "ubx", "id": "01-07", "bytes": 92, "fix": true, "date": "2026-12-20", "utc": "2026-12-20T12:00:00Z",
        "latitude_deg": 48.1, "longitude_deg": 11.6, "altitude_m": 520.0, "ellipsoid_height_m": 567.0, "speed_m_s": 1.5,
    });
    assert_eq!(lines[0], expected);
    let listed =
        json!({"sat": "G05", "number": 5, "elevation_deg": 40, "azimuth_deg": 100, "cn0_dbhz": 35, "used": true});
    assert!(lines[1]["satellites"][0] == listed && lines[4]["satellites"][0] == listed);
    assert!(lines[2]["id"] == "01-03" && lines[2]["fix"] == true && lines[3].get("fix").is_none());
}

#[test]
fn a_binary_fix_needs_no_injection_and_is_remembered() {
    for epoch in [ublox, casic] {
        let (desk, port) = (Desk::new(), printer(move |_| epoch()));
        let ran = desk.run(&format!("agnss inject --json --port {port} --if-needed --state kept {AT} data/sample.rnx"));
        let report = ran.exits(0).json();
        assert!(report["fix"] == "yes" && report["needed"] == false, "{report}");
        assert!(desk.text("kept/state.json").contains("48.1"));
    }
}

#[test]
fn inject_says_when_it_cannot_tell_whether_there_is_a_fix() {
    let desk = Desk::new();
    let inject = |options: &str| desk.run(&format!("agnss inject --json --baud 115200 --no-verify {AT} {options}"));
    assert_eq!(inject("--port sim --if-needed").json()["fix"], "no");
    assert!(inject("--port sim").json().get("fix").is_none());
    let port = printer(|_| nav_sat(&[]));
    let ran = inject(&format!("--port {port} --if-needed --receiver ublox --reply-timeout 0.2 --timeout 0.3"));
    assert_eq!(ran.says("cannot tell whether the receiver has a fix").json()["fix"], "unknown");
}
