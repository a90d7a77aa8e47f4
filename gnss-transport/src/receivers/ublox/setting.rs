//! The messages for the setting that makes a u-blox acknowledge.

use gnss_codec::ublox::{Command, Id, Reply, Settings, Version};
use gnss_proto::text::Text;

use super::DIALECT;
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

/// Says whether the reply answers one of those commands. `too_old` gives the words for a firmware that
/// takes no assistance.
pub(super) fn hear(setting: &mut Setting, reply: &Reply<'_>, too_old: fn(&Version<'_>) -> &'static str) -> bool {
    let form = |settings| Form::from(settings != FORMS[0]);
    match *reply {
        Reply::Version(version) => {
            setting.hear_version(version.settings().map(form).ok_or_else(|| too_old(&version)), version.systems());
        }
        Reply::AckAiding { settings, is_on, layout } => setting.hear_value(form(settings), layout, is_on),
        Reply::Ack { accepted: false, id } => match id {
            Id::CFG_VALGET | Id::CFG_VALSET => setting.hear_refusal(form(Settings::Keys)),
            Id::CFG_NAVX5 => setting.hear_refusal(form(Settings::Messages)),
            _ => {}
        },
        _ => return matches!(reply, Reply::Ack { .. }),
    }
    true
}

pub(super) fn too_old(version: &Version<'_>) -> &'static str {
    match version.generation() {
        "u-blox 6" => "a u-blox 6 takes no UBX-MGA assistance; its kind of receiver is \"ublox6\"",
        "u-blox 7" => "a u-blox 7 takes no UBX-MGA assistance; its kind of receiver is \"ublox6\"",
        _ => "this u-blox reports no protocol version of 15 or more, which UBX-MGA assistance needs",
    }
}
