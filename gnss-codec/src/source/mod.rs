//! Reads anything that holds orbits or a receiver's output, and finds the format from the content.
//!
//! A source may be several files joined end to end, compressed, in UTF-16 or inside a saved HTTP
//! response. It is read as a stream, in fixed memory, so it may also be a pipe or a live port.
//!
//! ```
//! use gnss_codec::assistance::Assistance;
//! use gnss_codec::source;
//! use gnss_proto::{GpsTime, select::Criteria};
//!
//! let log = "[12:00:01] $PSTMALMANAC,12,32,0c1a06907c1a971160fd0800fa0da141ae9f0600d912e90075669700490f8000\n\
//!            [12:00:02] $PSTMALMANAC,13,32,0d1a06\n";
//! let mut assistance = Assistance::new(Criteria::new(GpsTime::from_week(1562, 0)));
//! let summary = source::load(log.as_bytes(), &mut assistance)?;
//! assert_eq!(assistance.select_at(assistance.criteria().at).chosen().len(), 1);
//! assert_eq!(summary.problems[0].place, source::Place::Line(2));
//! # Ok::<(), source::Error>(())
//! ```

mod bundle;
mod detect;
mod encoding;
mod messages;
mod parts;
mod stream;
mod undated;
mod wrong_kind;

use std::io::Read;
use std::ops::ControlFlow;

use crate::assistance::Assistance;
use crate::decoder::{Body, Message};
pub use crate::reading::{Error, Format, Item, Options, Place, Problem, Summary};
use crate::receivers::ublox;

/// Gives `sink` every item of a source as its bytes arrive, until the end or until `sink` breaks.
///
/// Damage is an [`Item::Problem`], and reading goes on. So is a reader that fails with
/// [`UnexpectedEof`](std::io::ErrorKind::UnexpectedEof), which is a download that was cut off.
/// After an [`Error::Corrupt`] the items already given are not to be trusted.
pub fn read(
    mut reader: impl Read,
    options: &Options,
    mut sink: impl FnMut(Item<'_>) -> ControlFlow<()>,
) -> Result<Summary, Error> {
    let reference = options.source_time.filter(|_| !options.live).unwrap_or(options.reference);
    parts::read_source(&mut reader, &Options { reference, ..*options }, &mut sink)
}

/// Offers every record of a source that has a date to `assistance`, which is left as it was if the source fails.
pub fn load(reader: impl Read, assistance: &mut Assistance) -> Result<Summary, Error> {
    load_with(reader, &assistance.criteria().into(), assistance)
}

/// [`load`] with other options than those that follow from the set's criteria.
pub fn load_with(reader: impl Read, options: &Options, assistance: &mut Assistance) -> Result<Summary, Error> {
    load_filtered(reader, options, assistance, &mut |_| true)
}

/// [`load_with`] for the items that `takes` lets through. It is shown every item.
#[doc(hidden)]
pub fn load_filtered(
    reader: impl Read,
    options: &Options,
    assistance: &mut Assistance,
    takes: &mut dyn FnMut(&Item<'_>) -> bool,
) -> Result<Summary, Error> {
    let (mut grown, mut is_full) = (assistance.clone(), false);
    // A leap count is as old as the first record that follows it.
    let mut leap_count_s = None;
    // The starts of the first and of the latest set of the EPO file that is being read.
    let mut epo_starts = None;
    let summary = read(reader, options, |item| {
        match item {
            _ if !takes(&item) => {}
            Item::Record(entry) if entry.has_guessed_day() => {}
            Item::Record(entry) => {
                if let Some(count_s) = leap_count_s.take() {
                    grown.offer_dated_leap_seconds(count_s, entry.record().epoch(&options.leap));
                }
                grown.add(entry)
            }
            Item::LeapSeconds(count_s) => leap_count_s = Some(count_s),
            Item::Ionosphere(model, time) => grown.offer_ionosphere(model, time),
            Item::Utc(utc) => grown.offer_utc(utc),
            Item::Epo(record) => {
                // An earlier set begins another file.
                let same_file = epo_starts.filter(|&(_, latest)| latest <= record.start());
                let file_start = same_file.map_or(record.start(), |(first, _)| first);
                epo_starts = Some((file_start, record.start()));
                grown.offer_epo(record, file_start);
            }
            Item::Message(Message { body: Body::Ublox(ublox::Message::Database(entry)), .. }) => {
                is_full |= !grown.add_database_entry(*entry);
            }
            Item::Ano(ano) => grown.offer_ano(ano),
            Item::Message(_) | Item::Problem(_) => {}
        }
        ControlFlow::Continue(())
    })?;
    if is_full {
        return Err(Error::WrongKind("larger than any u-blox's database: it has over 4096 entries".to_owned()));
    }
    *assistance = grown;
    Ok(summary)
}
