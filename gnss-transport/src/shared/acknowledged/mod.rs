//! The one injection for all receivers that acknowledge each message.
//!
//! It switches acknowledgements on, sends the time, the position and the messages, asks what the
//! receiver then holds, and puts the setting back. A family's [`Quirks`] say which of these steps it
//! has, and write and read its bytes. If the receiver reboots, or turns out to have missed the time,
//! all begins again. A receiver that acknowledges no message is asked for each one back instead.

mod head_start;
mod initial;
mod list;
mod quirks;
mod read_back;
pub(crate) mod setting;
mod slot;
mod window;
mod wrapper;

use gnss_codec::sentence::Sentence;
use gnss_codec::{framer, nmea};
use gnss_proto::text::Text;
pub use quirks::Quirks;
pub(crate) use quirks::{Key, List, ReplyStyle, Verdict, key};
pub(crate) use read_back::ReadBack;
pub use slot::MessageSlot;
pub(crate) use wrapper::wraps_injection;

use self::head_start::HeadStart;
use self::initial::Initial;
use self::setting::Setting;
use self::window::Window;
use super::event::{Event, Notice};
use super::failure::Failure;
use super::fence::Fence;
use super::options::{Clock, Options, Plan};
use super::polls::Polls;
use super::procedure::{Context, Ending, Logic, Next, Pacing, procedure};
use super::reboots::{BANNER_MS, Reboots};
use super::report::{Answer, CLOCK_TOLERANCE_S, ClockCheck, Report};
use super::wake::Wake;

/// The quiet between messages whose answers are dropped, which is reported to work on an L76K.
const UNANSWERED_GAP_MS: u32 = 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fencing {
    /// Answers may be on their way.
    Open,
    /// Since this time.
    Asking(u64),
    /// The injection is to start again once a fence, asked from this time on, has been answered. No
    /// answer to a message counts until then.
    Recovering(u64),
    /// Nothing was sent since the fence was answered, so no answer is on its way.
    Passed,
}

/// The injection of ready-made messages into a receiver that acknowledges each one.
#[derive(Debug)]
pub struct Inject<'a, 'm> {
    quirks: &'static Quirks,
    pub(crate) plan: Plan,
    clock: Clock,
    wake: Wake,
    pub(crate) setting: Setting,
    head_start: HeadStart,
    time: Initial,
    position: Initial,
    pub(crate) window: Window<'a, 'm>,
    pub(crate) fence: Fence,
    fencing: Fencing,
    /// The questions about what the receiver holds.
    listing: Polls,
    held: Option<usize>,
    /// `Some` if it has no message to acknowledge, with the number of records that it cannot load.
    unloadable: Option<usize>,
    has_acknowledged: bool,
    /// The link was found to drop the acknowledgements.
    are_answers_dropped: bool,
    check: ClockCheck,
    reboots: Reboots,
    ending: Ending,
}

impl<'a, 'm> Inject<'a, 'm> {
    /// Each slot holds one whole message.
    pub fn new(quirks: &'static Quirks, slots: &'a mut [MessageSlot<'m>], options: &Options, clock: Clock) -> Self {
        slots.iter_mut().for_each(|slot| *slot = MessageSlot::new(slot.bytes()));
        Self::planned(quirks, slots, &options.into(), clock)
    }

    /// For slots that are new.
    pub(crate) fn planned(
        quirks: &'static Quirks,
        slots: &'a mut [MessageSlot<'m>],
        plan: &Plan,
        clock: Clock,
    ) -> Self {
        let plan = Plan { place: plan.place_within(quirks.position_limit_m), ..*plan };
        Self {
            quirks,
            plan,
            clock,
            wake: Wake::new(quirks.wake),
            setting: Setting::new(quirks.setting),
            head_start: HeadStart::default(),
            time: Initial::new(plan.send_time),
            position: Initial::new(plan.send_time && plan.place.is_some()),
            window: Window::new(slots, quirks, plan.max_resends),
            fence: Fence::default(),
            fencing: Fencing::Passed,
            listing: Polls::default(),
            held: None,
            unloadable: None,
            has_acknowledged: false,
            are_answers_dropped: false,
            check: ClockCheck::Unconfirmed,
            reboots: Reboots::default(),
            ending: Ending::default(),
        }
    }

    /// Sends time and position alone, and reports so many records as ones that the receiver cannot load.
    pub(crate) fn without_orbits(quirks: &'static Quirks, unloadable: usize, options: &Options, clock: Clock) -> Self {
        Self { unloadable: Some(unloadable), ..Self::new(quirks, &mut [], options, clock) }
    }

    /// Sets how many bytes of messages may go at once, in place of the family's own limit.
    #[must_use]
    pub fn with_window(mut self, bytes: usize) -> Self {
        self.window.max_bytes = bytes;
        self
    }

    pub(crate) fn copy_without_slots(&self) -> Inject<'static, 'static> {
        Inject { window: self.window.copy_without_slots(), ..*self }
    }

    /// The messages and their outcomes so far.
    pub fn slots(&self) -> &[MessageSlot<'m>] {
        self.window.slots
    }

    /// What has happened so far; also after a failure.
    pub fn report(&self) -> Report {
        let acknowledges = self.quirks.acknowledges();
        let outcomes = self.slots().iter().map(|slot| (slot.outcome, slot.sends()));
        let counts = Report::count(outcomes, !acknowledges && self.plan.verify);
        let (time, unloadable) = (self.time.answer, self.unloadable.unwrap_or(0));
        let is_position_in_time = self.quirks.position.is_none() && self.plan.place.is_some();
        Report {
            time,
            position: if is_position_in_time { time } else { self.position.answer },
            sent_gps_time: self.quirks.is_time_gps && time != Answer::NotSent,
            clock: self.check,
            total: counts.total + unloadable,
            unsupported: counts.unsupported + unloadable,
            acknowledged: acknowledges
                && self.unloadable.is_none()
                && (self.has_acknowledged || !self.are_answers_dropped),
            held: self.held,
            ..counts
        }
    }

    /// Withdraws all that the receiver has answered, and sends it again after a fence from `from_us` on.
    fn start_over(&mut self, from_us: u64) {
        self.fence.reset();
        self.window.start_over();
        [&mut self.time, &mut self.position].into_iter().for_each(Initial::start_over);
        (self.fencing, self.head_start.is_endless) = (Fencing::Recovering(from_us), true);
        (self.listing, self.held) = (Polls::default(), None);
        (self.are_answers_dropped, self.check) = (false, ClockCheck::Unconfirmed);
    }

    fn is_recovering(&self) -> bool {
        matches!(self.fencing, Fencing::Recovering(_))
    }

    /// `Done` once the receiver listens again, and no answer from before can still come.
    fn recover(&mut self, out: &mut Text<'_>, cx: &Context<'_>) -> Result<Next, Failure> {
        let Fencing::Recovering(from_us) = self.fencing else { return Ok(Next::Done) };
        let next = if cx.is_before(from_us) { Next::Wait } else { self.fence.poll(&self.quirks.fence, out, cx)? };
        if next == Next::Done {
            self.window.forget_overdue_answers();
            self.setting.start_over();
            self.fencing = Fencing::Passed;
        }
        Ok(next)
    }

    fn step(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let setting = self.open_setting(out, cx)?;
        if setting == Next::Send || !self.setting.is_open() && self.head_start.waits(cx) {
            return Ok(setting);
        }
        let mut next = self.pass_fence(out, cx)?;
        if next == Next::Done {
            next = self.send(out, cx)?;
            if next == Next::Send {
                self.fencing = Fencing::Open;
            }
        }
        Ok(next)
    }

    /// Switches acknowledgements on. What went ahead of that is sent again, since it gets no answer.
    fn open_setting(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let was_open = self.setting.is_open();
        let next = self.setting.open(out, cx)?;
        if next == Next::Send && self.setting.asks_version() {
            self.fence.note_question();
        }
        if !was_open {
            self.window.postpone(cx);
        }
        if !was_open && self.setting.is_open() && next == Next::Send {
            self.window.prove_later();
            [&mut self.time, &mut self.position].into_iter().for_each(Initial::start_over);
        }
        if self.setting.stays_off {
            self.window.expect_no_answers();
        }
        Ok(next)
    }

    /// `Done` unless a late answer may still come that would be misread.
    fn pass_fence(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let may_be_dropped = self.quirks.replies == ReplyStyle::MayBeDropped;
        if matches!(self.fencing, Fencing::Asking(_)) && !may_be_dropped && !self.window.needs_fence() {
            self.fencing = Fencing::Open;
        }
        if self.fencing == Fencing::Open {
            self.window.expire(cx)?;
            if !self.window.needs_fence() && !self.is_early_fence_due(cx) {
                return Ok(Next::Done);
            }
            self.fence.reset();
            self.fencing = Fencing::Asking(cx.now_us);
        }
        if let Fencing::Asking(since_us) = self.fencing {
            match self.fence.poll(&self.quirks.fence, out, cx) {
                Ok(Next::Done) => self.fencing = Fencing::Passed,
                Err(Failure::NoAnswer(_)) if !may_be_dropped => {
                    self.window.expect_no_answers();
                    self.fencing = Fencing::Open;
                    return Ok(Next::Done);
                }
                other => return other,
            }
            // The line has timed this answer from the first message, whose own answer was dropped.
            if !self.has_acknowledged {
                cx.replies.limit_delay(cx.now_us - since_us);
            }
        }
        self.window.expire(cx)?;
        self.window.forget_overdue_answers();
        Ok(Next::Done)
    }

    /// Whether a fence is to show whether an answer is late or was dropped. It would hold up the messages,
    /// so they first get their chance to go ahead, for which the receiver must have printed its NMEA.
    fn is_early_fence_due(&self, cx: &Context<'_>) -> bool {
        let is_awaited = self.time.is_awaited() || self.window.in_flight().next().is_some();
        let is_wanted = self.quirks.replies == ReplyStyle::MayBeDropped && is_awaited;
        let may_go_ahead = self.time.is_awaited() && self.head_start.may_end();
        let quarters = if self.head_start.receiver_talks && !may_go_ahead || self.time.is_overdue() { 1 } else { 3 };
        is_wanted && !cx.is_within(cx.timeouts.reply_ms / 4 * quarters + cx.delay_ms(), cx.idle_us)
    }

    fn send(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let initial = self.send_initial(out, cx)?;
        if initial == Next::Send || self.is_held_up(initial, cx) {
            return Ok(initial);
        }
        self.note_dropped_answers(initial, cx);
        if self.are_answers_dropped && cx.is_within(UNANSWERED_GAP_MS, cx.idle_us) {
            return Ok(Next::Wait);
        }
        // On some u-blox firmware, an answer to a later message shows that time and position will get none.
        let is_initial_awaited = self.quirks.replies != ReplyStyle::NoneToTime || !self.window.has_accepted();
        Ok(match self.window.advance(self.head_start.receiver_talks, out, cx) {
            Next::Done if !self.setting.is_open() => Next::Wait,
            Next::Done if initial != Next::Done && is_initial_awaited => initial,
            Next::Done if self.watches_clock() && cx.is_within(cx.reply_ms(), cx.idle_us) => Next::Wait,
            Next::Done => match self.quirks.list {
                Some(list) if self.plan.verify => (list.ask)(self, out, cx)?,
                _ => Next::Done,
            },
            next => next,
        })
    }

    /// Whether the rest waits for the answer to the time or the position, given their next step.
    fn is_held_up(&mut self, initial: Next, cx: &Context<'_>) -> bool {
        let is_awaited = self.quirks.replies != ReplyStyle::NoneToTime && initial != Next::Done;
        is_awaited && (self.time.is_overdue() || self.position.is_overdue() || self.head_start.waits(cx))
    }

    /// Sends the time or else the position, if one is due. `Done` once both are settled.
    fn send_initial(&mut self, out: &mut Text<'_>, cx: &Context<'_>) -> Result<Next, Failure> {
        let (replies, resends, is_fenced) =
            (self.quirks.replies, self.plan.max_resends, self.fencing == Fencing::Passed);
        let (name, write_time) = self.quirks.time;
        let time = self.time.advance(name, replies, resends, is_fenced, cx)?;
        if time == Next::Send {
            write_time(&self.plan, &self.clock, cx, out);
        }
        let is_position_next = time != Next::Send && !self.is_held_up(time, cx);
        let (true, Some((name, write)), Some(place)) = (is_position_next, self.quirks.position, &self.plan.place)
        else {
            return Ok(time);
        };
        let position = self.position.advance(name, replies, resends, is_fenced, cx)?;
        if position == Next::Send {
            write(place, self.plan.position_accuracy_m, &self.clock, cx, out);
        }
        Ok(if position == Next::Done { time } else { position })
    }

    fn note_dropped_answers(&mut self, initial: Next, cx: &mut Context<'_>) {
        let has_had_none = initial == Next::Done && self.time.answer == Answer::Unanswered && !self.has_acknowledged;
        let may_be_dropped = self.quirks.replies == ReplyStyle::MayBeDropped;
        if may_be_dropped && !self.are_answers_dropped && (has_had_none || !self.window.expects_answers) {
            self.window.expect_no_answers();
            self.are_answers_dropped = true;
            cx.emit(Event::Notice(Notice::AcknowledgementsLost));
        }
    }

    /// Whether the receiver's clock is the only sign of the time that is to be had, and has not yet agreed.
    fn watches_clock(&self) -> bool {
        self.are_answers_dropped && self.time.answer == Answer::Unanswered && self.check != ClockCheck::Confirmed
    }
}

/// What a family's `hear` hook calls.
impl Inject<'_, '_> {
    pub(crate) fn hear_time(&mut self, verdict: Verdict) {
        if !self.is_recovering() {
            self.has_acknowledged = true;
            self.fence.hear_other_reply();
            self.time.hear(verdict);
        }
    }

    pub(crate) fn hear_position(&mut self, verdict: Verdict) {
        self.position.hear(verdict);
    }

    pub(crate) fn hear_message(&mut self, key: Option<Key>, verdict: Verdict, cx: &Context<'_>) {
        if self.is_recovering() {
            return;
        }
        self.has_acknowledged = true;
        self.fence.hear_other_reply();
        // A receiver answers in order, so it may have missed the time, which is to go first.
        if self.time.is_awaited() && self.quirks.replies != ReplyStyle::NoneToTime && !self.head_start.is_endless {
            return self.start_over(cx.now_us);
        }
        self.window.hear(key, verdict, cx);
    }

    /// Takes any sentence of a receiver whose answers may be dropped.
    pub(crate) fn hear_clock(&mut self, sentence: &Sentence<'_>, cx: &Context<'_>) {
        let Some(shown) = self.watches_clock().then(|| nmea::Clock::parse(sentence)?.utc()).flatten() else { return };
        let (now, leap) = (self.clock.at(cx.now_us), &self.clock.leap);
        let ahead_s = shown.to_gps(leap).seconds() - now.seconds();
        self.check = match nmea::weeks_behind(shown.date(), now.to_utc(leap).date()) {
            _ if ahead_s.abs() <= CLOCK_TOLERANCE_S => ClockCheck::Confirmed,
            0 => ClockCheck::off_by(ahead_s),
            weeks => ClockCheck::WeeksBehind(weeks),
        };
    }
}

impl Logic for Inject<'_, '_> {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        if matches!(input, framer::Event::Noise(_)) {
            return false;
        }
        if (self.quirks.is_banner)(input) && self.ending.started_us.is_some() {
            // The further lines of one banner are no further reboots.
            if !matches!(self.fencing, Fencing::Recovering(from_us) if cx.now_us < from_us) {
                self.reboots.count(&mut self.ending, cx);
                self.start_over(cx.after_ms(BANNER_MS));
            }
            return false;
        }
        let is_reply =
            self.quirks.list.is_some_and(|list| (list.hear)(self, input, cx)) || (self.quirks.hear)(self, input, cx);
        self.head_start.receiver_talks |= !is_reply && matches!(input, framer::Event::Frame(_));
        is_reply
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if self.ending.started_us.is_none() && self.unloadable > Some(0) {
            cx.emit(Event::Notice(Notice::CannotLoadOrbits));
        }
        self.ending.check_timeout(self.plan.timeout_ms, cx)?;
        let (was_held, wake) = (self.wake.is_held(), self.wake.poll(out, cx));
        if wake == Next::Send {
            if !was_held && self.slots().iter().any(|slot| slot.sends() > 0) {
                // It slept through those messages, or has rebooted without a banner.
                self.start_over(cx.now_us);
            }
            self.time.repeat_at_once();
            return Ok(wake);
        }
        match self.recover(out, cx)? {
            Next::Done => self.step(out, cx),
            next => Ok(next),
        }
    }

    fn close(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        match self.setting.close(out, cx) {
            Next::Done => self.wake.close(out),
            next => next,
        }
    }

    fn pacing(&self) -> Pacing {
        if self.window.expects_answers && !self.quirks.needs_gap { Pacing::BackToBack } else { Pacing::Gap }
    }
}

procedure!(Inject<'_, '_>, Report, |inject| Ok(inject.report()));
