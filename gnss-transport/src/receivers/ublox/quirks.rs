//! How a u-blox takes assistance, and answers it.

use gnss_codec::framer;
use gnss_codec::ublox::{self, Command, Id, Mga, MgaAck, Packet, Reply, is_known_to_load};
use gnss_proto::text::Text;

use super::{DIALECT, is_banner, list, reply, setting, stated_accuracy_ms};
use crate::shared::acknowledged::{Inject, Quirks, ReplyStyle, Verdict, key};
use crate::shared::fence::Questions;
use crate::shared::options::{Clock, Plan};
use crate::shared::outcome::OutcomeCode;
use crate::shared::procedure::Context;

/// How SPG 5.10's database entry for QZSS begins. That firmware sometimes refuses it.
const QZSS_DATABASE_ENTRY: [u8; 3] = [3, 0, 5];

pub(super) static QUIRKS: Quirks = Quirks {
    is_banner,
    wake: None,
    replies: ReplyStyle::NoneToTime,
    // u-blox's own library assumes an input buffer of 1000 bytes. The rest of that is kept for the
    // setting, the time and the position, which go outside the window.
    window_bytes: 1000 - (56 + 32 + 28),
    // That library also has a mode that waits for no answer, and leaves this gap.
    ahead_gap_ms: 10,
    needs_gap: false,
    // An answer repeats the class, the id and the first four bytes of the payload.
    key_of: |frame| if let [_, _, class, id, _, _, a, b, c, d, ..] = *frame { key([a, b, c, d, class, id]) } else { 0 },
    answers_may_lack_key: false,
    fence: Questions::one(DIALECT.probe_name, &[|out| Command::PollVersion.write(out)]),
    time: ("UBX-MGA-INI", write_time),
    is_time_gps: false,
    position: Some(("UBX-MGA-INI", |place, accuracy_m, _, _, out| ublox::write_place(place, accuracy_m, out))),
    position_limit_m: u32::MAX,
    setting: Some(&setting::COMMANDS),
    list: Some(&list::LIST),
    hear,
};

fn write_time(plan: &Plan, clock: &Clock, cx: &Context<'_>, out: &mut Text<'_>) {
    ublox::write_time(clock.at(cx.now_us), &clock.leap, stated_accuracy_ms(plan, cx), out);
}

fn hear(inject: &mut Inject<'_, '_>, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
    let Some(reply) = reply(input) else { return false };
    let is_setting = setting::hear(&mut inject.setting, &reply, |_| "");
    match reply {
        Reply::MgaAck(ack) => hear_ack(inject, &ack, cx),
        Reply::Version(_) => {
            inject.fence.hear_answer(cx);
            let systems = inject.setting.systems;
            for slot in inject.window.slots.iter_mut().filter(|slot| slot.sends() == 0) {
                if Packet::inside(slot.bytes())
                    .and_then(|it| it.sat())
                    .is_some_and(|sat| !systems.contains(sat.system()))
                {
                    slot.settle(OutcomeCode::Unsupported);
                }
            }
        }
        _ => return is_setting,
    }
    true
}

fn hear_ack(inject: &mut Inject<'_, '_>, ack: &MgaAck, cx: &Context<'_>) {
    let sat = Packet { id: ack.id, payload: &ack.start }.sat();
    let is_optional = sat.is_some_and(|sat| !is_known_to_load(sat) || !inject.setting.systems.contains(sat.system()))
        || (ack.id == Id::MGA_DBD && ack.start.starts_with(&QZSS_DATABASE_ENTRY));
    let verdict = match ack.refusal {
        None => Verdict::Accepted,
        Some(refusal) if refusal.is_temporary() => Verdict::NotReady,
        Some(_) if is_optional => Verdict::Unsupported,
        Some(_) => Verdict::Refused,
    };
    #[cfg(feature = "std")]
    if let (Some(refusal), Some(sat)) = (ack.refusal, sat) {
        log::debug!("the receiver refuses {} of {sat}: {refusal}", ack.id);
    }
    let [a, b, c, d] = ack.start;
    match (ack.id, a) {
        (Id::MGA_INI, Mga::TIME_TYPE) => inject.hear_time(verdict),
        (Id::MGA_INI, Mga::POSITION_TYPE) => inject.hear_position(verdict),
        (Id { class, id }, _) => inject.hear_message(Some(key([a, b, c, d, class, id])), verdict, cx),
    }
}
