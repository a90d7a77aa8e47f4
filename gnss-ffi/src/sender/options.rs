//! The sender: options

use core::ffi::c_char;

use gnss_proto::{LeapSeconds, Place, System, Systems};
use gnss_transport::LineOptions;
use gnss_transport::sender::Options;

use crate::boundary::{Failure, Result, guard, sized};
use crate::status::*;

/// Which records to keep, and how to send them.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_sender_options {
    /// Set by `agnss_sender_options_default`.
    pub size: u32,
    /// The wire's rate, from which follows when a written byte has left; 9600 by default. 0 for a link that
    /// has delivered what it took, as I2C has.
    pub baud: u32,
    /// Whether the next three members are set; no by default. If they are, the receiver is sent the position,
    /// and ephemerides are kept only for satellites in view, highest first.
    pub has_position: u32,
    /// In millionths of a degree. North is positive.
    pub latitude_udeg: i32,
    /// In millionths of a degree. East is positive.
    pub longitude_udeg: i32,
    /// From -1500 to 100000.
    pub altitude_m: i32,
    /// How far the position may be wrong; 30000 by default. Beyond that only a u-blox is sent it, but it still
    /// chooses the satellites, for which 100 km will do.
    pub position_accuracy_m: u32,
    /// How far the time may be wrong; 3000 by default. A u-blox is told, and trusts it.
    pub time_accuracy_ms: u32,
    /// GPS time minus UTC, up to 127. 0, the default: the built-in table.
    pub leap_seconds: u32,
    /// The lowest elevation that counts as in view, from -90 to 90; -5 by default.
    pub min_elevation_deg: i32,
    /// Whether to keep almanacs; yes by default.
    pub almanacs: u32,
    /// Whether to keep predicted records, which are published only on request; yes by default. The sender
    /// does not ask what the receiver holds, so set it to 0 if that has a fix.
    pub predicted: u32,
    /// Whether to read back the records of a Teseo, or of a u-blox 6 or 7; yes by default.
    pub verify: u32,
    /// How often a record that failed is sent again, up to 255; 2 by default.
    pub max_resends: u32,
    /// For the whole injection, and not 0; 300000 by default.
    pub timeout_ms: u32,
    /// The quiet after each message to a receiver that needs one; 20000 by default, which is also the least.
    /// Add the tick of a coarse clock.
    pub gap_us: u32,
    /// The letters of the systems wanted, such as "GE". NULL, the default: all.
    pub systems: *const c_char,
}

sized::options!(
    agnss_sender_options is silent: size, baud, has_position, latitude_udeg, longitude_udeg, altitude_m,
    position_accuracy_m, time_accuracy_ms, leap_seconds, min_elevation_deg, almanacs, predicted, verify, max_resends,
    timeout_ms, gap_us, systems
);

/// Fills in the defaults. `size` is `sizeof *options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_sender_options_default(options: *mut agnss_sender_options, size: usize) -> agnss_status {
    // SAFETY: the caller guarantees that `options` is NULL or writable for `size` bytes.
    guard(|| unsafe { sized::write_default(options, size) })
}

impl Default for agnss_sender_options {
    fn default() -> Self {
        let options = Options::new(None);
        Self {
            size: size_of::<Self>() as u32,
            baud: 9600,
            has_position: 0,
            latitude_udeg: 0,
            longitude_udeg: 0,
            altitude_m: 0,
            position_accuracy_m: options.position_accuracy_m,
            time_accuracy_ms: options.time_accuracy_ms,
            leap_seconds: 0,
            min_elevation_deg: options.min_elevation_deg.into(),
            almanacs: options.almanacs.into(),
            predicted: options.predicted.into(),
            verify: options.verify.into(),
            max_resends: options.max_resends.into(),
            timeout_ms: options.timeout_ms,
            gap_us: options.line.gap_us,
            systems: core::ptr::null(),
        }
    }
}

/// # Safety
///
/// `given` is NULL or readable for its `size`, and its `systems` is NULL or a C string.
pub(super) unsafe fn read_options(given: *const agnss_sender_options) -> Result<Options> {
    const WRONG: Failure = Failure::silent(AGNSS_ERROR_ARGUMENT);
    // SAFETY: the caller guarantees that `given` is NULL or readable for its `size`.
    let given = unsafe { sized::read(given) }?;
    let (-90..=90, 0..=255, 1.., LineOptions::MIN_GAP_US..) =
        (given.min_elevation_deg, given.max_resends, given.timeout_ms, given.gap_us)
    else {
        return Err(WRONG);
    };
    let mut options = Options::new(Some(given.baud).filter(|&baud| baud != 0));
    if given.has_position != 0 {
        let place = Place::new(given.latitude_udeg, given.longitude_udeg, given.altitude_m);
        options.place = Some(place.ok_or(Failure::silent(AGNSS_ERROR_POSITION))?);
    }
    if given.leap_seconds != 0 {
        options.leap = LeapSeconds::fixed(given.leap_seconds.into()).map_err(|_| WRONG)?;
    }
    if !given.systems.is_null() {
        // SAFETY: the string is read up to its NUL. Unlike `CStr`, this links no `strlen`.
        let mut letters =
            (0..).map(|at| unsafe { given.systems.cast::<u8>().add(at).read() }).take_while(|&letter| letter != 0);
        let with = |systems: Systems, letter: u8| Some(systems.with(System::from_letter(letter.into())?));
        options.systems = letters.try_fold(Systems::NONE, with).ok_or(WRONG)?;
    }
    (options.position_accuracy_m, options.time_accuracy_ms) = (given.position_accuracy_m, given.time_accuracy_ms);
    (options.min_elevation_deg, options.max_resends) = (given.min_elevation_deg as i8, given.max_resends as u8);
    (options.almanacs, options.predicted, options.verify) =
        (given.almanacs != 0, given.predicted != 0, given.verify != 0);
    (options.timeout_ms, options.line.gap_us) = (given.timeout_ms, given.gap_us);
    Ok(options)
}
