//! The assistance set, and what it would send. These are not in the firmware library.

mod choice;
mod compare;
mod from_file;
mod plan;
mod set;
mod source;
mod state;
mod superseded;

pub use choice::*;
pub use compare::*;
pub use from_file::*;
pub use plan::*;
pub use set::*;
pub use superseded::*;
