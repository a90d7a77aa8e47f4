//! What an error blames, and what a receiver is told of its position.

use gnss_sim::{Airoha, Fault, Ublox};
use gnss_transport::inject::Answer;
use gnss_transport::{ErrorKind, Receiver, SessionOptions, Start};

use crate::models::*;
use crate::support::*;

for_models!(all {
    a_wire_is_blamed_only_if_it_has_carried_no_answer,
    a_position_is_sent_only_within_the_familys_limit,
});

fn a_wire_is_blamed_only_if_it_has_carried_no_answer<M: Model>() {
    for (fault, at_first, later) in [(Fault::Deaf, "TX wire", "answered before"), (Fault::Mute, "TX wires", "power")] {
        let error = named::<M>(115_200, &[fault]).restart(Start::Hot).unwrap_err().to_string();
        // Whole sentences show that the rate is right.
        assert!(error.contains(at_first) && error.contains("baud") == (fault == Fault::Mute), "{error}");

        let mut session = named::<M>(115_200, &[]);
        session.restart(Start::Hot).unwrap();
        session.link_mut().now_us += 3600 * SECOND_US;
        session.link_mut().wire.add_fault(fault);
        let error = session.restart(Start::Hot).unwrap_err().to_string();
        assert!(error.contains(later) && !error.contains("wire") && !error.contains("baud"), "{error}");
    }
}

fn a_position_is_sent_only_within_the_familys_limit<M: Model>() {
    for (accuracy_m, is_sent) in [(30_000, true), (30_001, matches!(M::KIND, Receiver::Ublox | Receiver::Ublox6))] {
        let mut session = named::<M>(115_200, &[]);
        session.restart(Start::Cold).unwrap();
        let mut options = at_home();
        options.position_accuracy_m = accuracy_m;
        let report = session.assist(None, &options).unwrap();
        assert!(report.is_complete() && session.link().receiver().has_time());
        assert_eq!(
            (report.position != Answer::NotSent, session.link().receiver().place().is_some()),
            (is_sent, is_sent)
        );
    }
}

#[test]
fn an_airoha_is_not_told_that_its_height_may_be_30_km_wrong() {
    let mut session = named::<Airoha>(115_200, &[]);
    session.assist(None, &at_home()).unwrap();
    assert!(session.link().sent.iter().any(|sent| sent.text.contains(",30000.0,30000.0,0.0,5000.0*")));
}

#[test]
fn a_u_blox_that_puts_out_no_ubx_gets_its_orbits_and_the_error_names_the_setting() {
    for settings in [known(Receiver::Ublox, 9600), SessionOptions::default()] {
        let mut session = open(indoors::<Ublox>(9600, &[Fault::NoUbx]), &settings);
        let error = session.assist(Some(&gps_set(20)), &at_home()).unwrap_err();
        let text = error.to_string();
        assert!(error.kind() == ErrorKind::NoAnswer && text.contains("CFG-PRT") && !text.contains("wire"), "{text}");
        assert!(holds_all(&session, &gps_set(20)) && session.last_report().accepted == 0);
    }
}

#[test]
fn an_m8_is_written_the_version_of_its_setting_that_it_gave() {
    for variant in [&[][..], &[Fault::OldNavx5], &[Fault::LongNavx5]] {
        let mut session = named::<Ublox>(115_200, &[&[Fault::Generation(8)], variant].concat());
        assert_eq!(session.assist(Some(&gps_set(8)), &at_home()).unwrap().accepted, 8, "{variant:?}");
        assert!(!session.link().receiver().acknowledges());
    }
}
