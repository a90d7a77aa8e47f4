//! The files of a state folder: `state.json`, and the index of a kept download.
#![no_main]
#![allow(dead_code, reason = "the modules have more than their parsers")]

#[path = "../../../gnss-assist/src/kept/checksum.rs"]
mod checksum;
#[path = "../../../gnss-assist/src/kept/index.rs"]
mod index;
#[path = "../../../gnss-assist/src/kept/memory.rs"]
mod memory;

use memory::Memory;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = Memory::parse(bytes);
    // A fuzzer does not get past the checksum, so it is also given what that guards.
    if let Some(memory) = serde_json::from_slice(bytes).ok().as_ref().and_then(Memory::from_json) {
        let text = memory.to_text();
        assert_eq!(Memory::parse(text.as_bytes()).expect("what is written can be read").to_text(), text);
    }
    if let Some(read) = index::parse(bytes) {
        let sent = read.entries.iter().flat_map(|entry| [&entry.validators.etag, &entry.validators.modified]).flatten();
        assert!(sent.flat_map(|text| text.chars()).all(|letter| !letter.is_control()), "it breaks out of its header");
        assert_eq!(index::parse(index::to_text(&read).as_bytes()), Some(read));
    }
});
