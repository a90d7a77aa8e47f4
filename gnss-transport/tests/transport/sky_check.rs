//! The sky check, against simulated Teseos that misunderstand and against real GSV logs.

use gnss_codec::assistance::Assistance;
use gnss_codec::sentence::Sentence;
use gnss_codec::teseo::GlonassSigns;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Kind, LeapSeconds, Position, Sat, System};
use gnss_sim::{Fault, Manners, Sky, Teseo};
use gnss_transport::inject::Options;
use gnss_transport::sky::{Cause, ExpectedSky, ShownSky, SystemSky, Verdict};
use gnss_transport::{Receiver, Session};

use crate::support::{AssistWith, SECOND_US, START, Virtual, all_slots, here, known, options, sky, teseo};

/// A place and time from a seed, and the records of its sky.
pub(crate) struct Scene {
    pub(crate) position: Position,
    pub(crate) time: GpsTime,
    pub(crate) set: Assistance,
    manners: Manners,
}

impl Scene {
    pub(crate) fn new(seed: u32, kinds: &[Kind]) -> Self {
        // Multiples of an irrational number spread evenly.
        let spread = |step: f64| (f64::from(seed) * step + 0.5).fract();
        let latitude_deg = (2.0 * spread(0.754_877_666) - 1.0).asin().to_degrees();
        let position = Position::new(latitude_deg, 360.0 * spread(0.569_840_291) - 180.0, 100.0).unwrap();
        let time = START.plus_micros((spread(0.618_033_989) * 30.0 * 86_400e6) as i64);
        let mut criteria = Criteria::new(time);
        criteria.position = Some(position);
        let (mut set, sky) = (Assistance::new(criteria), Sky::synthetic(position));
        kinds.iter().flat_map(|&kind| sky.records(kind, time)).for_each(|record| set.add(record));
        Self { position, time, set, manners: [Manners::St, Manners::Quectel][seed as usize % 2] }
    }

    pub(crate) fn teseo(&self) -> Teseo {
        Teseo::new(self.manners, self.time).with_sky(Sky::synthetic(self.position))
    }

    pub(crate) fn session(&self, teseo: Teseo, faults: &[Fault]) -> Session<Virtual<Teseo>> {
        let link = Virtual::new(teseo, 115_200, &[faults, &[Fault::Indoors]].concat());
        let mut session = Session::new(link, &known(Receiver::Teseo, 115_200));
        session.set_time(self.time);
        session
    }

    /// The systems that do not agree after an injection.
    fn complaints(&self, faults: &[Fault], change: impl FnOnce(&mut Options)) -> Vec<(System, Verdict, Cause)> {
        let mut session = self.session(self.teseo(), faults);
        let mut options = options(change);
        options.position = options.position.or(Some(self.position));
        assert!(session.assist(Some(&self.set), &options).unwrap().is_complete());
        let sky = &session.last_injection().sky;
        assert!(sky.len() >= 3);
        sky.iter().filter_map(|sky| Some((sky.system, sky.verdict, sky.cause?))).collect()
    }
}

#[test]
fn a_plain_receiver_is_never_accused() {
    for seed in 0..200 {
        let kinds = if seed % 10 == 0 { Kind::Almanac } else { Kind::Ephemeris };
        assert_eq!(Scene::new(seed, &[kinds]).complaints(&[], |_| {}), [], "seed {seed}");
    }
}

#[test]
fn each_misunderstanding_is_named_and_no_other() {
    use System::*;
    let variants = [
        (Fault::GlonassComplement, Glonass, Cause::GlonassSigns(GlonassSigns::Magnitude)),
        (Fault::GalileoWeek, Galileo, Cause::Epoch),
        (Fault::GalileoId, Galileo, Cause::Ids(1)),
        (Fault::BeidouWeek, Beidou, Cause::Epoch),
    ];
    for (fault, system, cause) in variants {
        let mut named = 0;
        for seed in 0..20 {
            let complaints = Scene::new(seed, &[Kind::Ephemeris]).complaints(&[fault], |_| {});
            // Misread orbits may all lie below the horizon, and then there is nothing to compare.
            if !matches!(complaints[..], [(only, Verdict::NotShown, _)] if only == system) {
                assert_eq!(complaints, [(system, Verdict::Disagrees, cause)], "{fault}, seed {seed}");
                named += 1;
            }
        }
        assert!(named >= if fault == Fault::BeidouWeek { 10 } else { 20 }, "{fault} was named in {named} of 20 scenes");
    }
}

#[test]
fn what_a_receiver_does_not_show_is_not_held_against_it() {
    let scene = Scene::new(1, &[Kind::Ephemeris]);
    assert_eq!(scene.complaints(&[Fault::SystemOff(System::Beidou)], |_| {}), [], "it says so, and is sent none");
    let unused = scene.complaints(&[Fault::SystemUnused(System::Beidou), Fault::NoSettings], |_| {});
    assert_eq!(unused, [(System::Beidou, Verdict::NotShown, Cause::SystemNotListed)]);
    for fault in [Fault::NoAngles, Fault::ZeroAngles] {
        let complaints = scene.complaints(&[fault], |_| {});
        assert!(
            complaints.len() == 4
                && complaints.iter().all(|one| (one.1, one.2) == (Verdict::NotShown, Cause::NoAngles))
        );
    }
    assert_eq!(scene.complaints(&[Fault::Nmea4], |_| {}), []);
}

#[test]
fn the_option_that_it_suggests_makes_the_sky_agree() {
    let scene = Scene::new(2, &[Kind::Ephemeris, Kind::Almanac]);
    let complement = |options: &mut Options| options.glonass_signs = GlonassSigns::Complement;
    assert_eq!(scene.complaints(&[Fault::GlonassComplement], complement), []);
    let [(_, _, cause)] = scene.complaints(&[], complement)[..] else { panic!() };
    assert!(cause.to_string().ends_with("try --glonass-signs magnitude"), "{cause}");
}

#[test]
fn it_waits_two_seconds_at_most_and_only_with_a_position_and_a_read_back() {
    let run = |change: fn(&mut Options)| {
        let mut session = teseo(Manners::St, 115_200, &[Fault::NoAngles, Fault::Indoors]);
        let mut options = options(change);
        options.position = options.position.xor(Some(here()));
        session.assist_with(&all_slots(), &options).unwrap();
        (session.link().now_us, session.last_injection().sky.len())
    };
    let (waiting, at_once) = (run(|_| {}), run(|options| options.sky_wait_ms = 0));
    assert_eq!((waiting.0 - at_once.0, waiting.1), (2 * SECOND_US, 4));
    assert_eq!((run(|options| options.verify = false).1, run(|options| options.position = Some(here())).1), (0, 0));
}

fn shown(lines: &[String]) -> ShownSky {
    let mut shown = ShownSky::default();
    lines.iter().for_each(|line| shown.hear(&Sentence::parse(line.as_bytes()).unwrap()));
    shown
}

/// The GPS check for a receiver at `observer` that shows these angles.
fn gps_check(observer: &Position, angles: &[(Sat, i32, i32)]) -> SystemSky {
    let line = |(index, (sat, elevation, azimuth)): (usize, &(Sat, i32, i32))| {
        format!("$GPGSV,{},{},,{},{elevation},{azimuth},", angles.len(), index + 1, sat.number())
    };
    let orbits = sky().records(Kind::Ephemeris, START);
    let expected = ExpectedSky::new(orbits, angles.iter().map(|one| one.0), observer, START, &LeapSeconds::BUILT_IN);
    expected.compare(&shown(&angles.iter().enumerate().map(line).collect::<Vec<_>>())).remove(0)
}

#[test]
fn azimuth_does_not_count_at_the_zenith_but_does_lower_down() {
    let record = sky().records(Kind::Ephemeris, START)[0];
    let [x, y, z] = record.state(START, &LeapSeconds::BUILT_IN).unwrap().position_m;
    let (latitude, longitude) = (z.atan2(x.hypot(y)).to_degrees(), y.atan2(x).to_degrees());
    let beneath = Position::new(latitude, longitude, 0.0).unwrap();
    for azimuth in [0, 90, 180, 359] {
        assert_eq!(gps_check(&beneath, &[(record.sat(), 89, azimuth)]).verdict, Verdict::Agrees);
    }
    // From 30 degrees further south it stands due north, where azimuth wraps.
    let south = Position::new(latitude - 30.0, longitude, 0.0).unwrap();
    let elevation = south.look_at([x, y, z]).elevation_deg as i32;
    let verdicts = [359, 0, 10].map(|azimuth| gps_check(&south, &[(record.sat(), elevation, azimuth)]));
    assert_eq!(verdicts.each_ref().map(|sky| sky.verdict), [Verdict::Agrees, Verdict::Agrees, Verdict::Disagrees]);
    assert_eq!(verdicts[2].cause, Some(Cause::TimeOrPosition));
}

#[test]
fn a_new_group_replaces_the_last_and_blank_or_zero_angles_are_passed_over() {
    let lines = ["$GPGSV,1,1,01,07,10,100,", "$GPGSV,2,1,04,01,00,000,,02,,,30,03,00,120,", "$GPGSV,2,2,04,04,45,000,"];
    let angles = shown(&lines.map(String::from)).angles();
    let listed: Vec<_> = angles.iter().map(|(sat, angles)| (sat.to_string(), *angles)).collect();
    assert_eq!(listed, [("G03".into(), (0, 120)), ("G04".into(), (45, 0))]);
}

/// gpsd's own decoding of each log is kept beside it, with every sentence before its reports.
#[test]
fn the_satellites_of_real_logs_are_those_that_gpsd_names() {
    let logs = ["mtk-3329", "st-teseo-liv4f", "quectelLC79D", "ublox-zed-f9p-nmea", "polarx2", "furuno_gl_ga"];
    for log in logs.into_iter().chain(["gp-320fw-2019-04-07-coldboot"]) {
        let ending = if log.starts_with("ublox") { "chk.gz" } else { "chk" };
        let Some(text) = gnss_testkit::corpus_bytes(&format!("nmea/{log}.log.{ending}")) else { return };
        let (mut shown, mut ours, mut theirs) = (ShownSky::default(), Vec::new(), Vec::new());
        for line in String::from_utf8_lossy(&text).lines() {
            if let Ok(sentence) = Sentence::parse(line.as_bytes()) {
                shown.hear(&sentence);
                ours.extend(shown.angles().into_iter().map(|(sat, angles)| (sat.to_string(), angles)));
            }
            let report: serde_json::Value = serde_json::from_str(line).unwrap_or_default();
            for listed in report["satellites"].as_array().into_iter().flatten() {
                let [gnss, svid, elevation, azimuth] = ["gnssid", "svid", "el", "az"].map(|name| listed[name].as_f64());
                if let (Some(gnss), Some(svid), Some(elevation), Some(azimuth)) = (gnss, svid, elevation, azimuth) {
                    let name = format!("{}{:02}", char::from(b"GSEC-JR"[gnss as usize]), svid as u32 % 100);
                    theirs.extend(
                        ((elevation, azimuth) != (0.0, 0.0)).then_some((name, (elevation as i8, azimuth as u16))),
                    );
                }
            }
        }
        let [ours, theirs] = [ours, theirs].map(std::collections::BTreeSet::from_iter);
        assert!(theirs.len() > 3, "{log}");
        assert_eq!(ours, theirs, "{log}");
    }
}
