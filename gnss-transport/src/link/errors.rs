//! Carrying a link's own explanations through `io::Error` into a session's errors.

use std::io;

use super::Link;
use crate::{Error, ErrorKind};

impl Error {
    /// For a link's read or write to return. [`Self::from_io`] gets it back whole.
    pub(super) fn into_io(self) -> io::Error {
        let is_gone = self.kind() == ErrorKind::Disconnected;
        io::Error::new(if is_gone { io::ErrorKind::NotConnected } else { io::ErrorKind::Other }, self)
    }

    /// From a link's failed read or write, in the link's own words if it gave any.
    pub(crate) fn from_io(error: &io::Error) -> Self {
        let own = error.get_ref().and_then(|inner| inner.downcast_ref::<Self>());
        own.cloned().unwrap_or_else(|| Self::of_link(error))
    }

    /// Puts a link's name in front and, if the receiver did not answer, the link's advice behind.
    pub(crate) fn on(self, link: &dyn Link, has_answered_before: bool) -> Self {
        let is_unanswered = matches!(self.kind(), ErrorKind::NoAnswer | ErrorKind::Unrecognised);
        let advice = || if has_answered_before { link.advice_once_answered() } else { link.advice() };
        match is_unanswered.then(advice).flatten() {
            Some(advice) => Self::new(self.kind(), format!("{self}; {advice}")),
            None => self,
        }
        .at(link.name())
    }
}
