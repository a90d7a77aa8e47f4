//! How much each model prints.

use gnss_codec::sentence::Sentence;

use crate::host::{SECOND, count, model, ticks, types, wired};

const LOADS: [(&str, usize); 6] =
    [("teseo", 830), ("l89", 830), ("casic", 880), ("mediatek", 830), ("airoha", 830), ("ublox", 830)];

#[test]
fn each_model_prints_its_factory_load_at_9600_baud_even_under_a_full_sky() {
    for (name, load) in LOADS {
        for tracking in [false, true] {
            let mut wire = wired(model(name, tracking), 9600, &[]);
            let heard = wire.read(21 * SECOND - 1);
            // Up to 20 bytes may be carried over to the next second.
            assert!((20 * load - 20..=20 * load).contains(&heard.len()), "{name}: {}", heard.len());
            let mut lines = heard.split_inclusive(|&byte| byte == b'\n');
            assert!(lines.all(|line| line.len() <= 82 && Sentence::parse(line).is_ok()), "{name}");
            let talkers: &[&str] = if name == "casic" { &["GP", "BD"] } else { &["GP", "GL", "GA"] };
            for talker in talkers.iter().filter(|_| tracking) {
                let listings = (1..9).map(|total| count(&heard, format!("${talker}GSV,{total},1,"))).sum::<usize>();
                assert!(listings >= 10, "{name} {talker}: {listings}");
            }
        }
    }
}

#[test]
fn a_fault_sets_the_load_to_the_byte() {
    for (name, _) in LOADS {
        for (fault, load) in [("output", 880), ("busy", 830), ("output=5000", 5000)] {
            let bytes = ticks(&mut wired(model(name, false), 115_200, &[fault]), 10).len();
            assert!((10 * load - 20..=10 * load).contains(&bytes), "{name} {fault}: {bytes}");
        }
        assert!(!types(&ticks(&mut wired(model(name, false), 115_200, &["output=0"]), 3)).contains("TXT"));
    }
    let mut wire = wired(model("casic", false), 9600, &["output=4294967295"]);
    assert_eq!(wire.read(11 * SECOND).len() / 100, 95);
}

#[test]
fn satellites_are_listed_while_replies_wait() {
    for (name, request) in [("teseo", &b"$PSTMSAVEPAR\r\n"[..]), ("ublox", b"\xB5\x62\x0A\x04\x00\x00\x0E\x34")] {
        let mut wire = wired(model(name, true), 115_200, &["late-acks=9000"]);
        wire.write(0, request);
        assert!(types(&ticks(&mut wire, 1)).contains("GSV"), "{name}");
    }
}
