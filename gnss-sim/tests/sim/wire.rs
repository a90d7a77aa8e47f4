use gnss_proto::Kind;
use gnss_sim::{Fault, Manners, Teseo, Wire};

use crate::host::{INIT_TIME, SECOND, ask, line, noon, records, teseo};

#[test]
fn a_byte_takes_ten_bits_in_each_direction() {
    let mut wire = Wire::new(Teseo::new(Manners::Quectel, noon()), 10_000);
    wire.write(5000, b"$PSTMGPSSUSPEND");
    wire.write(6000, b"\r\n");
    assert_eq!((wire.stats().first_byte_us, wire.stats().last_byte_us), (Some(5000), Some(22_000)));
    assert_eq!(wire.next_event_us(), Some(22_000));
    assert_eq!(wire.read(22_999), b"");
    assert_eq!(wire.read(25_000), b"$PS");
    assert_eq!(wire.next_event_us(), Some(44_000));
    assert_eq!(wire.read(44_000), b"TMGPSSUSPENDED*15\r\n");
    assert_eq!((wire.stats().bytes_from_host, wire.stats().bytes_to_host, wire.next_event_us()), (17, 22, None));
}

#[test]
fn at_a_wrong_rate_both_ends_read_garbage_and_recover_at_the_right_one() {
    let mut wire = teseo(Manners::Quectel, &[]);
    for baud in [9600, 230_400] {
        wire.set_host_baud(baud);
        wire.write(wire.now_us(), format!("{INIT_TIME}\r\n").as_bytes());
        let heard = wire.read(wire.now_us() + 1_400_000);
        assert!(!heard.is_empty() && !heard.iter().any(u8::is_ascii_graphic));
        assert_eq!(wire.receiver().stats().commands, 0);
    }
    wire.set_host_baud(115_200);
    assert_eq!(ask(&mut wire, INIT_TIME), ["$PSTMINITTIMEOK"]);
}

#[test]
fn how_often_the_host_looks_changes_nothing() {
    for seed in 0..200 {
        let run = |step: &dyn Fn(&Wire<Teseo>) -> u64| {
            let mut wire = teseo(Manners::St, &[]);
            wire.seed(seed);
            Fault::schedule(seed, &[], 200).into_iter().for_each(|fault| assert!(wire.add_fault(fault)));
            wire.write(
                0,
                format!("{}\r\n$PSTMDUMPEPHEMS\r\n$PSTMSRR\r\n", line(&records(Kind::Almanac)[0])).as_bytes(),
            );
            let mut heard = Vec::new();
            while wire.now_us() < 3 * SECOND {
                heard.extend(wire.read(step(&wire).min(3 * SECOND)));
            }
            (heard, wire.stats())
        };
        let at_once = run(&|_| u64::MAX);
        assert_eq!(run(&|wire| wire.now_us() + 7777), at_once, "seed {seed}");
        assert_eq!(run(&|wire| wire.next_event_us().unwrap_or(u64::MAX)), at_once, "seed {seed}");
    }
}

#[test]
fn an_endless_line_costs_only_itself() {
    let mut wire = teseo(Manners::Quectel, &[]);
    wire.write(0, &[b'x'; 100_000]);
    wire.settle();
    assert_eq!(ask(&mut wire, INIT_TIME), ["$PSTMINITTIMEOK"]);
}
