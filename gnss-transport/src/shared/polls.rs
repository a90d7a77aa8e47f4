//! Asking a receiver for many records, a few at a time.

use super::failure::Failure;
use super::procedure::{Context, Next, Retry};

/// So many answers fit the output queue of a receiver beside a second of its NMEA.
pub(crate) const POLLS_AT_ONCE: usize = 4;

/// The timing of a round of polls. The next round follows the last answer, or repeats the polls that are unanswered.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Polls {
    pub(crate) retry: Retry,
    /// How many polls of this round are unanswered.
    due: u8,
    /// Nothing more is to be asked.
    pub(crate) is_over: bool,
}

impl Polls {
    /// `Send` if the next `count` polls are to be written. It fails once no answer has come for
    /// [`Timeouts::command_ms`](crate::Timeouts::command_ms).
    pub(crate) fn next(&mut self, count: usize, name: &'static str, cx: &Context<'_>) -> Result<Next, Failure> {
        if self.due == 0 {
            self.retry = Retry::default();
        }
        let next = self.retry.poll(cx, name)?;
        if next == Next::Send {
            self.due = count as u8;
        }
        Ok(next)
    }

    pub(crate) fn have_begun(&self) -> bool {
        self.retry.tries > 0
    }

    /// Takes the first answer to one of the polls.
    pub(crate) fn hear(&mut self, cx: &Context<'_>) {
        self.due = self.due.saturating_sub(1);
        self.retry.postpone(cx.now_us);
    }
}
