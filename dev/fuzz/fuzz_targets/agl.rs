//! `.agl` and `.agp` almanacs.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::file::check(bytes));
