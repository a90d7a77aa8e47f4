//! Sessions, blocking and polled. These are not in the firmware library.

mod assist;
mod control;
mod fix;
mod fix_test;
mod handle;
mod mediatek;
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

/// As the C function of this name, with its released Rust signature. C may call that function from a
/// callback, while the session is borrowed, so the exported one takes a pointer and no box.
pub extern "C" fn agnss_session_close(session: Option<Box<agnss_session>>) {
    // SAFETY: the pointer is NULL, or that of a session which this call owns.
    unsafe { handle::agnss_session_close(session.map_or(std::ptr::null_mut(), Box::into_raw)) }
}
