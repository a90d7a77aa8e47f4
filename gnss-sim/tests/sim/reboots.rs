//! Reboots in mid-conversation.

use gnss_proto::Kind;
use gnss_sim::{Airoha, Casic, Fault, L76, Manners, Receiver, Ublox, Wire};

use crate::binary::{CFG_MSG, casic, frames, ubx};
use crate::host::{
    INIT_GPS, INIT_TIME, SECOND, ask, checked, count, exchange, line, listen, model, noon, records, sky, teseo, ticks,
    types, wired,
};

fn reboot<R: Receiver>(wire: &mut Wire<R>) -> Vec<u8> {
    wire.read(wire.now_us());
    assert!(wire.add_fault(Fault::Reboot(0)));
    wire.read(wire.now_us() + 400_000)
}

#[test]
fn each_model_is_silent_while_it_boots_and_then_prints_its_banner_on_time() {
    let banners: [(_, &[&str]); 5] = [
        ("teseo", &["$PSTMVER,", "$GPTXT,(C)2000-2018 ST Microelectronics*"]),
        ("ublox", &["$GNTXT,01,01,02,u-blox AG - www.u-blox.com*", "$GNTXT,01,01,02,HW "]),
        ("casic", &["$GPTXT,01,01,02,MA=CASIC*", "$GPTXT,01,01,02,IC=AT6558", "$GPTXT,01,01,02,SW=URANUS5"]),
        ("mediatek", &["$PMTK011,MTKGPS*", "$PMTK010,001*", "$PMTK010,002*"]),
        ("airoha", &["$PAIR010,1,-1*", "$PAIR010,2,-1*"]),
    ];
    for (name, banner) in banners {
        for (fault, banner) in [("reboot=10", banner), ("silent-reboot=10", &[])] {
            let mut wire = wired(model(name, true), 10_000, &[fault, "late-acks", "stale-fix=9000"]);
            wire.write(SECOND, &[b'\n'; 20]);
            assert_eq!(wire.read(1_310_000), b"$GNRMC,120", "{name}: the sentence on the line is cut");
            assert_eq!((wire.stats().reboots, wire.stats().last_reboot_us), (1, Some(1_010_000)));
            let lines = listen(&mut wire, SECOND);
            assert!(banner.iter().zip(&lines).all(|(start, line)| line.starts_with(start)), "{lines:?}");
            assert!(lines[banner.len()].starts_with("$GNRMC,,V,"), "{lines:?}");
        }
    }
    for name in ["novatel", "unistar"] {
        assert!(!Wire::new(model(name, true), 9600).add_fault(Fault::Reboot(1)));
    }
}

#[test]
fn each_of_several_reboots_strikes_once() {
    let mut wire = teseo(Manners::St, &["reboot=250", "silent-reboot=100", "reboot=101"]);
    let reboots = [0; 4].map(|_| {
        exchange(&mut wire, &[b'\n'; 100]);
        wire.stats().reboots
    });
    assert_eq!(reboots, [1, 2, 3, 3]);
}

#[test]
fn late_replies_and_a_half_received_command_are_lost() {
    let mut wire = teseo(Manners::Quectel, &["late-acks=1000", "deaf-after-restart=500"]);
    exchange(&mut wire, format!("{INIT_TIME}\r\n$PSTMSAVE").as_bytes());
    reboot(&mut wire);
    wire.write(SECOND, b"PAR\r\n");
    assert_eq!(count(&wire.read(5 * SECOND), "OK*"), 0);

    exchange(&mut wire, b"$PSTMSAVE");
    reboot(&mut wire);
    wire.write(6 * SECOND, b"$PSTMSAVEPAR\r\n");
    assert_eq!(count(&wire.read(9 * SECOND), "OK*"), 1, "the stump does not spoil the next command");

    reboot(&mut wire);
    wire.write(wire.now_us(), b"$PSTMSAVEPAR\r\n");
    assert_eq!(count(&wire.read(15 * SECOND), "OK*"), 0, "it is still deaf");
}

#[test]
fn a_teseo_forgets_all_and_runs_again() {
    let mut wire = teseo(Manners::Quectel, &[]);
    for command in [INIT_GPS, "$PSTMGPSSUSPEND", "$PSTMCFGAGPS,1", &line(&records(Kind::Almanac)[0])] {
        ask(&mut wire, command);
    }
    reboot(&mut wire);
    let teseo = wire.receiver();
    assert_eq!((teseo.records().count(), teseo.clock_error_us(), teseo.position()), (0, None, None));
    assert!(!teseo.is_suspended() && !teseo.stagps().configured);
    assert_eq!(ask(&mut wire, INIT_GPS), ["$PSTMINITGPSOK"]);
}

#[test]
fn a_ublox_forgets_all_and_returns_to_its_saved_settings() {
    let mut wire = wired(Ublox::new(sky(), noon()).with_fix(), 115_200, &["binary-only"]);
    let position = ubx([0x13, 0x40], &[&[1][..], &[0; 19]].concat());
    exchange(&mut wire, &position);
    exchange(&mut wire, &ubx([6, 0x8A], &[0, 1, 0, 0, 0x25, 0, 0x11, 0x10, 1, 0x02, 0, 0x74, 0x10, 1]));
    let state = |u: &Ublox| {
        let holds = [u.has_accepted(&position), u.orbits().count() > 0, u.position_accuracy_m().is_some()];
        (holds, [u.acknowledges(), u.prints_nmea()])
    };
    assert_eq!(state(wire.receiver()), ([true; 3], [true; 2]));
    assert_eq!(frames(&reboot(&mut wire))[0], ([4, 2], b"u-blox AG - www.u-blox.com".into()));
    assert_eq!(state(wire.receiver()), ([false; 3], [false; 2]));
}

#[test]
fn a_casic_forgets_what_it_accepted_and_its_settings() {
    let (mut wire, rmc_off) = (wired(Casic::new(sky(), noon()), 115_200, &[]), casic(CFG_MSG, &[0x4E, 4, 0, 0]));
    exchange(&mut wire, &rmc_off);
    assert!(wire.receiver().has_accepted(&rmc_off));
    reboot(&mut wire);
    assert!(!wire.receiver().has_accepted(&rmc_off) && types(&ticks(&mut wire, 1)).contains("RMC"));
}

#[test]
fn an_l76_and_an_airoha_forget_their_epo_and_their_settings() {
    // G01 with an hour and no orbit. The last word is the XOR of the others.
    let words = format!("10647D0,{}10647D0", "0,".repeat(16));
    let mut wire = wired(L76::new(sky(), noon()), 115_200, &[]);
    for body in [&format!("PMTK721,1,{words}"), "PMTK314,0,0,0,0,0,0", "PQRAW,W,0,1"] {
        ask(&mut wire, &checked(body));
    }
    assert_eq!(wire.receiver().epo().count(), 1);
    reboot(&mut wire);
    assert_eq!(ask(&mut wire, &checked("PMTK474,1")), ["$PMTK001,474,2"]);
    assert!(wire.receiver().epo().count() == 0 && types(&ticks(&mut wire, 1)).contains("RMC"));

    let mut wire = wired(Airoha::new(sky(), noon()), 115_200, &[]);
    for body in [&format!("PAIR471,0,1,{words}"), "PAIR382,1", "PAIR600,48.1,11.6,520,250.0,250.0,0.0,100.0"] {
        ask(&mut wire, &checked(body));
    }
    let state = |airoha: &Airoha| (airoha.epo().count(), airoha.is_held_awake(), airoha.position_accuracy_m());
    assert_eq!(state(wire.receiver()), (1, true, Some(250)));
    reboot(&mut wire);
    assert_eq!(state(wire.receiver()), (0, false, None));
}
