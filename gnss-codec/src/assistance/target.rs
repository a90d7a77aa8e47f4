//! The step from neutral records to one receiver's messages.

use std::fmt;

use gnss_proto::{GpsTime, Kind, Record, Sat};

use super::{Assistance, NothingToSend, Selection};

/// One kind of receiver's ids, bytes and limits. It knows nothing of the wire.
pub trait Target {
    /// Turns `selection`, which was made from `assistance`, into messages. What the receiver cannot
    /// take is left out with its reason. Time and position are not among the messages: a procedure
    /// stamps them as it sends them.
    fn encode(&self, assistance: &Assistance, selection: Selection) -> Batch;

    /// `Some` if its batch has one message, which is published as it is in place of a bundle.
    #[doc(hidden)]
    fn own_file(&self) -> Option<OwnFile> {
        None
    }
}

/// A format that a receiver's own firmware reads.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct OwnFile {
    /// With its dot.
    pub extension: &'static str,
    /// The orbits of a file that was made at about this time; `None` if it is no such file.
    pub records: fn(&[u8], GpsTime) -> Option<Vec<Record>>,
}

/// What one receiver is to be sent.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Batch {
    /// The decisions behind the messages.
    pub selection: Selection,
    /// The messages, in the order of sending.
    pub messages: Vec<Message>,
    /// What the user should be told once before they are sent.
    pub warnings: Vec<String>,
}

impl Batch {
    /// A batch with the warnings that hold for every receiver.
    pub fn new(selection: Selection, messages: Vec<Message>) -> Self {
        let warnings = selection.warnings().map(String::from);
        // With nothing else to send, the error says this.
        let warnings = warnings.chain(selection.foreign_data().filter(|_| !selection.decisions().is_empty())).collect();
        Self { selection, messages, warnings }
    }

    /// Fails, saying why, if the sources had nothing usable.
    pub fn require_content(&self) -> Result<(), NothingToSend> {
        if self.messages.is_empty() { self.selection.require_records() } else { Ok(()) }
    }

    /// Writes the warnings to the log, and the reason for each record that is left out.
    pub fn log(&self) {
        self.warnings.iter().for_each(|warning| log::warn!("{warning}"));
        self.selection.log_omissions();
    }
}

/// One message for a receiver.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// What it carries.
    pub subject: Subject,
    /// The receiver's own id for the satellite; 0 if the message is about none.
    pub receiver_id: u16,
    /// All of it as it goes on the wire, with checksum and line end.
    pub bytes: Vec<u8>,
}

impl Message {
    /// A message of these bytes.
    pub fn new(subject: Subject, receiver_id: u16, bytes: Vec<u8>) -> Self {
        Self { subject, receiver_id, bytes }
    }
}

/// What a message carries. It is shown as `G05 ephemeris`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// One satellite's ephemeris or almanac.
    Record(Sat, Kind),
    /// GPS's model of the ionosphere.
    Ionosphere,
    /// GPS's offset from UTC.
    Utc,
    /// One entry of a u-blox's saved database.
    Database,
    /// One satellite's record of an EPO set.
    Epo(Sat),
    /// GPS's health, ionosphere and UTC in one message, as far as they are known.
    Parameters,
    /// u-blox's own prediction of one satellite for one day: MGA-ANO.
    Ano(Sat),
    /// All that was chosen, as one response of an assistance service.
    Response,
}

impl Subject {
    /// Its satellite, if it is about one.
    pub const fn sat(self) -> Option<Sat> {
        match self {
            Self::Record(sat, _) | Self::Epo(sat) | Self::Ano(sat) => Some(sat),
            Self::Ionosphere | Self::Utc | Self::Database | Self::Parameters | Self::Response => None,
        }
    }

    /// A fixed name for its kind, such as `ephemeris`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Record(_, kind) => kind.name(),
            Self::Ionosphere => "ionosphere",
            Self::Utc => "utc",
            Self::Database => "database",
            Self::Epo(_) => "epo",
            Self::Parameters => "parameters",
            Self::Ano(_) => "ano",
            Self::Response => "response",
        }
    }

    /// Whether it is about GPS as a whole, and so outlasts any ephemeris.
    pub(crate) const fn is_parameter(self) -> bool {
        matches!(self, Self::Ionosphere | Self::Utc | Self::Parameters)
    }
}

impl From<&Record> for Subject {
    fn from(record: &Record) -> Self {
        Self::Record(record.sat(), record.kind())
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.sat() {
            Some(sat) => write!(formatter, "{sat} {}", self.name()),
            None => formatter.write_str(self.name()),
        }
    }
}
