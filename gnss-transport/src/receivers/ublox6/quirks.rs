//! How a u-blox 6 or 7 takes assistance, and gives it back.

use gnss_codec::framer;
use gnss_codec::ublox::{Command, Id, Packet};
use gnss_codec::ublox6::{self, AID_ALM, AID_EPH, AID_HUI, AID_INI, Held};
use gnss_proto::text::Text;

use super::DIALECT;
use crate::receivers::ublox::{is_banner, packet, stated_accuracy_ms};
use crate::shared::acknowledged::{Inject, Key, List, Quirks, ReadBack, ReplyStyle, key};
use crate::shared::fence::Questions;
use crate::shared::options::{Clock, Plan};
use crate::shared::outcome::OutcomeCode;
use crate::shared::procedure::Context;

pub(super) const POLL_NAME: &str = "UBX-AID";
/// One user's receiver had its quick fix only when the accuracy stated for the time was over 500 ms.
const MIN_ACCURACY_MS: u32 = 1000;

pub(super) static QUIRKS: Quirks = Quirks {
    is_banner,
    wake: None,
    // The answer is that to a poll, which a clone may not have.
    replies: ReplyStyle::NoneToTime,
    window_bytes: 0,
    ahead_gap_ms: 0,
    needs_gap: true,
    key_of: |frame| Packet::inside(frame).map_or(0, key_of),
    answers_may_lack_key: false,
    fence: Questions::one(DIALECT.probe_name, &[|out| Command::PollVersion.write(out)]),
    time: ("UBX-AID-INI", write_initial),
    is_time_gps: true,
    position: None,
    position_limit_m: u32::MAX,
    setting: None,
    list: Some(&List {
        ask: |inject, out, cx| inject.read_back(&POLLS, out, cx),
        hear: hear_held,
        is_only_proof: true,
    }),
    hear: |inject, input, cx| {
        matches!(packet(input), Some(Packet { id: Id::MON_VER, payload: [_, ..] })) && inject.fence.hear_answer(cx)
    },
};

const POLLS: ReadBack = ReadBack {
    name: POLL_NAME,
    write_poll: |frame, out| {
        if let Some(packet) = Packet::inside(frame) {
            ublox6::write_poll(packet.id, ublox6::satellite_of(packet), out);
        }
    },
    write_time_poll,
};

fn key_of(packet: Packet<'_>) -> Key {
    key([packet.id.id, ublox6::satellite_of(packet), 0, 0, 0, 0])
}

fn write_initial(plan: &Plan, clock: &Clock, cx: &Context<'_>, out: &mut Text<'_>) {
    let place = plan.place.as_ref().map(|place| (place, plan.position_accuracy_m));
    ublox6::write_initial(clock.at(cx.now_us), stated_accuracy_ms(plan, cx).max(MIN_ACCURACY_MS), place, out);
    write_time_poll(out);
}

fn write_time_poll(out: &mut Text<'_>) {
    ublox6::write_poll(AID_INI, 0, out);
}

fn hear_held(inject: &mut Inject<'_, '_>, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
    let Some(held @ Packet { id: AID_INI | AID_EPH | AID_ALM | AID_HUI, .. }) = packet(input) else { return false };
    if held.payload.len() <= 1 {
        inject.hear_echo(&POLLS, cx);
    } else if held.id == AID_INI {
        inject.hear_held_time(ublox6::read_time(held.payload), cx);
    } else {
        let judge = |ours: &[u8], now| match Packet::inside(ours).map(|ours| ublox6::compare(ours, held, now)) {
            Some(Held::Same) => OutcomeCode::Verified,
            Some(Held::Newer) => OutcomeCode::Superseded,
            Some(Held::Other) => OutcomeCode::Different,
            Some(Held::Nothing) | None => OutcomeCode::Missing,
        };
        inject.hear_held(key_of(held), &judge, cx);
    }
    true
}
