//! Late replies and slow input.

use gnss_sim::{Airoha, Casic, L76, Receiver, Wire};

use crate::binary::{CFG_MSG, casic, ubx};
use crate::host::{SECOND, checked, count, model, noon, sky, wired};

fn sentence(body: &str) -> Vec<u8> {
    format!("{}\r\n", checked(body)).into()
}

#[test]
fn every_reply_of_every_model_is_late() {
    let cases: [(_, _, &[u8]); 13] = [
        ("teseo", sentence("PSTMGETSWVER"), b"$PSTMVER"),
        ("teseo", sentence("PSTMDUMPALMANAC"), b"$PSTMALMANAC,1,"),
        ("mediatek", sentence("PMTK605"), b"$PMTK705"),
        ("mediatek", sentence("PMTK474,1"), b"$PMTK711"),
        ("mediatek", sentence("PMTK607"), b"$PMTK001"),
        ("mediatek", sentence("PQRAW,R"), b"$PQRAW"),
        ("airoha", sentence("PAIR382,1"), b"$PAIR001"),
        ("casic", sentence("PCAS06,0"), b"SW="),
        ("casic", casic(CFG_MSG, &[1, 3, 0, 0]), b"\xBA\xCE"),
        ("ublox", ubx([0x0A, 0x04], &[]), b"\xB5\x62"),
        ("ublox", sentence("PMTK605"), b"inv format"),
        ("novatel", b"log almanaca\r\n".into(), b"<OK"),
        ("novatel", b"nonsense\r\n".into(), b"<ERROR"),
    ];
    for (name, request, reply) in cases {
        let mut wire = wired(model(name, true), 115_200, &["late-acks=2500"]);
        wire.write(0, &request);
        assert_eq!([2_500_000, 2_600_000].map(|until_us| count(&wire.read(until_us), reply)), [0, 1], "{name}");
    }
}

fn check_overruns<R: Receiver>(new: impl Fn() -> R, overruns: fn(&R) -> u32, request: &[u8], reply: &[u8]) {
    let fitting = 512 / request.len();
    for (faults, early, answered) in [(&[][..], 60, 60), (&["slow-input=200"], 4, fitting)] {
        let mut wire: Wire<R> = wired(new(), 115_200, faults);
        wire.write(0, &request.repeat(60));
        let counts = [900_000, 20 * SECOND].map(|until_us| count(&wire.read(until_us), reply));
        assert_eq!((counts, overruns(wire.receiver()) as usize), ([early, answered - early], 60 - answered));
    }
}

#[test]
fn a_slow_receiver_loses_what_does_not_fit_in_512_bytes() {
    check_overruns(|| Casic::new(sky(), noon()), Casic::overruns, &casic(CFG_MSG, &[1, 3, 0, 0]), b"\xBA\xCE");
    check_overruns(|| L76::new(sky(), noon()), L76::overruns, &sentence("PMTK000"), b"$PMTK001");
    check_overruns(|| Airoha::new(sky(), noon()), Airoha::overruns, &sentence("PAIR382,1"), b"$PAIR001");
}

#[test]
fn a_teseo_can_echo_first_and_dump_later() {
    let mut wire = wired(model("teseo", true), 115_200, &["echo-first"]);
    wire.write(0, b"$PSTMDUMPEPHEMS\r\n");
    assert_eq!(wire.read(300_000), b"$PSTMDUMPEPHEMS\r\n");
    let dump = wire.read(SECOND);
    assert!(count(&dump, "$PSTMEPHEM,") > 20 && count(&dump, "DUMP") == 0);
}
