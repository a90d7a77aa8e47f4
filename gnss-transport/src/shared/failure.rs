//! Why a procedure ended early.

/// Why a procedure ended early. A command is named by its first field, such as `PSTMSAVEPAR`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The caller cancelled it.
    Cancelled,
    /// The host could not read or write.
    Link,
    /// The link took no byte within [`Timeouts::write_ms`](crate::Timeouts::write_ms).
    WriteStalled,
    /// Nothing at all came from the receiver.
    Mute,
    /// Something came, but no answer to this command.
    NoAnswer(&'static str),
    /// The receiver answered this command with an error.
    Refused(&'static str),
    /// The deadline passed while waiting for what is named.
    TimedOut(&'static str),
    /// Every dump arrived damaged.
    BrokenDump,
    /// The receiver kept its fix through a restart that should have cleared it.
    NotRestarted,
    /// The procedure has a message that is longer than its [`Line`](crate::Line) can write.
    TooLong,
    /// The receiver cannot do this, for the reason given.
    Unsupported(&'static str),
    /// The receiver rebooted in the middle of a save, or for the third time in an injection.
    Rebooted,
}
