//! Any bytes as a response of nRF Cloud.

use std::ops::ControlFlow;

use gnss_codec::nrf91::{Response, records_in};
use gnss_codec::source::{self, Item};
use gnss_proto::Record;

use crate::{NOW, file, record};

/// The records that a source gives when the caller vouches for its time; `None` unless all of it is sound.
fn vouched_for(bytes: &[u8]) -> Option<Vec<Record>> {
    let (mut options, mut records) = (file::options(NOW), Vec::new());
    options.source_time = Some(NOW);
    let summary = source::read(bytes, &options, |item| {
        if let Item::Record(entry) = item {
            records.push(*entry.record());
        }
        ControlFlow::Continue(())
    });
    (summary.ok()?.problem_count == 0).then_some(records)
}

/// Each valid record is written as a response from which both readers give it back.
pub fn check(bytes: &[u8]) {
    file::check(bytes);
    let records = [records_in(bytes, NOW), vouched_for(bytes)].into_iter().flatten().flatten();
    for record in records {
        record::check(&record);
        let mut response = Response::default();
        let is_added = response.add_record(&record);
        assert_eq!(is_added.is_ok(), record.validate().is_ok());
        // The source may be of another format, whose records hold more than a response does.
        if is_added == Ok(true) && bytes[0] == 1 {
            let written = response.to_bytes();
            assert_eq!(records_in(&written, record.epoch(&crate::LEAP)), Some(vec![record]));
            assert_eq!(vouched_for(&written), records_in(&written, NOW));
        }
    }
}
