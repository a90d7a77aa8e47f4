//! The tool beside the real gpsd and behind socat, and the state in which it leaves a port.

use std::fs::{self, Permissions};
use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::PermissionsExt;
use std::thread;
use std::time::{Duration, Instant};

use gnss_testkit::deadline::DEADLINE;
use gnss_testkit::navigation::{ubx, with};
use gnss_testkit::tool;

use crate::fixes::printer;
use crate::support::{AT, BRIEF, Desk, HERE, Running};

fn has(programs: &[&str]) -> bool {
    programs.iter().all(|program| tool(program).is_some())
}

fn wait_until(what: &str, mut is_so: impl FnMut() -> bool) {
    let started = Instant::now();
    while !is_so() {
        assert!(started.elapsed() < DEADLINE, "timed out waiting until {what}");
        thread::sleep(Duration::from_millis(50));
    }
}

fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

/// A gpsd of the test's own, and its address. The key keeps it out of the shared memory of a gpsd
/// that the machine may be running.
fn gpsd(desk: &Desk, arguments: &str) -> (Running, String) {
    let port = free_port();
    let running = desk.start(&format!("env GPSD_SHM_KEY=0x61676e73 gpsd -N -S {port} {arguments} 2> /dev/null"));
    let address = format!("127.0.0.1:{port}");
    wait_until("gpsd listens", || TcpStream::connect(&address).is_ok());
    (running, address)
}

fn fast_simulator(desk: &Desk, options: &str) -> (Running, String) {
    desk.simulator(&format!("{AT} {HERE} --baud 115200 {options}"))
}

/// Injects two records that the receiver does not hold yet, if `round` is new and below 32.
fn inject_two_new_records(desk: &Desk, port: &str, round: usize) {
    let all = desk.run(&format!("agnss encode {AT} data/sample.rnx")).exits(0).out;
    desk.write("two", all.split_inclusive('\n').skip(2 * round).take(2).collect::<String>());
    let report = desk.run(&format!("agnss inject --json --port {port} {AT} two")).exits(0).json();
    assert!(report["total"] == 2 && report["verified"] == 2, "round {round}: {report}");
}

fn settings(desk: &Desk, port: &str) -> String {
    desk.run(&format!("stty -F {port} -g")).exits(0).out
}

#[test]
fn twenty_injections_through_gpsd_verify_while_gpspipe_goes_on() {
    if !has(&["gpsd", "gpspipe"]) {
        return;
    }
    let desk = Desk::new();
    let (_simulator, port) = fast_simulator(&desk, "");
    let (_gpsd, address) = gpsd(&desk, &format!("-n {port}"));
    desk.write("reports", "");
    let _gpspipe = desk.start(&format!("gpspipe -w {address} > reports"));
    let reports = || desk.text("reports").matches(r#""class":"TPV""#).count();
    wait_until("gpspipe has a report", || reports() > 0);
    let (before, started) = (reports(), Instant::now());
    for round in 0..20 {
        inject_two_new_records(&desk, &format!("gpsd://{address}"), round);
    }
    // The receiver reports once a second.
    let (during, seconds) = (reports() - before, started.elapsed().as_secs() as usize);
    assert!(during > 0 && during >= seconds / 2, "{during} reports in {seconds} s");
    desk.run(&format!("stty -F {port} speed")).exits(0).prints("115200");
}

#[test]
fn a_gpsd_that_has_not_opened_the_port_yet_is_waited_for_and_its_rate_is_kept() {
    if !has(&["gpsd"]) {
        return;
    }
    let desk = Desk::new();
    let (simulator, port) = desk.simulator(&format!("{AT} --baud 19200"));
    // Without -n, gpsd opens the port only after it has given up the superuser's rights.
    fs::set_permissions(&port, Permissions::from_mode(0o666)).unwrap();
    let (_gpsd, address) = gpsd(&desk, &port);
    let ran = desk.run(&format!("agnss inject --port gpsd://{address} {BRIEF} data/sample.rnx")).exits(0);
    ran.says("gpsd runs the port at 19200 baud, so 115200 is not used");
    assert_eq!(simulator.interrupt().account()["baud"], 19200);
}

#[test]
fn gpsd_gives_the_fix_from_a_message_that_we_cannot_read() {
    if !has(&["gpsd"]) {
        return;
    }
    // A u-blox 6's NAV-SOL, which has the position in centimetres from the Earth's centre.
    let place = gnss_proto::Position::new(48.1, 11.6, 567.0).unwrap().ecef_m();
    let place = place.map(|metres| ((metres * 100.0) as i32).to_le_bytes()).concat();
    let receiver = printer(move |count| {
        let time_of_week_ms = (43_218_000 + 100 * count).to_le_bytes();
        let fields: [(_, &[u8]); 4] =
            [(0, &time_of_week_ms), (8, &2450u16.to_le_bytes()), (10, &[3, 0x0D]), (12, &place)];
        ubx(1, 0x06, &with(vec![0; 52], &fields))
    });
    let desk = Desk::new();
    let (_gpsd, address) = gpsd(&desk, &format!("-n -b {receiver}"));
    let ran = desk.run(&format!("agnss inject --json --port gpsd://{address} --if-needed --state kept {AT}"));
    assert_eq!(ran.exits(0).json()["fix"], "yes");
    assert!(desk.text("kept/state.json").contains("11.6"));
}

#[test]
fn a_u_blox_that_gpsd_has_switched_to_binary_shows_its_fix_and_its_sky() {
    if !has(&["gpsd", "gpspipe"]) {
        return;
    }
    let desk = Desk::new();
    let switched = |options: &str| {
        let (simulator, port) = fast_simulator(&desk, &format!("--receiver ublox {options}"));
        let (gpsd, address) = gpsd(&desk, &format!("-n {port}"));
        wait_until("gpsd has switched NMEA off", || {
            let raw = desk.run(&format!("gpspipe -R -x 2 {address} | tr -cd '[:print:]'")).out;
            raw.contains(r#""driver":"u-blox""#) && !raw.contains("RMC")
        });
        (simulator, gpsd, format!("agnss inject --json --port gpsd://{address} --if-needed {AT} data/sample.rnx"))
    };
    let (_simulator, _gpsd, inject) = switched("--tracking");
    // With -v, each message that is sent is shown after "> ".
    let report = desk.run(&format!("{inject} --state kept -v")).exits(0).hides("> ").json();
    assert!(report["fix"] == "yes" && report["needed"] == false, "{report}");
    assert!(desk.text("kept/state.json").contains("48.1"));

    let (_simulator, _gpsd, inject) = switched("--fault indoors");
    let report = desk.run(&format!("{inject} --state kept -v")).exits(0).says("> ").json();
    assert!(report["fix"] == "no" && report["proof"] == "sky-agrees", "{report}");
}

#[test]
fn two_runs_at_once_through_gpsd_each_verify_their_own_records() {
    if !has(&["gpsd"]) {
        return;
    }
    let desk = Desk::new();
    let (_simulator, port) = fast_simulator(&desk, "--fault refuse=G02");
    let (_gpsd, address) = gpsd(&desk, &format!("-n {port}"));
    let all = desk.run(&format!("agnss encode {AT} data/sample.rnx")).exits(0).out;
    let lines: Vec<_> = all.split_inclusive('\n').collect();
    desk.write("first", lines[..12].concat());
    desk.write("second", lines[12..24].concat());
    let inject = |file| desk.run(&format!("agnss inject --json --port gpsd://{address} {AT} {file}")).json();
    let [first, second] = thread::scope(|scope| {
        ["first", "second"].map(|file| scope.spawn(move || inject(file))).map(|run| run.join().unwrap())
    });
    assert!(first["verified"] == 11 && first["refused"] == 1, "{first}");
    assert!(second["verified"] == 12 && second["resent"] == 0, "{second}");
}

#[test]
fn a_port_that_gpsd_holds_without_a_lock_names_gpsd_and_the_way_through_it() {
    if !has(&["gpsd"]) {
        return;
    }
    let desk = Desk::new();
    let (_simulator, port) = fast_simulator(&desk, "");
    let (_gpsd, address) = gpsd(&desk, &format!("-n -b {port}"));
    desk.run(&format!("agnss monitor --port gpsd://{address} --duration 2 {AT}")).exits(0);
    let ran = desk.run(&format!("agnss inject --port {port} {BRIEF} data/sample.rnx")).exits(1);
    // Only the superuser may see which files gpsd has open.
    if desk.run("id -u").out == "0\n" {
        ran.says("held by gpsd (process ").says("gpsd://").hides("wire");
    } else {
        ran.says("gpsd (process ").says("gpsd://");
    }
}

#[test]
fn a_read_only_gpsd_is_explained() {
    if !has(&["gpsd"]) {
        return;
    }
    let desk = Desk::new();
    let (_simulator, port) = fast_simulator(&desk, "");
    let (_gpsd, address) = gpsd(&desk, &format!("-n -b {port}"));
    for receiver in ["", "--receiver teseo"] {
        let line =
            format!("agnss inject --port gpsd://{address} {receiver} --reply-timeout 0.5 {BRIEF} data/sample.rnx");
        desk.run(&line).exits(1).says("read-only").says("(-b");
    }
}

#[test]
fn of_several_devices_one_must_be_named_and_only_that_one_is_written() {
    if !has(&["gpsd"]) {
        return;
    }
    let desk = Desk::new();
    let ((first, first_port), (second, second_port)) = (fast_simulator(&desk, ""), fast_simulator(&desk, ""));
    let (_gpsd, address) = gpsd(&desk, &format!("-n {first_port} {second_port}"));
    let save = |device: &str| desk.run(&format!("agnss save --port gpsd://{address}{device}")).exits(1);
    let list = format!("{first_port}, {second_port}");
    save("").says("several devices").says(&list).says(&format!("as in gpsd://{address}{first_port}"));
    save("/dev/absent").says("no such device").says(&list);
    inject_two_new_records(&desk, &format!("gpsd://{address}{second_port}"), 0);
    assert_eq!(first.interrupt().account()["stored"], 0);
    assert!(second.interrupt().account()["stored"].as_u64().unwrap() >= 2);
}

#[test]
fn a_gpsd_without_a_device_or_with_a_silent_one_is_explained() {
    if !has(&["gpsd"]) {
        return;
    }
    let desk = Desk::new();
    let (_empty, address) = gpsd(&desk, "-F control");
    desk.run(&format!("agnss save --port gpsd://{address}")).exits(1).says("gpsd has no receiver");
    desk.run(&format!("agnss save --port tcp://{address} --reply-timeout 0.3")).exits(1).says("the server is gpsd");
    let (_simulator, port) = fast_simulator(&desk, "--fault mute");
    let (_gpsd, address) = gpsd(&desk, &format!("-n -b {port}"));
    desk.run(&format!("agnss save --port gpsd://{address}")).exits(1).says("gpsd has not recognised a receiver");
}

#[test]
fn twenty_injections_through_socat_verify() {
    if !has(&["socat"]) {
        return;
    }
    let desk = Desk::new();
    let ((_simulator, port), number) = (fast_simulator(&desk, ""), free_port());
    let listen = format!("TCP-LISTEN:{number},bind=127.0.0.1,reuseaddr,fork,nodelay");
    let mut socat = desk.start(&format!("socat -d -d -t 0 {listen} {port},raw,echo=0,b115200"));
    socat.await_log("listening on");
    for round in 0..20 {
        // The first is paced for an unknown rate.
        let baud = if round == 0 { "" } else { "--baud 115200" };
        inject_two_new_records(&desk, &format!("tcp://127.0.0.1:{number} {baud}"), round);
    }
}

#[test]
fn a_command_leaves_the_port_as_it_was_and_gpsd_then_finds_the_receiver() {
    let desk = Desk::new();
    let (_simulator, port) = fast_simulator(&desk, "");
    desk.run(&format!("stty -F {port} 115200 ixoff")).exits(0);
    let before = settings(&desk, &port);
    inject_two_new_records(&desk, &port, 0);
    assert_eq!(settings(&desk, &port), before);
    desk.run(&format!("agnss save --port {port} --baud 14400 --reply-timeout 0.1")).exits(1);
    assert_eq!(settings(&desk, &port), before);
    assert_eq!(desk.run(&format!("stty -F {port} speed")).out, "115200\n");
    if has(&["gpsd", "gpspipe"]) {
        let (_gpsd, address) = gpsd(&desk, &format!("-n -b {port}"));
        desk.start(&format!("gpspipe -w {address}")).await_output(r#""class":"TPV""#);
    }
}

/// A slow injection that has suspended the engine, on a port that was set to 4800 baud.
fn suspended_injection(desk: &Desk, prefix: &str, port: &str) -> Running {
    desk.run(&format!("stty -F {port} 4800")).exits(0);
    let options = format!("--baud 9600 --suspend-engine --systems gps {AT} {HERE}");
    let mut inject = desk.start(&format!("{prefix} agnss inject -vv --port {port} {options} data/sample.rnx"));
    inject.await_log("> $PSTMEPHEM");
    inject
}

#[test]
fn sighup_restarts_the_engine_and_releases_the_port() {
    let desk = Desk::new();
    let (simulator, port) = desk.simulator(AT);
    let inject = suspended_injection(&desk, "env --default-signal=HUP", &port);
    desk.run(&format!("agnss save --port {port}")).exits(1).says("busy: the port is held by agnss (process ");
    inject.signal("HUP").exits(1).says("> $PSTMGPSRESTART").says("cancelled");
    assert_eq!(desk.run(&format!("stty -F {port} speed")).out, "4800\n");
    desk.run(&format!("agnss monitor --port {port} --baud 9600 --duration 3 {AT}")).exits(0);
    assert_eq!(simulator.interrupt().account()["suspended"], false);
}

#[test]
fn under_nohup_sighup_changes_nothing() {
    let desk = Desk::new();
    let (_simulator, port) = desk.simulator(AT);
    suspended_injection(&desk, "nohup", &port).signal("HUP").exits(0);
}

#[test]
fn a_signal_that_ends_the_tool_at_once_still_puts_the_port_back() {
    let desk = Desk::new();
    let (_simulator, port) = desk.simulator(AT);
    assert_eq!(suspended_injection(&desk, "", &port).signal("QUIT").status, None);
    assert_eq!(desk.run(&format!("stty -F {port} speed")).out, "4800\n");
}

fn assert_a_u_blox_accepts_all(desk: &Desk, port: &str) {
    let report = desk.run(&format!("agnss inject --json --port {port} {AT} {HERE} data/sample.rnx")).exits(0).json();
    assert!(report["receiver"] == "ublox" && report["accepted"] == report["total"], "{report}");
    assert!(report["held"] == report["total"] && report["sky"]["gps"] == "agrees", "{report}");
    let saved = desk.run(&format!("agnss save --json --port {port} {AT} -o saved")).exits(0).json();
    assert_eq!(saved["messages"], report["total"]);
}

#[test]
fn a_u_blox_is_assisted_and_saved_through_gpsd() {
    if !has(&["gpsd"]) {
        return;
    }
    let desk = Desk::new();
    let (_simulator, port) = fast_simulator(&desk, "--receiver ublox");
    let (_gpsd, address) = gpsd(&desk, &format!("-n {port}"));
    assert_a_u_blox_accepts_all(&desk, &format!("gpsd://{address}"));
}

#[test]
fn a_u_blox_is_assisted_and_saved_over_tcp() {
    if !has(&["socat"]) {
        return;
    }
    let desk = Desk::new();
    let ((_simulator, port), number) = (fast_simulator(&desk, "--receiver ublox"), free_port());
    let listen = format!("TCP-LISTEN:{number},bind=127.0.0.1,reuseaddr,fork,nodelay");
    let mut socat = desk.start(&format!("socat -d -d -t 0 {listen} {port},raw,echo=0,b115200"));
    socat.await_log("listening on");
    assert_a_u_blox_accepts_all(&desk, &format!("tcp://127.0.0.1:{number}"));
}

#[test]
fn a_casic_is_assisted_through_gpsd_which_drops_its_acknowledgements() {
    if !has(&["gpsd"]) {
        return;
    }
    let desk = Desk::new();
    let (_simulator, port) = desk.simulator(&format!("{AT} {HERE} --receiver casic --fault indoors"));
    let (_gpsd, address) = gpsd(&desk, &format!("-n {port}"));
    let ran = desk.run(&format!("agnss inject --json --port gpsd://{address} {AT} {HERE} data/sample.rnx")).exits(0);
    let report = ran.says("no acknowledgement comes back, as through gpsd").json();
    assert!(report["receiver"] == "casic" && report["sent"] == report["total"] && report["accepted"] == 0, "{report}");
    assert!(report["records"].as_array().unwrap().iter().all(|record| record["outcome"] == "sent"), "{report}");
    // The receiver began with nothing, so these show that the messages reached it.
    assert!(report["clock"] == "confirmed" && report["sky"]["gps"] == "agrees", "{report}");
}

#[test]
fn a_casic_accepts_all_over_tcp() {
    if !has(&["socat"]) {
        return;
    }
    let desk = Desk::new();
    let ((_simulator, port), number) = (fast_simulator(&desk, "--receiver casic"), free_port());
    let listen = format!("TCP-LISTEN:{number},bind=127.0.0.1,reuseaddr,fork,nodelay");
    let mut socat = desk.start(&format!("socat -d -d -t 0 {listen} {port},raw,echo=0,b115200"));
    socat.await_log("listening on");
    let line = format!("agnss inject --json --port tcp://127.0.0.1:{number} {AT} {HERE} data/sample.rnx");
    let report = desk.run(&line).exits(0).json();
    assert!(report["receiver"] == "casic" && report["accepted"] == report["total"], "{report}");
    assert_eq!(report["sky"]["gps"], "agrees");
}

fn assert_epo_is_accepted(desk: &Desk, port: &str, receiver: &str) {
    desk.write("EPO.DAT", crate::epo::three_days());
    let report = desk.run(&format!("agnss inject --json --port {port} {AT} {HERE} EPO.DAT")).exits(0).json();
    assert!(report["receiver"] == receiver && report["accepted"] == 32 && report["time"] == "accepted", "{report}");
}

#[test]
fn epo_is_accepted_through_gpsd() {
    for receiver in crate::epo::RECEIVERS.into_iter().filter(|_| has(&["gpsd"])) {
        let desk = Desk::new();
        let (_simulator, port) = fast_simulator(&desk, &format!("--receiver {receiver}"));
        let (_gpsd, address) = gpsd(&desk, &format!("-n {port}"));
        assert_epo_is_accepted(&desk, &format!("gpsd://{address}"), receiver);
    }
}

#[test]
fn epo_is_accepted_over_tcp() {
    for receiver in crate::epo::RECEIVERS.into_iter().filter(|_| has(&["socat"])) {
        let desk = Desk::new();
        let ((_simulator, port), number) = (fast_simulator(&desk, &format!("--receiver {receiver}")), free_port());
        let listen = format!("TCP-LISTEN:{number},bind=127.0.0.1,reuseaddr,fork,nodelay");
        let mut socat = desk.start(&format!("socat -d -d -t 0 {listen} {port},raw,echo=0,b115200"));
        socat.await_log("listening on");
        assert_epo_is_accepted(&desk, &format!("tcp://127.0.0.1:{number}"), receiver);
    }
}
