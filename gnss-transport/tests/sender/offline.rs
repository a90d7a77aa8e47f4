//! u-blox's own predictions (MGA-ANO) in a bundle.

use gnss_proto::{Sat, System};

use crate::*;

/// G01's real ephemeris, and predictions for these satellites.
fn offline_bundle(sats: &[Sat]) -> Vec<u8> {
    let mut set = gps_set(1);
    gnss_codec::source::load(&offline_file(sats)[..], &mut set).unwrap();
    published(Receiver::Ublox, &set)
}

fn marks(ended: &Ended) -> Vec<(Option<Sat>, bool)> {
    ended.records.iter().map(|record| (record.sat(), record.is_predicted())).collect()
}

#[test]
fn the_frames_of_the_day_are_accepted_marked_as_predicted_and_left_out_on_request() {
    let sats = [1, 2, 3].map(|prn| Sat::new(System::Gps, prn).unwrap());
    let file = offline_bundle(&sats);
    for (way, generation) in WAYS.into_iter().flat_map(|way| [(way, 8), (way, 10)]) {
        for (predicted, count) in [(true, 3), (false, 1)] {
            let mut link = indoors::<Ublox>(9600, &[Fault::Generation(generation)]);
            let ended = Job::new(&file).by(way).with(|o| o.predicted = predicted).complete(&mut link);
            assert_eq!(marks(&ended), sats.map(|sat| (Some(sat), sat != sats[0]))[..count]);
            assert_eq!(ended.left_out.not_wanted as usize, 3 - count);
            let has = |sat, day| link.receiver().has_accepted(&ano_frame(sat, day));
            let expected = [[false; 3], [false, predicted, false], [false, predicted, false]];
            assert_eq!(sats.map(|sat| [19, 20, 21].map(|day| has(sat, day))), expected);
        }
    }
}

#[test]
fn a_refusal_is_no_fault_for_beidou_above_30_but_is_for_any_other_satellite() {
    use OutcomeCode::*;
    let sats = [30, 31].map(|number| Sat::new(System::Beidou, number).unwrap());
    for (refused, outcomes, is_complete) in
        [(sats[1], [Accepted, Accepted, Unsupported], true), (sats[0], [Accepted, Refused, Accepted], false)]
    {
        let ended = Job::new(&offline_bundle(&sats)).run_as(&sender::UBLOX, &mut refusing(ano_frame(refused, 20)));
        assert_eq!((ended.outcomes(), ended.is_complete()), (outcomes.to_vec(), is_complete));
    }
}
