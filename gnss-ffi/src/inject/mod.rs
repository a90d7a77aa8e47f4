//! What a session and an injector share.

mod bundle;
mod event;
mod link;
mod options;
mod report;
mod step;
mod superseded;

pub use bundle::*;
pub use event::*;
pub use link::*;
pub use options::*;
pub use report::*;
pub use step::*;
pub use superseded::*;
