//! `inject` on a board whose clock is wrong, or whose source is of no use.

use std::io::Write;

use gnss_testkit::tool;

use crate::https::clock_at;
use crate::server::{Server, ok, status, with_header};
use crate::support::{AT, Desk, HERE, Ran, sample};

pub(crate) const IN_1970: &str = "1970-01-01 00:01:00";
const THE_DAY_BEFORE: &str = "2026-12-19 12:00:00";
pub(crate) const NOON: &str = "Date: Sun, 20 Dec 2026 12:00:00 GMT";

/// Injects into a simulator that lives at the sample's time, whatever the board's clock says.
pub(crate) fn inject(desk: &Desk, clock: &str, simulator: &str, arguments: &str) -> Option<Ran> {
    tool("faketime")?;
    let (_simulator, port) = desk.simulator(&format!("{AT} --baud 115200 {simulator}"));
    Some(
        desk.run(&format!("{} agnss inject -v --port {port} --baud 115200 --systems gps {arguments}", clock_at(clock))),
    )
}

fn daily_server() -> Server {
    Server::new(|head, stream| {
        stream.write_all(&with_header(if head.contains("/354 ") { ok(&sample()) } else { status(404) }, NOON))
    })
}

#[test]
fn a_clock_that_disagrees_with_the_servers_date_is_not_sent() {
    let cases = [
        ("2026-12-20 04:00:00", "8.0 hours behind the server's Date"),
        ("2026-12-21 01:00:00", "13.0 hours ahead of the server's Date"),
        (IN_1970, "is not set; using the server's Date"),
    ];
    for (clock, message) in cases {
        let arguments = format!("--json {HERE} 'http://{}/{{doy}}'", daily_server().host);
        let Some(ran) = inject(&Desk::new(), clock, "", &arguments) else { return };
        let report = ran.exits(0).says(message).says("E,0520,20,12,2026,12,00,").json();
        assert!(report["time_source"] == "server" && report["verified"].as_u64() > Some(5), "{report}");
    }
}

#[test]
fn the_report_says_where_the_time_came_from() {
    let (desk, url) = (Desk::new(), format!("'http://{}/{{doy}}'", daily_server().host));
    let Some(ran) = inject(&desk, "2026-12-20 12:00:00", "", &url) else { return };
    ran.exits(0).prints("from this machine's clock").hides("server's Date");
    inject(&desk, IN_1970, "", &format!("--at 2026-12-20T12:30Z {url}"))
        .unwrap()
        .exits(0)
        .prints("12:30:00Z, from --at");
    let ran = inject(&desk, IN_1970, "--tracking", "--json - < data/sample.rnx").unwrap();
    let report = ran.says("> $PSTMINITTIME,20,12,2026,12,00,").json();
    assert!(report["time_source"] == "receiver" && report["sent"].as_u64() > Some(5), "{report}");
}

#[test]
fn nothing_is_sent_while_the_time_is_in_doubt() {
    let desk = Desk::new();
    let Some(ran) = inject(&desk, IN_1970, "", &format!("{HERE} data/sample.rnx")) else { return };
    ran.exits(1).says("clock is not set").says("--no-time").hides("> $");
    inject(&desk, THE_DAY_BEFORE, "", "data/sample.rnx").unwrap().exits(1).says("behind every ephemeris").hides("> $");

    let lying = Server::answering(vec![with_header(status(404), "Date: Fri, 01 Jan 2027 12:00:00 GMT")]);
    inject(&desk, "2026-12-20 12:00:00", "", &format!("http://{}/", lying.host))
        .unwrap()
        .exits(1)
        .says("disagree")
        .hides("> $");

    // One clock alone is not remembered, but two that agree are.
    inject(&desk, "2026-12-20 13:00:00", "", "--state state").unwrap().exits(0);
    inject(&desk, "2026-12-20 11:00:00", "", "--state state").unwrap().exits(0);
    inject(&desk, "2026-12-20 12:00:00", "--tracking", "--state state --if-needed").unwrap().exits(0);
    inject(&desk, "2026-12-20 11:00:00", "", "--state state")
        .unwrap()
        .exits(1)
        .says("earlier than it was")
        .hides("> $");
}

#[test]
fn no_time_sends_the_newest_records_from_a_board_in_1970() {
    let desk = Desk::new();
    let expected = desk.run(&format!("agnss encode {AT} --systems gps data/sample.rnx data/sample.alm")).exits(0).out;
    let Some(ran) = inject(&desk, IN_1970, "", &format!("--no-time --json {HERE} - data/sample.alm < data/sample.rnx"))
    else {
        return;
    };
    let report = ran.exits(0).says("may be stale").hides("$PSTMINIT").json();
    assert!(report["verified"] == expected.lines().count() && report["time_source"].is_null(), "{report}");
    desk.run(&format!(
        "{} agnss inject --port sim -b 115200 --no-time --systems gps data/sample.rnx",
        clock_at(IN_1970)
    ))
    .exits(0);
}

#[test]
fn time_and_position_are_sent_although_the_source_is_missing_or_stale() {
    let (desk, server) = (Desk::new(), Server::answering(vec![status(404)]));
    let url = format!("http://{}/", server.host);
    for (source, message) in [("absent.rnx", "absent.rnx"), (&*url, "404"), ("data/sample.rnx", "covers 2026-12-")] {
        let ran = desk.run(&format!("agnss inject --port sim -b 115200 --json --at 2027-01-20T12:00Z {HERE} {source}"));
        let report = ran.exits(1).says(message).json();
        assert!(report["time"] == "accepted" && report["position"] == "accepted", "{report}");
        assert!(report["sent"] == 0 && report["complete"] == false, "{report}");
    }
    desk.run(&format!("agnss inject --port no-such-port {AT} absent.rnx"))
        .exits(1)
        .says("absent.rnx")
        .says("no-such-port");
}

#[test]
fn a_server_corrects_a_fast_clock_that_an_earlier_run_had_to_believe() {
    let (desk, server) = (Desk::new(), daily_server());
    let Some(ran) = inject(&desk, "2026-12-20 20:00:00", "", "--state state --offline") else { return };
    ran.exits(0);
    let arguments = format!("--state state 'http://{}/{{doy}}'", server.host);
    inject(&desk, "2026-12-20 20:01:00", "", &arguments).unwrap().exits(0).prints("from the server's Date");
}

#[test]
fn the_tests_of_a_module_send_no_doubtful_time_either() {
    let Some(_) = tool("faketime") else { return };
    for command in ["ttff", "selftest --yes"] {
        // The almanacs are valid on the day before, but every ephemeris is still in the future.
        for clock in [IN_1970, THE_DAY_BEFORE].map(clock_at) {
            let line = format!("{clock} agnss {command} --port no-such-port {HERE} data/sample.rnx data/sample.alm");
            Desk::new().run(&line).exits(1).says("nothing is sent").hides("no-such-port");
        }
    }
}

#[test]
fn no_time_sends_the_newest_records_from_a_clock_that_is_behind_them() {
    let Some(ran) = inject(&Desk::new(), THE_DAY_BEFORE, "", "--no-time --json data/sample.rnx") else { return };
    let report = ran.exits(0).says("behind every ephemeris").hides("$PSTMINIT").json();
    assert!(report["verified"].as_u64() > Some(5), "{report}");
}

#[test]
fn a_pipe_that_puts_the_time_in_doubt_is_not_read_a_second_time() {
    let Some(ran) = inject(&Desk::new(), THE_DAY_BEFORE, "--tracking", "- < data/sample.rnx") else { return };
    ran.exits(1).says("behind every ephemeris").hides("error: standard input");
}

#[test]
fn a_time_that_a_server_confirms_is_sent_although_every_ephemeris_is_in_the_future() {
    let server = Server::answering(vec![with_header(ok(&sample()), "Date: Sat, 19 Dec 2026 12:00:00 GMT")]);
    let Some(ran) = inject(&Desk::new(), THE_DAY_BEFORE, "", &format!("--json http://{}/", server.host)) else {
        return;
    };
    let report = ran.exits(1).says("no record is usable").json();
    assert!(report["time"] == "accepted" && report["time_source"] == "host", "{report}");
}

#[test]
fn an_epo_file_bears_out_the_servers_time() {
    let server = Server::answering(vec![with_header(ok(&crate::epo::three_days()), NOON)]);
    let arguments = format!("--json http://{}/", server.host);
    let Some(ran) = inject(&Desk::new(), THE_DAY_BEFORE, "--receiver airoha", &arguments) else { return };
    let report = ran.exits(0).json();
    assert!(report["time_source"] == "server" && report["accepted"] == 32, "{report}");
}

#[test]
fn a_mistyped_at_neither_blocks_the_next_run_nor_dates_the_fix() {
    let desk = Desk::new();
    let mistake = "--state state --if-needed --at 2027-12-20T12:00Z";
    let Some(ran) = inject(&desk, "2026-12-20 12:00:00", "--tracking", mistake) else { return };
    ran.exits(0);
    let report = inject(&desk, "2026-12-20 12:00:30", "", "--state state --json").unwrap().exits(0).json();
    assert!(report["time_source"] == "host" && report["position_remembered"] == true, "{report}");
}
