//! How an Airoha receiver takes time, position and EPO, and answers them.

use gnss_codec::airoha::Outcome;
use gnss_codec::airoha::assistance::{self, Answer};
use gnss_codec::framer;
use gnss_codec::sentence::write_fixed;

use crate::shared::acknowledged::{Inject, Quirks, ReplyStyle, Verdict};
use crate::shared::fence::Questions;
use crate::shared::options::QUECTEL_POSITION_LIMIT_M;
use crate::shared::procedure::{Context, sentence};

pub(crate) static QUIRKS: Quirks = Quirks {
    is_banner: |input| answer(input) == Some(Answer::Banner),
    wake: Some(assistance::write_hold_awake),
    replies: ReplyStyle::Dependable,
    window_bytes: 0,
    ahead_gap_ms: 0,
    needs_gap: true,
    key_of: |_| 0,
    answers_may_lack_key: true,
    fence: Questions::one("PAIR051", &[|out| write_fixed("PAIR051", out)]),
    time: ("PAIR590", |_, clock, cx, out| assistance::write_time(clock.stamp(cx.now_us, 0), out)),
    is_time_gps: false,
    position: Some(("PAIR600", |place, accuracy_m, _, _, out| assistance::write_place(place, accuracy_m, out))),
    position_limit_m: QUECTEL_POSITION_LIMIT_M,
    setting: None,
    list: None,
    hear,
};

fn answer(input: &framer::Event<'_>) -> Option<Answer> {
    Answer::parse(&sentence(input)?)
}

fn hear(inject: &mut Inject<'_, '_>, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
    let (command, outcome) = match answer(input) {
        Some(Answer::Ack { command: command @ (471 | 590 | 600), outcome }) => (command, outcome),
        Some(Answer::FixInterval) => return inject.fence.hear_answer(cx),
        other => return other == Some(Answer::EpoEcho),
    };
    let verdict = match outcome {
        Outcome::Working => return true,
        Outcome::Done => Verdict::Accepted,
        Outcome::Busy => Verdict::NotReady,
        Outcome::Unsupported => Verdict::Unsupported,
        _ => Verdict::Refused,
    };
    match command {
        590 => inject.hear_time(verdict),
        600 => inject.hear_position(verdict),
        _ => inject.hear_message(None, verdict, cx),
    }
    true
}
