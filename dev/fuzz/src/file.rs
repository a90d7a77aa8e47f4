//! Any bytes as a source.

use std::io::{self, Read};
use std::ops::ControlFlow;

use gnss_codec::assistance::{Assistance, Entry};
use gnss_codec::compare::Comparison;
use gnss_codec::nrf91;
use gnss_codec::source::{self, Item, Options, Summary};
use gnss_proto::GpsTime;
use gnss_proto::select::Criteria;
use gnss_transport::{Receiver, inject};

use crate::{LEAP, NOW, assert_printable, chunk_size, here, mend, record};

/// Gives so many bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = buffer.len().min(self.1);
        self.0.read(&mut buffer[..count])
    }
}

pub(crate) fn options(reference: GpsTime) -> Options {
    let mut options = Options::new(reference);
    // A run would otherwise spend its time unpacking zeros.
    options.max_bytes = 1 << 18;
    options
}

/// The records of a source, and its summary unless it is refused.
pub fn read(reader: impl Read, reference: GpsTime) -> (Vec<Entry>, Option<Summary>) {
    let mut entries = Vec::new();
    let outcome = source::read(reader, &options(reference), |item| {
        match item {
            Item::Record(entry) => entries.push(entry),
            Item::Problem(problem) => assert_printable(problem),
            _ => {}
        }
        ControlFlow::Continue(())
    });
    (entries, outcome.inspect_err(assert_printable).ok())
}

/// The records and whether they are all do not depend on the chunking, and they can be sent.
pub fn check(bytes: &[u8]) {
    let (entries, summary) = read(bytes, NOW);
    let (trickled, other) = read(Trickle(bytes, chunk_size(bytes)), NOW);
    let is_damaged = |summary: &Option<Summary>| summary.as_ref().map(|summary| summary.problem_count > 0);
    assert_eq!(is_damaged(&summary), is_damaged(&other), "{summary:?} whole, {other:?} in chunks");
    let Some(summary) = summary else { return };
    assert_eq!(entries, trickled);
    assert_eq!(summary.records, entries.len() as u64);

    let mut criteria = Criteria::new(NOW);
    criteria.position = Some(here());
    let (mut set, mut comparison) = (Assistance::new(criteria), Comparison::new(LEAP));
    for &entry in &entries {
        record::check(entry.record());
        comparison.add_first(entry);
        comparison.add_second(entry);
    }
    assert!(comparison.report().pairs.iter().all(|pair| pair.agrees()));
    // Loading also takes what is no record: the ionosphere, UTC, EPO and a u-blox's database.
    _ = source::load_with(bytes, &options(NOW), &mut set).inspect_err(assert_printable);
    for choice in set.plan().choices() {
        _ = choice.outcome.as_ref().inspect_err(assert_printable);
    }
    check_selection(&set);
}

/// No invalid or unhealthy record is chosen, and every receiver's messages have right checksums.
pub fn check_selection(set: &Assistance) {
    let selection = set.select_at(set.criteria().at);
    _ = selection.require_records().inspect_err(assert_printable);
    for decision in selection.decisions() {
        match decision.omitted {
            None => assert!(decision.record().validate().is_ok() && decision.record().is_healthy()),
            Some(reason) => assert_printable(&reason),
        }
    }
    for &receiver in Receiver::ALL {
        let Some(target) = receiver.target(&inject::Options::default()) else { continue };
        let batch = target.encode(set, selection.clone());
        batch.warnings.iter().for_each(assert_printable);
        let mend = match receiver {
            Receiver::Nrf91 => {
                // A response has no checksum.
                assert!(batch.messages.iter().all(|message| nrf91::records_in(&message.bytes, NOW).is_some()));
                continue;
            }
            Receiver::Ublox | Receiver::Ublox6 => mend::ublox,
            Receiver::Casic => mend::casic,
            _ => mend::sentences,
        };
        assert!(batch.messages.iter().all(|message| mend(&message.bytes) == message.bytes), "{receiver}");
    }
}
