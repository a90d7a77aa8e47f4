//! Sending a NovAtel the time and the position, by SETAPPROXTIME and SETAPPROXPOS.

use gnss_codec::decoder::{Body, Decoder};
use gnss_codec::framer::Protocol;
use gnss_codec::novatel::{self, Message};
use gnss_proto::text::Text;

use super::DIALECT;
use crate::shared::acknowledged::{Inject, Quirks, ReplyStyle, Verdict};
use crate::shared::failure::Failure;
use crate::shared::fence::Questions;
use crate::shared::hosted::{Injecting, Outcomes};
use crate::shared::mixed;
use crate::shared::options::{Clock, Options};
use crate::shared::procedure::{Context, Ending, Ends, Logic, Next, Procedure};
use crate::shared::report::{Answer, Report};

/// A quiet of this length shows that the probes of detection, which come more often, have all been answered.
const QUIET_MS: u32 = 500;

static QUIRKS: Quirks = Quirks {
    is_banner: |input| DIALECT.is_banner(input),
    wake: None,
    replies: ReplyStyle::Dependable,
    // It is sent no other messages, so these five play no part.
    window_bytes: 0,
    ahead_gap_ms: 0,
    key_of: |_| 0,
    answers_may_lack_key: true,
    fence: Questions::one(DIALECT.probe_name, &[|_| {}]),
    needs_gap: true,
    time: ("SETAPPROXTIME", |_, clock, cx, out| novatel::write_time(clock.at(cx.now_us), out)),
    is_time_gps: true,
    position: Some(("SETAPPROXPOS", |place, _, _, _, out| novatel::write_position(&place.to_position(), out))),
    position_limit_m: 200_000,
    setting: None,
    list: None,
    hear: |_, _, _| false,
};

pub(super) fn injection(records: usize, options: &Options, clock: Clock) -> Box<dyn Injecting> {
    let (inject, decoder) =
        (Inject::without_orbits(&QUIRKS, records, options, clock), Decoder::new(clock.time, clock.leap));
    Box::new(Approximate { inject, decoder, cleared_by_us: None, unanswered: 0, not_before_us: 0 })
}

/// The shared injection, with a decoder for the answers. An answer is `<OK` or `<ERROR`, and does not
/// name its command, so a command waits until no answer to anything earlier is likely to come.
struct Approximate {
    inject: Inject<'static, 'static>,
    decoder: Decoder,
    /// A line end first ends what other rates or probes left behind. Their errors are waited out until this time.
    cleared_by_us: Option<u64>,
    /// The copies of the present command that have had no answer.
    unanswered: u16,
    not_before_us: u64,
}

impl Logic for Approximate {
    fn hear_bytes(&mut self, bytes: &[u8], cx: &mut Context<'_>) {
        let is_ours = |protocol| protocol == Protocol::Novatel;
        mixed::decode(&mut self.decoder, bytes, is_ours, |read| {
            let Ok(Body::Novatel(Message::Response { ok, .. })) = read.map(|read| read.body) else {
                return cx.replies.note_output();
            };
            cx.replies.note_answer(cx.now_us);
            let verdict = if ok { Verdict::Accepted } else { Verdict::Refused };
            let copies = std::mem::take(&mut self.unanswered);
            match self.inject.report().position {
                _ if copies == 0 => {
                    let quiet_us = cx.after_ms(QUIET_MS).min(self.cleared_by_us.unwrap_or(0));
                    self.not_before_us = self.not_before_us.max(quiet_us);
                }
                Answer::NotSent => self.inject.hear_time(verdict),
                _ => self.inject.hear_position(verdict),
            }
            if copies > 1 {
                self.not_before_us = cx.after_ms(cx.reply_ms());
            }
        });
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if self.cleared_by_us.is_none() {
            out.str("\r\n");
            self.cleared_by_us = Some(cx.after_ms(cx.command_ms()));
            self.not_before_us = cx.after_ms(QUIET_MS + cx.delay_ms());
            return Ok(Next::Send);
        }
        if cx.is_before(self.not_before_us) {
            return Ok(Next::Wait);
        }
        let next = self.inject.run(out, cx)?;
        self.unanswered += u16::from(next == Next::Send);
        Ok(next)
    }
}

impl Ends for Approximate {
    fn ending(&mut self) -> &mut Ending {
        self.inject.ending()
    }
}

impl Procedure for Approximate {
    type Output = Report;

    fn result(&self) -> Result<Report, Failure> {
        self.inject.result()
    }
}

impl Injecting for Approximate {
    fn so_far(&self) -> (Report, Outcomes) {
        self.inject.so_far()
    }
}
