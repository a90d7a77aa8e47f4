//! Selection among many records, every receiver's messages for them, and their bundle.
//!
//! The input is a byte of options, a byte that counts five minutes from the first record to the
//! reference time, and then records as in [`words`].
#![no_main]

use std::collections::BTreeSet;

use gnss_codec::assistance::Assistance;
use gnss_codec::bundle::{self, Bundle, Name, Wanted};
use gnss_fuzz::{LEAP, file, here, words};
use gnss_proto::select::{Criteria, is_timely};
use gnss_transport::Receiver;
use gnss_transport::inject::Options;

/// A bundle that we write opens during its slot, and reads without a problem.
fn check_bundle(set: &Assistance, receiver: Receiver) {
    let at = set.criteria().at;
    let Ok(unix_s) = u32::try_from(at.seconds() + 315_964_800 - LEAP.at(at)) else { return };
    let target = receiver.target(&Options::default()).unwrap();
    let Some(bytes) = bundle::write(Name::new(receiver.name(), unix_s), &*target, set) else { return };
    let bundle = Bundle::open(&bytes, receiver.name(), unix_s).unwrap();
    let subjects: Vec<_> = bundle.choose(&Wanted::new(unix_s)).map(|record| (record.sat(), record.kind())).collect();
    assert_eq!(subjects.len(), BTreeSet::from_iter(&subjects).len(), "a satellite is sent two records: {subjects:?}");
    let (_, summary) = file::read(&bytes[..], at);
    assert!(summary.as_ref().is_some_and(|summary| summary.problem_count == 0), "{summary:?}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [flags, steps, ref bytes @ ..] = *bytes else { return };
    let records = words::records(bytes);
    let Some(first) = records.first() else { return };
    let mut criteria = Criteria::new(first.epoch(&LEAP).plus_seconds(300 * i64::from(steps as i8)));
    criteria.position = (flags & 1 == 1).then(here);
    let mut set = Assistance::new(criteria);
    records.iter().for_each(|&record| set.add(record));

    let selection = set.select_at(criteria.at);
    let offered: BTreeSet<_> = records.iter().map(|record| (record.sat(), record.kind())).collect();
    assert_eq!(selection.decisions().len(), offered.len(), "each satellite has a record or a reason");
    for record in selection.chosen().iter().map(|decision| decision.record()) {
        assert!(records.contains(record) && is_timely(record, &criteria), "{record:?}");
    }
    file::check_selection(&set);
    // A bundle costs many selections, so most inputs go without.
    match flags >> 1 {
        1 => check_bundle(&set, Receiver::Teseo),
        2 => check_bundle(&set, Receiver::Ublox),
        3 => check_bundle(&set, Receiver::Casic),
        4 => check_bundle(&set, Receiver::Ublox6),
        _ => {}
    }
});
