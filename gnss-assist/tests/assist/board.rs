//! A board for whole runs: a state folder, a server that needs no socket, and a Teseo on virtual time.

use std::cell::RefCell;
use std::path::PathBuf;
use std::time::{Duration, UNIX_EPOCH};

use gnss_assist::run::{Advice, Completion, Download, Location, Run, RunOptions, Task, Unfetched, Visit};
use gnss_assist::time::{Host, JudgedClock};
use gnss_assist::{Error, GpsTime, LeapSeconds, Receiver};
use gnss_codec::rinex;
use gnss_proto::{Kind, Sat, System};
use gnss_sim::{Manners, Teseo};
use gnss_testkit::Scratch;

use crate::support::*;

pub(crate) const LEAP: LeapSeconds = LeapSeconds::BUILT_IN;
pub(crate) const SATELLITES: usize = 6;

/// The file of the day of `day`, as it stands at `now`. A few GPS satellites get a record on every even hour.
pub(crate) fn daily_file(day: GpsTime, now: GpsTime) -> Option<Vec<u8>> {
    let midnight = GpsTime::from_date(day.to_utc(&LEAP).date(), 0);
    let times = (0..12).map(|count| midnight.plus_seconds(count * 7200)).filter(|&time| time <= now.plus_seconds(3600));
    let (sky, mut writer, mut is_empty) =
        (sky(), rinex::Writer::new(Vec::new(), midnight.to_utc(&LEAP)).unwrap(), true);
    for (time, number) in times.flat_map(|time| [1, 4, 7, 13, 16, 19].map(|number| (time, number))) {
        _ = writer.write(&sky.record(Kind::Ephemeris, Sat::new(System::Gps, number).unwrap(), time).unwrap()).unwrap();
        is_empty = false;
    }
    (!is_empty).then(|| writer.into_inner())
}

/// Answers a request for `.../{week}/{dow}` with the files of `now`, and with this `Date`.
pub(crate) fn serve(download: &mut Download, now: GpsTime, date: Option<GpsTime>) -> Result<u16, Unfetched> {
    if let Some(date) = date {
        let unix_us = date.to_unix_micros(&LEAP).max(0) as u64;
        download.header("Date", &httpdate::fmt_http_date(UNIX_EPOCH + Duration::from_micros(unix_us)));
    }
    let numbers: Vec<i64> = download.url().location.rsplit('/').take(2).map(|text| text.parse().unwrap()).collect();
    let Some(file) = daily_file(GpsTime::from_week(numbers[1] as u32, numbers[0] * 86_400 + 43_200), now) else {
        return Ok(404);
    };
    download.body(&file).map(|()| 200)
}

pub(crate) fn host_clock(time: GpsTime) -> JudgedClock {
    JudgedClock::of_host(Host::other(time), LEAP)
}

pub(crate) struct Board {
    scratch: Scratch,
    /// Every URL that was asked for.
    pub(crate) requests: RefCell<Vec<String>>,
}

pub(crate) struct Ended {
    pub(crate) run: Run,
    pub(crate) result: Result<Completion, Error>,
    pub(crate) advice: Vec<Advice>,
    pub(crate) sent: Option<usize>,
    pub(crate) clock_error_us: Option<i64>,
}

impl Board {
    pub(crate) fn new(name: &str) -> Self {
        Self { scratch: Scratch::new(name), requests: RefCell::default() }
    }

    pub(crate) fn state(&self) -> PathBuf {
        self.scratch.join("state")
    }

    pub(crate) fn options(&self) -> RunOptions {
        let mut options = RunOptions::default();
        options.sources = vec![Location::from(std::ffi::OsString::from("http://daily.test/{week}/{dow}"))];
        (options.state, options.inject.verify, options.max_position_age) = (Some(self.state()), false, Duration::ZERO);
        options
    }

    pub(crate) fn run(
        &self,
        options: RunOptions,
        clock: JudgedClock,
        receiver: Sim,
        mut server: impl FnMut(&mut Download) -> Result<u16, Unfetched>,
    ) -> Ended {
        let mut session = None;
        let mut run = Run::new(options, clock).unwrap();
        for count in 0.. {
            assert!(count < 30, "the run does not end: {:?}", self.requests);
            match run.next_task().unwrap() {
                Some(Task::Fetch(mut download)) => {
                    self.requests.borrow_mut().push(download.url().to_string());
                    let outcome = server(&mut download);
                    run.fetched(download, outcome);
                }
                Some(Task::Receiver) => {
                    let link = || Virtual::new(receiver.start(run.clock().now()), 115_200, &[]);
                    let session = session.get_or_insert_with(|| open(link(), &known(Receiver::Teseo, 115_200)));
                    run.visit_blocking(session);
                }
                None => break,
            }
        }
        let (advice, result) = (run.advice(), run.finish());
        let sent =
            if let Some(Visit::Injected(_, injection)) = run.visit() { Some(injection.report.sent) } else { None };
        Ended {
            run,
            result,
            advice,
            sent,
            clock_error_us: session.and_then(|session| session.link().receiver().clock_error_us()),
        }
    }

    /// How many satellites have a kept record that is valid at `now`. Nothing is written.
    pub(crate) fn kept_at(&self, now: GpsTime) -> usize {
        let mut options = self.options();
        options.offline = true;
        let mut run = Run::new(options, JudgedClock::stated(now, LEAP)).unwrap();
        assert!(run.next_download().unwrap().is_none());
        run.set().map_or(0, |set| {
            set.records().select_at(now).chosen().iter().filter(|one| one.record().kind() == Kind::Ephemeris).count()
        })
    }
}

/// A Teseo, and what time it has or would find.
#[derive(Clone, Copy)]
pub(crate) enum Sim {
    Cold(GpsTime),
    Tracking(GpsTime),
}

impl Sim {
    /// The run's clock stands still while a fix is proved on virtual time. So a receiver that tracks starts early
    /// by as long as the proof will take.
    fn start(self, expected: GpsTime) -> Teseo {
        let cold = |time| Teseo::new(Manners::Quectel, time).with_sky(sky());
        match self {
            Self::Cold(time) => cold(time),
            Self::Tracking(time) => {
                let is_expected = time.plus_seconds(-3).seconds_since(expected).abs() <= 9.0;
                cold(time.plus_seconds(if is_expected { -3 } else { -9 })).with_fix()
            }
        }
    }
}
