//! A host's loop may go on polling an injection that is done.

use gnss_sim::{Airoha, Casic, Receiver, Ublox};
use gnss_transport::inject::{Clock, Options, Report};
use gnss_transport::{Failure, Procedure, Step, casic, epo, ublox};

use crate::support::*;

fn assert_that_the_result_stays(receiver: impl Receiver, mut inject: impl Procedure<Output = Report>) {
    let mut link = Virtual::new(receiver, 115_200, &[]);
    let mut line = link.run(&mut inject);
    let report = inject.result().unwrap();
    assert_eq!(line.poll(&mut inject, link.now_us + 3600 * SECOND_US, &mut |_| {}), Step::Done);
    assert_eq!(inject.result(), Ok(report), "after the deadline");
    inject.stop(Failure::Cancelled);
    assert_eq!(inject.result(), Ok(report), "after a cancel");
}

#[test]
fn a_u_bloxs_result_outlasts_the_deadline_and_a_late_cancel() {
    let inject = ublox::Inject::new(&mut [], &Options::default(), Clock::new(START, 0));
    assert_that_the_result_stays(Ublox::new(sky(), START), inject);
}

#[test]
fn a_casic_result_outlasts_the_deadline_and_a_late_cancel() {
    let inject = casic::Inject::new(&mut [], &Options::default(), Clock::new(START, 0));
    assert_that_the_result_stays(Casic::new(sky(), START), inject);
}

#[test]
fn an_epo_result_outlasts_the_deadline_and_a_late_cancel() {
    let inject = epo::Inject::airoha(&mut [], &Options::default(), Clock::new(START, 0));
    assert_that_the_result_stays(Airoha::new(sky(), START), inject);
}
