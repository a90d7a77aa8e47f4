//! u-blox's own predictions (MGA-ANO).
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::ublox::check_predictions(bytes));
