//! Time slots, and the file name of each slot's bundle.

use gnss_proto::text::{Describe, Text};

/// The length of a time slot. Slots begin on the hour and the half hour of UTC, so that one
/// GLONASS ephemeris serves a whole slot.
pub const SLOT_S: u32 = 1800;

const EXTENSION: &str = ".agb";

/// A bundle's file name, shown as `teseo-1797768000.agb`. The number is the start of its slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name<'a> {
    receiver: &'a str,
    slot_s: u32,
    extension: &'a str,
}

impl<'a> Name<'a> {
    /// The name of the bundle that serves `receiver`, such as `teseo`, at this time.
    pub const fn new(receiver: &'a str, unix_s: u32) -> Self {
        Self { receiver, slot_s: unix_s - unix_s % SLOT_S, extension: EXTENSION }
    }

    /// The name of a file that is published in place of a bundle.
    #[doc(hidden)]
    #[must_use]
    pub const fn with_extension(self, extension: &'a str) -> Self {
        Self { extension, ..self }
    }

    /// `None` unless `text` is exactly how a name is shown.
    pub fn parse(text: &'a str) -> Option<Self> {
        Self::new("", 0).parse_alike(text)
    }

    /// The same for a name with the extension of this one.
    #[doc(hidden)]
    pub fn parse_alike(&self, text: &'a str) -> Option<Self> {
        let (receiver, digits) = text.strip_suffix(self.extension)?.rsplit_once('-')?;
        let slot_s: u32 = digits.parse().ok().filter(|_| !digits.starts_with(['0', '+']))?;
        (slot_s % SLOT_S == 0).then_some(Self { receiver, slot_s, ..*self })
    }

    /// The kind of receiver.
    pub const fn receiver(&self) -> &'a str {
        self.receiver
    }

    /// When its slot begins.
    pub const fn slot_s(&self) -> u32 {
        self.slot_s
    }
}

impl Describe for Name<'_> {
    fn describe(&self, out: &mut Text<'_>) {
        out.str(self.receiver).byte(b'-').number(self.slot_s.into()).str(self.extension);
    }
}

impl core::fmt::Display for Name<'_> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        gnss_proto::text::display(self, formatter)
    }
}
