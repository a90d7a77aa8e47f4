//! How long the run at boot holds the port.

use std::fs;

use gnss_assist::run::Visit;
use gnss_codec::rinex;
use gnss_proto::{Kind, LeapSeconds, Position};
use gnss_sim::{Manners, Sky, Teseo};
use gnss_testkit::{Scratch, repository, utc};
use gnss_transport::{Session, SessionOptions};

use super::{Line, arguments, complete_run};
use crate::args::Source;

#[test]
fn at_9600_baud_with_a_remembered_position_the_boot_unit_holds_the_port_for_less_than_12_s() {
    let (scratch, time, leap) = (Scratch::new("boot"), utc("2026-12-20T12:00:00Z"), LeapSeconds::BUILT_IN);
    let sky = Sky::synthetic(Position::new(48.1, 11.6, 520.0).unwrap());
    let mut writer = rinex::Writer::new(Vec::new(), time.to_utc(&leap)).unwrap();
    sky.records(Kind::Ephemeris, time).iter().for_each(|record| _ = writer.write(record).unwrap());
    fs::write(scratch.join("all.rnx"), writer.into_inner()).unwrap();
    let settings = fs::read_to_string(repository("packaging/systemd/agnss.conf")).unwrap();
    let options = settings.lines().find_map(|line| line.strip_prefix("BOOT_OPTIONS=")).unwrap().trim_matches('"');
    let mut args = arguments(&scratch.join("state"), &format!("--if-needed --offline {options}"));
    args.sources.push(Source::File(scratch.join("all.rnx")));

    let run = |teseo: Teseo| {
        let mut session = Session::new(Line::new(teseo, 9600), &SessionOptions::default());
        (complete_run(&args, time, &mut session).0, session)
    };
    for manners in [Manners::St, Manners::Quectel] {
        let cold = || Teseo::new(manners, time).with_sky(sky.clone());
        assert!(matches!(run(cold().with_fix()).0.visit(), Some(Visit::NotNeeded)));
        let (ended, session) = run(cold());
        let Some(Visit::Injected(_, injection)) = ended.visit() else { panic!("it has a fix") };
        let Line { wire, now_us, .. } = session.link();
        println!("{} records in {} ms", injection.report.sent, now_us / 1000);
        assert!(injection.report.sent >= 40 && wire.receiver().records().count() == injection.report.sent);
        assert!(*now_us < 12_000_000 && wire.stats().last_byte_us <= Some(*now_us), "{now_us} us");
    }
}
