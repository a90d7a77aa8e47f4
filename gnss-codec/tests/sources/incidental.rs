//! A field that no receiver needs, a filler or a known slip of a writer costs no orbit.

use gnss_proto::Record;
use gnss_proto::select::{Criteria, Omitted};
use gnss_testkit::utc;

use crate::{TODAY, plan, read, read_damaged, sample, stored, try_read};

/// A RINEX field by its satellite, line and column, counted from 0.
type Field = (&'static str, usize, usize);

const UNKNOWN: &str = "9.999000000000E+08";

#[rustfmt::skip]
const INCIDENTAL: [Field; 24] = [
    ("G09", 5, 1), ("G09", 5, 3), ("G09", 7, 0), ("G09", 7, 1), ("G09", 7, 2), ("G09", 7, 3),
    ("R12", 0, 3), ("R12", 3, 3), ("R12", 4, 0), ("R12", 4, 1), ("R12", 4, 2),
    ("E24", 5, 3), ("E24", 6, 2), ("E24", 7, 0), ("E24", 7, 1), ("E24", 7, 3),
    ("C21", 1, 0), ("C21", 5, 1), ("C21", 5, 3), ("C21", 6, 3), ("C21", 7, 0), ("C21", 7, 1), ("C21", 7, 2), ("C21", 7, 3),
];

/// `file` with `text` in a field. A text of more than 19 bytes moves the rest of the line.
fn with(file: &str, (sat, row, column): Field, text: &str) -> String {
    let mut lines: Vec<_> = file.lines().map(String::from).collect();
    let index = lines.iter().position(|line| line.starts_with(sat)).unwrap() + row;
    let mut line = format!("{:80}", lines[index]);
    line.replace_range(4 + 19 * column..23 + 19 * column, &format!("{text:>19}"));
    lines[index] = line.trim_end().into();
    lines.join("\n") + "\n"
}

fn rinex(field: Field, text: &str) -> String {
    with(sample::RINEX3, field, text)
}

#[test]
fn a_bad_value_in_an_incidental_field_reads_as_unknown() {
    let stars = "*".repeat(19);
    let texts = ["NaN", "-nan(ind)", "N/A                ", &stars, "1.#QNAN0000000E+00", "1.0000x0000000E+00"];
    for (file, field) in [sample::RINEX3, &sample::rinex4()].into_iter().flat_map(|file| INCIDENTAL.map(|f| (file, f)))
    {
        let unknown = read(with(file, field, UNKNOWN), TODAY);
        assert_eq!(unknown.len(), 4);
        for text in texts.into_iter().chain(["-7.700000000000E+07", "7.700000000000E+07"]) {
            assert_eq!(read_damaged(with(file, field, text), TODAY), (unknown.clone(), vec![]), "{field:?} {text}");
        }
    }
}

#[test]
fn a_record_may_have_bad_values_in_all_its_incidental_fields() {
    let everywhere = |text| INCIDENTAL.iter().fold(sample::RINEX3.to_owned(), |file, &field| with(&file, field, text));
    for text in ["NaN", "-7.700000000000E+07"] {
        assert_eq!(read(everywhere(text), TODAY), read(everywhere(UNKNOWN), TODAY));
    }
}

#[test]
fn a_last_line_may_lose_its_columns_but_not_its_end() {
    let wide = rinex(("G09", 7, 0), "-3.600000000000E+003");
    assert_eq!(read(wide, TODAY), read(sample::RINEX3, TODAY));
    let (records, problems) = read_damaged(&sample::RINEX3[..sample::RINEX3.len() - 5], TODAY);
    assert_eq!((records.len(), problems.len()), (3, 1));
}

#[test]
fn a_filler_is_a_blank_in_an_optional_field_but_other_text_there_is_damage() {
    for field in [("G09", 5, 2), ("R12", 4, 3), ("E24", 6, 3)] {
        assert_eq!(read(rinex(field, "NaN"), TODAY), read(rinex(field, ""), TODAY));
        for text in ["1.0000x0000000E+00", "7.700000000000E+07"] {
            assert_eq!(read_damaged(rinex(field, text), TODAY).1.len(), 1, "{field:?} {text}");
        }
    }
}

#[test]
fn damage_beside_a_filler_is_reported_under_its_own_name() {
    let (_, problems) = read_damaged(with(&rinex(("C21", 1, 0), "NaN"), ("C21", 1, 1), "x"), TODAY);
    assert_eq!(problems, ["line 31: C21: crs is \"x\", not a number of 19 columns"]);
}

#[test]
fn a_byte_more_or_less_in_a_line_never_alters_a_needed_field() {
    let needed = |file: &[u8]| {
        let (records, summary) = try_read(file, TODAY).unwrap();
        let is_needed = |name| !["tgd2", "aodc", "fit_interval"].contains(&name);
        let values = |record: &Record| {
            record.values().filter(|(field, _)| is_needed(field.name())).map(|(_, value)| value).collect()
        };
        (records.iter().map(values).collect::<Vec<Vec<_>>>(), summary.problem_count)
    };
    let (file, (clean, _)) = (sample::RINEX3.as_bytes(), needed(sample::RINEX3.as_bytes()));
    for at in sample::RINEX3.find("G09").unwrap()..file.len() {
        for (removed, text) in [(1, ""), (0, "0"), (0, " "), (0, "x")] {
            let changed = [&file[..at], text.as_bytes(), &file[at + removed..]].concat();
            let (records, problem_count) = needed(&changed);
            let is_sound = records.iter().all(|record| clean.contains(record)) && records.len() == clean.len();
            assert!(is_sound || problem_count > 0, "{}", String::from_utf8_lossy(&changed));
        }
    }
}

#[test]
fn each_galileo_message_needs_only_its_own_group_delay() {
    let fnav = rinex(("E24", 5, 1), "2.580000000000E+02");
    for text in ["1.0000x0000000E+00", "1.000000000000E+00"] {
        assert_eq!(read(with(&fnav, ("E24", 6, 3), text), TODAY).len(), 4);
        assert_eq!(read_damaged(with(&fnav, ("E24", 6, 2), text), TODAY).1.len(), 1);
    }
}

#[test]
fn a_fit_interval_may_be_in_seconds() {
    let fit = |text| read(rinex(("G09", 7, 1), text), TODAY);
    assert_eq!(fit("2.160000000000E+04"), fit("6.000000000000E+00"));
}

#[test]
fn a_fit_interval_in_minutes_does_not_make_a_record_last_for_days() {
    let fit = |text| read(rinex(("G09", 7, 1), text), TODAY);
    assert_eq!(fit("2.400000000000E+02"), fit("0.000000000000E+00"));
    assert_ne!(fit("1.460000000000E+02"), fit("0.000000000000E+00"));
}

#[test]
fn a_galileo_accuracy_may_be_the_index() {
    assert_eq!(read(rinex(("E24", 6, 0), "1.070000000000E+02"), TODAY), read(sample::RINEX3, TODAY));
    for text in ["-1.000000000000E+00", "2.550000000000E+02", "8.000000000000E+00", "1.075000000000E+02"] {
        let plan = plan(&read(rinex(("E24", 6, 0), text), TODAY)[2..3], Criteria::new(TODAY));
        assert!(matches!(plan.choices()[0].outcome, Err(Omitted::NoAccuracy)), "{text}");
    }

    let Some(bytes) = stored("troubled/galileo_sisa_index.rnx") else { return };
    let at = utc("2025-08-21T07:20:00Z");
    let records = read(bytes, at);
    assert!(records.iter().all(|record| matches!(record, Record::GalileoEphemeris(record) if record.sisa == 107)));
    assert!(plan(&records, Criteria::new(at)).packed().count() >= 3);
}

#[test]
fn an_almanac_is_kept_whatever_its_incidental_fields_hold() {
    let (sem, xml) = (sample::sem(), sample::galileo_xml().replace("<iod>4", "<iod>0"));
    let agp = "20 12 2026 30000\n9 0 2450 61440 20 12 2026 0.3E+05 0.25E-03 0.0E+00 -0.25E-08\n\
               0.32E+00 0.302E+00 -0.22E+00 0.7E-02 0.51537E+04 0.14E+00\n";
    let offsets = "0.000000000E+00  0.000000000E+00";
    for (file, old, new) in [
        (&sem[..], "\n61\n0\n", "\nN/A\n255\n"),
        (&sem, "\n62\n0\n", "\n-1\n2.4\n"),
        (&sem, "\n11\n", "\nNaN\n"),
        (sample::AGL, offsets, "NaN ***************"),
        (sample::AGL, offsets, "0.180000000E+02  0.180000000E+02"),
        (agp, "20 12 2026 0.3E+05", "0 0 0 NaN"),
        (&xml, "<iod>0", "<iod>104"),
        (&xml, "<statusE5b>0", "<statusE5b>n/a"),
        (&xml, "<statusE5a>0</statusE5a>", ""),
    ] {
        assert!(file.contains(old), "{old}");
        assert_eq!(read_damaged(file.replace(old, new), TODAY), (read(file, TODAY), vec![]), "{new}");
    }
}

#[test]
fn an_almanac_of_zeros_is_skipped_and_is_no_damage() {
    let zeroed = |file: &str, numbers: &[&str]| {
        numbers.iter().fold(file.to_owned(), |file, old| file.replacen(old, "0.0E+00", 1))
    };
    let yuma = ["0.9500000000", "5153.700000", "0.1000000000E+001", "-0.700000000", "0.0900000000E+001"];
    let sem = ["5.15370000000000E+03", "3.20000000000000E-01", "-2.20000000000000E-01", "1.40000000000000E-01"];
    let agl: Vec<_> = sample::AGL.lines().nth(2).unwrap().split_whitespace().collect();
    for (file, count) in [
        (zeroed(&sample::yuma().replacen("0.7000000000E-002", "0", 1), &yuma), 2),
        (zeroed(&sample::sem(), &sem), 2),
        (zeroed(sample::AGL, &agl).replacen("1  20 12 2026", "0  0 0 0", 1), 1),
        (zeroed(&sample::galileo_xml(), &["0.0003", "0.9", "-0.03", "0.24"]), 1),
    ] {
        let (records, summary) = try_read(file.as_bytes(), TODAY).unwrap();
        assert_eq!((records.len(), summary.problem_count, summary.skipped["empty almanac"]), (count, 0, 1), "{file}");
    }
}
