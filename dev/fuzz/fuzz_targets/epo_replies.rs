//! A MediaTek's or Airoha's replies during an injection.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::epo::check_replies(bytes));
