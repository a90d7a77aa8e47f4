//! The proxy that the environment names, by curl's rules.

use std::net::IpAddr;

use gnss_assist::run::Url;

use super::Failure;
use super::address::Address;

/// The proxy for `address`, if there is one. NTRIP counts as HTTP.
pub(super) fn for_address(address: &Address) -> Result<Option<Address>, Failure> {
    let variable = |name: &str| {
        [name.into(), name.to_uppercase()].iter().find_map(|name| std::env::var(name).ok().filter(|v| !v.is_empty()))
    };
    let named = variable(if address.is_tls() { "https_proxy" } else { "http_proxy" }).or_else(|| variable("all_proxy"));
    let Some(named) = named.filter(|_| !is_exempt(&address.host, &variable("no_proxy").unwrap_or_default())) else {
        return Ok(None);
    };
    match Url::parse(&named).or_else(|| Url::parse(&format!("http://{named}"))) {
        Some(url) if url.scheme == "http" => Address::of(&url).map(Some).map_err(|failure| failure.of("the proxy")),
        _ => Err(Failure::refused("the proxy in the environment is not an http:// proxy, the only kind supported")),
    }
}

fn is_exempt(host: &str, no_proxy: &str) -> bool {
    let host = host.to_ascii_lowercase();
    no_proxy.to_ascii_lowercase().split([',', ' ']).any(|entry| {
        let domain = entry.trim_start_matches(['*', '.', '[']).trim_end_matches(']');
        let within = host.strip_suffix(domain).is_some_and(|front| front.is_empty() || front.ends_with('.'));
        entry == "*" || (within && !domain.is_empty()) || is_in_network(&host, entry) == Some(true)
    })
}

/// For an entry such as `10.0.0.0/8`.
fn is_in_network(host: &str, entry: &str) -> Option<bool> {
    let (network, prefix) = entry.split_once('/')?;
    let shared_bits = match (host.parse().ok()?, network.parse().ok()?) {
        (IpAddr::V4(host), IpAddr::V4(network)) => (host.to_bits() ^ network.to_bits()).leading_zeros(),
        (IpAddr::V6(host), IpAddr::V6(network)) => (host.to_bits() ^ network.to_bits()).leading_zeros(),
        _ => return None,
    };
    Some(shared_bits >= prefix.parse().ok()?)
}

#[cfg(test)]
mod tests {
    use super::is_exempt;

    #[test]
    fn no_proxy_takes_domains_and_networks() {
        let list = "localhost, .Example.org,10.0.0.0/8,[::1]";
        assert!(["localhost", "example.org", "a.example.org", "10.1.2.3", "::1"].iter().all(|h| is_exempt(h, list)));
        assert!(!["notexample.org", "11.0.0.1", "org", "other."].iter().any(|host| is_exempt(host, list)));
        assert!(is_exempt("any", "*") && !is_exempt("any", ""));
    }
}
