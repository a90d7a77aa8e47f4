//! A decoder of only the dialects that are asked for.

use gnss_proto::{GpsTime, Invalid, LeapSeconds};

use super::dialects::ALL;
use super::stream::Stream;
use super::table::{Dialects, Framed, Joiners};
use super::{Message, Problem, binary};
use crate::receivers::{mediatek, unistar};

/// Works like a [`Decoder`](super::Decoder), but a program links only the dialects that it adds, and
/// provides only the memory that they need.
///
/// A sentence of a dialect that was not added comes as [`Body::Sentence`](super::Body::Sentence).
/// Any other message of such a dialect is noise.
///
/// ```
/// use gnss_codec::decoder::{Body, Parser};
/// use gnss_proto::{GpsTime, LeapSeconds};
///
/// let mut buffer = [0; 128];
/// let mut parser = Parser::new(&mut buffer, GpsTime::from_week(2450, 0), LeapSeconds::BUILT_IN)?;
/// parser.add_nmea();
/// assert_eq!(parser.push(b"$GPVTG,309.62,T,,M,0.13,N,0.2,K*6E\r\n"), 36);
/// let mut standard = 0;
/// parser.drain(|outcome| standard += u32::from(matches!(outcome.unwrap().body, Body::Nmea(_))));
/// assert_eq!(standard, 1);
/// # Ok::<(), gnss_proto::Invalid>(())
/// ```
#[derive(Debug)]
pub struct Parser<'a> {
    buffer: &'a mut [u8],
    stream: Stream,
    dialects: Dialects,
    mediatek: Option<&'a mut mediatek::Assembler>,
    unistar: Option<&'a mut unistar::Joiner>,
}

/// What a [`Parser`] needs to join a MediaTek's sentences: about 8 KiB.
#[derive(Clone, Debug, Default)]
pub struct MediatekState(mediatek::Assembler);

impl MediatekState {
    /// The state at the start of a stream.
    pub const fn new() -> Self {
        Self(mediatek::Assembler::new())
    }
}

/// What a [`Parser`] needs to join a UniStar's messages: about 8 KiB.
#[derive(Clone, Debug)]
pub struct UnistarState(unistar::Joiner);

impl UnistarState {
    /// The state at the start of a stream.
    pub const fn new() -> Self {
        Self(unistar::Joiner::new())
    }
}

impl Default for UnistarState {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Parser<'a> {
    /// The shortest buffer. It holds any sentence that keeps to NMEA's limit of 82 bytes.
    pub const MIN_BUFFER_LEN: usize = 96;

    /// A parser with no dialect yet. A message that is longer than `buffer` is a [`Problem`].
    /// `reference` is as for [`Decoder::new`](super::Decoder::new).
    pub fn new(buffer: &'a mut [u8], reference: GpsTime, leap: LeapSeconds) -> Result<Self, Invalid> {
        Invalid::check("length of the buffer", buffer.len() as i64, Self::MIN_BUFFER_LEN as i64, i32::MAX.into())?;
        let (stream, dialects) = (Stream::new(reference, leap), Dialects::default());
        Ok(Self { buffer, stream, dialects, mediatek: None, unistar: None })
    }

    /// Makes it read the standard NMEA sentences.
    pub fn add_nmea(&mut self) {
        self.dialects.nmea = const { ALL.nmea };
    }

    /// Makes it read a Teseo's records and replies.
    pub fn add_teseo(&mut self) {
        self.dialects.teseo = const { ALL.teseo };
    }

    /// Makes it read RTCM 3.
    pub fn add_rtcm(&mut self) {
        self.add_framed(&binary::RTCM);
    }

    /// Makes it read NovAtel logs.
    pub fn add_novatel(&mut self) {
        self.add_framed(&binary::NOVATEL);
        self.dialects.next_novatel_entry = const { ALL.next_novatel_entry };
    }

    /// Makes it read a MediaTek's sentences.
    pub fn add_mediatek(&mut self, state: &'a mut MediatekState) {
        self.with_dates().mediatek = const { ALL.mediatek };
        self.mediatek = Some(&mut state.0);
    }

    /// Makes it read UniStar messages.
    pub fn add_unistar(&mut self, state: &'a mut UnistarState) {
        self.with_dates().unistar = const { ALL.unistar };
        self.unistar = Some(&mut state.0);
    }

    pub(super) fn add_framed(&mut self, dialect: &'static Framed) {
        let mut rows = self.with_dates().framed.iter_mut();
        if let Some(row) = rows.find(|row| row.is_none_or(|held| held.protocol == dialect.protocol)) {
            *row = Some(dialect);
        }
    }

    /// For adding a dialect whose records need the stream's date.
    fn with_dates(&mut self) -> &mut Dialects {
        self.dialects.note_date = const { ALL.note_date };
        &mut self.dialects
    }

    /// As [`Decoder::set_reference`](super::Decoder::set_reference).
    pub fn set_reference(&mut self, reference: GpsTime) {
        self.stream.known.calendar.reference = reference;
    }

    /// Takes as many of `bytes` as there is room for, and returns that count.
    #[must_use = "bytes past the count were not taken"]
    pub fn push(&mut self, bytes: &[u8]) -> usize {
        self.stream.push(self.buffer, bytes)
    }

    /// As [`Decoder::finish`](super::Decoder::finish).
    pub fn finish(&mut self) {
        self.stream.finish();
    }

    /// As [`Decoder::noise_bytes`](super::Decoder::noise_bytes).
    pub const fn noise_bytes(&self) -> u64 {
        self.stream.noise_bytes
    }

    /// Gives `take` each message or problem that the bytes so far complete. Afterwards there is room
    /// to push more. They are lent and not returned, which takes less stack.
    pub fn drain(&mut self, mut take: impl FnMut(Result<&Message<'_>, &Problem>)) {
        loop {
            let joiners = Joiners { mediatek: self.mediatek.as_deref_mut(), unistar: self.unistar.as_deref_mut() };
            let give = |outcome: Result<&Message<'_>, &Problem>| {
                take(outcome);
                Some(())
            };
            if self.stream.poll(self.buffer, &self.dialects, joiners, give).is_none() {
                return;
            }
        }
    }
}
