//! `$PMTK314`, which sets how often an L76 prints each sentence.

use gnss_codec::sentence::Sentence;

use crate::printer::SentenceType::{self, *};
use crate::printer::{Rates, read_rate};

pub(super) const FACTORY: Rates = Rates::ALL_BUT_ZDA;

/// The index of each sentence's field. The other fields are for sentences that are not simulated.
const FIELDS: [(usize, SentenceType); 7] = [(0, Gll), (1, Rmc), (2, Vtg), (3, Gga), (4, Gsa), (5, Gsv), (17, Zda)];

/// `None` if a field is no rate. Firmware differs in the count of fields, so any from six on will do.
pub(super) fn read(sentence: &Sentence<'_>) -> Option<Rates> {
    let fields: Vec<_> = sentence.split().1.collect();
    if fields == [b"-1"] {
        return Some(FACTORY);
    }
    let given: Vec<_> = fields.iter().map(|field| read_rate(field, 5)).collect::<Option<_>>()?;
    let mut rates = Rates::OFF;
    for (index, sentence) in FIELDS {
        *rates.of(sentence) = given.get(index).copied().unwrap_or(0);
    }
    (given.len() >= 6).then_some(rates)
}
