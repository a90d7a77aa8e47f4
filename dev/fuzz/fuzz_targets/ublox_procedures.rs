//! A u-blox's replies, under an injection or a dump.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::ublox::check(bytes));
