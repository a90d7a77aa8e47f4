//! The one queue that NMEA and replies share.

use gnss_proto::Kind;
use gnss_sim::{Manners, Teseo, Wire};

use crate::host::{INIT_TIME, SECOND, count, listen, noon, records, wired};

fn slow_teseo(faults: &[&str]) -> Wire<Teseo> {
    wired(Teseo::new(Manners::Quectel, noon()), 9600, faults)
}

#[test]
fn a_reply_waits_behind_the_nmea_that_was_queued_before_it() {
    let mut wire = slow_teseo(&[]);
    wire.write(SECOND, format!("{INIT_TIME}\r\n").as_bytes());
    assert!(wire.read(2 * SECOND)[830..].starts_with(b"$PSTMINITTIMEOK"));
}

#[test]
fn a_reply_that_is_held_back_does_not_hold_up_the_nmea() {
    let mut wire = slow_teseo(&["late-acks=2500"]);
    wire.write(0, format!("{INIT_TIME}\r\n$PSTMSAVEPAR\r\n").as_bytes());
    let heard = wire.read(3 * SECOND);
    assert_eq!(count(&heard[..2 * 830], "RMC"), 2);
    assert!(heard[2 * 830..].starts_with(b"$PSTMINITTIMEOK") && count(&heard, "$PSTMSAVEPAROK") == 1);
}

#[test]
fn a_full_queue_drops_nmea_and_only_a_lossy_one_drops_replies() {
    let almanacs = records(Kind::Almanac);
    for (faults, is_whole) in [(&[][..], true), (&["lossy-queue"], false)] {
        let mut wire = slow_teseo(faults);
        almanacs.iter().for_each(|packed| wire.receiver_mut().hold(*packed));
        wire.write(0, b"$PSTMDUMPALMANAC\r\n");
        let lines = listen(&mut wire, 20 * SECOND);
        let dump: Vec<_> = lines.iter().filter(|line| line.starts_with("$PSTMALMANAC")).collect();
        assert_eq!(dump.len() == almanacs.len(), is_whole);
        assert!(is_whole || (4000..=4096).contains(&dump.iter().map(|line| line.len() + 2).sum::<usize>()));
        assert!(!is_whole || wire.stats().ticks_dropped >= 5);
    }
}

#[test]
fn an_overloaded_line_drops_whole_seconds_and_stays_one_queue_behind() {
    let mut wire = slow_teseo(&["output=1500"]);
    let heard = wire.read(60 * SECOND);
    assert!((18..=22).contains(&wire.stats().ticks_dropped));
    assert!(heard.chunks_exact(1500).all(|second| second.starts_with(b"$GNRMC")));
    wire.write(60 * SECOND, format!("{INIT_TIME}\r\n").as_bytes());
    assert_eq!([62, 65].map(|until| count(&wire.read(until * SECOND), "$PSTMINITTIMEOK")), [0, 1]);
}
