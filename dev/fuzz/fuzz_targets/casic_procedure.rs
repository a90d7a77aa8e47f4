//! A CASIC receiver's replies during an injection.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::casic::check_procedure(bytes));
