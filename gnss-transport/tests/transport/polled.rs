//! The calls of a polled session. `polled_parity` compares its operations with the blocking calls.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex};
use std::{io, thread};

use gnss_codec::navigation::Solution;
use gnss_proto::LeapSeconds;
use gnss_sim::{Fault, Manners, Teseo, Ublox, Wire};
use gnss_testkit::{deadline, navigation};
use gnss_transport::inject::{Engine, Options};
use gnss_transport::{Error, ErrorKind, Event, Finished, Operation, PolledSession, Receiver, SessionOptions, Step};

use crate::models::*;
use crate::polled_host::{Feeding, Host, pending};
use crate::support::*;

for_models!(all { an_answer_that_was_queued_before_the_operation_is_no_answer });

fn host<M: Model>(faults: &[Fault]) -> Host<M> {
    Host::new(indoors(38_400, faults), &known(M::KIND, 38_400))
}

fn assist(options: Options) -> Operation {
    Operation::Assist(Some(Arc::new(gps_set(3))), options)
}

fn suspending() -> Operation {
    assist(options(|o| o.suspend_engine = true))
}

#[track_caller]
fn assert_complete(result: Result<Finished, Error>) {
    assert!(
        matches!(result, Ok(Finished::Assisted(report)) if report.is_complete() && report.total == 3),
        "{result:?}"
    );
}

/// The whole sentences that a Teseo with a fix prints in three seconds.
fn output_with_a_fix() -> Vec<u8> {
    let mut output = Wire::new(Teseo::new(Manners::St, START).with_sky(sky()).with_fix(), 38_400).read(3 * SECOND_US);
    output.truncate(output.iter().rposition(|&byte| byte == b'\n').unwrap() + 1);
    output
}

#[test]
fn the_baud_rate_is_found_and_the_injection_is_paced_for_it() {
    for baud in [9600, 19_200, 115_200, 921_600] {
        let mut host = Host::new(indoors::<Teseo>(baud, &[]), &SessionOptions::default());
        assert_complete(host.run(assist(at_home())));
        let identity = host.session.identity().unwrap().unwrap();
        assert_eq!((identity.receiver, identity.baud), (Receiver::Teseo, Some(baud)));
        let records = host.link.sent.windows(2).filter(|pair| pair[0].address() == "PSTMEPHEM");
        assert!(records.map(|pair| pair[1].start_us - pair[0].end_us).min() >= Some(20_000), "{baud}");
    }
}

/// The rates that a search asks for on a silent port that lacks the rate `missing`, and the search's error.
fn search(baud: Option<u32>, missing: u32) -> (Vec<u32>, Error) {
    let (asked, mut settings) = (Arc::new(Mutex::new(Vec::new())), SessionOptions::default());
    settings.baud = baud;
    let shared = asked.clone();
    let set_baud = move |baud| {
        shared.lock().unwrap().push(baud);
        if baud == missing { Err(io::Error::other("no such rate")) } else { Ok(()) }
    };
    let error = PolledSession::with_baud_search(&settings, set_baud).and_then(|session| {
        let mut host = host::<Teseo>(&[Fault::Mute]);
        host.session = session;
        host.run(Operation::Identify)
    });
    (std::mem::take(&mut asked.lock().unwrap()), error.unwrap_err())
}

#[test]
fn a_search_skips_a_rate_that_the_port_lacks_and_goes_back_to_the_first() {
    let (asked, error) = search(None, 38_400);
    assert_eq!((&asked[..4], asked.last()), (&[9600, 115_200, 38_400, 57_600][..], Some(&9600)));
    assert!(error.to_string().contains("silent at 9600, 115200, 57600,"), "{error}");
}

#[test]
fn a_given_rate_is_set_once_and_a_port_that_refuses_the_first_rate_gives_no_session() {
    let (asked, error) = search(Some(38_400), 0);
    assert_eq!((asked, error.kind()), (vec![38_400], ErrorKind::NoAnswer));
    let (asked, error) = search(None, 9600);
    assert!(asked == [9600] && error.to_string().contains("no such rate"), "{error}");
}

#[test]
fn a_running_operation_makes_the_other_calls_busy_and_is_not_disturbed_by_them() {
    let mut host = host::<Teseo>(&[]);
    assert!(host.session.poll(0, &mut |_| {}) == Step::Done && host.session.result().is_none());
    host.run(Operation::Identify).unwrap();
    host.session.start(assist(at_home())).unwrap();
    // Before the first poll, and in the middle.
    for writes in [0, 4] {
        host.run_until_writes(writes);
        let session = &mut host.session;
        let errors = [
            session.start(Operation::Fix).err(),
            session.set_time(START.plus_seconds(86_400), LeapSeconds::BUILT_IN, 0).err(),
            session.last_injection().err(),
            session.identity().err(),
        ];
        assert_eq!(errors.map(|error| error.map(|error| error.kind())), [Some(ErrorKind::Busy); 4]);
        assert!(session.result().is_none(), "the result of the operation before is gone");
    }
    assert_complete(host.finish(&mut |_| {}));
    assert_complete(host.run(assist(at_home())));
    assert!(host.link.receiver().clock_error_us().unwrap().abs() < 2_000_000);
}

#[test]
fn a_cancel_after_any_write_restarts_a_suspended_engine() {
    let mut whole = host::<Teseo>(&[]);
    assert_complete(whole.run(suspending()));
    let place = |address| whole.link.addresses().iter().position(|sent| *sent == address).unwrap();
    let while_suspended = place("PSTMGPSSUSPEND") + 1..place("PSTMGPSRESTART");
    assert!(while_suspended.len() >= 3);
    for writes in while_suspended {
        let mut host = host::<Teseo>(&[]);
        host.session.start(suspending()).unwrap();
        host.run_until_writes(writes);
        host.session.canceller().cancel();
        assert_eq!(host.finish(&mut |_| {}).unwrap_err().kind(), ErrorKind::Cancelled);
        assert_eq!(host.link.addresses()[writes..], ["PSTMGPSRESTART"]);
        assert_eq!(host.session.last_injection().unwrap().report.engine, Engine::Restarted);
        assert!(!host.link.receiver().is_suspended());
    }
}

#[test]
fn a_cancel_between_operations_ends_only_the_next() {
    let mut host = host::<Teseo>(&[]);
    host.session.canceller().cancel();
    assert_eq!(host.run(assist(at_home())).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(host.link.writes.is_empty());
    assert_complete(host.run(assist(at_home())));
}

#[test]
fn between_operations_each_whole_message_is_an_event() {
    let (output, mut host) = (output_with_a_fix(), host::<Teseo>(&[]));
    let lines: Vec<_> = output.split_inclusive(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end).collect();
    for size in [1, 7, output.len()] {
        let (mut messages, mut fixes) = (Vec::new(), 0);
        for chunk in output.chunks(size) {
            host.session.handle_input(chunk, host.link.now_us, &mut |event| {
                let Event::Message(frame) = event else { panic!("{event:?}") };
                fixes += usize::from(Solution::in_frame(&frame).is_some_and(|found| found.has_fix == Some(true)));
                messages.push(frame.bytes.trim_ascii_end().to_vec());
            });
        }
        assert!(messages == lines && fixes >= 3, "chunks of {size}: {} of {} messages", messages.len(), lines.len());
        assert_complete(host.run(assist(at_home())));
        // The end of the sentence that the operation may have left unfinished.
        host.session.handle_input(b"\r\n", host.link.now_us, &mut |_| {});
    }
}

#[test]
fn a_queued_fix_is_not_the_present_one_though_it_arrives_after_the_operation_began() {
    for (size, turns) in [1, 16, 128].into_iter().flat_map(|size| [(size, 0), (size, 1)]) {
        let mut host = host::<Teseo>(&[]);
        host.feeding = Feeding::PerPoll(size);
        host.session.start(Operation::Fix).unwrap();
        assert!((0..turns).all(|_| host.turn(&mut |_| {})));
        host.queued = output_with_a_fix().into();
        let result = host.finish(&mut |_| {});
        assert!(matches!(result, Ok(Finished::Fix(None))), "chunks of {size}: {result:?}");
    }
}

#[test]
fn a_fix_that_was_queued_is_not_the_present_one_for_a_host_that_polls_every_10_ms() {
    let mut host = host::<Teseo>(&[]);
    // This is more than three times what the line carries, so the host catches up.
    (host.feeding, host.queued) = (Feeding::PerPoll(128), output_with_a_fix().into());
    host.session.start(Operation::Fix).unwrap();
    while !host.queued.is_empty() && host.turn(&mut |_| {}) {
        host.link.now_us += 10_000;
    }
    let result = host.finish(&mut |_| {});
    assert!(matches!(result, Ok(Finished::Fix(None))), "{result:?}");
}

#[test]
fn a_message_behind_a_false_header_is_heard_though_no_more_input_comes() {
    for feeding in [Feeding::LikeBlocking(usize::MAX), Feeding::PerPoll(usize::MAX)] {
        let mut host = host::<Ublox>(&[Fault::Mute]);
        host.feeding = feeding;
        host.session.start(Operation::Fix).unwrap();
        host.turn(&mut |_| {});
        // The header of a UBX frame of 512 bytes, which never come.
        host.queued = [&b"\xB5\x62\x01\x35\x00\x02"[..], &navigation::nav_pvt(false)].concat().into();
        let result = host.finish(&mut |_| {});
        assert!(matches!(result, Ok(Finished::Fix(None))), "{feeding:?}: {result:?}");
    }
}

fn an_answer_that_was_queued_before_the_operation_is_no_answer<M: Model>() {
    let mut settings = SessionOptions::default();
    settings.baud = Some(38_400);
    let mut earlier = Host::new(indoors::<M>(38_400, &[]), &settings);
    earlier.run(Operation::Identify).unwrap();
    for size in [1, 16, 128] {
        let identify_if_queued_after = |writes| {
            let mut host = Host::new(indoors::<M>(38_400, &[Fault::Mute]), &settings);
            host.feeding = Feeding::PerPoll(size);
            host.session.start(Operation::Identify).unwrap();
            host.run_until_writes(writes);
            host.queued = earlier.input.clone().into();
            let result = host.finish(&mut |_| {}).map_err(|error| error.kind());
            result.map(|_| host.session.identity().unwrap().unwrap().receiver)
        };
        assert_eq!(identify_if_queued_after(0), Err(ErrorKind::NoAnswer), "chunks of {size}");
        let asked = earlier.link.writes.len().max(1);
        assert_eq!(identify_if_queued_after(asked), Ok(M::KIND), "the same bytes count after the question");
    }
}

#[test]
fn after_a_panic_in_the_events_closure_the_operation_goes_on_and_the_session_is_usable() {
    let kinds: [fn(Event<'_>) -> bool; 2] =
        [|event| matches!(event, Event::Sending(_)), |event| matches!(event, Event::Message(_))];
    for is_fatal in kinds {
        let mut host = host::<Teseo>(&[]);
        host.session.start(suspending()).unwrap();
        host.run_until_writes(if is_fatal(Event::Sending(&[])) { 5 } else { 0 });
        let finish = AssertUnwindSafe(|| host.finish(&mut |event| assert!(!is_fatal(event), "the host's own panic")));
        assert_eq!(panic::catch_unwind(finish).unwrap_err().downcast_ref(), Some(&"the host's own panic"));
        assert_complete(host.finish(&mut |_| {}));
        assert!(!host.link.receiver().is_suspended());
        assert_complete(host.run(assist(at_home())));
    }
}

#[test]
fn a_session_moves_to_another_thread_in_the_middle_of_an_operation() {
    let [mut staying, mut host] = [(); 2].map(|()| host::<Teseo>(&[]));
    assert_complete(staying.run(suspending()));
    host.session.start(suspending()).unwrap();
    host.run_until_writes(4);
    while host.link.writes.len() < 7 {
        let (mut session, now_us) = (host.session, host.link.now_us);
        let poll = thread::spawn(move || (pending(session.poll(now_us, &mut |_| {})), session));
        let step;
        (step, host.session) = deadline::within("the poll", || poll.join().unwrap());
        host.serve(step.unwrap(), &mut |_| {});
    }
    assert_complete(host.finish(&mut |_| {}));
    assert_eq!(host.link.writes, staying.link.writes);
}
