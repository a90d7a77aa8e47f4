//! A run and its tasks

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::sync::Mutex;

use gnss_assist::run::{Download, Run, Task};

use super::options::{agnss_run_options, read_run_options};
use super::report::unix_ms_of;
use crate::boundary::shared::Shared;
use crate::boundary::sized::{Report, growable};
use crate::boundary::{Result, guard, hand_over, lock_or_busy, refuse, required};
use crate::status::{AGNSS_ERROR_ORDER, agnss_status};

/// One run. A call on a run that another call is using is `AGNSS_ERROR_BUSY`.
#[derive(Debug)]
pub struct agnss_run(Shared<Mutex<State>>);

#[derive(Debug)]
pub(super) struct State {
    pub(super) run: Run,
    /// The download that the host is making.
    pub(super) download: Option<Box<Download>>,
    /// The strings of the last task.
    texts: Vec<CString>,
    pub(super) is_finished: bool,
}

/// What the host is to do.
pub type agnss_task_kind = u32;
/// Call `agnss_run_finish`.
pub const AGNSS_TASK_FINISH: agnss_task_kind = 0;
/// GET the URL, and follow redirects.
pub const AGNSS_TASK_FETCH: agnss_task_kind = 1;
/// Call `agnss_run_visit` or `agnss_run_poll`. The port need be open only for such a task.
pub const AGNSS_TASK_RECEIVER: agnss_task_kind = 2;

/// One task. Its strings last until the next `agnss_run_next`, or until the run is freed.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_task {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// What to do. The members below are for `AGNSS_TASK_FETCH`.
    pub kind: agnss_task_kind,
    /// With its placeholders filled in, and with any password.
    pub url: *const c_char,
    /// Headers to send, such as "If-None-Match: \"1\"", without a line end. A NULL ends them.
    pub headers: [*const c_char; 8],
    /// Whether the URL is an ntrip:// stream. Pass on its data until `agnss_run_body` has enough, for a minute at most.
    pub is_stream: u32,
    /// Whether another server is asked if this one fails, so that a second attempt is not worth its wait.
    pub has_fallback: u32,
    /// The judged time, to check a certificate by; 0 if it is in doubt. A client that goes by a clock which is not
    /// set refuses every certificate, so such a board needs an http:// source too, whose Date gives the time.
    pub unix_ms: i64,
}

growable!(agnss_task);

/// Makes a run, and opens its state folder. After a failure `*run` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_run_new(
    options: *const agnss_run_options,
    run: Option<&mut MaybeUninit<*mut agnss_run>>,
) -> agnss_status {
    guard(|| {
        hand_over(run, "run", || {
            // SAFETY: the caller guarantees that `options` is NULL or readable, and that its pointers are valid.
            let (options, clock) = unsafe { read_run_options(options) }?;
            let state = State { run: Run::new(options, clock)?, download: None, texts: Vec::new(), is_finished: false };
            Ok(agnss_run(Shared::new(Mutex::new(state))))
        })
    })
}

/// Says what to do next. It fails on wrong usage, such as an unknown placeholder, but not because a source or
/// the receiver does. Until `agnss_run_fetched` has ended a download, it is `AGNSS_ERROR_ORDER`. After any
/// failure the task is `AGNSS_TASK_FINISH`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_run_next(run: Option<&agnss_run>, task: *mut agnss_task) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `task` is NULL or writable for its `size`.
        let report = unsafe { Report::required(task, "task") }?;
        let (url, headers) = (std::ptr::null(), [std::ptr::null(); 8]);
        let mut task =
            agnss_task { size: 0, kind: AGNSS_TASK_FINISH, url, headers, is_stream: 0, has_fallback: 0, unix_ms: 0 };
        report.write(&task);
        with_state(run, |state| {
            if state.download.is_some() {
                return Err(refuse(AGNSS_ERROR_ORDER, "a download is under way: call agnss_run_fetched first"));
            }
            match state.run.next_task()? {
                None => {}
                Some(Task::Receiver) => task.kind = AGNSS_TASK_RECEIVER,
                Some(Task::Fetch(download)) => {
                    let conditions = download.conditions().into_iter().map(|(name, value)| format!("{name}: {value}"));
                    let texts = [download.url().with_secrets()].into_iter().chain(conditions);
                    state.texts = texts.map(|text| CString::new(text).unwrap_or_default()).collect();
                    task.headers.iter_mut().zip(&state.texts[1..]).for_each(|(header, text)| *header = text.as_ptr());
                    (task.kind, task.url) = (AGNSS_TASK_FETCH, state.texts[0].as_ptr());
                    (task.is_stream, task.has_fallback) =
                        (download.url().is_stream().into(), download.has_fallback().into());
                    task.unix_ms = unix_ms_of(state.run.clock());
                    state.download = Some(download);
                }
            }
            Ok(())
        })?;
        report.write(&task);
        Ok(())
    })
}

/// Frees a run. If it was not finished, only its downloads are kept in the state folder. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_run_free(run: Option<Box<agnss_run>>) {
    drop(run);
}

/// A callback may free the handle meanwhile, so `run` is not used once `call` has begun.
pub(super) fn with_state<T>(run: Option<&agnss_run>, call: impl FnOnce(&mut State) -> Result<T>) -> Result<T> {
    let shared = required(run, "run")?.0.get();
    let mut state = lock_or_busy(&shared, "another call is using the run")?;
    if state.is_finished {
        return Err(refuse(AGNSS_ERROR_ORDER, "the run has been finished"));
    }
    call(&mut state)
}
