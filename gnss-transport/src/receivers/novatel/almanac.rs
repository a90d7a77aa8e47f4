//! Asking a NovAtel receiver for its almanac.

use gnss_codec::decoder::{Body, Decoder};
use gnss_codec::framer::Protocol;
use gnss_codec::novatel::{Message, REQUEST_ALMANAC};
use gnss_proto::text::Text;
use gnss_proto::{GpsTime, LeapSeconds};

use crate::shared::mixed;
use crate::shared::procedure::{Context, Ending, Logic, Next, Retry, procedure};
use crate::{Event, Failure, Stage};

const NAME: &str = "log almanaca";
/// How often a log that arrives damaged is asked for.
const MAX_TRIES: u8 = 3;

/// Asks a NovAtel receiver for one `ALMANAC` log, and gives it as an [`Event::Record`] unless it is
/// empty.
#[derive(Clone, Debug)]
pub struct NovatelAlmanac {
    decoder: Decoder,
    retry: Retry,
    /// Once the command is taken: when the log must have come. It takes 5 s at 9600 baud.
    log_due_us: Option<u64>,
    /// An error may also answer what was sent before, so it counts only if nothing better comes.
    saw_error: bool,
    damaged: u8,
    done: bool,
    ending: Ending,
}

impl NovatelAlmanac {
    /// `now` completes the dates of any other messages.
    pub fn new(now: GpsTime) -> Self {
        let (decoder, retry) = (Decoder::new(now, LeapSeconds::BUILT_IN), Retry::default());
        Self { decoder, retry, log_due_us: None, saw_error: false, damaged: 0, done: false, ending: Ending::default() }
    }
}

impl Logic for NovatelAlmanac {
    fn hear_bytes(&mut self, bytes: &[u8], cx: &mut Context<'_>) {
        let is_ours = |protocol| protocol == Protocol::Novatel;
        mixed::decode(&mut self.decoder, bytes, is_ours, |read| match read.map(|read| (read.body, read.frame)) {
            Ok((Body::Novatel(Message::Response { ok: true, .. }), _)) => {
                cx.replies.note_answer(cx.now_us);
                self.log_due_us.get_or_insert(cx.after_ms(cx.timeouts.dump_ms));
            }
            Ok((Body::Novatel(Message::Response { .. }), _)) => self.saw_error = true,
            Ok((Body::Novatel(Message::Log(log)), frame)) if log.almanac_count.is_some() && !self.done => {
                self.done = true;
                if log.almanac_count > Some(0) {
                    cx.emit(Event::Record(frame));
                }
            }
            Ok((_, frame)) if !frame.bytes.is_empty() => cx.emit(Event::Message(frame)),
            Err(_) if self.log_due_us.take().is_some() => {
                (self.damaged, self.retry) = (self.damaged.saturating_add(1), Retry::default())
            }
            _ => {}
        });
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        match self.log_due_us {
            _ if self.done => return Ok(Next::Done),
            _ if self.damaged >= MAX_TRIES => return Err(Failure::BrokenDump),
            Some(due_us) if cx.is_before(due_us) => return Ok(Next::Wait),
            Some(_) => return Err(Failure::TimedOut("the almanac log")),
            None => {}
        }
        let next = self.retry.ask(NAME, cx, || REQUEST_ALMANAC.iter().for_each(|&byte| _ = out.byte(byte)));
        if next == Ok(Next::Send) {
            cx.progress(Stage::Saving, 0, 1);
        }
        next.map_err(|failure| if self.saw_error { Failure::Refused(NAME) } else { failure })
    }
}

procedure!(NovatelAlmanac);
