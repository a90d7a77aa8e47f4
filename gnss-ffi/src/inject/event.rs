//! Events, while a session or an injector works

use core::ffi::{c_char, c_void};

use gnss_proto::names::for_errors;
use gnss_proto::text::Text;
use gnss_transport::{Event, Notice, Stage};

use crate::boundary::words;
use crate::decoder::agnss_fix;

/// What an event tells. Ignore one that you do not know.
pub type agnss_event_type = u32;
/// A message of the receiver that is no part of the procedure, such as its periodic NMEA.
pub const AGNSS_EVENT_RECEIVED: agnss_event_type = 1;
/// A sentence or a binary message that is about to be sent.
pub const AGNSS_EVENT_SENDING: agnss_event_type = 2;
/// A step of the procedure.
pub const AGNSS_EVENT_PROGRESS: agnss_event_type = 3;
/// Something that the user should be told, and that does not stop the procedure.
pub const AGNSS_EVENT_NOTICE: agnss_event_type = 4;

/// What a procedure is doing.
pub type agnss_stage = u32;
/// Trying baud rates.
pub const AGNSS_STAGE_DETECTING: agnss_stage = 1;
/// Sending records.
pub const AGNSS_STAGE_SENDING: agnss_stage = 2;
/// Comparing the receiver's records with those sent.
pub const AGNSS_STAGE_READING_BACK: agnss_stage = 3;
/// Sending again those that failed.
pub const AGNSS_STAGE_RESENDING: agnss_stage = 4;
/// Waiting for the receiver to come back.
pub const AGNSS_STAGE_RESTARTING: agnss_stage = 5;
/// Collecting the receiver's records.
pub const AGNSS_STAGE_SAVING: agnss_stage = 6;
/// Waiting for a valid fix.
pub const AGNSS_STAGE_WAITING_FOR_FIX: agnss_stage = 7;
/// Waiting for STAGPS to complete its predictions.
pub const AGNSS_STAGE_PREDICTING: agnss_stage = 8;

/// What a notice is about.
pub type agnss_notice = u32;
/// The position was refused, as a Teseo does unless a cold start came just before. The time goes
/// alone.
pub const AGNSS_NOTICE_POSITION_REFUSED: agnss_notice = 1;
/// The receiver's clock was behind by the leap count, so GPS time is sent.
pub const AGNSS_NOTICE_SENDING_GPS_TIME: agnss_notice = 2;
/// The receiver gave no sign that its engine runs again.
pub const AGNSS_NOTICE_ENGINE_UNCONFIRMED: agnss_notice = 3;
/// The receiver takes time and position, but no ephemeris or almanac. Its orbits must come from an
/// EPO file.
pub const AGNSS_NOTICE_CANNOT_LOAD_ORBITS: agnss_notice = 4;
/// The baud rate cannot carry raw measurements of a whole sky.
pub const AGNSS_NOTICE_BAUD_TOO_LOW: agnss_notice = 5;
/// A Teseo did not answer `$PSTMSAVEPAR`, so a change to STAGPS may not have been saved.
pub const AGNSS_NOTICE_SAVE_UNCONFIRMED: agnss_notice = 6;
/// The receiver stored other records, but none of the system that the text names. That system may be
/// switched off, and its records are not sent again.
pub const AGNSS_NOTICE_SYSTEM_MAY_BE_OFF: agnss_notice = 7;
/// The receiver's date is a multiple of 1024 weeks behind: it has missed a GPS week rollover.
pub const AGNSS_NOTICE_CLOCK_WEEKS_BEHIND: agnss_notice = 8;
/// A u-blox's acknowledgements could not be switched on, so nothing that is sent is confirmed.
pub const AGNSS_NOTICE_NO_ACKNOWLEDGEMENTS: agnss_notice = 9;
/// A u-blox did not confirm that its acknowledgements are off again. The setting is in RAM only.
pub const AGNSS_NOTICE_SETTING_UNCONFIRMED: agnss_notice = 10;
/// A CASIC receiver answers sentences, but its acknowledgements do not arrive, as behind gpsd. The
/// rest is sent once, and is reported as sent.
pub const AGNSS_NOTICE_ACKNOWLEDGEMENTS_LOST: agnss_notice = 11;
/// The receiver rebooted, and has lost what it was sent. The injection starts again, time first, twice
/// at most; a third reboot is `AGNSS_ERROR_REFUSED`.
pub const AGNSS_NOTICE_REBOOTED: agnss_notice = 12;
/// The receiver's output fills the line, so its replies are late. The text names a baud rate that would
/// cure that. Only a session measures this.
pub const AGNSS_NOTICE_LINE_OVERLOADED: agnss_notice = 13;

/// Something that happened. Members that its type has no use for are 0.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_event {
    /// The size of this struct in the library that is running.
    pub size: u32,
    /// What it tells.
    pub r#type: agnss_event_type,
    /// A sentence without its line end, a binary message, or the stage or notice in words. It has no NUL:
    /// print text with "%.*s". A sentence begins with `$`, and other messages may hold any byte.
    pub data: *const c_char,
    /// The bytes in `data`.
    pub length: usize,
    /// Of a progress event.
    pub stage: agnss_stage,
    /// The steps of the stage that are done.
    pub done: u32,
    /// All of them; 0 if that is not known.
    pub total: u32,
    /// Of a notice.
    pub notice: agnss_notice,
}

/// Takes one event. It may cancel; any other call with the same handle is `AGNSS_ERROR_BUSY`.
pub type agnss_event_callback = Option<unsafe extern "C" fn(context: *mut c_void, event: *const agnss_event)>;

/// Takes what one message of the receiver says of its fix, after `on_event` has had that message. The same rules hold.
pub type agnss_fix_callback = Option<unsafe extern "C" fn(context: *mut c_void, fix: *const agnss_fix)>;

/// The caller's callback with its context.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Listener {
    pub(super) callback: agnss_event_callback,
    pub(super) context: *mut c_void,
}

// SAFETY: the header says that a callback runs on whichever thread uses the handle.
unsafe impl Send for Listener {}

impl Listener {
    pub(crate) fn tell(&self, event: Event<'_>) {
        let Some(callback) = self.callback else { return };
        let mut buffer = [0; 96];
        let mut text = Text::new(&mut buffer);
        let (mut stage, mut done, mut total, mut notice) = (0, 0, 0, 0);
        let (r#type, data) = match event {
            Event::Message(frame) => (AGNSS_EVENT_RECEIVED, frame.bytes),
            Event::Sending(sentence) => (AGNSS_EVENT_SENDING, sentence),
            Event::Progress(progress) => {
                (stage, done, total) = (stage_of(progress.stage), progress.done as u32, progress.total as u32);
                (AGNSS_EVENT_PROGRESS, for_errors(progress.stage.name()).as_bytes())
            }
            Event::Notice(what) => {
                notice = notice_of(what);
                words(&what).describe(&mut text);
                (AGNSS_EVENT_NOTICE, text.written())
            }
            _ => return,
        };
        let (size, length, data) = (size_of::<agnss_event>() as u32, data.len(), data.as_ptr().cast());
        // SAFETY: the host registered this callback with this context, and guarantees that it may be called.
        unsafe { callback(self.context, &agnss_event { size, r#type, data, length, stage, done, total, notice }) }
    }
}

fn stage_of(stage: Stage) -> agnss_stage {
    match stage {
        Stage::Detecting => AGNSS_STAGE_DETECTING,
        Stage::Sending => AGNSS_STAGE_SENDING,
        Stage::ReadingBack => AGNSS_STAGE_READING_BACK,
        Stage::Resending => AGNSS_STAGE_RESENDING,
        Stage::Restarting => AGNSS_STAGE_RESTARTING,
        Stage::Saving => AGNSS_STAGE_SAVING,
        Stage::WaitingForFix => AGNSS_STAGE_WAITING_FOR_FIX,
        Stage::Predicting => AGNSS_STAGE_PREDICTING,
        _ => 0,
    }
}

pub(crate) fn notice_of(notice: Notice) -> agnss_notice {
    match notice {
        Notice::PositionRefused => AGNSS_NOTICE_POSITION_REFUSED,
        Notice::SendingGpsTime => AGNSS_NOTICE_SENDING_GPS_TIME,
        Notice::EngineUnconfirmed => AGNSS_NOTICE_ENGINE_UNCONFIRMED,
        Notice::CannotLoadOrbits => AGNSS_NOTICE_CANNOT_LOAD_ORBITS,
        Notice::BaudTooLow(_) => AGNSS_NOTICE_BAUD_TOO_LOW,
        Notice::SaveUnconfirmed => AGNSS_NOTICE_SAVE_UNCONFIRMED,
        Notice::SystemMayBeOff(_) => AGNSS_NOTICE_SYSTEM_MAY_BE_OFF,
        Notice::ClockWeeksBehind(_) => AGNSS_NOTICE_CLOCK_WEEKS_BEHIND,
        Notice::NoAcknowledgements => AGNSS_NOTICE_NO_ACKNOWLEDGEMENTS,
        Notice::SettingUnconfirmed => AGNSS_NOTICE_SETTING_UNCONFIRMED,
        Notice::AcknowledgementsLost => AGNSS_NOTICE_ACKNOWLEDGEMENTS_LOST,
        Notice::Rebooted => AGNSS_NOTICE_REBOOTED,
        Notice::LineOverloaded(_) => AGNSS_NOTICE_LINE_OVERLOADED,
        _ => 0,
    }
}
