//! UBX-AID on a u-blox 6 or 7, and MGA-ANO on later generations.

use gnss_proto::{GpsTime, Kind, Position, System};
use gnss_sim::{Sky, Ublox, Wire};
use gnss_testkit::corpus;

use crate::binary::{Frame, at, frames, ubx};
use crate::host::{SECOND, count, exchange, gsv, model, noon, sky, ticks, wired};

const INI: [u8; 2] = [0x0B, 0x01];
const HUI: [u8; 2] = [0x0B, 0x02];
const ALM: [u8; 2] = [0x0B, 0x30];
const EPH: [u8; 2] = [0x0B, 0x31];
const CFG_RST: [u8; 2] = [6, 4];

fn ublox6(receiver: Ublox, faults: &[&str]) -> Wire<Ublox> {
    wired(receiver, 921_600, &[&["generation=6"], faults].concat())
}

fn cold(faults: &[&str]) -> Wire<Ublox> {
    ublox6(Ublox::new(sky(), noon()), faults)
}

/// The payloads of the answers.
fn send(wire: &mut Wire<Ublox>, id: [u8; 2], payload: &[u8]) -> Vec<Vec<u8>> {
    frames(&exchange(wire, &ubx(id, payload))).into_iter().map(|(_, payload)| payload).collect()
}

fn ini(time: GpsTime) -> Vec<u8> {
    let (week, of_week_ms) = (time.week() << 16, time.seconds_of_week() * 1000);
    let words = [481_000_000, 116_000_000, 52_000, 300_000, week, of_week_ms, 0, 2000, 0, 0, 0, 0x23];
    words.into_iter().flat_map(u32::to_le_bytes).collect()
}

/// The orbits of a receiver that has a fix.
fn broadcast(id: [u8; 2]) -> Vec<Vec<u8>> {
    let answers = send(&mut ublox6(Ublox::new(sky(), noon()).with_fix(), &[]), id, &[]);
    assert_eq!(answers.len(), 32);
    answers.into_iter().filter(|payload| payload.len() > 8).collect()
}

/// Number, elevation and azimuth of each satellite in the next GSV.
fn angles(wire: &mut Wire<Ublox>) -> Vec<[i32; 3]> {
    // Every satellite gets a signal, and the checksum a field of its own.
    let text = String::from_utf8_lossy(&ticks(wire, 1)).replace('*', ",*").replace(",,", ",0,");
    gsv(text.as_bytes(), "GP").into_iter().map(|[number, up, around, _]| [number, up, around]).collect()
}

fn is_near(a: [i32; 3], b: [i32; 3]) -> bool {
    a[0] == b[0] && (a[1] - b[1]).abs() <= 1 && ((a[2] - b[2] + 181).rem_euclid(360) - 181).abs() <= 2
}

fn assisted(faults: &[&str], ephemerides: &[Vec<u8>]) -> Wire<Ublox> {
    let mut wire = cold(faults);
    // The time comes last: an orbit is stored without one.
    assert!(ephemerides.iter().all(|payload| send(&mut wire, EPH, payload).is_empty()));
    let time = noon().plus_micros(wire.now_us() as i64);
    assert!(send(&mut wire, INI, &ini(time)).is_empty());
    wire
}

fn has_fix_soon(wire: &mut Wire<Ublox>) -> bool {
    count(&ticks(wire, 8), ",A,4806.") > 0
}

#[test]
fn it_prints_gps_alone() {
    let output = ticks(&mut wired(model("ublox6", true), 9600, &[]), 1);
    assert_eq!(count(&output, "$"), count(&output, "$GP"), "{}", String::from_utf8_lossy(&output));
    let in_view = sky().observe(noon()).iter().filter(|seen| seen.ephemeris.sat().system() == System::Gps).count();
    assert_eq!((count(&output, format!(",E,1,{in_view:02},")), broadcast(EPH).len()), (1, in_view));
}

#[test]
fn polled_ephemerides_give_another_receiver_the_true_angles_and_a_fix() {
    let mut wire = assisted(&[], &broadcast(EPH));
    let (shown, truth) = (angles(&mut wire), sky().observe(noon()));
    assert_eq!(shown.len(), broadcast(EPH).len());
    for (shown, seen) in shown.into_iter().zip(truth) {
        let [up, around] = [seen.measurement.elevation_deg, seen.measurement.azimuth_deg].map(Option::unwrap);
        assert!(is_near(shown, [seen.ephemeris.sat().number().into(), up as i32, around as i32]), "{shown:?}");
    }
    assert!(has_fix_soon(&mut wire));
}

#[test]
fn an_ephemeris_of_another_week_is_useless() {
    for change in [-1, 1] {
        let mut ephemerides = broadcast(EPH);
        for payload in &mut ephemerides {
            let word = i32::from_le_bytes(at(payload, 8)) + (change << 14);
            payload[8..12].copy_from_slice(&word.to_le_bytes());
        }
        let mut wire = assisted(&[], &ephemerides);
        assert!(angles(&mut wire).is_empty() && !has_fix_soon(&mut wire));
    }
}

#[test]
fn aid_ini_is_polled_as_ecef_which_it_also_takes() {
    assert_eq!(send(&mut cold(&[]), INI, &[]), [[0; 48]]);
    let polled = send(&mut assisted(&[], &[]), INI, &[]).remove(0);
    assert_eq!((polled[44], at(&polled, 18)), (3, (noon().week() as u16).to_le_bytes()));
    let mut wire = cold(&[]);
    send(&mut wire, INI, &polled);
    let receiver = wire.receiver();
    assert_eq!(receiver.position().unwrap().in_units(100_000, 10), [4_810_000, 1_160_000, 5200]);
    assert_eq!((receiver.time_accuracy_ms(), receiver.position_accuracy_m()), (Some(2000), Some(3000)));
    assert!(receiver.clock_error_us().unwrap().abs() < SECOND as i64 && receiver.has_accepted(&ubx(INI, &polled)));
    assert_eq!(send(&mut assisted(&["refuse-time"], &[]), INI, &[])[0][44], 1);
}

#[test]
fn aid_hui_keeps_the_flagged_parts_until_a_cold_start() {
    let mut wire = cold(&[]);
    send(&mut wire, HUI, &[&[7; 68][..], &[4, 0, 0, 0]].concat());
    let klobuchar = [&[0; 36][..], &[7; 32], &[4, 0, 0, 0]].concat();
    assert_eq!(send(&mut wire, HUI, &[]), [&klobuchar[..]]);
    send(&mut wire, CFG_RST, &[1, 0, 2, 0]);
    ticks(&mut wire, 1);
    assert_eq!(wire.receiver().held_aid(HUI[1], 0), Some(klobuchar));
    send(&mut wire, CFG_RST, &[0xFF, 0xFF, 2, 0]);
    ticks(&mut wire, 1);
    assert_eq!((send(&mut wire, HUI, &[]), wire.receiver().held_aid(HUI[1], 0)), (vec![vec![0; 72]], None));
}

#[test]
fn faults_show_in_the_answer_to_a_poll() {
    let sent = broadcast(EPH).remove(0);
    let prn = sent[0];
    let with = |fault: &str| assisted(&[&fault.replace("SAT", &format!("G{prn}"))], std::slice::from_ref(&sent));
    let changed = |fault| {
        let polled = send(&mut with(fault), EPH, &[prn]).remove(0);
        polled.iter().zip(&sent).filter(|(a, b)| a != b).count()
    };
    for fault in ["refuse=SAT", "forgetful"] {
        assert_eq!(send(&mut with(fault), EPH, &[prn]), [[prn, 0, 0, 0, 0, 0, 0, 0]]);
        assert!(!with(fault).receiver().has_accepted(&ubx(EPH, &sent)));
    }
    assert_eq!((changed("indoors"), changed("corrupt=SAT")), (0, 1));
    assert!(changed("newer=SAT") > 16);
    assert!(is_near(angles(&mut with("newer=SAT"))[0], angles(&mut with("indoors"))[0]));
    assert!(send(&mut with("lost-acks=100"), EPH, &[]).is_empty());
}

#[test]
fn a_real_download_gives_the_same_angles_from_its_almanacs_as_from_its_ephemerides() {
    let Some(path) = corpus("ubx/assistnow_online_aid_20220210.ubx") else { return };
    let download = frames(&std::fs::read(path).unwrap());
    let shown = |left_out| {
        let sky = Sky::new(Position::new(48.1, 11.6, 0.0).unwrap(), []);
        let mut wire = ublox6(Ublox::new(sky, GpsTime::from_week(2196, 377_500)), &["indoors"]);
        for (id, payload) in download.iter().filter(|(id, _)| *id != left_out) {
            assert!(send(&mut wire, *id, payload).is_empty() && wire.receiver().has_accepted(&ubx(*id, payload)));
            assert!(*id == INI || wire.receiver().held_aid(id[1], payload[0]).as_ref() == Some(payload));
        }
        assert_eq!(
            wire.receiver().orbits().filter(|&(_, kind, _)| kind == Kind::Almanac).count() == 0,
            left_out == ALM
        );
        angles(&mut wire)
    };
    let (precise, coarse) = (shown(ALM), shown(EPH));
    assert!(precise.len() >= 7, "{precise:?}");
    assert!(precise.iter().all(|&a| coarse.iter().any(|&b| is_near(a, b))), "{precise:?} {coarse:?}");
}

#[test]
fn mga_ano_needs_a_time_and_a_later_generation() {
    let ano = ubx([0x13, 0x20], &[&[0, 0, 5, 0, 26, 12, 20][..], &[0; 69]].concat());
    let answer = |receiver: Ublox, generation| {
        let mut wire = wired(receiver.with_acknowledgements(true), 115_200, &[generation]);
        (frames(&exchange(&mut wire, &ano)), wire.receiver().has_accepted(&ano))
    };
    let ack = |taken, reason| -> Vec<Frame> { vec![([0x13, 0x60], vec![taken, 0, reason, 0x20, 0, 0, 5, 0])] };
    assert_eq!(answer(Ublox::new(sky(), noon()), "generation=8"), (ack(0, 1), false));
    assert_eq!(answer(Ublox::new(sky(), noon()).with_fix(), "generation=8"), (ack(1, 0), true));
    assert_eq!(answer(Ublox::new(sky(), noon()).with_fix(), "generation=7"), (vec![], false));
}
