//! Choosing the reader for a frame by its protocol.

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
