//! One push decoder for all the dialects, text and binary mixed, in any chunking. It needs no heap.
//!
//! ```
//! use gnss_codec::decoder::{Body, Decoder};
//! use gnss_proto::{GpsTime, LeapSeconds};
//!
//! let mut decoder: Decoder = Decoder::new(GpsTime::from_week(2450, 0), LeapSeconds::BUILT_IN);
//! let mut seen = Vec::new();
//! for mut chunk in [&b"$GPVTG,309.62,T,,M,0.1"[..], b"3,N,0.2,K*6E\r\n$GPVTG,*00\r\n"] {
//!     while !chunk.is_empty() {
//!         chunk = &chunk[decoder.push(chunk)..];
//!         while let Some(outcome) = decoder.poll() {
//!             match outcome.map(|message| message.body) {
//!                 Ok(Body::Nmea(sentence)) => seen.push(sentence.talker().to_string()),
//!                 Ok(_) => {}
//!                 Err(problem) => seen.push(format!("byte {}: {problem}", problem.place.offset)),
//!             }
//!         }
//!     }
//! }
//! assert_eq!(seen, ["GP", "byte 36: sentence with a wrong checksum"]);
//! ```

mod calendar;
mod message;
mod scanner;
mod sentences;

pub(crate) use calendar::Calendar;
pub use message::{Body, Cause, Message, Problem};

use gnss_proto::{GpsTime, LeapSeconds};

use crate::framer::{Event, Frame, Framer};
use crate::sentence::{Sentence, Sentences};
use crate::{mediatek, rtcm};
use scanner::Scanner;

/// Holds the longest message that is decoded, a NovAtel almanac in text.
pub const DEFAULT_BUFFER_LEN: usize = 8192;

/// Decodes a stream whose messages have at most `N` bytes. A longer one is a [`Problem`].
#[derive(Clone, Debug)]
pub struct Decoder<const N: usize = DEFAULT_BUFFER_LEN> {
    /// Driven by `scanner`, which takes in [`Sentences`].
    framer: Framer<Sentences, N>,
    scanner: Scanner,
    calendar: Calendar,
    mediatek: mediatek::Assembler,
    noise_bytes: u64,
}

impl<const N: usize> Decoder<N> {
    /// A decoder at the start of a stream. Where a message gives only part of a date, the rest comes
    /// from the stream's own date or, until it has shown one, from `reference`.
    pub const fn new(reference: GpsTime, leap: LeapSeconds) -> Self {
        Self {
            framer: Framer::new(),
            scanner: Scanner::new(N),
            calendar: Calendar::new(reference, leap),
            mediatek: mediatek::Assembler::new(),
            noise_bytes: 0,
        }
    }

    /// Moves the reference time, for a decoder that runs for long.
    pub fn set_reference(&mut self, reference: GpsTime) {
        self.calendar.reference = reference;
    }

    /// Takes as many of `bytes` as there is room for, and returns that count. There is always room
    /// once [`Self::poll`] has returned `None`.
    #[must_use = "bytes past the count were not taken"]
    pub fn push(&mut self, bytes: &[u8]) -> usize {
        self.framer.push(bytes)
    }

    /// Says that the stream has ended or paused, so that [`Self::poll`] gives all that was waiting
    /// for more bytes. More may be pushed afterwards.
    pub fn finish(&mut self) {
        self.framer.finish();
    }

    /// How many bytes so far, line ends apart, began no message: text between messages, and the
    /// remains of damaged ones.
    pub const fn noise_bytes(&self) -> u64 {
        self.noise_bytes
    }

    /// The next message or problem, or `None` when more bytes are needed.
    #[inline]
    pub fn poll(&mut self) -> Option<Result<Message<'_>, Problem>> {
        let (protocol, place, length) = loop {
            match self.framer.poll_by(|window, seen, ended| self.scanner.scan(window, seen, ended))? {
                Event::Frame(frame) => break (frame.protocol, frame.place, frame.bytes.len()),
                Event::Damaged(damage) => return Some(Err(damage.into())),
                Event::Noise(bytes) => self.noise_bytes += bytes.len() as u64,
            }
        };
        let frame = Frame { protocol, place, bytes: self.framer.polled(length) };
        let message = match (Sentence::from_frame(&frame), protocol) {
            (Some(sentence), _) => sentences::read(frame, sentence, &mut self.mediatek, &mut self.calendar),
            (None, _) => rtcm::read(frame, &mut self.calendar),
        };
        Some(message.map_err(|cause| Problem { protocol, place, cause }))
    }
}
