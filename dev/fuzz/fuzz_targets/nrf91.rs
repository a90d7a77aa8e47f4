//! Responses of nRF Cloud, with and without a source time.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::nrf91::check(bytes));
