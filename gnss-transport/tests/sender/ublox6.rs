//! What is special to a u-blox 6 or 7, which is asked for each message back.

use gnss_codec::ublox6::{AID_ALM, AID_EPH, AID_HUI, AID_INI};
use gnss_proto::{Sat, System};

use crate::field::packets;
use crate::*;

#[test]
fn the_time_goes_first_and_then_ephemerides_parameters_and_almanacs() {
    let file = world(Receiver::Ublox6);
    for (way, generation) in WAYS.into_iter().zip([6, 7]) {
        let mut link = indoors::<Ublox6>(9600, &[Fault::Generation(generation)]);
        let job = Job::new(&file).by(way).at_home().with(|o| o.time_accuracy_ms = 0);
        assert_eq!(job.complete(&mut link).report.resent, 0);
        let sent = stream(&link);
        let mut order: Vec<_> = packets(&sent).filter(|it| it.payload.len() > 1).map(|it| it.id).collect();
        order.dedup();
        assert_eq!(order, [AID_INI, AID_EPH, AID_HUI, AID_ALM]);
        assert!(link.receiver().time_accuracy_ms() > Some(500));
    }
}

#[test]
fn a_record_that_is_not_kept_or_is_changed_is_sent_again_and_a_newer_one_is_no_fault() {
    use OutcomeCode::*;
    let (file, g02) = (gps_bundle::<Ublox6>(3), Sat::new(System::Gps, 2).unwrap());
    for (fault, outcome, sends) in
        [(Fault::Refuse(g02), Missing, 3), (Fault::Corrupt(g02), Different, 3), (Fault::Newer(g02), Superseded, 1)]
    {
        let ended = Job::new(&file).run(&mut indoors::<Ublox6>(9600, &[fault]));
        assert_eq!((ended.outcomes(), ended.records[1].sends()), (vec![Verified, outcome, Verified, Verified], sends));
        assert_eq!((ended.result.is_ok(), ended.is_complete()), (true, outcome == Superseded));
    }
}

#[test]
fn a_silent_reboot_is_noticed_by_the_last_poll_and_all_is_sent_again() {
    let (file, mut whole) = (gps_bundle::<Ublox6>(8), indoors::<Ublox6>(9600, &[]));
    Job::new(&file).at_home().complete(&mut whole);
    for bytes in (400..stream(&whole).len() as u32 - 8).step_by(13) {
        let ended = Job::new(&file).at_home().complete(&mut indoors::<Ublox6>(9600, &[Fault::SilentReboot(bytes)]));
        assert!(ended.notices.contains(&Notice::Rebooted), "after {bytes} bytes");
    }
}

#[test]
fn a_later_u_blox_gives_no_answer_and_nothing_is_claimed() {
    let ended = Job::new(&gps_bundle::<Ublox6>(4)).run_as(&sender::UBLOX6, &mut indoors::<Ublox>(9600, &[]));
    assert_eq!((ended.result, ended.report.proof()), (Err(Error::Failed(Failure::NoAnswer("UBX-AID"))), Proof::None));
}
