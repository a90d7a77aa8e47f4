//! A bundle as a source.

use super::*;

fn sorted(mut messages: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    messages.sort();
    messages
}

#[test]
fn a_host_sends_from_a_bundle_what_it_sends_from_its_sources() {
    let set = sample_set();
    let receivers: [(_, &dyn Target); 2] =
        [("teseo", &targets::Teseo::default()), ("ublox", &targets::Ublox::default())];
    for (receiver, target) in receivers {
        let bytes = bundle::write(Name::new(receiver, NOON_S), target, &set).unwrap();
        let expected = host_messages(target, &set, NOON_S);
        assert!(expected.len() >= 75);
        assert_eq!(host_messages(target, &load(&bytes, *set.criteria()), NOON_S), expected, "{receiver}");
        assert_eq!(device_messages(&Bundle::parse(&bytes).unwrap(), &Wanted::new(NOON_S)), expected, "{receiver}");
    }
}

#[test]
fn a_u_blox_bundle_of_last_week_is_stale_although_its_messages_hold_no_week() {
    let (target, later_s) = (targets::Ublox::default(), NOON_S + 7 * 86_400);
    let bytes = bundle::write(Name::new("ublox", NOON_S), &target, &sample_set()).unwrap();
    let selection = load(&bytes, Criteria::new(gps(later_s))).select_at(gps(later_s));
    assert!(selection.chosen().iter().all(|chosen| chosen.record().kind() == gnss_proto::Kind::Almanac));
    assert!(selection.omission_counts()["stale"] == 43);
}

#[test]
fn ubx_messages_are_dated_whatever_the_bundle_is_named() {
    let (set, target) = (sample_set(), targets::Ublox::default());
    let bytes = bundle::write(Name::new("other", NOON_S), &target, &set).unwrap();
    assert_eq!(host_messages(&target, &load(&bytes, *set.criteria()), NOON_S), host_messages(&target, &set, NOON_S));
}

#[test]
fn the_saved_sample_of_version_1_is_read_whole_also_when_joined_to_other_files() {
    let (bytes, criteria) = (version_1(), Criteria::new(gps(NOON_S)));
    let count = Bundle::parse(&bytes).unwrap().records().count() as u64;
    let joined = [&bytes[..], &bytes, b"$GPGSV,1,1,01,12,40,100,35,1*55\r\n", &bytes].concat();
    let summary = source::load(&joined[..], &mut Assistance::new(criteria)).unwrap();
    assert_eq!((summary.formats[0].name(), summary.records, summary.problem_count), ("bundle", 3 * count, 0));
    let sent = device_messages(&Bundle::parse(&bytes).unwrap(), &Wanted::new(NOON_S));
    assert_eq!(sorted(host_messages(&targets::Teseo::default(), &load(&bytes, criteria), NOON_S)), sorted(sent));
}

#[test]
fn a_faulty_bundle_is_refused_by_name_and_costs_only_itself() {
    let bytes = version_1();
    let damaged = [&bytes[..99], &[!bytes[99]], &bytes[100..]].concat();
    let later = format::sealed([&bytes[..4], &[2], &bytes[5..]].concat());
    for (faulty, words) in
        [(&bytes[..9], "cut short"), (&bytes[..900], "cut short"), (&damaged, "damaged"), (&later, "later")]
    {
        let mut set = Assistance::new(Criteria::new(gps(NOON_S)));
        assert!(source::load(faulty, &mut set).unwrap_err().to_string().contains(words) && set.is_empty());
        let summary = source::load(&[&bytes, faulty].concat()[..], &mut set).unwrap();
        assert!(summary.problems[0].message.contains(words) && summary.problem_count == 1 && !set.is_empty());
    }
}
