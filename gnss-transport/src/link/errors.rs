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

    /// Puts the link's advice behind an error that asks for it.
    pub(crate) fn with_advice_of(self, link: &dyn Link) -> Self {
        self.with_advice(|has_answered| if has_answered { link.advice_once_answered() } else { link.advice() })
    }
}
