//! A bundle as a source: it is checked, and its messages are then read as a receiver's are.

use std::io::Read;

use gnss_proto::{GpsTime, LeapSeconds};

use crate::bundle::{self, Bundle, Error, HEADER_LEN};
use crate::reading::Input;
use crate::receivers::{airoha, mediatek, ublox};
use crate::shared::sentence::Sentence;
use crate::shared::{epo, written};

/// What a bundle holds.
pub(super) struct Content {
    /// Its EPO records, whose sentences give none when they are read as a receiver's.
    pub(super) epo: Vec<epo::Record>,
    /// The other messages, as they go on the wire.
    pub(super) wire: Vec<u8>,
}

/// Consumes the bundle at the front of `input`.
pub(super) fn read(input: &mut Input<'_>, leap: &LeapSeconds) -> Result<Content, Error> {
    // Reading from an `Input` never fails: a failure ends its data, and is reported later.
    let mut bytes = Vec::new();
    let _ = input.by_ref().take(HEADER_LEN as u64).read_to_end(&mut bytes);
    let rest = bundle::stated_len(&bytes)?.saturating_sub(HEADER_LEN) as u64;
    let _ = input.by_ref().take(rest).read_to_end(&mut bytes);
    let bundle = Bundle::parse(&bytes)?;

    let (mut wire, mut epo) = (Vec::new(), Vec::new());
    if bundle.records().any(|record| record.message().is_some_and(|bytes| bytes.starts_with(&ublox::SYNC))) {
        // A u-blox's ephemerides hold no week, and are dated by a time message before them.
        let time = GpsTime::from_unix_micros(i64::from(bundle.valid_from_s()) * 1_000_000, leap);
        wire.extend(written(|out| ublox::Mga::time(time, leap, 0).write(out)));
    }
    for record in bundle.records() {
        match (record.message(), record.teseo()) {
            (Some(message), _) => match epo_in(message) {
                Some(record) => epo.push(record),
                None => wire.extend(message),
            },
            (_, Some(Ok(packed))) => wire.extend(written(|out| packed.write(out))),
            _ => return Err(Error::Damaged),
        }
    }
    Ok(Content { epo, wire })
}

fn epo_in(message: &[u8]) -> Option<epo::Record> {
    let sentence = Sentence::parse(message.trim_ascii_end()).ok()?;
    match (mediatek::EpoMessage::parse(&sentence), airoha::Message::parse(&sentence)) {
        (Ok(Some(mediatek::EpoMessage::Record(record))), _)
        | (_, Ok(Some(airoha::Message::Command(airoha::Command::Epo(record))))) => Some(record),
        _ => None,
    }
}
