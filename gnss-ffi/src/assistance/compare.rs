//! Comparing two sources (not in the firmware library)

use std::ffi::{CString, c_char, c_void};
use std::ops::ControlFlow;

use gnss_assist::{Reading, Source};
use gnss_codec::assistance::Entry;
use gnss_codec::compare::{Comparison, Pair};
use gnss_codec::source::{self, Item, Options};
use gnss_proto::{Kind, LeapSeconds};

use super::source::{file, memory, require_whole};
use crate::boundary::sized::{Report, growable};
use crate::boundary::{Failure, Result, guard};
use crate::sat::agnss_sat;
use crate::status::{AGNSS_ERROR_NO_DATA, agnss_status};
use crate::time::{time_or_now, to_unix_ms};

/// A field in which two records of one satellite and epoch differ.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_difference {
    /// The size of this struct in the library that is running.
    pub size: u32,
    /// The satellite.
    pub sat: agnss_sat,
    /// Whether the records are almanacs, not ephemerides.
    pub is_almanac: u8,
    /// Whether good sources may differ here: some formats lack the field, or it tells of reception.
    pub is_incidental: u8,
    /// The records' epoch.
    pub unix_ms: i64,
    /// The broadcast integer in the first source; for a vendor's member, its bits without a sign.
    pub first: i64,
    /// The same in the second.
    pub second: i64,
    /// Its name; the vendor's if either record came from a Teseo.
    pub field: *const c_char,
}

/// Takes one difference.
pub type agnss_difference_callback =
    Option<unsafe extern "C" fn(context: *mut c_void, difference: *const agnss_difference)>;

/// The counts of a comparison.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct agnss_compare_report {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// Records of a satellite and epoch that both sources hold, and that differ at most incidentally.
    pub agreeing: u32,
    /// Records that both sources hold, and that differ.
    pub differing: u32,
    /// Records that only the first source holds.
    pub only_first: u32,
    /// Records that only the second holds.
    pub only_second: u32,
    /// Records of the first source past its 16th version of one satellite and epoch.
    pub not_compared: u32,
}

growable!(agnss_compare_report);

/// Compares two files field by field. `unix_ms` is roughly when they are from, which completes
/// short week numbers; 0 is now. `on_difference` and `report` may be NULL. Differences are no error, but
/// no record in common is `AGNSS_ERROR_NO_DATA`, and a damaged file `AGNSS_ERROR_PARTIAL`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_compare_files(
    first_path: *const c_char,
    second_path: *const c_char,
    unix_ms: i64,
    on_difference: agnss_difference_callback,
    context: *mut c_void,
    report: *mut agnss_compare_report,
) -> agnss_status {
    // SAFETY: the caller guarantees that the paths are NULL or C strings, and that `report` is NULL or
    // as large as its `size` says.
    guard(|| unsafe {
        let sources = [file(first_path, "first_path")?, file(second_path, "second_path")?];
        compare(sources, unix_ms, on_difference, context, &Report::optional(report)?)
    })
}

/// The same for two files that are in memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_compare_memory(
    first: *const c_void,
    first_length: usize,
    second: *const c_void,
    second_length: usize,
    unix_ms: i64,
    on_difference: agnss_difference_callback,
    context: *mut c_void,
    report: *mut agnss_compare_report,
) -> agnss_status {
    // SAFETY: the caller guarantees that the sources are NULL or readable for their lengths, and that
    // `report` is NULL or as large as its `size` says.
    guard(|| unsafe {
        let sources = [memory(first, first_length, "first")?, memory(second, second_length, "second")?];
        compare(sources, unix_ms, on_difference, context, &Report::optional(report)?)
    })
}

/// # Safety
///
/// `on_difference` may be called with `context`.
unsafe fn compare(
    [first, second]: [Source<'_>; 2],
    unix_ms: i64,
    on_difference: agnss_difference_callback,
    context: *mut c_void,
    report: &Report<agnss_compare_report>,
) -> Result {
    let options = Options::new(time_or_now(unix_ms, &LeapSeconds::BUILT_IN)?);
    let mut comparison = Comparison::new(options.leap);
    let first = read(first, &options, |entry| comparison.add_first(entry))?;
    let second = read(second, &options, |entry| comparison.add_second(entry))?;
    let found = comparison.report();
    if let Some(callback) = on_difference {
        for pair in &found.pairs {
            // SAFETY: the caller guarantees that `on_difference` may be called with `context`.
            each_difference(pair, |difference| unsafe { callback(context, difference) });
        }
    }
    let agreeing = found.pairs.iter().filter(|pair| pair.agrees()).count();
    report.write(&agnss_compare_report {
        size: 0,
        agreeing: agreeing as u32,
        differing: (found.pairs.len() - agreeing) as u32,
        only_first: found.only_first as u32,
        only_second: found.only_second as u32,
        not_compared: found.not_compared as u32,
    });
    if found.pairs.is_empty() {
        return Err(Failure::displayed(AGNSS_ERROR_NO_DATA, "the sources have no satellite and epoch in common"));
    }
    require_whole(&first).and_then(|()| require_whole(&second))
}

fn read(source: Source<'_>, options: &Options, mut add: impl FnMut(Entry)) -> Result<Reading> {
    Ok(source.read(|reader| {
        source::read(reader, options, |item| {
            if let Item::Record(entry) = item {
                add(entry);
            }
            ControlFlow::Continue(())
        })
    })?)
}

fn each_difference(pair: &Pair, take: impl Fn(&agnss_difference)) {
    for difference in &pair.differences {
        let field = CString::new(difference.field).unwrap_or_default();
        take(&agnss_difference {
            size: size_of::<agnss_difference>() as u32,
            sat: pair.sat.into(),
            is_almanac: (pair.kind == Kind::Almanac).into(),
            is_incidental: difference.incidental.into(),
            unix_ms: to_unix_ms(pair.epoch.to_utc(&LeapSeconds::BUILT_IN)),
            first: difference.first,
            second: difference.second,
            field: field.as_ptr(),
        });
    }
}
