//! When to send the time or the position. Each is written anew for every try, so it has no slot.

use super::quirks::{ReplyStyle, Verdict};
use crate::shared::failure::Failure;
use crate::shared::procedure::{Context, Next, Retry};
use crate::shared::report::Answer;

/// With the default timeouts, so many fenced tries outlast the second for which a receiver that has
/// just restarted may ignore the time.
const FENCED_TRIES: u16 = 3;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Initial {
    pub(super) answer: Answer,
    /// It is wanted, and is neither accepted nor given up.
    is_open: bool,
    was_not_ready: bool,
    retry: Retry,
}

impl Initial {
    pub(super) fn new(is_wanted: bool) -> Self {
        Self { is_open: is_wanted, ..Self::default() }
    }

    pub(super) fn is_awaited(&self) -> bool {
        self.is_open && self.answer == Answer::Unanswered && self.retry.tries > 0
    }

    /// Whether the first try has failed.
    pub(super) fn is_overdue(&self) -> bool {
        self.is_open && (self.retry.tries > 1 || self.answer == Answer::Refused)
    }

    /// Ends the wait between two tries, but not the deadline of all.
    pub(super) fn repeat_at_once(&mut self) {
        self.retry.last_us = 0;
    }

    /// Has it sent anew, whatever was answered so far.
    pub(super) fn start_over(&mut self) {
        if self.answer != Answer::NotSent {
            *self = Self { answer: Answer::Unanswered, is_open: true, ..Self::default() };
        }
    }

    /// `Send` if the message is to be written, and `Done` once it is settled. `is_fenced` says that
    /// no answer to the last try can still come.
    pub(super) fn advance(
        &mut self,
        name: &'static str,
        replies: ReplyStyle,
        max_resends: u8,
        is_fenced: bool,
        cx: &Context<'_>,
    ) -> Result<Next, Failure> {
        let is_refused = self.answer == Answer::Refused;
        let next = match replies {
            _ if !self.is_open || self.answer == Answer::Accepted => Next::Done,
            ReplyStyle::Dependable if is_refused && !self.was_not_ready => Next::Done,
            ReplyStyle::Dependable => match self.retry.poll(cx, name) {
                Err(_) if self.was_not_ready => {
                    self.answer = Answer::Refused;
                    Next::Done
                }
                next => next?,
            },
            ReplyStyle::NoneToTime => {
                let was_last_try = self.retry.tries > max_resends.into();
                match self.retry.every(cx.reply_ms(), u32::MAX, cx).unwrap_or(Next::Done) {
                    next if was_last_try && (is_refused || next == Next::Send) => Next::Done,
                    Next::Send => {
                        // The wait begins once the bytes before it have left.
                        self.retry.postpone(cx.free_us());
                        Next::Send
                    }
                    next => next,
                }
            }
            ReplyStyle::MayBeDropped if !is_fenced && !is_refused && self.retry.tries > 0 => Next::Wait,
            ReplyStyle::MayBeDropped if self.retry.tries == FENCED_TRIES => Next::Done,
            ReplyStyle::MayBeDropped => self.retry.every(0, u32::MAX, cx).unwrap_or(Next::Done),
        };
        if next == Next::Send {
            self.answer = Answer::Unanswered;
        }
        self.is_open = next != Next::Done;
        Ok(next)
    }

    pub(super) fn hear(&mut self, verdict: Verdict) {
        if self.retry.tries > 0 && self.answer != Answer::Accepted {
            self.answer = if verdict == Verdict::Accepted { Answer::Accepted } else { Answer::Refused };
            self.was_not_ready = verdict == Verdict::NotReady;
        }
    }
}
