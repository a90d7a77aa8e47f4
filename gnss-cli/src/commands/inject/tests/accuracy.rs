//! The accuracy that a u-blox is told of a remembered position.

use std::sync::{Arc, Mutex};

use gnss_proto::Position;
use gnss_sim::{Manners, Sky, Teseo, Ublox};
use gnss_testkit::{Scratch, utc};
use gnss_transport::{Event, Session, SessionOptions};

use super::{Line, arguments, complete_run};

#[test]
fn the_accuracy_of_a_remembered_position_follows_its_age_unless_it_is_given() {
    let (scratch, time) = (Scratch::new("accuracy"), utc("2026-12-20T12:00:00Z"));
    let sky = || Sky::synthetic(Position::new(48.1, 11.6, 520.0).unwrap());
    let teseo = Teseo::new(Manners::St, time).with_sky(sky());
    let mut session = Session::new(Line::new(teseo.with_fix(), 9600), &SessionOptions::default());
    complete_run(&arguments(&scratch.join("state"), "--note-only"), time, &mut session).1.unwrap();
    let accuracy_m = |age_s, others| {
        let (now, told_cm) = (time.plus_seconds(age_s), Arc::new(Mutex::new(None)));
        let (mut session, told) =
            (Session::new(Line::new(Ublox::new(sky(), now), 9600), &SessionOptions::default()), told_cm.clone());
        session.set_observer(move |event| {
            // MGA-INI-POS_LLH ends with the accuracy.
            if let Event::Sending([0xB5, 0x62, 0x13, 0x40, 20, 0, 1, .., a, b, c, d, _, _]) = event {
                *told.lock().unwrap() = Some(u32::from_le_bytes([*a, *b, *c, *d]));
            }
        });
        complete_run(&arguments(&scratch.join("state"), others), now, &mut session).1.unwrap();
        told_cm.lock().unwrap().unwrap() / 100
    };
    // The fix was proved some seconds after `time`.
    assert!((100..400).contains(&accuracy_m(0, "")) && (17_900..18_200).contains(&accuracy_m(600, "")));
    assert_eq!(accuracy_m(86_400, ""), 300_000);
    assert_eq!(accuracy_m(86_400, "--position-accuracy 50"), 50);
    assert_eq!(accuracy_m(86_400, "--position 1,2"), 30_000);
}
