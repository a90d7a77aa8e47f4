//! Reads RTCM 3, NovAtel's logs and UniStar's messages.

use super::table::{Framed, Unistar};
use super::{Body, Cause, Message, scanner};
use crate::receivers::{novatel, rtcm, unistar};
use crate::shared::framer::Protocol;

pub(super) const RTCM: Framed = Framed {
    protocol: Protocol::Rtcm,
    first_bytes: rtcm::FRAMES.first_bytes,
    scan: |window| rtcm::scan(window.bytes, window.is_last()),
    read: |message, known, _| {
        let (read, record) = rtcm::read(message.frame.bytes, &mut known.calendar)?;
        (message.body, message.record) = (Body::Rtcm(read), record);
        Ok(())
    },
};

pub(super) const NOVATEL: Framed = Framed {
    protocol: Protocol::Novatel,
    first_bytes: novatel::FRAMES.first_bytes,
    scan: |window| novatel::scan(window.bytes, window.seen, window.ended, window.capacity),
    read: |message, known, _| {
        let (read, entries) = novatel::read(message.frame.bytes)?;
        known.almanac = entries.map(|entries| (entries, message.frame.bytes.len()));
        message.body = Body::Novatel(read);
        Ok(())
    },
};

/// Fills in the next satellite of the almanac in `log`, if there is one.
pub(super) fn next_novatel_entry(
    message: &mut Message<'_>,
    log: &[u8],
    entries: &mut novatel::Entries,
) -> Option<Result<(), Cause>> {
    Some(entries.next(log)?.map_err(Cause::from).map(|(almanac, record)| {
        (message.body, message.record) = (Body::Novatel(novatel::Message::Almanac(almanac)), Some(record));
    }))
}

pub(super) const UNISTAR: Unistar = Unistar {
    scan: scanner::scan_unistar,
    may_begin: unistar::may_begin,
    begins_listed: unistar::begins_listed,
    read: |message, known, joiners| {
        let joiner = joiners.unistar.take().expect("the dialect is added together with its joiner");
        let joined = joiner.read(message.frame.bytes, &mut known.sync, &mut known.calendar)?;
        known.loss = joined.loss.map(Cause::from);
        (message.body, message.record, message.epoch) = (Body::Unistar(joined.message), joined.record, joined.epoch);
        Ok(())
    },
    flush: unistar::Joiner::flush,
};
