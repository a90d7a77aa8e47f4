//! Which messages are in flight, and which of them an answer is for.
//!
//! - As many bytes go at once as the receiver's buffer holds.
//! - Answers that are late say nothing of that buffer, since they queue behind the receiver's other
//!   output. So more messages go ahead of them, but with gaps and no faster than at 9600 baud, and
//!   only until one is lost.
//! - A receiver answers in order, so an answer shows that earlier ones will not come.
//! - An unanswered message is sent again. It ends as "sent", since silence is no refusal.
//! - Answers that look alike are matched to their messages by their order, which holds only once all
//!   have come. If one is missing, none counts, and such messages then go one at a time.
//! - While a late answer could be taken for the next message's, that message waits for a fence.
//! - If answers stop while the receiver goes on talking, the rest is sent once, with gaps.

use core::ops::Range;

use gnss_proto::text::Text;

use super::quirks::{Key, Quirks, Verdict};
use super::slot::{MessageSlot, State};
use crate::shared::event::Stage;
use crate::shared::failure::Failure;
use crate::shared::outcome::OutcomeCode;
use crate::shared::procedure::{Context, Next};

/// How long all sending rests when the receiver is not ready.
const PAUSE_MS: u32 = 500;
/// The most messages that go ahead of late answers. Each answer is compared with them all, so this bounds the time
/// that a chunk of answers takes on a microcontroller.
const MAX_AHEAD: usize = 64;
/// The time of one byte at 9600 baud, the slowest rate with which any of these receivers is sold.
const SLOW_BYTE_US: u64 = 1042;

#[derive(Debug)]
pub(crate) struct Window<'a, 'm> {
    pub(crate) slots: &'a mut [MessageSlot<'m>],
    /// The slots outside this range wait for no answer. So an answer costs no more with a large bundle.
    open: Range<usize>,
    pub(super) max_bytes: usize,
    quirks: &'static Quirks,
    max_resends: u8,
    copies_sent: u32,
    pub(super) expects_answers: bool,
    /// Send cautiously: wait for late answers, and send messages whose answers look alike one at a time. This is
    /// set after a loss, and from the start if no message may be resent.
    is_wary: bool,
    /// Two messages whose answers look alike have been unanswered at once. Until then none need be looked for.
    has_look_alikes: bool,
    /// When the last message would have left a line of 9600 baud.
    slow_idle_us: u64,
    paused_until_us: u64,
    /// When the wait for every answer last began afresh.
    postponed_us: u64,
    /// When "not ready" becomes a refusal. The first such answer sets it. It is cleared when the
    /// receiver accepts a message that it had put off, since it was then ready in time.
    ready_by_us: Option<u64>,
    /// When the oldest copy since the last answer was sent, and [`Context::heard`] at that time.
    silence: Option<(u64, u32)>,
}

/// The open slots, as an answer finds them.
struct Survey {
    /// How many messages owe an answer like this one, and the slot of the first that was sent.
    fits: usize,
    oldest_fit: Option<usize>,
    are_fits_in_flight: bool,
    first_order_in_flight: u32,
}

impl<'a, 'm> Window<'a, 'm> {
    pub(super) fn new(slots: &'a mut [MessageSlot<'m>], quirks: &'static Quirks, max_resends: u8) -> Self {
        Self {
            slots,
            open: 0..0,
            max_bytes: quirks.window_bytes,
            quirks,
            max_resends,
            copies_sent: 0,
            expects_answers: quirks.acknowledges(),
            is_wary: max_resends == 0,
            has_look_alikes: false,
            slow_idle_us: 0,
            paused_until_us: 0,
            postponed_us: 0,
            ready_by_us: None,
            silence: None,
        }
    }

    pub(super) fn copy_without_slots(&self) -> Window<'static, 'static> {
        Window { slots: &mut [], open: 0..0, ..*self }
    }

    /// Sends each message that is left once, with gaps, for a receiver that will not answer.
    pub(super) fn expect_no_answers(&mut self) {
        self.expects_answers = false;
        self.slots.iter_mut().filter(|slot| slot.sends > 0).for_each(|slot| slot.state = State::Settled);
    }

    /// Queues all that was sent again, and forgets the answers to it.
    pub(super) fn start_over(&mut self) {
        self.slots.iter_mut().for_each(MessageSlot::start_over);
        (self.expects_answers, self.ready_by_us, self.silence) = (self.quirks.acknowledges(), None, None);
    }

    /// For when the receiver turns out not to have been acknowledging so far.
    pub(super) fn prove_later(&mut self) {
        for slot in self.slots.iter_mut().filter(|slot| slot.is_in_flight()) {
            (slot.state, slot.unanswered) = (State::Unproven, 0);
        }
        self.silence = None;
    }

    /// Begins the wait for each answer afresh.
    pub(super) fn postpone(&mut self, cx: &Context<'_>) {
        self.postponed_us = self.postponed_us.max(cx.now_us);
    }

    /// Whether an answer that is overdue could be taken for that to the next message.
    pub(super) fn needs_fence(&self) -> bool {
        self.expects_answers
            && self.next().is_some_and(|next| self.has_look_alike(next, &|other| !other.is_in_flight()))
    }

    /// For when a fence has shown that the overdue answers will not come.
    pub(super) fn forget_overdue_answers(&mut self) {
        self.slots.iter_mut().filter(|slot| !slot.is_in_flight()).for_each(|slot| slot.unanswered = 0);
    }

    /// Queues the messages whose answers are overdue again. After `command_ms` without any answer it
    /// stops expecting them, and fails if there was no other input either.
    pub(super) fn expire(&mut self, cx: &Context<'_>) -> Result<(), Failure> {
        let wait_ms = if cx.is_delay_unknown() { cx.command_ms() } else { cx.reply_ms() };
        let postponed_us = self.postponed_us;
        let has_expired = self.give_up(&|slot| !cx.is_within(wait_ms, slot.awaited_us.max(postponed_us)));
        match self.silence {
            Some((since_us, heard)) if has_expired && !cx.is_within(cx.command_ms(), since_us) => {
                self.expect_no_answers();
                if heard == cx.heard { Err(Failure::Mute) } else { Ok(()) }
            }
            _ => Ok(()),
        }
    }

    /// Sends the next message if there is room, or if it `may_go_ahead` of late answers. `Done` once
    /// every message is settled.
    pub(super) fn advance(&mut self, may_go_ahead: bool, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        let is_busy = self.in_flight().next().is_some();
        let Some(next) = self.next() else { return if is_busy { Next::Wait } else { Next::Done } };
        if is_busy && !self.may_join(next, may_go_ahead, cx)
            || self.expects_answers && cx.is_before(self.paused_until_us)
        {
            return Next::Wait;
        }
        self.send(next, out, cx);
        Next::Send
    }

    /// Takes an answer, with its key if it has one.
    pub(super) fn hear(&mut self, key: Option<Key>, verdict: Verdict, cx: &Context<'_>) {
        self.is_wary |= verdict == Verdict::NotReady && self.in_flight_bytes() > self.max_bytes;
        let survey = self.survey(key);
        let (Some(oldest), is_certain) = (survey.oldest_fit, survey.fits == 1) else { return };
        if !is_certain && !survey.are_fits_in_flight {
            return;
        }
        let slot = &mut self.slots[oldest];
        slot.unanswered -= 1;
        // With several copies out, it is not known which of them is answered.
        let answered_order = if slot.unanswered == 0 { slot.order } else { 0 };
        if is_certain {
            self.credit(oldest, verdict, cx);
        } else {
            slot.state = State::Presumed(verdict);
        }
        if survey.first_order_in_flight < answered_order {
            self.give_up(&|slot| slot.order < answered_order);
        }
        if self.has_look_alikes && !self.has_look_alike(oldest, &|other| other.is_in_flight()) {
            self.confirm_presumed(oldest, cx);
        }
        // The receiver is working through its input, however slowly.
        self.silence = None;
        self.postpone(cx);
    }

    pub(super) fn in_flight(&self) -> impl Iterator<Item = &MessageSlot<'m>> {
        self.open_slots().iter().filter(|slot| slot.is_in_flight())
    }

    /// The message that was sent last.
    pub(crate) fn last_sent(&self) -> Option<&'m [u8]> {
        self.slots.iter().find(|slot| slot.order == self.copies_sent).map(MessageSlot::bytes)
    }

    pub(super) fn has_accepted(&self) -> bool {
        self.slots.iter().any(|slot| slot.outcome == OutcomeCode::Accepted)
    }

    fn open_slots(&self) -> &[MessageSlot<'m>] {
        self.slots.get(self.open.clone()).unwrap_or_default()
    }

    /// A chunk of input may hold dozens of answers, so each gets only this one pass over the slots.
    fn survey(&mut self, key: Option<Key>) -> Survey {
        self.open.start += self.open_slots().iter().take_while(|slot| !slot.is_open()).count();
        let key_of = self.quirks.key_of;
        let mut survey =
            Survey { fits: 0, oldest_fit: None, are_fits_in_flight: true, first_order_in_flight: u32::MAX };
        for (index, slot) in self.open_slots().iter().enumerate().filter(|(_, slot)| slot.unanswered > 0) {
            if slot.is_in_flight() {
                survey.first_order_in_flight = survey.first_order_in_flight.min(slot.order);
            }
            if key.is_none_or(|key| key == key_of(slot.bytes())) {
                survey.fits += 1;
                survey.are_fits_in_flight &= slot.is_in_flight();
                if survey.oldest_fit.is_none_or(|oldest| slot.order < self.slots[oldest].order) {
                    survey.oldest_fit = Some(self.open.start + index);
                }
            }
        }
        survey
    }

    fn next(&self) -> Option<usize> {
        let first = |state| self.slots.iter().position(|slot| slot.state == state);
        first(State::Queued).or_else(|| first(State::Unproven))
    }

    fn look_alike(&self, one: usize, other: usize) -> bool {
        let key_of = |index: usize| (self.quirks.key_of)(self.slots[index].bytes());
        self.quirks.answers_may_lack_key || key_of(one) == key_of(other)
    }

    /// Whether `is_wanted` holds for another unanswered message whose answer would look like the answer to slot
    /// `index`.
    fn has_look_alike(&self, index: usize, is_wanted: &dyn Fn(&MessageSlot<'_>) -> bool) -> bool {
        (self.open.start..).zip(self.open_slots()).any(|(other, slot)| {
            slot.unanswered > 0 && other != index && is_wanted(slot) && self.look_alike(index, other)
        })
    }

    fn in_flight_bytes(&self) -> usize {
        self.in_flight().map(|slot| slot.bytes().len()).sum()
    }

    /// Whether slot `next` may join the messages in flight now.
    fn may_join(&self, next: usize, may_go_ahead: bool, cx: &Context<'_>) -> bool {
        // Answers can be matched to messages by their order only while each message awaits exactly one answer.
        if self.has_look_alike(next, &|other| other.is_in_flight() && (self.is_wary || other.unanswered != 1)) {
            return false;
        }
        self.in_flight_bytes() + self.slots[next].bytes().len() <= self.max_bytes
            || may_go_ahead
                && !self.is_wary
                && self.in_flight().count() < MAX_AHEAD
                && !cx.is_within(self.quirks.ahead_gap_ms, cx.idle_us.max(self.slow_idle_us))
    }

    fn credit(&mut self, index: usize, verdict: Verdict, cx: &Context<'_>) {
        let slot = &mut self.slots[index];
        match verdict {
            Verdict::Accepted => {
                self.ready_by_us.take_if(|_| slot.was_put_off);
                slot.settle(OutcomeCode::Accepted);
            }
            _ if slot.outcome == OutcomeCode::Accepted => {}
            Verdict::Unsupported => slot.settle(OutcomeCode::Unsupported),
            Verdict::NotReady if self.expects_answers => {
                slot.settle(OutcomeCode::Refused);
                if cx.now_us < *self.ready_by_us.get_or_insert(cx.after_ms(cx.command_ms())) {
                    (slot.state, slot.was_put_off, self.paused_until_us) = (State::Queued, true, cx.after_ms(PAUSE_MS));
                }
            }
            Verdict::Refused | Verdict::NotReady => {
                slot.outcome = OutcomeCode::Refused;
                if matches!(slot.state, State::InFlight | State::Presumed(_)) {
                    slot.resend(self.max_resends);
                }
            }
        }
    }

    /// Every answer that looks like the one to slot `last` has come, so each was its message's own.
    fn confirm_presumed(&mut self, last: usize, cx: &Context<'_>) {
        for index in self.open.clone() {
            match self.slots[index].state {
                State::Presumed(verdict) if self.look_alike(last, index) => self.credit(index, verdict, cx),
                _ => {}
            }
        }
    }

    /// Stops waiting for the messages in flight for which `is_lost` holds, and says whether there were
    /// any. A missing answer may be that to any look-alike, so those are sent again too.
    fn give_up(&mut self, is_lost: &dyn Fn(&MessageSlot<'_>) -> bool) -> bool {
        let mut has_lost = false;
        for lost in self.open.clone() {
            if !self.slots[lost].is_in_flight() || !is_lost(&self.slots[lost]) {
                continue;
            }
            for index in if self.has_look_alikes { self.open.clone() } else { lost..lost + 1 } {
                match self.slots[index].state {
                    State::InFlight if self.look_alike(lost, index) => _ = self.slots[index].resend(self.max_resends),
                    State::Presumed(_) if self.look_alike(lost, index) => self.slots[index].state = State::Queued,
                    _ => {}
                }
            }
            (has_lost, self.is_wary) = (true, true);
        }
        has_lost
    }

    fn send(&mut self, index: usize, out: &mut Text<'_>, cx: &mut Context<'_>) {
        self.has_look_alikes |= self.has_look_alike(index, &|_| true);
        self.copies_sent += 1;
        self.open = self.open.start.min(index)..self.open.end.max(index + 1);
        self.silence.get_or_insert((cx.now_us, cx.heard));
        let slot = &mut self.slots[index];
        slot.outcome = OutcomeCode::Sent;
        (slot.sends, slot.unanswered) = (slot.sends.saturating_add(1), slot.unanswered.saturating_add(1));
        slot.state = if self.expects_answers { State::InFlight } else { State::Settled };
        (slot.order, slot.awaited_us) = (self.copies_sent, cx.free_us());
        self.slow_idle_us = slot.awaited_us.saturating_add(slot.bytes().len() as u64 * SLOW_BYTE_US);
        slot.bytes().iter().for_each(|&byte| _ = out.byte(byte));
        if slot.sends == 1 {
            cx.progress(Stage::Sending, self.slots.iter().filter(|slot| slot.sends > 0).count(), self.slots.len());
        }
    }
}
