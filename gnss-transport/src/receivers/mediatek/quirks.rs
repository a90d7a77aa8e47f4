//! How a MediaTek receiver takes time, position and EPO, and answers them.

use gnss_codec::framer;
use gnss_codec::mediatek::{Command, EpoMessage, Message, Outcome};

use super::{DIALECT, write};
use crate::shared::acknowledged::{Inject, Key, Quirks, ReplyStyle, Verdict};
use crate::shared::fence::Questions;
use crate::shared::options::QUECTEL_POSITION_LIMIT_M;
use crate::shared::procedure::{Context, sentence};

pub(crate) static QUIRKS: Quirks = Quirks {
    dialect: &DIALECT,
    replies: ReplyStyle::Dependable,
    window_bytes: 0,
    ahead_gap_ms: 0,
    needs_gap: true,
    key_of: |sentence| first_field(sentence).map_or(0, Key::from),
    // An MT3333 repeats the record's id, and an MT3339 does not.
    answers_may_lack_key: true,
    fence: Questions::one("PMTK605", &[|out| write(&Command::GetVersion, out)]),
    time: ("PMTK740", |_, clock, cx, out| write(&Command::SetTime(clock.stamp(cx.now_us, 0)), out)),
    is_time_gps: false,
    position: Some(("PMTK741", |position, _, clock, cx, out| {
        write(&Command::SetPosition(position, clock.stamp(cx.now_us, 0)), out)
    })),
    position_limit_m: QUECTEL_POSITION_LIMIT_M,
    setting: None,
    list: None,
    hear,
};

/// The first field after the address, read as hexadecimal.
fn first_field(sentence: &[u8]) -> Option<u8> {
    u8::from_str_radix(core::str::from_utf8(sentence.split(|&byte| byte == b',').nth(1)?).ok()?, 16).ok()
}

fn hear(inject: &mut Inject<'_, '_>, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
    let Some(sentence) = sentence(input) else { return false };
    let verdict = |outcome| match outcome {
        Outcome::Done => Verdict::Accepted,
        Outcome::Unsupported => Verdict::Unsupported,
        _ => Verdict::Refused,
    };
    match (EpoMessage::parse(&sentence), Message::reply(&sentence)) {
        (Ok(Some(EpoMessage::Ack { outcome, id })), _) => inject.hear_message(id.map(Key::from), verdict(outcome), cx),
        (_, Ok(Some(Message::Ack { command: 740, outcome }))) => inject.hear_time(verdict(outcome)),
        (_, Ok(Some(Message::Ack { command: 741, outcome }))) => inject.hear_position(verdict(outcome)),
        (_, Ok(Some(Message::Version(_)))) => return inject.fence.hear_answer(cx),
        _ => return false,
    }
    true
}
