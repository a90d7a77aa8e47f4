//! Restarting a receiver, and waiting until it is back.

use gnss_codec::framer;
use gnss_proto::text::Text;

use super::family::{Dialect, Heard};
use super::procedure::{Context, Ending, Logic, Next, Retry, SILENT_RETRY_MS, after_ms, procedure};
use super::wake::Wake;
use crate::{Failure, Stage};

/// The time that a receiver gets to go down, and to finish the banner with which it comes back.
const SETTLE_MS: u32 = 100;
/// A Teseo's banner looks like the answer to a probe, so one answer is not enough.
const ANSWERS_WANTED: u8 = 2;

/// What a receiver forgets when it restarts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// Ephemerides, position and time. An L76 or a u-blox also forgets its almanacs.
    Cold,
    /// Ephemerides.
    Warm,
    /// Nothing.
    Hot,
}

/// Restarts a receiver, and waits until it takes commands again. The command has no reply, so a
/// probe first makes sure that the receiver listens.
#[derive(Clone, Debug)]
pub struct Restart {
    pub(crate) start: Start,
    dialect: &'static Dialect,
    write_command: fn(Start, &mut Text<'_>),
    /// When the command was sent.
    pub(crate) sent_us: Option<u64>,
    probe: Retry,
    wake: Wake,
    /// How many more answers to the probe are needed: before the command, and then after it.
    answers_due: u8,
    /// How long after the command the first probe waits.
    boot_ms: u32,
    not_before_us: u64,
    ending: Ending,
}

impl Restart {
    pub(crate) fn new(dialect: &'static Dialect, start: Start, write_command: fn(Start, &mut Text<'_>)) -> Self {
        let probe = Retry::default();
        Self {
            start,
            dialect,
            write_command,
            sent_us: None,
            probe,
            wake: Wake::new(dialect.wake),
            answers_due: 1,
            boot_ms: SETTLE_MS,
            not_before_us: 0,
            ending: Ending::default(),
        }
    }

    /// For a receiver that answers a probe before it takes assistance.
    pub(crate) fn with_boot_ms(self, boot_ms: u32) -> Self {
        Self { boot_ms, ..self }
    }

    /// Whether all that the receiver says from now on was made after the restart.
    pub(crate) fn is_back(&self) -> bool {
        self.sent_us.is_some() && self.answers_due == 0
    }
}

impl Logic for Restart {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        match (self.dialect.recognise)(input) {
            Some(Heard::Answer { .. }) => {}
            heard => return heard == Some(Heard::Echo),
        }
        if self.probe.tries > 0 {
            (self.answers_due, self.probe) = (self.answers_due.saturating_sub(1), Retry::default());
        }
        self.not_before_us = self.not_before_us.max(cx.after_ms(SETTLE_MS));
        true
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let next = match (self.sent_us, self.answers_due) {
            (None, 1..) => match self.wake.poll(out, cx) {
                Next::Send => return Ok(Next::Send),
                _ => self.probe.poll(cx, self.dialect.probe_name)?,
            },
            (None, 0) => {
                (self.sent_us, self.answers_due) = (Some(cx.now_us), ANSWERS_WANTED);
                self.not_before_us = cx.after_ms(self.boot_ms);
                cx.progress(Stage::Restarting, 0, 0);
                (self.write_command)(self.start, out);
                return Ok(Next::Send);
            }
            (Some(_), 0) => return Ok(Next::Done),
            (Some(sent_us), 1..) => {
                let deadline_us =
                    after_ms(sent_us, cx.timeouts.restart_ms.saturating_add(u32::from(ANSWERS_WANTED) * cx.delay_ms()));
                if !cx.is_before(deadline_us) {
                    return Err(Failure::TimedOut("the receiver to come back after its restart"));
                }
                let settled = !cx.is_before(self.not_before_us);
                let next =
                    settled.then(|| self.probe.every(SILENT_RETRY_MS + cx.delay_ms() / 4, u32::MAX, cx)).flatten();
                next.unwrap_or(Next::Wait)
            }
        };
        if next == Next::Send {
            (self.dialect.write_probe)(&self.probe, out);
        }
        Ok(next)
    }

    fn close(&mut self, out: &mut Text<'_>, _: &mut Context<'_>) -> Next {
        self.wake.close(out)
    }
}

procedure!(Restart);
