//! The tool's HTTP and NTRIP client. The library says what to fetch, and takes the answer.

mod address;
mod caster;
mod client;
mod failure;
mod http;
mod netrc;
mod ntrip;
mod proxy;
mod tls;
mod transport;

use gnss_assist::run::{Download, Unfetched};
use gnss_assist::time::JudgedClock;
use gnss_proto::Position;

use self::address::Address;
use self::client::Client;
use self::failure::Failure;
use crate::args::Network;

/// Fills `download`, and gives the status of its answer. `position` is for a caster that waits for one.
pub(crate) fn transfer(
    download: &mut Download,
    options: &Network,
    clock: &JudgedClock,
    position: Option<Position>,
) -> Result<u16, Unfetched> {
    let address = Address::of(download.url())?;
    let usual_deadline = if address.is_ntrip() { ntrip::USUAL_DEADLINE } else { http::USUAL_DEADLINE };
    let mut client = Client::new(download, options, usual_deadline, clock);
    if !address.is_ntrip() {
        return Ok(http::download(&address, &mut client)?);
    }
    client.gga = position.map(|position| caster::gga(&position, clock.now().to_utc(clock.leap())));
    Ok(ntrip::collect(address, &mut client).map(|()| 200)?)
}
