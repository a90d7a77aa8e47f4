//! The C calls that are meant for firmware: the parser, bundles, the message injector, EPO, and the
//! encoders of binary messages.
#![no_main]

mod support;

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use agnss::casic::*;
use agnss::decoder::*;
use agnss::epo::*;
use agnss::inject::*;
use agnss::status::*;
use agnss::ublox::*;
use gnss_fuzz::mend;

use self::support::{Input, UNIX_MS, ok, options, output, read_message, report, text, varied};

const RECEIVERS: [agnss_receiver; 5] =
    [AGNSS_RECEIVER_UBLOX, AGNSS_RECEIVER_CASIC, AGNSS_RECEIVER_MEDIATEK, AGNSS_RECEIVER_AIROHA, AGNSS_RECEIVER_TESEO];

fn mended(bytes: &[u8]) -> Box<[u8]> {
    mend::receivers(bytes).into()
}

/// The kind, offset and bytes of each message.
type Heard = Vec<(agnss_message_kind, u64, Vec<u8>)>;

unsafe extern "C" fn hear(heard: *mut c_void, message: *const agnss_message) {
    unsafe {
        let bytes = std::slice::from_raw_parts((*message).bytes, (*message).length);
        let heard = &mut *heard.cast::<Heard>();
        heard.push(((*message).kind, (*message).offset, bytes.to_vec()));
        // Trying every reader is slow, and `c_api` does it for all messages.
        if heard.len() <= 3 {
            read_message(null_mut(), message);
        }
    }
}

/// `left_out` has a bit for each dialect.
unsafe fn parse(bytes: &[u8], capacity: usize, left_out: usize, chunk_size: usize) -> Heard {
    let (mut state, mut buffer) = (Box::<agnss_parser>::new_uninit(), Box::<[u8]>::new_uninit_slice(capacity));
    let (mut mediatek, mut unistar, mut heard) = (Box::new_uninit(), Box::new_uninit(), Heard::new());
    let (parser, options) = (state.as_mut_ptr(), agnss_decoder_options { unix_ms: UNIX_MS, ..Default::default() });
    let adds = [
        agnss_parser_add_nmea,
        agnss_parser_add_teseo,
        agnss_parser_add_rtcm,
        agnss_parser_add_novatel,
        agnss_parser_add_ublox,
        agnss_parser_add_casic,
    ];
    let is_wanted = |bit: usize| left_out >> bit & 1 == 0;
    unsafe {
        let (buffer, context) = (buffer.as_mut_ptr().cast(), (&raw mut heard).cast());
        assert!(ok(agnss_parser_init(parser, &raw const options, buffer, capacity, Some(hear), context)));
        assert!(adds.iter().enumerate().all(|(bit, add)| !is_wanted(bit) || ok(add(parser))));
        assert!(!is_wanted(6) || ok(agnss_parser_add_mediatek(parser, mediatek.as_mut_ptr())));
        assert!(!is_wanted(7) || ok(agnss_parser_add_unistar(parser, unistar.as_mut_ptr())));
        for chunk in bytes.chunks(chunk_size).map(Box::<[u8]>::from) {
            assert!(ok(agnss_parser_push(parser, chunk.as_ptr().cast(), chunk.len())));
        }
        assert!(ok(agnss_parser_set_time(parser, UNIX_MS)) && ok(agnss_parser_finish(parser)));
    }
    heard
}

/// With any dialects and a buffer of any size, the messages do not depend on the chunking.
unsafe fn parser(input: &mut Input<'_>) {
    let (left_out, size, chunk_size) = (input.byte(), input.byte(), 1 + input.byte());
    let capacity = if size < 224 { 96 + size } else { (size - 220) * 100 };
    let bytes = mended(&mend::rtcm(&mend::novatel(&mend::unistar(input.0))));
    let whole = unsafe { parse(&bytes, capacity, left_out, usize::MAX) };
    assert_eq!(whole, unsafe { parse(&bytes, capacity, left_out, chunk_size) });
    for (_, offset, message) in whole {
        assert!(bytes[offset as usize..].starts_with(&message));
    }
}

/// Adds a bundle to the injector of its receiver. The report accounts for what was added.
unsafe fn bundle(input: &mut Input<'_>) {
    let (receiver, capacity) = (RECEIVERS[input.byte() % RECEIVERS.len()], input.byte() % 16);
    unsafe {
        let (mut options, systems) = (options(input, agnss_bundle_options_default), [input.byte() as u8, 0]);
        options.systems = if systems[0] == 0 { null() } else { systems.as_ptr().cast() };
        let unix_ms = varied(input, UNIX_MS);
        text(capacity * 2, |to, size, length| agnss_bundle_name(receiver, unix_ms, to, size, length));
        let file: Box<[u8]> = mend::bundle(&mended(input.0)).unwrap_or_else(|| input.0.to_vec()).into();
        let (data, length) = (file.as_ptr().cast(), file.len());
        let is_sound = report(|report| agnss_bundle_check(data, length, receiver, unix_ms, report));

        let link = agnss_link_options { receiver, ..Default::default() };
        let mut counts = agnss_bundle_report { size: size_of::<agnss_bundle_report>() as u32, ..Default::default() };
        let status = if receiver == AGNSS_RECEIVER_TESEO {
            let (mut state, mut slots) = (Box::new_uninit(), Box::<[agnss_slot]>::new_uninit_slice(capacity));
            assert!(ok(agnss_injector_init(state.as_mut_ptr(), &link, slots.as_mut_ptr().cast(), capacity)));
            agnss_injector_add_bundle(state.as_mut_ptr(), data, length, &options, unix_ms, &mut counts)
        } else {
            let (mut state, mut slots) = (Box::new_uninit(), Box::<[agnss_message_slot]>::new_uninit_slice(capacity));
            assert!(ok(agnss_message_injector_init(state.as_mut_ptr(), &link, slots.as_mut_ptr().cast(), capacity)));
            agnss_message_injector_add_bundle(state.as_mut_ptr(), data, length, &options, unix_ms, &mut counts)
        };
        assert_eq!(ok(status), counts.added > 0, "{counts:?}");
        assert!((is_sound || counts.added == 0) && counts.added as usize <= capacity, "{counts:?}");
    }
}

/// After the options come two bytes of length, the messages to send, and then the receiver's replies.
/// Each piece of those follows a byte of its length and a byte of pause.
unsafe fn message_injector(input: &mut Input<'_>) {
    let (receiver, capacity, room) = (RECEIVERS[input.byte() % 4], input.byte() % 16, 256 - input.byte());
    let mut state = Box::<agnss_message_injector>::new_uninit();
    let mut slots = Box::<[agnss_message_slot]>::new_uninit_slice(capacity);
    let (injector, mut now_us) = (state.as_mut_ptr(), 0u64);
    unsafe {
        let mut link = options(input, agnss_link_options_default);
        (link.receiver, link.on_event, link.context) = (receiver, None, null_mut());
        let (mut options, position) = (options(input, agnss_inject_options_default), input.take());
        options.position = if capacity % 2 == 0 { null() } else { &raw const position };
        let (unix_ms, length) = (varied(input, UNIX_MS), input.take::<u16>());
        let messages = mended(input.bytes(length.into()));
        if !ok(agnss_message_injector_init(injector, &raw const link, slots.as_mut_ptr().cast(), capacity)) {
            return;
        }
        ok(agnss_message_injector_add(injector, messages.as_ptr().cast(), messages.len()));
        ok(agnss_message_injector_start(injector, &raw const options, unix_ms, now_us));
        // The options can ask for any number of repeats. Other targets check that the procedures end.
        for _ in 0..500 {
            let Some(step) = output(|step| agnss_message_injector_poll(injector, now_us, step)) else { break };
            if step.done != 0 {
                break;
            } else if step.length > 0 {
                std::hint::black_box(std::slice::from_raw_parts(step.data.cast::<u8>(), step.length).to_vec());
                assert!(ok(agnss_message_injector_written(injector, step.length.min(room), now_us)));
            } else if input.0.is_empty() {
                now_us = step.deadline_us;
            } else {
                let (length, pause) = (input.byte(), input.byte() as u64);
                let piece = mended(input.bytes(length));
                if pause == 255 {
                    agnss_message_injector_cancel(injector);
                }
                now_us = step.deadline_us.min(now_us + pause * 10_000);
                assert!(ok(agnss_message_injector_feed(injector, piece.as_ptr().cast(), piece.len(), now_us)));
            }
        }
        report(|counts| agnss_message_injector_report(injector, counts));
        let has_outcome = |index| output(|outcome| agnss_message_injector_outcome(injector, index, outcome)).is_some();
        assert!(!has_outcome(capacity) && (0..capacity).map(has_outcome).is_sorted_by(|first, next| first >= next));
    }
}

/// A buffer of the size that the header gives holds any set.
unsafe fn epo(input: &mut Input<'_>) {
    let (receiver, capacity) = (RECEIVERS[input.byte() % RECEIVERS.len()], input.byte() * 4);
    unsafe {
        let (unix_ms, file) = (varied(input, UNIX_MS), Box::<[u8]>::from(mend::epo(input.0)));
        let (data, size) = (file.as_ptr().cast(), file.len());
        let encode = |to, capacity, length: Option<&mut MaybeUninit<usize>>| {
            let status = agnss_epo_encode(receiver, data, size, unix_ms, to, capacity, length);
            assert!(capacity < AGNSS_EPO_SET_SIZE || status != AGNSS_ERROR_BUFFER_TOO_SMALL);
            status
        };
        text(capacity, encode);
        let mut end = MaybeUninit::uninit();
        let start_ms = output(|start| agnss_epo_span(data, size, start, Some(&mut end)));
        if text(AGNSS_EPO_SET_SIZE, encode).is_some() {
            assert!((start_ms.unwrap()..=end.assume_init()).contains(&unix_ms));
        }
    }
}

/// An encoder writes one frame with a right checksum, and it fits in the size that the header gives.
unsafe fn frames(input: &mut Input<'_>) {
    let (which, capacity) = (input.byte() % 9, input.byte());
    let mut buffer = vec![0u8; capacity].into_boxed_slice();
    let to = buffer.as_mut_ptr().cast();
    let length = output(|length| unsafe {
        let status = match which {
            0 => agnss_ublox_encode_record(Some(&input.take()), to, capacity, length),
            1 => agnss_ublox_encode_ionosphere(Some(&input.take()), to, capacity, length),
            2 => agnss_ublox_encode_utc(Some(&input.take()), to, capacity, length),
            3 => agnss_ublox_encode_time(varied(input, UNIX_MS), input.take(), to, capacity, length),
            4 => agnss_ublox_encode_position(Some(&input.take()), input.take(), to, capacity, length),
            5 => agnss_casic_encode_record(Some(&input.take()), to, capacity, length),
            6 => agnss_casic_encode_ionosphere(Some(&input.take()), to, capacity, length),
            7 => agnss_casic_encode_utc(Some(&input.take()), to, capacity, length),
            _ => agnss_casic_encode_initial(varied(input, UNIX_MS), Some(&input.take()), to, capacity, length),
        };
        let enough = if which < 5 { AGNSS_UBLOX_MESSAGE_SIZE } else { AGNSS_CASIC_MESSAGE_SIZE };
        assert!(capacity < enough || status != AGNSS_ERROR_BUFFER_TOO_SMALL);
        status
    });
    let Some(frame) = length.map(|length| &buffer[..length]) else { return };
    assert_eq!(frame, if which < 5 { mend::ublox(frame) } else { mend::casic(frame) });
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = &mut Input(bytes);
    let calls = [parser, bundle, message_injector, epo, frames];
    unsafe { calls[input.byte() % calls.len()](input) };
});
