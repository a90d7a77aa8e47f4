//! A CASIC's settings and binary output.

use gnss_sim::{Casic, Wire};

use crate::binary::{ACK, CFG_MSG, CFG_PRT, NAK, at, casic, frames, ids};
use crate::host::{ask, checked, count, exchange, gsv, noon, sky, ticks, types, wired};

const NAV_PV: [u8; 2] = [1, 0x03];
const NAV_TIMEUTC: [u8; 2] = [1, 0x10];

fn fixed(faults: &[&str]) -> Wire<Casic> {
    wired(Casic::new(sky(), noon()).with_fix(), 115_200, faults)
}

fn send(wire: &mut Wire<Casic>, id: [u8; 2], payload: &[u8]) -> Vec<[u8; 2]> {
    ids(&exchange(wire, &casic(id, payload)))
}

#[test]
fn pcas03_and_cfg_msg_set_rates() {
    let mut wire = fixed(&[]);
    ask(&mut wire, &checked("PCAS03,2,0,0,0,,0,1,0,0,0,,,0,0"));
    for payload in [[0x4E, 8, 0, 0], [1, 0x03, 2, 0], [1, 0x10, 0xFF, 0xFF]] {
        assert_eq!(send(&mut wire, CFG_MSG, &payload), [ACK]);
    }
    assert_eq!(send(&mut wire, CFG_MSG, &[0; 8]), [NAK]);
    let output = ticks(&mut wire, 4);
    assert_eq!((count(&output, "RMC"), count(&output, "GGA"), types(&output)), (4, 2, "GGA RMC".into()));
    assert_eq!(ids(&output), [NAV_TIMEUTC, NAV_PV, NAV_PV]);
}

#[test]
fn a_sentence_that_is_switched_off_lowers_the_load() {
    let mut wire = fixed(&[]);
    ask(&mut wire, &checked("PCAS03,,0"));
    assert!((800..850).contains(&(ticks(&mut wire, 10).len() / 10)));
}

#[test]
fn cfg_prt_switches_text_and_binary_output() {
    let mut wire = fixed(&["output=880"]);
    let mut port = frames(&exchange(&mut wire, &casic(CFG_PRT, &[]))).remove(0).1;
    assert_eq!((port[1], u32::from_le_bytes(at(&port, 4))), (0x33, 115_200));
    send(&mut wire, CFG_MSG, &[1, 0x03, 1, 0]);
    port[1] = 0x13;
    assert_eq!(send(&mut wire, CFG_PRT, &port), [ACK]);
    assert_eq!(ticks(&mut wire, 1).len(), 90);
    port[1] = 0x23;
    send(&mut wire, CFG_PRT, &port);
    let output = ticks(&mut wire, 1);
    assert_eq!((count(&output, "RMC"), ids(&output)), (1, vec![]));
}

#[test]
fn its_binary_reports_have_the_fix_the_time_and_the_satellites_of_gsv() {
    let (binary, text) = (ticks(&mut fixed(&["binary-only"]), 1), ticks(&mut fixed(&[]), 1));
    let reports = frames(&binary);
    let [(NAV_PV, pv), (NAV_TIMEUTC, time), ([1, 0x20], gps), ([1, 0x21], beidou)] = &reports[..] else { panic!() };
    assert_eq!(binary.len(), reports.iter().map(|(_, payload)| payload.len() + 10).sum());
    assert_eq!((pv.len(), u32::from_le_bytes(at(pv, 0)), pv[4]), (80, 1000, 7));
    assert_eq!([16, 24].map(|offset| f64::from_le_bytes(at(pv, offset))), [11.6, 48.1]);
    assert_eq!([12, 32, 36].map(|offset| f32::from_le_bytes(at(pv, offset))), [1.6, 520.0, 0.0]);
    assert_eq!((time.len(), [12, 14].map(|offset| u16::from_le_bytes(at(time, offset)))), (24, [0, 2026]));
    assert_eq!(time[16..], [12, 20, 12, 0, 1, 7, 0, 3]);
    for (info, system, talker) in [(gps, 0, "GP"), (beidou, 1, "BD")] {
        let read = |e: &[u8]| [i32::from(e[1]), e[5].into(), i16::from_le_bytes(at(e, 6)).into(), e[4].into()];
        let listed: Vec<_> = info[8..].chunks(12).map(read).collect();
        assert!(listed.len() > 3 && listed == gsv(&text, talker), "{talker}");
        assert_eq!(info[4..8], [listed.len() as u8, listed.len() as u8, system, 0]);
    }
}

#[test]
fn a_cold_casic_marks_its_reports_as_not_valid() {
    let reports = frames(&ticks(&mut wired(Casic::new(sky(), noon()), 115_200, &["binary-only"]), 1));
    assert_eq!((reports[0].1[4], reports[1].1[21], reports[1].1[23], reports[2].1.len()), (0, 0, 0, 8));
}
