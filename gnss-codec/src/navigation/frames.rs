//! Choosing the reader for a frame by its protocol.

use gnss_proto::UtcTime;

use super::satellites::SatelliteList;
use super::solution::Solution;
use super::{casic, ublox};
use crate::framer::{Frame, Protocol};
use crate::nmea::{self, Message};
use crate::sentence::Sentence;

impl Solution {
    /// `None` for a message of another kind, and for one that is malformed or has impossible coordinates.
    pub fn in_frame(frame: &Frame<'_>) -> Option<Self> {
        let Some(sentence) = Sentence::from_frame(frame) else { return Self::in_binary(frame.protocol, frame.bytes) };
        match Message::parse(&sentence) {
            Ok(message) => Self::in_sentence(&message?),
            // A receiver without a fix may fill the other fields with anything.
            Err(_) => nmea::Clock::parse(&sentence).filter(|clock| !clock.has_fix).map(|_| Self::without_fix(None)),
        }
    }

    /// The stamp of a report of a fix, in milliseconds. It advances with the receiver's clock, and has no
    /// common origin: it is the time of day, or a binary message's own count.
    #[doc(hidden)]
    pub fn stamp_ms(frame: &Frame<'_>) -> Option<u32> {
        let Some(sentence) = Sentence::from_frame(frame) else {
            let of_ublox = crate::ublox::Packet::from_frame(frame).map(|packet| packet.payload);
            let payload = of_ublox.or_else(|| Some(crate::casic::Packet::from_frame(frame)?.payload))?;
            let of_day = |time: UtcTime| {
                let (hour, minute, second) = time.hms();
                ((u32::from(hour) * 60 + u32::from(minute)) * 60 + u32::from(second)) * 1000
                    + time.subsec_micros() / 1000
            };
            // NAV-PVT begins with the time of week, and NAV-PV with the time since the receiver started.
            return Self::in_frame(frame)?.time.map(of_day).or(Some(u32::from_le_bytes(*payload.first_chunk()?)));
        };
        let time = match Message::parse(&sentence).ok()?? {
            Message::Gga(gga) => gga.time,
            Message::Gll(gll) => gll.time,
            Message::Gns(gns) => gns.time,
            Message::Rmc(rmc) => rmc.time,
            _ => None,
        };
        Some(time?.millis())
    }

    /// For the bytes of a whole binary frame.
    #[doc(hidden)]
    pub fn in_binary(protocol: Protocol, frame: &[u8]) -> Option<Self> {
        match protocol {
            Protocol::Ublox => ublox::solution(frame),
            Protocol::Casic => casic::solution(frame),
            _ => None,
        }
    }
}

impl<'a> SatelliteList<'a> {
    /// `None` for a message of another kind, and for one whose length does not match its count.
    pub fn in_frame(frame: &Frame<'a>) -> Option<Self> {
        let of_ublox = crate::ublox::Packet::from_frame(frame).and_then(ublox::satellites);
        of_ublox.or_else(|| casic::satellites(crate::casic::Packet::from_frame(frame)?))
    }
}
