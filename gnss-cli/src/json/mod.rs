//! The JSON that the tool prints. Names are a contract: docs/reference/tool.md lists them.

mod binary;
mod casic;
mod epo;
mod mediatek;
mod model;
mod navigation;
mod nmea;
mod parameters;
mod ublox;

use std::fmt::Display;

pub(crate) use epo::epo;
use gnss_codec::assistance::Entry;
use gnss_codec::decoder::{Body, Message};
use gnss_codec::sentence::Decimal;
use gnss_codec::source::{Place, Problem};
use gnss_codec::teseo;
use gnss_proto::text::Escaped;
use gnss_proto::{GpsTime, LeapSeconds};
pub(crate) use model::{decision, entry};
pub(crate) use parameters::{ionosphere, utc};
use serde_json::{Value, json};

/// A line for the message or for the record that it holds, then one for an epoch that it closes.
pub(crate) fn message(message: &Message<'_>, leap: &LeapSeconds) -> impl Iterator<Item = Value> {
    let own = match (message.record, message.body) {
        (Some(record), Body::Teseo(teseo::Message::Record(packed))) => {
            Some(entry(&Entry::from_packed(packed).unwrap_or(record.into()), leap))
        }
        (Some(record), _) => Some(entry(&record.into(), leap)),
        _ if message.frame.bytes.is_empty() => None,
        _ => Some(present(body(message))),
    };
    own.into_iter().chain(message.epoch.map(model::epoch))
}

fn body(message: &Message<'_>) -> Value {
    let with_navigation = |line| join(line, navigation::members(&message.frame));
    let known = match &message.body {
        Body::Nmea(sentence) => nmea::message(sentence),
        Body::Mediatek(sentence) => mediatek::message(sentence),
        Body::Novatel(log) => Some(binary::novatel(log)),
        Body::Unistar(unistar) => Some(binary::unistar(unistar, message.frame.bytes)),
        Body::Ublox(ubx) => Some(with_navigation(ublox::message(ubx, message.frame.bytes))),
        Body::Casic(casic) => Some(with_navigation(casic::message(casic, message.frame.bytes))),
        Body::Rtcm(rtcm) => Some(json!({"type": "rtcm", "number": rtcm.number, "bytes": rtcm.payload.len()})),
        _ => None,
    };
    known.unwrap_or_else(|| json!({"type": "sentence", "text": Escaped(message.frame.bytes).to_string()}))
}

pub(crate) fn problem(problem: &Problem) -> Value {
    match problem.place {
        Place::Line(line) => json!({"type": "problem", "line": line, "message": problem.message}),
        Place::Byte(byte) => json!({"type": "problem", "byte": byte, "message": problem.message}),
    }
}

/// The members of two objects, without those that are absent.
pub(crate) fn join(mut first: Value, second: Value) -> Value {
    if let (Value::Object(first), Value::Object(second)) = (&mut first, second) {
        first.extend(second);
    }
    present(first)
}

/// An absent value has no member.
pub(crate) fn present(mut object: Value) -> Value {
    if let Value::Object(members) = &mut object {
        members.retain(|_, value| !value.is_null());
    }
    object
}

fn number(decimal: Option<Decimal>) -> Option<f64> {
    decimal.map(Decimal::to_f64)
}

fn text(value: Option<impl Display>) -> Option<String> {
    value.map(|value| value.to_string())
}

fn seconds_of_week(time: GpsTime) -> f64 {
    (f64::from(time.seconds_of_week()) * 1e6 + f64::from(time.subsec_micros())) / 1e6
}
