//! A witness gives an interval, not an instant.

use gnss_proto::GpsTime;

/// Two intervals that are this close agree. The accuracy still allows for the gap.
pub(super) const SLACK_S: f64 = 7.0;
/// A wider interval, as that of an answer from a cache, gives no time to send.
const MAX_WIDTH_S: f64 = 60.0;

/// The times that a witness allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub(crate) earliest: GpsTime,
    pub(crate) latest: GpsTime,
}

impl Interval {
    pub(crate) fn around(time: GpsTime, before_s: i64, after_s: i64) -> Self {
        Self { earliest: time.plus_seconds(-before_s), latest: time.plus_seconds(after_s) }
    }

    /// The least interval that holds both.
    pub(crate) fn joined(self, other: Option<Self>) -> Self {
        let other = other.unwrap_or(self);
        Self { earliest: self.earliest.min(other.earliest), latest: self.latest.max(other.latest) }
    }

    pub(crate) fn contains(self, time: GpsTime) -> bool {
        (self.earliest..=self.latest).contains(&time)
    }

    pub(super) fn plus_micros(self, micros: i64) -> Self {
        Self { earliest: self.earliest.plus_micros(micros), latest: self.latest.plus_micros(micros) }
    }

    pub(super) fn is_coarse(self) -> bool {
        self.latest.seconds_since(self.earliest) > MAX_WIDTH_S
    }

    pub(super) fn middle(self) -> GpsTime {
        self.earliest.plus_micros((self.latest.micros() - self.earliest.micros()) / 2)
    }

    /// Negative if they overlap.
    pub(super) fn gap_s(self, other: Self) -> f64 {
        self.earliest.max(other.earliest).seconds_since(self.latest.min(other.latest))
    }

    pub(super) fn agrees(self, other: Self) -> bool {
        self.gap_s(other) <= SLACK_S
    }

    pub(super) fn is_before(self, time: Option<GpsTime>) -> bool {
        time.is_some_and(|time| time.seconds_since(self.latest) > SLACK_S)
    }
}
