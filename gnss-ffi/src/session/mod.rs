//! Sessions, blocking and polled. These are not in the firmware library.

mod assist;
mod control;
mod fix;
mod fix_test;
mod handle;
mod mediatek;
mod observer;
mod operations;
mod polled;
mod receive;
mod sky;

pub use assist::*;
pub use control::*;
pub use fix::*;
pub use fix_test::*;
pub use handle::*;
pub use mediatek::*;
pub use operations::*;
pub use polled::*;
pub use receive::*;
pub use sky::*;
