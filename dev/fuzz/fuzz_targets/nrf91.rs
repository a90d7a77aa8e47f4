#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::nrf91::check(bytes));
