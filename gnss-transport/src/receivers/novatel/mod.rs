//! A NovAtel OEM receiver. It gives its almanac, and takes the time and the position.

mod almanac;
#[cfg(feature = "std")]
mod approximate;

pub use almanac::NovatelAlmanac;
use gnss_codec::decoder::Body;
use gnss_codec::framer::Protocol;
use gnss_codec::novatel::Message;

use crate::shared::family::{Dialect, Family, Injection, Output};
#[cfg(feature = "std")]
use crate::shared::hosted::{Choice, Hosted, Reader, Save};
use crate::shared::replies::Evidence;

pub(super) static FAMILY: Family = Family {
    name: "novatel",
    title: "NovAtel",
    article: "a",
    number: 3,
    output: Output::Decoded {
        protocol: Protocol::Novatel,
        shows: |body| match body {
            Body::Novatel(Message::Response { .. }) => Evidence::Answer,
            _ => Evidence::Output,
        },
    },
    dialect: Some(&DIALECT),
    restart: None,
    injection: Injection::WithoutOrbits {
        #[cfg(feature = "std")]
        injection: approximate::injection,
    },
    #[cfg(feature = "std")]
    hosted: Hosted {
        choices: &[Choice { name: "novatel", aliases: &[], help: "NovAtel OEM" }],
        // One log holds all the almanacs.
        save: Some(Save { key_len: |_| 0, ..Save::sentences(|now| Box::new(NovatelAlmanac::new(now))) }),
        ..Hosted::DEFAULT
    },
};

#[cfg(feature = "std")]
impl Reader for NovatelAlmanac {}

/// Its commands have no `$`, so a line end must clear what other rates left behind. Its answers are
/// no sentences either: the probe finds them with a decoder.
const DIALECT: Dialect = Dialect {
    probe_name: "log version",
    first_round: 2,
    write_probe: |_, out| _ = out.str("\r\nlog version once\r\n"),
    recognise: |_| None,
    wake: None,
};
