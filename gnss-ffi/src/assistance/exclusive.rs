//! The released Rust signatures of the calls that change a set.
//!
//! C may call them while other threads read the set, which `&mut` forbids. So the exported functions take
//! a pointer, and Rust callers have these.

use std::ffi::{c_char, c_void};
use std::ptr;

use super::{agnss_assistance, set};
use crate::encode::agnss_packed;
use crate::record::agnss_record;
use crate::status::agnss_status;

macro_rules! exclusive {
    ($([$($unsafe:tt)?] $name:ident($($argument:ident: $type:ty),+);)+) => {$(
        /// As the C function of this name.
        pub $($unsafe)? extern "C" fn $name(assistance: Option<&mut agnss_assistance>, $($argument: $type),+) -> agnss_status {
            // SAFETY: the set is NULL or valid, and the caller of an unsafe wrapper vouches for the other pointers.
            unsafe { set::$name(assistance.map_or(ptr::null_mut(), ptr::from_mut), $($argument),+) }
        }
    )+};
}

exclusive! {
    [unsafe] agnss_assistance_add_file(path: *const c_char);
    [unsafe] agnss_assistance_add_memory(data: *const c_void, length: usize);
    [] agnss_assistance_add_record(record: Option<&agnss_record>);
    [] agnss_assistance_add_packed(packed: Option<&agnss_packed>);
    [] agnss_assistance_predict(days: u32, derive_almanacs: u32);
}
