//! The C functions of the sender, against the simulated receivers on virtual time.
#![allow(unsafe_code)]

#[path = "../../../gnss-transport/tests/transport/choices.rs"]
#[allow(dead_code, reason = "it also serves the tests of gnss-transport")]
mod choices;
#[path = "../../../gnss-transport/tests/sender/device.rs"]
mod device;
mod equivalence;
#[path = "../../../gnss-transport/tests/transport/models.rs"]
#[allow(dead_code, reason = "it also serves the tests of gnss-transport")]
mod models;
#[path = "../../../gnss-transport/tests/transport/support.rs"]
#[allow(dead_code, reason = "it also serves the tests of gnss-transport")]
mod support;
mod transcripts;

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr;

use agnss::inject::*;
use agnss::sender::*;
use agnss::status::*;
use choices::Choices;
use device::*;
use gnss_transport::{Failure, Receiver, Step};
use models::{Model, for_models, indoors};

const BAUD: u32 = 115_200;

fn family_of(receiver: Receiver) -> &'static agnss_family {
    match receiver {
        Receiver::Teseo => &agnss_family_teseo,
        Receiver::Ublox => &agnss_family_ublox,
        Receiver::Ublox6 => &agnss_family_ublox6,
        Receiver::Casic => &agnss_family_casic,
        Receiver::Mediatek => &agnss_family_mediatek,
        _ => &agnss_family_airoha,
    }
}

type Poll<H> = unsafe extern "C" fn(*mut H, u64, Option<&mut MaybeUninit<agnss_step>>) -> agnss_status;
type Written<H> = unsafe extern "C" fn(*mut H, usize, u64) -> agnss_status;
type Feed<H> = unsafe extern "C" fn(*mut H, *const c_void, usize, u64) -> agnss_status;
type Cancel<H> = unsafe extern "C" fn(*mut H);

/// The calls that drive a sender, a saver or an injector.
struct Calls<H> {
    handle: *mut H,
    poll: Poll<H>,
    written: Written<H>,
    feed: Feed<H>,
    cancel: Cancel<H>,
    /// That of the last poll.
    status: agnss_status,
}

impl Calls<agnss_sender> {
    fn of_sender(handle: *mut agnss_sender) -> Self {
        Self::new(handle, agnss_sender_poll, agnss_sender_written, agnss_sender_feed, agnss_sender_cancel)
    }
}

impl<H> Calls<H> {
    fn new(handle: *mut H, poll: Poll<H>, written: Written<H>, feed: Feed<H>, cancel: Cancel<H>) -> Self {
        Self { handle, poll, written, feed, cancel, status: AGNSS_OK }
    }

    /// Gives the status of the last poll, and all that was written.
    fn run<M: Model>(mut self) -> (agnss_status, Vec<u8>) {
        let mut link = indoors::<M>(BAUD, &[]);
        drive(&mut self, &mut link, None);
        (self.status, stream(&link))
    }
}

impl<H> Machine for Calls<H> {
    fn poll(&mut self, now_us: u64) -> Step<'_> {
        let mut step = MaybeUninit::uninit();
        // SAFETY: `self.handle` points to a sender or saver that the test has initialised. A poll always fills in
        // the step, whose bytes last until the next.
        unsafe {
            self.status = (self.poll)(self.handle, now_us, Some(&mut step));
            match step.assume_init() {
                agnss_step { done: 1.., .. } => Step::Done,
                agnss_step { length: 0, deadline_us, .. } => Step::Wait { deadline_us },
                agnss_step { data, length, deadline_us, .. } => {
                    Step::Write { bytes: std::slice::from_raw_parts(data.cast(), length), deadline_us }
                }
            }
        }
    }

    fn written(&mut self, count: usize, now_us: u64) {
        // SAFETY: `self.handle` points to a sender or saver that the test has initialised.
        ok(unsafe { (self.written)(self.handle, count, now_us) });
    }

    fn feed(&mut self, bytes: &[u8], now_us: u64) {
        // SAFETY: the handle is initialised, and the pointer and the length are those of a slice.
        ok(unsafe { (self.feed)(self.handle, bytes.as_ptr().cast(), bytes.len(), now_us) });
    }

    fn stop(&mut self, _: Failure) {
        // SAFETY: `self.handle` points to a sender or saver that the test has initialised.
        unsafe { (self.cancel)(self.handle) };
    }
}

#[track_caller]
fn ok(status: agnss_status) {
    assert_eq!(status, AGNSS_OK);
}
