//! Gives a stream's bytes to the decoder, and its messages to the output.

use gnss_proto::parameters::{GpsIonosphere, Parameters};
use gnss_proto::{GpsTime, Record, System};

use super::undated::Undated;
use crate::assistance::Entry;
use crate::decoder::{self, Cause, Extra, Message, Problem};
use crate::reading::input::MAX_LINE;
use crate::reading::{Flow, Format, Input, Options, Output, Place};
use crate::shared::calendar::Calendar;
use crate::shared::framer::{Fault, Frame, Protocol};

type Decoder = decoder::Decoder<MAX_LINE>;

/// One decoder serves all the stretches of stream in a source, and is made only if there is one.
#[derive(Default)]
pub(super) struct Messages {
    decoder: Option<Box<Decoder>>,
    /// The bytes and lines that it has had, which it counts places from.
    fed: (u64, u64),
    collector: Collector,
}

#[derive(Default)]
struct Collector {
    /// What to add to the decoder's offsets and lines. They wrap, as some lines are read twice.
    shift: (u64, u64),
    end_of_last: u64,
    /// Damage not yet reported, by offset. It is dropped if those bytes turn out to be part of a file.
    damage: Vec<(u64, Option<System>, Place, String)>,
    undated: Undated,
    /// When the download that is being read was made.
    download_time: Option<GpsTime>,
}

impl Messages {
    /// A stretch of stream begins at the front of the window.
    pub(super) fn begin(&mut self, input: &Input<'_>) {
        self.collector.shift = (input.offset().wrapping_sub(self.fed.0), (input.line() - 1).wrapping_sub(self.fed.1));
        self.collector.damage.clear();
    }

    /// Takes bytes of one line. With `pause`, nothing is left waiting for more.
    pub(super) fn feed(&mut self, mut bytes: &[u8], pause: bool, out: &mut Output<'_>) -> Flow {
        if bytes.trim_ascii().is_empty() && self.decoder.is_none() {
            self.collector.shift.0 = self.collector.shift.0.wrapping_add(bytes.len() as u64);
            self.collector.shift.1 = self.collector.shift.1.wrapping_add(bytes.ends_with(b"\n").into());
            return Ok(());
        }
        let decoder = self.decoder.get_or_insert_with(|| new_decoder(out.options));
        self.fed = (self.fed.0 + bytes.len() as u64, self.fed.1 + u64::from(bytes.ends_with(b"\n")));
        while !bytes.is_empty() {
            bytes = &bytes[decoder.push(bytes)..];
            self.collector.drain(decoder, out)?;
        }
        if pause {
            decoder.finish();
            self.collector.drain(decoder, out)?;
        }
        Ok(())
    }

    /// Gives what was held back until the end of the source.
    pub(super) fn finish(&mut self, out: &mut Output<'_>) -> Flow {
        self.decoder.as_ref().map_or(Ok(()), |decoder| self.collector.undated.release(decoder.calendar(), true, out))
    }

    /// The offset just after the last whole message.
    pub(super) fn end_of_last(&self) -> u64 {
        self.collector.end_of_last
    }

    /// Reports the damage that began before this offset.
    pub(super) fn report_damage(&mut self, before: u64, out: &mut Output<'_>) -> Flow {
        self.collector.report_damage(before, out)
    }
}

impl Collector {
    fn drain(&mut self, decoder: &mut Decoder, out: &mut Output<'_>) -> Flow {
        loop {
            // The date as it was before this message.
            let calendar = *decoder.calendar();
            let Some(outcome) = decoder.poll() else { break };
            match outcome {
                Ok(message) => self.give(&message, &calendar, out)?,
                Err(problem) => self.note(&problem, out)?,
            }
            self.undated.release(decoder.calendar(), false, out)?;
        }
        Ok(())
    }

    #[inline]
    fn give(&mut self, message: &Message<'_>, calendar: &Calendar, out: &mut Output<'_>) -> Flow {
        let Frame { protocol, place, bytes, .. } = message.frame;
        if !bytes.is_empty() {
            self.end_of_last = place.offset.wrapping_add(self.shift.0) + bytes.len() as u64;
        }
        out.found(Format::of(protocol))?;
        if !self.damage.is_empty() {
            self.report_damage(u64::MAX, out)?;
        }
        if message.record.is_none() || message.epoch.is_some() {
            out.message(message)?;
        }
        match (message.record, message.extra(calendar)) {
            (Some(record), Some(Extra::Original(original))) => out.entry(Entry::with_original(record, original))?,
            (Some(Record::GlonassEphemeris(record)), _) if message.day_assumed && !out.options.live => {
                self.undated.hold(Place::Byte(place.offset.wrapping_add(self.shift.0)), record);
                out.note_progress();
            }
            (Some(record), _) => out.record(record)?,
            (None, Some(Extra::DownloadTime(time))) => self.download_time = Some(time),
            (None, Some(Extra::IonosphereOfDownload(model))) => give_ionosphere(model, self.download_time, out)?,
            (None, Some(Extra::Ionosphere(model, time))) => give_ionosphere(model, time, out)?,
            (None, Some(Extra::Utc(utc))) => out.utc(utc)?,
            (None, Some(Extra::Parameters(Parameters { ionosphere, utc, .. }))) => {
                let time = self.download_time.or(utc.map(|utc| utc.epoch()));
                ionosphere.map_or(Ok(()), |model| give_ionosphere(model, time, out))?;
                utc.map_or(Ok(()), |utc| out.utc(utc))?;
            }
            (None, Some(Extra::DatabaseEntry)) => out.count_database_entry(),
            (None, Some(Extra::Skipped(name, why))) => out.skipped(&[name, why].concat()),
            (None, Some(Extra::Original(_)) | None) => {}
        }
        Ok(())
    }

    fn note(&mut self, problem: &Problem, out: &mut Output<'_>) -> Flow {
        // Any binary file holds the beginnings of messages by chance, but hardly a whole one.
        let is_whole = match problem.cause {
            Cause::Damaged(fault) => (problem.protocol, fault) == (Protocol::Sentence, Fault::Checksum),
            _ => true,
        };
        if is_whole {
            out.found(Format::of(problem.protocol))?;
        }
        let offset = problem.place.offset.wrapping_add(self.shift.0);
        let place = match problem.protocol {
            Protocol::Sentence => Place::Line(u64::from(problem.place.line).wrapping_add(self.shift.1)),
            _ => Place::Byte(offset),
        };
        self.damage.push((offset, problem.cause.system(), place, problem.to_string()));
        Ok(())
    }

    fn report_damage(&mut self, before: u64, out: &mut Output<'_>) -> Flow {
        let mut real = self.damage.drain(..).filter(|(offset, ..)| *offset < before);
        real.try_for_each(|(_, system, place, what)| out.damage(system, place, what))
    }
}

fn give_ionosphere(model: GpsIonosphere, time: Option<GpsTime>, out: &mut Output<'_>) -> Flow {
    match time {
        Some(time) => out.ionosphere(model, time)?,
        None => out.skipped("undated GPS ionosphere"),
    }
    Ok(())
}

/// Not inlined, so that the large decoder is on the stack only during this call.
#[inline(never)]
fn new_decoder(options: &Options) -> Box<Decoder> {
    Box::new(Decoder::new(options.reference, options.leap))
}
