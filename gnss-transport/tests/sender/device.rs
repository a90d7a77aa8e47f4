//! A device's loop on virtual time, and the bundles that it fetches. The tests of the C API use these too.

use std::time::Duration;

use gnss_codec::assistance::Assistance;
use gnss_codec::bundle::{self, Name, Record};
use gnss_codec::source;
use gnss_proto::Kind;
use gnss_proto::parameters::{GpsIonosphere, GpsLeap, GpsUtc};
use gnss_proto::select::Criteria;
use gnss_transport::inject::Options;
use gnss_transport::link::Link;
use gnss_transport::sender::RECORD_OVERHEAD;
use gnss_transport::{Failure, Receiver, Step};

use crate::support::*;

/// [`START`] in Unix seconds and milliseconds.
pub(crate) const START_S: u32 = 1_797_761_700;
pub(crate) const START_MS: i64 = START_S as i64 * 1000 + 250;

/// A sender, a saver or an injector.
pub(crate) trait Machine {
    fn poll(&mut self, now_us: u64) -> Step<'_>;
    fn written(&mut self, count: usize, now_us: u64);
    fn feed(&mut self, bytes: &[u8], now_us: u64);
    fn stop(&mut self, reason: Failure);

    /// How long the last poll has kept the device busy.
    fn take_busy_us(&mut self) -> u64 {
        0
    }
}

/// Runs `machine` to its end, and cancels it once it has made `cancel_after` writes. The loop sleeps
/// until input comes or the deadline that it was given passes, so a deadline that is too late shows.
pub(crate) fn drive<R: gnss_sim::Receiver>(
    machine: &mut impl Machine,
    link: &mut Virtual<R>,
    mut cancel_after: Option<usize>,
) {
    let (mut buffer, mut idle_polls, mut is_broken) = ([0; 512], 0, false);
    loop {
        assert!(link.now_us < 1000 * SECOND_US && idle_polls < 1000, "it never ends");
        if cancel_after.take_if(|count| link.writes.len() >= *count).is_some() {
            machine.stop(Failure::Cancelled);
        }
        let (bytes, deadline_us) = match machine.poll(link.now_us) {
            Step::Write { bytes, deadline_us } => (bytes.to_vec(), deadline_us),
            Step::Wait { deadline_us } => (Vec::new(), deadline_us),
            Step::Done => return,
        };
        link.now_us += machine.take_busy_us();
        if let Some(Ok(count @ 1..)) = (!bytes.is_empty()).then(|| link.write(&bytes)) {
            machine.written(count, link.now_us);
        } else if deadline_us <= link.now_us {
            idle_polls += 1;
        } else {
            idle_polls = 0;
            match link.read(&mut buffer, Duration::from_micros(deadline_us - link.now_us)) {
                Ok(0) => {}
                Ok(count) => machine.feed(&buffer[..count], link.now_us),
                Err(_) if is_broken => link.now_us = deadline_us,
                Err(_) => {
                    machine.stop(Failure::Link);
                    is_broken = true;
                }
            }
        }
    }
}

/// All that the device wrote.
pub(crate) fn stream<R>(link: &Virtual<R>) -> Vec<u8> {
    link.writes.iter().map(|(bytes, _)| &bytes[..]).collect::<Vec<_>>().concat()
}

/// The bundle of [`START`]'s slot.
pub(crate) fn published(receiver: Receiver, set: &Assistance) -> Vec<u8> {
    bundle::write(Name::new(receiver.name(), START_S), &*receiver.target(&Options::default()).unwrap(), set).unwrap()
}

/// The whole world: four systems with their almanacs, the ionosphere, UTC, and EPO for GPS and GLONASS.
pub(crate) fn world(receiver: Receiver) -> Vec<u8> {
    let mut set = Assistance::new(Criteria::new(START));
    let issues = [(Kind::Ephemeris, -1800), (Kind::Ephemeris, 0), (Kind::Ephemeris, 1800), (Kind::Almanac, 0)];
    let records = issues.into_iter().flat_map(|(kind, offset_s)| sky().records(kind, START.plus_seconds(offset_s)));
    records.for_each(|record| set.add(record));
    set.offer_ionosphere(GpsIonosphere { alpha: [9, -1, -1, 1], beta: [43, -2, -3, 3] }, START);
    set.offer_utc(GpsUtc { a0: 3, a1: 19, tot: 57, week: 2450, leap: GpsLeap::unchanging(18) });
    source::load(&gnss_testkit::epo::file(START, 1, (1..=32).chain(65..=88))[..], &mut set).unwrap();
    published(receiver, &set)
}

/// The bytes of the sender's buffer that a record takes when it is copied.
pub(crate) fn room_for(record: &Record<'_>, receiver: Receiver) -> usize {
    RECORD_OVERHEAD
        + match (record.kind(), receiver) {
            (Some(Kind::Ephemeris), Receiver::Teseo) => 76,
            (Some(Kind::Ephemeris), Receiver::Ublox) => 96,
            (Some(Kind::Ephemeris), Receiver::Casic) => 102,
            (_, Receiver::Teseo) => record.teseo().unwrap().unwrap().bytes().len(),
            _ => record.message().unwrap().len(),
        }
}
