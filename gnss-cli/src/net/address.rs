//! A URL taken apart for a request.

use base64::prelude::{BASE64_STANDARD, Engine};
use gnss_assist::run::Url;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::Failure;

/// Where a request goes. Nothing in it can break out of a header line.
#[derive(Clone)]
pub(super) struct Address {
    pub(super) scheme: String,
    /// A name or a number, without the brackets of IPv6.
    pub(super) host: String,
    pub(super) port: u16,
    /// The host, and the port if one was written.
    pub(super) authority: String,
    /// The path and query.
    pub(super) target: String,
    /// `user:password`, or a user alone.
    pub(super) credentials: Option<Vec<u8>>,
}

impl Address {
    pub(super) fn of(url: &Url) -> Result<Self, Failure> {
        let usual_port = match url.scheme.as_str() {
            "http" => 80,
            "https" | "ntrips" => 443,
            "ntrip" => 2101,
            _ => return Err(Failure::refused("only http://, https://, ntrip:// and ntrips:// are supported")),
        };
        let authority = url.authority();
        let (host, port) = match authority.rsplit_once(':').filter(|_| !authority.ends_with(']')) {
            Some((host, port)) => (host, port.parse().map_err(|_| Failure::refused("the port is not a number"))?),
            None => (authority, usual_port),
        };
        let host = host.trim_start_matches('[').trim_end_matches(']');
        if host.is_empty() || !host.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._:".contains(&byte)) {
            return Err(Failure::refused("the host name is missing or malformed"));
        }
        Ok(Self {
            scheme: url.scheme.clone(),
            host: host.into(),
            port,
            authority: authority.into(),
            target: target(&url.location[authority.len()..]),
            credentials: url.credentials.as_deref().map(|typed| percent_decode_str(typed).collect()),
        })
    }

    pub(super) fn is_tls(&self) -> bool {
        self.scheme.ends_with('s')
    }

    pub(super) fn bracketed_host(&self) -> String {
        if self.host.contains(':') { format!("[{}]", self.host) } else { self.host.clone() }
    }

    pub(super) fn is_ntrip(&self) -> bool {
        self.scheme.starts_with("ntrip")
    }

    /// Where a redirect leads. Credentials go only to the server that they were given for.
    pub(super) fn follow(&self, location: &str) -> Result<Self, Failure> {
        let path = self.target.split('?').next().unwrap_or_default();
        let here = format!("{}://{}", self.scheme, self.authority);
        let is_scheme = |(scheme, _): (&str, _)| scheme.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let absolute = match location.as_bytes() {
            _ if location.split_once("://").is_some_and(is_scheme) => location.into(),
            [b'/', b'/', ..] => format!("{}:{location}", self.scheme),
            [b'/', ..] => here + location,
            [b'?', ..] => here + path + location,
            _ => format!("{here}{}/{location}", path.rsplit_once('/').unwrap_or_default().0),
        };
        let is_followed = |url: &Url| url.scheme.starts_with("http") || self.is_ntrip();
        let url = Url::parse(&absolute).filter(is_followed);
        let mut next = Self::of(&url.ok_or_else(|| Failure::refused("the server redirects to what is not HTTP"))?)?;
        if self.is_tls() && !next.is_tls() {
            return Err(Failure::refused("the server redirects from https to plain http"));
        }
        // A caster names another by an `http://` address.
        if self.is_ntrip() {
            next.scheme = if next.is_tls() { "ntrips" } else { "ntrip" }.into();
        }
        self.share_credentials(&mut next);
        Ok(next)
    }

    /// Copies these credentials to `next`, if it has none and is the same server.
    pub(super) fn share_credentials(&self, next: &mut Self) {
        let upgraded = (self.port, next.port, next.is_tls()) == (80, 443, true);
        if next.host.eq_ignore_ascii_case(&self.host) && (next.port == self.port || upgraded) {
            next.credentials = next.credentials.take().or(self.credentials.clone());
        }
    }
}

/// HTTP's basic scheme, for `user:password` or a user alone.
pub(super) fn basic(credentials: &[u8]) -> String {
    let colon: &[u8] = if credentials.contains(&b':') { b"" } else { b":" };
    format!("Basic {}", BASE64_STANDARD.encode([credentials, colon].concat()))
}

/// The request's target: without fragment and dot segments, and with only printable ASCII.
fn target(rest: &str) -> String {
    let rest = rest.split('#').next().unwrap_or_default();
    let (path, query) = rest.split_at(rest.find('?').unwrap_or(rest.len()));
    let mut segments = Vec::new();
    for segment in path.split('/').skip(1) {
        match segment {
            "." => {}
            ".." => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`');
    utf8_percent_encode(&format!("/{}{query}", segments.join("/")), ESCAPED).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn address(text: &str) -> Address {
        Address::of(&Url::parse(text).unwrap()).unwrap()
    }

    #[test]
    fn a_url_cannot_add_a_header() {
        assert_eq!(address("http://h/a b\r\nX: é#top").target, "/a%20b%0D%0AX:%20%C3%A9");
        assert!(Address::of(&Url::parse("http://h\r\nX/a").unwrap()).is_err());
    }

    #[test]
    fn hosts_ports_and_escaped_credentials_are_read() {
        let six = address("ntrip://me:p%40ss%@[::1]/EPH");
        assert_eq!((six.host.as_str(), six.port), ("::1", 2101));
        assert_eq!(basic(&six.credentials.unwrap()), "Basic bWU6cEBzcyU=");
        assert_eq!(address("https://h:8443?q").target, "/?q");
    }

    #[test]
    fn a_redirect_is_resolved_and_keeps_credentials_from_other_servers() {
        let start = address("https://me:pw@h/a/b/c?q");
        let follow = |location| {
            let next = start.follow(location).unwrap();
            (format!("{}{}", next.authority, next.target), next.credentials.is_some())
        };
        assert_eq!(follow("../d"), ("h/a/d".into(), true));
        assert_eq!(follow("/d?back=http://x"), ("h/d?back=http://x".into(), true));
        assert_eq!(follow("?r"), ("h/a/b/c?r".into(), true));
        assert_eq!(follow("//other/d"), ("other/d".into(), false));
        assert_eq!(follow("https://h:444/d"), ("h:444/d".into(), false));
        assert!(start.follow("http://h/d").is_err() && start.follow("file:///d").is_err());
    }
}
