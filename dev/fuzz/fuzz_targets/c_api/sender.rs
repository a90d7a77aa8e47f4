//! The sender and the saver, through their C calls.
//!
//! The input begins with a byte for the family, and one that chooses the saver or the way in which the sender gets
//! its file. It ends with the receiver's replies, each after a byte of its length and a byte of pause.
#![no_main]

#[allow(dead_code, reason = "it also serves the other targets of the C API")]
mod support;

use std::ffi::c_void;
use std::mem::MaybeUninit;

use agnss::inject::agnss_step;
use agnss::sender::*;
use agnss::status::*;
use gnss_codec::bundle::{self, Bundle};
use gnss_fuzz::mend;

use self::support::{Input, UNIX_MS, options, report, varied};

static FAMILIES: [(&agnss_family, &str); 6] = [
    (&agnss_family_ublox, "ublox"),
    (&agnss_family_teseo, "teseo"),
    (&agnss_family_casic, "casic"),
    (&agnss_family_mediatek, "mediatek"),
    (&agnss_family_airoha, "airoha"),
    (&agnss_family_ublox6, "ublox6"),
];

/// These calls set no last error.
fn ok(status: agnss_status) -> bool {
    assert_ne!(status, AGNSS_ERROR_INTERNAL);
    status == AGNSS_OK
}

struct Calls<H> {
    poll: unsafe extern "C" fn(*mut H, u64, Option<&mut MaybeUninit<agnss_step>>) -> agnss_status,
    written: unsafe extern "C" fn(*mut H, usize, u64) -> agnss_status,
    feed: unsafe extern "C" fn(*mut H, *const c_void, usize, u64) -> agnss_status,
    cancel: unsafe extern "C" fn(*mut H),
}

/// Polls until it is done, which it must be in the end. Gives its status, and whether it wrote anything.
unsafe fn run<H>(calls: &Calls<H>, handle: *mut H, input: &mut Input<'_>) -> (agnss_status, bool) {
    let (room, mut now_us, mut has_written) = (256 - input.byte(), 0u64, false);
    for polls in 0..100_000 {
        unsafe {
            // The options can ask for any number of repeats.
            if polls == 3000 {
                (calls.cancel)(handle);
            }
            let mut step = MaybeUninit::uninit();
            let status = (calls.poll)(handle, now_us, Some(&mut step));
            let step = step.assume_init();
            if step.done != 0 {
                ok(status);
                return (status, has_written);
            } else if step.length > 0 {
                std::hint::black_box(std::slice::from_raw_parts(step.data.cast::<u8>(), step.length).to_vec());
                has_written = ok((calls.written)(handle, step.length.min(room), now_us));
            } else if input.0.is_empty() || step.deadline_us <= now_us {
                now_us = now_us.max(step.deadline_us);
            } else {
                let (length, pause) = (input.byte(), input.byte() as u64);
                let piece: Box<[u8]> = mend::receivers(input.bytes(length)).into();
                if pause == 255 {
                    (calls.cancel)(handle);
                }
                now_us = step.deadline_us.min(now_us + pause * 10_000);
                assert!(ok((calls.feed)(handle, piece.as_ptr().cast(), piece.len(), now_us)));
            }
        }
    }
    panic!("it does not end");
}

const SENDER: Calls<agnss_sender> = Calls {
    poll: agnss_sender_poll,
    written: agnss_sender_written,
    feed: agnss_sender_feed,
    cancel: agnss_sender_cancel,
};

/// It writes nothing for a bundle that a host refuses, and keeps no more records than the bundle has.
unsafe fn send(family: usize, way: usize, input: &mut Input<'_>) {
    let ((family, name), mut state) = (FAMILIES[family], Box::<agnss_sender>::new_uninit());
    unsafe {
        let (mut options, systems) = (options(input, agnss_sender_options_default), [input.byte() as u8, 0]);
        options.systems = if systems[0] == 0 { std::ptr::null() } else { systems.as_ptr().cast() };
        let (unix_ms, capacity, length) = (varied(input, UNIX_MS), input.take::<u16>(), input.take::<u16>());
        let file = input.bytes(length.into());
        let file: Box<[u8]> = mend::bundle(file).filter(|_| way & 2 == 0).unwrap_or_else(|| file.to_vec()).into();
        // The buffer ends with its block, and begins at any alignment.
        let (mut block, skipped) = (Box::<[u8]>::new_uninit_slice(usize::from(capacity) + way / 32), way / 32);
        let (sender, buffer) = (state.as_mut_ptr(), block.as_mut_ptr().add(skipped).cast());
        if !ok(agnss_sender_init(sender, Some(family), &options, unix_ms, 0, buffer, capacity.into())) {
            return;
        }
        if way & 4 == 0 {
            for chunk in file.chunks([1, 7, 512, 4096][way / 8 % 4]).map(Box::<[u8]>::from) {
                ok(agnss_sender_add(sender, chunk.as_ptr().cast(), chunk.len()));
            }
            ok(agnss_sender_start(sender));
        } else {
            assert!(ok(agnss_sender_start_in_place(sender, file.as_ptr().cast(), file.len())));
        }
        let (status, has_written) = run(&SENDER, sender, input);

        let mut counts = agnss_sender_report { size: size_of::<agnss_sender_report>() as u32, ..Default::default() };
        assert!(ok(agnss_sender_get_report(sender, &mut counts)) && counts.proven <= counts.total);
        assert!(counts.total > 0 || (!has_written && status != AGNSS_OK));
        if file.starts_with(&bundle::MAGIC) && counts.total > 0 {
            let all = Bundle::open(&file, name, (unix_ms / 1000) as u32).unwrap().records().count();
            let left_out = counts.no_room + counts.untimely + counts.below_horizon + counts.not_wanted;
            assert_eq!((counts.total + left_out) as usize, all);
        }
        for index in 0..counts.total as usize {
            assert!(report(|record| agnss_sender_get_record(sender, index, record)));
        }
    }
}

unsafe extern "C" fn erase(flash: *mut c_void) -> i32 {
    unsafe { &mut *flash.cast::<Vec<u8>>() }.clear();
    0
}

unsafe extern "C" fn write(flash: *mut c_void, offset: u32, page: *const c_void, size: usize) -> i32 {
    let flash = unsafe { &mut *flash.cast::<Vec<u8>>() };
    assert_eq!(offset as usize, flash.len());
    flash.extend(unsafe { std::slice::from_raw_parts(page.cast::<u8>(), size) });
    0
}

/// The sender takes what is in the flash if, and only if, the save succeeded.
unsafe fn save(family: usize, input: &mut Input<'_>) {
    let (mut flash, mut page) = (Vec::<u8>::new(), Box::<[u8]>::new_uninit_slice(1 + input.byte()));
    let (mut saver, mut sender) = (Box::new_uninit(), Box::new_uninit());
    let (saver, sender, kind) =
        (saver.as_mut_ptr(), sender.as_mut_ptr(), [&agnss_saver_ublox, &agnss_saver_teseo][family]);
    let options = agnss_saver_options {
        erase: Some(erase),
        write: Some(write),
        context: (&raw mut flash).cast(),
        ..Default::default()
    };
    let calls = Calls {
        poll: agnss_saver_poll,
        written: agnss_saver_written,
        feed: agnss_saver_feed,
        cancel: agnss_saver_cancel,
    };
    unsafe {
        assert!(ok(agnss_saver_init(saver, Some(kind), &options, UNIX_MS, page.as_mut_ptr().cast(), page.len())));
        let (status, _) = run(&calls, saver, input);
        let mut buffer = Box::<[u8]>::new_uninit_slice(32_768);
        let (family, buffer) = (Some(FAMILIES[family].0), buffer.as_mut_ptr().cast());
        assert!(ok(agnss_sender_init(sender, family, std::ptr::null(), UNIX_MS, 0, buffer, 32_768)));
        agnss_sender_add(sender, flash.as_ptr().cast(), flash.len());
        assert_eq!(ok(agnss_sender_start(sender)), ok(status));
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = &mut Input(bytes);
    let (family, way) = (input.byte(), input.byte());
    unsafe { if way & 1 == 0 { send(family % FAMILIES.len(), way, input) } else { save(family % 2, input) } }
});
