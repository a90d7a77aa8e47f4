//! The tool's own parsers: the values of its options, URLs, redirects and casters' answers. The
//! tool has no library, so its modules are compiled in. Nothing here opens a socket.
#![no_main]
#![allow(dead_code, reason = "the modules have more than their parsers")]

#[path = "../../../gnss-cli/src/args"]
mod args {
    mod position;
    mod time;
    mod values;

    pub(crate) fn check(text: &str) {
        _ = (position::parse(text), time::parse(text), text.parse::<gnss_sim::Fault>());
        _ = (values::elevation(text), values::leap_seconds(text), values::systems(text));
        assert!(values::seconds(text).ok().is_none_or(|wait| !wait.is_zero()));
    }
}

#[path = "../../../gnss-cli/src/net"]
mod net {
    mod address;
    mod caster;

    use gnss_assist::run::Url;

    /// Stands in for the tool's, which knows of sockets.
    #[derive(Debug)]
    struct Failure;

    impl Failure {
        fn refused(_: &str) -> Self {
            Self
        }
    }

    /// The text is an address and then, after a tab, where it redirects to.
    pub(crate) fn check_url(text: &str) {
        let (text, location) = text.split_once('\t').unwrap_or((text, ""));
        let Some(url) = Url::parse(text) else { return };
        _ = url.to_string();
        let Ok(first) = address::Address::of(&url) else { return };
        for address in first.follow(location).iter().chain([&first]) {
            let sent = [&address.authority, &address.target].map(|text| text.bytes());
            assert!(sent.into_iter().flatten().all(|byte| byte.is_ascii_graphic()), "it breaks out of its header");
            let has_credentials = address.credentials.is_some() && address.credentials == first.credentials;
            assert!(!has_credentials || address.host.eq_ignore_ascii_case(&first.host) || location.contains('@'));
        }
    }

    pub(crate) fn check_answer(bytes: &[u8]) {
        _ = caster::read_head(bytes);
        let mut head = bytes.to_vec();
        caster::capitalise_names(&mut head);
        assert!(head.eq_ignore_ascii_case(bytes));
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    args::check(&text);
    net::check_url(&text);
    net::check_answer(bytes);
});
