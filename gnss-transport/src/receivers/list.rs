//! All that follows from the list of receivers.

use gnss_codec::framer::{Framing, Scan};
use gnss_codec::sentence::Sentences;
use gnss_proto::text::{Describe, Text};

use super::{FAMILIES, Receiver};
use crate::shared::acknowledged::Quirks;
use crate::shared::family::{EpoWriter, Family, Injection, Output};

/// Declares `Receiver`, and `FAMILIES` with the descriptors in the same order.
macro_rules! receivers {
    ($(#[doc = $modules:literal] $receiver:ident: $family:path,)+) => {
        /// A family of receivers that speak one dialect.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Receiver {
            $(#[doc = $modules] $receiver,)+
        }

        impl Receiver {
            /// Every family.
            pub const ALL: &[Self] = &[$(Self::$receiver),+];

            /// The modules that belong to it.
            #[doc(hidden)]
            pub const fn modules(self) -> &'static str {
                [$($modules),+][self as usize].trim_ascii()
            }
        }

        const FAMILIES: [&crate::shared::family::Family; Receiver::ALL.len()] = [$(&$family),+];
    };
}
pub(super) use receivers;

/// A table of one value from each descriptor. It is made at compile time, so firmware that reads it
/// does not link the descriptors, and with them every family's procedures.
macro_rules! column {
    ($family:ident => $value:expr) => {
        &const {
            let $family = FAMILIES[0];
            let (mut column, mut index) = ([$value; FAMILIES.len()], 1);
            while index < FAMILIES.len() {
                let $family = FAMILIES[index];
                column[index] = $value;
                index += 1;
            }
            column
        }
    };
}

impl Receiver {
    /// One lower-case word.
    pub const fn name(self) -> &'static str {
        column!(family => family.name)[self as usize]
    }

    /// `a` or `an`, whichever goes before its name in a message.
    pub const fn article(self) -> &'static str {
        column!(family => family.article)[self as usize]
    }

    pub(crate) const fn family(self) -> &'static Family {
        FAMILIES[self as usize]
    }

    /// What turns a selection into this family's messages; `None` if it takes no orbits.
    #[cfg(feature = "std")]
    pub fn target(self, options: &crate::shared::options::Options) -> Option<Box<dyn gnss_codec::assistance::Target>> {
        Some(self.family().hosted.target?(options))
    }
}

// For the C API and the tool.
#[doc(hidden)]
impl Receiver {
    /// Its `agnss_receiver`.
    pub const fn number(self) -> u32 {
        column!(family => family.number)[self as usize]
    }

    pub fn from_number(number: u32) -> Option<Self> {
        Self::ALL.iter().copied().find(|receiver| receiver.number() == number)
    }

    /// The start of its bundles' names, if it takes orbits.
    pub fn bundle_name(self) -> Option<&'static str> {
        column!(family => matches!(family.injection, Injection::Acknowledged { .. } | Injection::Own { .. }))
            [self as usize]
            .then_some(self.name())
    }

    /// `Some` if it acknowledges each message.
    pub fn quirks(self) -> Option<&'static Quirks> {
        let Injection::Acknowledged { quirks, .. } = self.injection() else { return None };
        Some(quirks)
    }

    /// Why a whole message from a host must not be sent to it, if it must not.
    pub fn objection(self, message: &[u8]) -> Option<&'static str> {
        let Injection::Acknowledged { objection, .. } = self.injection() else { return Some("not assistance") };
        objection(message)
    }

    /// `Some` if it takes orbits from an EPO file alone.
    pub fn epo_writer(self) -> Option<EpoWriter> {
        let writers = column!(family => match family.injection {
            Injection::Acknowledged { write_epo, .. } => write_epo,
            _ => None,
        });
        writers[self as usize]
    }

    /// The values of the tool's `--receiver` that stand for it.
    #[cfg(feature = "std")]
    pub fn choices(self) -> &'static [crate::shared::hosted::Choice] {
        self.family().hosted.choices
    }

    fn injection(self) -> Injection {
        // The superseded message injector links all of this table. A family that is read back is for the sender.
        let injections = column!(family => match family.injection {
            Injection::Acknowledged { quirks, .. } if !quirks.acknowledges() => Injection::None,
            injection => injection,
        });
        injections[self as usize]
    }
}

impl Describe for Receiver {
    fn describe(&self, out: &mut Text<'_>) {
        out.str(column!(family => family.title)[*self as usize]);
    }
}

gnss_proto::describe_as_display!(Receiver);

/// Frames `$` sentences and the binary frames of the receivers that can be assisted.
#[derive(Clone, Copy, Debug)]
pub struct AnyDialect;

impl Framing for AnyDialect {
    fn scan(window: &[u8], seen: usize, ended: bool) -> Scan {
        let framings = column!(family => match family.output {
            Output::Frames { first_byte, scan, .. } => Some((first_byte, scan)),
            _ => None,
        });
        let scanner = |byte: &u8| framings.iter().flatten().find(|(first, _)| first == byte).map(|&(_, scan)| scan);
        Sentences::scan_with_frames(window, seen, ended, scanner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_descriptor_is_whole_and_has_a_name_and_a_number_of_its_own() {
        for &receiver in Receiver::ALL {
            let (family, is_assisted) = (receiver.family(), receiver.bundle_name().is_some());
            assert_eq!(Receiver::from_number(family.number), Some(receiver));
            assert_eq!(FAMILIES.iter().filter(|other| other.name == family.name).count(), 1);
            assert!(family.name.len() <= 8 && family.hosted.choices[0].name == family.name, "{receiver}");
            let own_file = receiver.target(&Default::default()).map(|target| target.own_file().is_some());
            assert_eq!((own_file == Some(false), family.restart.is_some()), (is_assisted, is_assisted));
        }
    }
}
