//! Compression and encodings: gzip, `.Z`, UTF-16, a saved HTTP response.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::file::check(bytes));
