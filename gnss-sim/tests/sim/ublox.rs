//! A u-blox's settings and binary output.

use gnss_sim::{Ublox, Wire};

use crate::binary::{ACK, CFG_MSG, CFG_PRT, NAK, at, frames, ids, ubx};
use crate::host::{checked, count, exchange, gsv, noon, sky, ticks, types, wired};

const NAV_PVT: [u8; 2] = [1, 0x07];
const NAV_SAT: [u8; 2] = [1, 0x35];
const NAVX5: [u8; 2] = [6, 0x23];
const VALSET: [u8; 2] = [6, 0x8A];

fn ublox(faults: &[&str]) -> Wire<Ublox> {
    wired(Ublox::new(sky(), noon()).with_fix(), 115_200, faults)
}

fn send(wire: &mut Wire<Ublox>, id: [u8; 2], payload: &[u8]) -> Vec<[u8; 2]> {
    ids(&exchange(wire, &ubx(id, payload)))
}

fn poll(wire: &mut Wire<Ublox>, id: [u8; 2], payload: &[u8]) -> Vec<u8> {
    let (answered, payload) = frames(&exchange(wire, &ubx(id, payload))).remove(0);
    assert_eq!(answered, id);
    payload
}

#[test]
fn cfg_msg_sets_rates_in_its_short_and_long_forms() {
    let mut wire = ublox(&["generation=8"]);
    for payload in [&[0xF0, 3, 0][..], &[0xF0, 2, 1, 0, 1, 1, 1, 1], &[1, 7, 2], &[1, 0x35, 0, 4, 0, 0, 0, 0]] {
        assert_eq!(send(&mut wire, CFG_MSG, payload), [ACK]);
    }
    assert_eq!(poll(&mut wire, CFG_MSG, &[1, 7]), [1, 7, 0, 2, 0, 0, 0, 0]);
    assert_eq!([&[1, 7, 1, 1][..], &[2, 0x15, 1]].map(|payload| send(&mut wire, CFG_MSG, payload)), [[NAK]; 2]);
    let output = ticks(&mut wire, 4);
    assert_eq!((types(&output), ids(&output)), ("GGA GLL RMC VTG".into(), vec![NAV_PVT, NAV_PVT, NAV_SAT]));
    for id in [0, 1, 4, 5] {
        assert!(wire.receiver().prints_nmea());
        send(&mut wire, CFG_MSG, &[0xF0, id, 0]);
    }
    assert!(!wire.receiver().prints_nmea());
}

#[test]
fn cfg_prt_switches_protocols_and_keeps_the_rate() {
    let mut wire = ublox(&["output=880"]);
    let mut port = poll(&mut wire, CFG_PRT, &[]);
    assert_eq!((port.len(), port[0], u32::from_le_bytes(at(&port, 8)), port[14]), (20, 1, 115_200, 3));
    (port[0], port[10], port[14]) = (3, 0, 1);
    assert!(send(&mut wire, CFG_PRT, &port) == [ACK] && wire.receiver().prints_nmea(), "USB is another port");
    port[0] = 1;
    assert_eq!(send(&mut wire, CFG_PRT, &port), [ACK]);
    assert_eq!(poll(&mut wire, CFG_PRT, &[1])[8..15], [0x00, 0xC2, 0x01, 0, 3, 0, 1]);
    assert_eq!(ticks(&mut wire, 3), []);
}

#[test]
fn valset_takes_all_its_keys_or_none_from_generation_9_on() {
    let (nmea_off, pvt_on) = ([0x02, 0, 0x74, 0x10, 0], [0x07, 0, 0x91, 0x20, 1]);
    let valset = [&[0, 1, 0, 0][..], &nmea_off, &pvt_on].concat();
    assert_eq!(send(&mut ublox(&["generation=8"]), VALSET, &valset), [NAK]);
    let mut wire = ublox(&[]);
    assert_eq!(send(&mut wire, VALSET, &[&valset[..], &[0xFF, 0, 0xFF, 0x20, 1]].concat()), [NAK]);
    assert!(wire.receiver().prints_nmea());
    assert_eq!(send(&mut wire, VALSET, &valset), [ACK]);
    assert_eq!(poll(&mut wire, [6, 0x8B], &[0, 0, 0, 0, 0x07, 0, 0x91, 0x20])[4..], pvt_on);
    let output = ticks(&mut wire, 1);
    assert_eq!((ids(&output), output.len()), (vec![NAV_PVT], 100));
}

#[test]
fn nav_pvt_has_the_time_and_the_fix() {
    let output = frames(&ticks(&mut ublox(&["binary-only"]), 1));
    let [(NAV_PVT, pvt), (NAV_SAT, _)] = &output[..] else { panic!("{output:?}") };
    let number = |offset| i32::from_le_bytes(at(pvt, offset));
    assert_eq!((pvt.len(), number(0), u16::from_le_bytes(at(pvt, 4))), (92, 43_219_000, 2026));
    assert_eq!((at(pvt, 6), at(pvt, 20)), ([12, 20, 12, 0, 1, 7], [3, 1]));
    assert_eq!([24, 28, 36].map(number), [116_000_000, 481_000_000, 520_000]);
    let cold = poll(&mut wired(Ublox::new(sky(), noon()), 115_200, &[]), NAV_PVT, &[]);
    assert_eq!((cold.len(), cold[11], cold[20], cold[21]), (92, 0, 0, 0));
}

#[test]
fn nav_sat_has_the_satellites_of_gsv() {
    let mut wire = ublox(&[]);
    send(&mut wire, CFG_MSG, &[1, 0x35, 1]);
    let output = ticks(&mut wire, 1);
    let payload = frames(&output).remove(0).1;
    assert_eq!(payload.len(), 8 + 12 * usize::from(payload[5]));
    for (gnss_id, talker, offset) in [(0, "GP", 0), (2, "GA", 0), (3, "GB", 0), (6, "GL", 64)] {
        let read = |e: &[u8]| [i32::from(e[1]) + offset, e[3].into(), i16::from_le_bytes(at(e, 4)).into(), e[2].into()];
        let listed: Vec<_> = payload[8..].chunks(12).filter(|entry| entry[0] == gnss_id).map(read).collect();
        assert!(listed.len() > 3 && listed == gsv(&output, talker), "{talker}");
    }
    assert_eq!(poll(&mut wire, NAV_SAT, &[]).len(), payload.len());
}

#[test]
fn it_complains_of_foreign_sentences_while_nmea_is_on() {
    let heard = |faults, body| exchange(&mut ublox(faults), format!("{}\r\n", checked(body)).as_bytes());
    assert!(heard(&["no-ubx"], "PSTMGETSWVER").starts_with(b"$GNTXT,01,01,01,PSTM inv format*"));
    assert_eq!([heard(&["binary-only"], "PMTK605"), heard(&[], "PUBX,00"), heard(&[], "GNTXT,01")], [[]; 3]);
}

#[test]
fn an_unfinished_sentence_does_not_swallow_a_frame() {
    assert_eq!(ids(&exchange(&mut ublox(&[]), &[&b"$PASHQ"[..], &ubx(NAV_PVT, &[])].concat())), [NAV_PVT]);
}

#[test]
fn with_ubx_output_off_it_obeys_in_silence() {
    let mut wire = ublox(&["no-ubx"]);
    assert!(send(&mut wire, CFG_MSG, &[0xF0, 4, 0]).is_empty() && send(&mut wire, CFG_MSG, &[1, 7, 1]).is_empty());
    let output = ticks(&mut wire, 1);
    assert_eq!((count(&output, "RMC"), count(&output, "GGA"), ids(&output)), (0, 1, vec![]));
}

#[test]
fn an_m8_takes_only_the_navx5_that_it_polls_as() {
    for (fault, form) in [("generation=8", (2, 40)), ("old-navx5", (0, 40)), ("long-navx5", (3, 44))] {
        for (version, length) in [(0, 40), (2, 40), (2, 44), (3, 40), (3, 44)] {
            let mut wire = ublox(&[fault]);
            let polled = poll(&mut wire, NAVX5, &[]);
            assert_eq!((polled[0], polled.len()), form);
            let (mut payload, is_taken) = (vec![0; length], (version, length) == form);
            (payload[0], payload[3], payload[17]) = (version, 4, 1);
            assert_eq!(send(&mut wire, NAVX5, &payload), [if is_taken { ACK } else { NAK }], "{fault} {version}");
            assert_eq!(wire.receiver().acknowledges(), is_taken);
        }
    }
}
