//! Records that hold too little of their date. In a recording they wait for a message that gives it, since by the
//! reference time they would pass as fresh however old they are.

use gnss_proto::record::GlonassEphemeris;
use gnss_proto::{GpsTime, Kind, System};

use crate::assistance::Entry;
use crate::reading::{Flow, Output, Place, VOUCH};
use crate::receivers::ublox::{self, Mga};
use crate::shared::calendar::Calendar;

/// Ten GLONASS ephemerides for each satellite, or the almanacs of every system. A stream that has shown no date
/// by then will show none.
const MAX_HELD: usize = 240;

/// GLONASS ephemerides that carry no day.
#[derive(Default)]
pub(super) struct UndatedGlonass {
    held: Vec<(Place, GlonassEphemeris)>,
    has_given_up: bool,
}

impl UndatedGlonass {
    pub(super) fn hold(&mut self, place: Place, record: GlonassEphemeris) {
        self.held.push((place, record));
    }

    /// Gives the records that are held, if the stream's date is known or they can wait no longer.
    pub(super) fn release(&mut self, calendar: &Calendar, at_end: bool, out: &mut Output<'_>) -> Flow {
        let is_due = at_end || calendar.is_set() || self.has_given_up || self.held.len() >= MAX_HELD;
        let Some(&(place, _)) = self.held.first().filter(|_| is_due) else { return Ok(()) };
        let is_first_guess = calendar.shown().is_none() && !std::mem::replace(&mut self.has_given_up, true);
        let is_guess = calendar.shown().is_none() && out.options.source_time.is_none();
        if is_guess && is_first_guess {
            let what = "these GLONASS ephemerides carry no day, and nothing else in the source gives one";
            out.damage(Some(System::Glonass), place, format_args!("{what}; {VOUCH}"))?;
        }
        let date = calendar.now().to_glonass(&calendar.leap);
        self.held.drain(..).try_for_each(|(_, mut record)| {
            (record.n4, record.nt, _) = date.nearest_in_day(record.tb * 900).to_cycle();
            if is_guess { out.entry(Entry::with_guessed_day(record.into())) } else { out.record(record) }
        })
    }
}

/// The almanacs of a u-blox download that has no time message. The first day of its predictions dates them.
#[derive(Default)]
pub(super) struct UndatedAlmanacs {
    held: Vec<(Place, Mga)>,
    /// The earliest day of the predictions that came last.
    first_day: Option<GpsTime>,
}

impl UndatedAlmanacs {
    pub(super) fn hold(&mut self, place: Place, almanac: Mga, out: &mut Output<'_>) -> Flow {
        self.held.push((place, almanac));
        out.note_progress();
        if out.options.live || self.held.len() >= MAX_HELD { self.release(out) } else { Ok(()) }
    }

    /// Takes the start of a prediction's day. Almanacs before it show that it begins another download.
    pub(super) fn hear_day(&mut self, start: GpsTime, out: &mut Output<'_>) -> Flow {
        self.first_day = Some(self.first_day.filter(|_| self.held.is_empty()).map_or(start, |first| first.min(start)));
        self.release(out)
    }

    /// Without a day, the reference time completes the weeks that repeat only after four years or more.
    pub(super) fn release(&mut self, out: &mut Output<'_>) -> Flow {
        let (day, options) = (self.first_day, out.options);
        for (place, almanac) in self.held.drain(..) {
            match almanac.to_record(day.unwrap_or(options.reference), &options.leap) {
                Some(record) if day.is_none() && record.sat().system() == System::Galileo => {
                    let error = ublox::Error::Undated(record.sat(), Kind::Almanac);
                    out.damage(Some(System::Galileo), place, format_args!("UBX frame: {error}; {VOUCH}"))?;
                }
                record => record.map_or(Ok(()), |record| out.record(record))?,
            }
        }
        Ok(())
    }
}
