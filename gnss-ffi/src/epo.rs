//! EPO for MediaTek and Airoha receivers
//!
//! These receivers take orbits only from an EPO file. A session needs nothing from this section: add
//! the file to an assistance set. Firmware gives the output of `agnss_epo_encode` to
//! `agnss_message_injector_add`.
//!
//! A file is a run of sets, each with one record per satellite for six hours. `file` may be a whole
//! file, or any part of one that has the present set. Damaged records are left out, so compare the
//! injection's `total` with what you expect.

use core::ffi::{c_char, c_void};
use core::mem::MaybeUninit;

use gnss_codec::epo::{self, Unusable};
use gnss_proto::{GpsTime, LeapSeconds};
use gnss_transport::Receiver;

use crate::boundary::{Buffer, Failure, guard, refuse, required, slice};
use crate::inject::agnss_receiver;
use crate::status::*;
use crate::time::{from_unix_ms, to_unix_ms};

/// The most records in a set: 32 of GPS and 24 of GLONASS.
pub const AGNSS_EPO_MAX_RECORDS: usize = 56;
/// Enough for the sentences of any set. Those of GPS alone need 5761 bytes at most.
pub const AGNSS_EPO_SET_SIZE: usize = 10081;

const _: () = assert!(AGNSS_EPO_SET_SIZE > AGNSS_EPO_MAX_RECORDS * epo::MAX_SENTENCE_LEN);

impl From<Unusable> for Failure {
    fn from(unusable: Unusable) -> Self {
        Self::described(if unusable == Unusable::Empty { AGNSS_ERROR_FORMAT } else { AGNSS_ERROR_NO_DATA }, &unusable)
    }
}

/// Gives the time at which the file's first set begins, and that at which its last set ends. A file
/// without a sound record is `AGNSS_ERROR_FORMAT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_epo_span(
    file: *const c_void,
    file_length: usize,
    start_unix_ms: Option<&mut MaybeUninit<i64>>,
    end_unix_ms: Option<&mut MaybeUninit<i64>>,
) -> agnss_status {
    guard(|| {
        let (start, end) = (required(start_unix_ms, "start_unix_ms")?, required(end_unix_ms, "end_unix_ms")?);
        // SAFETY: the caller guarantees that `file` is NULL or readable for `file_length` bytes.
        let records = epo::records(unsafe { slice(file.cast(), file_length, "file") }?);
        let spans = records.map(|record| (record.start(), record.end()));
        let (first, last) = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).ok_or(Unusable::Empty)?;
        let unix_ms = |time: GpsTime| to_unix_ms(time.to_utc(&LeapSeconds::BUILT_IN));
        start.write(unix_ms(first));
        end.write(unix_ms(last));
        Ok(())
    })
}

/// Writes a sentence for each record of the set that is valid at `unix_ms`. `receiver` is
/// `AGNSS_RECEIVER_MEDIATEK` or `AGNSS_RECEIVER_AIROHA`. A file that has expired, or is not yet
/// valid, is `AGNSS_ERROR_NO_DATA`; the error's text says which, and so does `agnss_epo_span`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_epo_encode(
    receiver: agnss_receiver,
    file: *const c_void,
    file_length: usize,
    unix_ms: i64,
    buffer: *mut c_char,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
        let buffer = unsafe { Buffer::new(buffer.cast(), capacity, length) }?;
        let write = Receiver::from_number(receiver).and_then(Receiver::epo_writer);
        let write =
            write.ok_or_else(|| refuse(AGNSS_ERROR_ARGUMENT, "EPO is only for a MediaTek or Airoha receiver"))?;
        // SAFETY: the caller guarantees that `file` is NULL or readable for `file_length` bytes.
        let file = unsafe { slice(file.cast(), file_length, "file") }?;
        let set = epo::set_at(file, from_unix_ms(unix_ms, &LeapSeconds::BUILT_IN)?)?;
        buffer.write(&|out| set.clone().for_each(|record| write(&record, out)))
    })
}
