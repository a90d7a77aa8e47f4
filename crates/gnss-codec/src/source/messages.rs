//! Gives a stream's bytes to the decoder, and its messages to the output.

use super::{Flow, Format, Input, Output, Place};
use crate::assistance::Entry;
use crate::framer::{self, Event, Fault, Framer, Protocol};
use crate::sentence::{Sentence, Sentences};
use crate::teseo;

type Decoder = Framer<Sentences, 2048>;

/// One decoder serves all the stretches of stream in a source, and is made only if there is one.
#[derive(Default)]
pub(super) struct Messages {
    decoder: Option<Box<Decoder>>,
    /// The bytes and lines that it has had, which it counts places from.
    fed: (u64, u64),
    found: Found,
}

#[derive(Default)]
struct Found {
    /// What to add to the decoder's offsets and lines. They wrap, as some lines are read twice.
    shift: (u64, u64),
    end_of_last: u64,
    /// Damage and its offset. It is none if a file turns out to begin before it.
    damage: Vec<(u64, Place, String)>,
}

impl Messages {
    /// A stretch of stream begins at the front of the window.
    pub(super) fn begin(&mut self, input: &Input<'_>) {
        self.found.shift = (input.offset().wrapping_sub(self.fed.0), (input.line() - 1).wrapping_sub(self.fed.1));
        self.found.damage.clear();
    }

    /// Takes bytes of one line. With `pause`, nothing is left waiting for more.
    pub(super) fn feed(&mut self, mut bytes: &[u8], pause: bool, out: &mut Output<'_>) -> Flow {
        if bytes.trim_ascii().is_empty() && self.decoder.is_none() {
            self.found.shift.0 = self.found.shift.0.wrapping_add(bytes.len() as u64);
            self.found.shift.1 = self.found.shift.1.wrapping_add(bytes.ends_with(b"\n").into());
            return Ok(());
        }
        let decoder = self.decoder.get_or_insert_with(|| Box::new(Decoder::new()));
        self.fed = (self.fed.0 + bytes.len() as u64, self.fed.1 + u64::from(bytes.ends_with(b"\n")));
        while !bytes.is_empty() {
            bytes = &bytes[decoder.push(bytes)..];
            self.found.drain(decoder, out)?;
        }
        if pause {
            decoder.finish();
            self.found.drain(decoder, out)?;
        }
        Ok(())
    }

    /// The offset just after the last whole message.
    pub(super) fn end_of_last(&self) -> u64 {
        self.found.end_of_last
    }

    /// Reports the damage that began before this offset.
    pub(super) fn report_damage(&mut self, before: u64, out: &mut Output<'_>) -> Flow {
        self.found.report_damage(before, out)
    }
}

impl Found {
    fn drain(&mut self, decoder: &mut Decoder, out: &mut Output<'_>) -> Flow {
        while let Some(event) = decoder.poll() {
            match event {
                Event::Noise(_) => {}
                Event::Damaged(damage) => {
                    if damage.fault == Fault::Checksum {
                        out.found(Format::Sentences)?;
                    }
                    self.note_damage(damage.protocol, damage.place, damage.to_string());
                }
                Event::Frame(frame) => {
                    self.end_of_last = frame.place.offset.wrapping_add(self.shift.0) + frame.bytes.len() as u64;
                    out.found(Format::Sentences)?;
                    self.report_damage(u64::MAX, out)?;
                    match Sentence::from_frame(&frame).map_or(Ok(None), |sentence| teseo::Message::parse(&sentence)) {
                        Ok(Some(teseo::Message::Record(packed))) if packed.is_available() => {
                            Entry::from_packed(packed).map_or(Ok(()), |entry| out.entry(entry))?;
                        }
                        Ok(Some(message)) => out.message(&message)?,
                        Ok(None) => out.skipped("sentence"),
                        Err(error) => self.note_damage(frame.protocol, frame.place, error.to_string()),
                    }
                }
            }
        }
        Ok(())
    }

    fn note_damage(&mut self, protocol: Protocol, place: framer::Place, what: String) {
        let offset = place.offset.wrapping_add(self.shift.0);
        let place = match protocol {
            Protocol::Sentence => Place::Line(u64::from(place.line).wrapping_add(self.shift.1)),
            _ => Place::Byte(offset),
        };
        self.damage.push((offset, place, what));
    }

    fn report_damage(&mut self, before: u64, out: &mut Output<'_>) -> Flow {
        let mut real = self.damage.drain(..).filter(|(offset, ..)| *offset < before);
        real.try_for_each(|(_, place, what)| out.problem(place, what))
    }
}
