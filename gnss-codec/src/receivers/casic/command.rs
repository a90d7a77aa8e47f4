//! The `$PCAS` sentences that ask for the version and restart, and the text that a receiver prints.

use gnss_proto::text::Text;

use crate::shared::sentence::{self, Sentence};

/// A `$PCAS` sentence. None is acknowledged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// `$PCAS06,0`. [`version`] reads the answer.
    GetVersion,
    /// `$PCAS10,0`.
    HotStart,
    /// `$PCAS10,1`. An L76K is reported to keep its ephemerides.
    WarmStart,
    /// `$PCAS10,2`. It keeps its settings.
    ColdStart,
}

impl Command {
    /// Appends the whole sentence.
    pub fn write(&self, out: &mut Text<'_>) {
        let body = match self {
            Self::GetVersion => "PCAS06,0",
            Self::HotStart => "PCAS10,0",
            Self::WarmStart => "PCAS10,1",
            Self::ColdStart => "PCAS10,2",
        };
        sentence::write_fixed(body, out);
    }
}

/// The firmware's name and version, such as `URANUS5,V5.3.0.0`, if this is the TXT sentence that
/// gives them. A receiver prints it when it is asked, and when it starts.
pub fn version<'a>(sentence: &Sentence<'a>) -> Option<&'a [u8]> {
    text(sentence)?.strip_prefix(b"SW=").filter(|name| name.starts_with(b"URANUS"))
}

/// Whether this is a line of the start-up text that names the maker or the chip.
pub fn is_banner(sentence: &Sentence<'_>) -> bool {
    text(sentence).is_some_and(|text| text == b"MA=CASIC" || text.starts_with(b"IC=AT6"))
}

/// What follows the three numbers of a TXT sentence. It may hold commas.
fn text<'a>(sentence: &Sentence<'a>) -> Option<&'a [u8]> {
    let [b'$', _, _, b'T', b'X', b'T', b',', fields @ .., b'*', _, _] = sentence.text() else { return None };
    fields.splitn(4, |&byte| byte == b',').nth(3)
}
