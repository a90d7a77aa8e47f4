//! How an Airoha receiver takes time, position and EPO, and answers them.

use gnss_codec::airoha::{Command, Message, Outcome};
use gnss_codec::framer;

use super::{DIALECT, write};
use crate::shared::acknowledged::{Inject, Quirks, ReplyStyle, Verdict};
use crate::shared::fence::Questions;
use crate::shared::options::QUECTEL_POSITION_LIMIT_M;
use crate::shared::procedure::{Context, sentence};

pub(crate) static QUIRKS: Quirks = Quirks {
    dialect: &DIALECT,
    replies: ReplyStyle::Dependable,
    window_bytes: 0,
    ahead_gap_ms: 0,
    needs_gap: true,
    key_of: |_| 0,
    answers_may_lack_key: true,
    fence: Questions::one("PAIR051", &[|out| write(&Command::GetFixInterval, out)]),
    time: ("PAIR590", |_, clock, cx, out| write(&Command::SetTime(clock.stamp(cx.now_us, 0)), out)),
    is_time_gps: false,
    position: Some(("PAIR600", |position, accuracy_m, _, _, out| {
        write(&Command::SetPosition { position, accuracy_m }, out)
    })),
    position_limit_m: QUECTEL_POSITION_LIMIT_M,
    setting: None,
    list: None,
    hear,
};

fn hear(inject: &mut Inject<'_, '_>, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
    let (command, outcome) = match sentence(input).and_then(|sentence| Message::parse(&sentence).ok()?) {
        Some(Message::Ack { command: command @ (471 | 590 | 600), outcome }) => (command, outcome),
        Some(Message::FixInterval(_)) => return inject.fence.hear_answer(cx),
        other => return other == Some(Message::EpoEcho),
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
