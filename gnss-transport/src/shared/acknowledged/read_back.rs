//! Asking for each message back, from a receiver that acknowledges none.
//!
//! All messages go first, since the orbits are of use as soon as they arrive. A message that the receiver then does
//! not hold is sent again. The time is asked for as it is sent, and once more at the end: a receiver that has lost
//! it has rebooted, and has lost the messages that were verified too.

use gnss_proto::GpsTime;
use gnss_proto::text::Text;
use gnss_proto::time::WEEK_S;

use super::slot::{MessageSlot, State};
use super::{Inject, Key, Verdict};
use crate::shared::event::Stage;
use crate::shared::failure::Failure;
use crate::shared::outcome::OutcomeCode;
use crate::shared::polls::POLLS_AT_ONCE;
use crate::shared::procedure::{Context, Next};
use crate::shared::report::{Answer, CLOCK_TOLERANCE_S, ClockCheck};

const ROLLOVER_S: i64 = 1024 * WEEK_S;

/// One family's polls.
pub(crate) struct ReadBack {
    /// What errors call them.
    pub(crate) name: &'static str,
    /// Writes the poll for what this message gave the receiver.
    pub(crate) write_poll: fn(&[u8], &mut Text<'_>),
    pub(crate) write_time_poll: fn(&mut Text<'_>),
}

fn is_unread(slot: &MessageSlot<'_>) -> bool {
    (slot.outcome, slot.state) == (OutcomeCode::Sent, State::Settled)
}

impl Inject<'_, '_> {
    /// Messages whose polls stay unanswered end as "sent". It fails if the receiver is mute, or never answered.
    pub(crate) fn read_back(
        &mut self,
        polls: &ReadBack,
        out: &mut Text<'_>,
        cx: &mut Context<'_>,
    ) -> Result<Next, Failure> {
        let unread = || self.window.slots.iter().filter(|slot| is_unread(slot));
        let (count, total) = (unread().count(), self.window.slots.len());
        if self.listing.is_over || (count == 0 && self.time.answer != Answer::Accepted) {
            return Ok(Next::Done);
        }
        let next = match self.listing.next(count.clamp(1, POLLS_AT_ONCE), polls.name, cx) {
            Err(Failure::NoAnswer(_)) if self.has_acknowledged => Next::Done,
            next => next?,
        };
        if next == Next::Send {
            cx.progress(Stage::ReadingBack, total - count, total);
            unread().take(POLLS_AT_ONCE).for_each(|slot| (polls.write_poll)(slot.bytes(), out));
            if count == 0 {
                (polls.write_time_poll)(out);
            }
        }
        Ok(next)
    }

    /// Takes the answer to the poll for the message of this key. `judge` is given that message, and the time.
    pub(crate) fn hear_held(&mut self, key: Key, judge: &dyn Fn(&[u8], GpsTime) -> OutcomeCode, cx: &Context<'_>) {
        if !self.awaits_list() {
            return;
        }
        self.has_acknowledged = true;
        self.fence.hear_other_reply();
        let key_of = self.quirks.key_of;
        let Some(slot) = self.window.slots.iter_mut().find(|slot| key_of(slot.bytes()) == key) else { return };
        let outcome = judge(slot.bytes(), self.clock.at(cx.now_us));
        let is_held = matches!(outcome, OutcomeCode::Verified | OutcomeCode::Superseded);
        if is_unread(slot) {
            self.listing.hear(cx);
            slot.settle(outcome);
            if !is_held {
                slot.resend(self.plan.max_resends);
            }
        } else if is_held && slot.sends() > 0 {
            // The answer before this one was to a poll from before the last copy.
            slot.settle(outcome);
        }
    }

    /// Takes one of our own polls. The line echoes, so our own messages have passed for answers.
    pub(crate) fn hear_echo(&mut self, polls: &ReadBack, cx: &Context<'_>) {
        self.start_over(cx.now_us);
        self.ending.stop(Failure::NoAnswer(polls.name));
    }

    /// Takes the answer to the poll for the time: what the receiver's clock showed, if it has one.
    pub(crate) fn hear_held_time(&mut self, shown: Option<GpsTime>, cx: &mut Context<'_>) {
        let Some(started_us) = self.ending.started_us.filter(|_| !self.is_recovering()) else { return };
        match (shown, self.time.answer) {
            (_, Answer::NotSent) => {}
            (None, Answer::Accepted) => {
                self.reboots.count(&mut self.ending, cx);
                self.start_over(cx.now_us);
            }
            (Some(_), Answer::Accepted) => {
                self.listing.is_over |= self.listing.have_begun() && !self.window.slots.iter().any(is_unread);
            }
            (None, _) => self.hear_time(Verdict::NotReady),
            (Some(shown), _) => {
                // The answer may have waited in the receiver's output queue for seconds.
                let [first_s, last_s] = [started_us, cx.now_us].map(|at_us| self.clock.at(at_us).seconds());
                let rollovers = (last_s - shown.seconds() + ROLLOVER_S / 2) / ROLLOVER_S;
                let shown_s = shown.seconds() + rollovers * ROLLOVER_S;
                let is_right = (first_s - CLOCK_TOLERANCE_S..=last_s + CLOCK_TOLERANCE_S).contains(&shown_s);
                self.check = match rollovers {
                    0 if is_right => ClockCheck::Confirmed,
                    1.. if is_right => ClockCheck::WeeksBehind(rollovers as u32 * 1024),
                    _ => ClockCheck::off_by(shown.seconds() - last_s),
                };
                self.hear_time(if is_right { Verdict::Accepted } else { Verdict::Refused });
            }
        }
    }
}
