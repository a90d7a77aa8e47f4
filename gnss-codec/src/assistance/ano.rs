//! u-blox's own predictions in a set.

use std::collections::BTreeMap;

use gnss_proto::{GpsTime, Sat};

use super::Assistance;
use crate::receivers::ublox::Ano;

/// Their name in warnings and errors.
pub(super) const ANO: &str = "u-blox's own predictions (MGA-ANO) for an M8 or later";
/// Enough for the longest file, five weeks of every system. It bounds the memory to about 1 MiB.
const MAX_FRAMES: usize = 6000;

/// By their day and satellite.
pub(super) type AnoFrames = BTreeMap<(GpsTime, Sat), Ano>;

impl Assistance {
    /// Offers one of u-blox's predictions, in place of any of the same day and satellite. Of very many,
    /// those furthest from the reference time are forgotten.
    pub fn offer_ano(&mut self, ano: Ano) {
        let (at, frames) = (self.criteria().at, &mut self.extras.ano);
        frames.insert((ano.start(), ano.sat()), ano);
        if frames.len() > MAX_FRAMES {
            let ends = frames.keys().next().into_iter().chain(frames.keys().next_back());
            let furthest = ends.copied().max_by_key(|(start, _)| (start.seconds() - at.seconds()).abs());
            furthest.and_then(|key| frames.remove(&key));
        }
    }

    /// Whether it has EPO records or u-blox's predictions of a wanted system that are valid at `at`.
    pub fn has_opaque_orbits_at(&self, at: GpsTime) -> bool {
        self.epo_at(at).is_ok() || self.ano_at(at).is_ok_and(|frames| !frames.is_empty())
    }

    /// The frames of the wanted systems for the day of `at`. Fails, saying why, if there are only other days'.
    pub(super) fn ano_at(&self, at: GpsTime) -> Result<Vec<&Ano>, String> {
        let criteria = self.criteria();
        let wanted = || self.extras.ano.values().filter(|ano| criteria.systems.contains(ano.sat().system()));
        let valid: Vec<_> = wanted().filter(|ano| (ano.start()..ano.end()).contains(&at)).collect();
        let utc = |time: GpsTime| time.to_utc(&criteria.leap);
        match (wanted().find(|ano| ano.start() > at), wanted().next_back()) {
            (Some(next), _) if valid.is_empty() => Err(format!(
                "u-blox's predictions (MGA-ANO) are not yet valid: their next day begins at {}; check the clock",
                utc(next.start())
            )),
            (_, Some(last)) if valid.is_empty() => {
                Err(format!("u-blox's predictions (MGA-ANO) expired at {}; get a newer file", utc(last.end())))
            }
            _ => Ok(valid),
        }
    }
}
