//! Firmware's calls: the sender and the saver. They set no last error, and so link no text.

mod calls;
mod error;
mod family;
mod options;
mod report;
mod saver;

pub use calls::*;
pub use family::*;
pub use options::*;
pub use report::*;
pub use saver::*;
