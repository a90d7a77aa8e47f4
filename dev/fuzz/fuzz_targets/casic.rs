//! CASIC's frames, and its server's downloads, plain and in base64.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::casic::check_source(bytes));
