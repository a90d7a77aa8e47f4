//! A bundle, as firmware chooses from it and as a host reads it, and a bundle's file name.
#![no_main]

use gnss_codec::bundle::{Bundle, Name, Observer, Wanted};
use gnss_fuzz::mend;

fn choose(bytes: &[u8]) {
    let Ok(bundle) = Bundle::parse(bytes) else { return };
    // The checksum is as good a source of a time and a place as any.
    let seed = u32::from_le_bytes(*bytes.last_chunk().unwrap());
    let mut wanted = Wanted::new(bundle.valid_from_s().saturating_add(seed % 16_384));
    wanted.observer = Observer::new(seed as i32 % 90_000_001, seed.swap_bytes() as i32 % 180_000_001).ok();
    let chosen: Vec<_> = bundle.choose(&wanted).collect();
    assert_eq!(chosen.len(), bundle.records().filter(|record| wanted.left_out(record).is_none()).count());
    for record in chosen {
        assert!((record.valid_from_s()..record.valid_until_s()).contains(&wanted.unix_s));
        _ = (record.sat(), record.teseo());
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // `agnss publish` removes files by their names, so no other spelling may pass for ours.
    let text = String::from_utf8_lossy(bytes);
    if let Some(name) = Name::parse(&text).filter(|name| name.receiver() == "teseo") {
        assert_eq!(text, Name::new("teseo", name.slot_s()).to_string());
    }
    choose(bytes);
    if let Some(mended) = mend::bundle(&mend::receivers(bytes)) {
        choose(&mended);
        gnss_fuzz::file::check(&mended);
    }
});
