//! A Nordic nRF91. Its receiver is inside the modem, so it has a target but no line and no procedure.

#[cfg(feature = "std")]
use gnss_codec::assistance::targets;

use crate::shared::family::{Family, Injection, Output};
#[cfg(feature = "std")]
use crate::shared::hosted::{Choice, Hosted};

pub(super) static FAMILY: Family = Family {
    name: "nrf91",
    title: "nRF91",
    article: "an",
    number: 20,
    output: Output::SentencesOnly,
    dialect: None,
    restart: None,
    injection: Injection::None,
    #[cfg(feature = "std")]
    hosted: Hosted {
        choices: &[Choice {
            name: "nrf91",
            aliases: &["nrf9160", "nrf9151", "nrf9161"],
            help: "Nordic nRF91, for encode and publish: the format of nRF Cloud",
        }],
        target: Some(|_| Box::new(targets::Nrf91::default())),
        ..Hosted::DEFAULT
    },
};
