//! The body of `ALMANAC`: a count, and so many satellites.

use gnss_proto::record::{GpsAlmanac, GpsAlmanacSi};
use gnss_proto::{Invalid, Record};

use super::scan::{CRC_LEN, TEXT_CRC_LEN};
use super::text::Tokens;
use super::{Almanac, Encoding};
use crate::shared::content::{ContentError, merged_health};
use crate::shared::little_endian::LittleEndian;
use crate::shared::sentence::FieldError;

const COUNT_LEN: usize = 4;
const ENTRY_LEN: usize = 112;
/// The manual's names for the real numbers, in the order of the log.
const REALS: [&str; 11] =
    ["seconds", "ecc", "omega dot", "omega0", "omega", "M0", "af0", "af1", "N0", "A", "incl-angle"];
const MAX_COUNT: u32 = u8::MAX as u32;

/// How far a log's satellites have been read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entries {
    encoding: Encoding,
    position: usize,
    index: u8,
    count: u8,
}

/// A satellite as the log has it.
struct Entry {
    prn: u32,
    week: u32,
    reals: [f64; REALS.len()],
    /// Configuration, six health bits, eight health bits and anti-spoofing.
    flags: [u32; 4],
}

impl Entries {
    pub(super) fn new(frame: &[u8], encoding: Encoding, start: usize) -> Result<Self, ContentError> {
        let (count, position) = if encoding == Encoding::Binary {
            let body = &frame[start..frame.len() - CRC_LEN];
            let count = LittleEndian(body).u32();
            Invalid::check("count of satellites", count.into(), 0, MAX_COUNT.into())?;
            let length = (COUNT_LEN + count as usize * ENTRY_LEN) as i64;
            Invalid::check("length of the almanac", body.len() as i64, length, length)?;
            (count, start + COUNT_LEN)
        } else {
            let mut tokens = Tokens::new(text_of(frame, encoding), start);
            (tokens.uint("count of satellites", MAX_COUNT)?, tokens.position())
        };
        Ok(Self { encoding, position, index: 0, count: count as u8 })
    }

    pub(super) fn count(&self) -> u8 {
        self.count
    }

    /// The next satellite of `frame`. After a bad satellite, the later ones are still read.
    pub(crate) fn next(&mut self, frame: &[u8]) -> Option<Result<(Almanac, Record), ContentError>> {
        let (index, count) = (self.index, self.count);
        if index == count {
            return None;
        }
        self.index += 1;
        let entry = if self.encoding == Encoding::Binary {
            self.position += ENTRY_LEN;
            Ok(Entry::from_binary(&frame[self.position - ENTRY_LEN..]))
        } else if let Some(tokens) = self.next_text(text_of(frame, self.encoding)) {
            Entry::from_text(tokens)
        } else {
            self.index = count;
            let present = Invalid::check("count of satellites present", index.into(), count.into(), count.into());
            return present.err().map(|invalid| Err(invalid.into()));
        };
        Some(entry.map_err(ContentError::from).and_then(|entry| entry.convert(index, count)))
    }

    /// A satellite has a line to itself in the abbreviated form, and otherwise so many fields.
    fn next_text<'a>(&mut self, text: &'a [u8]) -> Option<Tokens<'a>> {
        let start = self.position;
        let mut tokens = Tokens::new(text, start);
        tokens.next()?;
        self.position = if self.encoding == Encoding::Abbreviated {
            tokens.position() + text[tokens.position()..].iter().take_while(|&&byte| byte != b'<').count()
        } else {
            (0..REALS.len() + 5).for_each(|_| _ = tokens.next());
            tokens.position().min(text.len())
        };
        Some(Tokens::new(&text[..self.position], start))
    }
}

fn text_of(frame: &[u8], encoding: Encoding) -> &[u8] {
    &frame[..frame.len() - if encoding == Encoding::Ascii { TEXT_CRC_LEN } else { 0 }]
}

impl Entry {
    fn from_binary(bytes: &[u8]) -> Self {
        let mut fields = LittleEndian(bytes);
        let (prn, week, reals) = (fields.u32(), fields.u32(), REALS.map(|_| fields.f64()));
        Self { prn, week, reals, flags: [(); 4].map(|()| fields.u32()) }
    }

    fn from_text(mut tokens: Tokens<'_>) -> Result<Self, FieldError> {
        let (prn, week) = (tokens.uint("PRN", u32::MAX)?, tokens.uint("week", u32::MAX)?);
        let mut reals = [0.0; REALS.len()];
        for (real, name) in reals.iter_mut().zip(REALS) {
            *real = tokens.real(name)?;
        }
        let flags = [
            tokens.uint("SV config", u32::MAX)?,
            tokens.uint("health-prn", u32::MAX)?,
            tokens.uint("health-alm", u32::MAX)?,
            tokens.read("antispoof", |text| [&b"FALSE"[..], b"TRUE"].iter().position(|word| *word == text))? as u32,
        ];
        match tokens.next() {
            Some(extra) => Err(FieldError::malformed("end of the satellite", extra)),
            None => Ok(Self { prn, week, reals, flags }),
        }
    }

    fn convert(self, index: u8, count: u8) -> Result<(Almanac, Record), ContentError> {
        let [toa, e, omega_dot, omega0, omega, m0, af0, af1, _mean_motion, a, delta_i] = self.reals;
        let [configuration, summary_health, health, anti_spoof] = self.flags;
        let (prn, week, sqrt_a, health) = (self.prn.into(), self.week.into(), libm::sqrt(a), health.into());
        let si = GpsAlmanacSi { prn, week, toa, sqrt_a, e, delta_i, omega0, omega, m0, omega_dot, af0, af1, health };
        let mut record = GpsAlmanac::from_si(&si)?;
        let byte = |name, value: u32| Invalid::check(name, value.into(), 0, 255).map(|()| value as u8);
        let named = |invalid: Invalid| invalid.of(record.sat());
        let configuration = byte("SV config", configuration).map_err(named)?;
        let summary_health = byte("health-prn", summary_health).map_err(named)?;
        record.health = merged_health(record.health, summary_health);
        Ok((Almanac { index, count, configuration, summary_health, anti_spoof: anti_spoof != 0 }, record.into()))
    }
}
