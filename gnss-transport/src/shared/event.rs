//! What a procedure tells its host while it runs.

use gnss_codec::framer::Frame;
use gnss_proto::System;

/// Something that happened while a procedure ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A message of the receiver that is no part of the procedure, such as its periodic NMEA.
    Message(Frame<'a>),
    /// A message that holds an ephemeris or almanac which the procedure asked for.
    Record(Frame<'a>),
    /// A sentence that is about to be written, without its line end.
    Sending(&'a [u8]),
    /// How far the procedure has come.
    Progress(Progress),
    /// Something that the user should be told.
    Notice(Notice),
}

/// How far a procedure has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing.
    pub stage: Stage,
    /// The steps of this stage that are done.
    pub done: usize,
    /// All of them; 0 if that is not known.
    pub total: usize,
}

/// What a procedure is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Trying baud rates.
    Detecting,
    /// Sending records.
    Sending,
    /// Comparing the receiver's records with those sent.
    ReadingBack,
    /// Sending again those that failed.
    Resending,
    /// Waiting for the receiver to come back.
    Restarting,
    /// Collecting the receiver's records.
    Saving,
    /// Waiting for a valid fix.
    WaitingForFix,
    /// Waiting for STAGPS to complete its predictions.
    Predicting,
}

impl Stage {
    /// In lower-case words.
    pub const fn name(self) -> &'static str {
        const NAMES: &[&str; 8] = &[
            "detecting",
            "sending",
            "reading back",
            "resending",
            "restarting",
            "saving",
            "waiting for a fix",
            "predicting",
        ];
        NAMES[self as usize]
    }
}

/// Something that the user should be told, and that does not stop the procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// The receiver refused the position, so the time is sent alone.
    PositionRefused,
    /// The receiver's clock was behind by the leap count, so GPS time is sent.
    SendingGpsTime,
    /// The receiver gave no sign that its engine runs again.
    EngineUnconfirmed,
    /// The receiver takes time and position, but no ephemeris or almanac. It needs an EPO file.
    CannotLoadOrbits,
    /// The line's baud rate, given here, cannot carry raw measurements of a whole sky.
    BaudTooLow(u32),
    /// A Teseo did not answer `$PSTMSAVEPAR`. It is reset all the same.
    SaveUnconfirmed,
    /// The receiver stored other records, but none of this system. They are not sent again.
    SystemMayBeOff(System),
    /// The receiver's date is so many weeks behind, a multiple of 1024.
    ClockWeeksBehind(u32),
    /// A u-blox's acknowledgements could not be switched on, so nothing that is sent is confirmed.
    NoAcknowledgements,
    /// A u-blox did not confirm that its acknowledgements are off again. The setting is in RAM only.
    SettingUnconfirmed,
    /// A CASIC receiver answers sentences, but its acknowledgements do not arrive, as behind gpsd.
    /// The rest is sent once, with gaps.
    AcknowledgementsLost,
    /// The receiver rebooted, and has lost what it was sent. The injection starts again, time first.
    Rebooted,
    /// The receiver's output fills the line, so its replies are late. The baud rate given here would
    /// cure that. Only a session measures this.
    LineOverloaded(u32),
}
