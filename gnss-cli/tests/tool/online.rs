//! `--online` with a list of the test's own, `--metered`, and bundles by their URL.

use std::io::Write;

use gnss_testkit::sample::rinex_with_parameters;

use crate::server::{Server, ok, status};
use crate::support::{AT, Desk, sample};

/// Writes `list`, whose first server is down.
fn public_servers(desk: &Desk) -> Server {
    let almanac = desk.read("data/sample.alm");
    let server = Server::new(move |head, stream| {
        stream.write_all(&match head.split(' ').nth(1).unwrap() {
            "/second/354" => ok(&sample()),
            "/header" => ok(rinex_with_parameters().as_bytes()),
            "/yuma" => ok(&almanac),
            _ => status(503),
        })
    });
    let lines =
        ["orbits 15 @/first/{doy}", "orbits 15 @/second/{doy}", "ionosphere 1440 @/header", "almanacs 10080 @/yuma"];
    desk.write("list", lines.join("\n").replace('@', &format!("http://{}", server.host)));
    server
}

#[test]
fn online_gives_a_u_blox_all_four_kinds_of_data_and_asks_no_server_twice_in_15_minutes() {
    let desk = Desk::new();
    let server = public_servers(&desk);
    let inject = |time| {
        let line = format!(
            "agnss inject --json --port sim:ublox -b 115200 --at 2026-12-20T{time}Z --online --source-list list"
        );
        let report = desk.run(&line).exits(0).json();
        let has = |kind: &&str| report["records"].as_array().unwrap().iter().any(|record| record["type"] == *kind);
        assert!(["ephemeris", "ionosphere", "utc", "almanac"].iter().all(has), "{report}");
        server.requests().len()
    };
    assert_eq!(["12:00", "12:14", "12:16"].map(inject), [4, 4, 6]);
    for command in ["encode", "sky", "publish -o site"] {
        desk.run(&format!("AGNSS_SOURCE_LIST=list agnss {command} {AT} --online")).exits(0);
    }
}

#[test]
fn the_list_is_printed_in_the_form_that_is_read_and_a_wrong_one_is_refused() {
    let desk = Desk::new();
    desk.run("AGNSS_SOURCE_LIST= agnss sources > list").exits(0);
    desk.run("agnss sources --source-list list | cmp - list && grep -c '^orbits 15 https://' list")
        .exits(0)
        .prints("4");
    desk.write("list", "\norbits http://me:hunter2@127.0.0.1/");
    desk.run("agnss encode --online --source-list list").exits(2).says("list: line 2").hides("hunter2");
    desk.run("agnss encode --online").exits(1).says("no-public-servers");
}

#[test]
fn a_newcomer_is_told_what_to_add_and_an_owner_of_an_l76_that_it_needs_epo() {
    let desk = Desk::new();
    let _server = public_servers(&desk);
    let inject = |options| desk.run(&format!("agnss inject {AT} -b 115200 {options}"));
    inject("--port sim").exits(0).says("add --online");
    inject("--port sim:l76").exits(0).says("the vendor's EPO file").hides("--online");
    inject("--port sim:l76 --online --source-list list").exits(3).says("EPO_GPS_3_1.DAT");
    inject("--port sim:novatel").exits(0).hides("--online");
}

#[test]
fn a_board_fetches_its_receivers_bundle_of_the_present_slot_or_else_of_the_one_before() {
    let desk = Desk::new();
    desk.run(&format!("agnss publish {AT} --ahead 0 --receiver ublox -o site data/sample.rnx")).exits(0);
    let bundle = desk.read("site/ublox-1797768000.agb");
    let server = Server::new(move |head, stream| {
        stream.write_all(&if head.starts_with("GET /ublox-1797768000.agb ") { ok(&bundle) } else { status(404) })
    });
    let url = format!("'http://{}/{{receiver}}-{{slot}}.agb'", server.host);
    let inject = |options| {
        desk.run(&format!("agnss inject --json --port sim:ublox -b 115200 --state state {options} {url}")).exits(0)
    };
    assert_eq!(inject("--at 2026-12-20T12:29Z").json()["accepted"], 43);
    inject("--at 2026-12-20T12:31Z").says("ublox-1797769800.agb has nothing yet; using the file of the slot before");
    assert!(inject("--at 2026-12-20T12:40Z --metered").json()["accepted"].as_u64() > Some(20));
    assert_eq!(server.requests().len(), 3);
    desk.run(&format!("agnss decode {url}")).exits(2).says("{receiver} needs a kind of receiver");
}
