//! The list of dialects: what each gives, what it remembers, and its row in the decoder's table.

mod casic;
mod ublox;

use gnss_proto::text::{Describe, Text};
use gnss_proto::{Invalid, InvalidValue, System};

use super::table::Dialects;
use super::{CauseKind, Extra, Message, Original, Problem, binary, sentences};
use crate::receivers::{self, mediatek, nmea, novatel, rtcm, teseo, unistar};
use crate::shared::calendar::Calendar;
use crate::shared::content::from_variants;
use crate::shared::framer::{Damage, Fault, Protocol};
use crate::shared::sentence::{FieldError, Sentence};

pub(super) const ALL: Dialects = Dialects {
    nmea: Some(sentences::read_nmea),
    note_date: Some(sentences::note_date),
    teseo: Some(sentences::read_teseo),
    mediatek: Some(sentences::read_mediatek),
    framed: [Some(&binary::RTCM), Some(&binary::NOVATEL), Some(&ublox::DIALECT), Some(&casic::DIALECT)],
    next_novatel_entry: Some(binary::next_novatel_entry),
    unistar: Some(binary::UNISTAR),
};

/// What the dialects remember of earlier messages, as far as it is small.
#[derive(Clone, Debug)]
pub(super) struct Known {
    pub(super) calendar: Calendar,
    pub(super) sync: unistar::Sync,
    pub(super) ublox: receivers::ublox::Download,
    pub(super) casic: receivers::casic::Download,
    /// The satellites still to come of the last frame, and its length.
    pub(super) almanac: Option<(novatel::Entries, usize)>,
    /// Why the last message, sound in itself, could not be joined with others.
    pub(super) loss: Option<Cause>,
}

impl Known {
    pub(super) const fn new(calendar: Calendar) -> Self {
        let (ublox, casic) = (receivers::ublox::Download::new(), receivers::casic::Download::new());
        Self { calendar, sync: unistar::Sync::new(), ublox, casic, almanac: None, loss: None }
    }
}

/// A message in its own dialect.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Body<'a> {
    /// A standard sentence.
    Nmea(nmea::Message),
    /// A `$PSTM` sentence. A record keeps its bytes here.
    Teseo(teseo::Message<'a>),
    /// A `$PMTK` or `$PQRAW` sentence.
    Mediatek(mediatek::Message<'a>),
    /// Any other sentence.
    Sentence(Sentence<'a>),
    /// An RTCM 3 message of any number.
    Rtcm(rtcm::Message<'a>),
    /// A NovAtel log of any kind, one satellite of an almanac, or a response.
    Novatel(novatel::Message<'a>),
    /// A UniStar message of any id.
    Unistar(unistar::Message<'a>),
    /// A UBX message of any id.
    Ublox(receivers::ublox::Message<'a>),
    /// A CASIC binary message of any id.
    Casic(receivers::casic::Message<'a>),
}

impl<'a> Message<'a> {
    /// The name and the number of a message that is no sentence. It may have only one of them.
    #[doc(hidden)]
    pub fn name_and_number(&self) -> Option<(&'a [u8], u16)> {
        match &self.body {
            Body::Rtcm(rtcm) => Some((&[], rtcm.number)),
            Body::Novatel(novatel::Message::Log(log)) => Some((log.name, log.id.unwrap_or(0))),
            Body::Unistar(_) => Some((self.frame.bytes.get(..2)?, 0)),
            Body::Ublox(_) => receivers::ublox::Packet::name_and_number(&self.frame),
            Body::Casic(_) => receivers::casic::Packet::name_and_number(&self.frame),
            _ => None,
        }
    }

    #[inline]
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    pub(crate) fn extra(&self, calendar: &Calendar) -> Option<Extra> {
        match &self.body {
            Body::Teseo(teseo::Message::Record(packed)) => Some(Extra::Original(Original::Packed(*packed))),
            Body::Ublox(message) => ublox::extra(message, self.record.as_ref(), calendar),
            Body::Casic(message) => casic::extra(message),
            _ => None,
        }
    }
}

/// What is wrong with a message.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    /// It did not arrive whole.
    Damaged(Fault),
    /// A field of text cannot be read.
    Field(FieldError),
    /// An integer or a length is out of range.
    Invalid(Invalid),
    /// A quantity does not fit its broadcast field.
    Value(InvalidValue),
    /// A fault of a Teseo sentence.
    Teseo(teseo::Error),
    /// A fault of a MediaTek sentence.
    Mediatek(mediatek::Error),
    /// A fault of a UBX message.
    Ublox(receivers::ublox::Error),
    /// A fault of a CASIC message.
    Casic(receivers::casic::Error),
}

from_variants!(
    Cause: Damaged(Fault),
    Field(FieldError),
    Invalid(Invalid),
    Value(InvalidValue),
    Teseo(teseo::Error),
    Mediatek(mediatek::Error),
    Ublox(receivers::ublox::Error),
    Casic(receivers::casic::Error)
);

impl Cause {
    #[doc(hidden)]
    pub fn kind(&self) -> CauseKind {
        use {mediatek::Error as Mediatek, teseo::Error as Teseo};
        match self {
            Self::Damaged(fault) => CauseKind::Damaged(*fault),
            Self::Invalid(_)
            | Self::Value(_)
            | Self::Field(FieldError::Invalid(_))
            | Self::Teseo(Teseo::Invalid(_) | Teseo::UnknownId(_) | Teseo::Field(FieldError::Invalid(_)))
            | Self::Mediatek(Mediatek::Invalid(_) | Mediatek::Field(FieldError::Invalid(_))) => CauseKind::Range,
            Self::Mediatek(Mediatek::NoAlmanacDay(_) | Mediatek::NoTime(_)) => CauseKind::Incomplete,
            Self::Field(_) | Self::Teseo(_) | Self::Mediatek(_) => CauseKind::Malformed,
            Self::Ublox(error) => ublox::kind(error),
            Self::Casic(error) => casic::kind(error),
        }
    }

    /// The system of a record that arrived whole, but with a value or a size that cannot be.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    pub(crate) fn system(&self) -> Option<System> {
        match *self {
            Self::Invalid(Invalid { sat, .. })
            | Self::Value(InvalidValue { sat, .. })
            | Self::Teseo(teseo::Error::Invalid(Invalid { sat, .. })) => sat.map(|sat| sat.system()),
            Self::Teseo(teseo::Error::Size { format, .. }) => Some(format.system()),
            Self::Ublox(receivers::ublox::Error::Undated(sat, _)) => Some(sat.system()),
            _ => None,
        }
    }
}

impl Describe for Problem {
    fn describe(&self, out: &mut Text<'_>) {
        let Self { protocol, place, cause } = *self;
        if !matches!(cause, Cause::Damaged(_)) && protocol != Protocol::Sentence {
            out.put(&protocol).str(": ");
        }
        match cause {
            Cause::Damaged(fault) => out.put(&Damage { protocol, fault, place }),
            Cause::Field(error) => out.put(&error),
            Cause::Invalid(error) => out.put(&error),
            Cause::Value(error) => out.put(&error),
            Cause::Teseo(error) => out.put(&error),
            Cause::Mediatek(error) => out.put(&error),
            Cause::Ublox(error) => out.put(&error),
            Cause::Casic(error) => out.put(&error),
        };
    }
}
