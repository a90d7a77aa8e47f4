//! What the caller chooses for an injection.

use gnss_codec::teseo::GlonassSigns;
use gnss_proto::{GpsTime, LeapSeconds, Place, Position, UtcTime};

/// How to inject.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Where the receiver is, to within 30 km. It goes with the time.
    pub position: Option<Position>,
    /// Whether to send the time; on by default. A warm start needs none.
    pub send_time: bool,
    /// The scale on which the time is sent to a Teseo.
    pub time_scale: TimeScale,
    /// Whether to read the records back; on by default.
    pub verify: bool,
    /// How often a record that fails its read-back is sent again; 2 by default.
    pub max_resends: u8,
    /// Whether to suspend the engine meanwhile; off by default. It is restarted on every way out.
    pub suspend_engine: bool,
    /// For sending and reading back; 5 minutes by default. A session's questions before that, finishing
    /// a sentence and restarting the engine come on top.
    pub timeout_ms: u32,
    /// How a session writes GLONASS records for a Teseo. Records that are already packed stay as they are.
    pub glonass_signs: GlonassSigns,
    /// How far the time may be wrong; 3 s by default. A u-blox is told, and trusts it: an accuracy
    /// that is claimed and not met can make its start slower than one without help.
    pub time_accuracy_ms: u32,
    /// The same for the position; 30 km by default. A position is not sent if this is beyond what the
    /// receiver allows: 200 km for a NovAtel, no limit for a u-blox, and 30 km for the others.
    pub position_accuracy_m: u32,
    /// How long a session waits, after an injection that has a position and verifies, for the
    /// receiver's angles to agree with ours; 2 s by default.
    pub sky_wait_ms: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            position: None,
            send_time: true,
            time_scale: TimeScale::Auto,
            verify: true,
            max_resends: 2,
            suspend_engine: false,
            timeout_ms: 300_000,
            glonass_signs: GlonassSigns::default(),
            time_accuracy_ms: 3000,
            position_accuracy_m: 30_000,
            sky_wait_ms: 2000,
        }
    }
}

/// How wrong a position may be for Quectel's modules, whichever chip they have.
pub(crate) const QUECTEL_POSITION_LIMIT_M: u32 = 30_000;

/// What a procedure needs of [`Options`], with no floating point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(crate) place: Option<Place>,
    pub(crate) send_time: bool,
    pub(crate) time_scale: TimeScale,
    pub(crate) verify: bool,
    pub(crate) max_resends: u8,
    pub(crate) suspend_engine: bool,
    pub(crate) timeout_ms: u32,
    pub(crate) time_accuracy_ms: u32,
    pub(crate) position_accuracy_m: u32,
}

impl From<&Options> for Plan {
    fn from(options: &Options) -> Self {
        Self {
            place: options.position.map(Place::from),
            send_time: options.send_time,
            time_scale: options.time_scale,
            verify: options.verify,
            max_resends: options.max_resends,
            suspend_engine: options.suspend_engine,
            timeout_ms: options.timeout_ms,
            time_accuracy_ms: options.time_accuracy_ms,
            position_accuracy_m: options.position_accuracy_m,
        }
    }
}

impl Plan {
    /// The place, unless it may be more than `limit_m` wrong.
    pub(crate) fn place_within(&self, limit_m: u32) -> Option<Place> {
        self.place.filter(|_| self.position_accuracy_m <= limit_m)
    }
}

/// The scale of the time that a Teseo is sent. The vendors disagree on which it expects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeScale {
    /// UTC, and then GPS time if the receiver's clock turns out behind by the leap count.
    #[default]
    Auto,
    /// UTC.
    Utc,
    /// GPS time.
    Gps,
}

/// Ties the host's steady clock to the true time, so that a sentence is stamped as it is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clock {
    /// The true time at one moment.
    pub time: GpsTime,
    /// The steady clock at that moment.
    pub now_us: u64,
    /// The leap count; the built-in table by default.
    pub leap: LeapSeconds,
}

impl Clock {
    /// It is `time` when the steady clock reads `now_us`.
    pub const fn new(time: GpsTime, now_us: u64) -> Self {
        Self { time, now_us, leap: LeapSeconds::BUILT_IN }
    }

    /// The true time when the steady clock reads `now_us`.
    pub const fn at(&self, now_us: u64) -> GpsTime {
        self.time.plus_micros(now_us.wrapping_sub(self.now_us) as i64)
    }

    /// UTC plus `ahead_s`, such that dropping the fraction gives the nearest second.
    pub(crate) fn stamp(&self, now_us: u64, ahead_s: u8) -> UtcTime {
        let mut ahead_us = 500_000 + u32::from(ahead_s) * 1_000_000;
        loop {
            // No receiver takes second 60, and the next is near enough.
            match self.at(now_us.wrapping_add(ahead_us.into())).to_utc(&self.leap) {
                utc if utc.hms().2 == 60 => ahead_us += 1_000_000,
                utc => return utc,
            }
        }
    }
}
