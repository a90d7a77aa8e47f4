//! Ctrl-C and the other requests to end, for the commands that have something to put in order first.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use gnss_transport::link;

use crate::platform::{self, EndRequest};

type Action = Box<dyn FnOnce() + Send>;

static HAPPENED: AtomicBool = AtomicBool::new(false);
static HAS_HANDLER: AtomicBool = AtomicBool::new(false);
static ACTION: Mutex<Option<Action>> = Mutex::new(None);

/// Once this is dropped, a request ends the process at once.
#[must_use]
pub(crate) struct Catching;

/// Calls `first` at the first SIGINT, SIGTERM or SIGHUP, on a thread of its own. A further SIGINT
/// or SIGTERM, or any SIGQUIT, puts back the port's settings and ends the process at once.
pub(crate) fn catch(first: impl FnOnce() + Send + 'static) -> io::Result<Catching> {
    *action() = Some(Box::new(first));
    if !HAS_HANDLER.swap(true, Ordering::SeqCst) {
        platform::on_end_request(must_end)?;
    }
    Ok(Catching)
}

fn must_end(request: EndRequest) -> bool {
    if let Some(first) = action().take_if(|_| request != EndRequest::Quit) {
        HAPPENED.store(true, Ordering::SeqCst);
        first();
        return false;
    }
    let must_end = request != EndRequest::Hangup || !happened();
    if must_end {
        link::restore_ports();
    }
    must_end
}

pub(crate) fn happened() -> bool {
    HAPPENED.load(Ordering::SeqCst)
}

fn action() -> MutexGuard<'static, Option<Action>> {
    ACTION.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Drop for Catching {
    fn drop(&mut self) {
        *action() = None;
    }
}
