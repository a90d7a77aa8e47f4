//! A source's address, with its secrets kept apart from all that is ever shown.

use std::fmt;

use crate::kept::Checksum;

/// `scheme://[credentials@]location`. It displays without the credentials and the query.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Url {
    /// In lower case.
    pub scheme: String,
    /// `user:password`, as typed.
    pub credentials: Option<String>,
    /// Host, port, path and query.
    pub location: String,
}

impl Url {
    /// `None` if the text is not a URL.
    pub fn parse(text: &str) -> Option<Self> {
        let (scheme, rest) = text.split_once("://").filter(|(scheme, _)| !scheme.contains('/'))?;
        let scheme = scheme.to_ascii_lowercase();
        let authority = authority_of(rest);
        // People paste passwords that hold `/`, `?` or `#` unescaped. A mountpoint has no `@`, and
        // what is no port number must be the start of a password.
        let no_port = |port: &str| !port.ends_with(']') && port.parse::<u16>().is_err();
        let pasted = !authority.contains('@') && authority.rsplit_once(':').is_some_and(|(_, port)| no_port(port));
        let end = if pasted || scheme.starts_with("ntrip") { rest.rfind('@') } else { authority.rfind('@') };
        let (credentials, location) = end.map_or((None, rest), |end| (Some(rest[..end].into()), &rest[end + 1..]));
        Some(Self { scheme, credentials, location: location.into() })
    }

    /// All of it, with its secrets, for an HTTP client.
    pub fn with_secrets(&self) -> String {
        let credentials = self.credentials.as_ref().map(|credentials| format!("{credentials}@")).unwrap_or_default();
        format!("{}://{credentials}{}", self.scheme, self.location)
    }

    /// The host, and the port if one is written.
    pub fn authority(&self) -> &str {
        authority_of(&self.location)
    }

    /// Whether it names a caster's stream, which has no end.
    pub fn is_stream(&self) -> bool {
        self.scheme.starts_with("ntrip")
    }

    /// The name of its kept download. The credentials play no part in it.
    pub(crate) fn file_name(&self) -> String {
        Checksum::of(format!("{}://{}", self.scheme, self.location).as_bytes()).to_string()
    }
}

/// What stands before the path.
fn authority_of(location: &str) -> &str {
    location.split(['/', '?', '#']).next().unwrap_or_default()
}

impl fmt::Display for Url {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shown, query) = self.location.split_once('?').map_or((&*self.location, ""), |(path, _)| (path, "?..."));
        // A later `@` may still end a password that was pasted unescaped.
        let doubtful = self.credentials.is_some() || authority_of(shown).contains(':');
        match shown.rsplit_once('@').filter(|_| doubtful) {
            Some((_, tail)) => write!(formatter, "{}://...@{tail}{query}", self.scheme),
            None => write!(formatter, "{}://{shown}{query}", self.scheme),
        }
    }
}

impl fmt::Debug for Url {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::Url;

    #[test]
    fn secrets_are_not_shown_however_they_are_typed() {
        for secret in ["me:pw", "me@example.org:pw", "me:p/w@?#", "token", "me:12/34"] {
            let url = Url::parse(&format!("NTRIP://{secret}@caster:2101/EPH")).unwrap();
            assert_eq!(url.credentials.as_deref(), Some(secret));
            assert_eq!(format!("{url} {url:?}"), "ntrip://caster:2101/EPH ntrip://caster:2101/EPH");
        }
        let shown = |text| Url::parse(text).unwrap().to_string();
        assert_eq!(shown("https://host/@v1/a?key=k"), "https://host/@v1/a?...");
        assert_eq!(shown("https://me:p/w@host/a"), "https://host/a");
        assert_eq!(shown("https://me:12/34@host/a"), "https://...@host/a");
    }

    #[test]
    fn an_at_sign_in_the_path_does_not_change_the_host() {
        assert_eq!(Url::parse("https://me:pw@host/a@b").unwrap().location, "host/a@b");
        assert_eq!(Url::parse("http://host:8080/a@b").unwrap().location, "host:8080/a@b");
    }

    #[test]
    fn a_path_is_not_a_url() {
        assert_eq!(Url::parse("brdc.gz"), None);
        assert_eq!(Url::parse("./mirror/http://host/a"), None);
    }
}
