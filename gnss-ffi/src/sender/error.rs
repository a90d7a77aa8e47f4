//! The status of each refusal.

use gnss_codec::bundle;
use gnss_transport::sender::Error;

use crate::boundary::Failure;
use crate::status::*;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        use gnss_transport::Failure::*;
        Self::silent(match error {
            Error::Time => AGNSS_ERROR_TIME,
            Error::NoRecords => AGNSS_ERROR_NO_DATA,
            Error::NoRoom => AGNSS_ERROR_BUFFER_TOO_SMALL,
            Error::OutOfOrder => AGNSS_ERROR_ORDER,
            Error::Flash => AGNSS_ERROR_IO,
            Error::Bundle(bundle::Error::NotABundle) => AGNSS_ERROR_NOT_A_BUNDLE,
            Error::Bundle(bundle::Error::Cut { .. }) => AGNSS_ERROR_BUNDLE_CUT,
            Error::Bundle(bundle::Error::LaterVersion(_)) => AGNSS_ERROR_BUNDLE_VERSION,
            Error::Bundle(bundle::Error::OtherReceiver(_)) => AGNSS_ERROR_OTHER_RECEIVER,
            Error::Bundle(bundle::Error::NotYetValid { .. }) => AGNSS_ERROR_NOT_YET_VALID,
            Error::Bundle(bundle::Error::Expired { .. }) => AGNSS_ERROR_EXPIRED,
            Error::Bundle(_) => AGNSS_ERROR_BUNDLE_DAMAGED,
            Error::Failed(Cancelled) => AGNSS_ERROR_CANCELLED,
            Error::Failed(WriteStalled) => AGNSS_ERROR_WRITE_STALLED,
            Error::Failed(Mute) => AGNSS_ERROR_SILENT,
            Error::Failed(NoAnswer(_)) => AGNSS_ERROR_NO_ANSWER,
            Error::Failed(Refused(_)) => AGNSS_ERROR_REFUSED,
            Error::Failed(TimedOut(_)) => AGNSS_ERROR_TIMEOUT,
            Error::Failed(BrokenDump) => AGNSS_ERROR_BROKEN_DUMP,
            Error::Failed(Unsupported(_)) => AGNSS_ERROR_UNSUPPORTED,
            Error::Failed(Rebooted) => AGNSS_ERROR_REBOOTED,
            _ => AGNSS_ERROR_INTERNAL,
        })
    }
}
