//! What a user is told of the time: where it comes from, and why it is in doubt.

use std::fmt;

/// Where the time comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// This machine's clock.
    Host,
    /// The user or the program stated it.
    Stated,
    /// A server's `Date`.
    Server,
    /// The receiver's fix.
    Receiver,
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Host => "this machine's clock",
            Self::Stated => "the stated time",
            Self::Server => "the server's Date",
            Self::Receiver => "the receiver's fix",
        })
    }
}

/// Why the time may be wrong. A time in doubt is never sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// This machine's clock is before 2018, and no other witness gave the time.
    NotSet,
    /// This machine's clock ran on from its last shutdown, and no other witness gave the time.
    Restored,
    /// The only clock is before a time that two witnesses agreed on in an earlier run.
    BeforeEarlierRun(Origin),
    /// The only clock is before every orbit of the sources.
    BeforeData(Origin),
    /// The time is that of an answer that lay in a cache, or took over a minute.
    Inexact,
    /// Two clocks are far apart, and the data does not tell which is right.
    Disputed,
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotSet => formatter.write_str("this machine's clock is not set"),
            Self::Restored => formatter
                .write_str("this machine has no real-time clock, and nothing has confirmed its time since it booted"),
            Self::BeforeEarlierRun(origin) => write!(formatter, "{origin} is earlier than it was at an earlier run"),
            Self::BeforeData(origin) => write!(formatter, "{origin} is behind every ephemeris of the sources"),
            Self::Inexact => formatter.write_str("the server's Date came from a cache, or too slowly, to be exact"),
            Self::Disputed => {
                formatter.write_str("the clocks disagree about the time, and the records do not tell which is right")
            }
        }
    }
}
