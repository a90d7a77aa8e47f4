//! The systemd units as `make install` writes them, and their own command lines.

use std::collections::{BTreeMap, BTreeSet};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use gnss_testkit::{repository, tool};
use serde_json::Value;

use crate::server::{Server, ok};
use crate::support::{AT, Desk, Running, sample};

fn install(desk: &Desk) -> Option<()> {
    tool("make")?;
    let (root, tool_folder) = (repository(""), Path::new(env!("CARGO_BIN_EXE_agnss")).parent().unwrap());
    desk.run(&format!(
        "make -s -C '{}' install-units PREFIX=\"$PWD\" BINDIR='{}'",
        root.display(),
        tool_folder.display()
    ))
    .exits(0);
    Some(())
}

/// The unit's command as a shell line, for the device `port`, with the installed settings and then
/// `changes`. A shell splits `$NAME` into words as systemd does. `unit` may end with another key than `ExecStart`.
fn command_of(desk: &Desk, unit: &str, port: &str, server: &Server, changes: &str) -> String {
    let (unit, key) = unit.split_once(' ').unwrap_or((unit, "ExecStart"));
    let text = desk.text(&format!("lib/systemd/system/{unit}")).replace("%I", port.strip_prefix("/dev/").unwrap());
    let keys: BTreeMap<_, _> = text.lines().filter_map(|line| line.split_once('=')).collect();
    let (environment, file, start) = (keys["Environment"], keys["EnvironmentFile"], keys[key]);
    // Only the note before a suspend may fail unseen, since the run after it depends on that.
    let start = if start.contains("--note-only") { start.trim_start_matches('-') } else { start };
    assert!(!start.starts_with('-') && !keys.contains_key("SuccessExitStatus"), "it would hide failures");
    let (state, sources) = (keys["StateDirectory"], format!("http://{}/{{doy}}", server.host));
    format!(
        "{environment}; . '{file}'; STATE_DIRECTORY={state}; SOURCES='{sources}'; OPTIONS='--json {AT}'; {changes} {start}"
    )
}

/// The satellites whose records an injection sent.
fn sent(report: &Value) -> BTreeSet<String> {
    let records = report["records"].as_array().unwrap().iter();
    records.filter(|record| record["sends"].as_u64() > Some(0)).map(|record| record["sat"].to_string()).collect()
}

/// The satellites of the sample data that a Teseo at this time and place should be sent.
fn in_view(desk: &Desk, at: &str, position: &str) -> BTreeSet<String> {
    let sky = desk.run(&format!("agnss sky --json --at {at} --position {position} data/sample.rnx")).exits(0);
    let (wanted, left_out): (Vec<_>, Vec<_>) = sky.of_type("ephemeris").into_iter().partition(|it| it["send"] == true);
    // `sky` selects as `inject` does, so only a count shows that both have lost satellites.
    assert!(wanted.len() > 20, "{wanted:?}");
    assert!(!left_out.is_empty(), "the position must matter");
    wanted.iter().map(|record| record["sat"].to_string()).collect()
}

/// A real gpsd for this device, on a loopback port of its own.
fn start_gpsd(desk: &Desk, device: &str) -> Option<(Running, u16)> {
    let program = tool("gpsd").filter(|_| tool("gpspipe").is_some())?;
    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    // gpsd gives up root's rights. The key keeps its shared memory apart from any other gpsd's.
    desk.run(&format!("chmod a+rw {device}")).exits(0);
    let gpsd = desk.start(&format!(
        "env GPSD_SHM_KEY={} {} -N -n -S {port} {device}",
        0x4100_0000 + u32::from(port),
        program.display()
    ));
    let deadline = Instant::now() + Duration::from_secs(30);
    while TcpStream::connect(("127.0.0.1", port)).is_err() {
        assert!(Instant::now() < deadline, "gpsd does not listen");
        thread::sleep(Duration::from_millis(50));
    }
    Some((gpsd, port))
}

#[test]
fn systemd_finds_no_fault_in_the_units_and_the_settings_survive_an_install() {
    let desk = Desk::new();
    let Some(()) = install(&desk) else { return };
    desk.write("etc/agnss.conf", "SOURCES=mine\n");
    install(&desk);
    assert_eq!(desk.text("etc/agnss.conf"), "SOURCES=mine\n");
    if tool("systemd-analyze").is_some() {
        let units = "agnss-boot@ttyS1.service agnss@ttyS1.service agnss@ttyS1.timer agnss-shutdown@ttyS1.service agnss-sleep@ttyS1.service";
        let ran = desk
            .run(&format!("SYSTEMD_UNIT_PATH=\"$PWD/lib/systemd/system:\" systemd-analyze verify {units}"))
            .exits(0);
        assert_eq!((&*ran.log, &*ran.out), ("", ""));
    }
}

#[test]
fn gpsd_finds_the_receiver_after_the_boot_unit_and_the_hourly_unit_goes_through_it() {
    let (desk, server) = (Desk::new(), Server::answering(vec![ok(&sample())]));
    let Some(()) = install(&desk) else { return };
    let (_before, port) = desk.simulator(&format!("{AT} --tracking"));
    assert_eq!(desk.run(&command_of(&desk, "agnss@.service", &port, &server, "")).exits(0).json()["needed"], false);

    let (simulator, port) = desk.simulator(AT);
    let started = Instant::now();
    let report = desk.run(&command_of(&desk, "agnss-boot@.service", &port, &server, "")).exits(0).json();
    println!("the boot command took {:?} for {} records", started.elapsed(), report["sent"]);
    assert!(report["baud"] == 9600 && report["position_remembered"] == true, "{report}");
    assert_eq!(sent(&report), in_view(&desk, "2026-12-20T12:00Z", "48.1,11.6,520"));
    assert_eq!(server.requests().len(), 1);

    if let Some((_gpsd, gpsd_port)) = start_gpsd(&desk, &port) {
        let mut reports = desk.start(&format!("gpspipe -w 127.0.0.1:{gpsd_port}"));
        let fix: Value = serde_json::from_str(&reports.await_output("\"lat\"")).unwrap();
        assert!(fix["device"] == port && (fix["lat"].as_f64().unwrap() - 48.1).abs() < 0.01, "{fix}");
        // The boot's replies have left the receiver's output seconds behind. On a board the timer waits for 30 s.
        let note = format!("agnss inject --json {AT} --port gpsd://127.0.0.1:{gpsd_port} --state notes --note-only");
        assert!((0..20).any(|_| desk.run(&note).exits(0).json()["fix"] == "yes"));
        let through_gpsd = format!("PORT=gpsd://127.0.0.1:{gpsd_port};");
        assert_eq!(
            desk.run(&command_of(&desk, "agnss@.service", &port, &server, &through_gpsd)).exits(0).json()["needed"],
            false
        );
    }
    let account = simulator.interrupt().account();
    assert!(account["stored"] == report["sent"] && account["lost"] == 0, "{account}");
}

#[test]
fn a_vehicle_notes_its_position_when_it_stops_and_a_morning_with_nothing_fresh_is_no_failure() {
    let (desk, server) = (Desk::new(), Server::answering(vec![ok(&sample())]));
    let Some(()) = install(&desk) else { return };
    let run = |unit, simulator: &str, at: &str| {
        let (_simulator, port) = desk.simulator(&format!("--baud 115200 --at {at} {simulator}"));
        desk.run(&command_of(&desk, unit, &port, &server, &format!("OPTIONS='-v --json -b 115200 --at {at}';")))
            .exits(0)
    };
    let (noon, later, morning) = ("2026-12-20T12:00Z", "2026-12-20T12:05Z", "2026-12-21T07:00Z");
    run("agnss-boot@.service", "", noon).says("no download is kept yet");
    run("agnss@.service", "--tracking", noon);
    run("agnss@.service", "--tracking", later);
    assert_eq!(server.requests().len(), 1);

    let stops = [
        ("agnss-shutdown@.service ExecStop", "agnss-boot@.service"),
        ("agnss-sleep@.service", "agnss-sleep@.service ExecStop"),
    ];
    for ((stop, start), latitude) in stops.into_iter().zip([47, 49]) {
        run(stop, &format!("--tracking --position {latitude},11"), noon).hides("> $");
        run(stop, "", noon).hides("> $");
        let report = run(start, "", later).says(&format!("> $PSTMINITGPS,{latitude}00.000,N")).json();
        assert_eq!(sent(&report), in_view(&desk, later, &format!("{latitude},11")));
        let report = run(start, "", morning).says("--predict would bridge").json();
        assert!(report["time"] == "accepted" && report["complete"] == false, "{report}");
    }
    assert_eq!(server.requests().len(), 1);
}
