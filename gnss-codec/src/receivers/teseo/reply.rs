//! A Teseo's answers to commands.

use gnss_proto::text::Text;

use super::Error;
use crate::shared::sentence::{self, Fields, Sentence, parse_hex, parse_uint};

macro_rules! replies {
    ($($variant:ident = $address:literal,)+) => {
        /// An answer from a Teseo. ST's firmware acknowledges records; Quectel's does not.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Reply {
            $(#[doc = concat!("`$PSTM", $address, "`.")] $variant,)+
            /// `$PSTMSTAGPSINVALIDATEOK`; Quectel's firmware repeats the mask.
            ClearStagpsOk(Option<u8>),
            /// `$PSTMAGPSSTATUS`: 0 once the predictions are complete.
            StagpsStatus(u32),
            /// `$PSTMSETPAR` or `$PSTMSET`, the answer to `$PSTMGETPAR`: an item and its value.
            Parameter(u16, u32),
            /// `$PSTMGETPARERROR`.
            GetParameterError,
        }

        /// The replies without fields.
        const BARE: &[Reply] = &[$(Reply::$variant,)+ Reply::GetParameterError];

        impl Reply {
            /// Its first field.
            pub const fn address(&self) -> &'static str {
                match self {
                    $(Self::$variant => concat!("PSTM", $address),)+
                    Self::ClearStagpsOk(_) => "PSTMSTAGPSINVALIDATEOK",
                    Self::StagpsStatus(_) => "PSTMAGPSSTATUS",
                    Self::Parameter(..) => "PSTMSETPAR",
                    Self::GetParameterError => "PSTMGETPARERROR",
                }
            }
        }
    };
}

replies! {
    InitGpsOk = "INITGPSOK",
    InitGpsError = "INITGPSERROR",
    InitTimeOk = "INITTIMEOK",
    InitTimeError = "INITTIMEERROR",
    EphemerisOk = "EPHEMOK",
    EphemerisError = "EPHEMERROR",
    AlmanacOk = "ALMANACOK",
    AlmanacError = "ALMANACERROR",
    EngineSuspended = "GPSSUSPENDED",
    SaveParametersOk = "SAVEPAROK",
    SaveParametersError = "SAVEPARERROR",
    ConfigureStagpsOk = "CFGAGPSOK",
    ConfigureStagpsError = "CFGAGPSERROR",
    StagpsStarted = "POLSTARTED",
    StagpsSuspended = "POLSUSPENDED",
    RunStagpsError = "POLONOFFERROR",
    ClearStagpsError = "STAGPSINVALIDATEERROR",
}

impl Reply {
    /// Reads a reply; `None` for any other sentence.
    pub fn parse(sentence: &Sentence<'_>) -> Result<Option<Self>, Error> {
        let (address, mut fields) = sentence.split();
        let Some(name) = address.strip_prefix(b"PSTM") else { return Ok(None) };
        Ok(match name {
            b"STAGPSINVALIDATEOK" => {
                Some(Self::ClearStagpsOk(fields.optional_uint("mask", 0..=255)?.map(|mask| mask as u8)))
            }
            b"AGPSSTATUS" => Some(Self::StagpsStatus(fields.uint("status", 0..=u32::MAX)?)),
            // ST's manual gives the reply the command's name. Without a status it is the echo.
            b"GETAGPSSTATUS" => fields.optional_uint("status", 0..=u32::MAX)?.map(Self::StagpsStatus),
            // ST's manual has both names.
            b"SETPAR" | b"SET" => read_parameter(fields),
            _ => BARE.iter().copied().find(|reply| reply.address().as_bytes() == address),
        })
    }

    /// Appends the whole sentence.
    pub fn write(&self, out: &mut Text<'_>) {
        sentence::write(out, |out| {
            out.str(self.address());
            match *self {
                Self::ClearStagpsOk(Some(mask)) => out.byte(b',').number(mask.into()),
                Self::StagpsStatus(status) => out.byte(b',').number(status.into()),
                Self::Parameter(item, value) => {
                    out.byte(b',').number(item.into()).str(",0x");
                    value.to_be_bytes().into_iter().fold(out, Text::hex)
                }
                _ => out,
            };
        });
    }
}

/// `None` for an item that is not a hexadecimal number, and for the command `$PSTMSETPAR` with its
/// third field. Without that field the command looks just like the reply.
fn read_parameter(mut fields: Fields<'_>) -> Option<Reply> {
    let item = parse_uint(fields.next()?)?.try_into().ok()?;
    let value = fields.next().map(|text| text.strip_prefix(b"0x").unwrap_or(text))?;
    let value = parse_hex(value).filter(|_| !value.is_empty())?;
    fields.next().is_none().then_some(Reply::Parameter(item, value))
}
