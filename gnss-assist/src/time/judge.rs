//! The one judge of the time. It does no I/O, and all its times are of one instant.
//!
//! Clocks vote: this machine's, each server's and the receiver's. Data and memory cannot tell the time to
//! a second, so they have no vote. They refute a clock that stands alone, and they break a tie.

use gnss_proto::GpsTime;
use gnss_proto::time::{DAY_S, WEEK_S};

use super::interval::{Interval, SLACK_S};
use super::{Doubt, Origin};

/// How far a clock that nothing contradicts is taken to be wrong.
pub(super) const CLOCK_ACCURACY_S: i64 = 3;
/// A dispute about less than this is settled by rank alone, since either time selects the same records.
const SMALL_DISPUTE_S: f64 = 600.0;
const ROLLOVER_S: i64 = 1024 * WEEK_S;
/// A board without a real-time clock starts in 1970 or 2000. A Teseo takes no date before 2018.
const START_OF_2018: GpsTime = GpsTime::from_week(1982, 86_400);

/// What the real orbits of the sources say of the time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Data {
    /// From the first moment at which a record is valid to the last.
    pub(crate) valid: Option<Interval>,
    /// When the newest records are on the air. Only a download of this run is fresh enough to give this.
    pub(crate) on_air: Option<Interval>,
}

/// One server's `Date`.
#[derive(Clone, Debug)]
pub(super) struct Server {
    /// The host and port that were asked.
    pub(super) authority: String,
    pub(super) interval: Interval,
    /// Its answer had records. Any other answer may be a login page's or a proxy's.
    pub(super) has_data: bool,
}

impl Server {
    /// Whether both may be one clock: one machine's, or that of whatever answers for every server.
    fn may_echo(&self, other: &Self) -> bool {
        let [own_host, other_host] =
            [self, other].map(|one| one.authority.rsplit_once(':').map_or(&*one.authority, |(host, _)| host));
        self.interval.agrees(other.interval) && (!self.has_data || !other.has_data || own_host == other_host)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Witnesses {
    pub(super) stated: Option<GpsTime>,
    pub(super) host: GpsTime,
    /// The host's clock only ran on from its last shutdown.
    pub(super) host_was_restored: bool,
    pub(super) host_is_synchronised: bool,
    pub(super) servers: Vec<Server>,
    /// A fix that was seen to advance in real time, with its date as printed.
    pub(super) fix: Option<Interval>,
    pub(super) data: Data,
    /// Two witnesses of an earlier run agreed that this time had passed.
    pub(super) remembered: Option<GpsTime>,
}

impl Witnesses {
    pub(super) fn host_interval(&self) -> Interval {
        Interval::around(self.host, CLOCK_ACCURACY_S, CLOCK_ACCURACY_S)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Verdict {
    /// The best guess, even if there is a doubt.
    pub(super) time: GpsTime,
    /// The greatest error of `time`, unless all the clocks or more than one of them are wrong.
    pub(super) accuracy_s: f64,
    pub(super) origin: Origin,
    pub(super) doubt: Option<Doubt>,
    /// The clocks that agree with `time`.
    pub(super) supporters: Vec<Origin>,
    /// The other clocks, each with the seconds by which it is ahead.
    pub(super) dissenters: Vec<(Origin, f64)>,
    /// Two witnesses say that this time has passed.
    pub(super) has_passed: Option<GpsTime>,
}

#[derive(Clone, Copy)]
struct Voter {
    origin: Origin,
    interval: Interval,
    /// False for a server that gave no records.
    is_known: bool,
}

pub(super) fn is_unset(time: GpsTime) -> bool {
    time < START_OF_2018
}

pub(super) fn judge(witnesses: &Witnesses) -> Verdict {
    let alone = |time, origin, doubt: Option<Doubt>| {
        let (accuracy_s, supporters) = (CLOCK_ACCURACY_S as f64, Vec::from_iter(doubt.is_none().then_some(origin)));
        Verdict { time, accuracy_s, origin, doubt, supporters, dissenters: Vec::new(), has_passed: None }
    };
    if let Some(time) = witnesses.stated {
        return alone(time, Origin::Stated, None);
    }
    let voters = voters(witnesses);
    let allies = |one: &Voter| Vec::from_iter(voters.iter().filter(|other| other.interval.agrees(one.interval)));
    let is_on_air = |one: &Voter| witnesses.data.on_air.is_some_and(|on_air| on_air.agrees(one.interval));
    let score = |one: &Voter| (allies(one).len(), refutation(one, witnesses).is_none(), is_on_air(one));
    let best = voters.iter().map(score).max();
    // Keep the clocks with the best score, and their allies. If at most one witness is wrong, these include the
    // right clocks.
    let is_standing = |one: &&Voter| allies(one).into_iter().any(|ally| Some(score(ally)) == best);
    let standing: Vec<_> = voters.iter().filter(is_standing).copied().collect();
    let Some(winner) = winner(&standing, witnesses.host_is_synchronised) else {
        let doubt = if is_unset(witnesses.host) { Doubt::NotSet } else { Doubt::Restored };
        return alone(witnesses.host, Origin::Host, Some(doubt));
    };

    let time = winner.interval.middle();
    let starts = || standing.iter().map(|one| one.interval.earliest);
    // The latest start and the earliest end may be the wrong clock's, so the second of each bounds the true time.
    let earliest = second_latest(starts().collect()).unwrap_or(winner.interval.earliest);
    let latest =
        second_earliest(standing.iter().map(|one| one.interval.latest).collect()).unwrap_or(winner.interval.latest);
    let accuracy_s = time.seconds_since(earliest).abs().max(time.seconds_since(latest).abs());

    let supporters: Vec<_> = allies(&winner).iter().map(|one| one.origin).collect();
    let has_valid_record = |one: &Voter| witnesses.data.valid.is_some_and(|valid| valid.agrees(one.interval));
    let has_rival = standing.iter().any(|one| !one.interval.agrees(winner.interval) && has_valid_record(one));
    let is_borne_out = has_valid_record(&winner) && (winner.is_known || !has_rival);
    let is_disputed = accuracy_s > SMALL_DISPUTE_S && winner.origin != Origin::Receiver && !is_borne_out;
    let doubt = refutation(&winner, witnesses).filter(|_| supporters.len() == 1);
    let doubt = doubt.or(winner.interval.is_coarse().then_some(Doubt::Inexact));
    let doubt = doubt.or(is_disputed.then_some(Doubt::Disputed));

    let has_passed = second_latest(starts().chain(witnesses.data.on_air.map(|on_air| on_air.earliest)).collect());
    let dissenters = voters.iter().filter(|one| !one.interval.agrees(winner.interval));
    Verdict {
        time,
        accuracy_s,
        origin: winner.origin,
        doubt,
        supporters,
        dissenters: dissenters.map(|one| (one.origin, one.interval.middle().seconds_since(time))).collect(),
        has_passed: has_passed.filter(|_| doubt.is_none()),
    }
}

fn second_earliest(mut times: Vec<GpsTime>) -> Option<GpsTime> {
    times.sort();
    times.get(1).copied()
}

fn second_latest(mut times: Vec<GpsTime>) -> Option<GpsTime> {
    times.sort();
    times.into_iter().nth_back(1)
}

/// The clocks that are known to be fresh, or that another confirms.
fn voters(witnesses: &Witnesses) -> Vec<Voter> {
    let mut all = vec![Voter { origin: Origin::Host, interval: witnesses.host_interval(), is_known: true }];
    // Servers that may share one clock get one vote, from the first that gave records. A server that gave records
    // also wins a tie.
    let by_rank = || {
        [true, false]
            .into_iter()
            .flat_map(|has_data| witnesses.servers.iter().filter(move |one| one.has_data == has_data))
    };
    for (place, server) in by_rank().enumerate() {
        if !by_rank().take(place).any(|earlier| !earlier.interval.is_coarse() && server.may_echo(earlier)) {
            all.push(Voter { origin: Origin::Server, interval: server.interval, is_known: server.has_data });
        }
    }
    all.retain(|one| !is_unset(one.interval.latest));
    let mut dates: Vec<_> = all.iter().map(|one| one.interval.middle()).collect();
    dates.extend(witnesses.data.valid.map(|valid| valid.latest).into_iter().chain(witnesses.remembered));
    let fix = witnesses.fix.map(|fix| without_rollover(fix, &dates)).filter(|fix| !is_unset(fix.latest));
    all.extend(fix.map(|interval| Voter { origin: Origin::Receiver, interval, is_known: true }));

    let exact_allies = |one: &Voter| {
        all.iter().filter(|other| !other.interval.is_coarse() && other.interval.agrees(one.interval)).count()
    };
    let is_restored = |one: &Voter| one.origin == Origin::Host && witnesses.host_was_restored && exact_allies(one) == 1;
    let mut voters: Vec<_> = all.iter().filter(|one| !is_restored(one)).copied().collect();
    // A coarse interval confirms nothing, so it speaks only against a clock that lies outside it.
    let exact: Vec<_> = voters.iter().map(|one| one.interval).filter(|interval| !interval.is_coarse()).collect();
    voters.retain(|one| !one.interval.is_coarse() || !exact.iter().any(|exact| exact.agrees(one.interval)));
    voters
}

/// A receiver counts weeks modulo 1024, so its date is moved by whole rollovers to that of another witness.
pub(super) fn without_rollover(fix: Interval, dates: &[GpsTime]) -> Interval {
    let rollovers_to = |date: &GpsTime| {
        let behind_s = date.seconds() - fix.middle().seconds();
        let count = (behind_s + ROLLOVER_S / 2).div_euclid(ROLLOVER_S);
        // Clocks are often years behind, so move a fix back only to a date that it then matches within an hour.
        let tolerance_s = if count < 0 { 3600 } else { 365 * DAY_S };
        ((behind_s - count * ROLLOVER_S).abs() <= tolerance_s).then_some(count)
    };
    let count = dates.iter().filter_map(rollovers_to).min_by_key(|count| count.abs()).unwrap_or(0);
    fix.plus_micros(count * ROLLOVER_S * 1_000_000)
}

/// Neither a record nor a memory can come from the future.
fn refutation(voter: &Voter, witnesses: &Witnesses) -> Option<Doubt> {
    if voter.interval.is_before(witnesses.remembered) {
        return Some(Doubt::BeforeEarlierRun(voter.origin));
    }
    let first_valid = witnesses.data.valid.map(|valid| valid.earliest);
    voter.interval.is_before(first_valid).then_some(Doubt::BeforeData(voter.origin))
}

/// Prefer a fix to a server, and a server to this machine's clock. But keep this machine's clock if it agrees with
/// the preferred one.
fn winner(standing: &[Voter], host_is_synchronised: bool) -> Option<Voter> {
    let first = |origin| standing.iter().find(|one| one.origin == origin);
    let best = first(Origin::Receiver).or(first(Origin::Server)).or(standing.first())?;
    let keeps_its_time = |host: &&Voter| {
        let outranks_servers = host_is_synchronised && best.origin == Origin::Server;
        host.interval.gap_s(best.interval) <= if outranks_servers { SMALL_DISPUTE_S } else { SLACK_S }
    };
    Some(*first(Origin::Host).filter(keeps_its_time).unwrap_or(best))
}
