//! What a session needs of a Teseo.

use gnss_codec::assistance::targets;
use gnss_codec::framer::Frame;
use gnss_codec::teseo::Packed;
use gnss_proto::select::{Criteria, is_timely};
use gnss_proto::{Kind, Sat};

use super::judge::{Inject, Slot};
use super::{Dump, EnabledSystems};
use crate::shared::error::{Error, ErrorKind};
use crate::shared::hosted::{Choice, Hosted, Injecting, Listing, Outcomes, OwnSlots, Reader, Save};
use crate::shared::options::{Clock, Options};
use crate::shared::report::Report;
use crate::shared::restart::Start;

pub(super) const HOSTED: Hosted = Hosted {
    // Only the simulator tells the two apart.
    choices: &[
        Choice { name: "teseo", aliases: &["st", "pnt"], help: "ST Teseo, as in the Lantronix PNT" },
        Choice {
            name: "l89",
            aliases: &["l26"],
            help: "Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records",
        },
    ],
    target: Some(|options| Box::new(targets::Teseo::new(options.glonass_signs))),
    enabled_systems: Some(|| Box::new(EnabledSystems::new())),
    listing: Some(Listing { ask: |with_almanacs| Box::new(Dump::before_injection(with_almanacs)), real_records_in }),
    keeps: |kind, start| start == Start::Hot || kind == Kind::Almanac,
    adjust_sky: |sky, options| sky.with_glonass_signs(Some(options.glonass_signs)),
    save: Some(Save::sentences(|_| Box::new(Dump::new()))),
};

impl Reader for Dump {}

fn real_records_in(frame: &Frame<'_>, criteria: &Criteria) -> Vec<(Sat, Kind)> {
    let real =
        Packed::in_message(frame.bytes).filter(|packed| !packed.is_predicted()).and_then(|real| real.to_record().ok());
    let valid = real.filter(|record| record.validate().is_ok() && is_timely(record, criteria));
    valid.map(|record| (record.sat(), record.kind())).into_iter().collect()
}

pub(super) fn slots(messages: &[&[u8]]) -> Result<Box<dyn OwnSlots>, Error> {
    let slots: Option<Vec<_>> = messages.iter().map(|message| Packed::in_message(message).map(Slot::new)).collect();
    Ok(Box::new(slots.ok_or_else(|| Error::new(ErrorKind::InvalidArgument, "a message is no Teseo record"))?))
}

impl OwnSlots for Vec<Slot> {
    fn injection(&mut self, options: &Options, clock: Clock) -> Result<Box<dyn Injecting + '_>, Error> {
        Ok(Box::new(Inject::new(self, options, clock)?))
    }
}

impl Injecting for Inject<'_> {
    fn so_far(&self) -> (Report, Outcomes) {
        (self.report(), self.slots().iter().map(|slot| (slot.outcome(), slot.sends())).collect())
    }
}
