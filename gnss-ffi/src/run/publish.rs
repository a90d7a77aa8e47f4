//! Publishing bundles
//!
//! A run with no state and none of the flags for a board can publish, in place of assisting a receiver. Fetch until
//! the task is `AGNSS_TASK_RECEIVER`, call `agnss_run_publish` for each kind of receiver, and free the run.

use std::ffi::c_char;

use gnss_assist::publish::{Action, PublishOptions};
use gnss_assist::run::Completion;

use super::handle::{agnss_run, with_state};
use crate::boundary::sized::{self, Report, growable};
use crate::boundary::{c_path, guard, refuse};
use crate::encode::{AGNSS_GLONASS_SIGNS_MAGNITUDE, agnss_glonass_signs, glonass_signs_of};
use crate::inject::{agnss_receiver, receiver_of};
use crate::status::{AGNSS_ERROR_PARTIAL, agnss_status};

/// Which slots a folder holds.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_publish_options {
    /// Set by `agnss_publish_options_default`.
    pub size: u32,
    /// The slots of so many hours to come are written, up to 336. -1, the default: 2, or as far as predictions reach.
    pub ahead_hours: i32,
    /// A bundle is removed once its slot has been over for so long; 24 by default.
    pub keep_hours: u32,
    /// For a Teseo; `AGNSS_GLONASS_SIGNS_MAGNITUDE` by default.
    pub glonass_signs: agnss_glonass_signs,
}

sized::options!(agnss_publish_options: size, ahead_hours, keep_hours, glonass_signs);

impl Default for agnss_publish_options {
    fn default() -> Self {
        let (size, keep_hours) = (size_of::<Self>() as u32, PublishOptions::default().keep_hours);
        Self { size, ahead_hours: -1, keep_hours, glonass_signs: AGNSS_GLONASS_SIGNS_MAGNITUDE }
    }
}

/// How many files were treated in each way.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct agnss_publish_report {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// They are new, or were replaced.
    pub written: u32,
    /// They already had the same bytes.
    pub unchanged: u32,
    /// They are better than the new ones, so the sources have failed.
    pub kept: u32,
    /// Their slots are long over.
    pub removed: u32,
}

growable!(agnss_publish_report);

/// Fills in the defaults. `size` is `sizeof *options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_publish_options_default(
    options: *mut agnss_publish_options,
    size: usize,
) -> agnss_status {
    // SAFETY: the caller guarantees that `options` is NULL or writable for `size` bytes.
    guard(|| unsafe { sized::write_default(options, size) })
}

/// Brings a folder of bundles up to date, as `agnss publish` does: see docs/reference/bundles.md.
/// `AGNSS_ERROR_PARTIAL` says that a source failed or that a better bundle was kept. `options` and `report` may be
/// NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_run_publish(
    run: Option<&agnss_run>,
    receiver: agnss_receiver,
    folder: *const c_char,
    options: *const agnss_publish_options,
    report: *mut agnss_publish_report,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `folder` is NULL or a C string, and each struct NULL or valid for its `size`.
        let (folder, given, report) =
            unsafe { (c_path(folder, "folder")?, sized::read(options)?, Report::optional(report)?) };
        report.write(&agnss_publish_report::default());
        let (folder, receiver, mut options) = (folder.to_owned(), receiver_of(receiver)?, PublishOptions::default());
        options.ahead_hours = (given.ahead_hours != -1).then_some(given.ahead_hours as u32);
        (options.keep_hours, options.encoding.glonass_signs) =
            (given.keep_hours, glonass_signs_of(given.glonass_signs)?);
        let (changes, completion) = with_state(run, |state| Ok(state.run.publish(receiver, &folder, &options)?))?;
        let count = |action| changes.iter().filter(|change| change.action == action).count() as u32;
        let [written, unchanged, kept, removed] =
            [Action::Written, Action::Unchanged, Action::Kept, Action::Removed].map(count);
        report.write(&agnss_publish_report { size: 0, written, unchanged, kept, removed });
        match completion {
            Completion::Whole => Ok(()),
            Completion::InPart => Err(refuse(AGNSS_ERROR_PARTIAL, "it was published in part; the log says why")),
        }
    })
}
