//! The replies of a Teseo, MediaTek, NovAtel or UniStar, under a session's calls.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::procedure::check(bytes));
