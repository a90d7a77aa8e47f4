//! How a MediaTek receiver takes time, position and EPO, and answers them.

use gnss_codec::framer;
use gnss_codec::mediatek::Outcome;
use gnss_codec::mediatek::assistance::{self, Answer};
use gnss_codec::sentence::write_fixed;

use crate::shared::acknowledged::{Inject, Key, Quirks, ReplyStyle, Verdict};
use crate::shared::fence::Questions;
use crate::shared::options::QUECTEL_POSITION_LIMIT_M;
use crate::shared::procedure::{Context, sentence};

pub(crate) static QUIRKS: Quirks = Quirks {
    is_banner: |input| answer(input) == Some(Answer::Banner),
    wake: None,
    replies: ReplyStyle::Dependable,
    window_bytes: 0,
    ahead_gap_ms: 0,
    needs_gap: true,
    key_of: |sentence| assistance::epo_id(sentence).map_or(0, Key::from),
    // An MT3333 repeats the record's id, and an MT3339 does not.
    answers_may_lack_key: true,
    fence: Questions::one("PMTK605", &[|out| write_fixed("PMTK605", out)]),
    time: ("PMTK740", |_, clock, cx, out| assistance::write_time(clock.stamp(cx.now_us, 0), out)),
    is_time_gps: false,
    position: Some(("PMTK741", |place, _, clock, cx, out| {
        assistance::write_place(place, clock.stamp(cx.now_us, 0), out)
    })),
    position_limit_m: QUECTEL_POSITION_LIMIT_M,
    setting: None,
    list: None,
    hear,
};

fn answer(input: &framer::Event<'_>) -> Option<Answer> {
    Answer::parse(&sentence(input)?)
}

fn hear(inject: &mut Inject<'_, '_>, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
    let (command, outcome, id) = match answer(input) {
        Some(Answer::Ack { command, outcome, id }) => (command, outcome, id),
        Some(Answer::Version) => return inject.fence.hear_answer(cx),
        _ => return false,
    };
    let verdict = match outcome {
        Outcome::Done => Verdict::Accepted,
        Outcome::Unsupported => Verdict::Unsupported,
        _ => Verdict::Refused,
    };
    match command {
        721 => inject.hear_message(id.map(Key::from), verdict, cx),
        740 => inject.hear_time(verdict),
        741 => inject.hear_position(verdict),
        _ => return false,
    }
    true
}
