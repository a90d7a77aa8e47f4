//! Lines that are full, and receivers that answer late.

use gnss_sim::{Airoha, Casic, Fault, L76};
use gnss_transport::inject::Outcome;
use gnss_transport::{Notice, SessionOptions, Start};

use crate::models::*;
use crate::support::*;

mod every_family {
    use super::*;

    for_models!(all {
        one_that_answers_6_s_late_is_assisted_and_restarted_whether_it_is_named_or_found,
        a_full_line_is_reported_once_with_its_cure_and_a_line_with_room_is_not,
    });
}

for_models!(acknowledging {
    orbits_arrive_at_the_speed_of_a_full_line,
    orbits_do_not_wait_for_answers_that_are_seconds_late,
    replies_that_a_saturated_line_drops_cost_no_orbit,
});

/// When the host had written the last of the messages for the first time.
fn arrival_us<M: Model>(link: &Virtual<M>, count: u8) -> u64 {
    let first_copy_us = |bytes: &[u8]| link.writes.iter().find(|(written, _)| written == bytes).unwrap().1;
    messages::<M>(&gps_set(count)).iter().map(|message| first_copy_us(&message.bytes)).max().unwrap()
}

fn line_time_us<M: Model>(count: u8) -> u64 {
    messages::<M>(&gps_set(count)).iter().map(|message| message.bytes.len() as u64).sum::<u64>() * 10_000_000 / 9600
}

fn one_that_answers_6_s_late_is_assisted_and_restarted_whether_it_is_named_or_found<M: Model>() {
    for settings in [known(M::KIND, 9600), SessionOptions::default()] {
        let mut session = open(indoors::<M>(9600, &[Fault::LateAcks(6200), Fault::Output(300)]), &settings);
        session.restart(Start::Cold).unwrap();
        let report = session.assist(Some(&gps_set(8)), &at_home()).unwrap();
        assert!(report.is_complete() && holds_all(&session, &gps_set(8)), "{report:?}");
        assert!((5.0..9.0).contains(&session.reply_delay().as_secs_f64()), "{:?}", session.reply_delay());
    }
}

fn a_full_line_is_reported_once_with_its_cure_and_a_line_with_room_is_not<M: Model>() {
    for (baud, expected) in [(9600, &[Notice::LineOverloaded(38_400)][..]), (38_400, &[])] {
        let mut session = named::<M>(baud, &[Fault::Output(880)]);
        session.link_mut().now_us = SECOND_US;
        let notices =
            observe(&mut session, |event| notice(event).filter(|one| matches!(one, Notice::LineOverloaded(_))));
        (0..3).for_each(|_| assert!(session.assist(Some(&gps_set(12)), &at_home()).unwrap().is_complete()));
        assert_eq!(notices(), expected);
    }
}

fn orbits_arrive_at_the_speed_of_a_full_line<M: Model>() {
    for start_us in (SECOND_US..2 * SECOND_US).step_by(70_000) {
        let mut session = named::<M>(9600, &[Fault::Output(880)]);
        session.link_mut().now_us = start_us;
        let report = session.assist(Some(&gps_set(32)), &at_home()).unwrap();
        assert!(report.accepted == 32 && holds_all(&session, &gps_set(32)), "{report:?}");
        let link = session.link();
        // The time, the position and a u-blox's setting are at most 250 bytes more.
        let (took_us, limit_us) = (arrival_us(link, 32) - start_us, line_time_us::<M>(32) + 260_000);
        assert!(took_us * 10 <= limit_us * 13, "{took_us} against {limit_us}, from {start_us}");
    }
}

fn orbits_do_not_wait_for_answers_that_are_seconds_late<M: Model>() {
    let mut session = named::<M>(9600, &[Fault::LateAcks(6200), Fault::Output(300)]);
    // It is printing. One that is silent may be starting up, and its first answer is waited for.
    session.link_mut().now_us = 760_000;
    assert!(session.assist(Some(&gps_set(8)), &at_home()).unwrap().is_complete());
    assert!(arrival_us(session.link(), 8) < 6 * SECOND_US, "{}", arrival_us(session.link(), 8));
}

fn replies_that_a_saturated_line_drops_cost_no_orbit<M: Model>() {
    let mut session = named::<M>(9600, &[Fault::Output(1100), Fault::LossyQueue]);
    session.link_mut().now_us = 60 * SECOND_US;
    let result = session.assist(Some(&gps_set(8)), &at_home());
    assert!(holds_all(&session, &gps_set(8)), "{result:?}");
    let mut outcomes = session.last_injection().records.iter().map(|record| record.outcome);
    assert!(outcomes.all(|outcome| matches!(outcome, Outcome::Accepted | Outcome::Sent)), "{result:?}");
}

#[test]
fn a_receiver_that_answers_at_once_is_sent_one_message_at_a_time_as_its_vendor_asks() {
    fn check<M: Model>() {
        // It needs 50 ms for each message, so its small buffer would overflow if they came at the line's speed.
        let mut session = named::<M>(115_200, &[Fault::SlowInput(50)]);
        let report = session.assist(Some(&gps_set(32)), &at_home()).unwrap();
        assert_eq!((report.accepted, report.resent), (32, 0), "{}", M::KIND);
    }
    check::<Casic>();
    check::<L76>();
    check::<Airoha>();
}

#[test]
fn a_receiver_that_cannot_keep_up_is_sent_the_rest_one_at_a_time() {
    let mut session = named::<Casic>(9600, &[Fault::SlowInput(400)]);
    let report = session.assist(Some(&gps_set(32)), &at_home()).unwrap();
    assert!(session.link().receiver().overruns() > 0);
    assert!(report.accepted == 32 && holds_all(&session, &gps_set(32)), "{report:?}");
}
