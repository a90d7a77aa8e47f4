//! From what the decoder gives to calls of the callback.

use core::ffi::c_void;
use core::ptr;

use gnss_codec::decoder::{Body, Cause, Message, Problem};
use gnss_codec::framer::{Frame, Place, Protocol};
use gnss_codec::sentence::Sentence;
use gnss_codec::{mediatek, nmea, novatel, teseo, unistar};
use gnss_proto::text::{Describe, Escaped};
use gnss_proto::time::Date;
use gnss_proto::{GpsTime, LeapSeconds};

use super::message::{Content, protocol_of};
use super::results::cause_of;
use super::*;
use crate::boundary::{EMPTY, Result, c_text, required, words};
use crate::time::leap_seconds;

type Outcome<'a> = Result<&'a Message<'a>, &'a Problem>;

pub(super) struct Listener {
    callback: unsafe extern "C" fn(*mut c_void, *const agnss_message),
    context: *mut c_void,
    pub(super) leap: LeapSeconds,
    /// The date of the decoder's reference time.
    today: Date,
    /// A pointer, so that a program which reads only NMEA does not link the other dialects' names
    /// and error texts, or the validation of records.
    deliver: fn(&Self, Outcome<'_>),
}

impl Listener {
    /// A listener for NMEA, and the reference time.
    pub(super) fn new(
        options: &agnss_decoder_options,
        callback: agnss_message_callback,
        context: *mut c_void,
    ) -> Result<(Self, GpsTime)> {
        let (callback, leap) = (required(callback, "callback")?, leap_seconds(options.leap_seconds)?);
        let now = reference(options.unix_ms, &leap)?;
        Ok((Self { callback, context, leap, today: now.to_date().0, deliver: Self::deliver_nmea }, now))
    }

    pub(super) fn accept_other_dialects(&mut self) {
        self.deliver = Self::deliver_any;
    }

    /// Moves the reference time, and returns it.
    pub(super) fn set_time(&mut self, unix_ms: i64) -> Result<GpsTime> {
        let now = reference(unix_ms, &self.leap)?;
        self.today = now.to_date().0;
        Ok(now)
    }

    pub(super) fn deliver(&self, outcome: Outcome<'_>) {
        (self.deliver)(self, outcome);
    }

    /// Without other dialects there are only sentences, and they fail only in a field or by damage.
    fn deliver_nmea(&self, outcome: Outcome<'_>) {
        match outcome {
            Ok(message) => self.deliver_sentence(message),
            Err(problem @ Problem { cause: Cause::Field(error), .. }) => self.deliver_problem(problem, words(error)),
            Err(problem) => {
                if let Some(damage) = &problem.damage() {
                    self.deliver_problem(problem, words(damage));
                }
            }
        }
    }

    fn deliver_any(&self, outcome: Outcome<'_>) {
        match outcome {
            Ok(message) => self.deliver_message(message),
            Err(problem) => self.deliver_problem(problem, words(problem)),
        }
    }

    // Inlined, its message would be on the stack beside that of a problem.
    #[inline(never)]
    fn deliver_sentence(&self, Message { frame, body, .. }: &Message<'_>) {
        let kind = if let Body::Nmea(standard) = body { nmea_kind(standard) } else { AGNSS_MESSAGE_OTHER };
        self.call(&mut named(frame, address(frame), 0), kind, &Content::Body(body, self.today));
    }

    fn deliver_problem(&self, problem: &Problem, text: &dyn Describe) {
        let content = Content::Damage(cause_of(problem), text);
        self.call(&mut header(problem.protocol, problem.place), AGNSS_MESSAGE_DAMAGED, &content);
    }

    fn deliver_message(&self, message: &Message<'_>) {
        let Message { frame, body, .. } = message;
        let (name, number) = message.name_and_number().unwrap_or_else(|| (address(frame), 0));
        let mut shown = named(frame, name, number);
        // The end of a stream closes an epoch with a message that was never sent.
        if !frame.bytes.is_empty() || message.epoch.is_none() {
            self.call(&mut shown, kind_of(body), &Content::Body(body, self.today));
        }
        shown.length = 0;
        if let Some(record) = &message.record {
            match record.validate() {
                Ok(()) => self.call(&mut shown, AGNSS_MESSAGE_RECORD, &Content::Record(record)),
                Err(invalid) => {
                    self.call(&mut shown, AGNSS_MESSAGE_DAMAGED, &Content::Damage(AGNSS_DAMAGE_RANGE, words(&invalid)));
                }
            }
        }
        if let Some(epoch) = message.epoch {
            self.call(&mut shown, AGNSS_MESSAGE_EPOCH, &Content::Epoch(epoch));
        }
    }

    fn call(&self, message: &mut agnss_message, kind: agnss_message_kind, content: &Content<'_>) {
        (message.kind, message.opaque) = (kind, ptr::from_ref(content).cast());
        // SAFETY: the host registered this callback with this context. The message and its content outlive the call.
        unsafe { (self.callback)(self.context, message) };
    }
}

fn reference(unix_ms: i64, leap: &LeapSeconds) -> Result<GpsTime> {
    #[cfg(feature = "std")]
    return crate::time::time_or_now(unix_ms, leap);
    #[cfg(not(feature = "std"))]
    crate::time::from_unix_ms(unix_ms, leap)
}

fn address<'a>(frame: &Frame<'a>) -> &'a [u8] {
    Sentence::from_frame(frame).map(|sentence| sentence.address()).unwrap_or_default()
}

fn named(frame: &Frame<'_>, name: &[u8], number: u16) -> agnss_message {
    agnss_message {
        name: c_text(&Escaped(name)),
        number: number.into(),
        bytes: frame.bytes.as_ptr(),
        length: frame.bytes.len(),
        ..header(frame.protocol, frame.place)
    }
}

fn header(protocol: Protocol, place: Place) -> agnss_message {
    agnss_message {
        kind: 0,
        protocol: protocol_of(protocol),
        offset: place.offset,
        line: place.line,
        number: 0,
        name: [0; 32],
        bytes: ptr::from_ref(&EMPTY).cast(),
        length: 0,
        opaque: ptr::null(),
    }
}

fn nmea_kind(message: &nmea::Message) -> agnss_message_kind {
    match message {
        nmea::Message::Gga(_) => AGNSS_MESSAGE_GGA,
        nmea::Message::Gll(_) => AGNSS_MESSAGE_GLL,
        nmea::Message::Gns(_) => AGNSS_MESSAGE_GNS,
        nmea::Message::Gsa(_) => AGNSS_MESSAGE_GSA,
        nmea::Message::Gsv(_) => AGNSS_MESSAGE_GSV,
        nmea::Message::Rmc(_) => AGNSS_MESSAGE_RMC,
        nmea::Message::Vtg(_) => AGNSS_MESSAGE_VTG,
        nmea::Message::Zda(_) => AGNSS_MESSAGE_ZDA,
        _ => AGNSS_MESSAGE_OTHER,
    }
}

fn kind_of(body: &Body<'_>) -> agnss_message_kind {
    match body {
        Body::Nmea(standard) => nmea_kind(standard),
        Body::Teseo(teseo::Message::Record(_)) => AGNSS_MESSAGE_TESEO_RECORD,
        Body::Teseo(teseo::Message::Reply(reply)) if agnss_teseo_reply::new(*reply).is_some() => {
            AGNSS_MESSAGE_TESEO_REPLY
        }
        Body::Mediatek(mediatek::Message::Channel(_)) => AGNSS_MESSAGE_MEDIATEK_CHANNEL,
        Body::Mediatek(mediatek::Message::Group(_)) => AGNSS_MESSAGE_MEDIATEK_GROUP,
        Body::Mediatek(mediatek::Message::Velocity(_)) => AGNSS_MESSAGE_MEDIATEK_VELOCITY,
        Body::Mediatek(message) if agnss_mediatek_reply::new(message).is_some() => AGNSS_MESSAGE_MEDIATEK_REPLY,
        Body::Novatel(novatel::Message::Log(_)) => AGNSS_MESSAGE_NOVATEL_LOG,
        Body::Novatel(novatel::Message::Almanac(_)) => AGNSS_MESSAGE_NOVATEL_ALMANAC,
        Body::Novatel(novatel::Message::Response { .. }) => AGNSS_MESSAGE_NOVATEL_RESPONSE,
        Body::Unistar(unistar::Message::Position(_) | unistar::Message::Velocity(_)) => AGNSS_MESSAGE_UNISTAR_FIX,
        Body::Unistar(unistar::Message::Satellites(_) | unistar::Message::Slots(_)) => AGNSS_MESSAGE_UNISTAR_SATELLITES,
        Body::Unistar(message) if agnss_unistar_time::new(message).is_some() => AGNSS_MESSAGE_UNISTAR_TIME,
        Body::Rtcm(_) => AGNSS_MESSAGE_RTCM,
        _ => AGNSS_MESSAGE_OTHER,
    }
}
