//! What the encoders of binary messages share.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use gnss_proto::text::Text;

use crate::boundary::{Buffer, Result, guard, required};
use crate::status::agnss_status;

/// Makes a message, and has `write` put its frame in the caller's buffer.
///
/// # Safety
///
/// `buffer` is NULL or has `capacity` writable bytes.
pub(crate) unsafe fn encode<M>(
    buffer: *mut c_void,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
    message: impl FnOnce() -> Result<M>,
    write: fn(&M, &mut Text<'_>),
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
        let buffer = unsafe { Buffer::new(buffer.cast(), capacity, Some(required(length, "length")?)) }?;
        let message = message()?;
        buffer.write(&|out| write(&message, out))
    })
}
