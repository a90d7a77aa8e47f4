//! What a receiver has lately said of its fix and its satellites.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use gnss_codec::framer::Frame;
use gnss_codec::navigation::{PreferBinary, SatelliteList, Solution};
use gnss_codec::nmea::{self, InView, SatId, TimeOfDay};
use gnss_codec::sentence::Decimal;
use gnss_codec::unistar;
use gnss_proto::time::Date;
use gnss_proto::{Epoch, LeapSeconds, Sat, System};

/// Some receivers list their satellites only every fifth second.
const SATELLITE_LIFE: Duration = Duration::from_secs(6);

/// A satellite, or the bare number of one that is not known.
pub(super) type Name = Result<Sat, u16>;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Signal {
    pub(super) elevation_deg: Option<f64>,
    pub(super) azimuth_deg: Option<f64>,
    pub(super) cn0_dbhz: Option<f64>,
}

impl From<&InView> for Signal {
    fn from(seen: &InView) -> Self {
        Self {
            elevation_deg: seen.elevation_deg.map(f64::from),
            azimuth_deg: seen.azimuth_deg.map(f64::from),
            cn0_dbhz: seen.cn0_dbhz.map(f64::from),
        }
    }
}

fn name(id: &SatId) -> Name {
    id.sat.ok_or(id.number)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Fix {
    pub(super) latitude_deg: f64,
    pub(super) longitude_deg: f64,
}

#[derive(Debug, Default)]
pub(super) struct Status {
    pub(super) date: Option<Date>,
    /// Of a receiver that missed a week rollover.
    pub(super) weeks_behind: u32,
    pub(super) hms: Option<(u8, u8, u8)>,
    /// Whether any message has said that there is a fix, or that there is none.
    pub(super) is_fix_reported: bool,
    pub(super) fix: Option<Fix>,
    pub(super) altitude_m: Option<f64>,
    pub(super) hdop: Option<f64>,
    pub(super) speed_m_s: Option<f64>,
    pub(super) messages: u64,
    pub(super) damaged: u64,
    /// By satellite and signal id, with when it was last heard of.
    signals: BTreeMap<(Name, Option<u8>), (Instant, Signal)>,
    used: BTreeMap<Name, Instant>,
    /// When each system's last binary list came.
    lists: BTreeMap<System, Instant>,
    solutions: PreferBinary,
    first_heard: Option<Instant>,
}

impl Status {
    /// Takes the fix from a message of any protocol, and the satellites from a binary list.
    pub(super) fn note_frame(&mut self, frame: &Frame<'_>, now: Instant) {
        let now_us = (now - *self.first_heard.get_or_insert(now)).as_micros() as u64;
        if let Some(solution) = self.solutions.read(frame, now_us) {
            self.note_solution(&solution);
        } else if let Some(list) = SatelliteList::in_frame(frame) {
            self.note_list(&list, now);
        }
    }

    fn note_solution(&mut self, solution: &Solution) {
        if let Some(time) = solution.time {
            (self.date, self.hms) = (Some(time.date()), Some(time.hms()));
        }
        if solution.has_fix.is_none() {
            return;
        }
        self.is_fix_reported = true;
        self.fix =
            solution.coordinates.map(|at| Fix { latitude_deg: at.latitude_deg(), longitude_deg: at.longitude_deg() });
        // One sentence has the altitude and another the speed, so each lasts as long as the fix.
        self.altitude_m = self.fix.and(solution.altitude_m.or(self.altitude_m));
        self.speed_m_s = self.fix.and(solution.speed_m_s.or(self.speed_m_s));
    }

    fn note_list(&mut self, list: &SatelliteList<'_>, now: Instant) {
        self.lists
            .extend(System::ALL.iter().filter(|&&system| list.systems().contains(system)).map(|&system| (system, now)));
        let is_replaced = |name: &Name| name.map_or(true, |sat| list.systems().contains(sat.system()));
        self.signals.retain(|(name, _), _| !is_replaced(name));
        self.used.retain(|name, _| !is_replaced(name));
        for listed in list.iter() {
            let name = name(&listed.in_view.id);
            self.signals.insert((name, None), (now, (&listed.in_view).into()));
            self.used.extend(listed.is_used.then_some((name, now)));
        }
    }

    /// Takes what [`Self::note_frame`] does not: the time of day, the HDOP and the satellites.
    pub(super) fn note_nmea(&mut self, message: &nmea::Message, now: Instant) {
        // gpsd repeats a binary list in sentences, under numbers of its own.
        let lists = &self.lists;
        let is_new = |id: &SatId| id.sat.map_or(lists.is_empty(), |sat| !lists.contains_key(&sat.system()));
        match message {
            nmea::Message::Gga(nmea::Gga { time, hdop, .. }) | nmea::Message::Gns(nmea::Gns { time, hdop, .. }) => {
                (self.hms, self.hdop) = (time.map(TimeOfDay::hms), hdop.map(Decimal::to_f64));
            }
            nmea::Message::Gll(gll) => self.hms = gll.time.map(TimeOfDay::hms),
            nmea::Message::Rmc(nmea::Rmc { date, time, .. }) | nmea::Message::Zda(nmea::Zda { date, time, .. }) => {
                (self.date, self.hms) = (*date, time.map(TimeOfDay::hms));
            }
            nmea::Message::Gsa(gsa) => {
                self.used.extend(gsa.satellites().iter().filter(|id| is_new(id)).map(|id| (name(id), now)));
            }
            nmea::Message::Gsv(gsv) => {
                let new = gsv.satellites().iter().filter(|seen| is_new(&seen.id));
                self.signals.extend(new.map(|seen| ((name(&seen.id), gsv.signal_id), (now, seen.into()))));
            }
            _ => {}
        }
    }

    pub(super) fn note_unistar(&mut self, message: &unistar::Message<'_>) {
        match message {
            unistar::Message::Position(position) => {
                self.fix = position.map(|at| Fix { latitude_deg: at.latitude_deg, longitude_deg: at.longitude_deg });
                (self.is_fix_reported, self.altitude_m) = (true, position.map(|at| at.altitude_m));
            }
            unistar::Message::Velocity(velocity) => {
                self.speed_m_s = velocity.map(|velocity| velocity.north_m_s.hypot(velocity.east_m_s));
            }
            _ => {}
        }
    }

    pub(super) fn note_epoch(&mut self, epoch: &Epoch, leap: &LeapSeconds, now: Instant) {
        let utc = epoch.time.to_utc(leap);
        (self.date, self.hms) = (Some(utc.date()), Some(utc.hms()));
        for measured in epoch.measurements() {
            let (heard, signal) = self.signals.entry((Ok(measured.sat), None)).or_insert((now, Signal::default()));
            (*heard, signal.cn0_dbhz) = (now, measured.cn0_dbhz);
            signal.elevation_deg = measured.elevation_deg.or(signal.elevation_deg);
            signal.azimuth_deg = measured.azimuth_deg.or(signal.azimuth_deg);
        }
    }

    pub(super) fn forget_old(&mut self, now: Instant) {
        self.signals.retain(|_, (heard, _)| now - *heard < SATELLITE_LIFE);
        self.lists.retain(|_, heard| now - *heard < SATELLITE_LIFE);
        self.used.retain(|_, heard| now - *heard < SATELLITE_LIFE);
    }

    /// Each satellite once, with its strongest signal.
    pub(super) fn satellites(&self) -> BTreeMap<Name, Signal> {
        let mut satellites = BTreeMap::<Name, Signal>::new();
        for (&(name, _), (_, signal)) in &self.signals {
            let merged = satellites.entry(name).or_default();
            merged.elevation_deg = merged.elevation_deg.or(signal.elevation_deg);
            merged.azimuth_deg = merged.azimuth_deg.or(signal.azimuth_deg);
            merged.cn0_dbhz = merged.cn0_dbhz.into_iter().chain(signal.cn0_dbhz).reduce(f64::max);
        }
        satellites
    }

    /// Whether the fix uses a satellite. `None` if the receiver may have a fix, but does not list its satellites.
    pub(super) fn is_used(&self, name: &Name) -> Option<bool> {
        let has_no_fix = self.is_fix_reported && self.fix.is_none();
        if has_no_fix { Some(false) } else { (!self.used.is_empty()).then(|| self.used.contains_key(name)) }
    }
}
