//! GET requests by `ureq`: direct or through a proxy, with redirects, logins and cookies.

use std::thread;
use std::time::{Duration, Instant};

use cookie_store::CookieStore;
use gnss_assist::run::{Cause, Download};
use gnss_assist::time::{JudgedClock, Origin};
use rustls::pki_types::UnixTime;
use ureq::http::{Request, Response, Version};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{ConnectProxyConnector, Connector, TcpConnector};
use ureq::{Agent, Body, Proxy, ProxyProtocol};

use super::address::{Address, basic};
use super::failure::Failure;
use super::tls::{self, Untimely};
use super::transport::Adapter;
use super::{netrc, proxy};
use crate::args::Network;

pub(super) const PRODUCT: &str = concat!("agnss/", env!("CARGO_PKG_VERSION"));
const MAX_REDIRECTS: usize = 10;

pub(super) type Answer = Result<Response<Body>, Failure>;

/// Makes the requests for one URL, within its time limits.
pub(super) struct Client<'a> {
    pub(super) download: &'a mut Download,
    pub(super) options: &'a Network,
    pub(super) deadline: Instant,
    clock: &'a JudgedClock,
    /// For a caster that waits for one.
    pub(super) gga: Option<String>,
    cookies: CookieStore,
}

impl<'a> Client<'a> {
    pub(super) fn new(
        download: &'a mut Download,
        options: &'a Network,
        usual_deadline: Duration,
        clock: &'a JudgedClock,
    ) -> Self {
        let deadline = Instant::now() + options.net_deadline.unwrap_or(usual_deadline);
        Self { download, options, deadline, clock, gga: None, cookies: CookieStore::default() }
    }

    /// Makes `request` of `first`, and then of each address that it is redirected to.
    pub(super) fn following(&mut self, first: &Address, request: impl Fn(&mut Self, &Address) -> Answer) -> Answer {
        let mut address = first.clone();
        for _ in 0..=MAX_REDIRECTS {
            let response = request(self, &address)?;
            match (response.status().as_u16(), header(&response, "Location")) {
                (301..=303 | 307 | 308, Some(location)) => address = address.follow(location)?,
                _ => return Ok(response),
            }
            // A login page sends its client back to the first server.
            first.share_credentials(&mut address);
        }
        Err(Failure::new(Cause::Garbled, format!("more than {MAX_REDIRECTS} redirects: they probably go in a loop")))
    }

    /// One request, with the password and the cookies that are for this server.
    pub(super) fn get(&mut self, address: &Address, version: Version, headers: &[(&str, &str)]) -> Answer {
        let credentials = address.credentials.clone().or_else(|| netrc::credentials(&address.host));
        let address = Address { credentials, ..address.clone() };
        let scheme = if address.is_tls() { "https" } else { "http" };
        let page = format!("{scheme}://{}{}", address.authority, address.target).parse().ok();
        let cookies = page.iter().flat_map(|page| self.cookies.get_request_values(page));
        let cookies = cookies.map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join("; ");
        let headers = [headers, (!cookies.is_empty()).then_some(("Cookie", &*cookies)).as_slice()].concat();
        let response = self.send_checking_dates(&address, version, &headers)?;
        for value in response.headers().get_all("Set-Cookie") {
            if let (Some(page), Ok(value)) = (&page, value.to_str()) {
                // The store refuses a cookie that is malformed, or is for another site.
                let _ = self.cookies.parse(value, page);
            }
        }
        Ok(response)
    }

    /// Sends the request if the server's certificate is valid at the reference time.
    fn send_checking_dates(&mut self, address: &Address, version: Version, headers: &[(&str, &str)]) -> Answer {
        let now_s = (self.clock.now().to_unix_micros(self.clock.leap()) / 1_000_000).try_into().unwrap_or_default();
        let failure = match self.send(address, version, headers, UnixTime::since_unix_epoch(Duration::from_secs(now_s)))
        {
            Err(failure) if failure.untimely.is_some() => failure,
            answer => return answer,
        };
        match (self.clock.origin(), failure.untimely) {
            // `--at` may be the time of old data, on a machine whose clock is right.
            (Origin::Stated, _) => match self.send(address, version, headers, UnixTime::now()) {
                Err(again) if again.untimely.is_some() => return Err(failure),
                answer => return answer,
            },
            (Origin::Host, Some(Untimely::ValidFrom(start))) => self.ask_the_time(address, start),
            _ => {}
        }
        Err(failure.with_hint("if this machine's clock is wrong, give the time with --at"))
    }

    /// A certificate that has not begun shows that the clock is behind. So it is checked as of its
    /// first day, for a request that holds no secret and serves only to bring the server's `Date`.
    fn ask_the_time(&mut self, address: &Address, mut time: UnixTime) {
        const MAX_CHAIN_LENGTH: usize = 4;
        let root = Address { target: "/".into(), credentials: None, ..address.clone() };
        for _ in 0..MAX_CHAIN_LENGTH {
            match self.send(&root, Version::HTTP_11, &[("User-Agent", PRODUCT)], time) {
                Err(Failure { untimely: Some(Untimely::ValidFrom(later)), .. }) => time = later,
                _ => return,
            }
        }
    }

    /// Sends one request on a new connection, and reads the head of the answer.
    fn send(&mut self, address: &Address, version: Version, headers: &[(&str, &str)], time: UnixTime) -> Answer {
        let proxy = proxy::for_address(address)?;
        // `ureq` would tunnel plain HTTP too, which most proxies refuse.
        let (forwarder, tunnel) =
            if address.scheme == "http" { (proxy.as_ref(), None) } else { (None, proxy.as_ref()) };
        let peer = forwarder.unwrap_or(address);
        // `ureq` is told of plain HTTP alone, since the adapter adds TLS.
        let mut request =
            Request::get(format!("http://{}:{}{}", peer.bracketed_host(), peer.port, address.target)).version(version);
        for &(name, value) in [("Host", &*address.authority), ("Connection", "close")].iter().chain(headers) {
            request = request.header(name, value);
        }
        for (name, server) in [("Authorization", Some(address)), ("Proxy-Authorization", forwarder)] {
            if let Some(credentials) = server.and_then(|server| server.credentials.as_ref()) {
                request = request.header(name, basic(credentials));
            }
        }
        let adapter = Adapter {
            tls: address.is_tls().then(|| tls::settings(&address.host, time)).transpose().map_err(Failure::refused)?,
            target_prefix: forwarder.map(|_| format!("http://{}", address.authority)).unwrap_or_default(),
            is_tunnelled: tunnel.is_some(),
            is_ntrip: address.is_ntrip(),
            gga: self.gga.clone(),
        };
        let silence = Some(self.options.net_timeout);
        let config = Agent::config_builder()
            .proxy(tunnel.map(tunnel_through).transpose()?)
            .max_redirects(0)
            .http_status_as_error(false)
            .timeout_global(Some(self.deadline.saturating_duration_since(Instant::now())))
            .timeout_resolve(silence)
            .timeout_connect(silence)
            .timeout_per_read(silence);
        let connector = ().chain(ConnectProxyConnector::default()).chain(TcpConnector::default()).chain(adapter);
        let agent = Agent::with_parts(config.build(), connector, DefaultResolver::default());
        let failure =
            |error| if proxy.is_some() { Failure::from(error).of("through the proxy") } else { Failure::from(error) };
        let request = request.body(()).map_err(|_| Failure::refused("the address is malformed"))?;
        self.download.begin_request();
        let response = agent.run(request).map_err(failure)?;
        for (name, value) in response.headers() {
            self.download.header(name.as_str(), &String::from_utf8_lossy(value.as_bytes()));
        }
        Ok(response)
    }

    /// Tries again after a failure that may pass, until the deadline. The pause doubles each time,
    /// and is never shorter than the server asks. It does not try again if another server can be asked instead.
    pub(super) fn retrying<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        for retry in 0..if self.download.has_fallback() { 0 } else { self.options.net_retries } {
            let failure = match attempt(self) {
                Err(failure) if failure.cause == Cause::Unreachable => failure,
                result => return result,
            };
            let pause = Duration::from_millis(500 << retry.min(5)).max(failure.retry_after.unwrap_or_default());
            if pause >= self.deadline.saturating_duration_since(Instant::now()) {
                return Err(failure);
            }
            log::warn!("{}: {failure}; trying again", self.download.url());
            thread::sleep(pause);
        }
        attempt(self)
    }
}

/// The failure that an answer's status stands for.
pub(super) fn refusal(response: &Response<Body>, download: &Download) -> Failure {
    let mut failure = Failure::status(response.status().as_u16());
    failure.retry_after = download.retry_after();
    match failure.retry_after {
        Some(pause) => failure.with_hint(format_args!("it asks for a pause of {} s", pause.as_secs())),
        None => failure,
    }
}

fn tunnel_through(proxy: &Address) -> Result<Proxy, ureq::Error> {
    let mut builder = Proxy::builder(ProxyProtocol::Http).host(&proxy.bracketed_host()).port(proxy.port);
    if let Some(credentials) = proxy.credentials.as_deref().map(String::from_utf8_lossy) {
        let (user, password) = credentials.split_once(':').unwrap_or((&credentials, ""));
        builder = builder.username(user).password(password);
    }
    builder.build()
}

pub(super) fn header<'a>(response: &'a Response<Body>, name: &str) -> Option<&'a str> {
    std::str::from_utf8(response.headers().get(name)?.as_bytes()).ok()
}
