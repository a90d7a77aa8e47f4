//! Waiting until the receiver has sent everything that earlier messages caused.

use gnss_proto::text::Text;

use super::failure::Failure;
use super::procedure::{Context, Next, Retry};

/// The harmless questions of one family's fence.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Questions {
    /// What errors call them.
    pub(crate) name: &'static str,
    /// One or two. Firmware may know only one of two, so they are tried in turn.
    pub(crate) writers: &'static [fn(&mut Text<'_>)],
    /// The receiver answers late only while other output is queued. So its silence shows that the
    /// earlier questions were lost.
    pub(crate) is_prompt_when_silent: bool,
}

impl Questions {
    pub(crate) const fn one(name: &'static str, writer: &'static [fn(&mut Text<'_>); 1]) -> Self {
        Self { name, writers: writer, is_prompt_when_silent: false }
    }
}

/// A question that is repeated until it is answered. A receiver answers in order, so by then it has
/// sent all its replies to earlier messages, however long its output queue is.
///
/// One `Fence` serves a whole procedure: on a busy line the answers to one round's repeats arrive
/// during the next round, and must not be taken for that round's.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Fence {
    retry: Retry,
    /// For each question, how many of this round are unanswered.
    pending: [u8; 2],
    /// For each question, how many of earlier rounds are unanswered.
    stale: [u8; 2],
    /// The index of the question that was last answered. The next round begins with it.
    preferred: u8,
    passed: bool,
    /// The round before this one passed, and was not given up.
    follows_passed: bool,
}

impl Fence {
    /// Begins another round. Nothing is sent until it is polled.
    pub(crate) fn reset(&mut self) {
        let stale = [0, 1].map(|question| self.stale[question].saturating_add(self.pending[question]));
        *self = Self { stale, preferred: self.preferred, follows_passed: self.passed, ..Self::default() };
    }

    /// `Done` once a question of this round has been answered.
    pub(crate) fn poll(
        &mut self,
        questions: &Questions,
        out: &mut Text<'_>,
        cx: &Context<'_>,
    ) -> Result<Next, Failure> {
        if self.passed {
            return Ok(Next::Done);
        }
        let question = (usize::from(self.preferred) + usize::from(self.retry.tries)) % questions.writers.len();
        let next = self.retry.poll(cx, questions.name)?;
        if next == Next::Send {
            if questions.is_prompt_when_silent && self.retry.tries > 1 && self.retry.is_silent(cx) {
                (self.pending, self.stale) = ([0; 2], [0; 2]);
            }
            self.pending[question] = self.pending[question].saturating_add(1);
            questions.writers[question](out);
        }
        Ok(next)
    }

    /// Restarts the deadline, because the receiver is still working through its queue.
    pub(crate) fn postpone(&mut self, cx: &Context<'_>) {
        self.retry.postpone(cx.now_us);
    }

    /// Takes an answer to the question with this index. False if none was due.
    pub(crate) fn hear(&mut self, question: usize, cx: &Context<'_>) -> bool {
        if self.stale[question] > 0 {
            self.stale[question] -= 1;
            self.postpone(cx);
        } else if self.pending[question] > 0 {
            self.pending[question] -= 1;
            (self.passed, self.stale, self.preferred) = (true, [0; 2], question as u8);
        } else {
            return false;
        }
        true
    }

    /// The same for a family with one question. An earlier round's questions may as well be lost as
    /// late, so after what passes for an answer to one of them it asks again at once.
    pub(crate) fn hear_answer(&mut self, cx: &Context<'_>) -> bool {
        let was_due = self.hear(0, cx);
        if was_due {
            self.retry.last_us = 0;
        }
        was_due
    }

    /// Takes a reply to another message. That was sent after the last round that passed, so the
    /// questions of that round which are still unanswered were lost.
    pub(crate) fn hear_other_reply(&mut self) {
        if self.passed {
            self.pending = [0; 2];
        } else if self.follows_passed {
            self.stale = [0; 2];
        }
    }

    /// Counts the question when another step has asked it, before any message.
    pub(crate) fn note_question(&mut self) {
        (self.pending[0], self.passed) = (self.pending[0].saturating_add(1), true);
    }
}
