//! Downloading one file.

use std::io::Read;
use std::time::Duration;

use gnss_assist::run::Download;
use ureq::Body;
use ureq::http::Version;

use super::address::Address;
use super::client::{Client, PRODUCT, refusal};
use super::failure::Failure;
use crate::diagnostics::{Progress, printable};

pub(super) const USUAL_DEADLINE: Duration = Duration::from_secs(300);

/// Gives the status of an answer that came whole.
pub(super) fn download(address: &Address, client: &mut Client) -> Result<u16, Failure> {
    let (name, conditions) = (client.download.url().to_string(), client.download.conditions());
    let mut headers = vec![("User-Agent", PRODUCT), ("Accept-Encoding", "identity")];
    headers.extend(conditions.iter().map(|(name, value)| (*name, value.as_str())));
    client.retrying(|client| {
        let waiting = Progress::waiting(&name);
        let response = client.following(address, |client, address| client.get(address, Version::HTTP_11, &headers))?;
        drop(waiting);
        match response.status().as_u16() {
            status @ (200 | 203) => receive(&name, response.into_body(), client.download).map(|()| status),
            304 => Ok(304),
            _ => Err(refusal(&response, client.download)),
        }
    })
}

fn receive(name: &str, body: Body, download: &mut Download) -> Result<(), Failure> {
    Download::check_size(body.content_length().unwrap_or(0))?;
    let progress = match body.content_length() {
        Some(length) => Progress::of(length, "[{bar:30}] {bytes}/{total_bytes} {wide_msg}"),
        None => Progress::new("{spinner} {bytes} {wide_msg}"),
    };
    progress.set_message(printable(name));
    let (mut reader, mut buffer) = (progress.wrap_read(body.into_reader()), [0; 16 * 1024]);
    loop {
        match reader.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(count) => download.body(&buffer[..count])?,
            Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
    }
}
