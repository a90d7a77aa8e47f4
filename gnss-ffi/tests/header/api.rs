//! `agnss.h`. cbindgen writes each declaration, but sorts them by kind; here they are put back in
//! the order of the sources, a section for each file, so that the header reads as a manual.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use gnss_transport::Receiver;

/// In C a type must come before its first use, here and within a file.
const SECTIONS: &[&str] = &[
    "version.rs",
    "status.rs",
    "logging.rs",
    "sat.rs",
    "time.rs",
    "record/mod.rs",
    "record/gps.rs",
    "record/glonass.rs",
    "record/galileo.rs",
    "record/beidou.rs",
    "record/any.rs",
    "encode.rs",
    "assistance/mod.rs",
    "assistance/set.rs",
    "assistance/choice.rs",
    "assistance/compare.rs",
    "inject/event.rs",
    "inject/link.rs",
    "inject/options.rs",
    "inject/report.rs",
    "session/mod.rs",
    "session/handle.rs",
    "session/control.rs",
    "session/assist.rs",
    "session/sky.rs",
    "session/fix.rs",
    "session/fix_test.rs",
    "session/receive.rs",
    "session/mediatek.rs",
    "inject/step.rs",
    "sender/family.rs",
    "sender/options.rs",
    "sender/calls.rs",
    "sender/report.rs",
    "sender/saver.rs",
    "inject/injector.rs",
    "inject/message_injector.rs",
    "inject/bundle.rs",
    "ublox.rs",
    "casic.rs",
    "epo.rs",
    "decoder/mod.rs",
    "decoder/message.rs",
    "decoder/handle.rs",
    "decoder/parser.rs",
    "decoder/results.rs",
    "decoder/fix.rs",
    "decoder/nmea.rs",
    "decoder/teseo.rs",
    "decoder/mediatek.rs",
    "decoder/novatel.rs",
    "decoder/unistar.rs",
];

const OPENING: &str = include_str!("opening.h");
const CLOSING: &str = "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n";

pub(crate) fn generate() -> String {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let read = |file| fs::read_to_string(src.join(file)).unwrap_or_else(|error| panic!("{file}: {error}"));
    let sources: Vec<_> = SECTIONS.iter().map(read).collect();
    let mut declarations = declarations(&src, sources.iter().flat_map(|source| exported_names(source)));

    let mut header = OPENING.replace("@VERSION@", env!("CARGO_PKG_VERSION"));
    for source in &sources {
        header += &heading(source);
        let mut after_constants_type = false;
        for name in exported_names(source) {
            let declaration = declarations.remove(name).unwrap_or_else(|| panic!("cbindgen left out {name}"));
            let is_constant = name.starts_with("AGNSS_");
            if !(is_constant && after_constants_type) {
                header.push('\n');
            }
            after_constants_type = is_constant || declaration.contains("\ntypedef ") && !declaration.contains('{');
            header = header + &declaration + "\n";
            if name == "AGNSS_RECEIVER_DETECT" {
                header.extend(Receiver::ALL.iter().copied().map(receiver_constant));
            }
        }
    }
    assert!(declarations.is_empty(), "add to SECTIONS the files of {:?}", declarations.keys());
    header + CLOSING
}

fn receiver_constant(receiver: Receiver) -> String {
    let (modules, name, number) = (receiver.modules(), receiver.name().to_uppercase(), receiver.number());
    format!("/** {modules} */\n#define AGNSS_RECEIVER_{name} {number}\n")
}

/// The names that a file's public items have in C, in order.
fn exported_names(source: &str) -> impl Iterator<Item = &str> {
    let items = source.lines().filter(|line| line.starts_with("pub ") && !line.starts_with("pub use"));
    items.filter_map(first_c_name)
}

fn first_c_name(line: &str) -> Option<&str> {
    line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').find(|word| word.to_lowercase().starts_with("agnss_"))
}

/// The file's opening comment: its title in a rule, then its text.
fn heading(source: &str) -> String {
    let mut lines = source.lines().map_while(|line| line.strip_prefix("//!"));
    let title = format!("\n/* ----{} ", lines.next().expect("a section begins with its title"));
    let text: String = lines.map(|line| format!("\n *{line}")).collect();
    if text.is_empty() { format!("{title:-<108} */\n") } else { format!("{title:-<111}{text}\n */\n") }
}

/// What cbindgen writes, by the name declared.
fn declarations<'a>(src: &Path, names: impl Iterator<Item = &'a str>) -> BTreeMap<String, String> {
    let mut config = cbindgen::Config {
        language: cbindgen::Language::C,
        style: cbindgen::Style::Both,
        no_includes: true,
        usize_is_size_t: true,
        line_length: 120,
        tab_width: 4,
        ..Default::default()
    };
    config.export.include = names.map(str::to_owned).collect();
    let mut text = Vec::new();
    cbindgen::Builder::new().with_config(config).with_src(src.join("lib.rs")).generate().unwrap().write(&mut text);
    let text = String::from_utf8(text).unwrap();
    text.split("\n\n").map(str::trim).filter(|block| !block.is_empty()).map(named).collect()
}

fn named(block: &str) -> (String, String) {
    let code = block.split_once("*/\n").map_or(block, |(_, code)| code).lines().next().unwrap();
    let name = match code.split_once('(') {
        _ if code.starts_with('#') => first_c_name(code),
        Some((_, pointer)) if code.starts_with("typedef") => first_c_name(pointer),
        Some((function, _)) => function.rsplit([' ', '*']).next(),
        None => code.trim_end_matches([' ', '{', ';']).rsplit(' ').next(),
    };
    (name.unwrap_or_else(|| panic!("no name in {code}")).to_owned(), tidy(block))
}

/// Types go by their typedefs. A session is shared in Rust, so that it can be cancelled, but every
/// call changes it.
const RESPELLED: [(&str, &str); 3] =
    [("struct agnss_", "agnss_"), ("union agnss_", "agnss_"), ("const agnss_session *", "agnss_session *")];

/// Respells a declaration, and puts a comment of one line on one line.
fn tidy(block: &str) -> String {
    let lines: Vec<_> = block.lines().collect();
    let (mut rest, mut tidied) = (lines.as_slice(), Vec::new());
    while let [line, following @ ..] = rest {
        rest = following;
        tidied.push(match following {
            [text, close, following @ ..] if line.trim() == "/**" && close.trim() == "*/" => {
                rest = following;
                format!("{line}{} */", &text.trim()[1..])
            }
            _ if line.starts_with("typedef struct") || line.starts_with("typedef union") => line.to_string(),
            _ => RESPELLED.iter().fold(line.to_string(), |line, (from, to)| line.replace(from, to)),
        });
    }
    tidied.join("\n")
}
