//! What a decoder gives.

use gnss_proto::parameters::{GpsIonosphere, GpsUtc, Parameters};
use gnss_proto::{Epoch, GpsTime, Invalid, Record};

use super::{Body, Cause};
use crate::receivers::teseo::Packed;
use crate::receivers::ublox::{Ano, Mga};
use crate::shared::content::ContentError;
use crate::shared::framer::{Damage, Fault, Frame, Place, Protocol};
use crate::shared::lnav;

/// A message, and what it completed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Message<'a> {
    /// Its protocol, place and bytes. No byte is given twice, so they are empty for the entries
    /// that follow a NovAtel almanac log, and where the end of the stream closes an epoch.
    pub frame: Frame<'a>,
    /// What it says, in its own dialect.
    pub body: Body<'a>,
    /// The ephemeris or almanac that it holds, with its date completed. An invalid record is still given, so call
    /// [`Record::validate`] before use; selection and the encoders do.
    pub record: Option<Record>,
    /// The epoch of measurements that it closed.
    pub epoch: Option<&'a Epoch>,
    /// Whether `record` is a GLONASS ephemeris that carries no day, in a stream that has not
    /// confirmed its date. The day that it was given is right for a live stream, but may not be for
    /// a recording.
    pub day_assumed: bool,
}

impl<'a> Message<'a> {
    #[inline]
    pub(crate) const fn new(frame: Frame<'a>, body: Body<'a>) -> Self {
        Self { frame, body, record: None, epoch: None, day_assumed: false }
    }
}

/// What a message gives a source, besides its record.
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(crate) enum Extra {
    Original(Original),
    /// With the time of its broadcast, if that is known.
    Ionosphere(GpsIonosphere, Option<GpsTime>),
    /// When a download was made, which dates the next variant.
    DownloadTime(GpsTime),
    IonosphereOfDownload(GpsIonosphere),
    Utc(GpsUtc),
    /// The two came in one message, so the epoch of UTC dates the ionosphere if nothing else does.
    Parameters(Parameters),
    DatabaseEntry,
    /// An almanac of a download that has shown no time.
    UndatedAlmanac(Mga),
    Ano(Result<Ano, Invalid>),
    /// A message that is not used: its name, and words to follow the name.
    Skipped(&'static str, &'static str),
}

/// What is kept of the bytes that a record came as, so that it goes back to that kind of receiver unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Original {
    /// All the bytes of a sentence's record.
    Packed(Packed),
    /// The bits of a frame that the record has no place for. The record gives the others.
    Remainder(Protocol, u32),
    /// GPS's own words, with their reserved bits, and the hand-over word that came before them.
    Lnav(u32, [u8; lnav::EPHEMERIS_LEN]),
}

/// A message that could not be used. Decoding goes on. Its text gives the protocol and the cause,
/// and leaves the place to the caller, who knows whether lines or bytes suit the source.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// What it began as.
    pub protocol: Protocol,
    /// Where it began.
    pub place: Place,
    /// What is wrong.
    pub cause: Cause,
}

/// The kinds of [`Cause`] that all dialects share.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum CauseKind {
    Damaged(Fault),
    Malformed,
    Range,
    /// It needs another message, which has not come.
    Incomplete,
}

impl From<ContentError> for Cause {
    fn from(error: ContentError) -> Self {
        match error {
            ContentError::Field(error) => error.into(),
            ContentError::Invalid(error) => error.into(),
            ContentError::Value(error) => error.into(),
        }
    }
}

impl Problem {
    /// The same as the framer gives it, if the message did not arrive whole.
    pub const fn damage(&self) -> Option<Damage> {
        let Cause::Damaged(fault) = self.cause else { return None };
        Some(Damage { protocol: self.protocol, fault, place: self.place })
    }
}

impl From<Damage> for Problem {
    fn from(Damage { protocol, fault, place }: Damage) -> Self {
        Self { protocol, place, cause: fault.into() }
    }
}

gnss_proto::describe_as_display!(Problem);

impl core::error::Error for Problem {}
