//! Structs that begin with their own size, so that a later release can add members at the end.
//!
//! A caller's struct may be shorter than ours. Its missing options have their defaults, and the
//! members of a report that it lacks are not written. A new member must therefore start at or after
//! the struct's old size, never in its tail padding.

use core::ptr;

use super::{Failure, Result, fail, present, required};
use crate::status::AGNSS_ERROR_ARGUMENT;

/// # Safety
///
/// The type is `repr(C)`, begins with `size: u32`, and any bytes are a valid value of it.
pub(crate) unsafe trait Growable: Copy {
    /// Its name in C.
    const NAME: &'static str;
    /// Whether its calls set the last error.
    const HAS_TEXTS: bool;
}

/// Declares structs to be [`Growable`]. They may hold integers, floats, raw pointers and optional
/// function pointers, but no `bool`, enum or reference.
macro_rules! growable {
    (silent $($type:ident),+) => { $($crate::boundary::sized::growable!(@one $type, false);)+ };
    (@one $type:ident, $has_texts:literal) => {
        const _: () = assert!(core::mem::offset_of!($type, size) == 0);
        // SAFETY: the size comes first, and the members are of the kinds named above.
        unsafe impl $crate::boundary::sized::Growable for $type {
            const NAME: &'static str = stringify!($type);
            const HAS_TEXTS: bool = $has_texts;
        }
    };
    ($($type:ident),+) => { $($crate::boundary::sized::growable!(@one $type, true);)+ };
}

pub(crate) use growable;

/// A struct that the caller fills in. Its size must not end inside a member, since half of a pointer
/// or of a time, joined to half of the default, is a value that nobody gave.
pub(crate) trait Options: Growable + Default {
    fn has_member_across(&self, size: usize) -> bool;
}

/// Declares a struct to be [`Options`], and so [`Growable`]. It compiles only if every member is named.
macro_rules! options {
    ($type:ident $(is $silent:ident)?: $($member:ident),+) => {
        $crate::boundary::sized::growable!($($silent)? $type);

        impl $crate::boundary::sized::Options for $type {
            fn has_member_across(&self, size: usize) -> bool {
                let Self { $($member),+ } = self;
                let is_inside = |start: usize, length: usize| (start + 4..start + length).contains(&size);
                $(is_inside(core::mem::offset_of!(Self, $member), size_of_val($member)))||+
            }
        }
    };
}

pub(crate) use options;

#[inline(always)]
fn check_size<T: Growable>(size: usize, cuts_a_member: bool) -> Result<usize> {
    match T::HAS_TEXTS {
        _ if size % 4 == 0 && (4..=size_of::<T>()).contains(&size) && !cuts_a_member => Ok(size),
        true => Err(wrong_size(T::NAME, size, size_of::<T>())),
        false => Err(Failure::silent(AGNSS_ERROR_ARGUMENT)),
    }
}

fn wrong_size(name: &str, size: usize, ours: usize) -> Failure {
    fail(AGNSS_ERROR_ARGUMENT, &|out| {
        out.str(name).str(".size is ").number(size as i64).str(", expected ").number(ours as i64);
        out.str(if size > ours { ": not set, or the library is too old" } else { "" })
    })
}

#[inline(always)]
fn check_pointer<T: Growable>(pointer: *mut T, name: &str) -> Result {
    let pointer = (!pointer.is_null()).then_some(());
    if T::HAS_TEXTS { required(pointer, name) } else { present(pointer) }
}

/// The caller's options over the defaults; the defaults alone for null.
///
/// # Safety
///
/// `options` is null or valid for as many bytes as its `size` says.
pub(crate) unsafe fn read<T: Options>(options: *const T) -> Result<T> {
    let mut ours = T::default();
    if !options.is_null() {
        // SAFETY: the caller guarantees `size` bytes; that is at most our size, and any bytes are a valid `T`.
        unsafe {
            let size = options.cast::<u32>().read() as usize;
            check_size::<T>(size, ours.has_member_across(size))?;
            ptr::copy_nonoverlapping(options.cast::<u8>(), (&raw mut ours).cast(), size);
        }
    }
    Ok(ours)
}

/// The body of a `_default` function.
///
/// # Safety
///
/// `options` is null or valid for `size` bytes.
pub(crate) unsafe fn write_default<T: Options>(options: *mut T, size: usize) -> Result {
    check_pointer(options, "options")?;
    let defaults = T::default();
    let size = check_size::<T>(size, defaults.has_member_across(size))?;
    Report { target: options, size }.write(&defaults);
    Ok(())
}

/// A caller's report, whose size was checked before any work is done.
pub(crate) struct Report<T> {
    target: *mut T,
    size: usize,
}

impl<T: Growable> Report<T> {
    /// For null, a report that goes nowhere.
    ///
    /// # Safety
    ///
    /// `target` is null or valid, while this lives, for as many bytes as its `size` says.
    pub(crate) unsafe fn optional(target: *mut T) -> Result<Self> {
        if target.is_null() {
            return Ok(Self { target, size: 0 });
        }
        // SAFETY: `target` is not null, and the caller guarantees that it begins with its size.
        let size = unsafe { target.cast::<u32>().read() };
        Ok(Self { target, size: check_size::<T>(size as usize, false)? })
    }

    /// # Safety
    ///
    /// As for [`Self::optional`].
    #[inline(always)]
    pub(crate) unsafe fn required(target: *mut T, name: &str) -> Result<Self> {
        check_pointer(target, name)?;
        // SAFETY: the caller guarantees that `target` is valid for its `size` while the report lives.
        unsafe { Self::optional(target) }
    }

    /// Copies as much as the caller's struct holds. Its `size` stays, whatever that of `value`.
    pub(crate) fn write(&self, value: &T) {
        if !self.target.is_null() {
            // SAFETY: the target is valid for `size` bytes, and `size` is from 4 to that of `T`.
            unsafe {
                ptr::copy_nonoverlapping(ptr::from_ref(value).cast::<u8>(), self.target.cast(), self.size);
                self.target.cast::<u32>().write(self.size as u32);
            }
        }
    }
}
