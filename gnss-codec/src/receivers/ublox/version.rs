//! MON-VER: what a receiver is, and so which messages it takes.

use gnss_proto::text::{Describe, Text};
use gnss_proto::{System, Systems};

use super::command::Settings;

const SOFTWARE_LEN: usize = 30;
const HARDWARE_LEN: usize = 10;
const EXTENSION_LEN: usize = 30;
/// The first protocol with UBX-MGA.
const FIRST_WITH_MGA: u8 = 15;
/// The first protocol of the F9. Those of the M8 end at 23.
const FIRST_WITH_KEYS: u8 = 27;

/// A receiver's answer to [`Command::PollVersion`](super::Command::PollVersion). Its texts come
/// from the device, so show them through [`Escaped`](gnss_proto::text::Escaped).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version<'a>(&'a [u8]);

impl<'a> Version<'a> {
    pub(super) const MIN_LEN: u16 = (SOFTWARE_LEN + HARDWARE_LEN) as u16;

    pub(super) fn new(payload: &'a [u8]) -> Option<Self> {
        (payload.len() >= Self::MIN_LEN.into()).then_some(Self(payload))
    }

    /// The firmware, such as `ROM SPG 5.10 (7b202e)`.
    pub fn software(&self) -> &'a [u8] {
        until_nul(self.0.get(..SOFTWARE_LEN).unwrap_or_default())
    }

    /// The chip, such as `000A0000`.
    pub fn hardware(&self) -> &'a [u8] {
        until_nul(self.0.get(SOFTWARE_LEN..SOFTWARE_LEN + HARDWARE_LEN).unwrap_or_default())
    }

    /// The further texts, whose number and order vary.
    pub fn extensions(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        self.0.get(SOFTWARE_LEN + HARDWARE_LEN..).unwrap_or_default().chunks(EXTENSION_LEN).map(until_nul)
    }

    /// The module, such as `MAX-M10S`, if it names one.
    pub fn module(&self) -> Option<&'a [u8]> {
        self.value(b"MOD")
    }

    /// The whole part of the protocol's version. A u-blox 6 may name none.
    pub fn protocol(&self) -> Option<u8> {
        let mut digits = self.value(b"PROTVER")?.iter().take_while(|byte| byte.is_ascii_digit());
        digits.try_fold(0, |sum: u8, digit| sum.checked_mul(10)?.checked_add(digit - b'0'))
    }

    /// How it is configured, or `None` if it is too old for UBX-MGA, as a u-blox 6 or 7 is.
    pub fn settings(&self) -> Option<Settings> {
        match (self.protocol(), self.hardware()) {
            (Some(FIRST_WITH_KEYS..), _) => Some(Settings::Keys),
            (Some(FIRST_WITH_MGA..), _) | (None, b"00080000") => Some(Settings::Messages),
            _ => None,
        }
    }

    /// The generation of the chip, such as `u-blox 7` or `u-blox M10`.
    pub fn generation(&self) -> &'static str {
        match self.hardware() {
            b"00040005" => "u-blox 5",
            b"00040007" => "u-blox 6",
            b"00070000" => "u-blox 7",
            b"00080000" => "u-blox M8",
            b"00190000" => "u-blox M9 or F9",
            b"000A0000" => "u-blox M10",
            _ => "u-blox",
        }
    }

    /// The systems that the firmware supports, whether or not they are switched on. All, if it
    /// lists none.
    pub fn systems(&self) -> Systems {
        // In the order of `System::ALL`.
        const NAMES: [&[u8]; 7] = [b"GPS", b"GLO", b"GAL", b"BDS", b"QZSS", b"SBAS", b"NAVIC"];
        let mut listed = Systems::NONE;
        for text in self.extensions() {
            for word in text.split(|&byte| byte == b';') {
                if let Some(index) = NAMES.iter().position(|name| *name == word) {
                    listed = listed.with(System::ALL[index]);
                }
            }
        }
        if listed.contains(System::Gps) { listed } else { Systems::ALL }
    }

    /// What follows `name` and a blank or `=`.
    fn value(&self, name: &[u8]) -> Option<&'a [u8]> {
        self.extensions().find_map(|text| match text.strip_prefix(name)? {
            [b' ' | b'=', value @ ..] => Some(value),
            _ => None,
        })
    }
}

/// As in `u-blox M10, MAX-M10S, ROM SPG 5.10 (7b202e)`.
impl Describe for Version<'_> {
    fn describe(&self, out: &mut Text<'_>) {
        out.str(self.generation());
        for part in self.module().into_iter().chain([self.software()]) {
            out.str(", ").escaped(part);
        }
    }
}

gnss_proto::describe_as_display!(Version<'_>);

fn until_nul(field: &[u8]) -> &[u8] {
    &field[..field.iter().position(|&byte| byte == 0).unwrap_or(field.len())]
}
