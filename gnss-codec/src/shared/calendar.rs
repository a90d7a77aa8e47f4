//! Completes the dates of records whose messages carry only part of one.

use gnss_proto::time::{DAY_S, GlonassTime, WEEK_S, full_week};
use gnss_proto::{GpsTime, LeapSeconds, Sat, System, Systems};

/// An ephemeris this much older than the stream's date does not fit it. A younger ephemeris is only stale.
const OLDEST_FITTING_S: i64 = 30 * DAY_S;
/// How far from its epoch an ephemeris is still broadcast or relayed.
const CURRENT_S: i64 = 6 * 3600;
/// GPS and QZSS send an ephemeris ahead of its epoch, but none after this in the week before.
const SENT_LAST_WEEK_S: u32 = 3600;
/// How far a record's week may be from the stream's, and still be of the same recording.
const FITTING_WEEKS: u32 = 52;
/// Galileo and BeiDou broadcast no ephemeris before this GPS week, in 2010.
const FIRST_NEW_SYSTEMS_WEEK: u32 = 1570;
const GLONASS_CYCLE_S: i64 = 1461 * DAY_S;

/// What is known of a stream's date. A date from the stream is preferred to the reference time, so
/// that an old recording is not taken for a new one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Calendar {
    pub(crate) reference: GpsTime,
    pub(crate) leap: LeapSeconds,
    /// From the receiver's clock, or from the ephemerides of two satellites that agree.
    stream: Option<GpsTime>,
    /// An ephemeris that nothing has confirmed: the first of a recording, or a misdated one.
    unconfirmed: Option<(Sat, GpsTime)>,
    /// The systems whose ephemerides have fitted `stream`.
    witnesses: Systems,
    /// Set when a record is given a day that the stream has not confirmed. The decoder clears it.
    pub(crate) day_assumed: bool,
}

impl Calendar {
    pub(crate) const fn new(reference: GpsTime, leap: LeapSeconds) -> Self {
        Self { reference, leap, stream: None, unconfirmed: None, witnesses: Systems::NONE, day_assumed: false }
    }

    /// The best guess at when the stream was sent.
    pub(crate) fn now(&self) -> GpsTime {
        self.shown().unwrap_or(self.reference)
    }

    /// The date that the stream has shown, confirmed or not.
    pub(crate) fn shown(&self) -> Option<GpsTime> {
        self.stream.or(self.unconfirmed.map(|(_, epoch)| epoch))
    }

    /// Whether the stream's date is confirmed.
    pub(crate) fn is_set(&self) -> bool {
        self.stream.is_some()
    }

    /// Takes the receiver's own clock.
    pub(crate) fn set(&mut self, time: GpsTime) {
        (self.stream, self.witnesses) = (Some(time), Systems::ALL);
    }

    /// Takes the epoch of an ephemeris as a sign of the date. It takes two satellites to set the date or to move it
    /// far, as another recording does, since one record may be old or wrong. All weeks of one system may be wrong
    /// too, so one system alone cannot move the date away from the reference time once others have set it.
    pub(crate) fn note(&mut self, sat: Sat, epoch: GpsTime) {
        let fits = |date: &GpsTime| (-OLDEST_FITTING_S..=CURRENT_S).contains(&(epoch.seconds() - date.seconds()));
        let agrees =
            |&(other, date): &(Sat, GpsTime)| other != sat && (epoch.seconds() - date.seconds()).abs() <= CURRENT_S;
        let distance_s = |date: GpsTime| (date.seconds() - self.reference.seconds()).abs();
        let may_move = self
            .stream
            .is_none_or(|date| self.witnesses.contains(sat.system()) || distance_s(epoch) < distance_s(date));
        let (date, witnesses) = match (self.stream.filter(fits), self.unconfirmed.filter(agrees)) {
            (Some(date), _) => (date, self.witnesses),
            (None, Some((other, date))) if may_move || other.system() != sat.system() => {
                (date, Systems::NONE.with(other.system()))
            }
            _ => return self.unconfirmed = Some((sat, epoch)),
        };
        (self.stream, self.unconfirmed, self.witnesses) = (Some(date.max(epoch)), None, witnesses.with(sat.system()));
    }

    /// Takes an epoch whose four-year cycle may be wrong. It counts only while nothing else does.
    pub(crate) fn note_doubtful(&mut self, sat: Sat, epoch: GpsTime) {
        if self.shown().is_none() {
            self.unconfirmed = Some((sat, epoch));
        }
    }

    /// The full GPS week from its low ten bits.
    #[inline]
    pub(crate) fn gps_week(&self, week: u32) -> u32 {
        // One record with a wild date must not move a live stream by 1024 weeks.
        let by_reference = full_week(week, 10, self.reference.week());
        let by_stream = full_week(week, 10, self.now().week());
        // The stream's date counts only if these ten bits bear it out.
        let is_borne_out = by_stream.abs_diff(self.now().week()) <= FITTING_WEEKS;
        if is_borne_out && !self.is_recent(by_reference) { by_stream } else { by_reference }
    }

    /// A system's full week, which some encoders get wrong: they give the GPS week, or only its low ten bits.
    /// `first_week` is the GPS week in which the system's own count began.
    pub(crate) fn own_week(&self, week: u32, first_week: u32) -> u32 {
        let (stated, now) = (week + first_week, self.reference.week());
        if week == 0 || (FIRST_NEW_SYSTEMS_WEEK..=now + 512).contains(&stated) {
            return week;
        }
        // Under a clock that is far behind, a right week looks too late as well. No other reading fits then.
        let readings =
            [week, if week < 1024 { first_week + full_week(week, 10, now.saturating_sub(first_week)) } else { 0 }];
        let fits =
            |&other: &u32| other >= FIRST_NEW_SYSTEMS_WEEK && (now.saturating_sub(512)..=now + 1).contains(&other);
        readings.into_iter().find(fits).map_or(week, |other| other - first_week)
    }

    /// Whether a week is that of the reference time, or next to it.
    pub(crate) fn is_recent(&self, week: u32) -> bool {
        week.abs_diff(self.reference.week()) <= 1
    }

    /// Takes a receiver's clock, unless that receiver is in the present and has missed a rollover.
    pub(crate) fn set_unless_behind(&mut self, shown: GpsTime) {
        if self.is_recent(shown.week()) || !self.is_recent(full_week(shown.week() % 1024, 10, self.reference.week())) {
            self.set(shown);
        }
    }

    /// The week of an ephemeris whose message may give the week of transmission. `epoch` is where
    /// `week` and `toe_s` would put it. Only at the turn of the week can the two differ.
    #[inline]
    pub(crate) fn week_of_toe(&self, system: System, week: u32, toe_s: u32, epoch: GpsTime) -> u32 {
        let is_current =
            |weeks: i64, now: GpsTime| (epoch.seconds() + weeks * WEEK_S - now.seconds()).abs() <= CURRENT_S;
        let is_sent_ahead = matches!(system, System::Gps | System::Qzss) && toe_s <= SENT_LAST_WEEK_S;
        if is_sent_ahead && is_current(1, self.now()) {
            week + 1
        } else if i64::from(toe_s) >= WEEK_S - CURRENT_S
            && (is_current(-1, self.now()) || is_current(-1, self.reference))
        {
            week.saturating_sub(1)
        } else {
            week
        }
    }

    /// The time nearest the stream's that lies so far into this day of a four-year cycle.
    pub(crate) fn glonass_time(&self, day: u32, seconds: i64) -> GlonassTime {
        self.confirmed_glonass_time(day, seconds).unwrap_or(in_nearest_cycle(day, seconds, self.reference))
    }

    /// The same, if the stream's date is confirmed, or if this day confirms it.
    pub(crate) fn confirmed_glonass_time(&self, day: u32, seconds: i64) -> Option<GlonassTime> {
        let date = self.shown()?;
        let time = in_nearest_cycle(day, seconds, date);
        (self.is_set() || (time.seconds() - date.seconds()).abs() <= OLDEST_FITTING_S).then_some(time)
    }

    /// The time of a GLONASS record that gives only these seconds of the Moscow day.
    pub(crate) fn undated_glonass_time(&mut self, seconds: u32) -> GlonassTime {
        self.day_assumed = !self.is_set();
        self.now().to_glonass(&self.leap).nearest_in_day(seconds)
    }
}

/// The time nearest to `near` that lies so far into this day of a four-year cycle.
pub(crate) fn in_nearest_cycle(day: u32, seconds: i64, near: GpsTime) -> GlonassTime {
    let first = GlonassTime::from_cycle(1, day, seconds);
    // The leap count cannot matter to the nearest four years.
    let cycles = (near.seconds() - first.seconds() + GLONASS_CYCLE_S / 2).div_euclid(GLONASS_CYCLE_S);
    first.plus_seconds(cycles.max(0) * GLONASS_CYCLE_S)
}
