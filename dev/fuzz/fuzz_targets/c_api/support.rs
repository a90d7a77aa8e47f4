//! What the targets of the C API share. Every buffer is a heap block of exactly its stated size,
//! so that AddressSanitizer sees a byte too many.

use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;

use agnss::decoder::*;
use agnss::status::*;

/// The fuzzer's bytes. Past their end come zeros.
pub(crate) struct Input<'a>(pub(crate) &'a [u8]);

impl<'a> Input<'a> {
    pub(crate) fn bytes(&mut self, count: usize) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(count.min(self.0.len()));
        self.0 = rest;
        taken
    }

    pub(crate) fn byte(&mut self) -> usize {
        self.bytes(1).first().map_or(0, |&byte| byte.into())
    }

    /// Any bytes must be a valid `T`.
    pub(crate) unsafe fn take<T>(&mut self) -> T {
        let (bytes, mut value) = (self.bytes(size_of::<T>()), MaybeUninit::<T>::zeroed());
        unsafe {
            value.as_mut_ptr().cast::<u8>().copy_from(bytes.as_ptr(), bytes.len());
            value.assume_init()
        }
    }
}

/// Whether a call succeeded. A failure is never a bug of ours, and has a printable message.
pub(crate) fn ok(status: agnss_status) -> bool {
    let message = unsafe { CStr::from_ptr(agnss_last_error()) }.to_string_lossy();
    assert_ne!(status, AGNSS_ERROR_INTERNAL, "{message}");
    assert!(status == AGNSS_OK || !(message.is_empty() || message.contains(char::is_control)), "{message:?}");
    status == AGNSS_OK
}

/// The output of a call that has one.
pub(crate) fn output<T>(call: impl FnOnce(Option<&mut MaybeUninit<T>>) -> agnss_status) -> Option<T> {
    let mut value = MaybeUninit::uninit();
    ok(call(Some(&mut value))).then(|| unsafe { value.assume_init() })
}

/// Calls with a report that begins with its size, of today's size and of an older one.
pub(crate) fn report<T>(call: impl Fn(*mut T) -> agnss_status) -> bool {
    [8, size_of::<T>()].into_iter().fold(false, |_, size| {
        let mut words = vec![0u32; size / 4].into_boxed_slice();
        words[0] = size as u32;
        ok(call(words.as_mut_ptr().cast()))
    })
}

/// The text of a call that writes some, which must be whole or absent.
pub(crate) fn text(
    capacity: usize,
    call: impl FnOnce(*mut c_char, usize, Option<&mut MaybeUninit<usize>>) -> agnss_status,
) -> Option<Vec<u8>> {
    let mut buffer = vec![b'?'; capacity].into_boxed_slice();
    let length = output(|length| call(buffer.as_mut_ptr().cast(), capacity, length));
    assert!(capacity == 0 || buffer.iter().position(|&byte| byte == 0) == Some(length.unwrap_or(0)));
    length.map(|length| buffer[..length].to_vec())
}

/// 2026-12-20T00:10:00Z.
pub(crate) const UNIX_MS: i64 = 1_797_725_400_000;

/// The fuzzer's changes to a value, which are none for zeros.
pub(crate) unsafe fn varied<T: Copy>(input: &mut Input<'_>, mut value: T) -> T {
    let bytes = (&raw mut value).cast::<u8>();
    for (at, change) in input.bytes(size_of::<T>()).iter().enumerate() {
        unsafe { *bytes.add(at) ^= change };
    }
    value
}

/// The caller must set the pointers in them.
pub(crate) unsafe fn options<T: Copy>(input: &mut Input<'_>, default: unsafe extern "C" fn(*mut T, usize) -> i32) -> T {
    let mut options = MaybeUninit::zeroed();
    unsafe {
        assert!(ok(default(options.as_mut_ptr(), size_of::<T>())));
        varied(input, options.assume_init())
    }
}

/// Tries every reader, whatever the message's kind.
pub(crate) unsafe extern "C" fn read_message(_: *mut c_void, message: *const agnss_message) {
    macro_rules! readers {
        ($message:ident: $($reader:ident),+) => { $(report(|report| $reader($message, report));)+ };
    }
    unsafe {
        let message = message.as_ref();
        readers!(message: agnss_message_epoch, agnss_message_damage, agnss_message_fix);
        readers!(message: agnss_message_nmea_fix, agnss_message_nmea_gsa, agnss_message_nmea_gsv);
        readers!(message: agnss_message_teseo_reply, agnss_message_mediatek_reply, agnss_message_mediatek_channel);
        readers!(message: agnss_message_mediatek_group, agnss_message_mediatek_velocity);
        readers!(message: agnss_message_novatel_log, agnss_message_novatel_almanac, agnss_message_novatel_response);
        readers!(message: agnss_message_unistar_time, agnss_message_unistar_fix, agnss_message_unistar_satellites);
        (0..).find(|&index| !report(|measurement| agnss_message_measurement(message, index, measurement)));
        output(|record| agnss_message_record(message, record));
        output(|packed| agnss_message_teseo_record(message, packed));
    }
}
