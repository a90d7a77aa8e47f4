//! `inject --state`, `--if-needed` and `--offline`.

use std::io::Write;
use std::sync::{Mutex, mpsc};
use std::time::Duration;

use gnss_testkit::{skip, tool};

use crate::server::{Server, ok, status};
use crate::support::{AT, Desk, Ran, gzip, sample};

const INJECT: &str = "agnss inject --baud 115200 --systems gps --net-retries 0 --json --state state --if-needed";

/// With a receiver that has a fix.
fn refresh(desk: &Desk, source: &str) -> Ran {
    desk.run(&format!("{INJECT} {AT} --port sim:tracking {source}"))
}

/// With a receiver that has just been switched on.
fn boot(desk: &Desk, source: &str) -> Ran {
    desk.run(&format!("{INJECT} --at 2026-12-20T12:10Z --port sim --offline {source}"))
}

fn serving(answers: Vec<Vec<u8>>) -> (Server, String) {
    let server = Server::answering(answers);
    let url = format!("http://{}/brdc", server.host);
    (server, url)
}

fn kept_path(desk: &Desk) -> String {
    format!("state/downloads/{}", desk.list("state/downloads")[0])
}

#[test]
fn a_receiver_with_a_fix_is_sent_nothing_and_the_next_boot_uses_its_position_and_the_download() {
    let (desk, (server, url)) = (Desk::new(), serving(vec![ok(&sample())]));
    let (simulator, port) = desk.simulator(&format!("{AT} --tracking --baud 115200 --position 48.2,11.7,600"));
    let report = desk.run(&format!("{INJECT} {AT} --port {port} {url}")).exits(0).json();
    assert!(report["needed"] == false && report["complete"] == true && report["sent"] == 0, "{report}");
    assert_eq!(simulator.interrupt().account()["bytes_in"], 0);
    assert_eq!(desk.run("stat -c %a state state/state.json").out, "700\n600\n");

    for source in [&*url, ""] {
        let report =
            boot(&desk, &format!("-v {source}")).exits(0).says("> $PSTMINITGPS,4812.000,N,01142.000,E,0600,").json();
        assert!(
            report["position_remembered"] == true && report["left_out"]["below-horizon"].as_u64() > Some(0),
            "{report}"
        );
        assert!(report["verified"].as_u64() > Some(5), "{report}");
    }
    assert!(server.requests().len() == 1 && desk.list(".cache").is_empty());
    boot(&desk, "-v --position 48,11").exits(0).says("> $PSTMINITGPS,4800.000,N").hides("position_remembered");
}

#[test]
fn an_old_position_neither_narrows_the_sky_nor_is_sent() {
    let desk = Desk::new();
    desk.run(&format!("{INJECT} --at 2026-12-17T11:00Z --port sim:tracking")).exits(0);
    let report = boot(&desk, "data/sample.rnx").exits(0).says("3 days old").json();
    assert!(report["position"] == "not-sent" && report["left_out"]["below-horizon"].is_null(), "{report}");
    // It now narrows the sky, but after three days the board may be too far from it for a Teseo.
    let report = boot(&desk, "--max-position-age 74 data/sample.rnx").exits(0).json();
    assert!(report["position"] == "not-sent" && report["left_out"]["below-horizon"].is_u64(), "{report}");
    let stays_put = "--max-position-age 74 --position-accuracy 100 data/sample.rnx";
    assert_eq!(boot(&desk, stays_put).exits(0).json()["position"], "accepted");
}

#[test]
fn offline_with_nothing_kept_sends_the_time_and_fails_without_a_request() {
    let (desk, (server, url)) = (Desk::new(), serving(vec![ok(&sample())]));
    assert_eq!(boot(&desk, &url).exits(1).says("no download of it is kept").json()["time"], "accepted");
    assert!(server.requests().is_empty());
}

#[test]
fn a_refusal_shows_in_the_exit_status_while_the_kept_download_serves() {
    let (desk, (_server, url)) = (Desk::new(), serving(vec![status(503), ok(&sample()), status(503), status(401)]));
    refresh(&desk, &url).exits(3).says("503");
    refresh(&desk, &url).exits(0);
    refresh(&desk, &url).exits(0).says("last good download");
    let report = desk.run(&format!("{INJECT} {AT} --port sim {url}")).exits(3).says("401").json();
    assert!(report["verified"].as_u64() > Some(5), "{report}");
}

#[test]
fn damaged_state_is_reported_once_and_set_aside() {
    let (desk, (_server, url)) = (Desk::new(), serving(vec![ok(&sample())]));
    refresh(&desk, &url).exits(0);
    desk.write("state/state.json", desk.text("state/state.json").replace("48.1", "18.1"));
    assert_eq!(boot(&desk, &url).exits(3).says("state.json is damaged").json()["position"], "not-sent");
    assert!(desk.text("state/state.json.damaged").contains("18.1"));

    let kept = kept_path(&desk);
    desk.write(&format!("{kept}.json"), [0; 100]);
    assert!(boot(&desk, &url).exits(3).says(".json is damaged").json()["verified"].as_u64() > Some(5));
    refresh(&desk, &url).exits(0).hides("damaged");

    // The file is still sound RINEX.
    desk.write(&kept, desk.text(&kept).replacen("E+03", "E+02", 1));
    assert_eq!(boot(&desk, &url).exits(1).says(&format!("{kept} is damaged")).json()["sent"], 0);
    refresh(&desk, &url).exits(0).hides("damaged");
    assert_eq!(desk.read(&kept), sample());
}

#[test]
fn the_state_of_a_later_release_is_left_as_it_is() {
    let (desk, later) = (Desk::new(), r#"{"version": 2}"#);
    desk.run("mkdir state").exits(0);
    desk.write("state/state.json", later);
    refresh(&desk, &serving(vec![ok(&sample())]).1).exits(3).says("version 2");
    assert_eq!((desk.text("state/state.json"), desk.list("state/downloads")), (later.into(), vec![]));
}

#[test]
fn a_second_run_waits_for_the_first_unless_it_is_offline() {
    let desk = Desk::new();
    let ((asked, has_asked), (release, released)) = (mpsc::channel(), mpsc::channel::<()>());
    let released = Mutex::new(released);
    let server = Server::new(move |_, stream| {
        asked.send(()).unwrap();
        let _ = released.lock().unwrap().recv_timeout(Duration::from_secs(60));
        stream.write_all(&ok(&sample()))
    });
    let line = format!("{INJECT} {AT} --net-timeout 60 --port sim:tracking http://{}/", server.host);
    let mut first = desk.start(&line);
    has_asked.recv_timeout(Duration::from_secs(60)).unwrap();
    let mut second = desk.start(&line);
    boot(&desk, "data/sample.rnx").exits(0).says("another run");
    assert!(server.requests().len() == 1 && desk.list("state") == ["lock"]);
    drop(release);
    first.await_output("\"complete\":true");
    second.await_output("\"complete\":true");
    boot(&desk, "").exits(0).hides("warning");
}

#[test]
fn a_run_that_is_killed_in_the_middle_of_a_write_loses_nothing() {
    let (desk, text) = (Desk::new(), String::from_utf8(sample()).unwrap());
    let one_record = &text[..text.match_indices("\nG0").nth(1).unwrap().0 + 1];
    let (_server, url) = serving(vec![ok(&sample()), ok(one_record.as_bytes())]);
    refresh(&desk, &url).exits(0);
    let sent = boot(&desk, &url).exits(0).json()["sent"].clone();
    // The kernel ends the process once a file passes 4 KiB: when the old download is copied aside.
    assert_eq!(
        desk.run(&format!("ulimit -c 0; ulimit -f 8; exec {INJECT} {AT} --port sim:tracking {url}")).status,
        None
    );
    let has_unfinished = || desk.list("state/downloads").iter().any(|name| name.ends_with(".tmp"));
    assert!(has_unfinished());
    assert_eq!(boot(&desk, &url).exits(0).hides("warning").json()["sent"], sent);
    assert!(!has_unfinished());
}

#[test]
fn on_a_full_disk_the_receiver_is_assisted_and_what_was_kept_stays() {
    let desk = Desk::new();
    let mount = "unshare -rm sh -ec 'mkdir -p state; mount -t tmpfs -o size=256k tmpfs state";
    // Where nothing may be mounted, a limit on the size of files makes every write fail likewise.
    let can_mount = tool("unshare").is_some() && desk.run(&format!("{mount}'")).status == Some(0);
    let (_server, url) = serving(vec![ok(&sample()), ok(&gzip(&sample()))]);
    let run = |port, at| format!("{INJECT} --at 2026-12-20T{at}Z --port {port} {url}");
    let (begin, fill) = match can_mount {
        true => (mount, "cat /dev/zero > state/filler || true"),
        false => ("sh -ec 'trap \"\" XFSZ", "ulimit -f 0"),
    };
    if !can_mount {
        skip("a file system to fill");
    }
    // The second run has a new fix to remember, and injects all the same.
    let (first, second) = (run("sim:tracking", "12:00"), run("sim:tracking", "12:10").replace("--if-needed", ""));
    let list = "cksum state/state.json state/downloads/*";
    let ran = desk.run(&format!("{begin}; {first} -q > /dev/null; before=$({list}); {fill}; {second} || test $? = 3; test \"$before\" = \"$({list})\"'"));
    assert!(ran.exits(0).says("not saved").json()["verified"].as_u64() > Some(5));
}

#[test]
fn a_folder_that_cannot_be_made_costs_only_the_state() {
    let desk = Desk::new();
    desk.write("state", "a file");
    assert!(boot(&desk, "data/sample.rnx").exits(3).says("keeps nothing").json()["verified"].as_u64() > Some(5));
}

#[test]
fn old_downloads_are_removed_beyond_eight_urls_or_64_mib() {
    let (desk, (_server, url)) = (Desk::new(), serving(vec![ok(&sample())]));
    let old = "for n in $(seq 10 21); do touch -d 2001-01-$n state/downloads/00000000000000$n; done";
    desk.run(&format!(
        "mkdir -p state/downloads; {old}; truncate -s 64M state/downloads/0000000000000099; touch state/downloads/mine"
    ))
    .exits(0);
    refresh(&desk, &url).exits(0);
    let names = desk.list("state/downloads");
    let old: Vec<_> = names.iter().filter_map(|name| name.strip_prefix("00000000000000")).collect();
    assert_eq!((old, names.len()), (vec!["15", "16", "17", "18", "19", "20", "21"], 7 + 2 + 1));
}

#[test]
fn an_outage_that_outlasts_the_kept_download_shows_in_the_exit_status() {
    let (desk, (_server, url)) = (Desk::new(), serving(vec![ok(&sample()), status(503)]));
    refresh(&desk, &url).exits(0);
    desk.run(&format!("{INJECT} --at 2026-12-22 --port sim:tracking {url}")).exits(3).says("503");
    desk.run(&format!("{INJECT} --at 2026-12-22 --port sim {url}")).exits(1).says("503").says("covers 2026-12-20");
    assert_eq!(desk.read(&kept_path(&desk)), sample());
}

#[test]
fn a_run_whose_sources_failed_is_not_complete_although_the_receiver_has_a_fix() {
    let report = refresh(&Desk::new(), "no-such-file").exits(3).json();
    assert!(report["needed"] == false && report["complete"] == false, "{report}");
}

#[test]
fn a_boot_without_a_source_says_that_nothing_is_kept() {
    boot(&Desk::new(), "").exits(0).says("no download is kept yet");
}

#[test]
fn a_download_goes_through_the_state_if_the_temporary_folder_is_full_and_else_the_message_names_that() {
    let (desk, (server, url)) = (Desk::new(), serving(vec![ok(&sample())]));
    let mount = "unshare -rm sh -ec 'mkdir -p small; mount -t tmpfs -o size=4k tmpfs small";
    let can_mount = tool("unshare").is_some() && desk.run(&format!("{mount}'")).status == Some(0);
    // Where nothing may be mounted, the folder is missing instead.
    let (begin, folder) = if can_mount { (mount, "small") } else { ("sh -ec 'true", "absent") };
    let run = |line: String| desk.run(&format!("{begin}; TMPDIR={folder} {line} {AT} {url}'"));
    assert!(run(format!("{INJECT} --port sim")).exits(0).json()["verified"].as_u64() > Some(5));
    run("agnss encode --no-cache".into()).exits(1).says(&format!("no room for the download in {folder}"));
    assert_eq!((desk.read(&kept_path(&desk)), server.requests().len()), (sample(), 2));
}

#[test]
fn a_metered_download_neither_holds_the_port_nor_outlasts_a_signal_and_a_note_that_is_lost_says_so() {
    let (desk, (asked, has_asked)) = (Desk::new(), mpsc::channel());
    let server = Server::new(move |_, stream| {
        asked.send(()).unwrap();
        crate::server::stall(stream)
    });
    let (_simulator, port) = desk.simulator(&format!("{AT} --tracking --baud 115200"));
    let hourly =
        desk.start(&format!("{INJECT} {AT} --metered --net-timeout 600 --port {port} http://{}/", server.host));
    has_asked.recv_timeout(Duration::from_secs(60)).unwrap();
    let note = desk.run(&format!("{INJECT} {AT} --note-only --port {port}")).exits(3).says("another run");
    assert!(note.json()["fix"] == "yes" && hourly.signal("TERM").status.is_none());
}
