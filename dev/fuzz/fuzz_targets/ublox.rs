//! UBX frames, as a stream and as a source.
#![no_main]

use gnss_codec::ublox::{Message, Packet};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mended = gnss_fuzz::mend::ublox(bytes);
    gnss_fuzz::stream::check(&mended);
    gnss_fuzz::file::check(&mended);
    for packet in (0..mended.len()).filter_map(|at| Packet::parse(&mended[at..])) {
        if let Ok(Message::Version(version)) = Message::parse(packet) {
            gnss_fuzz::assert_printable(&version);
            std::hint::black_box((version.settings(), version.systems()));
        }
    }
});
