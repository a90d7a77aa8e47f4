//! Saving a receiver's records.

use std::io::Write;
use std::path::Path;

use gnss_codec::framer::Frame;
use gnss_codec::sentence::Sentence;
use gnss_proto::text::Escaped;

use super::Session;
use crate::atomic::Replacement;
use crate::link::Link;
use crate::{Error, ErrorKind, Event, Receiver, mediatek, teseo};

/// A receiver's records, in its own messages. There is always at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Saved {
    bytes: Vec<u8>,
    messages: usize,
}

impl Saved {
    /// The messages, each followed by CR LF. The readers of `gnss_codec` take this as a source.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How many messages there are. Each holds one record, but a NovAtel log holds many.
    pub fn messages(&self) -> usize {
        self.messages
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

/// What tells a record from the others: a sentence's name and satellite, or else all of it.
fn key<'a>(frame: &Frame<'a>) -> &'a [u8] {
    let second_comma = frame.bytes.iter().enumerate().filter(|(_, byte)| **byte == b',').nth(1);
    Sentence::from_frame(frame).and(second_comma).map_or(frame.bytes, |(end, _)| &frame.bytes[..end])
}

impl<L: Link> Session<L> {
    /// Reads out all the ephemerides and almanacs that the receiver holds. An empty or broken dump
    /// is an error, so it can never replace a good file.
    pub fn save(&mut self) -> Result<Saved, Error> {
        let mut records: Vec<(usize, Vec<u8>)> = Vec::new();
        let mut collect = |event: Event<'_>| {
            if let Event::Record(frame) = event {
                let (key, bytes) = (key(&frame), frame.bytes.to_vec());
                match records.iter_mut().find(|(length, kept)| kept[..*length] == *key) {
                    Some(record) => record.1 = bytes,
                    None => records.push((key.len(), bytes)),
                }
            }
        };
        match self.identify()?.receiver {
            Receiver::Teseo => self.driver.run(&mut self.line, &mut teseo::Dump::new(), &mut collect)?,
            Receiver::Mediatek => _ = self.driver.run(&mut self.line, &mut mediatek::Polls::all(), &mut collect)?,
            other => return Err(self.unsupported(other, "be saved")),
        }
        if records.is_empty() {
            return Err(self.error(ErrorKind::NoData, "the receiver holds no ephemeris or almanac".to_owned()));
        }
        let bytes = records.iter().flat_map(|(_, bytes)| [&bytes[..], b"\r\n"]).flatten().copied().collect();
        Ok(Saved { bytes, messages: records.len() })
    }
}
