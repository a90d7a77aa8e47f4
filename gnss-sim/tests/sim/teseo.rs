use std::io::Write;
use std::process::{Command, Stdio};

use gnss_codec::teseo::Packed;
use gnss_proto::{Kind, Position};
use gnss_sim::{Manners, Sky, Teseo, Wire};
use gnss_testkit::deadline::finish;
use gnss_testkit::tool;

use crate::host::{INIT_GPS, INIT_TIME, SECOND, ask, line, listen, noon, records, sky, teseo};

const ALMANAC: &str = "$PSTMALMANAC,12,32,0c1a06907c1a971160fd0800fa0da141ae9f0600d912e90075669700490f8000";

#[test]
fn st_acknowledges_and_echoes_where_quectel_is_silent() {
    let mut wire = teseo(Manners::St, &[]);
    assert_eq!(ask(&mut wire, ALMANAC), ["$PSTMALMANACOK", ALMANAC]);
    assert_eq!(ask(&mut wire, "$PSTMDUMPALMANAC"), [ALMANAC, "$PSTMDUMPALMANAC"]);
    assert_eq!(ask(&mut wire, "$PSTMEPHEM,1,2,0000"), ["$PSTMEPHEMERROR", "$PSTMEPHEM,1,2,0000"]);

    let mut wire = teseo(Manners::Quectel, &[]);
    assert!(ask(&mut wire, ALMANAC).is_empty());
    assert_eq!(ask(&mut wire, "$PSTMDUMPALMANAC"), [ALMANAC]);
    assert!(ask(&mut wire, "$PSTMDUMPEPHEMS").is_empty());
}

#[test]
fn a_record_is_lost_under_20_ms_after_the_last_has_left_the_wire() {
    for (gap_us, stored) in [(0, 1), (19_999, 1), (20_000, 3)] {
        let mut wire = Wire::new(Teseo::new(Manners::St, noon()), 9600);
        for packed in &records(Kind::Ephemeris)[..3] {
            wire.write(wire.stats().last_byte_us.unwrap_or(0) + gap_us, format!("{}\r\n", line(packed)).as_bytes());
        }
        wire.settle();
        let stats = wire.receiver().stats();
        assert_eq!(
            (stats.records_stored, stats.records_lost, stats.smallest_gap_us),
            (stored, 3 - stored, Some(gap_us))
        );
        assert_eq!(wire.receiver().records().count(), stored as usize);
    }
}

#[test]
fn a_wrong_checksum_or_another_dialect_gets_no_answer() {
    let mut wire = teseo(Manners::St, &[]);
    assert!(ask(&mut wire, &format!("{ALMANAC}*00")).is_empty());
    assert!(ask(&mut wire, "$PMTK605*31").is_empty());
    assert_eq!((wire.receiver().stats().unknown_lines, wire.receiver().records().count()), (2, 0));
}

#[test]
fn an_older_ephemeris_does_not_replace_a_newer() {
    let [old, new] = [0, 7200].map(|later_s| sky().records(Kind::Ephemeris, noon().plus_seconds(later_s))[0]);
    let [old, new] = [old, new].map(|record| Packed::from_record(&record).unwrap());
    let mut wire = teseo(Manners::Quectel, &[]);
    for packed in [old, new, old] {
        ask(&mut wire, &line(&packed));
    }
    assert_eq!(wire.receiver().record(Kind::Ephemeris, 1), Some(&new));
    assert_eq!(wire.receiver().stats().records_superseded, 1);
}

#[test]
fn a_position_is_taken_only_after_a_cold_start() {
    let mut wire = Wire::new(Teseo::new(Manners::Quectel, noon()).with_fix(), 115_200);
    assert_eq!(ask(&mut wire, INIT_GPS), ["$PSTMINITGPSERROR"]);
    ask(&mut wire, "$PSTMWARM");
    assert_eq!(ask(&mut wire, INIT_GPS), ["$PSTMINITGPSERROR"]);
    ask(&mut wire, "$PSTMCOLD");
    assert_eq!((wire.receiver().position(), wire.receiver().clock_error_us()), (None, None));
    assert_eq!(ask(&mut wire, &INIT_GPS.replace("01136.000", "01164.123")), ["$PSTMINITGPSERROR"]);
    assert_eq!(ask(&mut wire, INIT_GPS), ["$PSTMINITGPSOK"]);
    assert_eq!(wire.receiver().position(), Some(sky().position()));
    assert_eq!(ask(&mut wire, INIT_GPS), ["$PSTMINITGPSERROR"]);
}

#[test]
fn each_restart_drops_its_own_share() {
    let cases = [("HOT", 1, 1), ("SRR", 1, 1), ("WARM", 0, 1), ("COLD", 0, 1), ("COLD,15", 0, 0), ("CLRALMS", 1, 0)];
    for (command, ephemerides, almanacs) in cases {
        let mut wire = teseo(Manners::St, &[]);
        for kind in [Kind::Ephemeris, Kind::Almanac] {
            wire.receiver_mut().hold(records(kind)[0]);
        }
        ask(&mut wire, &format!("$PSTM{command}"));
        let count = |kind| wire.receiver().records().filter(|packed| packed.kind() == kind).count();
        assert_eq!((count(Kind::Ephemeris), count(Kind::Almanac)), (ephemerides, almanacs), "{command}");
    }
}

fn seconds_to_fix(time: Option<&str>, ephemerides: &[Packed]) -> u64 {
    let mut wire = teseo(Manners::Quectel, &[]);
    time.map(|time| ask(&mut wire, time));
    ephemerides.iter().for_each(|packed| wire.receiver_mut().hold(*packed));
    let lines = listen(&mut wire, 60 * SECOND);
    let seconds = lines.iter().filter(|line| line.starts_with("$GNRMC")).position(|line| line.contains(",A,")).unwrap();
    assert_eq!(wire.receiver().fixed_us(), Some((seconds as u64 + 1) * SECOND));
    seconds as u64 + 1
}

#[test]
fn the_fix_comes_sooner_only_with_the_right_time_and_fresh_orbits_in_view() {
    let all = records(Kind::Ephemeris);
    let packed =
        |records: Vec<_>| records.iter().map(|record| Packed::from_record(record).unwrap()).collect::<Vec<_>>();
    let stale = packed(sky().records(Kind::Ephemeris, noon().plus_seconds(-86_400)));
    let antipodes = Sky::synthetic(Position::new(-48.1, -168.4, 0.0).unwrap());
    let hidden = packed(antipodes.observe(noon()).iter().map(|seen| seen.ephemeris).collect());
    assert!(seconds_to_fix(Some(INIT_GPS), &all) < seconds_to_fix(Some(INIT_TIME), &all));
    assert!(seconds_to_fix(Some(INIT_TIME), &all) < 10);
    assert!(seconds_to_fix(None, &all) > 25);
    assert!(seconds_to_fix(Some("$PSTMINITTIME,20,12,2026,12,00,18"), &all) > 25);
    assert!(seconds_to_fix(Some(INIT_GPS), &stale) > 25);
    assert!(seconds_to_fix(Some(INIT_GPS), &hidden) > 25);
}

#[test]
fn a_suspended_engine_prints_nothing_and_still_loads() {
    let mut wire = teseo(Manners::Quectel, &["output=880"]);
    assert_eq!(ask(&mut wire, "$PSTMGPSSUSPEND"), ["$PSTMGPSSUSPENDED"]);
    assert!(listen(&mut wire, 5 * SECOND).is_empty());
    ask(&mut wire, ALMANAC);
    ask(&mut wire, "$PSTMGPSRESTART");
    assert!(listen(&mut wire, SECOND)[0].starts_with("$GNRMC"));
    assert_eq!(wire.receiver().records().count(), 1);
}

#[test]
fn stagps_needs_saving_and_a_reset_and_then_speeds_a_warm_start() {
    let mut wire = Wire::new(Teseo::new(Manners::Quectel, noon()).with_fix(), 115_200);
    for save in [false, true] {
        assert_eq!(ask(&mut wire, "$PSTMCFGAGPS,1"), ["$PSTMCFGAGPSOK"]);
        if save {
            assert_eq!(ask(&mut wire, "$PSTMSAVEPAR"), ["$PSTMSAVEPAROK"]);
        }
        assert_eq!(ask(&mut wire, "$PSTMSTAGPSONOFF,1"), ["$PSTMPOLONOFFERROR"]);
        ask(&mut wire, "$PSTMSRR");
        assert!(ask(&mut wire, "$PSTMGETAGPSSTATUS").is_empty(), "it is booting");
        assert!(listen(&mut wire, SECOND)[0].starts_with("$PSTMVER,"));
        assert_eq!(wire.receiver().stagps().enabled, save);
    }
    assert_eq!(ask(&mut wire, "$PSTMSTAGPSONOFF,1"), ["$PSTMPOLSTARTED"]);
    assert_eq!(ask(&mut wire, "$PSTMGETAGPSSTATUS"), ["$PSTMAGPSSTATUS,1"]);
    listen(&mut wire, 6 * SECOND);
    assert_eq!(ask(&mut wire, "$PSTMGETAGPSSTATUS"), ["$PSTMAGPSSTATUS,0"]);
    ask(&mut wire, "$PSTMWARM");
    listen(&mut wire, 6 * SECOND);
    assert!(wire.receiver().fixed_us().is_some());
    assert_eq!(ask(&mut wire, "$PSTMSTAGPSINVALIDATE,1"), ["$PSTMSTAGPSINVALIDATEOK,1"]);
    assert_eq!(ask(&mut wire, "$PSTMSTAGPSONOFF,0"), ["$PSTMPOLSUSPENDED"]);
}

#[test]
fn gpsd_reads_the_time_the_place_and_the_satellites() {
    let Some(gpsdecode) = tool("gpsdecode") else { return };
    let sky = Sky::synthetic(Position::new(-33.999_999_999, -0.5, 40.0).unwrap());
    let mut wire = Wire::new(Teseo::new(Manners::St, noon()).with_sky(sky.clone()).with_fix(), 115_200);
    let mut child = Command::new(gpsdecode).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(&wire.read(4_500_000)).unwrap();
    let json = String::from_utf8(finish("gpsdecode", child).stdout).unwrap();
    let first = sky.observe(noon().plus_seconds(1))[0].measurement;
    let (number, elevation_deg) = (first.sat.number(), first.elevation_deg.unwrap().round());
    let satellite = format!(r#""PRN":{number},"el":{elevation_deg}.0"#);
    for wanted in [r#""time":"2026-12-20T12:00:03.000Z""#, r#""lat":-34.0000"#, r#""lon":-0.5000"#, &satellite] {
        assert!(json.contains(wanted), "no {wanted} in {json}");
    }
}
