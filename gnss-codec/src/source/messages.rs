//! Gives a stream's bytes to the decoder, and its messages to the output.

use gnss_proto::parameters::Parameters;
use gnss_proto::{GpsTime, Record, System};

use super::undated::{UndatedAlmanacs, UndatedGlonass};
use crate::assistance::Entry;
use crate::decoder::{self, Cause, Extra, Message, Problem};
use crate::reading::input::{MAX_LINE, count_lines};
use crate::reading::{Flow, Format, Input, Options, Output, Place, VOUCH};
use crate::receivers::ublox;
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
    undated: UndatedGlonass,
    almanacs: UndatedAlmanacs,
    /// When the download that is being read was made.
    download_time: Option<GpsTime>,
}

impl Messages {
    /// A stretch of stream begins at the front of the window.
    pub(super) fn begin(&mut self, input: &Input<'_>) {
        self.collector.shift = (input.offset().wrapping_sub(self.fed.0), (input.line() - 1).wrapping_sub(self.fed.1));
        self.collector.damage.clear();
    }

    /// Takes bytes of one line, or blank lines. With `pause`, nothing is left waiting for more.
    pub(super) fn feed(&mut self, mut bytes: &[u8], pause: bool, out: &mut Output<'_>) -> Flow {
        if bytes.trim_ascii().is_empty() && self.decoder.is_none() {
            self.collector.shift.0 = self.collector.shift.0.wrapping_add(bytes.len() as u64);
            self.collector.shift.1 = self.collector.shift.1.wrapping_add(count_lines(bytes) as u64);
            return Ok(());
        }
        let decoder = self.decoder.get_or_insert_with(|| new_decoder(out.options));
        self.fed = (self.fed.0 + bytes.len() as u64, self.fed.1 + count_lines(bytes) as u64);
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
        self.collector.almanacs.release(out)?;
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
        let (extra, place) = (message.extra(calendar), Place::Byte(place.offset.wrapping_add(self.shift.0)));
        let is_orbit = message.record.is_some() || matches!(extra, Some(Extra::UndatedAlmanac(_)));
        if !is_orbit || message.epoch.is_some() {
            out.message(message)?;
        }
        match (message.record, extra) {
            (Some(record), Some(Extra::Original(original))) => out.entry(Entry::with_original(record, original))?,
            (Some(Record::GlonassEphemeris(record)), _) if message.day_assumed && !out.options.live => {
                self.undated.hold(place, record);
                out.note_progress();
            }
            (Some(record), _) => out.record(record)?,
            (None, Some(Extra::UndatedAlmanac(almanac))) => self.almanacs.hold(place, almanac, out)?,
            (None, Some(Extra::Ano(Ok(ano)))) => {
                self.almanacs.hear_day(ano.start(), out)?;
                out.ano(ano)?;
            }
            (None, Some(Extra::Ano(Err(invalid)))) => out.problem(place, format_args!("MGA-ANO: {invalid}"))?,
            (None, Some(Extra::DownloadTime(time))) => {
                // It begins another download.
                self.almanacs.release(out)?;
                self.download_time = Some(time);
            }
            (None, Some(Extra::IonosphereOfDownload(model))) => out.ionosphere_if_dated(model, self.download_time)?,
            (None, Some(Extra::Ionosphere(model, time))) => out.ionosphere_if_dated(model, time)?,
            (None, Some(Extra::Utc(utc))) => out.utc(utc)?,
            (None, Some(Extra::Parameters(Parameters { ionosphere, utc, .. }))) => {
                let time = self.download_time.or(utc.map(|utc| utc.epoch()));
                ionosphere.map_or(Ok(()), |model| out.ionosphere_if_dated(model, time))?;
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
        let what = match problem.cause {
            Cause::Ublox(ublox::Error::Undated(..)) => format!("{problem}; {VOUCH}"),
            _ => problem.to_string(),
        };
        self.damage.push((offset, problem.cause.system(), place, what));
        Ok(())
    }

    fn report_damage(&mut self, before: u64, out: &mut Output<'_>) -> Flow {
        let mut real = self.damage.drain(..).filter(|(offset, ..)| *offset < before);
        real.try_for_each(|(_, system, place, what)| out.damage(system, place, what))
    }
}

/// Not inlined, so that the large decoder is on the stack only during this call.
#[inline(never)]
fn new_decoder(options: &Options) -> Box<Decoder> {
    let mut decoder = Box::new(Decoder::new(options.reference, options.leap));
    decoder.read_for_source(options.source_time);
    decoder
}
