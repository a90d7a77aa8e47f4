//! The one incremental framer. It takes bytes in any chunking and resynchronises: after damage it
//! looks again at every byte, so a bad message never costs the next good one.
//!
//! ```
//! use gnss_codec::framer::{Event, Framer};
//! use gnss_codec::sentence::Sentences;
//!
//! let mut framer = Framer::<Sentences, 256>::new();
//! let mut frames = Vec::new();
//! for mut chunk in [&b"noise$PSTMPOLSTA"[..], b"RTED*08\r\n"] {
//!     while !chunk.is_empty() {
//!         chunk = &chunk[framer.push(chunk)..];
//!         while let Some(event) = framer.poll() {
//!             if let Event::Frame(frame) = event {
//!                 frames.push(frame.bytes.to_vec());
//!             }
//!         }
//!     }
//! }
//! assert_eq!(frames, [b"$PSTMPOLSTARTED*08"]);
//! ```

use core::marker::PhantomData;

use gnss_proto::text::{Describe, Text};

/// The outer form of a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Protocol {
    /// A `$` sentence.
    Sentence,
    /// An RTCM 3 frame.
    Rtcm,
    /// A NovAtel log in any of its encodings.
    Novatel,
    /// A UniStar (GREIS) message.
    Unistar,
    /// A u-blox UBX frame.
    Ublox,
    /// A CASIC binary frame.
    Casic,
}

impl Describe for Protocol {
    fn describe(&self, out: &mut Text<'_>) {
        out.str(match self {
            Self::Sentence => "sentence",
            Self::Rtcm => "RTCM frame",
            Self::Novatel => "NovAtel log",
            Self::Unistar => "UniStar message",
            Self::Ublox => "UBX frame",
            Self::Casic => "CASIC frame",
        });
    }
}

/// What is wrong with a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Its checksum does not match.
    Checksum,
    /// It stops before its end.
    CutShort,
    /// It is longer than its limit, or than the framer's buffer.
    TooLong,
}

/// What a [`Framing`] makes of the bytes at the front of the stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scan {
    /// So many bytes, at least one, begin no message.
    Noise(usize),
    /// A message of this protocol may begin here, and more bytes will tell.
    Incomplete(Protocol),
    /// So many bytes are a whole message whose checksum, if it has one, matches.
    Frame(Protocol, usize),
    /// A message began here and is damaged. So many bytes, at least one, can begin no other.
    Damaged(Protocol, Fault, usize),
}

/// The protocols that a [`Framer`] looks for. Only those named are linked into a program.
pub trait Framing {
    /// Whether a message may state its own length. If such a message is cut short, its length takes in the messages
    /// after it.
    #[doc(hidden)]
    const HAS_LENGTHS: bool = true;

    /// Looks at the front of `window`, which is not empty. Its first `seen` bytes were found
    /// [`Scan::Incomplete`] before, and need not be searched again. With `ended` no more will come.
    /// The frames and damage found must not depend on how the stream was cut.
    fn scan(window: &[u8], seen: usize, ended: bool) -> Scan;
}

/// Looks for a frame at the start of a window, which with `true` cannot grow.
#[doc(hidden)]
pub type Scanner = fn(&[u8], bool) -> Scan;

/// How to know a binary protocol's frames, for code that does not read them.
pub(crate) struct FrameFormat {
    /// The bytes that its messages can begin with, and that no other protocol's can.
    pub(crate) first_bytes: &'static [u8],
    /// Reads the bytes so far of what may be a frame. Ten bytes must be enough to give the length.
    pub(crate) header: fn(&[u8]) -> Option<Header>,
    /// Whether bytes that follow the text of a file begin a frame, and are not an odd character.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    pub(crate) ends_text: fn(&[u8]) -> bool,
}

/// What the first bytes of a possible frame show.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Header {
    /// The sync bytes of a frame are not all there yet. None of them is 0xFF.
    PartOfSync,
    /// It is a frame, and its length is still to come.
    Synced,
    Length(usize),
}

impl Header {
    /// For a header whose two bytes of length leave out `overhead` bytes of the frame.
    pub(crate) fn stating(low: u8, high: u8, overhead: usize) -> Self {
        Self::Length(usize::from(u16::from_le_bytes([low, high])) + overhead)
    }
}

/// Where in a stream something began.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// Bytes before it.
    pub offset: u64,
    /// Its line, from 1. Of use in text only.
    pub line: u32,
}

/// A whole message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame<'a> {
    /// Its outer form.
    pub protocol: Protocol,
    /// From its first byte to its checksum, without a line end.
    pub bytes: &'a [u8],
    /// Where it began.
    pub place: Place,
}

impl Frame<'_> {
    /// The same frame with other bytes, such as a copy of its own.
    #[doc(hidden)]
    pub const fn with_bytes<'b>(&self, bytes: &'b [u8]) -> Frame<'b> {
        Frame { protocol: self.protocol, bytes, place: self.place }
    }
}

/// A message that could not be framed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Damage {
    /// What it began as.
    pub protocol: Protocol,
    /// What is wrong.
    pub fault: Fault,
    /// Where it began.
    pub place: Place,
}

impl Describe for Damage {
    fn describe(&self, out: &mut Text<'_>) {
        out.put(&self.protocol).str(match self.fault {
            Fault::Checksum => " with a wrong checksum",
            Fault::CutShort => " cut short",
            Fault::TooLong => " too long",
        });
    }
}

gnss_proto::describe_as_display!(Protocol, Damage);

impl core::error::Error for Damage {}

/// The next piece of the stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'a> {
    /// A whole message.
    Frame(Frame<'a>),
    /// A damaged message.
    Damaged(Damage),
    /// Bytes that belong to no message. Line ends between messages are not reported.
    Noise(&'a [u8]),
}

/// Cuts a stream into messages of at most `N` bytes.
#[derive(Clone, Debug)]
pub struct Framer<F, const N: usize> {
    buffer: [u8; N],
    cursor: Cursor,
    framing: PhantomData<F>,
}

impl<F: Framing, const N: usize> Default for Framer<F, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<F: Framing, const N: usize> Framer<F, N> {
    /// A framer at the start of a stream.
    pub const fn new() -> Self {
        Self { buffer: [0; N], cursor: Cursor::new(), framing: PhantomData }
    }

    /// Takes as many of `bytes` as there is room for, and returns that count. There is always room
    /// once [`Self::poll`] has returned `None`.
    #[must_use = "bytes past the count were not taken"]
    pub fn push(&mut self, bytes: &[u8]) -> usize {
        self.cursor.push(&mut self.buffer, bytes)
    }

    /// Says that the stream has ended or paused, so that [`Self::poll`] waits for nothing more.
    pub fn finish(&mut self) {
        self.cursor.finish();
    }

    /// The next event, or `None` when more bytes are needed.
    #[inline]
    pub fn poll(&mut self) -> Option<Event<'_>> {
        self.cursor.poll(&self.buffer, F::scan)
    }
}

/// A framer without its buffer, which each call is given.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Cursor {
    start: usize,
    end: usize,
    seen: usize,
    ended: bool,
    offset: u64,
    lines: u32,
}

impl Cursor {
    pub const fn new() -> Self {
        Self { start: 0, end: 0, seen: 0, ended: false, offset: 0, lines: 0 }
    }

    /// As [`Framer::push`].
    #[inline]
    pub fn push(&mut self, buffer: &mut [u8], bytes: &[u8]) -> usize {
        if self.start > 0 && bytes.len() > buffer.len() - self.end {
            buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        let count = bytes.len().min(buffer.len() - self.end);
        buffer[self.end..][..count].copy_from_slice(&bytes[..count]);
        self.end += count;
        self.ended &= count == 0;
        count
    }

    /// How many bytes of an unfinished message it holds, once [`Self::poll`] has given `None`.
    pub fn unfinished_len(&self) -> usize {
        self.seen
    }

    pub fn finish(&mut self) {
        self.ended = true;
    }

    /// Takes [`Self::finish`] back, so that a message which is still arriving is waited for.
    pub fn resume(&mut self) {
        self.ended = false;
    }

    /// The last `length` bytes polled, until the next push.
    #[inline]
    pub(crate) fn polled<'a>(&self, buffer: &'a [u8], length: usize) -> &'a [u8] {
        &buffer[self.start - length..self.start]
    }

    /// As [`Framer::poll`], with any scanner.
    #[inline]
    pub fn poll<'a>(&mut self, buffer: &'a [u8], scan: impl FnOnce(&[u8], usize, bool) -> Scan) -> Option<Event<'a>> {
        while let [line_end @ (b'\r' | b'\n'), ..] = buffer[self.start..self.end] {
            self.lines = self.lines.saturating_add(u32::from(line_end == b'\n'));
            self.start += 1;
            self.offset += 1;
        }
        let window = &buffer[self.start..self.end];
        if window.is_empty() {
            return None;
        }
        let place = Place { offset: self.offset, line: self.lines.saturating_add(1) };
        let damage = |protocol, fault| Event::Damaged(Damage { protocol, fault, place });
        let (event, length) = match scan(window, self.seen, self.ended) {
            Scan::Frame(protocol, length) => {
                (Event::Frame(Frame { protocol, bytes: &window[..length], place }), length)
            }
            Scan::Noise(length) => (Event::Noise(&window[..length]), length),
            Scan::Damaged(protocol, fault, length) => (damage(protocol, fault), length),
            Scan::Incomplete(protocol) if self.ended => (damage(protocol, Fault::CutShort), 1),
            Scan::Incomplete(protocol) if window.len() == buffer.len() => (damage(protocol, Fault::TooLong), 1),
            Scan::Incomplete(_) => {
                self.seen = window.len();
                return None;
            }
        };
        if !matches!(event, Event::Frame(Frame { protocol: Protocol::Sentence, .. })) {
            let line_ends = window[..length].iter().filter(|&&byte| byte == b'\n').count();
            self.lines = self.lines.saturating_add(line_ends as u32);
        }
        self.start += length;
        self.offset += length as u64;
        self.seen = 0;
        Some(event)
    }
}
