//! Writes the project's sample files from the synthetic constellation:
//! `cargo run -p gnss-sim --example sample -- data`.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use gnss_codec::{rinex, yuma};
use gnss_proto::{Kind, LeapSeconds, Position, Record, UtcTime};
use gnss_sim::Sky;

const COMMENTS: [&str; 2] = ["GENERATED SAMPLE: THESE ORBITS ARE INVENTED.", "DO NOT SEND THEM TO A REAL RECEIVER."];

/// Each file's name and content.
fn files() -> Result<[(&'static str, String); 2], Box<dyn Error>> {
    let (noon, leap) = (UtcTime::new(2026, 12, 20, 12, 0, 0)?, LeapSeconds::BUILT_IN);
    let (time, sky) = (noon.to_gps(&leap), Sky::synthetic(Position::new(48.1, 11.6, 520.0)?));

    // The satellites well up over the demo's place, and a few more that selection may leave out.
    let mut writer = rinex::Writer::new(Vec::new(), noon)?;
    for record in sky.records(Kind::Ephemeris, time) {
        let look = sky.position().look_at(record.state(time, &leap)?.position_m);
        if look.elevation_deg > 15.0 || record.sat().number() <= 5 {
            writer.write(&record)?;
        }
    }
    let mut ephemerides = String::from_utf8(writer.into_inner())?;
    let after_program = ephemerides.split_inclusive('\n').take(2).map(str::len).sum();
    ephemerides.insert_str(after_program, &COMMENTS.map(|comment| format!("{comment:60}COMMENT\n")).concat());

    let mut almanacs = Vec::new();
    for record in sky.records(Kind::Almanac, time) {
        if let Record::GpsAlmanac(almanac) = record {
            yuma::write(&mut almanacs, &almanac)?;
        }
    }
    Ok([("sample.rnx", ephemerides), ("sample.alm", String::from_utf8(almanacs)?)])
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("give the folder to write to")?);
    files()?.into_iter().try_for_each(|(name, content)| Ok(fs::write(folder.join(name), content)?))
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use gnss_codec::assistance::targets::Teseo;
    use gnss_codec::assistance::{Assistance, Target};
    use gnss_codec::source::{self, Item, Options};
    use gnss_proto::select::Criteria;
    use gnss_testkit::{repository, utc};

    use super::*;

    fn committed(name: &str) -> String {
        fs::read_to_string(repository("data").join(name)).unwrap()
    }

    fn records(content: &str) -> Vec<Record> {
        let mut records = Vec::new();
        let summary = source::read(content.as_bytes(), &Options::new(utc("2026-12-20T12:00:00Z")), |item| {
            if let Item::Record(entry) = item {
                records.push(*entry.record());
            }
            ControlFlow::Continue(())
        });
        assert_eq!(summary.unwrap().problem_count, 0);
        records
    }

    #[test]
    fn the_committed_files_are_current() {
        for (name, content) in files().unwrap() {
            let (old, new) = (records(&committed(name)), records(&content));
            assert_eq!((old.len(), committed(name).lines().count()), (new.len(), content.lines().count()), "{name}");
            for (old, new) in old.iter().zip(&new) {
                for ((field, was), (_, is)) in old.values().zip(new.values()) {
                    // Another platform's sine may round a value the other way.
                    assert!((was - is).abs() <= i64::from(!field.is_count()), "{name}: {} {}", old.sat(), field.name());
                }
            }
        }
        assert!(committed("sample.rnx").contains(COMMENTS[0]));
    }

    #[test]
    fn every_record_of_the_sample_can_be_sent_around_noon() {
        for time in ["2026-12-20T11:50:00Z", "2026-12-20T12:00:00Z", "2026-12-20T12:44:00Z"] {
            let mut set = Assistance::new(Criteria::new(utc(time)));
            for name in ["sample.rnx", "sample.alm"] {
                source::load(committed(name).as_bytes(), &mut set).unwrap();
            }
            let batch = Teseo::default().encode(&set, set.select_at(utc(time)));
            assert!(batch.messages.len() > 60 && batch.messages.len() == batch.selection.decisions().len(), "{time}");
        }
    }
}
