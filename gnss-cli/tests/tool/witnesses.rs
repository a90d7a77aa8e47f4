//! One wrong witness of the time costs neither this run's time, nor the next run, nor what is kept.

use std::fs::File;
use std::io::{self, Write};
use std::net::TcpListener;
use std::thread;
use std::time::Duration;

use gnss_testkit::{corpus, corpus_bytes, epo, tool, utc};

use crate::clocks::{IN_1970, NOON, inject};
use crate::download::gps_file;
use crate::https::clock_at;
use crate::server::{Server, ok, status, with_header};
use crate::support::{AT, Desk, sample};

const RIGHT: &str = "2026-12-20 12:00:00";

#[test]
fn an_error_page_with_a_wrong_date_does_not_lock_out_a_board_without_a_clock() {
    let page = with_header(ok(b"<html>log in</html>"), "Date: Mon, 24 Jan 2028 12:00:00 GMT");
    let (desk, server) = (Desk::new(), Server::answering(vec![page, with_header(ok(&sample()), NOON)]));
    let arguments = format!("--state state --json http://{}/", server.host);
    let Some(ran) = inject(&desk, IN_1970, "", &arguments) else { return };
    ran.exits(1);
    let report = inject(&desk, IN_1970, "", &arguments).unwrap().exits(0).json();
    assert!(report["time_source"] == "server" && report["verified"].as_u64() > Some(5), "{report}");
}

#[test]
fn a_right_clock_and_fresh_records_outweigh_a_server_whose_date_is_wrong() {
    for date in ["Fri, 01 Jan 2027 12:00:00 GMT", "Sat, 19 Dec 2026 12:00:00 GMT"] {
        let server = Server::answering(vec![with_header(ok(&sample()), &format!("Date: {date}"))]);
        let Some(ran) = inject(&Desk::new(), RIGHT, "", &format!("http://{}/", server.host)) else { return };
        ran.exits(0).says("using this machine's clock").says("> $PSTMINITTIME,20,12,2026,12,00,");
        assert_eq!(server.requests().len(), 1);
    }
}

#[test]
fn a_slow_answer_does_not_replace_a_right_clock_and_widens_its_accuracy() {
    let server = Server::new(|_, stream| {
        let answer = with_header(ok(&sample()), NOON);
        for piece in [&answer[..9], &answer[9..60]] {
            stream.write_all(piece)?;
            thread::sleep(Duration::from_secs(6));
        }
        stream.write_all(&answer[60..])
    });
    let Some(ran) = inject(&Desk::new(), RIGHT, "", &format!("--json http://{}/", server.host)) else { return };
    let report = ran.exits(0).json();
    assert!(report["time_source"] == "host" && report["time_accuracy_s"].as_f64() > Some(11.0), "{report}");
}

#[test]
fn a_receiver_that_missed_a_rollover_does_not_put_a_right_clock_back() {
    let (desk, Some(_)) = (Desk::new(), tool("faketime")) else { return };
    let (_simulator, port) = desk.simulator("--at 2018-07-16T12:00Z --baud 115200 --tracking");
    let line =
        format!("{} agnss inject -v --json --port {port} -b 115200 --state state", clock_at("2038-03-01 12:00:00"));
    let report = desk.run(&line).says("> $PSTMINITTIME,01,03,2038,12,00,").json();
    assert!(report["fix"] == "yes" && report["time_source"] == "host", "{report}");
}

/// A port that gives each client `queued` at once, and then joins it to the device.
fn relay(device: String, queued: String) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = format!("tcp://{}", listener.local_addr().unwrap());
    thread::spawn(move || -> io::Result<u64> {
        let (mut client, mut device) = (listener.accept()?.0, File::options().read(true).write(true).open(device)?);
        thread::sleep(Duration::from_millis(200));
        client.write_all(queued.as_bytes())?;
        let (mut from, mut to) = (client.try_clone()?, device.try_clone()?);
        thread::spawn(move || io::copy(&mut from, &mut to));
        io::copy(&mut device, &mut client)
    });
    port
}

#[test]
fn a_fix_that_was_queued_on_a_tcp_port_neither_gives_the_time_nor_spares_the_injection() {
    let (desk, Some(_)) = (Desk::new(), tool("faketime")) else { return };
    let epoch = |second| {
        format!(
            "$GPRMC,06000{second}.000,A,4806.000,N,01136.000,E,0.0,0.0,201226,,,A\r\n\
             $GPGGA,06000{second}.000,4806.000,N,01136.000,E,1,08,1.0,470.0,M,47.0,M,,\r\n"
        )
    };
    let (_simulator, device) = desk.simulator(&format!("{AT} --baud 115200"));
    desk.run(&format!("stty -F {device} 115200 raw -echo")).exits(0);
    let port = relay(device, (0..5).map(epoch).collect());
    let options = "-v --json -b 115200 --systems gps --state state --if-needed data/sample.rnx";
    let ran = desk.run(&format!("{} agnss inject --port {port} {options}", clock_at(RIGHT))).exits(0);
    assert_eq!(ran.says("> $PSTMINITTIME,20,12,2026,12,00,").json()["fix"], "no");
    assert!(!desk.text("state/state.json").contains("latitude"));
}

#[test]
fn a_mistyped_at_does_not_cost_todays_download() {
    let server = Server::new(|head, stream| {
        let day = head[5..8].parse::<u32>().unwrap() - 334;
        stream.write_all(&ok(&gps_file(&format!("2026-12-{day}T12:00:00Z"), 0..12)))
    });
    for mistake in ["2026-12-19T12:00Z", "2026-12-22T12:00Z"] {
        let (desk, url) = (Desk::new(), format!("'http://{}/{{doy}}'", server.host));
        let run = |options: &str| {
            desk.run(&format!("agnss inject --json --port sim -b 115200 --state state {options} {url}"))
        };
        run(AT).exits(0);
        run(&format!("--at {mistake}")).exits(0);
        assert_eq!(run("--at 2026-12-20T12:02Z --offline").exits(0).json()["verified"], 12);
    }
}

#[test]
fn records_without_a_day_are_not_dated_anew_from_a_kept_copy() {
    let Some(frames) = corpus_bytes("troubled/glonass-undated-2012.rtcm3") else { return };
    let desk = Desk::new();
    let has_no_day = |frame: &&[u8]| {
        desk.write("frame", frame);
        desk.run(&format!("agnss decode {AT} frame")).log.contains("carry no day")
    };
    let undated: Vec<u8> = frames.chunks(51).filter(has_no_day).flatten().copied().collect();
    let server = Server::answering(vec![[b"ICY 200 OK\r\n", &undated[..]].concat(), status(503)]);
    let url = format!("ntrip://{}/EPH", server.host);
    let sent = |options: &str| {
        let line =
            format!("agnss inject --json --port sim -b 115200 --no-verify --net-retries 0 --state state {options}");
        desk.run(&line).json()["sent"].as_u64().unwrap()
    };
    assert!(sent(&format!("--at 2024-03-01 {url}")) > 0);
    for source in ["--offline", &url] {
        assert_eq!(sent(&format!("--at 2024-03-09 {source}")), 0);
    }
}

#[test]
fn a_leap_count_is_taken_only_from_a_source_that_is_newer_than_the_table() {
    let desk = Desk::new();
    let with_count = |name, time, count| {
        let text = String::from_utf8(gps_file(time, 0..8)).unwrap();
        let (first_line, rest) = text.split_once('\n').unwrap();
        desk.write(name, format!("{first_line}\n{count:6}{:54}LEAP SECONDS\n{rest}", ""));
    };
    with_count("now", "2028-02-29T12:00:00Z", 18);
    with_count("stale", "2028-02-29T12:00:00Z", 17);
    with_count("old", "2026-12-20T12:00:00Z", 19);
    with_count("new", "2028-02-28T12:00:00Z", 19);
    with_count("newer", "2028-02-29T10:00:00Z", 20);
    let ahead_s = |sources: &str| {
        let options = "-v --port sim -b 115200 --no-verify --at 2028-02-29T12:00:00Z --time-scale gps";
        let log = desk.run(&format!("agnss inject {options} now {sources}")).log;
        let seconds: u32 = log.split("> $PSTMINITTIME,29,02,2028,12,00,").nth(1).unwrap()[..2].parse().unwrap();
        (seconds, log.contains("leap second table has expired"))
    };
    let of_2015 = corpus("rinex2/brdc2910.15n").map(|path| path.display().to_string()).unwrap_or_default();
    assert!(matches!(ahead_s(&format!("stale old {of_2015}")), (18.., true)));
    assert!(matches!(ahead_s("new"), (19.., false)) && matches!(ahead_s("new newer"), (20.., false)));
}

#[test]
fn a_clock_that_is_two_days_ahead_removes_no_present_bundle() {
    let (desk, Some(_)) = (Desk::new(), tool("faketime")) else { return };
    desk.write("EPO.DAT", epo::file(utc("2026-12-20T07:00:00Z"), 12, 1..=32));
    let trials = [
        ("a", "--systems R data/sample.rnx", "--systems R --predict data/sample.rnx"),
        ("b", "--receiver mediatek EPO.DAT", "--receiver mediatek EPO.DAT"),
        ("c", "data/sample.rnx data/sample.alm", "absent.rnx data/sample.alm"),
    ];
    for (folder, first, second) in trials {
        desk.run(&format!("{} agnss publish --ahead 0 -o {folder} {first}", clock_at(RIGHT))).exits(0);
        let present = desk.list(folder).remove(0);
        desk.run(&format!("{} agnss publish --ahead 0 -o {folder} {second}", clock_at("2026-12-22 12:00:00")))
            .prints("written");
        assert!(desk.list(folder).contains(&present), "{second}");
    }
}

#[test]
fn a_clock_that_is_hours_ahead_removes_no_present_bundle_though_none_is_to_be_kept() {
    let (desk, Some(_)) = (Desk::new(), tool("faketime")) else { return };
    for clock in [RIGHT, "2026-12-20 13:30:00"] {
        desk.run(&format!("{} agnss publish --keep 0 -o site data/sample.rnx", clock_at(clock)))
            .exits(0)
            .hides("removed");
    }
}
