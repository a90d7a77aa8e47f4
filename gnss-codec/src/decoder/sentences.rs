//! Reads the dialects that are made of sentences. Each leaves alone a sentence that is not its own.

use super::dialects::Known;
use super::table::Joiners;
use super::{Body, Cause, Message};
use crate::receivers::mediatek::{self, Assembled};
use crate::receivers::{nmea, teseo};
use crate::shared::calendar::Calendar;
use crate::shared::framer::Fault;
use crate::shared::sentence::Sentence;

/// A `$PMTKGRP` from this status up has its time from the sky.
const CLOCK_FROM_SIGNAL: u8 = 2;

pub(super) fn read_nmea<'a>(message: &mut Message<'a>, _: &mut Known, _: &mut Joiners<'a>) -> Result<(), Cause> {
    let Some(sentence) = unread(message) else { return Ok(()) };
    nmea::Message::parse_with(&sentence, |standard| message.body = Body::Nmea(standard))
}

pub(super) fn read_teseo<'a>(message: &mut Message<'a>, _: &mut Known, _: &mut Joiners<'a>) -> Result<(), Cause> {
    let Some(sentence) = unread(message) else { return Ok(()) };
    if let Some(read) = teseo::Message::parse(&sentence)? {
        message.record = match &read {
            teseo::Message::Record(packed) if packed.is_available() => Some(packed.to_record()?),
            _ => None,
        };
        message.body = Body::Teseo(read);
    }
    Ok(())
}

pub(super) fn read_mediatek<'a>(
    message: &mut Message<'a>,
    known: &mut Known,
    joiners: &mut Joiners<'a>,
) -> Result<(), Cause> {
    let Some(sentence) = unread(message) else { return Ok(()) };
    let (Some(read), Some(assembler)) = (mediatek::Message::parse(&sentence)?, joiners.mediatek.take()) else {
        return Ok(());
    };
    match &read {
        // Without a checksum, a last number that was cut short would pass as whole.
        mediatek::Message::Orbit(_) if !sentence.has_checksum() => return Err(Fault::CutShort.into()),
        mediatek::Message::Group(group) if group.clock_status >= CLOCK_FROM_SIGNAL => known.calendar.set(group.time),
        _ => {}
    }
    message.body = Body::Mediatek(read);
    match assembler.push_dated(&read, &known.calendar) {
        Ok(Some(Assembled::Record(record))) => message.record = Some(record),
        Ok(Some(Assembled::Epoch(epoch))) => message.epoch = Some(epoch),
        Ok(None) => {}
        Err(error @ mediatek::Error::NoTime(_)) => known.loss = Some(error.into()),
        Err(error) => return Err(error.into()),
    }
    Ok(())
}

/// The sentence, unless an earlier dialect has read it.
fn unread<'a>(message: &Message<'a>) -> Option<Sentence<'a>> {
    if let Body::Sentence(sentence) = message.body { Some(sentence) } else { None }
}

/// Without a fix, or after a missed rollover, a receiver's date is not to be believed.
pub(super) fn note_date(message: &Message<'_>, calendar: &mut Calendar) {
    let Body::Nmea(nmea::Message::Rmc(rmc)) = &message.body else { return };
    if let Some(utc) = rmc.utc().filter(|_| rmc.has_fix()) {
        calendar.set_unless_behind(utc.to_gps(&calendar.leap));
    }
}
