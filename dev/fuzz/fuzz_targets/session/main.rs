//! A session's long calls, against each simulated receiver that can be assisted. A recorded script
//! would fall out of step with such a call at its first mutation, so the simulator runs, and the
//! input edits what it says.
//!
//! The input is a byte each for the receiver, the call and its options, and then [`Edit`]s.
#![no_main]

mod link;

use std::time::Duration;

use gnss_fuzz::simulated::{RECEIVERS, SETS, simulator};
use gnss_fuzz::{NOW, assert_printable, file, here};
use gnss_sim::Wire;
use gnss_transport::inject::{Options, Outcome};
use gnss_transport::{Error, ErrorKind, FixStatistics, FixTest, Receiver, Session, SessionOptions, Start, selftest};

use self::link::{Edit, EditedLink};

const BAUD: u32 = 115_200;
const COMMAND_MS: u32 = 3000;
/// Beyond the deadlines of the longest call, a self-test's 14 trials.
const LIMIT_US: u64 = 900_000_000;
/// Saving an L76 has no deadline but those of its 238 polls. Each may be asked twice, and each time wait for
/// its answer and then for those to its repeats.
const L76_SAVE_LIMIT_US: u64 = LIMIT_US + 238 * 2 * 2 * COMMAND_MS as u64 * 1000;
const SAVE: u8 = 5;

fn test_itself(session: &mut Session<EditedLink<'_>>) -> Result<(), Error> {
    let test = selftest::run(session, &SETS[0], here(), |_| Ok(()))?;
    test.findings.iter().for_each(|finding| assert_printable(&format!("{} {}", finding.name, finding.evidence)));
    for line in &test.traffic {
        assert_printable(line);
        // An edit can put anything in a line that is received.
        assert!(line.starts_with('<') || !line.contains("4806."), "the latitude is in the report: {line}");
    }
    _ = test.restored.as_ref().inspect_err(assert_printable);
    test.trials.and(test.restored)
}

fn call(session: &mut Session<EditedLink<'_>>, which: u8, flags: u8) -> Result<(), Error> {
    let flag = |bit: u8| flags >> bit & 1 == 1;
    let mut options = Options::default();
    (options.send_time, options.verify, options.suspend_engine) = (!flag(0), !flag(1), flag(2));
    (options.position, options.timeout_ms) = ((!flag(3)).then(here), 20_000);
    let (set, start) = (&SETS[usize::from(flag(4))], [Start::Cold, Start::Warm, Start::Hot][usize::from(flags % 3)]);
    match which % 8 {
        0 | 1 => session.assist(Some(set), &options).map(drop),
        2 => session.identify().map(|identity| assert_printable(&format!("version {}", identity.version))),
        3 => session.fix().map(drop),
        4 => session.restart(start),
        SAVE => session.save().map(|saved| file::check(saved.bytes())),
        6 => {
            let (mut test, mut runs) = (FixTest::default(), Vec::new());
            (test.start, test.runs, test.timeout, test.known_position) =
                (start, 1, Duration::from_secs(6), Some(here()));
            session.test_first_fix(&test, Some(set), &options, |run| runs.push(run))?;
            assert_eq!([true, false].map(|assisted| FixStatistics::of(&runs, assisted).runs), [1, 1]);
            assert!(runs.iter().all(|run| run.error_m.is_none_or(|metres| (0.0..1.3e7).contains(&metres))), "{runs:?}");
            Ok(())
        }
        _ => test_itself(session),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [receiver, which, flags, ref edits @ ..] = *bytes else { return };
    let (receiver, edits) = (RECEIVERS[usize::from(receiver) % RECEIVERS.len()], Edit::all(edits));
    let is_unedited = edits.is_empty();
    let mut settings = SessionOptions::default();
    (settings.receiver, settings.baud) = ((flags & 0x20 != 0).then_some(receiver), (flags & 0x40 == 0).then_some(BAUD));
    let timeouts = &mut settings.timeouts;
    (timeouts.reply_ms, timeouts.command_ms, timeouts.dump_ms, timeouts.restart_ms) = (1200, COMMAND_MS, 4000, 4000);
    let wire = Wire::new(simulator(receiver, flags & 0x80 != 0), BAUD);
    let limit_us = if (receiver, which % 8) == (Receiver::Mediatek, SAVE) { L76_SAVE_LIMIT_US } else { LIMIT_US };
    let mut session = Session::new(EditedLink::new(wire, edits, settings.baud.unwrap_or(9600), limit_us), &settings);
    session.set_time(NOW);

    if let Err(error) = call(&mut session, which, flags) {
        assert_printable(&error);
        // This also shows that the calls get as far as they are meant to.
        assert!(!is_unedited || matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::NoData), "{error}");
    }
    let injection = session.last_injection();
    injection.records.iter().for_each(assert_printable);
    injection.sky.iter().for_each(assert_printable);
    for record in
        injection.records.iter().filter(|record| matches!(record.outcome, Outcome::Verified | Outcome::Accepted))
    {
        assert!(record.sends > 0, "{record} was never sent");
    }
    assert!(!injection.report.is_complete() || injection.report.refused + injection.report.different == 0);
});
