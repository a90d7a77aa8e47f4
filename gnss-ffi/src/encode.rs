//! Teseo sentences
//!
//! The encoders are strict, and write whole sentences: checksum, CR LF and a NUL. The decoders take
//! one sentence, with or without its checksum and line end.

use core::ffi::{c_char, c_void};
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use gnss_codec::framer::Fault;
use gnss_codec::sentence::{self, Sentence};
use gnss_codec::teseo::{self, Command, GlonassSigns, Packed, vendor};
use gnss_proto::text::Text;
use gnss_proto::{Invalid, LeapSeconds, System, UtcTime};

use crate::boundary::{Buffer, Failure, Result, fail, guard, put, raw_input, refuse, required, slice, within};
use crate::record::{agnss_record, agnss_record_type, format_of, type_of_format};
use crate::status::*;
use crate::time::{agnss_position, from_unix_ms};

/// A capacity that holds any one sentence from these encoders.
pub const AGNSS_SENTENCE_SIZE: usize = 176;

const _: () = assert!(AGNSS_SENTENCE_SIZE > teseo::MAX_SENTENCE_LEN);

/// A record as a Teseo holds it. One that came from a receiver goes back byte for byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct agnss_packed {
    /// Which record it is.
    pub r#type: agnss_record_type,
    /// The receiver's id: GPS 1-32, GLONASS 65-92 by frequency, BeiDou 141-177, Galileo 301-336.
    pub sat_id: u16,
    /// How many of `bytes` it has.
    pub length: u16,
    /// The image of the vendor's struct on a little-endian host.
    pub bytes: [u8; 80],
}

/// How the signed members of a Teseo's GLONASS records are written. Both forms are read.
pub type agnss_glonass_signs = u32;
/// A sign bit and a magnitude, as in the one known dump of a receiver. This is the default.
pub const AGNSS_GLONASS_SIGNS_MAGNITUDE: agnss_glonass_signs = 0;
/// Two's complement, as ST's host code writes it.
pub const AGNSS_GLONASS_SIGNS_COMPLEMENT: agnss_glonass_signs = 1;

/// Validates a record and writes its `$PSTMEPHEM` or `$PSTMALMANAC`. No function that packs a single
/// record sets the Teseo's bit for a predicted orbit: for a prediction, send `agnss_choice.packed`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_encode_record(
    record: Option<&agnss_record>,
    buffer: *mut c_char,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
    unsafe { agnss_encode_record_with(record, AGNSS_GLONASS_SIGNS_MAGNITUDE, buffer, capacity, length) }
}

/// The same, with a choice of how a GLONASS record's signs are written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_encode_record_with(
    record: Option<&agnss_record>,
    glonass_signs: agnss_glonass_signs,
    buffer: *mut c_char,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
        let buffer = unsafe { Buffer::new(buffer, capacity, length) }?;
        write_packed(&pack_with(record, glonass_signs_of(glonass_signs)?)?, buffer)
    })
}

/// Validates a packed record and writes its sentence, with the bytes unchanged.
#[unsafe(export_name = "agnss_encode_packed")]
unsafe extern "C" fn encode_packed(
    packed: *const agnss_packed,
    buffer: *mut c_char,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
        let buffer = unsafe { Buffer::new(buffer, capacity, length) }?;
        // SAFETY: the caller guarantees that `packed` is NULL or set up to its `length`.
        write_packed(&unsafe { read_packed(packed) }?.to_valid()?, buffer)
    })
}

/// The C function of this name, for Rust callers.
pub unsafe extern "C" fn agnss_encode_packed(
    packed: Option<&agnss_packed>,
    buffer: *mut c_char,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    // SAFETY: `packed` is a reference, and the caller guarantees that `buffer` is NULL or has `capacity` bytes.
    unsafe { encode_packed(raw_input(packed), buffer, capacity, length) }
}

/// Writes `$PSTMINITTIME`. The time is from 2018 on; fractions of a second are dropped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_encode_init_time(
    unix_ms: i64,
    buffer: *mut c_char,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
        let buffer = unsafe { Buffer::new(buffer, capacity, length) }?;
        write_command(&Command::InitTime(utc(unix_ms)?), buffer)
    })
}

/// Writes `$PSTMINITGPS`, which a receiver takes only after a cold start.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_encode_init_gps(
    unix_ms: i64,
    position: Option<&agnss_position>,
    buffer: *mut c_char,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
        let buffer = unsafe { Buffer::new(buffer, capacity, length) }?;
        write_command(&Command::InitGps(required(position, "position")?.to_model()?, utc(unix_ms)?), buffer)
    })
}

/// Appends the checksum and CR LF, in place, to a string such as "$PSTMCOLD" or the output of a
/// `convert_` function. After a failure the string is unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_finish_sentence(
    sentence: *mut c_char,
    capacity: usize,
    mut length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    guard(|| {
        put(length.as_deref_mut(), 0);
        required((!sentence.is_null()).then_some(()), "sentence")?;
        // SAFETY: the caller guarantees `capacity` bytes, and the search stops at the first NUL.
        let Some(end) = (0..capacity).find(|&at| unsafe { sentence.add(at).read() } == 0) else {
            return Err(refuse(AGNSS_ERROR_ARGUMENT, "the sentence has no NUL within its capacity"));
        };
        // SAFETY: these `end` bytes were just read.
        let text = unsafe { slice(sentence.cast::<u8>(), end, "sentence") }?;
        let parsed = parse_sentence(text)?;
        if parsed.has_checksum() || parsed.text() != text {
            return Err(refuse(AGNSS_ERROR_FORMAT, "the sentence has a checksum, padding or a line end"));
        }
        let (body_len, whole_len) = (text.len() - 1, text.len() + "*00\r\n".len());
        put(length, whole_len);
        Buffer::check_capacity(capacity, whole_len + 1)?;
        // SAFETY: the caller guarantees `capacity` writable bytes, and `text` is no longer in use. The string was
        // read, and the bytes after it are initialised here.
        let whole = unsafe {
            sentence.add(end).write_bytes(0, whole_len + 1 - end);
            core::slice::from_raw_parts_mut(sentence.cast(), whole_len)
        };
        sentence::write(&mut Text::new(whole), |out| _ = out.reserve(body_len));
        Ok(())
    })
}

/// Reads a `$PSTMEPHEM` or `$PSTMALMANAC`. The record is not validated, so that a bad one can be
/// looked at. An empty slot of a dump gives `AGNSS_ERROR_NO_DATA`. A GLONASS record may have either
/// form of signs. To learn which, or whether the orbit is predicted, use `agnss_decode_packed`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_decode_record(
    sentence: *const c_char,
    length: usize,
    record: Option<&mut MaybeUninit<agnss_record>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `sentence` is NULL or has `length` readable bytes.
        let packed = parse_packed(unsafe { slice(sentence.cast(), length, "sentence") }?)?;
        required(record, "record")?.write(agnss_record::from(&packed.to_record()?));
        Ok(())
    })
}

/// Reads a `$PSTMEPHEM` or `$PSTMALMANAC` and keeps its bytes as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_decode_packed(
    sentence: *const c_char,
    length: usize,
    packed: Option<&mut MaybeUninit<agnss_packed>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `sentence` is NULL or has `length` readable bytes.
        let parsed = parse_packed(unsafe { slice(sentence.cast(), length, "sentence") }?)?;
        required(packed, "packed")?.write(agnss_packed::from(&parsed));
        Ok(())
    })
}

/// Validates and packs a record.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_packed_from_record(
    record: Option<&agnss_record>,
    packed: Option<&mut MaybeUninit<agnss_packed>>,
) -> agnss_status {
    guard(|| {
        required(packed, "packed")?.write(agnss_packed::from(&pack(record)?));
        Ok(())
    })
}

/// The same, with a choice of how a GLONASS record's signs are written.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_packed_from_record_with(
    record: Option<&agnss_record>,
    glonass_signs: agnss_glonass_signs,
    packed: Option<&mut MaybeUninit<agnss_packed>>,
) -> agnss_status {
    guard(|| {
        required(packed, "packed")?.write(agnss_packed::from(&pack_with(record, glonass_signs_of(glonass_signs)?)?));
        Ok(())
    })
}

/// Validates and copies one of the vendor's structs (see agnss_compat.h), of `size` bytes. Unlike
/// the `convert_` functions it checks every field, and refuses a wrong reserved bit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_packed_from_struct(
    r#type: agnss_record_type,
    sat_id: i32,
    vendor_struct: *const c_void,
    size: usize,
    packed: Option<&mut MaybeUninit<agnss_packed>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `vendor_struct` is NULL or has `size` readable bytes.
        let bytes = unsafe { slice(vendor_struct.cast(), size, "vendor_struct") }?;
        let taken = take_bytes(r#type, sat_id, bytes)?;
        let record = taken.to_record()?;
        if let Some((member, value)) = vendor::wrong_reserved(taken.format(), bytes).next() {
            let allowed = member.required().unwrap_or_default().into();
            Invalid::check(member.name(), value.into(), allowed, allowed).map_err(|error| error.of(record.sat()))?;
        }
        record.validate()?;
        required(packed, "packed")?.write(agnss_packed::from(&taken));
        Ok(())
    })
}

/// Unpacks a record, as `agnss_decode_record` does.
#[unsafe(export_name = "agnss_packed_to_record")]
unsafe extern "C" fn packed_to_record(
    packed: *const agnss_packed,
    record: Option<&mut MaybeUninit<agnss_record>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `packed` is NULL or set up to its `length`.
        let unpacked = unsafe { read_packed(packed) }?.to_model()?.to_record()?;
        required(record, "record")?.write(agnss_record::from(&unpacked));
        Ok(())
    })
}

/// The C function of this name, for Rust callers.
pub extern "C" fn agnss_packed_to_record(
    packed: Option<&agnss_packed>,
    record: Option<&mut MaybeUninit<agnss_record>>,
) -> agnss_status {
    // SAFETY: `packed` is a reference, so the pointer is NULL or to a whole struct.
    unsafe { packed_to_record(raw_input(packed), record) }
}

/// Finds the form of signs that gives a GLONASS record a possible orbit. A record that is impossible
/// in both forms gives `AGNSS_ERROR_RANGE`; another system's, or an empty slot, `AGNSS_ERROR_NO_DATA`.
#[unsafe(export_name = "agnss_packed_glonass_signs")]
unsafe extern "C" fn packed_glonass_signs(
    packed: *const agnss_packed,
    glonass_signs: Option<&mut MaybeUninit<agnss_glonass_signs>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `packed` is NULL or set up to its `length`.
        let packed = unsafe { read_packed(packed) }?.to_model()?;
        if packed.format().system() != System::Glonass {
            return Err(refuse(AGNSS_ERROR_NO_DATA, "it is not a GLONASS record"));
        }
        packed.to_record()?.validate()?;
        required(glonass_signs, "glonass_signs")?.write(match packed.glonass_signs() {
            Some(GlonassSigns::Complement) => AGNSS_GLONASS_SIGNS_COMPLEMENT,
            _ => AGNSS_GLONASS_SIGNS_MAGNITUDE,
        });
        Ok(())
    })
}

/// The C function of this name, for Rust callers.
pub extern "C" fn agnss_packed_glonass_signs(
    packed: Option<&agnss_packed>,
    glonass_signs: Option<&mut MaybeUninit<agnss_glonass_signs>>,
) -> agnss_status {
    // SAFETY: `packed` is a reference, so the pointer is NULL or to a whole struct.
    unsafe { packed_glonass_signs(raw_input(packed), glonass_signs) }
}

/// Sets `predicted` to 1 if the record was computed and not heard from the satellite, and otherwise to 0.
/// That covers this library's predictions and derived almanacs, and a receiver's own (ST-AGPS), which only
/// GPS, GLONASS and BeiDou ephemerides have a bit for.
#[unsafe(export_name = "agnss_packed_is_predicted")]
unsafe extern "C" fn packed_is_predicted(
    packed: *const agnss_packed,
    predicted: Option<&mut MaybeUninit<u32>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `packed` is NULL or set up to its `length`.
        let packed = unsafe { read_packed(packed) }?.to_model()?;
        required(predicted, "predicted")?.write(packed.is_predicted().into());
        Ok(())
    })
}

/// The C function of this name, for Rust callers.
pub extern "C" fn agnss_packed_is_predicted(
    packed: Option<&agnss_packed>,
    predicted: Option<&mut MaybeUninit<u32>>,
) -> agnss_status {
    // SAFETY: `packed` is a reference, so the pointer is NULL or to a whole struct.
    unsafe { packed_is_predicted(raw_input(packed), predicted) }
}

pub(crate) fn glonass_signs_of(value: agnss_glonass_signs) -> Result<GlonassSigns> {
    within("glonass_signs", value, AGNSS_GLONASS_SIGNS_MAGNITUDE, AGNSS_GLONASS_SIGNS_COMPLEMENT)?;
    Ok(if value == AGNSS_GLONASS_SIGNS_COMPLEMENT { GlonassSigns::Complement } else { GlonassSigns::Magnitude })
}

/// A copy of the caller's struct, with zeros for the bytes beyond `length`, which C need not set.
///
/// # Safety
///
/// `given` is null, or readable and set up to its `length`.
pub(crate) unsafe fn read_packed(given: *const agnss_packed) -> Result<agnss_packed> {
    let given = required(NonNull::new(given.cast_mut()), "packed")?.as_ptr();
    // SAFETY: the caller guarantees these three members and `length` bytes. If `length` is impossible, no byte is read.
    unsafe {
        let (r#type, sat_id, length) = ((*given).r#type, (*given).sat_id, (*given).length);
        let mut packed = agnss_packed { r#type, sat_id, length, bytes: [0; 80] };
        if let Some(bytes) = packed.bytes.get_mut(..length.into()) {
            bytes.as_mut_ptr().copy_from_nonoverlapping((&raw const (*given).bytes).cast(), bytes.len());
        }
        Ok(packed)
    }
}

impl agnss_packed {
    pub(crate) fn to_model(self) -> Result<Packed> {
        within("length", self.length, 0, self.bytes.len() as u32)?;
        take_bytes(self.r#type, self.sat_id.into(), self.bytes.get(..self.length.into()).unwrap_or_default())
    }

    /// Checks it as the `convert_` functions do, and requires it to be available.
    pub(crate) fn to_plausible(self) -> Result<Packed> {
        let packed = self.to_model()?;
        vendor::check(packed.format(), packed.id().into(), packed.bytes())?;
        if packed.is_available() { Ok(packed) } else { Err(teseo::Error::NotAvailable(packed.id()).into()) }
    }

    fn to_valid(self) -> Result<Packed> {
        let packed = self.to_model()?;
        packed.to_record()?.validate()?;
        Ok(packed)
    }
}

impl From<&Packed> for agnss_packed {
    fn from(packed: &Packed) -> Self {
        let mut bytes = [0; 80];
        bytes.iter_mut().zip(packed.bytes()).for_each(|(to, from)| *to = *from);
        let length = packed.bytes().len() as u16;
        Self { r#type: type_of_format(packed.format()), sat_id: packed.id(), length, bytes }
    }
}

fn take_bytes(r#type: agnss_record_type, sat_id: i32, bytes: &[u8]) -> Result<Packed> {
    let format = format_of(r#type)?;
    // With no bytes nothing is available, and only the id is checked.
    vendor::check(format, sat_id, &[]).map_err(|invalid| Failure::described(AGNSS_ERROR_SAT_ID, &invalid))?;
    Ok(Packed::from_bytes(format.kind(), sat_id as u32, bytes)?)
}

pub(crate) fn pack(record: Option<&agnss_record>) -> Result<Packed> {
    pack_with(record, GlonassSigns::default())
}

pub(crate) fn pack_with(record: Option<&agnss_record>, signs: GlonassSigns) -> Result<Packed> {
    Ok(Packed::from_record_with(&required(record, "record")?.to_model()?, signs)?)
}

fn write_packed(packed: &Packed, buffer: Buffer<'_>) -> Result {
    buffer.write(&|out| packed.write(out))
}

fn utc(unix_ms: i64) -> Result<UtcTime> {
    Ok(from_unix_ms(unix_ms, &LeapSeconds::BUILT_IN)?.to_utc(&LeapSeconds::BUILT_IN))
}

fn write_command(command: &Command, buffer: Buffer<'_>) -> Result {
    command.validate()?;
    buffer.write(&|out| _ = command.write(out))
}

fn parse_sentence(line: &[u8]) -> Result<Sentence<'_>> {
    Sentence::parse(line).map_err(|fault| {
        let why = match fault {
            Fault::Checksum => "the checksum does not match",
            Fault::TooLong => "the sentence is too long",
            _ => "not one whole $ sentence",
        };
        refuse(AGNSS_ERROR_FORMAT, why)
    })
}

fn parse_packed(line: &[u8]) -> Result<Packed> {
    let sentence = parse_sentence(line)?;
    let packed = Packed::parse(&sentence).map_err(|error| match error {
        teseo::Error::UnknownId(_) => error.into(),
        _ => Failure::described(AGNSS_ERROR_FORMAT, &error),
    })?;
    packed.ok_or_else(|| {
        fail(AGNSS_ERROR_FORMAT, &|out| out.byte(b'$').escaped(sentence.address()).str(" is not a Teseo record"))
    })
}
