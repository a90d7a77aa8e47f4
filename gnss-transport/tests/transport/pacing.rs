//! The gap between sentences, and the use of the line, on virtual time.

use gnss_sim::{Manners, Teseo};
use gnss_transport::inject::Options;
use gnss_transport::{ErrorKind, Receiver};

use crate::support::*;

/// Bytes x 10 / baud, and 20 ms for each.
fn limit_us(sent: &[Sent], baud: u32) -> f64 {
    sent.iter().map(|sent| sent.text.len() as f64 * 10e6 / f64::from(baud) + 20e3).sum()
}

#[test]
fn sending_takes_the_lines_time_whenever_it_starts() {
    for (manners, baud) in MANNERS.into_iter().flat_map(|manners| [(manners, 9600), (manners, 115_200)]) {
        let (mut whole, mut first_six) = (0f64, 0f64);
        // Each start meets the receiver's once-a-second output at another point.
        for start_us in (SECOND_US..2 * SECOND_US).step_by(83_000) {
            let mut session = on_teseo(Teseo::new(manners, START).with_sky(sky()), baud, &[]);
            session.link_mut().now_us = start_us;
            let slots = some_slots(46, 20);
            session.assist_with(&slots, &options(|o| (o.verify, o.position) = (false, Some(here())))).unwrap();
            let link = session.link();
            let (sent, start_us) = (link.injected(), link.injected()[0].start_us);
            assert_eq!((sent.len(), link.receiver().records().count()), (slots.len() + 1, slots.len()));
            assert!(link.smallest_gap_us() >= 20_000);
            whole = whole.max((link.now_us - start_us) as f64 / limit_us(sent, baud));
            first_six = first_six.max((sent[6].end_us - start_us) as f64 / limit_us(&sent[..7], baud));
        }
        println!("{manners:?} at {baud} baud: all {whole:.4}, the first six {first_six:.4}");
        assert!(whole <= 1.02 && first_six <= 1.05);
    }
}

#[test]
fn late_short_and_refused_writes_never_shorten_a_gap() {
    for baud in [9600, 115_200] {
        let mut session = teseo(Manners::St, baud, &[]);
        let delays_us = [0, 19_000, 0, 400_000, 700, 0, 0].into_iter().cycle();
        session.link_mut().hindrances = Box::new(delays_us.zip([999, 999, 1, 0, 64].into_iter().cycle()));
        assert!(session.assist_with(&some_slots(30, 10), &Options::default()).unwrap().is_complete());
        assert!(session.link().smallest_gap_us() >= 20_000);
        assert_eq!(session.link().receiver().stats().records_lost, 0);
    }
}

#[test]
fn the_gap_can_be_lengthened_but_not_shortened() {
    for (gap_us, expected_us) in [(0, 20_000), (35_000, 35_000)] {
        let mut settings = known(Receiver::Teseo, 115_200);
        settings.gap_us = gap_us;
        let mut session = open(Virtual::new(Teseo::new(Manners::St, START), 115_200, &[]), &settings);
        session.assist_with(&some_slots(3, 0), &Options::default()).unwrap();
        assert_eq!(session.link().smallest_gap_us(), expected_us);
    }
}

#[test]
fn a_link_that_stops_taking_bytes_times_out() {
    let mut session = teseo(Manners::St, 9600, &[]);
    session.link_mut().hindrances =
        Box::new([(0, 999), (0, 999), (0, 999), (0, 30)].into_iter().chain(std::iter::repeat((0, 0))));
    let error = session.assist_with(&some_slots(3, 0), &Options::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TimedOut);
    assert!(session.link().now_us < 3 * SECOND_US);
}
