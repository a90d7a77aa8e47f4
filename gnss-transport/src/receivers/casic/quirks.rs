//! How a CASIC receiver takes assistance, and answers it.

use gnss_codec::casic::{self, Ack, Command, Id};
use gnss_codec::framer;

use super::{DIALECT, packet};
use crate::shared::acknowledged::{Inject, Quirks, ReplyStyle, Verdict, key};
use crate::shared::fence::Questions;
use crate::shared::options::QUECTEL_POSITION_LIMIT_M;
use crate::shared::procedure::{Context, sentence};

pub(super) static QUIRKS: Quirks = Quirks {
    is_banner: |input| sentence(input).is_some_and(|sentence| casic::is_banner(&sentence)),
    wake: None,
    // Before release 3.26, gpsd passes its sentences but not its binary frames.
    replies: ReplyStyle::MayBeDropped,
    // Quectel's note has each message wait for the answer to the last.
    window_bytes: 0,
    // A user reports that an L76K takes frames that are 25 ms apart; its work on one is not documented.
    ahead_gap_ms: 20,
    needs_gap: false,
    // An answer repeats only the class and the id.
    key_of: |frame| if let [_, _, _, _, class, id, ..] = *frame { key([class, id, 0, 0, 0, 0]) } else { 0 },
    answers_may_lack_key: false,
    fence: Questions::one(DIALECT.probe_name, &[|out| Command::GetVersion.write(out)]),
    time: ("AID-INI", |plan, clock, cx, out| casic::write_initial(clock.at(cx.free_us()), plan.place.as_ref(), out)),
    is_time_gps: true,
    position: None,
    position_limit_m: QUECTEL_POSITION_LIMIT_M,
    setting: None,
    list: None,
    hear,
};

fn hear(inject: &mut Inject<'_, '_>, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
    if let Some(sentence) = sentence(input) {
        inject.hear_clock(&sentence, cx);
        return casic::version(&sentence).is_some() && inject.fence.hear_answer(cx);
    }
    let Some(Ack { id, accepted }) = packet(input).as_ref().and_then(Ack::parse) else { return false };
    let verdict = if accepted { Verdict::Accepted } else { Verdict::Refused };
    match id {
        Id::AID_INI => inject.hear_time(verdict),
        _ => inject.hear_message(Some(key([id.class, id.id, 0, 0, 0, 0])), verdict, cx),
    }
    true
}
