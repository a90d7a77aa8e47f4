//! The accuracy that is claimed for a remembered position.

use gnss_proto::{LeapSeconds, Position};
use gnss_testkit::{Scratch, utc};

use super::arguments;
use crate::clock::Clock;
use crate::commands::inject::{Preparation, options};
use crate::state::{LastFix, State};

#[test]
fn the_accuracy_of_a_remembered_position_follows_its_age_unless_it_is_given() {
    let (scratch, time) = (Scratch::new("accuracy"), utc("2026-12-20T12:00:00Z"));
    let mut state = State::open(&scratch.join("state"), Default::default());
    state.memory.last_fix = Some(LastFix { time, position: Position::new(48.1, 11.6, 520.0).unwrap() });
    state.close(&[]);
    let accuracy_m = |age_s, others| {
        let args = arguments(&scratch.join("state"), others);
        let preparation =
            Preparation::new(&args, Clock::of_host(time.plus_seconds(age_s), LeapSeconds::BUILT_IN)).unwrap();
        options(&args, &preparation.clock, preparation.position_age_s()).position_accuracy_m
    };
    // The clock runs on while the test does.
    assert!((100..400).contains(&accuracy_m(0, "")) && (18_100..18_400).contains(&accuracy_m(600, "")));
    assert_eq!(accuracy_m(86_400, ""), 300_000);
    assert_eq!(accuracy_m(86_400, "--position-accuracy 50"), 50);
    assert_eq!(accuracy_m(86_400, "--position 1,2"), 30_000);
}
