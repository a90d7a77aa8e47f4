//! `.netrc`.
#![no_main]
#![allow(dead_code, reason = "the module has more than its parser")]

#[path = "../../../gnss-cli/src/net/netrc.rs"]
mod netrc;

/// All that `netrc` uses of the tool's module.
mod platform {
    pub const HOME: &str = "HOME";
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A host whose name cannot be spelled from these bytes gets no password.
    let is_found = netrc::find(bytes, "h.q").is_some();
    assert!(!is_found || bytes.to_ascii_lowercase().contains(&b'q'));
});
