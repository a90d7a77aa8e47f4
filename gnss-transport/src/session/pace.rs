//! Whether a receiver's reports advance in real time.
//!
//! A link may hold old output: in a server's queue, a driver's buffer, or behind a host that reads slowly.
//! Such reports come faster or slower than they were made, or they stop, or they never leave the link empty.

/// How the stamps must advance against the host's clock. A busy line delays some reports more than others.
#[derive(Clone, Copy)]
pub(super) struct Proof {
    pub(super) length_ms: i64,
    max_lead_ms: i64,
    max_lag_ms: i64,
    /// The link must have been empty meanwhile, which shows that the host has caught up.
    needs_empty_link: bool,
}

impl Proof {
    /// For reports whose time is the expected one, so that they cannot be more than seconds old.
    pub(super) const SHORT: Self =
        Self { length_ms: 2000, max_lead_ms: 500, max_lag_ms: 1000, needs_empty_link: false };
    /// A backlog on a nearly full line drains only a little faster than real time.
    pub(super) const LONG: Self = Self { length_ms: 8000, max_lead_ms: 250, max_lag_ms: 500, needs_empty_link: true };
}

/// A report that lags by more than a proof allows, but by no more than this, does not break the series.
const MAX_DELAY_MS: i64 = 1500;
/// A receiver that has repeated one report for so long will not advance.
const FROZEN_US: u64 = 4_000_000;

#[derive(Clone, Copy, Debug)]
struct Arrival {
    stamp_ms: Option<u32>,
    at_us: u64,
    /// When the link had last been empty before it.
    empty_at_us: u64,
}

/// How a report's stamp follows the one before.
pub(super) enum Change {
    None,
    InStep,
    /// The reports before it are of another time.
    Jump,
}

#[derive(Debug, Default)]
pub(super) struct Pace {
    /// The first report of the series that is in step, and the first report with the latest stamp.
    series: Option<(Arrival, Arrival)>,
    pub(super) last_report_us: u64,
    /// When the link was last found empty.
    pub(super) empty_at_us: u64,
}

impl Pace {
    pub(super) fn note(&mut self, stamp_ms: Option<u32>, now_us: u64, proof: Proof) -> Change {
        let arrival = Arrival { stamp_ms, at_us: now_us, empty_at_us: self.empty_at_us };
        self.last_report_us = now_us;
        let Some((first, latest)) = self.series else {
            self.series = Some((arrival, arrival));
            return Change::None;
        };
        if stamp_ms.is_none() || stamp_ms == latest.stamp_ms {
            return Change::None;
        }
        // Midnight is a jump too, after which the proof begins again.
        let follows = stamp_ms > latest.stamp_ms
            && lead_ms(first, arrival).is_some_and(|ms| (-MAX_DELAY_MS..=proof.max_lead_ms).contains(&ms));
        self.series = Some((if follows { first } else { arrival }, arrival));
        if follows { Change::InStep } else { Change::Jump }
    }

    pub(super) fn is_live(&self, proof: Proof) -> bool {
        let Some((first, latest)) = self.series else { return false };
        let is_in_step = lead_ms(first, latest).is_some_and(|ms| (-proof.max_lag_ms..=proof.max_lead_ms).contains(&ms));
        let has_caught_up = latest.empty_at_us > first.at_us || !proof.needs_empty_link;
        is_in_step && has_caught_up && advance_ms(first, latest) >= Some(proof.length_ms)
    }

    /// Whether reports keep coming, all with one stamp or with none.
    pub(super) fn is_frozen(&self) -> bool {
        self.series.is_some_and(|(_, latest)| self.last_report_us.saturating_sub(latest.at_us) >= FROZEN_US)
    }
}

fn advance_ms(from: Arrival, to: Arrival) -> Option<i64> {
    Some(i64::from(to.stamp_ms?) - i64::from(from.stamp_ms?))
}

/// By how much more the stamps have advanced than the host's clock.
fn lead_ms(from: Arrival, to: Arrival) -> Option<i64> {
    Some(advance_ms(from, to)? - (to.at_us.saturating_sub(from.at_us) / 1000) as i64)
}
