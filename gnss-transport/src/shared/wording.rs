//! The words for what procedures report as codes. A program that shows none links none of this.

use gnss_proto::text::{Describe, Text};

use super::event::Notice;
use super::failure::Failure;
use super::missed::{Missed, MissedReason};
use super::outcome::Outcome;
use super::replies::Evidence;
use super::report::ClockCheck;

gnss_proto::describe_as_display!(Notice, Failure, Diagnosis, Outcome, ClockCheck, Missed);

impl core::error::Error for Failure {}

impl Describe for Notice {
    fn describe(&self, out: &mut Text<'_>) {
        match *self {
            Self::PositionRefused => out.str("the position was refused, as it is unless a cold start came just before"),
            Self::SendingGpsTime => out.str("the receiver took UTC for GPS time; sending GPS time"),
            Self::EngineUnconfirmed => out.str("the engine may still be suspended; send $PSTMGPSRESTART"),
            Self::CannotLoadOrbits => {
                out.str("this receiver takes time and position, but cannot load orbits except from an EPO file")
            }
            Self::SaveUnconfirmed => out.str("no answer to $PSTMSAVEPAR, so the setting may not have been saved"),
            Self::SystemMayBeOff(system) => {
                out.str("the receiver stored no ").put(&system).str(" record: that system may be switched off")
            }
            Self::ClockWeeksBehind(weeks) => out.put(&ClockCheck::WeeksBehind(weeks)),
            Self::NoAcknowledgements => out.str("acknowledgements could not be switched on"),
            Self::SettingUnconfirmed => out.str("acknowledgements may stay on until the next reset"),
            Self::AcknowledgementsLost => {
                out.str("no acknowledgement comes back, as through gpsd before 3.26, so messages are sent unconfirmed")
            }
            Self::Rebooted => out.str("the receiver rebooted; starting again"),
            // Firmware has no session, and so never gets this one.
            Self::LineOverloaded(_) if cfg!(not(feature = "std")) => out,
            Self::LineOverloaded(baud) => {
                out.str("the line is overloaded, so replies are late; use ").number(baud.into()).str(" baud")
            }
            Self::BaudTooLow(baud) => {
                out.number(baud.into()).str(" baud cannot carry raw data of all satellites; use 115200")
            }
        };
    }
}

/// A [`Failure`] in words that blame nothing which the receiver has shown to work. See
/// [`Line::diagnose`](crate::Line::diagnose).
#[derive(Clone, Copy, Debug)]
pub struct Diagnosis {
    pub(crate) failure: Failure,
    pub(crate) evidence: Evidence,
}

impl Describe for Failure {
    fn describe(&self, out: &mut Text<'_>) {
        Diagnosis { failure: *self, evidence: Evidence::Nothing }.describe(out);
    }
}

impl Describe for Diagnosis {
    fn describe(&self, out: &mut Text<'_>) {
        use Failure::*;
        match self.failure {
            Cancelled => out.str("cancelled"),
            Link => out.str("the link failed"),
            WriteStalled => out.str("timed out writing: the other end takes no data"),
            Mute => out.str("the receiver is silent: check its power").str(match self.evidence {
                Evidence::Nothing => ", the RX and TX wires and the baud rate",
                _ => "",
            }),
            NoAnswer(command) => out.str("no answer to ").str(command).str(match self.evidence {
                Evidence::Answer => ", though it answered before",
                _ => ": check the TX wire and the kind of receiver",
            }),
            Refused(command) => out.str("the receiver refused ").str(command),
            TimedOut(what) => out.str("timed out waiting for ").str(what),
            Unsupported(reason) => out.str(reason),
            BrokenDump => out.str("every dump arrived damaged: check the line for noise"),
            NotRestarted => out.str("the receiver kept its fix, so it did not restart"),
            TooLong => out.str("a message is longer than the line's output buffer"),
            Rebooted => out.str("the receiver reboots: check its power"),
        };
        if let (NoAnswer(_), Evidence::Nothing) = (self.failure, self.evidence) {
            out.str(", and the baud rate");
        }
    }
}

impl Describe for Outcome {
    fn describe(&self, out: &mut Text<'_>) {
        out.str(self.name());
        if let Self::Different(difference) = self {
            out.str(": ").put(difference);
        }
    }
}

/// As in `the receiver's clock is off by +18 s`.
impl Describe for ClockCheck {
    fn describe(&self, out: &mut Text<'_>) {
        match *self {
            Self::Unconfirmed => out.str("unconfirmed, since the receiver showed no clock"),
            Self::Confirmed => out.str("the receiver's clock agrees"),
            Self::Off(ahead_s) => {
                let sign = if ahead_s < 0 { "" } else { "+" };
                out.str("the receiver's clock is off by ").str(sign).number(ahead_s.into()).str(" s")
            }
            Self::WeeksBehind(weeks) => out
                .str("the receiver's date is ")
                .number(weeks.into())
                .str(" weeks behind: it missed a GPS week rollover"),
        };
    }
}

impl Describe for Missed {
    fn describe(&self, out: &mut Text<'_>) {
        self.sat.describe(out);
        out.str(" ").str(self.kind.name()).str(match self.reason {
            MissedReason::Unanswered => ": the poll was not answered",
            MissedReason::Unusable => ": the answer is malformed or mixes two data sets",
            MissedReason::OutOfTime => ": the receiver answers so late that the save ran out of time",
        });
    }
}
