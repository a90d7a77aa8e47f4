//! What a set refuses.

use gnss_assist::{Error, Set, Source};
use gnss_testkit::{Scratch, repository};

use crate::set::{empty_set, gps_at};

#[test]
fn a_url_is_refused_and_its_password_is_not_shown() {
    let mut set = empty_set();
    let error = set.add_file("https://me:secret@127.0.0.1/brdc.rnx").unwrap_err();
    assert!(matches!(&error, Error::Url(scheme) if scheme == "https"), "{error:?}");
    assert!(error.to_string().contains("does not download") && !format!("{error} {error:?}").contains("secret"));
    assert!(set.is_untouched());
}

#[cfg(unix)]
#[test]
fn a_port_is_refused_and_not_read() {
    use gnss_sim::{Pty, Teseo, Wire};

    let pty = Pty::spawn(Wire::new(<Teseo as crate::models::Model>::new(), 9600)).unwrap();
    let path = pty.path().to_owned();
    let name = path.display().to_string();
    let error = gnss_testkit::deadline::within("add_file", move || empty_set().add_file(path)).unwrap_err();
    assert!(matches!(&error, Error::Port(port) if *port == name), "{error:?}");
}

#[test]
fn a_missing_file_and_one_of_no_known_kind_are_named_and_change_nothing() {
    let (mut set, scratch) = (gps_at(None), Scratch::new("missing"));
    let error = set.add_file(scratch.join("absent.rnx")).unwrap_err();
    assert!(matches!(error, Error::Open(..)) && error.to_string().contains("absent.rnx: "), "{error}");
    let error = set.add_source(Source::new("letter", &b"Dear reader,\n"[..])).unwrap_err();
    assert!(matches!(error, Error::Read(..)) && error.to_string().starts_with("letter: "), "{error}");
    assert_eq!((set.tally().sources, set.records().select_at(set.criteria().at).chosen().len()), (0, 32));
}

#[test]
fn prediction_is_refused_after_a_record_or_a_source_and_for_days_out_of_range() {
    let mut with_a_source = empty_set();
    with_a_source.add_file(repository("data/sample.alm")).unwrap();
    for mut set in [gps_at(None), with_a_source] {
        assert!(matches!(set.predict(3, false), Err(Error::PredictionTooLate)));
    }
    let predict = |days, derive_almanacs| Set::predict(&mut empty_set(), days, derive_almanacs);
    for (days, derive_almanacs) in [(0, false), (8, false), (8, true)] {
        assert!(matches!(predict(days, derive_almanacs), Err(Error::Invalid(_))), "{days}");
    }
    assert!(predict(0, true).is_ok() && predict(1, false).is_ok() && predict(7, true).is_ok());
}
