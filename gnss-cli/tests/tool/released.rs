//! The files that releases saved, in `tests/released`, still read to the same values.

use std::fs::{self, File};
use std::io::read_to_string;
use std::path::{Path, PathBuf};

use flate2::read::GzDecoder;
use gnss_testkit::repository;
use serde_json::Value;

use crate::support::{AT, Desk};

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// The folder of each release in the guards' list.
fn releases() -> Vec<PathBuf> {
    let list = fs::read_to_string(repository("dev/guards/releases.txt")).unwrap();
    let rows = list.lines().filter(|line| !line.starts_with('#'));
    rows.map(|row| repository("tests/released").join(row.split_whitespace().nth(1).unwrap())).collect()
}

/// Objects may have gained members; all else must be equal.
fn assert_keeps(now: &Value, released: &Value, place: &str) {
    match (now, released) {
        (Value::Object(_), Value::Object(members)) => {
            members.iter().for_each(|(name, value)| assert_keeps(&now[name], value, &format!("{place}.{name}")));
        }
        (Value::Array(now), Value::Array(released)) if now.len() == released.len() => {
            now.iter().zip(released).for_each(|(now, released)| assert_keeps(now, released, place));
        }
        _ => assert_eq!(now, released, "{place}"),
    }
}

#[test]
fn every_file_of_a_release_decodes_to_what_that_release_printed() {
    let (desk, mut files) = (Desk::new(), 0);
    for path in releases().iter().flat_map(|release| entries(release)) {
        // A state folder is not decoded, and has a test of its own.
        if path.to_string_lossy().ends_with(".json.gz") || path.ends_with("state") {
            continue;
        }
        let printed = read_to_string(GzDecoder::new(File::open(format!("{}.json.gz", path.display())).unwrap()));
        let released: Vec<Value> = printed.unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let file = if path.is_dir() { entries(&path).next().unwrap() } else { path };
        desk.write("saved", fs::read(&file).unwrap());
        let mut now = desk.run(&format!("agnss decode {AT} saved")).exits(0).lines();
        now.retain(|line| released.iter().any(|old| old["type"] == line["type"]));
        assert_eq!(now.len(), released.len(), "{}", file.display());
        for (index, (now, released)) in now.iter().zip(&released).enumerate() {
            let place = format!("{}, line {}", file.display(), index + 1);
            assert_keeps(now, released, &place);
            assert_eq!(now["invalid"], released["invalid"], "{place}");
        }
        files += 1;
    }
    assert!(files >= 13);
}

#[test]
fn a_database_that_a_release_saved_goes_back_to_a_u_blox_whole() {
    let desk = Desk::new();
    desk.write("saved", fs::read(repository("tests/released/f854eb3/ublox.dbd")).unwrap());
    let report = desk.run(&format!("agnss inject --json --port sim:ublox --baud 115200 {AT} saved")).exits(0).json();
    assert!(report["sent"] == 152 && report["accepted"] == 152 && report["complete"] == true, "{report}");
    assert!(report["records"].as_array().unwrap().iter().all(|record| record["type"] == "database"), "{report}");
}

#[cfg(feature = "network")]
#[test]
fn the_state_folder_of_a_release_gives_its_position_and_its_download() {
    let desk = Desk::new();
    let state = repository("tests/released/f854eb3/state");
    desk.run(&format!("cp -R '{}' state", state.display())).exits(0);
    let ran = desk.run("agnss inject -v --json --port sim --state state --offline --at 2026-12-20T12:05:00Z").exits(0);
    let report = ran.says("> $PSTMINITGPS,4806.000,N,01136.000,E,0520,").json();
    assert!(report["position_remembered"] == true && report["position"] == "accepted", "{report}");
    assert!(report["sent"] == 29 && report["verified"] == 29, "{report}");
}

#[cfg(feature = "network")]
#[test]
fn a_download_that_a_release_kept_stands_in_for_a_server_that_is_down() {
    use crate::server::{Server, status};

    // The name of a kept file is the FNV-1a hash of its URL, and the test's server has a port of its own.
    let name_of = |url: &str| {
        let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
        format!("{:016x}", url.bytes().fold(0xCBF2_9CE4_8422_2325, step))
    };
    let kept = repository("tests/released/1.0.0/cache").join(name_of("http://127.0.0.1:36553/brdc.rnx.gz"));
    let (desk, server) = (Desk::new(), Server::answering(vec![status(503)]));
    let url = format!("http://{}/brdc.rnx.gz", server.host);
    let file = format!(".cache/agnss/{}", name_of(&url));
    desk.run("mkdir -p .cache/agnss").exits(0);
    desk.write(&file, fs::read(kept).unwrap());
    let expected = desk.run(&format!("agnss encode {AT} {file}")).exits(0).prints("$PSTMEPHEM").out;
    let ran = desk.run(&format!("agnss encode {AT} --net-retries 0 {url}")).exits(0).says("last good download");
    assert_eq!(ran.out, expected);
}
