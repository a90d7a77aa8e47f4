//! A record as a Teseo holds it.

use gnss_proto::text::{Describe, Text};
use gnss_proto::{Invalid, Kind, Record, Sat, System};

use super::raw::MAX_SIZE;
use super::{Error, Format, GlonassSigns, Member, Raw, convert, receiver_id};
use crate::shared::sentence::{FieldError, Sentence, hex_byte, parse_uint};

/// The id and bytes of a `$PSTMEPHEM` or `$PSTMALMANAC`. A sentence that was read is written again byte for byte,
/// reserved bits included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packed {
    format: Format,
    size: u8,
    id: u16,
    bytes: [u8; MAX_SIZE],
}

impl Packed {
    /// Validates and packs a record. A GLONASS record gets sign and magnitude.
    pub fn from_record(record: &Record) -> Result<Self, Error> {
        Self::from_record_with(record, GlonassSigns::default())
    }

    /// The same, with a choice of how a GLONASS record's signs are written.
    pub fn from_record_with(record: &Record, signs: GlonassSigns) -> Result<Self, Error> {
        record.validate()?;
        let sat = record.sat();
        if let Record::GalileoEphemeris(record) = record {
            // The receiver would take the E5a clock of F/NAV for that of E1.
            Invalid::check("fnav", record.fnav.into(), 0, 0).map_err(|invalid| invalid.of(sat))?;
        }
        let Some(id) = receiver_id(record) else { return Err(Error::NoReceiverId(sat)) };
        let Some(format) = Format::of(sat.system(), record.kind()) else { return Err(Error::NoReceiverId(sat)) };
        let mut packed = Self { format, size: format.size() as u8, id, bytes: [0; MAX_SIZE] };
        convert::pack(record, format, id.into(), signs, &mut packed.bytes).map_err(|invalid| invalid.of(sat))?;
        Ok(packed)
    }

    /// Takes bytes as they are. Only the id and the size are checked.
    pub fn from_bytes(kind: Kind, id: u32, bytes: &[u8]) -> Result<Self, Error> {
        let mut packed = Self::zeroed(kind, id, bytes.len())?;
        packed.bytes[..bytes.len()].copy_from_slice(bytes);
        Ok(packed)
    }

    fn zeroed(kind: Kind, id: u32, size: usize) -> Result<Self, Error> {
        let format = Format::of_id(kind, id).ok_or(Error::UnknownId(id))?;
        if !format.has_size(size) {
            return Err(Error::Size { format, found: size });
        }
        Ok(Self { format, size: size as u8, id: id as u16, bytes: [0; MAX_SIZE] })
    }

    /// Reads a `$PSTMEPHEM` or `$PSTMALMANAC`; `None` for any other sentence.
    pub fn parse(sentence: &Sentence<'_>) -> Result<Option<Self>, Error> {
        let (address, mut fields) = sentence.split();
        let kind = match address {
            b"PSTMEPHEM" => Kind::Ephemeris,
            b"PSTMALMANAC" => Kind::Almanac,
            _ => return Ok(None),
        };
        let id = fields.required("sat_id", parse_uint)?;
        let size = fields.required("size", parse_uint)? as usize;
        Invalid::check("size", size as i64, 0, 255).map_err(FieldError::Invalid)?;
        let mut packed = Self::zeroed(kind, id, size)?;
        let digits = fields.required("data", Some)?;
        Invalid::check("count of hex digits", digits.len() as i64, 2 * size as i64, 2 * size as i64)?;
        packed.read_digits(digits).map_err(|pair| FieldError::malformed("data", pair))?;
        if let Some(extra) = fields.next() {
            return Err(FieldError::malformed("end of the sentence", extra).into());
        }
        Ok(Some(packed))
    }

    /// The record in a whole message, with or without its line end, if that is one of a known layout.
    #[doc(hidden)]
    pub fn in_message(message: &[u8]) -> Option<Self> {
        Self::parse(&Sentence::parse(message.trim_ascii_end()).ok()?).ok()?
    }

    /// [`Self::parse`] for a sentence that is known to be a record, with no error to build.
    #[doc(hidden)]
    pub fn parse_quietly(sentence: &Sentence<'_>) -> Option<Self> {
        let (address, mut fields) = sentence.split();
        let kind = if address == b"PSTMEPHEM" { Kind::Ephemeris } else { Kind::Almanac };
        let (id, size) = (fields.number()?, fields.number()? as usize);
        let format = Format::of_id(kind, id).filter(|format| format.has_size(size))?;
        let digits = fields.next().filter(|digits| digits.len() == 2 * size && fields.next().is_none())?;
        let mut packed = Self { format, size: size as u8, id: id as u16, bytes: [0; MAX_SIZE] };
        packed.read_digits(digits).ok().map(|()| packed)
    }

    /// Fails with the first pair that is not hexadecimal.
    fn read_digits<'a>(&mut self, digits: &'a [u8]) -> Result<(), &'a [u8]> {
        for (byte, pair) in self.bytes.iter_mut().zip(digits.chunks_exact(2)) {
            *byte = hex_byte(pair[0], pair[1]).ok_or(pair)?;
        }
        Ok(())
    }

    /// Appends the whole sentence, with its checksum and CR LF.
    pub fn write(&self, out: &mut Text<'_>) {
        self.raw().write(out);
    }

    #[doc(hidden)]
    pub fn raw(&self) -> Raw<'_> {
        Raw { format: self.format, id: self.id, bytes: self.bytes() }
    }

    /// Unpacks it. The result is not validated, so that a bad record can still be shown.
    /// A GLONASS record is read in either form of signs: see [`Self::glonass_signs`].
    pub fn to_record(&self) -> Result<Record, Error> {
        if !self.is_available() {
            return Err(Error::NotAvailable(self.id));
        }
        Ok(convert::unpack(self.format, self.id.into(), self.likely_signs(), self.bytes()))
    }

    /// Its satellite, unless it is an empty slot.
    pub fn sat(&self) -> Option<Sat> {
        // The satellite's number has no sign, so either form will do.
        let unpacked = || convert::unpack(self.format, self.id.into(), GlonassSigns::default(), self.bytes()).sat();
        self.is_available().then(unpacked)
    }

    fn likely_signs(&self) -> GlonassSigns {
        convert::likely_signs(self.format, self.id.into(), self.bytes())
    }

    /// The form of signs that gives this GLONASS record a possible orbit. `None` for another
    /// system, for an empty slot, and for a record that is impossible in both forms.
    pub fn glonass_signs(&self) -> Option<GlonassSigns> {
        let is_valid = || self.to_record().is_ok_and(|record| record.validate().is_ok());
        (self.format.system() == System::Glonass && is_valid()).then(|| self.likely_signs())
    }

    /// Whether the record was computed, and not heard from the satellite: by the receiver (ST-AGPS),
    /// which only GPS, GLONASS and BeiDou ephemerides have a bit for, or [by us](Record::is_predicted).
    pub fn is_predicted(&self) -> bool {
        self.format.predicted().is_some_and(|bit| bit.get(&self.bytes) != 0)
            || self.to_record().is_ok_and(|record| record.is_predicted())
    }

    /// The same record with the receiver's bit for a predicted orbit set, if its format has one.
    #[cfg(feature = "std")]
    pub(crate) fn with_predicted_bit(mut self) -> Self {
        if let Some(bit) = self.format.predicted() {
            bit.set(&mut self.bytes, 1);
        }
        self
    }

    /// Whether the record's slot and channel belong under another id than it has. A dump can name
    /// one GLONASS slot under several ids, and such a copy is the one to doubt.
    pub fn is_misfiled(&self) -> bool {
        self.to_record().is_ok_and(|record| receiver_id(&record) != Some(self.id))
    }

    /// Which of the eight records it is.
    pub const fn format(&self) -> Format {
        self.format
    }

    /// Ephemeris or almanac.
    pub const fn kind(&self) -> Kind {
        self.format.kind()
    }

    /// The receiver's id for the satellite.
    pub const fn id(&self) -> u16 {
        self.id
    }

    /// The record's bytes.
    pub fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.size.into()).unwrap_or_default()
    }

    /// The bits of one member of its format. A signed one is given in two's complement, so that
    /// GLONASS records compare by their values whatever their form of signs.
    #[cfg(feature = "std")]
    pub(crate) fn member(&self, member: &Member) -> u32 {
        let (bits, width) = (member.bits.get(&self.bytes), member.width());
        let super::layout::Role::Model(index) = member.role else { return bits };
        let Ok(record) = self.to_record() else { return bits };
        let signs = convert::signs_of(&record.fields()[usize::from(index)], self.format, self.likely_signs());
        signs.map_or(bits, |signs| signs.decode(bits, width) as u32 & crate::shared::bits::mask(width))
    }

    /// False for an empty slot in a dump.
    pub fn is_available(&self) -> bool {
        self.format.available().get(&self.bytes) != 0
    }

    /// The first member in which a record of the same format differs. Padding and the bits that a
    /// receiver may use for its own bookkeeping are not compared.
    pub fn difference(&self, other: &Self) -> Option<Difference> {
        self.format.members().iter().filter(|member| member.is_compared()).find_map(|member| {
            let (ours, theirs) = (member.bits.get(&self.bytes), member.bits.get(&other.bytes));
            (ours != theirs).then_some(Difference { member: Some(member), ours, theirs })
        })
    }
}

/// A member in which two packed records differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Difference {
    member: Option<&'static Member>,
    /// Its bits in the first record.
    pub ours: u32,
    /// Its bits in the second.
    pub theirs: u32,
}

impl Difference {
    /// For a receiver whose messages are compared as a whole.
    #[doc(hidden)]
    pub const IN_CONTENT: Self = Self { member: None, ours: 0, theirs: 0 };

    /// The vendor's name for the member, or `content` if the records were compared as a whole. Their bits are then 0.
    pub fn member(&self) -> &'static str {
        self.member.map_or("content", Member::name)
    }
}

impl Describe for Difference {
    fn describe(&self, out: &mut Text<'_>) {
        out.str(self.member());
        if self.member.is_some() {
            out.str(" is ").number(self.theirs.into()).str(", not ").number(self.ours.into());
        }
    }
}

gnss_proto::describe_as_display!(Difference);
