//! Injecting into a Teseo: time and position, ephemerides, almanacs, and the proof by read-back.
//!
//! This knows a record's id and bytes alone. What needs its orbit is in [`judge`](super::judge).

mod engine;
mod records;
mod slot;
mod time;

use gnss_codec::framer;
use gnss_codec::teseo::{Command, Packed, Reply};
use gnss_proto::text::Text;
use gnss_proto::{Invalid, Kind};
pub use slot::Slot;

use self::engine::Suspension;
use self::records::Records;
use self::time::TimeSetter;
use crate::Failure;
use crate::receivers::teseo::{hear_probe_answer, is_banner, is_echo};
use crate::shared::options::{Clock, Options};
use crate::shared::outcome::Outcome;
use crate::shared::procedure::{Context, Ending, Logic, Next, procedure, sentence};
use crate::shared::reboots::Reboots;
use crate::shared::report::Report;

/// Compares a record that was sent with the one that the receiver holds, at a reading of the steady
/// clock. It gives `None` if they are the same, and otherwise the outcome. The procedure itself
/// does not know what the bytes mean.
pub(super) type Judge = fn(&Packed, &Packed, &Clock, u64) -> Option<Outcome>;

/// The injection of one set of records into a Teseo.
#[derive(Debug)]
pub struct Inject<'a> {
    time: TimeSetter,
    records: Records<'a>,
    engine: Suspension,
    reboots: Reboots,
    timeout_ms: u32,
    ending: Ending,
}

impl<'a> Inject<'a> {
    pub(super) fn judged_by(
        judge: Judge,
        slots: &'a mut [Slot],
        options: &Options,
        clock: Clock,
    ) -> Result<Self, Invalid> {
        if options.send_time {
            Command::InitTime(clock.stamp(clock.now_us, 0)).validate()?;
        }
        Records::validate(slots)?;
        Ok(Self {
            time: TimeSetter::new(options, clock),
            records: Records::new(slots, options, judge),
            engine: Suspension::new(options.suspend_engine),
            reboots: Reboots::default(),
            timeout_ms: options.timeout_ms,
            ending: Ending::default(),
        })
    }

    /// The records, with what is known of each so far.
    pub fn slots(&self) -> &[Slot] {
        self.records.slots
    }

    /// What has happened so far; also after a failure.
    pub fn report(&self) -> Report {
        Report {
            time: self.time.time,
            position: self.time.position,
            sent_gps_time: self.time.sends_gps_time,
            clock: self.time.check,
            engine: self.engine.state,
            resent: self.records.resent,
            missing_systems: self.records.missing_systems,
            ..Report::count(self.slots().iter().map(|slot| (slot.outcome, slot.sends)), self.records.verify)
        }
    }

    /// Says whether the reply is to a command of an injection.
    fn hear_reply(&mut self, reply: Reply, cx: &mut Context<'_>) -> bool {
        use Reply::*;
        let refused = matches!(reply, InitGpsError | InitTimeError | EphemerisError | AlmanacError);
        match reply {
            InitGpsOk | InitGpsError => self.time.hear_reply(true, refused, cx),
            InitTimeOk | InitTimeError => self.time.hear_reply(false, refused, cx),
            EphemerisOk | EphemerisError => self.records.hear_reply(Kind::Ephemeris, refused, cx),
            AlmanacOk | AlmanacError => self.records.hear_reply(Kind::Almanac, refused, cx),
            EngineSuspended => self.engine.hear_reply(),
            _ => return false,
        }
        self.time.receiver_answers = true;
        true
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

impl Logic for Inject<'_> {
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
        let address = sentence.address();
        if address.first() != Some(&b'P') {
            self.engine.hear_output();
            self.time.hear_output(&sentence, cx);
            return false;
        }
        // A damaged record or reply counts as not received.
        if let Ok(Some(packed)) = Packed::parse(&sentence) {
            return self.records.hear_record(&packed, &self.time.clock, cx);
        }
        if Reply::parse(&sentence).ok().flatten().is_some_and(|reply| self.hear_reply(reply, cx)) {
            return true;
        }
        if hear_probe_answer(&mut self.records.fence, &sentence, cx) {
            return self.time.hear_probe_answer();
        }
        let echo = is_echo(address);
        if echo {
            self.records.hear_echo(address);
            if address == Command::RestartEngine.address().as_bytes() {
                self.engine.hear_restart_echo();
            }
        }
        echo
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        self.ending.check_timeout(self.timeout_ms, cx)?;
        self.step(out, cx)
    }

    fn close(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        self.engine.resume(out, cx)
    }
}

procedure!(Inject<'_>, Report, |inject| Ok(inject.report()));
