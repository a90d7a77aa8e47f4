//! From the records of any number of sources to the messages for one receiver.
//!
//! Fill an [`Assistance`] set. Its [`Selection`] says which records are worth sending, and knows no
//! receiver. A [`Target`] turns that into a [`Batch`] of one receiver's messages.

mod ano;
mod entry;
mod epo;
mod extras;
mod prediction;
mod selection;
mod set;
mod superseded;
mod target;
pub mod targets;

pub use entry::Entry;
pub use selection::{Decision, NothingToSend, Selection};
pub use set::Assistance;
pub use superseded::{Choice, Plan};
pub use target::{Batch, Message, OwnFile, Subject, Target};
