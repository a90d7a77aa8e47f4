//! Runs: what `agnss inject` and `agnss publish` do, but for HTTP. These are not in the firmware library.

mod download;
mod handle;
mod options;
mod publish;
mod report;
mod visit;

pub use download::*;
pub use handle::*;
pub use options::*;
pub use publish::*;
pub use report::*;
pub use visit::*;
