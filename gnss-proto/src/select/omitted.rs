//! The reasons for leaving a satellite out.

use crate::text::{Describe, Text};
use crate::{Invalid, Sat};

/// Why no record is sent for a satellite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Omitted {
    /// Its system was not asked for.
    SystemNotWanted,
    /// The record is impossible.
    Invalid(Invalid),
    /// There is only Galileo F/NAV, whose clock does not suit an E1 receiver.
    NotInav,
    /// The nearest record is too old.
    Stale {
        /// Seconds since its epoch.
        age_s: i64,
    },
    /// The nearest record is not valid yet.
    Early {
        /// Seconds until its epoch.
        ahead_s: i64,
    },
    /// The record on the air marks the satellite unhealthy.
    Unhealthy,
    /// The record's orbit disagrees with the satellite's other records.
    Inconsistent {
        /// How far apart the two orbits are.
        distance_m: f64,
    },
    /// The satellite is below the elevation asked for.
    BelowHorizon {
        /// Its elevation.
        elevation_deg: f64,
    },
    /// The receiver has no id for the satellite.
    NoReceiverId,
    /// Another satellite with a fresher record has the same id in the receiver.
    ReceiverIdTaken,
    /// The receiver has this system switched off.
    SystemOff,
    /// This kind of receiver cannot load the record.
    NotForReceiver,
    /// The record's clock disagrees with the satellite's other records.
    InconsistentClock {
        /// How far apart the two clocks are.
        offset_s: f64,
    },
    /// The GLONASS record's frequency channel disagrees with the satellite's other records.
    InconsistentChannel,
    /// Another satellite has the same orbit, and at least as good a claim to it.
    SameOrbitAs {
        /// The other satellite.
        sat: Sat,
    },
    /// The GLONASS record puts the satellite on the opposite side of its plane.
    WrongSlot,
    /// The record's orbit corrections, or its clock terms, are all 0.
    Placeholder,
    /// IODE is not the low byte of IODC, so the orbit and the clock are from different data sets.
    MixedDataSets,
    /// The record on the air predicts no accuracy, which means "use at your own risk". Its accuracy
    /// index is 15, or for Galileo 255.
    NoAccuracy,
    /// It is not predicted, because a geostationary satellite manoeuvres too often.
    Geostationary,
    /// It is not predicted, because no orbit fits its records. It may have manoeuvred.
    PoorFit {
        /// How far the best orbit is from them; infinite if none was found.
        residual_m: f64,
    },
    /// It is not predicted, because its newest real record is older than the days asked for.
    BeyondPrediction {
        /// Seconds since that record's epoch.
        age_s: i64,
    },
    /// It is not predicted, because its error could be too large for the record's accuracy index.
    TooUncertain {
        /// The range error that the prediction would have to state.
        accuracy_m: f64,
    },
    /// A value of the predicted record does not fit its field.
    OutOfRange {
        /// The field's name.
        field: &'static str,
    },
    /// The record is predicted, and the receiver holds a valid one that is real or may be.
    ReceiverHasReal,
}

impl Omitted {
    /// A fixed name for scripts, such as `below-horizon`.
    pub const fn name(&self) -> &'static str {
        match self {
            Self::SystemNotWanted => "system-not-wanted",
            Self::Invalid(_) => "invalid",
            Self::NotInav => "not-inav",
            Self::Stale { .. } => "stale",
            Self::Early { .. } => "early",
            Self::Unhealthy => "unhealthy",
            Self::Inconsistent { .. } => "inconsistent",
            Self::BelowHorizon { .. } => "below-horizon",
            Self::NoReceiverId => "no-receiver-id",
            Self::ReceiverIdTaken => "receiver-id-taken",
            Self::SystemOff => "system-off",
            Self::NotForReceiver => "not-for-receiver",
            Self::InconsistentClock { .. } => "inconsistent-clock",
            Self::InconsistentChannel => "inconsistent-channel",
            Self::SameOrbitAs { .. } => "same-orbit",
            Self::WrongSlot => "wrong-slot",
            Self::Placeholder => "placeholder",
            Self::MixedDataSets => "mixed-data-sets",
            Self::NoAccuracy => "no-accuracy",
            Self::Geostationary => "geostationary",
            Self::PoorFit { .. } => "poor-fit",
            Self::BeyondPrediction { .. } => "beyond-prediction",
            Self::TooUncertain { .. } => "too-uncertain",
            Self::OutOfRange { .. } => "out-of-range",
            Self::ReceiverHasReal => "receiver-has-real",
        }
    }

    /// Whether the record's content is wrong or in doubt. The other reasons are routine.
    pub const fn is_fault(&self) -> bool {
        matches!(
            self,
            Self::Invalid(_)
                | Self::Inconsistent { .. }
                | Self::InconsistentClock { .. }
                | Self::InconsistentChannel
                | Self::SameOrbitAs { .. }
                | Self::WrongSlot
                | Self::Placeholder
                | Self::MixedDataSets
        )
    }
}

/// Seconds, in the largest unit that keeps two digits.
struct Span(i64);

impl Describe for Span {
    fn describe(&self, out: &mut Text<'_>) {
        match self.0 {
            ..36_000 => out.number(self.0 / 60).str(" min"),
            36_000..864_000 => out.number(self.0 / 3600).str(" h"),
            _ => out.number(self.0 / 86_400).str(" days"),
        };
    }
}

/// A value with the names of its unit and of a thousand of them. It is shown as a whole number.
struct Scaled(f64, [&'static str; 2]);

impl Describe for Scaled {
    fn describe(&self, out: &mut Text<'_>) {
        let Self(value, [unit, thousand]) = *self;
        let (value, unit) = if value < 2000.0 { (value, unit) } else { (value / 1000.0, thousand) };
        out.number(libm::round(value) as i64).str(unit);
    }
}

impl Describe for Omitted {
    fn describe(&self, out: &mut Text<'_>) {
        match *self {
            Self::SystemNotWanted => out.str("its system was not asked for"),
            Self::Invalid(invalid) => out.str("impossible: ").put(&Invalid { sat: None, ..invalid }),
            Self::NotInav => out.str("F/NAV only, and the receiver needs I/NAV"),
            Self::Stale { age_s } => out.str("stale: ").put(&Span(age_s)).str(" old"),
            Self::Early { ahead_s } => out.str("not valid yet: ").put(&Span(ahead_s)).str(" ahead"),
            Self::Unhealthy => out.str("marked unhealthy"),
            Self::Inconsistent { distance_m } => {
                out.put(&Scaled(distance_m, [" m", " km"])).str(" from its other records")
            }
            Self::BelowHorizon { elevation_deg } => {
                out.str("too low: ").number(libm::round(elevation_deg) as i64).str(" degrees")
            }
            Self::NoReceiverId => out.str("the receiver has no id for it"),
            Self::ReceiverIdTaken => out.str("another satellite has its id in the receiver"),
            Self::SystemOff => out.str("the receiver has this system switched off"),
            Self::NotForReceiver => out.str("this kind of receiver cannot load it"),
            Self::InconsistentClock { offset_s } => {
                out.str("its clock is ").put(&Scaled(offset_s * 1e9, [" ns", " us"])).str(" from its other records")
            }
            Self::InconsistentChannel => out.str("its frequency channel differs from its other records"),
            Self::SameOrbitAs { sat } => out.str("it has the same orbit as ").put(&sat),
            Self::WrongSlot => out.str("it has the orbit of the opposite slot"),
            Self::Placeholder => out.str("a placeholder: its orbit corrections or its clock terms are all 0"),
            Self::MixedDataSets => out.str("IODE is not the low byte of IODC"),
            Self::NoAccuracy => out.str("the satellite gives no accuracy prediction"),
            Self::Geostationary => out.str("not predicted: geostationary satellites manoeuvre too often"),
            Self::PoorFit { residual_m } if residual_m.is_finite() => {
                out.str("not predicted: the best orbit misses its records by ").put(&Scaled(residual_m, [" m", " km"]))
            }
            Self::PoorFit { .. } => out.str("not predicted: no orbit fits its records"),
            Self::BeyondPrediction { age_s } => out.str("too old to predict from: ").put(&Span(age_s)),
            Self::TooUncertain { accuracy_m } => out
                .str("not predicted: it could be ")
                .put(&Scaled(accuracy_m, [" m", " km"]))
                .str(" out, too much for its accuracy index"),
            Self::OutOfRange { field } => out.str("not predicted: ").str(field).str(" would not fit its field"),
            Self::ReceiverHasReal => out.str("predicted, and the receiver holds a valid record already"),
        };
    }
}

crate::describe_as_display!(Omitted);
