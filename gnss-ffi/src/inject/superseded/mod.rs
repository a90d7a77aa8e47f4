//! Released calls that have a successor: the two injectors, and the Rust constants of receivers.

mod injector;
pub(super) mod machine;
mod message_injector;
mod receivers;

pub use injector::*;
pub use message_injector::*;
pub use receivers::*;
