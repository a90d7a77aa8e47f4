//! One run of the vendor's test: restart, assist, and time the first valid fix.

use gnss_codec::framer;
use gnss_codec::nmea::{self, Coordinates, Message};
use gnss_codec::sentence::Sentence;
use gnss_proto::text::Text;

use crate::shared::procedure::{Context, Ending, Ends, Logic, Next, Pacing, advance, after_ms, sentence};
use crate::{Failure, Procedure, Restart, Stage, Start};

/// Restarts the receiver, runs the assistance `A` if there is any, and gives the microseconds from
/// the restart command to the first RMC or GGA with a valid fix.
///
/// A receiver may go on printing its old fix for a while, so one counts only after it has reported
/// having none. A hot start may be too quick for that: its first fix stands if no such report
/// comes within [`Timeouts::command_ms`](crate::Timeouts::command_ms).
#[derive(Debug)]
pub struct FirstFix<A> {
    restart: Restart,
    assistance: Option<A>,
    assisting: bool,
    waiting: bool,
    timeout_ms: u32,
    lost_fix: bool,
    fix_us: Option<u64>,
    position: Option<Coordinates>,
    ending: Ending,
}

impl<A: Procedure> FirstFix<A> {
    /// Fails if there is no fix `timeout_ms` after the restart. Assistance that is still being sent
    /// when the fix comes is finished all the same.
    pub fn new(restart: Restart, assistance: Option<A>, timeout_ms: u32) -> Self {
        let assisting = assistance.is_some();
        Self {
            restart,
            assistance,
            assisting,
            waiting: false,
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

    /// The position in the sentence that showed the fix.
    pub fn position(&self) -> Option<Coordinates> {
        self.fix_us.and(self.position)
    }

    fn deadline_us(&self) -> u64 {
        self.restart.sent_us.map_or(u64::MAX, |sent_us| after_ms(sent_us, self.timeout_ms))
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
            if !core::mem::replace(&mut self.waiting, true) {
                cx.progress(Stage::WaitingForFix, 0, 0);
            }
            return Ok(Next::WaitUntil(self.deadline_us()));
        };
        let trusted_us = after_ms(fix_us, cx.timeouts.command_ms).min(self.deadline_us());
        match self.restart.start {
            _ if self.lost_fix => Ok(Next::Done),
            _ if cx.now_us < trusted_us => Ok(Next::WaitUntil(trusted_us)),
            Start::Hot => Ok(Next::Done),
            Start::Cold | Start::Warm => Err(Failure::NotRestarted),
        }
    }
}

fn position(sentence: &Sentence<'_>) -> Option<Coordinates> {
    match Message::parse(sentence).ok()?? {
        Message::Rmc(rmc) => rmc.position,
        Message::Gga(gga) => gga.position,
        _ => None,
    }
}

impl<A: Procedure> Logic for FirstFix<A> {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        let has_fix = sentence(input).and_then(|sentence| nmea::Clock::parse(&sentence)).map(|clock| clock.has_fix);
        match has_fix {
            Some(false) if self.restart.sent_us.is_some() && !self.lost_fix => {
                (self.lost_fix, self.fix_us) = (true, None)
            }
            Some(true) if self.restart.is_back() && self.fix_us.is_none() => {
                (self.fix_us, self.position) = (Some(cx.now_us), sentence(input).as_ref().and_then(position))
            }
            _ => {}
        }
        match &mut self.assistance {
            Some(assistance) if self.restart.is_back() && self.assisting => assistance.hear(input, cx),
            _ => self.restart.hear(input, cx),
        }
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if self.fix_us.is_none() && cx.now_us >= self.deadline_us() {
            return Err(Failure::TimedOut("a fix: check the antenna and its view of the sky"));
        }
        let mut next = self.restart.run(out, cx)?;
        if next == Next::Done {
            next = self.assist(out, cx)?;
        }
        if next == Next::Done {
            next = self.wait(cx)?;
        }
        Ok(if self.fix_us.is_none() { next.by(self.deadline_us()) } else { next })
    }

    fn close(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        self.assist(out, cx).unwrap_or(Next::Done)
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
