//! The assistance set (not in the firmware library)
//!
//! It takes records from any number of sources and chooses, for each satellite, the one to send.
//! Its memory grows with the number of satellites, not of records. Its clock runs on, so a program
//! may keep it for days and add each fresh file to it. Functions that take it as const may run on
//! several threads at once.

mod choice;
mod compare;
mod set;
mod source;
mod superseded;

pub use choice::*;
pub use compare::*;
pub use set::*;
