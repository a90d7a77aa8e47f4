//! One push decoder for all the dialects, text and binary mixed, in any chunking. It needs no heap.
//! Where flash or RAM is short, a [`Parser`] does the same for only the dialects that it is given.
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

mod binary;
mod dialects;
mod message;
mod parser;
mod scanner;
mod sentences;
mod stream;
mod table;

pub use dialects::{Body, Cause};
pub use message::{CauseKind, Message, Problem};
pub(crate) use message::{Extra, Original};
pub use parser::{MediatekState, Parser, UnistarState};

use gnss_proto::{GpsTime, LeapSeconds};

use self::stream::Stream;
use self::table::Joiners;
use crate::receivers::{mediatek, unistar};

/// Holds the longest message that is decoded, a NovAtel almanac in text.
pub const DEFAULT_BUFFER_LEN: usize = 8192;

/// Decodes a stream whose messages have at most `N` bytes. A longer one is a [`Problem`].
#[derive(Clone, Debug)]
pub struct Decoder<const N: usize = DEFAULT_BUFFER_LEN> {
    buffer: [u8; N],
    stream: Stream,
    mediatek: mediatek::Assembler,
    unistar: unistar::Joiner,
}

impl<const N: usize> Decoder<N> {
    /// A decoder at the start of a stream. Where a message gives only part of a date, the rest comes
    /// from the stream's own date or, until it has shown one, from `reference`.
    pub const fn new(reference: GpsTime, leap: LeapSeconds) -> Self {
        Self {
            buffer: [0; N],
            stream: Stream::new(reference, leap),
            mediatek: mediatek::Assembler::new(),
            unistar: unistar::Joiner::new(),
        }
    }

    /// Moves the reference time, for a decoder that runs for long.
    pub fn set_reference(&mut self, reference: GpsTime) {
        self.stream.known.calendar.reference = reference;
    }

    /// Changes where the leap count comes from.
    pub fn set_leap_seconds(&mut self, leap: LeapSeconds) {
        self.stream.known.calendar.leap = leap;
    }

    /// Takes as many of `bytes` as there is room for, and returns that count. There is always room
    /// once [`Self::poll`] has returned `None`.
    #[must_use = "bytes past the count were not taken"]
    pub fn push(&mut self, bytes: &[u8]) -> usize {
        self.stream.push(&mut self.buffer, bytes)
    }

    /// Says that the stream has ended or paused, so that [`Self::poll`] gives all that was waiting
    /// for more bytes. More may be pushed afterwards.
    pub fn finish(&mut self) {
        self.stream.finish();
    }

    /// How many bytes so far, line ends apart, began no message: text between messages, and the
    /// remains of damaged ones.
    pub const fn noise_bytes(&self) -> u64 {
        self.stream.noise_bytes
    }

    /// The next message or problem, or `None` when more bytes are needed.
    #[inline]
    pub fn poll(&mut self) -> Option<Result<Message<'_>, Problem>> {
        let joiners = Joiners { mediatek: Some(&mut self.mediatek), unistar: Some(&mut self.unistar) };
        self.stream.poll(&self.buffer, &dialects::ALL, joiners, |outcome| match outcome {
            Ok(message) => Some(Ok(*message)),
            Err(problem) => Some(Err(*problem)),
        })
    }

    /// Leaves the dating of u-blox almanacs to the source. `made` is the time that the caller vouches for.
    #[cfg(feature = "std")]
    pub(crate) fn read_for_source(&mut self, made: Option<GpsTime>) {
        let known = &mut self.stream.known;
        known.ublox = crate::receivers::ublox::Download::of_source(made.map(|made| made.to_utc(&known.calendar.leap)));
    }

    #[cfg(feature = "std")]
    pub(crate) fn calendar(&self) -> &crate::shared::calendar::Calendar {
        &self.stream.known.calendar
    }
}
