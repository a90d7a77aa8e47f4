//! Saving a receiver's records.

use std::io::Write;
use std::path::Path;

use gnss_proto::text::Escaped;

use super::machine::Machine;
use crate::atomic::Replacement;
use crate::shared::missed::{Missed, MissedReason};
use crate::{Error, ErrorKind, Event, Stage};

/// A receiver's records, in its own messages. There is always at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Saved {
    bytes: Vec<u8>,
    messages: usize,
    missed: Vec<Missed>,
}

impl Saved {
    /// The messages, each but a UBX frame followed by CR LF. The readers of `gnss_codec` take this as a source.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How many messages there are. Each holds one record, but a NovAtel log holds many, and a u-blox's
    /// database has other entries too.
    pub fn messages(&self) -> usize {
        self.messages
    }

    /// The records that an L76 or a u-blox 6 may hold, but did not give. If there are any, the save is partial.
    pub fn missed(&self) -> &[Missed] {
        &self.missed
    }

    /// A message for each missed record, and one for all those that there was no time to ask for.
    #[doc(hidden)]
    pub fn missed_texts(&self) -> Vec<String> {
        let (unasked, asked): (Vec<&Missed>, _) =
            self.missed.iter().partition(|it| it.reason == MissedReason::OutOfTime);
        let rest = unasked.first().map(|first| format!("{} records from {first}", unasked.len()));
        asked.iter().map(ToString::to_string).chain(rest).collect()
    }

    /// Replaces the file whole, or leaves it as it was.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let written = Replacement::begin(path).and_then(|replacement| {
            replacement.file().write_all(&self.bytes)?;
            replacement.commit()
        });
        let name = Escaped(path.as_os_str().as_encoded_bytes()).to_string();
        written.map_err(|error| Error::new(ErrorKind::Io, format!("cannot be written: {error}")).at(&name))
    }
}

impl Machine {
    pub(super) async fn save(&mut self) -> Result<Saved, Error> {
        // Each message, with the length of its key. A later one with the same key replaces it.
        let mut records: Vec<(usize, Vec<u8>)> = Vec::new();
        let save = self.capability("give its orbits back", |family| family.hosted.save.as_ref()).await?;
        let mut collect = |event: Event<'_>| match event {
            Event::Progress(progress) if save.starts_over && (progress.stage, progress.done) == (Stage::Saving, 0) => {
                records.clear();
            }
            Event::Record(frame) => {
                let bytes = frame.bytes.to_vec();
                let key = frame.bytes.get(..(save.key_len)(&bytes)).unwrap_or(frame.bytes);
                match records.iter_mut().find(|(length, kept)| kept[..*length] == *key) {
                    Some(record) => record.1 = bytes,
                    None => records.push((key.len(), bytes)),
                }
            }
            _ => {}
        };
        let mut reader = (save.reader)(self.time());
        self.driver.run(&mut &mut *reader, &mut collect).await?;
        let missed = reader.missed();
        if let (true, Some(first)) = (records.is_empty(), missed.first()) {
            return Err(self.error(ErrorKind::Damaged, format!("the receiver gave no record; {first}")));
        }
        if records.is_empty() {
            return Err(self.error(ErrorKind::NoData, "the receiver holds no ephemeris or almanac".to_owned()));
        }
        let bytes = records.iter().flat_map(|(_, bytes)| [&bytes[..], save.separator]).flatten().copied().collect();
        Ok(Saved { bytes, messages: records.len(), missed })
    }
}
