//! What a session and an injector share, and the injector itself.

mod bundle;
mod event;
mod injector;
mod link;
mod machine;
mod message_injector;
mod options;
mod report;
mod step;
mod superseded;

pub use bundle::*;
pub use event::*;
pub use injector::*;
pub use link::*;
pub use message_injector::*;
pub use options::*;
pub use report::*;
pub use step::*;
pub use superseded::*;
