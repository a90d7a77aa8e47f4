//! The work that a `Decoder` and a `Parser` share: from bytes in a buffer to messages.

use gnss_proto::{GpsTime, LeapSeconds};

use super::dialects::Known;
use super::table::{Dialects, Joiners, Window};
use super::{Body, Cause, Message, Problem, scanner};
use crate::receivers::unistar;
use crate::shared::calendar::Calendar;
use crate::shared::framer::{Cursor, Event, Frame, Place, Protocol};
use crate::shared::sentence::Sentence;

/// The state of a stream, without its buffer and its dialects, which each call is given.
#[derive(Clone, Debug)]
pub(super) struct Stream {
    cursor: Cursor,
    pub(super) known: Known,
    /// Of the last frame.
    protocol: Protocol,
    place: Place,
    ended: bool,
    pub(super) noise_bytes: u64,
}

impl Stream {
    pub(super) const fn new(reference: GpsTime, leap: LeapSeconds) -> Self {
        Self {
            cursor: Cursor::new(),
            known: Known::new(Calendar::new(reference, leap)),
            protocol: Protocol::Sentence,
            place: Place { offset: 0, line: 1 },
            ended: false,
            noise_bytes: 0,
        }
    }

    #[inline]
    pub(super) fn push(&mut self, buffer: &mut [u8], bytes: &[u8]) -> usize {
        let count = if self.known.almanac.is_some() { 0 } else { self.cursor.push(buffer, bytes) };
        self.ended &= count == 0;
        count
    }

    pub(super) fn finish(&mut self) {
        self.cursor.finish();
        self.ended = true;
    }

    /// Gives the next message or problem to `take`, and returns its result. `None` when more bytes are needed.
    /// `take` makes the `Some` itself, since wrapping a message afterwards would copy it again.
    #[inline]
    pub(super) fn poll<'a, T>(
        &mut self,
        buffer: &'a [u8],
        dialects: &Dialects,
        mut joiners: Joiners<'a>,
        take: impl FnOnce(Result<&Message<'a>, &Problem>) -> Option<T>,
    ) -> Option<T> {
        // As it stands, this is the message with which the end of the stream closes an epoch.
        let frame = Frame { protocol: Protocol::Unistar, place: self.place, bytes: &[] };
        let mut message = Message::new(frame, Body::Unistar(unistar::Message::EndOfEpoch));
        let mut outcome = self.find(&mut message, buffer, dialects, &mut joiners)?;
        if !message.frame.bytes.is_empty() {
            outcome = self.read(&mut message, dialects, &mut joiners);
        }
        if let (Ok(()), Some(note_date)) = (&outcome, dialects.note_date) {
            note_date(&message, &mut self.known.calendar);
        }
        message.day_assumed = core::mem::take(&mut self.known.calendar.day_assumed);
        let Frame { protocol, place, .. } = message.frame;
        take(outcome.map_err(|cause| Problem { protocol, place, cause }).as_ref().map(|()| &message))
    }

    /// Gives `message` its next frame, or fills in one that has no bytes of its own. After an
    /// error, the frame has the protocol and place of the problem.
    #[inline]
    fn find<'a>(
        &mut self,
        message: &mut Message<'a>,
        buffer: &'a [u8],
        dialects: &Dialects,
        joiners: &mut Joiners<'a>,
    ) -> Option<Result<(), Cause>> {
        if let Some(cause) = self.known.loss.take() {
            message.frame.protocol = self.protocol;
            return Some(Err(cause));
        }
        if let (Some((entries, length)), Some(next)) = (&mut self.known.almanac, dialects.next_novatel_entry) {
            if let Some(entry) = next(message, self.cursor.polled(buffer, *length), entries) {
                message.frame.protocol = Protocol::Novatel;
                return Some(entry);
            }
            self.known.almanac = None;
        }
        message.frame = loop {
            let scan = |bytes: &[u8], seen, ended| {
                scanner::scan(&Window { bytes, seen, ended, capacity: buffer.len() }, dialects, &mut self.known.sync)
            };
            match self.cursor.poll(buffer, scan) {
                Some(Event::Frame(frame)) => break frame,
                Some(Event::Damaged(damage)) => {
                    (message.frame.protocol, message.frame.place) = (damage.protocol, damage.place);
                    return Some(Err(damage.fault.into()));
                }
                Some(Event::Noise(bytes)) => self.noise_bytes += bytes.len() as u64,
                None if self.ended => {
                    message.epoch = (dialects.unistar?.flush)(joiners.unistar.take()?, &self.known.calendar);
                    return message.epoch.map(|_| Ok(()));
                }
                None => return None,
            }
        };
        (self.protocol, self.place) = (message.frame.protocol, message.frame.place);
        Some(Ok(()))
    }

    #[inline]
    fn read<'a>(
        &mut self,
        message: &mut Message<'a>,
        dialects: &Dialects,
        joiners: &mut Joiners<'a>,
    ) -> Result<(), Cause> {
        if let Some(sentence) = Sentence::from_frame(&message.frame) {
            message.body = Body::Sentence(sentence);
        }
        let readers = match message.frame.protocol {
            Protocol::Sentence => [dialects.nmea, dialects.teseo, dialects.mediatek],
            Protocol::Unistar => [dialects.unistar.map(|dialect| dialect.read), None, None],
            protocol => {
                let dialect = dialects.framed.iter().flatten().find(|dialect| dialect.protocol == protocol);
                [dialect.map(|dialect| dialect.read), None, None]
            }
        };
        readers.iter().flatten().try_for_each(|read| read(message, &mut self.known, joiners))
    }
}
