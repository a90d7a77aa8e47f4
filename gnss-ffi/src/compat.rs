//! The drop-in `convert_` functions. They are declared in `agnss_compat.h`, not in `agnss.h`, so
//! that a program with prototypes of its own can still include that.

use core::ffi::{c_char, c_int, c_void};
use core::ptr::NonNull;

use gnss_codec::teseo::{Format, MAX_SENTENCE_LEN, vendor};
use gnss_proto::text::Text;

use crate::boundary::{Result, required};

macro_rules! convert {
    ($($name:ident: $format:ident,)+) => {$(
        /// Writes what the vendor's sample writes, or an empty string and the last error.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name(sat_id: c_int, record: *const c_void, output: *mut c_char) {
            const FORMAT: Format = Format::$format;
            // SAFETY: the caller guarantees that `record` is NULL or a whole struct. Bytes need no alignment.
            let record = unsafe { record.cast::<[u8; FORMAT.size()]>().as_ref() };
            // There is no status to return: the last error is set, and the output empty.
            // SAFETY: the caller guarantees that `output` is NULL or has room for the sentence.
            _ = unsafe { convert(FORMAT, sat_id, record.map(|bytes| bytes.as_slice()), output) };
        }
    )+};
}

convert! {
    convert_gps_eph: GpsEphemeris,
    convert_glonass_eph: GlonassEphemeris,
    convert_galileo_eph: GalileoEphemeris,
    convert_beidou_eph: BeidouEphemeris,
    convert_gps_alm: GpsAlmanac,
    convert_glonass_alm: GlonassAlmanac,
    convert_galileo_alm: GalileoAlmanac,
    convert_beidou_alm: BeidouAlmanac,
}

/// Inlined with a constant format, so that each function links only its own checks. Nothing on
/// this path can panic, so it needs no `guard`.
///
/// # Safety
///
/// `output` is null or has room for the sentence and its NUL.
#[inline(always)]
unsafe fn convert(format: Format, sat_id: i32, record: Option<&[u8]>, output: *mut c_char) -> Result {
    let output = required(NonNull::new(output.cast::<u8>()), "nmea_output")?;
    // SAFETY: the caller guarantees that `output` is writable.
    unsafe { output.write(0) };
    let record = required(record, "the record")?;
    vendor::check(format, sat_id, record)?;
    // `output` may be uninitialised. A copy is faster and smaller here than measuring first, as `write_text` does.
    let mut buffer = [0; MAX_SENTENCE_LEN];
    let mut text = Text::new(&mut buffer);
    vendor::write(format.kind(), sat_id as u32, record, &mut text);
    let sentence = text.byte(0).written();
    // SAFETY: the caller guarantees room for the sentence and its NUL.
    unsafe { output.as_ptr().copy_from_nonoverlapping(sentence.as_ptr(), sentence.len()) };
    #[cfg(feature = "std")]
    if log::max_level() >= log::Level::Warn {
        warn_of_reserved_bits(format, sat_id, record);
    }
    Ok(())
}

#[cfg(feature = "std")]
fn warn_of_reserved_bits(format: Format, sat_id: i32, record: &[u8]) {
    crate::boundary::guard(|| {
        let available = gnss_codec::teseo::Packed::from_bytes(format.kind(), sat_id as u32, record)?.is_available();
        for (member, value) in vendor::wrong_reserved(format, record).filter(|_| available) {
            let (system, kind, name) = (format.system(), format.kind(), member.name());
            let required = member.required().unwrap_or_default();
            log::warn!("{system} {kind} with id {sat_id}: {name} is {value}, and the vendor requires {required}");
        }
        Ok(())
    });
}
