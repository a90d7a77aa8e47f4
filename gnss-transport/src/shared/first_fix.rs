//! One run of the vendor's test: restart, assist, and time the first valid fix.

use gnss_codec::framer;
use gnss_codec::navigation::{PreferBinary, Solution};
use gnss_codec::nmea::Coordinates;
use gnss_proto::text::Text;

use crate::shared::procedure::{Context, Ending, Ends, Logic, Next, Pacing, advance, after_ms};
use crate::{Failure, Procedure, Restart, Stage, Start};

/// The receiver has said neither that it has a fix nor that it has none.
pub(crate) const NO_FIX_REPORT: Failure = Failure::TimedOut(
    "word of a fix: the receiver prints no fix report that we can read; switch on RMC, GGA, GNS or GLL, \
     a u-blox's NAV-PVT or a CASIC's NAV-PV",
);
/// How long a restarted receiver may go without any report. Its fix could not be timed to better than this.
const SILENCE_MS: u32 = 15_000;

/// Restarts the receiver, runs the assistance `A` if there is any, and gives the microseconds from
/// the restart command to the first [`Solution`] with a fix.
///
/// A receiver may go on printing its old fix for a while, so one counts only after it has reported
/// having none. A hot start may be too quick for that: its first fix stands if no such report
/// comes within [`Timeouts::command_ms`](crate::Timeouts::command_ms).
#[derive(Debug)]
pub struct FirstFix<A> {
    restart: Restart,
    assistance: Option<A>,
    assisting: bool,
    /// When the restart and the assistance were over.
    waiting_since_us: Option<u64>,
    reader: PreferBinary,
    timeout_ms: u32,
    lost_fix: bool,
    fix_us: Option<u64>,
    position: Option<Coordinates>,
    ending: Ending,
}

impl<A: Procedure> FirstFix<A> {
    /// Fails if there is no fix `timeout_ms` after the restart, or sooner if the receiver does not
    /// report for 15 s whether it has one. Assistance that is still being sent
    /// when the fix comes is finished all the same.
    pub fn new(restart: Restart, assistance: Option<A>, timeout_ms: u32) -> Self {
        let assisting = assistance.is_some();
        Self {
            restart,
            assistance,
            assisting,
            waiting_since_us: None,
            reader: PreferBinary::default(),
            timeout_ms,
            lost_fix: false,
            fix_us: None,
            position: None,
            ending: Ending::default(),
        }
    }

    /// The assistance, for its own result.
    pub fn assistance(&self) -> Option<&A> {
        self.assistance.as_ref()
    }

    /// The position in the message that showed the fix.
    pub fn position(&self) -> Option<Coordinates> {
        self.fix_us.and(self.position)
    }

    fn deadline_us(&self) -> u64 {
        self.restart.sent_us.map_or(u64::MAX, |sent_us| after_ms(sent_us, self.timeout_ms))
    }

    /// Why no fix has come by the deadline, as far as the receiver has shown.
    fn timeout(&self, cx: &Context<'_>) -> Failure {
        match self.waiting_since_us {
            _ if self.lost_fix => Failure::TimedOut("a fix: check the antenna and its view of the sky"),
            Some(since_us) if cx.now_us >= after_ms(since_us, cx.timeouts.reply_ms) => NO_FIX_REPORT,
            _ => Failure::TimedOut("a fix: the receiver had not yet reported whether it has one"),
        }
    }

    /// `Done` once the assistance is over. It is told of a failure, since it may have to clean up.
    fn assist(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let Some(assistance) = self.assistance.as_mut().filter(|_| self.assisting) else { return Ok(Next::Done) };
        if let Some(failure) = self.ending.failure {
            assistance.stop(failure);
        }
        let next = advance(assistance, out, cx);
        self.assisting = next != Next::Done;
        if self.assisting { Ok(next) } else { assistance.result().map(|_| next) }
    }

    fn wait(&mut self, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let Some(fix_us) = self.fix_us else {
            let since_us = *self.waiting_since_us.get_or_insert_with(|| {
                cx.progress(Stage::WaitingForFix, 0, 0);
                cx.now_us
            });
            let until_us = if self.lost_fix { self.deadline_us() } else { after_ms(since_us, SILENCE_MS) };
            return if cx.is_before(until_us) { Ok(Next::Wait) } else { Err(NO_FIX_REPORT) };
        };
        let trusted_us = after_ms(fix_us, cx.timeouts.command_ms).min(self.deadline_us());
        match self.restart.start {
            _ if self.lost_fix => Ok(Next::Done),
            _ if cx.is_before(trusted_us) => Ok(Next::Wait),
            Start::Hot => Ok(Next::Done),
            Start::Cold | Start::Warm => Err(Failure::NotRestarted),
        }
    }
}

impl<A: Procedure> Logic for FirstFix<A> {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        let solution = if let framer::Event::Frame(frame) = input { self.reader.read(frame, cx.now_us) } else { None };
        let Solution { has_fix, coordinates, .. } = solution.unwrap_or_default();
        match has_fix {
            Some(false) if self.restart.sent_us.is_some() && !self.lost_fix => {
                (self.lost_fix, self.fix_us) = (true, None)
            }
            Some(true) if self.restart.is_back() && self.fix_us.is_none() => {
                (self.fix_us, self.position) = (Some(cx.now_us), coordinates)
            }
            _ => {}
        }
        match &mut self.assistance {
            Some(assistance) if self.restart.is_back() && self.assisting => assistance.hear(input, cx),
            _ => self.restart.hear(input, cx),
        }
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if self.fix_us.is_none() && !cx.is_before(self.deadline_us()) {
            return Err(self.timeout(cx));
        }
        let mut next = self.restart.run(out, cx)?;
        if next == Next::Done {
            next = self.assist(out, cx)?;
        }
        if next == Next::Done {
            next = self.wait(cx)?;
        }
        Ok(next)
    }

    fn close(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        match self.assist(out, cx).unwrap_or(Next::Done) {
            Next::Done => self.restart.close(out, cx),
            next => next,
        }
    }

    fn pacing(&self) -> Pacing {
        let assistance = self.assistance.as_ref().filter(|_| self.restart.is_back() && self.assisting);
        assistance.map_or(Pacing::Gap, A::pacing)
    }
}

impl<A> Ends for FirstFix<A> {
    fn ending(&mut self) -> &mut Ending {
        &mut self.ending
    }
}

impl<A: Procedure> Procedure for FirstFix<A> {
    type Output = u64;

    fn result(&self) -> Result<u64, Failure> {
        let elapsed_us = self.fix_us.zip(self.restart.sent_us).map(|(fix_us, sent_us)| fix_us.saturating_sub(sent_us));
        self.ending.failure.map_or(elapsed_us.ok_or(Failure::TimedOut("a fix")), Err)
    }
}
