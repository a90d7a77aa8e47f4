//! The predictor that an assistance set is given, and the limits on what it will predict.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use gnss_proto::select::{Criteria, Omitted, Prediction, Predictor, unusable, warning};
use gnss_proto::{GpsTime, Invalid, Kind, Record, Sat, System};

use crate::fit::history::History;
use crate::fit::{Broadcast, gps_time, seconds};
use crate::group::{Fitted, Group, LOOK_BACK_S};
use crate::model::DAY_S;

/// No record is made that would have to state a greater range error. GLONASS's index ends at 512 m.
const MAX_ERROR_M: f64 = 500.0;
/// Galileo's index is a standard deviation, and ends at 6 m. The stated accuracy is near the 95th
/// percentile, which is two standard deviations.
const GALILEO_MAX_ERROR_M: f64 = 2.0 * 6.0;

/// Days are counted from the end of the newest record's use, which is up to this long after its
/// epoch. A daily file then serves that many whole days.
const IN_USE_S: f64 = 4.0 * 3600.0;

/// For how long a derived almanac is used.
const ALMANAC_HORIZON_S: f64 = 30.0 * DAY_S + IN_USE_S;

/// A real almanac's epoch is up to this long after it goes on the air.
const ALMANAC_LEAD_S: f64 = 4.0 * DAY_S;

/// A real almanac is within a few kilometres of the orbit. This much means that the orbit has changed.
const ALMANAC_LIMIT_M: f64 = 50e3;
/// Galileo's almanacs drift along the track, by 5 to 11 km a day in two of the service centre's files.
const GALILEO_ALMANAC_DRIFT_M: f64 = 15e3;

/// Predicted ephemerides and derived almanacs, from the real records that it is offered.
///
/// It keeps at most 144 ephemerides of each satellite. The fit takes some tenths of a second, and is
/// made when the first record is asked for. Further records are cheap until more data is offered.
/// Clones share the fit until then, so another thread can make it.
#[derive(Clone, Debug, Default)]
pub struct Forecast {
    /// 0 if no ephemerides are wanted.
    days: u32,
    derives_almanacs: bool,
    histories: BTreeMap<Sat, History>,
    groups: Arc<OnceLock<Vec<Group>>>,
}

impl Forecast {
    /// The usual number of days to predict.
    pub const DEFAULT_DAYS: u32 = 3;
    /// The most days that can be predicted. After that, too many satellites have manoeuvred.
    pub const MAX_DAYS: u32 = 7;

    /// A forecast that makes nothing, until it is told what to make.
    pub fn new() -> Self {
        Self::default()
    }

    /// Predicts ephemerides until `days` after each satellite's newest record. Fails unless that is
    /// 1 to [`Self::MAX_DAYS`].
    pub fn with_ephemerides(self, days: u32) -> Result<Self, Invalid> {
        Invalid::check("days to predict", days.into(), 1, Self::MAX_DAYS.into())?;
        Ok(Self { days, groups: Arc::default(), ..self })
    }

    /// Derives almanacs, until 30 days after each satellite's newest record.
    #[must_use]
    pub fn with_almanacs(self) -> Self {
        Self { derives_almanacs: true, ..self }
    }

    fn horizon_s(&self) -> f64 {
        f64::from(self.days) * DAY_S + IN_USE_S
    }

    fn group(&self, sat: Sat) -> Option<&Group> {
        self.groups.get_or_init(|| Group::divide(&self.histories)).iter().find(|group| group.contains(sat))
    }

    fn ephemeris(&self, sat: Sat, ahead_s: f64, criteria: &Criteria) -> Option<Result<Prediction, Omitted>> {
        let fitted = self.group(sat)?.fitted(sat, &self.histories, self.horizon_s())?;
        let Fitted { source, accuracy } = match fitted {
            Ok(fitted) => fitted,
            Err(reason) => return Some(Err(reason)),
        };
        if seconds(criteria.at) < source.clock.since_s {
            return None;
        }
        let accuracy_m = accuracy.after(ahead_s.abs());
        let limit_m = if sat.system() == System::Galileo { GALILEO_MAX_ERROR_M } else { MAX_ERROR_M };
        if accuracy_m > limit_m {
            return Some(Err(Omitted::TooUncertain { accuracy_m }));
        }
        let record = source.ephemeris(criteria, accuracy_m);
        Some(record.map(|record| Prediction::new(record, ahead_s as i64, Some(accuracy_m))))
    }

    fn almanac(&self, sat: Sat, ahead_s: f64) -> Option<Result<Prediction, Omitted>> {
        let record = self.group(sat)?.almanacs(&self.histories).get(&sat)?;
        Some(record.map(|record| Prediction::new(record, ahead_s as i64, None)))
    }
}

impl Predictor for Forecast {
    fn offer(&mut self, record: &Record, criteria: &Criteria) {
        let lead_s = if record.kind() == Kind::Almanac { ALMANAC_LEAD_S } else { LOOK_BACK_S };
        let fault = unusable(record);
        let is_fnav_warning = fault == Some(Omitted::NotInav) && warning(record).is_some();
        if record.is_predicted() || (fault.is_some() && !is_fnav_warning) || -criteria.age_s(record) as f64 > lead_s {
            return;
        }
        let history = self.histories.entry(record.sat()).or_default();
        if is_fnav_warning {
            history.fnav_warning = history.fnav_warning.max(Some(record.epoch(&criteria.leap)));
        } else if record.kind() == Kind::Ephemeris {
            history.add(Broadcast::new(*record, criteria.leap));
            self.groups = Arc::default();
        } else if history.almanac.is_none_or(|held| criteria.age_s(record) <= criteria.age_s(&held)) {
            history.almanac = Some(*record);
        }
    }

    fn predict(&self, kind: Kind, sat: Sat, criteria: &Criteria) -> Option<Result<Prediction, Omitted>> {
        let horizon_s = match kind {
            Kind::Ephemeris => (self.days > 0).then(|| self.horizon_s())?,
            Kind::Almanac => self.derives_almanacs.then_some(ALMANAC_HORIZON_S)?,
        };
        let history = self.histories.get(&sat)?;
        let newest = history.newest()?;
        let ahead_s = seconds(criteria.at) - newest.epoch_s;
        // An almanac is wanted then too: the GPS ephemeris that is on the air has its epoch in the future.
        let is_before_data = seconds(criteria.at) < history.ephemerides().next()?.epoch_s;
        if ahead_s < -LOOK_BACK_S || (is_before_data && kind == Kind::Ephemeris) {
            return None;
        }
        if ahead_s > horizon_s {
            return Some(Err(Omitted::BeyondPrediction { age_s: ahead_s as i64 }));
        }
        if history.fnav_warning.is_some_and(|epoch| seconds(epoch) > newest.epoch_s) {
            return Some(Err(Omitted::Unhealthy));
        }
        let prediction = match kind {
            Kind::Ephemeris => self.ephemeris(sat, ahead_s, criteria)?,
            Kind::Almanac => self.almanac(sat, ahead_s)?,
        };
        let later_almanac = history.almanac.filter(|almanac| seconds(almanac.epoch(&criteria.leap)) > newest.epoch_s);
        Some(prediction.and_then(|prediction| {
            later_almanac
                .and_then(|almanac| objection(&almanac, &prediction.record, criteria))
                .map_or(Ok(prediction), Err)
        }))
    }

    fn last_time(&self) -> Option<GpsTime> {
        let newest_s =
            self.histories.values().filter_map(History::newest).map(|newest| newest.epoch_s).reduce(f64::max)?;
        (self.days > 0).then(|| gps_time(newest_s + self.horizon_s()))
    }
}

/// What a real almanac, newer than the data, has against a prediction.
fn objection(almanac: &Record, predicted: &Record, criteria: &Criteria) -> Option<Omitted> {
    if !almanac.is_healthy() {
        return Some(Omitted::Unhealthy);
    }
    let [real, ours] = [almanac, predicted].map(|record| record.state(criteria.at, &criteria.leap).ok());
    let distance_m = real?.distance_m(&ours?);
    let days = criteria.age_s(almanac).abs() as f64 / DAY_S;
    let drift_m = if almanac.sat().system() == System::Galileo { GALILEO_ALMANAC_DRIFT_M * days } else { 0.0 };
    (distance_m > ALMANAC_LIMIT_M + drift_m).then_some(Omitted::Inconsistent { distance_m })
}
