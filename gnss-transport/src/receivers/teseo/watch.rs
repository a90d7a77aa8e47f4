//! Telling when a dump has ended.

use gnss_codec::teseo::assistance::Answer;
use gnss_proto::Kind;
use gnss_proto::names::for_errors;
use gnss_proto::text::Text;

use super::{Ids, PROBES};
use crate::Failure;
use crate::shared::fence::Fence;
use crate::shared::procedure::{Context, Next};

/// A dump has no last line. It ends with the echo of its command, if records came before that:
/// firmware may also echo first and dump afterwards. Otherwise it ends when no new record has come
/// for a while and a probe sent after that pause has been answered. The pause alone proves nothing,
/// since the records may be queued behind seconds of NMEA.
#[derive(Clone, Copy, Debug)]
pub(super) struct DumpWatch {
    pub(super) kind: Kind,
    pub(super) echoed: bool,
    is_ended: bool,
    /// Only a new id prolongs the dump: some firmware sends its records unasked, over and over.
    seen: Ids,
    quiet_us: u64,
    limit_us: u64,
}

impl DumpWatch {
    /// Writes the command.
    pub(super) fn ask(kind: Kind, fence: &mut Fence, out: &mut Text<'_>, cx: &Context<'_>) -> Self {
        match kind {
            Kind::Ephemeris => write_bare!(DumpEphemerides, out),
            Kind::Almanac => write_bare!(DumpAlmanacs, out),
        }
        fence.reset();
        let (quiet_us, limit_us) = (cx.after_ms(cx.reply_ms()), cx.after_ms(cx.timeouts.dump_ms));
        Self { kind, echoed: false, is_ended: false, seen: Ids::default(), quiet_us, limit_us }
    }

    /// `Done` once the dump has ended.
    pub(super) fn poll(&self, fence: &mut Fence, out: &mut Text<'_>, cx: &Context<'_>) -> Result<Next, Failure> {
        if self.is_ended {
            return Ok(Next::Done);
        }
        if !cx.is_before(self.limit_us) {
            return Err(Failure::TimedOut(for_errors("the end of the dump")));
        }
        if cx.is_before(self.quiet_us) { Ok(Next::Wait) } else { fence.poll(&PROBES, out, cx) }
    }

    /// Says whether the id is new.
    pub(super) fn hear_record(&mut self, id: u16, fence: &mut Fence, cx: &Context<'_>) -> bool {
        let new = self.seen.insert(id);
        if new {
            self.quiet_us = cx.after_ms(cx.reply_ms());
            fence.postpone(cx);
        }
        new
    }

    pub(super) fn hear_echo(&mut self, echo: Answer, may_end: bool) {
        if echo == Answer::DumpEcho(self.kind) {
            (self.echoed, self.is_ended) = (true, may_end && !self.seen.is_empty());
        }
    }

    /// Whether the dump is empty or the command was lost, which look alike without an echo.
    pub(super) fn is_unanswered(&self) -> bool {
        !self.echoed && self.seen.is_empty()
    }
}
