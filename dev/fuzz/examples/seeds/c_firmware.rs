//! Inputs of the `c_firmware` target that get past its first checks, in the order in which it takes them.

use agnss::encode::{agnss_decode_packed, agnss_packed, agnss_packed_to_record};
use agnss::inject::{agnss_bundle_options, agnss_inject_options, agnss_link_options};
use agnss::record::agnss_record;
use agnss::time::agnss_position;
use gnss_codec::assistance::Assistance;
use gnss_codec::bundle::{self, Name};
use gnss_codec::framer::{Framing, Scan};
use gnss_codec::source;
use gnss_fuzz::{NOW, here};
use gnss_proto::Kind;
use gnss_proto::select::Criteria;
use gnss_sim::Sky;
use gnss_transport::inject::Options;
use gnss_transport::{AnyDialect, Receiver};

use crate::c_api::{filled, zeros};
use crate::{Seeds, casic, epo, receivers, ublox};

/// A time in the same slot as `NOW`.
const UNIX_S: u32 = 1_797_725_400;

/// Each message of `said`, after its length and a pause of 30 ms.
pub(crate) fn pieces(said: &[u8]) -> Vec<u8> {
    let said = gnss_fuzz::mend::sentences(said);
    let piece = |at: usize| match AnyDialect::scan(&said[at..], 0, true) {
        Scan::Frame(_, length @ ..254) => Some([&[length as u8 + 2, 3], &said[at..at + length], b"\r\n"].concat()),
        _ => None,
    };
    (0..said.len()).filter_map(piece).flatten().collect()
}

/// The records of each system's first satellite, and EPO for two.
pub(crate) fn small_set() -> Assistance {
    let mut set = Assistance::new(Criteria::new(NOW));
    let records = [Kind::Ephemeris, Kind::Almanac].map(|kind| Sky::synthetic(here()).records(kind, NOW)).concat();
    records.into_iter().filter(|record| record.sat().number() == 1).for_each(|record| set.add(record));
    source::load(&gnss_testkit::epo::file(NOW, 1, 1..=2)[..], &mut set).unwrap();
    set
}

pub(crate) fn bundle_for(receiver: Receiver, set: &Assistance) -> Vec<u8> {
    bundle::write(Name::new(receiver.name(), UNIX_S), &*receiver.target(&Options::default()).unwrap(), set).unwrap()
}

/// A bundle and an injection for each receiver.
fn assistance() -> Seeds {
    let set = small_set();
    let replies = [&ublox::procedures()[0], &casic::procedures()[0], &epo::replies()[0], &epo::replies()[1]]
        .map(|said| pieces(said));

    let mut seeds = Seeds::new();
    let receivers = [Receiver::Ublox, Receiver::Casic, Receiver::Mediatek, Receiver::Airoha, Receiver::Teseo];
    for (index, receiver) in (0..).zip(receivers) {
        let target = receiver.target(&Options::default()).unwrap();
        let bundle = bundle_for(receiver, &set);
        seeds.push([&[1, index, 6], &zeros::<agnss_bundle_options>()[..], &[0; 9], &bundle].concat());

        let Some(replies) = replies.get(usize::from(index)) else { continue };
        let batch = target.encode(&set, set.select_at(NOW));
        let messages: Vec<_> = batch.messages.into_iter().flat_map(|message| message.bytes).collect();
        let options = zeros::<(agnss_link_options, agnss_inject_options, agnss_position, i64)>();
        let length = (messages.len() as u16).to_ne_bytes();
        seeds.push([&[2, index, 15, 0], &options[..], &length, &messages, replies].concat());
    }
    seeds
}

pub(crate) fn seeds(streams: &Seeds) -> Seeds {
    let mut seeds = assistance();
    for size in [0, 255] {
        seeds.extend(streams.iter().map(|stream| [&[0, 0, size, 6], &stream[..]].concat()));
    }
    seeds.extend([2, 3].map(|receiver| [&[3, receiver, 255][..], &[0; 8], &epo::files()[0]].concat()));
    for sentence in receivers::teseo().iter().take(receivers::packed().len()) {
        let decode = |to: Option<&mut _>| unsafe { agnss_decode_packed(sentence.as_ptr().cast(), sentence.len(), to) };
        let (packed, _) = filled::<agnss_packed>(decode);
        let (_, record) = filled::<agnss_record>(|to| agnss_packed_to_record(Some(&packed), to));
        seeds.extend([0, 5].map(|encoder| [&[4, encoder, 200], &record[..]].concat()));
    }
    let utc = [&[0; 8][..], &2450u16.to_ne_bytes(), &[0, 18, 137, 7, 18]].concat();
    seeds.extend([2, 7].map(|encoder| [&[4, encoder, 200], &utc[..]].concat()));
    seeds.extend((0..9).map(|encoder| [&[4, encoder, 200][..], &[0; 32]].concat()));
    seeds
}
