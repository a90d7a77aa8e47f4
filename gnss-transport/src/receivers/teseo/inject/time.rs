//! Setting the receiver's time and position, and watching its clock.

use core::num::NonZeroU64;

use gnss_codec::nmea;
use gnss_codec::sentence::Sentence;
use gnss_codec::teseo::Command;
use gnss_proto::Place;
use gnss_proto::text::Text;
use gnss_proto::time::{DAY_S, Date, WEEK_S};

use crate::receivers::teseo::{PROBE, write_probe};
use crate::shared::options::{Clock, Plan, QUECTEL_POSITION_LIMIT_M, TimeScale};
use crate::shared::procedure::{Context, Next, Retry};
use crate::shared::report::{Answer, CLOCK_TOLERANCE_S, ClockCheck};
use crate::{Event, Failure, Notice};

#[derive(Debug)]
pub(super) struct TimeSetter {
    pub(super) time: Answer,
    pub(super) position: Answer,
    pub(super) sends_gps_time: bool,
    pub(super) check: ClockCheck,
    /// Some reply has come, so this is a Teseo that hears us.
    pub(super) receiver_answers: bool,
    pub(super) clock: Clock,
    /// `check` comes from a sentence with a date, so those without one no longer count.
    check_has_date: bool,
    leap_s: u8,
    place: Option<Place>,
    /// There is a position, and the receiver has not answered it.
    sends_place: bool,
    send_time: bool,
    may_switch_scale: bool,
    /// The first sentence of the injection has been answered, or given up.
    opened: bool,
    /// The repeats of the sentence whose answer is due, if any is.
    pending: Option<Retry>,
    /// How long to wait for the receiver to show its clock.
    watch_until_us: Option<NonZeroU64>,
}

impl TimeSetter {
    pub(super) fn new(plan: &Plan, clock: Clock) -> Self {
        let place = plan.place_within(QUECTEL_POSITION_LIMIT_M);
        Self {
            time: Answer::NotSent,
            position: Answer::NotSent,
            sends_gps_time: plan.send_time && plan.time_scale == TimeScale::Gps,
            check: ClockCheck::Unconfirmed,
            receiver_answers: false,
            clock,
            check_has_date: false,
            leap_s: clock.leap.at(clock.time) as u8,
            place,
            sends_place: place.is_some(),
            send_time: plan.send_time,
            may_switch_scale: plan.time_scale == TimeScale::Auto,
            opened: false,
            pending: Some(Retry::default()),
            watch_until_us: None,
        }
    }

    /// Withdraws the receiver's answers, and has all sent anew.
    pub(super) fn start_over(&mut self) {
        (self.time, self.position, self.sends_place) = (Answer::NotSent, Answer::NotSent, self.place.is_some());
        (self.check, self.check_has_date, self.watch_until_us) = (ClockCheck::Unconfirmed, false, None);
        (self.pending, self.opened, self.receiver_answers) = (Some(Retry::default()), false, false);
    }

    /// `Done` while no answer is due.
    pub(super) fn advance(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let Some(retry) = &mut self.pending else { return Ok(Next::Done) };
        let name = match (self.send_time, self.sends_place) {
            (false, _) => PROBE,
            (true, true) => "PSTMINITGPS",
            (true, false) => "PSTMINITTIME",
        };
        match retry.poll(cx, name) {
            // Without the time, something else must show that the receiver listens.
            Ok(Next::Send) if !self.send_time => write_probe(retry, out),
            Ok(Next::Send) => self.write(out, cx),
            Err(_) if self.receiver_answers => {
                (self.pending, self.opened) = (None, true);
                return Ok(Next::Done);
            }
            other => return other,
        }
        Ok(Next::Send)
    }

    fn write(&mut self, out: &mut Text<'_>, cx: &Context<'_>) {
        let stamp = self.clock.stamp(cx.now_us, if self.sends_gps_time { self.leap_s } else { 0 });
        self.time = Answer::Unanswered;
        if self.sends_place {
            self.position = Answer::Unanswered;
        }
        Command::write_initial(self.place.as_ref().filter(|_| self.sends_place), &stamp, out);
    }

    /// Whether the first sentence has had to be repeated.
    pub(super) fn is_starting_over(&self) -> bool {
        !self.opened && self.pending.is_some_and(|retry| retry.tries > 1)
    }

    /// Records follow the time without waiting for its answer, which may queue behind a second of
    /// NMEA. But a receiver that listens is never silent, so one that is may still be starting up.
    pub(super) fn blocks_records(&self, cx: &Context<'_>) -> bool {
        !self.opened && self.pending.is_some_and(|retry| retry.tries > 1 || retry.is_silent(cx))
    }

    /// False if no probe can have been sent yet. The same sentence begins the banner.
    pub(super) fn hear_probe_answer(&mut self) -> bool {
        self.receiver_answers = true;
        if !self.send_time {
            (self.pending, self.opened) = (None, true);
        }
        self.opened
    }

    pub(super) fn hear_reply(&mut self, with_position: bool, refused: bool, cx: &mut Context<'_>) {
        let answer = if refused { Answer::Refused } else { Answer::Accepted };
        // Any other reply belongs to a repeat of a sentence that was already answered.
        if self.time == Answer::Unanswered && with_position == self.sends_place {
            (self.pending, self.opened) = (None, true);
            if core::mem::take(&mut self.sends_place) {
                self.position = answer;
            }
            if with_position && refused {
                self.pending = Some(Retry::default());
                cx.emit(Event::Notice(Notice::PositionRefused));
            } else {
                (self.time, self.watch_until_us) = (answer, None);
            }
        }
    }

    /// Compares the clock in a standard sentence with the host's. Only a sentence that follows the
    /// answer can show the time sent. A busy line delays them, so the nearest reading counts.
    pub(super) fn hear_output(&mut self, sentence: &Sentence<'_>, cx: &mut Context<'_>) {
        let answered = self.pending.is_none() && matches!(self.time, Answer::Accepted | Answer::Refused);
        let Some(shown) = Reading::parse(sentence).filter(|_| answered) else { return };
        match shown.date {
            Some(_) if !self.check_has_date => (self.check, self.check_has_date) = (ClockCheck::Unconfirmed, true),
            None if self.check_has_date => return,
            // The time of day alone does not show that a receiver which refused the time has the date.
            None if self.time == Answer::Refused && !shown.has_fix => return,
            _ => {}
        }
        let now = self.clock.stamp(cx.now_us, 0);
        let (hour, minute, second) = now.hms();
        let within_day_s = shown.second_of_day - second_of_day([hour, minute, second]);
        let ahead_s = match shown.date {
            Some(date) => within_day_s + i64::from(date.days() - now.date().days()) * DAY_S,
            None => (within_day_s + DAY_S / 2).rem_euclid(DAY_S) - DAY_S / 2,
        };
        let weeks_behind = shown.date.map_or(0, |date| nmea::weeks_behind(date, now.date()));
        let took_gps_time =
            (ahead_s + i64::from(weeks_behind) * WEEK_S + i64::from(self.leap_s)).abs() <= CLOCK_TOLERANCE_S;
        match self.check {
            ClockCheck::Confirmed | ClockCheck::WeeksBehind(_) => {}
            ClockCheck::Off(best_s) if i64::from(best_s).abs() <= ahead_s.abs() => {}
            _ if ahead_s.abs() <= CLOCK_TOLERANCE_S => self.check = ClockCheck::Confirmed,
            _ if self.may_switch_scale && took_gps_time => {
                (self.may_switch_scale, self.sends_gps_time) = (false, true);
                (self.check, self.pending) = (ClockCheck::Unconfirmed, Some(Retry::default()));
                cx.emit(Event::Notice(Notice::SendingGpsTime));
            }
            _ if weeks_behind > 0 => {
                self.check = ClockCheck::WeeksBehind(weeks_behind);
                cx.emit(Event::Notice(Notice::ClockWeeksBehind(weeks_behind)));
            }
            _ => self.check = ClockCheck::off_by(ahead_s),
        }
    }

    /// Waits one more period of output, unless the receiver has shown a date and time that no
    /// later reading can improve on.
    pub(super) fn wait_for_clock(&mut self, cx: &Context<'_>) -> Next {
        self.watch_until_us = self.watch_until_us.or(NonZeroU64::new(cx.after_ms(cx.reply_ms())));
        let until_us = self.watch_until_us.map_or(0, NonZeroU64::get);
        let settled = self.check_has_date && matches!(self.check, ClockCheck::Confirmed | ClockCheck::WeeksBehind(_));
        if self.send_time && !settled && cx.is_before(until_us) { Next::Wait } else { Next::Done }
    }
}

/// The receiver's clock in an RMC, GGA, GNS or ZDA. It is read without [`nmea::Message`], so that
/// firmware that only injects need not link the whole NMEA decoder.
struct Reading {
    second_of_day: i64,
    date: Option<Date>,
    has_fix: bool,
}

impl Reading {
    fn parse(sentence: &Sentence<'_>) -> Option<Self> {
        let (address, mut fields) = sentence.split();
        let digits = fields.next()?.get(..6).filter(|digits| digits.iter().all(u8::is_ascii_digit))?;
        let hms = [0, 2, 4].map(|at| (digits[at] - b'0') * 10 + (digits[at + 1] - b'0'));
        let (date, has_fix) = match address.get(2..)? {
            b"RMC" | b"GGA" => nmea::Clock::parse(sentence).map(|clock| (clock.date, clock.has_fix))?,
            b"GNS" => (None, fields.nth(4)?.iter().any(|mode| b"ADPRF".contains(mode))),
            b"ZDA" => {
                let [day, month, year] = [(); 3].map(|()| fields.number().unwrap_or(0));
                (Date::new(year, month, day).ok(), false)
            }
            _ => return None,
        };
        Some(Self { second_of_day: second_of_day(hms), date, has_fix })
    }
}

fn second_of_day(hms: [u8; 3]) -> i64 {
    hms.into_iter().fold(0, |sum, part| sum * 60 + i64::from(part))
}
