//! The messages for the setting that makes a u-blox acknowledge.

use gnss_codec::framer;
use gnss_codec::ublox::{Command, Message, Packet, Settings, Version};
use gnss_proto::text::Text;

use super::{DIALECT, packet, reply};
use crate::shared::acknowledged::setting::{Form, Layout, Request, Setting, SettingCommands};

/// By their [`Form`].
const FORMS: [Settings; 2] = [Settings::Keys, Settings::Messages];

pub(super) const COMMANDS: SettingCommands = SettingCommands { name: DIALECT.probe_name, write };

fn write(request: Request, [version, length]: Layout, out: &mut Text<'_>) {
    match request {
        Request::Identify => {
            Command::PollAckAiding(FORMS[0]).write(out);
            Command::PollVersion.write(out);
        }
        Request::Read(form) => Command::PollAckAiding(FORMS[form]).write(out),
        Request::Switch(form, on) => {
            match FORMS[form] {
                Settings::Messages => Command::SetNavx5AckAiding { version, length, on }.write(out),
                settings => Command::SetAckAiding(settings, on).write(out),
            }
            Command::PollAckAiding(FORMS[form]).write(out);
        }
    }
}

/// Says whether the input answers one of those commands.
pub(super) fn hear(setting: &mut Setting, input: &framer::Event<'_>) -> bool {
    let (Some(Packet { payload, .. }), Some(message)) = (packet(input), reply(input)) else { return false };
    let form = |settings| Form::from(settings != FORMS[0]);
    match message {
        Message::Version(version) => {
            setting.hear_version(version.settings().map(form).ok_or(too_old(&version)), version.systems());
        }
        Message::AckAiding(settings, is_on) => {
            let layout = [payload.first().copied().unwrap_or(0), payload.len() as u8];
            setting.hear_value(form(settings), layout, is_on);
        }
        Message::Ack { accepted: false, id } => {
            let is_refused =
                |&one: &Settings| id == Command::PollAckAiding(one).id() || id == Command::SetAckAiding(one, true).id();
            FORMS.into_iter().filter(is_refused).for_each(|settings| setting.hear_refusal(form(settings)));
        }
        _ => return matches!(message, Message::Ack { .. }),
    }
    true
}

fn too_old(version: &Version<'_>) -> &'static str {
    match version.generation() {
        "u-blox 6" => "a u-blox 6 takes no UBX-MGA assistance, which needs an M8, M9, M10 or F9",
        "u-blox 7" => "a u-blox 7 takes no UBX-MGA assistance, which needs an M8, M9, M10 or F9",
        _ => "this u-blox reports no protocol version of 15 or more, which UBX-MGA assistance needs",
    }
}
