//! Pointers from C. A pointer to a struct of fixed size arrives as an `Option` of a reference, so it
//! needs no `unsafe`. The helpers here are for arrays, strings and buffers.
//!
//! A reference will not do for an input that C may leave partly unset, or for an output or a handle that a
//! callback or another thread may use too. Such a function takes a raw pointer. If it was released with a
//! reference, its C name is in `export_name`, and the public Rust function of that name passes the reference on.

use core::ffi::{CStr, c_char};
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use gnss_proto::text::{Describe, Text};

use super::{Failure, Result, fail};
use crate::status::{AGNSS_ERROR_ARGUMENT, AGNSS_ERROR_BUFFER_TOO_SMALL, AGNSS_ERROR_NULL};

/// An empty C string. `c""` would share a section with all other C strings, and link them too.
pub(crate) static EMPTY: c_char = 0;

/// Refuses a null pointer, with a message that names the argument.
pub(crate) fn required<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| fail(AGNSS_ERROR_NULL, &|out| out.str(name).str(" is NULL")))
}

/// [`required`] without the message.
#[inline(always)]
pub(crate) fn present<T>(pointer: Option<T>) -> Result<T> {
    pointer.ok_or(Failure::silent(AGNSS_ERROR_NULL))
}

/// The checks of [`slice`] for bytes, without the messages. The result is not null.
pub(crate) fn bytes<T>(pointer: *const core::ffi::c_void, length: usize) -> Result<*mut [T]> {
    const { assert!(size_of::<T>() == 1) };
    let start = match length as isize {
        ..0 => return Err(Failure::silent(AGNSS_ERROR_ARGUMENT)),
        0 => NonNull::dangling(),
        1.. => present(NonNull::new(pointer.cast_mut().cast()))?,
    };
    Ok(core::ptr::slice_from_raw_parts_mut(start.as_ptr(), length))
}

/// Fills an output that the caller may not want.
#[inline]
pub(crate) fn put<T>(output: Option<&mut MaybeUninit<T>>, value: T) {
    if let Some(output) = output {
        output.write(value);
    }
}

pub(crate) fn raw_input<T>(input: Option<&T>) -> *const T {
    input.map_or(core::ptr::null(), core::ptr::from_ref)
}

pub(crate) fn raw_output<T>(output: Option<&mut MaybeUninit<T>>) -> *mut T {
    output.map_or(core::ptr::null_mut(), MaybeUninit::as_mut_ptr)
}

/// An output of a call that calls back. It is no reference, so the callback may use the same variable.
pub(crate) struct Output<T>(NonNull<T>);

impl<T: Copy> Output<T> {
    /// Writes `first`, which is what the caller finds after an early failure.
    ///
    /// # Safety
    ///
    /// `target` is writable while this lives.
    pub(crate) unsafe fn new(target: NonNull<T>, first: T) -> Self {
        let output = Self(target);
        output.set(first);
        output
    }

    pub(crate) fn set(&self, value: T) {
        // SAFETY: the caller of `new` guaranteed that the target is writable.
        unsafe { self.0.write(value) };
    }
}

/// An array, which may be null if it is empty.
///
/// # Safety
///
/// `pointer` is null or valid for `count` items during `'a`.
pub(crate) unsafe fn slice<'a, T>(pointer: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    required((!pointer.is_null()).then_some(()), name)?;
    // This is what a read() that returned -1 looks like.
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(fail(AGNSS_ERROR_ARGUMENT, &|out| out.str("the length of ").str(name).str(" is negative")));
    }
    // SAFETY: the caller guarantees `count` items; null and an impossible length were refused.
    Ok(unsafe { core::slice::from_raw_parts(pointer, count) })
}

/// The bytes of a string; `None` for null.
///
/// # Safety
///
/// `pointer` is null or a C string that lasts for `'a`.
pub(crate) unsafe fn c_string<'a>(pointer: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: the caller guarantees that `pointer` is null or a C string.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_bytes())
}

/// The `buffer, capacity, length` that a function writes text to.
pub(crate) struct Buffer<'a> {
    start: *mut u8,
    capacity: usize,
    length: Option<&'a mut usize>,
}

impl<'a> Buffer<'a> {
    /// Leaves the result empty, which is what the caller finds after any failure.
    ///
    /// # Safety
    ///
    /// `buffer` is null or valid for `capacity` bytes during `'a`.
    pub(crate) unsafe fn new(
        buffer: *mut c_char,
        capacity: usize,
        length: Option<&'a mut MaybeUninit<usize>>,
    ) -> Result<Self> {
        let length = length.map(|length| length.write(0));
        if capacity > 0 {
            required((!buffer.is_null()).then_some(()), "buffer")?;
            // SAFETY: the caller guarantees `capacity` writable bytes; null and a capacity of 0 were handled.
            unsafe { buffer.write(0) };
        }
        Ok(Self { start: buffer.cast(), capacity, length })
    }

    /// Writes all of the text and a NUL, or nothing; either way the caller learns its length. `text` is called twice.
    pub(crate) fn write(self, text: &dyn Fn(&mut Text<'_>)) -> Result {
        // SAFETY: the caller of `new` guaranteed `capacity` writable bytes.
        let text_len = unsafe { write_text(self.start, self.capacity, text) };
        if let Some(length) = self.length {
            *length = text_len;
        }
        Self::check_capacity(self.capacity, text_len + 1)
    }

    pub(crate) fn check_capacity(capacity: usize, needed: usize) -> Result {
        if needed <= capacity {
            return Ok(());
        }
        Err(fail(AGNSS_ERROR_BUFFER_TOO_SMALL, &|out| {
            out.str("capacity is ").number(capacity as i64).str(", needed ").number(needed as i64)
        }))
    }
}

/// Writes a text and its NUL if they fit, and returns the text's length either way.
///
/// The caller's memory may be uninitialised, and its capacity overstated, so no slice may span it all. The
/// text is therefore measured first, and only its own bytes are cleared and then written.
///
/// # Safety
///
/// `start` is writable for the text and its NUL, if those fit in `capacity`.
#[inline(always)]
pub(crate) unsafe fn write_text(start: *mut u8, capacity: usize, text: impl Fn(&mut Text<'_>)) -> usize {
    let mut measured = Text::new(&mut []);
    text(&mut measured);
    let length = measured.needed();
    if length < capacity {
        // SAFETY: the caller guarantees `length + 1` writable bytes, and they are initialised before the slice is made.
        text(&mut Text::new(unsafe {
            start.write_bytes(0, length + 1);
            core::slice::from_raw_parts_mut(start, length)
        }));
    }
    length
}

/// The item at an index from C.
pub(crate) fn item<T>(items: &[T], index: usize) -> Result<&T> {
    items.get(index).ok_or_else(|| {
        fail(AGNSS_ERROR_ARGUMENT, &|out| {
            out.str("index is ").number(index as i64).str(", and there are ").number(items.len() as i64)
        })
    })
}

/// A description as a `char` array of a struct, cut short if need be, and always with its NUL.
pub(crate) fn c_text<const N: usize>(value: &(impl Describe + ?Sized)) -> [c_char; N] {
    let mut text = [0; N];
    // SAFETY: `c_char` and `u8` have the same size, and any value is valid for both.
    let bytes = unsafe { &mut *(&raw mut text).cast::<[u8; N]>() };
    value.describe(&mut Text::new(&mut bytes[..N - 1]));
    text
}

/// A path: any bytes on Unix, and UTF-8 elsewhere.
///
/// # Safety
///
/// As for [`c_string`].
#[cfg(feature = "std")]
pub(crate) unsafe fn c_path<'a>(pointer: *const c_char, name: &str) -> Result<&'a std::path::Path> {
    // SAFETY: the caller guarantees that `pointer` is null or a C string.
    let bytes = required(unsafe { c_string(pointer) }, name)?;
    #[cfg(unix)]
    let text = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes);
    #[cfg(not(unix))]
    let text = std::str::from_utf8(bytes)
        .map_err(|_| fail(AGNSS_ERROR_ARGUMENT, &|out| out.str(name).str(" is not UTF-8")))?;
    Ok(text.as_ref())
}

/// Gives the caller a new handle, or null if it cannot be made.
#[cfg(feature = "std")]
pub(crate) fn hand_over<T>(
    handle: Option<&mut MaybeUninit<*mut T>>,
    name: &str,
    make: impl FnOnce() -> Result<T>,
) -> Result {
    let handle = required(handle, name)?.write(core::ptr::null_mut());
    *handle = Box::into_raw(Box::new(make()?));
    Ok(())
}
