//! Reading out all that a Teseo holds.

use gnss_codec::framer;
use gnss_codec::sentence::Sentence;
use gnss_codec::teseo::assistance::Answer;
use gnss_codec::teseo::{self, Packed};
use gnss_proto::Kind;
use gnss_proto::text::Text;

use super::{DumpWatch, PROBES, hear_probe_answer, is_banner};
use crate::shared::fence::Fence;
use crate::shared::procedure::{Context, Ending, Logic, Next, procedure, sentence};
use crate::shared::reboots::BANNER_MS;
use crate::{Event, Failure, Stage};

/// How often one kind is asked for.
const MAX_TRIES: u8 = 3;
/// So many hexadecimal digits in a row are not noise, but a record whose start was lost.
const RECORD_DIGITS: u8 = 16;
/// The standard's limit for a sentence with its line end. Every record is longer.
const LONGEST_NMEA: u64 = 82;

/// Dumps the ephemerides and almanacs, giving each as an [`Event::Record`]. A damaged dump is
/// asked for again, so a record may come more than once; the last counts.
///
/// A probe goes before the first dump. Its answer shows that no echo of an earlier injection is
/// still to come.
#[derive(Clone, Debug, Default)]
pub struct Dump {
    watch: Option<DumpWatch>,
    fence: Fence,
    tries: u8,
    damaged: bool,
    /// This dump has had a record of the kind that was asked for.
    has_own_kind: bool,
    /// When the last wait for a banner ends.
    end_us: Option<u64>,
    /// Where the last message began, if its checksum was wrong.
    suspect_offset: Option<u64>,
    noise_digits: u8,
    /// The receiver has echoed something.
    echoes: bool,
    /// Until when echoes of an injection may put off the first dump.
    postpone_until_us: Option<u64>,
    count: usize,
    /// It is a look before an injection, and no save.
    is_check: bool,
    skips_almanacs: bool,
    ending: Ending,
}

impl Dump {
    /// A dump that has not begun.
    pub fn new() -> Self {
        Self::default()
    }

    /// A dump that shows what an injection would replace.
    #[cfg(feature = "std")]
    pub(super) fn before_injection(with_almanacs: bool) -> Self {
        Self { is_check: true, skips_almanacs: !with_almanacs, ..Self::default() }
    }

    /// The start of the next message shows whether a sentence with a wrong checksum was long enough to be a record.
    fn judge_suspect(&mut self, next: &framer::Event<'_>) {
        use framer::{Damage, Event, Frame};
        if let Event::Frame(Frame { place, .. }) | Event::Damaged(Damage { place, .. }) = next {
            self.damaged |= self.suspect_offset.take().is_some_and(|offset| place.offset - offset > LONGEST_NMEA);
        }
    }

    /// Looks for the remains of a record: its name, or its digits.
    fn hear_noise(&mut self, bytes: &[u8]) {
        self.damaged |= bytes.windows(6).any(|text| matches!(text, b"EPHEM," | b"MANAC,"));
        for byte in bytes {
            self.noise_digits = if byte.is_ascii_hexdigit() { self.noise_digits.saturating_add(1) } else { 0 };
            self.damaged |= self.noise_digits >= RECORD_DIGITS;
        }
    }

    fn hear_record_sentence(&mut self, sentence: &Sentence<'_>, frame: &framer::Frame<'_>, cx: &mut Context<'_>) {
        match Packed::parse(sentence) {
            _ if self.watch.is_none() => {
                // Echoes of an injection are still coming. Unasked records must not prolong this for ever.
                if cx.now_us < *self.postpone_until_us.get_or_insert(cx.after_ms(cx.timeouts.dump_ms)) {
                    self.fence.postpone(cx);
                }
            }
            Ok(Some(packed)) => {
                self.has_own_kind |= self.watch.is_some_and(|watch| watch.kind == packed.kind());
                self.hear_record(packed.id(), frame, packed.is_available(), cx);
            }
            // Whole, but of a layout that we do not know. It is kept all the same.
            Err(teseo::Error::UnknownId(_) | teseo::Error::Size { .. }) => {
                self.has_own_kind = true;
                self.hear_record(sentence.split().1.uint("sat_id", 0..=u32::MAX).unwrap_or(0) as u16, frame, true, cx);
            }
            _ => self.damaged = true,
        }
    }

    fn hear_record(&mut self, id: u16, frame: &framer::Frame<'_>, keep: bool, cx: &mut Context<'_>) {
        let Some(watch) = &mut self.watch else { return };
        let new = watch.hear_record(id, &mut self.fence, cx);
        if keep {
            self.count += usize::from(new && self.tries == 1);
            cx.emit(Event::Record(*frame));
            cx.progress(if self.is_check { Stage::ReadingBack } else { Stage::Saving }, self.count, 0);
        }
    }
}

impl Logic for Dump {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        self.judge_suspect(input);
        let (framer::Event::Frame(frame), Some(sentence)) = (input, sentence(input)) else {
            match input {
                framer::Event::Noise(bytes) => self.hear_noise(bytes),
                framer::Event::Frame(unchecked) => self.hear_noise(unchecked.bytes),
                // What was cut short comes again as noise, to be judged there.
                framer::Event::Damaged(damage) if damage.fault != framer::Fault::Checksum => {}
                framer::Event::Damaged(damage) => self.suspect_offset = Some(damage.place.offset),
            }
            return false;
        };
        self.noise_digits = 0;
        if is_banner(&sentence) {
            self.damaged = true;
            if self.count > 0 && !self.is_check {
                self.ending.stop(Failure::Rebooted);
            }
        }
        match Answer::parse(&sentence) {
            Some(Answer::Record) => self.hear_record_sentence(&sentence, frame, cx),
            Some(answer @ (Answer::Version | Answer::StagpsStatus)) => hear_probe_answer(&mut self.fence, answer, cx),
            Some(echo) if echo.is_echo() => {
                self.echoes = true;
                // Firmware may echo first, and a record before that may be one that it sends unasked. Ephemerides
                // that come later are still taken, but nothing follows the almanacs of a save.
                if let Some(watch) = &mut self.watch {
                    watch.hear_echo(echo, self.is_check || watch.kind == Kind::Ephemeris);
                }
            }
            _ => return false,
        }
        true
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let next = match &self.watch {
            Some(watch) => watch.poll(&mut self.fence, out, cx)?,
            None => self.fence.poll(&PROBES, out, cx)?,
        };
        if next != Next::Done {
            return Ok(next);
        }
        let kind = match self.watch {
            None => Kind::Ephemeris,
            Some(watch) if self.damaged || (self.echoes && !watch.echoed) => watch.kind,
            // The command may have been lost, or the dump may be late. So ask again: a caller may erase the
            // receiver's records because the save found none.
            Some(watch) if (watch.is_unanswered() || !self.has_own_kind && !self.is_check) && self.tries == 1 => {
                watch.kind
            }
            Some(watch) if watch.kind == Kind::Ephemeris && !self.skips_almanacs => {
                self.tries = 0;
                Kind::Almanac
            }
            // A banner begins with the sentence that also answers the probe, so its next lines are waited for.
            Some(_) => {
                let end_us = *self.end_us.get_or_insert(cx.after_ms(if self.is_check { 0 } else { BANNER_MS }));
                return Ok(if cx.is_before(end_us) { Next::Wait } else { Next::Done });
            }
        };
        if self.tries == MAX_TRIES {
            return Err(Failure::BrokenDump);
        }
        (self.damaged, self.has_own_kind, self.end_us, self.tries) = (false, false, None, self.tries + 1);
        self.watch = Some(DumpWatch::ask(kind, &mut self.fence, out, cx));
        Ok(Next::Send)
    }
}

procedure!(Dump);
