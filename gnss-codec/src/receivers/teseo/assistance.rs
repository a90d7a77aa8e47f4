//! What a Teseo says during an injection or a dump, told by the address alone. Firmware that reads
//! no more than this links no errors, and none of the other replies.

use gnss_proto::Kind;

use crate::shared::sentence::Sentence;

/// A `$PSTM` sentence that an injection or a dump causes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The reply to the time, which may have had a position with it.
    Time {
        with_position: bool,
        refused: bool,
    },
    /// The reply to a record.
    Stored {
        kind: Kind,
        refused: bool,
    },
    /// A record: echoed, dumped or sent unasked.
    Record,
    EngineSuspended,
    Version,
    StagpsStatus,
    DumpEcho(Kind),
    RestartEngineEcho,
    /// The echo of another command that an injection or a dump sends, or that precedes them.
    Echo,
}

/// The addresses, without `PSTM`.
static ADDRESSES: [(&str, Answer); 22] = {
    use Answer::*;
    [
        ("INITGPSOK", Time { with_position: true, refused: false }),
        ("INITGPSERROR", Time { with_position: true, refused: true }),
        ("INITTIMEOK", Time { with_position: false, refused: false }),
        ("INITTIMEERROR", Time { with_position: false, refused: true }),
        ("EPHEMOK", Stored { kind: Kind::Ephemeris, refused: false }),
        ("EPHEMERROR", Stored { kind: Kind::Ephemeris, refused: true }),
        ("ALMANACOK", Stored { kind: Kind::Almanac, refused: false }),
        ("ALMANACERROR", Stored { kind: Kind::Almanac, refused: true }),
        ("EPHEM", Record),
        ("ALMANAC", Record),
        ("GPSSUSPENDED", EngineSuspended),
        ("VER", Version),
        ("AGPSSTATUS", StagpsStatus),
        // ST's manual gives the reply the command's name.
        ("GETAGPSSTATUS", StagpsStatus),
        ("DUMPEPHEMS", DumpEcho(Kind::Ephemeris)),
        ("DUMPALMANAC", DumpEcho(Kind::Almanac)),
        ("GPSRESTART", RestartEngineEcho),
        ("INITGPS", Echo),
        ("INITTIME", Echo),
        ("GETSWVER", Echo),
        ("GETPAR", Echo),
        ("GPSSUSPEND", Echo),
    ]
};

impl Answer {
    /// `None` for any other sentence.
    pub fn parse(sentence: &Sentence<'_>) -> Option<Self> {
        let ([b'P', b'S', b'T', b'M', name @ ..], mut fields) = sentence.split() else { return None };
        match ADDRESSES.iter().find(|(known, _)| known.as_bytes() == name)?.1 {
            Self::StagpsStatus if fields.number().is_none() => Some(Self::Echo),
            answer => Some(answer),
        }
    }

    /// Whether it is one of our own commands.
    pub fn is_echo(self) -> bool {
        matches!(self, Self::DumpEcho(_) | Self::RestartEngineEcho | Self::Echo)
    }
}
