//! Finding out what is at the other end of a line.

use gnss_codec::decoder::Decoder;
use gnss_codec::framer::{self, Protocol};
use gnss_proto::text::Text;
use gnss_proto::{GpsTime, LeapSeconds};

use super::Receiver;
use crate::Failure;
use crate::shared::family::{Heard, Output, Shows};
use crate::shared::mixed;
use crate::shared::procedure::{Context, Ending, Logic, Next, Retry, procedure, sentence};
use crate::shared::replies::Evidence;
use crate::shared::wake::Wake;

/// How often the questions are repeated at first.
const ROUND_MS: u32 = 400;
/// After so many rounds, a receiver that talks is asked only once in `reply_ms`. It may be answering
/// late, and each further answer would add to the load of its line.
const QUICK_ROUNDS: u16 = 3;
const EXCERPT_LEN: usize = 80;

/// The first bytes of something heard.
#[derive(Clone, Copy, Debug)]
struct Excerpt {
    buffer: [u8; EXCERPT_LEN],
    length: usize,
}

impl Excerpt {
    fn of(bytes: &[u8]) -> Self {
        let mut excerpt = Self { buffer: [0; EXCERPT_LEN], length: bytes.len().min(EXCERPT_LEN) };
        excerpt.buffer.iter_mut().zip(bytes).for_each(|(kept, &byte)| *kept = byte);
        excerpt
    }

    fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }
}

/// Asks each dialect for its version at one baud rate, and listens. The questions change nothing
/// in any receiver; only a silent Airoha that is looked for by name is woken meanwhile. Its result
/// is `None` if nothing known was heard.
#[derive(Clone, Debug)]
pub struct Probe {
    wanted: Option<Receiver>,
    window_ms: u32,
    limit_ms: u32,
    round: Retry,
    /// The index in [`Receiver::ALL`] of the next to ask in this round.
    turn: usize,
    answered: Option<Receiver>,
    /// Known by its own output, though it does not answer.
    overheard: Option<Receiver>,
    /// From [`Heard::Complaint`].
    complaint: Option<&'static str>,
    wake: Wake,
    framed: bool,
    decoder: Decoder,
    version: Excerpt,
    heard: Excerpt,
    ending: Ending,
}

impl Probe {
    /// Looks for one kind of receiver, or for any. It gives up after `window_ms` or, once a whole
    /// message has shown the baud rate to be right, after `limit_ms`.
    pub fn new(wanted: Option<Receiver>, window_ms: u32, limit_ms: u32) -> Self {
        Self {
            wanted,
            window_ms,
            limit_ms,
            round: Retry::default(),
            turn: Receiver::ALL.len(),
            answered: None,
            overheard: None,
            complaint: None,
            wake: Wake::new(wanted.and_then(|receiver| receiver.family().dialect?.wake)),
            framed: false,
            // Only the protocol of what it reads matters, so any date will do.
            decoder: Decoder::new(GpsTime::from_micros(0), LeapSeconds::BUILT_IN),
            version: Excerpt::of(&[]),
            heard: Excerpt::of(&[]),
            ending: Ending::default(),
        }
    }

    /// The receiver's words for its firmware, if it gave any.
    pub fn version(&self) -> &[u8] {
        self.version.bytes()
    }

    /// Whether a whole message came, of whatever dialect.
    pub fn baud_is_right(&self) -> bool {
        self.framed
    }

    /// Why a receiver that has shown that it hears the questions did not answer its own.
    #[cfg(feature = "std")]
    pub(crate) fn cause_of_silence(&self) -> Option<&'static str> {
        self.complaint.filter(|_| self.answered.is_none())
    }

    /// The family that was found, unless that is `named`. Only an answer tells two apart that share a question.
    #[cfg(feature = "std")]
    pub(crate) fn other_than(&self, named: Receiver) -> Option<Receiver> {
        let question = |receiver: Receiver| receiver.family().dialect.map(|dialect| dialect.probe_name);
        self.answered.or(self.overheard.filter(|&heard| question(heard) != question(named))).filter(|&it| it != named)
    }

    /// The start of the first whole message or, without one, of the longest noise.
    pub fn heard(&self) -> &[u8] {
        self.heard.bytes()
    }
}

/// The family whose messages of this protocol only a decoder finds, with its way to judge one.
fn sender_of(protocol: Protocol) -> Option<(Receiver, Shows)> {
    Receiver::ALL.iter().find_map(|&receiver| match receiver.family().output {
        Output::Decoded { protocol: own, shows } if own == protocol => Some((receiver, shows)),
        _ => None,
    })
}

impl Logic for Probe {
    fn hear_bytes(&mut self, bytes: &[u8], cx: &mut Context<'_>) {
        let is_wanted = |protocol| sender_of(protocol).is_some();
        mixed::decode(&mut self.decoder, bytes, is_wanted, |outcome| {
            let Ok(message) = outcome else { return };
            let Some((receiver, shows)) = sender_of(message.frame.protocol) else { return };
            let evidence = shows(&message.body);
            if evidence == Evidence::Nothing {
                return;
            }
            cx.replies.note_output();
            if evidence == Evidence::Answer {
                cx.replies.note_answer(cx.now_us);
            }
            self.framed = true;
            self.answered.get_or_insert(receiver);
        });
    }

    fn hear(&mut self, input: &framer::Event<'_>, _: &mut Context<'_>) -> bool {
        let whole = match input {
            framer::Event::Frame(frame) if frame.protocol != Protocol::Sentence => Some(frame.bytes),
            _ => sentence(input).map(|sentence| sentence.text()),
        };
        match (whole, input) {
            _ if self.framed => {}
            (Some(bytes), _) => (self.framed, self.heard) = (true, Excerpt::of(bytes)),
            (None, framer::Event::Noise(bytes)) if bytes.len() > self.heard.length => self.heard = Excerpt::of(bytes),
            _ => {}
        }
        let recognise = |&receiver: &Receiver| Some((receiver, (receiver.family().dialect?.recognise)(input)?));
        match Receiver::ALL.iter().find_map(recognise) {
            None => false,
            Some((_, Heard::Echo)) => true,
            Some((receiver, Heard::Output | Heard::Banner)) => {
                self.overheard = Some(receiver);
                false
            }
            Some((receiver, Heard::Complaint { if_unanswered })) => {
                (self.overheard, self.complaint) = (Some(receiver), Some(if_unanswered));
                true
            }
            Some((receiver, Heard::Answer { version })) => {
                // Where two families share a question, the later one knows only its own answers.
                let mut later = Receiver::ALL.iter().rev().filter_map(recognise);
                let receiver =
                    later.find(|(_, heard)| matches!(heard, Heard::Answer { .. })).map_or(receiver, |it| it.0);
                if self.answered.is_none() {
                    (self.answered, self.version) = (Some(receiver), Excerpt::of(version));
                }
                true
            }
        }
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if self.wake.poll(out, cx) == Next::Send {
            return Ok(Next::Send);
        }
        while self.answered.is_none() {
            let Some(&receiver) = Receiver::ALL.get(self.turn) else {
                let interval_ms =
                    if self.framed && self.round.tries >= QUICK_ROUNDS { cx.reply_ms() } else { ROUND_MS };
                let limit_ms = match (self.framed, self.complaint) {
                    (false, _) => self.window_ms,
                    (true, None) => self.limit_ms,
                    // The complaint has shown how late an answer would be.
                    (true, Some(_)) => self.limit_ms.min(cx.reply_ms().saturating_add(2 * ROUND_MS)),
                };
                match self.round.every(interval_ms.max(ROUND_MS), limit_ms, cx) {
                    Some(Next::Send) => self.turn = 0,
                    next => return Ok(next.unwrap_or(Next::Done)),
                }
                continue;
            };
            self.turn += 1;
            let Some(dialect) = receiver.family().dialect else { continue };
            let is_due = match self.wanted.or(self.overheard) {
                Some(only) => only == receiver,
                None => self.round.tries >= dialect.first_round,
            };
            if !is_due {
                continue;
            }
            (dialect.write_probe)(&self.round, out);
            return Ok(Next::Send);
        }
        Ok(Next::Done)
    }

    fn close(&mut self, out: &mut Text<'_>, _: &mut Context<'_>) -> Next {
        self.wake.close(out)
    }
}

procedure!(Probe, Option<Receiver>, |probe| Ok(probe.answered.or(probe.overheard)));
