//! What the procedures of all receivers have in common. Nothing here talks to any one of them.

pub(crate) mod acknowledged;
#[cfg(feature = "std")]
pub(crate) mod cancel;
#[cfg(feature = "std")]
pub(crate) mod error;
pub(crate) mod event;
pub(crate) mod failure;
pub(crate) mod family;
pub(crate) mod fence;
pub(crate) mod first_fix;
#[cfg(feature = "std")]
pub(crate) mod hosted;
pub(crate) mod line;
pub(crate) mod missed;
pub(crate) mod mixed;
pub(crate) mod options;
pub(crate) mod outcome;
#[cfg(feature = "std")]
pub(crate) mod plain;
pub(crate) mod procedure;
#[cfg(feature = "std")]
pub(crate) mod record_report;
pub(crate) mod report;
pub(crate) mod restart;
mod wording;
