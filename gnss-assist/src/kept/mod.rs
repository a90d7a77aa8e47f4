//! What one run leaves for the next: the state folder, and the downloads in it or in a cache.

mod checksum;
mod index;
mod limits;
mod memory;
mod private;
mod slot;
mod state;

use std::path::PathBuf;

pub(crate) use checksum::Checksum;
pub(crate) use index::{Check, Entry, Validators};
pub(crate) use memory::{LastFix, LastRun};
pub(crate) use slot::{Kept, Slot};
pub(crate) use state::State;

/// Where downloads are kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct Keeping {
    pub(crate) folder: Option<PathBuf>,
    /// The folder is in the state, and is no cache.
    pub(crate) is_state: bool,
    pub(crate) is_read_only: bool,
}
