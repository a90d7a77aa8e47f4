//! RINEX 2, 3 and 4.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::file::check(bytes));
