//! Injecting into a Teseo: time and position, ephemerides, almanacs, and the proof by read-back.
//!
//! This knows a record's id and bytes alone. What needs its orbit is in [`judge`](super::judge).

mod engine;
mod records;
mod slot;
mod time;

use gnss_codec::framer;
use gnss_codec::teseo::Packed;
use gnss_codec::teseo::assistance::Answer;
use gnss_proto::text::Text;
pub(crate) use slot::{Progress, RecordSlot};

use self::engine::Suspension;
use self::records::Records;
use self::time::TimeSetter;
use crate::Failure;
use crate::receivers::teseo::{hear_probe_answer, is_banner};
use crate::shared::options::{Clock, Plan};
use crate::shared::procedure::{Context, Ending, Ends, Logic, Next, sentence};
use crate::shared::reboots::Reboots;
use crate::shared::report::Report;

/// The injection of one set of records into a Teseo.
#[derive(Debug)]
pub(crate) struct Injection<'a, S> {
    time: TimeSetter,
    records: Records<'a, S>,
    engine: Suspension,
    reboots: Reboots,
    timeout_ms: u32,
    pub(crate) ending: Ending,
}

impl<'a, S: RecordSlot> Injection<'a, S> {
    /// For slots that are new, of which no two are of one kind and id, and for a time that a Teseo takes.
    pub(crate) fn new(slots: &'a mut [S], plan: &Plan, clock: Clock) -> Self {
        Self {
            time: TimeSetter::new(plan, clock),
            records: Records::new(slots, plan),
            engine: Suspension::new(plan.suspend_engine),
            reboots: Reboots::default(),
            timeout_ms: plan.timeout_ms,
            ending: Ending::default(),
        }
    }

    pub(crate) fn slots(&self) -> &[S] {
        self.records.slots
    }

    pub(crate) fn report(&self) -> Report {
        Report {
            time: self.time.time,
            position: self.time.position,
            sent_gps_time: self.time.sends_gps_time,
            clock: self.time.check,
            engine: self.engine.state,
            missing_systems: self.records.missing_systems,
            ..Report::count(
                self.slots().iter().map(S::progress).map(|slot| (slot.outcome, slot.sends)),
                self.records.verify,
            )
        }
    }

    fn step(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let time = self.time.advance(out, cx)?;
        if time == Next::Send && self.time.is_starting_over() {
            // The receiver missed the time, so it may have missed all that followed.
            self.records.start_over();
            self.engine.start_over(false);
        }
        if time == Next::Send || self.time.blocks_records(cx) {
            return Ok(time);
        }
        if self.engine.suspend(out) || self.records.send(out, cx) {
            return Ok(Next::Send);
        }
        if time != Next::Done {
            return Ok(time);
        }
        let mut next = self.records.check(out, cx)?;
        if next == Next::Done {
            next = self.engine.resume(out, cx);
        }
        if next == Next::Done && self.records.verify {
            next = self.time.wait_for_clock(cx);
        }
        Ok(next)
    }
}

impl<S: RecordSlot> Logic for Injection<'_, S> {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        let Some(sentence) = sentence(input) else { return false };
        if is_banner(&sentence) && self.ending.started_us.is_some() {
            self.reboots.count(&mut self.ending, cx);
            self.time.start_over();
            self.records.start_over();
            // After a failure, further banners must not prolong the tries to resume.
            if self.ending.failure.is_none() {
                self.engine.start_over(true);
            }
            return false;
        }
        match Answer::parse(&sentence) {
            None if sentence.text().get(1) == Some(&b'P') => return false,
            None => {
                self.engine.hear_output();
                self.time.hear_output(&sentence, cx);
                return false;
            }
            // A damaged record counts as not received.
            Some(Answer::Record) => {
                let held = Packed::parse_quietly(&sentence);
                return held.as_ref().is_some_and(|held| self.records.hear_record(held, &self.time.clock, cx));
            }
            Some(answer @ (Answer::Version | Answer::StagpsStatus)) => {
                hear_probe_answer(&mut self.records.fence, answer, cx);
                return self.time.hear_probe_answer();
            }
            Some(echo @ (Answer::DumpEcho(_) | Answer::RestartEngineEcho | Answer::Echo)) => {
                self.records.hear_echo(echo);
                if echo == Answer::RestartEngineEcho {
                    self.engine.hear_restart_echo();
                }
                return true;
            }
            Some(Answer::Time { with_position, refused }) => self.time.hear_reply(with_position, refused, cx),
            Some(Answer::Stored { kind, refused }) => self.records.hear_reply(kind, refused, cx),
            Some(Answer::EngineSuspended) => self.engine.hear_reply(),
        }
        self.time.receiver_answers = true;
        true
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        self.ending.check_timeout(self.timeout_ms, cx)?;
        self.step(out, cx)
    }

    fn close(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        self.engine.resume(out, cx)
    }
}

impl<S> Ends for Injection<'_, S> {
    fn ending(&mut self) -> &mut Ending {
        &mut self.ending
    }
}
