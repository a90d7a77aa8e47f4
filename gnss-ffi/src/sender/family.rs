//! The sender: firmware's way from a bundle to any receiver
//!
//! `agnss publish` writes a bundle for each half hour. Call `agnss_sender_init`, fetch the file that
//! `agnss_sender_bundle_name` names, give each chunk to `agnss_sender_add`, and call `agnss_sender_start`.
//! Then poll the sender, write what it says, and feed it what the receiver sends, until it is done.
//!
//! It does no I/O and reads no clock: `now_us` is microseconds on any clock that never steps or wraps.
//! It uses no heap, floating point or text. So its calls do not set `agnss_last_error`, and each refusal
//! has a status of its own. With --gc-sections, a program links only the families that it names.
#![allow(non_upper_case_globals)]

use core::ffi::c_void;

use gnss_transport::sender::{self, Family};

/// A kind of receiver. Pass the address of one of the constants below.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_family {
    opaque: *const c_void,
}

/// ST Teseo: Quectel L89 (not R2.0), L26-DR, L26-T and L26-P, Lantronix PNT and others.
#[unsafe(no_mangle)]
pub static agnss_family_teseo: agnss_family = agnss_family::of(&sender::TESEO);

/// u-blox M8, M9, M10 and F9.
#[unsafe(no_mangle)]
pub static agnss_family_ublox: agnss_family = agnss_family::of(&sender::UBLOX);

/// u-blox 6 and 7, such as the NEO-6M and NEO-7M.
#[unsafe(no_mangle)]
pub static agnss_family_ublox6: agnss_family = agnss_family::of(&sender::UBLOX6);

/// CASIC: Quectel L76K, ATGM336H and other AT6558 modules.
#[unsafe(no_mangle)]
pub static agnss_family_casic: agnss_family = agnss_family::of(&sender::CASIC);

/// MediaTek: Quectel L76 and L96.
#[unsafe(no_mangle)]
pub static agnss_family_mediatek: agnss_family = agnss_family::of(&sender::MEDIATEK);

/// Airoha: Quectel LC76G, LC29H and L89 R2.0.
#[unsafe(no_mangle)]
pub static agnss_family_airoha: agnss_family = agnss_family::of(&sender::AIROHA);

// SAFETY: it holds a shared reference to a `Family`, which is `Sync`.
unsafe impl Sync for agnss_family {}

impl agnss_family {
    const fn of(family: &'static Family) -> Self {
        Self { opaque: core::ptr::from_ref(family).cast() }
    }

    pub(super) fn get(&self) -> Option<&'static Family> {
        // SAFETY: every `agnss_family` was made by `of`, unless C has zeroed one.
        unsafe { self.opaque.cast::<Family>().as_ref() }
    }
}
