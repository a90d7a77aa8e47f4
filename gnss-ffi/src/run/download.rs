//! Handing in an answer

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use gnss_assist::run::{Cause, Download, Unfetched};

use super::handle::{State, agnss_run, with_state};
use crate::boundary::{Failure, Result, c_string, guard, printable, put, refuse, slice, within};
use crate::status::{AGNSS_ERROR_IO, AGNSS_ERROR_ORDER, agnss_status};

/// Takes one line of the answer's head, as libcurl's header callback gives it. Pass each at once, also those of
/// an error, since `Date` tells the time. A status line, such as "HTTP/1.1 200 OK", begins another answer, as
/// after a redirect or for another attempt. A host that cannot see the headers leaves this out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_run_header(run: Option<&agnss_run>, line: *const c_char, length: usize) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `line` is NULL or readable for `length` bytes.
        let line = String::from_utf8_lossy(unsafe { slice::<u8>(line.cast(), length, "line") }?).into_owned();
        with_state(run, |state| {
            let download = download(state)?;
            match line.split_once(':') {
                _ if line.starts_with("HTTP/") => download.begin_answer(),
                Some((name, value)) => download.header(name, value),
                None => {}
            }
            Ok(())
        })
    })
}

/// Takes the next bytes of the body, in any chunking. `AGNSS_ERROR_IO` says that there is no room for them:
/// end the transfer. `*has_enough` is 1 once a stream can be left; it may be NULL. While a stream is silent,
/// ask with a `length` of 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_run_body(
    run: Option<&agnss_run>,
    data: *const c_void,
    length: usize,
    mut has_enough: Option<&mut MaybeUninit<u32>>,
) -> agnss_status {
    guard(|| {
        put(has_enough.as_deref_mut(), 0);
        // SAFETY: the caller guarantees that `data` is NULL or readable for `length` bytes.
        let bytes = unsafe { slice::<u8>(data.cast(), length, "data") }?;
        with_state(run, |state| {
            let download = download(state)?;
            if !bytes.is_empty() {
                download.body(bytes).map_err(|failure| Failure::displayed(AGNSS_ERROR_IO, failure))?;
            }
            put(has_enough, download.has_enough().into());
            Ok(())
        })
    })
}

/// Ends a download. `http_status` is that of the last answer, 200 for a stream, or 0 if none came. `failure` is
/// NULL if the transfer was whole; otherwise it says why not, for the log. A failed download is no error here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_run_fetched(
    run: Option<&agnss_run>,
    http_status: u32,
    failure: *const c_char,
) -> agnss_status {
    guard(|| {
        within("http_status", http_status, 0, 999)?;
        // SAFETY: the caller guarantees that `failure` is NULL or a C string.
        let failure = unsafe { c_string(failure) }.map(|text| printable(&String::from_utf8_lossy(text)));
        let outcome = match (http_status, failure) {
            (0, None) => Err(Unfetched::new(Cause::Unreachable, "no answer came")),
            // The body of an error is of no use, whole or not.
            (..400, Some(failure)) => Err(Unfetched::new(Cause::Unreachable, failure)),
            (status, _) => Ok(status as u16),
        };
        with_state(run, |state| {
            let download = state.download.take().ok_or_else(no_download)?;
            state.run.fetched(download, outcome);
            Ok(())
        })
    })
}

fn download(state: &mut State) -> Result<&mut Download> {
    state.download.as_deref_mut().ok_or_else(no_download)
}

fn no_download() -> Failure {
    refuse(AGNSS_ERROR_ORDER, "no download is under way")
}
