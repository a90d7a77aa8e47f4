//! Decoded messages

use core::ffi::{c_char, c_void};

use gnss_codec::decoder::Body;
use gnss_codec::framer::Protocol;
use gnss_proto::text::Describe;
use gnss_proto::time::Date;
use gnss_proto::{Epoch, Record};

use super::agnss_damage_cause;
use crate::boundary::sized::{Growable, Report};
use crate::boundary::{Failure, Result, fail, guard, required};
use crate::status::{AGNSS_ERROR_ARGUMENT, agnss_status};

/// The outer form of a message.
pub type agnss_protocol = u32;
/// A `$` sentence.
pub const AGNSS_PROTOCOL_SENTENCE: agnss_protocol = 1;
/// An RTCM 3 frame.
pub const AGNSS_PROTOCOL_RTCM: agnss_protocol = 2;
/// A NovAtel log or response, in any encoding.
pub const AGNSS_PROTOCOL_NOVATEL: agnss_protocol = 3;
/// A UniStar message.
pub const AGNSS_PROTOCOL_UNISTAR: agnss_protocol = 4;
/// A UBX frame. Its `number` is its class times 256, plus its id.
pub const AGNSS_PROTOCOL_UBX: agnss_protocol = 5;
/// A CASIC binary frame. Its `number` is its class times 256, plus its id.
pub const AGNSS_PROTOCOL_CASIC: agnss_protocol = 6;

pub(super) fn protocol_of(protocol: Protocol) -> agnss_protocol {
    match protocol {
        Protocol::Sentence => AGNSS_PROTOCOL_SENTENCE,
        Protocol::Rtcm => AGNSS_PROTOCOL_RTCM,
        Protocol::Novatel => AGNSS_PROTOCOL_NOVATEL,
        Protocol::Unistar => AGNSS_PROTOCOL_UNISTAR,
        Protocol::Ublox => AGNSS_PROTOCOL_UBX,
        Protocol::Casic => AGNSS_PROTOCOL_CASIC,
        _ => 0,
    }
}

/// What a message is. A later release may give a new kind to what is now `AGNSS_MESSAGE_OTHER`, so
/// treat the kinds that you do not know alike.
pub type agnss_message_kind = u32;
/// A sound message that has no reader here, such as an unknown sentence, a command, or a UBX or CASIC frame.
/// `agnss_message_fix` reads those frames that report a fix.
pub const AGNSS_MESSAGE_OTHER: agnss_message_kind = 1;
/// Input that could not be used: `agnss_message_damage`. Decoding goes on.
pub const AGNSS_MESSAGE_DAMAGED: agnss_message_kind = 2;
/// A valid ephemeris or almanac of any protocol, after the message that held it: `agnss_message_record`.
pub const AGNSS_MESSAGE_RECORD: agnss_message_kind = 3;
/// The measurements of one instant, after the message that closed them: `agnss_message_epoch`.
pub const AGNSS_MESSAGE_EPOCH: agnss_message_kind = 4;
/// `agnss_message_nmea_fix`.
pub const AGNSS_MESSAGE_GGA: agnss_message_kind = 100;
/// `agnss_message_nmea_fix`.
pub const AGNSS_MESSAGE_GLL: agnss_message_kind = 101;
/// `agnss_message_nmea_fix`.
pub const AGNSS_MESSAGE_GNS: agnss_message_kind = 102;
/// `agnss_message_nmea_gsa`.
pub const AGNSS_MESSAGE_GSA: agnss_message_kind = 103;
/// `agnss_message_nmea_gsv`.
pub const AGNSS_MESSAGE_GSV: agnss_message_kind = 104;
/// `agnss_message_nmea_fix`.
pub const AGNSS_MESSAGE_RMC: agnss_message_kind = 105;
/// `agnss_message_nmea_fix`.
pub const AGNSS_MESSAGE_VTG: agnss_message_kind = 106;
/// `agnss_message_nmea_fix`.
pub const AGNSS_MESSAGE_ZDA: agnss_message_kind = 107;
/// `$PSTMEPHEM` or `$PSTMALMANAC`, an empty slot included: `agnss_message_teseo_record`.
pub const AGNSS_MESSAGE_TESEO_RECORD: agnss_message_kind = 200;
/// `agnss_message_teseo_reply`.
pub const AGNSS_MESSAGE_TESEO_REPLY: agnss_message_kind = 201;
/// An answer to a command or a poll: `agnss_message_mediatek_reply`.
pub const AGNSS_MESSAGE_MEDIATEK_REPLY: agnss_message_kind = 300;
/// `$PMTKCHL`: `agnss_message_mediatek_channel`.
pub const AGNSS_MESSAGE_MEDIATEK_CHANNEL: agnss_message_kind = 301;
/// `$PMTKGRP`: `agnss_message_mediatek_group`.
pub const AGNSS_MESSAGE_MEDIATEK_GROUP: agnss_message_kind = 302;
/// `$PMTKVNED`: `agnss_message_mediatek_velocity`.
pub const AGNSS_MESSAGE_MEDIATEK_VELOCITY: agnss_message_kind = 303;
/// Any log: `agnss_message_novatel_log`.
pub const AGNSS_MESSAGE_NOVATEL_LOG: agnss_message_kind = 400;
/// One satellite of the `ALMANAC` log before it: `agnss_message_novatel_almanac`.
pub const AGNSS_MESSAGE_NOVATEL_ALMANAC: agnss_message_kind = 401;
/// `agnss_message_novatel_response`.
pub const AGNSS_MESSAGE_NOVATEL_RESPONSE: agnss_message_kind = 402;
/// RD, RT, NT, TO or DO: `agnss_message_unistar_time`.
pub const AGNSS_MESSAGE_UNISTAR_TIME: agnss_message_kind = 500;
/// PG or VG: `agnss_message_unistar_fix`.
pub const AGNSS_MESSAGE_UNISTAR_FIX: agnss_message_kind = 501;
/// SI or NN: `agnss_message_unistar_satellites`.
pub const AGNSS_MESSAGE_UNISTAR_SATELLITES: agnss_message_kind = 502;
/// An RTCM 3 message, whose payload lies between three bytes of header and three of CRC. An
/// ephemeris is followed by its record.
pub const AGNSS_MESSAGE_RTCM: agnss_message_kind = 600;

/// What the callback is given. It is the library's, lasts until the callback returns, and may have
/// more members in a later release.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_message {
    /// What it is.
    pub kind: agnss_message_kind,
    /// Its outer form.
    pub protocol: agnss_protocol,
    /// How many bytes of the stream came before it.
    pub offset: u64,
    /// Its line, from 1. Of use in text only.
    pub line: u32,
    /// The number of an RTCM message, a NovAtel log, or a UBX or CASIC frame; or 0.
    pub number: u32,
    /// A sentence's address ("GPRMC"), a NovAtel log's name, a UniStar id, or the name of a UBX or CASIC
    /// frame that the library knows; or empty.
    pub name: [c_char; 32],
    /// The message from its first byte to its checksum, with no NUL after it. Never NULL.
    pub bytes: *const u8,
    /// How many. No byte is given twice, so it is 0 for what follows from another message, and for damage.
    pub length: usize,
    pub(super) opaque: *const c_void,
}

/// Gets each message, in the order of the stream.
pub type agnss_message_callback = Option<unsafe extern "C" fn(context: *mut c_void, message: *const agnss_message)>;

/// What `opaque` points to.
pub(super) enum Content<'a> {
    /// With the date of the decoder's reference time.
    Body(&'a Body<'a>, Date),
    Record(&'a Record),
    Epoch(&'a Epoch),
    Damage(agnss_damage_cause, &'a dyn Describe),
}

/// What `pick` finds in a message, which is the wrong kind for `wanted` if it finds nothing.
///
/// # Safety
///
/// `message` is null or the one that the running callback was given.
pub(super) unsafe fn content<'a, T>(
    message: Option<&'a agnss_message>,
    wanted: &str,
    pick: impl FnOnce(&Content<'a>) -> Option<T>,
) -> Result<T> {
    let message = required(message, "message")?;
    // SAFETY: the caller guarantees that the callback is still running, so the content still exists.
    let content = unsafe { message.opaque.cast::<Content<'a>>().as_ref() };
    content.and_then(pick).ok_or_else(|| wrong_kind(message, wanted))
}

fn wrong_kind(message: &agnss_message, wanted: &str) -> Failure {
    fail(AGNSS_ERROR_ARGUMENT, &|out| {
        out.str("a message of kind ").number(message.kind.into()).str(" holds no ").str(wanted)
    })
}

/// The body of a function that reads a message into a struct with a `size`.
///
/// # Safety
///
/// As for [`content`] and [`Report::required`].
pub(super) unsafe fn get<T: Growable>(
    message: Option<&agnss_message>,
    target: *mut T,
    convert: impl Fn(&Content<'_>) -> Option<T>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `target` is NULL or valid for its `size`.
        let target = unsafe { Report::required(target, T::NAME) }?;
        // As a trait object, so that the struct is off the stack before an error's text is made.
        let write: &dyn Fn(&Content<'_>) -> Option<()> =
            &|found| convert(found).as_ref().map(|value| target.write(value));
        // SAFETY: the caller guarantees that `message` is NULL or the running callback's.
        unsafe { content(message, T::NAME, write) }
    })
}
