//! Reading the angles that a receiver shows.

use std::collections::BTreeMap;

use gnss_codec::framer::Frame;
use gnss_codec::navigation::SatelliteList;
use gnss_codec::nmea::{InView, Message};
use gnss_codec::sentence::Sentence;
use gnss_proto::{Sat, Systems};

type Talker = [u8; 2];

/// More than any receiver has, so that a faulty one cannot make memory grow.
const MAX_GROUPS: usize = 64;
const MAX_LISTED: usize = 128;

/// The satellites in a receiver's latest GSV sentences or binary lists.
#[derive(Clone, Debug, Default)]
pub struct ShownSky {
    /// The last whole group of each talker and signal. It replaces the one before, so that a
    /// satellite which the receiver has dropped is dropped here too.
    groups: BTreeMap<(Talker, Option<u8>), Vec<InView>>,
    /// The group under way, with the signal of its first sentence. An LC79D changes that in mid-group.
    arriving: BTreeMap<Talker, (Option<u8>, Vec<InView>)>,
    /// The last binary list for each set of systems that one speaks for.
    lists: Vec<(Systems, Vec<InView>)>,
}

impl ShownSky {
    /// Takes any frame, and uses it if it is a GSV or a [`SatelliteList`].
    pub fn hear_frame(&mut self, frame: &Frame<'_>) {
        if let Some(sentence) = Sentence::from_frame(frame) {
            self.hear(&sentence);
        } else if let Some(list) = SatelliteList::in_frame(frame) {
            self.lists.retain(|(systems, _)| *systems != list.systems());
            self.lists.push((list.systems(), list.iter().map(|listed| listed.in_view).collect()));
        }
    }

    /// Takes any sentence, and uses it if it is a GSV.
    pub fn hear(&mut self, sentence: &Sentence<'_>) {
        let Ok(Some(Message::Gsv(gsv))) = Message::parse(sentence) else { return };
        if self.groups.len() + self.arriving.len() >= MAX_GROUPS {
            (self.groups, self.arriving) = Default::default();
        }
        let talker = gsv.talker.letters();
        let (signal, mut listed) =
            self.arriving.remove(&talker).filter(|_| gsv.sentence > 1).unwrap_or((gsv.signal_id, Vec::new()));
        listed.extend(gsv.satellites());
        listed.truncate(MAX_LISTED);
        if gsv.sentence >= gsv.sentences {
            self.groups.insert((talker, signal), listed);
        } else {
            self.arriving.insert(talker, (signal, listed));
        }
    }

    /// Each satellite that has angles, with its elevation and azimuth in whole degrees.
    ///
    /// Receivers write blanks, or zero for both, where they do not know the angles. GSV does not
    /// count for a system that has a binary list: gpsd makes GSV from that list, and renumbers the satellites.
    pub fn angles(&self) -> BTreeMap<Sat, (i8, u16)> {
        let with_angles = |listed: &InView| Some((listed.id.sat?, (listed.elevation_deg?, listed.azimuth_deg?)));
        let is_known = |&(_, angles): &(Sat, (i8, u16))| angles != (0, 0) && (-90..=90).contains(&angles.0);
        let has_list = |sat: Sat| self.lists.iter().any(|(systems, _)| systems.contains(sat.system()));
        let in_sentences = self.groups.values().flatten().filter(|listed| !listed.id.sat.is_some_and(has_list));
        let in_lists = self.lists.iter().flat_map(|(_, listed)| listed);
        in_sentences.chain(in_lists).filter_map(with_angles).filter(is_known).collect()
    }
}
