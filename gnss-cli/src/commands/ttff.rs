//! `agnss ttff`: the time to first fix and its error, with and without assistance in turn.

use gnss_transport::{FixRun, FixStatistics, FixTest, Spread, Start};
use serde_json::{Value, json};

use super::Run;
use crate::args::{TimedStart, Ttff, spelling};
use crate::exit::{Done, Result, Stop};
use crate::output::{self, Output};
use crate::receiver::{Receiver, StandIn};
use crate::{json, sources};

/// The runs of one kind.
struct Series {
    assisted: bool,
    runs: Vec<FixRun>,
    sum: FixStatistics,
}

impl Series {
    fn of(all: &[FixRun], assisted: bool) -> Option<Self> {
        let runs: Vec<_> = all.iter().copied().filter(|run| run.assistance.is_some() == assisted).collect();
        (!runs.is_empty()).then(|| Self { assisted, runs, sum: FixStatistics::of(all, assisted) })
    }

    fn times_s(&self) -> impl Iterator<Item = Option<f64>> {
        self.runs.iter().map(|run| Some(run.fix?.time.as_secs_f64()))
    }
}

pub(crate) fn run(args: &Ttff, run: &Run) -> Result<Done> {
    let mut test = FixTest::default();
    test.start = if args.start == TimedStart::Cold { Start::Cold } else { Start::Warm };
    (test.runs, test.timeout) = (args.runs, args.timeout);
    test.known_position = args.known_position.or(args.selection.position);
    let (named, has_sources) =
        (args.connection.receiver.map(Into::into), !args.sources.is_empty() || args.selection.online);
    let gathered = sources::gather(&args.sources, &args.selection, &args.network, named, &run.clock)?;
    // Unassisted runs send no time.
    let (loaded, done, clock) = match has_sources {
        true => sources::set_to_send(gathered)?,
        false => sources::set_of(gathered).map(|(set, done)| (set, done, run.clock.clone()))?,
    };
    let mut options = args.encoding.options();
    args.accuracy.apply(&mut options);
    options.time_accuracy_ms = clock.accuracy_ms(options.time_accuracy_ms);
    options.position = args.selection.position;
    let set = has_sources.then_some(loaded.records());
    if set.is_some_and(|set| set.is_empty()) {
        return Err(Stop::failed("there is no ephemeris or almanac to send"));
    }
    set.map_or(Ok(()), |set| test.check(set))?;
    let stand_in = StandIn { position: test.known_position, tracking: true };
    let mut receiver = Receiver::open(&args.connection, stand_in, &clock)?;
    loaded.give_time_to(&mut receiver.session)?;
    receiver.identify()?;

    let (label, mut runs) = (receiver.label(), Vec::new());
    let result = receiver.with_progress(|session| {
        session.test_first_fix(&test, set, &options, |run| {
            runs.push(run);
            let assisted = run.assistance.is_some();
            let number = FixStatistics::of(&runs, assisted).runs;
            log::info!("run {number} of {}, {}: {}{label}", args.runs, kind(assisted), describe(&run));
        })
    });
    let predicted = set.map_or(0, |set| {
        let selection = set.select_at(receiver.session.time());
        selection.chosen().iter().filter(|decision| decision.entry.is_predicted()).count()
    });
    // Runs take minutes, so those that ended are shown whatever stopped the rest.
    let all: Vec<_> = [true, false].into_iter().filter_map(|assisted| Series::of(&runs, assisted)).collect();
    if !all.is_empty() {
        output::report(|out| {
            if run.json {
                return out.line(json::join(to_json(&receiver, &all, args), json!({"predicted": predicted})));
            }
            print(&receiver, &all, args, out)?;
            if predicted > 0 {
                out.line(format_args!(
                    "\nUp to {predicted} of the records of an assisted run were predicted or derived."
                ))?;
            }
            Ok(())
        })?;
    }
    result?;
    if runs.iter().all(|run| run.fix.is_none()) {
        // Each run's warning has given its cause, which need not be the antenna.
        return Err(Stop::failed("no run got a fix"));
    }
    Ok(done.max(Done::fully_if(runs.iter().all(FixRun::is_complete))))
}

fn kind(assisted: bool) -> &'static str {
    if assisted { "assisted" } else { "unassisted" }
}

/// `12.3 s at 48.100010, 11.599990, 1.3 m off`.
fn describe(run: &FixRun) -> String {
    let Some(fix) = run.fix else { return "no fix".into() };
    let place = fix.position.map(|place| format!(" at {:.6}, {:.6}", place.latitude_deg(), place.longitude_deg()));
    let error = run.error_m.map(|error_m| format!(", {error_m:.1} m off"));
    format!("{:.1} s{}{}", fix.time.as_secs_f64(), place.unwrap_or_default(), error.unwrap_or_default())
}

fn to_json(receiver: &Receiver, all: &[Series], args: &Ttff) -> Value {
    let rounded = |figure: Option<f64>| figure.map(|figure| (figure * 1000.0).round() / 1000.0);
    let fix = |run: &FixRun| {
        let position = run.fix?.position?;
        let (latitude, longitude) = (position.latitude_deg(), position.longitude_deg());
        Some(json!({"latitude_deg": latitude, "longitude_deg": longitude, "error_m": rounded(run.error_m)}))
    };
    let mut result = receiver.result("ttff", json!({"start": spelling(&args.start)}));
    for series in all {
        let FixStatistics { time_s, error_m, .. } = series.sum;
        result[kind(series.assisted)] = json!({
            "min_s": rounded(time_s.min),
            "median_s": rounded(time_s.median),
            "p95_s": rounded(time_s.p95),
            "runs_s": series.times_s().map(rounded).collect::<Value>(),
            "min_error_m": rounded(error_m.min),
            "median_error_m": rounded(error_m.median),
            "p95_error_m": rounded(error_m.p95),
            "fixes": series.runs.iter().map(fix).collect::<Value>(),
        });
    }
    result
}

fn print(receiver: &Receiver, all: &[Series], args: &Ttff, out: &mut Output) -> Result<()> {
    out.line(format_args!("Time to first fix after a {} start{}", spelling(&args.start), receiver.label()))?;
    if receiver.is_simulated() {
        out.line("The simulator invents these times and errors: they say nothing of a real module.")?;
    }
    table(all, |sum| sum.time_s, "s", out)?;
    histogram(all, out)?;
    if all.iter().any(|series| series.sum.error_m.min.is_some()) {
        let known = if args.known_position.is_some() { "--known-position" } else { "--position" };
        out.line(format_args!("\nHorizontal error of the first fix, against {known}"))?;
        table(all, |sum| sum.error_m, "m", out)?;
    }
    Ok(())
}

fn table(all: &[Series], figure: fn(&FixStatistics) -> Spread, unit: &str, out: &mut Output) -> Result<()> {
    out.line("\n            runs  no fix  minimum   median     95th")?;
    all.iter().try_for_each(|Series { assisted, sum, .. }| {
        let Spread { min, median, p95, .. } = figure(sum);
        let [min, median, p95] = [min, median, p95].map(|value| value.map_or("-".into(), |x| format!("{x:.1} {unit}")));
        let (name, runs, missed) = (kind(*assisted), sum.runs, sum.runs - sum.fixes);
        out.line(format_args!("{name:<10}  {runs:>4}  {missed:>6}  {min:>7}  {median:>7}  {p95:>7}"))
    })
}

fn histogram(all: &[Series], out: &mut Output) -> Result<()> {
    let Some(longest) = all.iter().flat_map(Series::times_s).flatten().max_by(f64::total_cmp) else { return Ok(()) };
    let round_widths = (0..8).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
    let width = round_widths.into_iter().find(|width| longest < width * 10.0).unwrap_or(longest);
    let mut row = |head: &str, cell: &dyn Fn(&Series) -> String| {
        let cells: String = all.iter().map(|series| format!("  {:<25}", cell(series))).collect();
        out.line(format!("{head:>10}{cells}").trim_end())
    };
    row("", &|_| String::new())?;
    row("seconds", &|series| kind(series.assisted).into())?;
    (0..=(longest / width) as usize).try_for_each(|bin| {
        row(&format!("{}-{}", bin as f64 * width, (bin + 1) as f64 * width), &|series| match series
            .times_s()
            .flatten()
            .filter(|seconds| (seconds / width) as usize == bin)
            .count()
        {
            0 => ".".into(),
            count => format!("{} {count}", "#".repeat((count * 20).div_ceil(series.sum.runs))),
        })
    })
}
