//! The manual page in `share/` follows from the command line.
//! `AGNSS_BLESS=1 cargo test -p gnss-cli --bin agnss manual` writes it anew.

use std::path::Path;
use std::{env, fs};

use clap::{Arg, Command, CommandFactory};

use crate::args::{Cli, EXIT_STATUS};

const DESCRIPTION: &str = "agnss sends time, position, ephemerides and almanacs to a GNSS receiver, so that it gets a \
    fix sooner, and reports what the receiver confirmed. It assists Teseo, u-blox, MediaTek, Airoha and CASIC \
    receivers, and writes files for a Nordic nRF91. It takes RINEX, RTCM 3, YUMA, SEM, .agl, Galileo XML and EPO data, its own bundles, and the output of \
    Teseo, u-blox, CASIC, MediaTek, NovAtel and UniStar receivers. Data goes to standard output; progress and \
    diagnostics go to standard error.";

const ENVIRONMENT: [(&str, &str); 8] = [
    ("AGNSS_SOURCE_LIST", "The file with the list of servers for --online, in place of the built-in one."),
    ("AGNSS_NTRIP_CREDENTIALS", "user:password for an NTRIP URL that has none."),
    ("NETRC", "The file with logins for servers, in place of ~/.netrc."),
    ("http_proxy, https_proxy, all_proxy, no_proxy", "An HTTP proxy, and the hosts that are reached without it."),
    ("SSL_CERT_FILE", "The certificates to trust, in PEM, in place of the system's and the built-in ones."),
    ("SSL_CERT_DIR", "A folder of certificates to trust, in place of the system's."),
    ("XDG_CACHE_HOME", "Holds the folder agnss, with the last good download of each URL."),
    ("AGNSS_SIM_PORT", "Set by agnss sim for its command: the simulator's port."),
];

const EXAMPLES: [(&str, &str); 4] = [
    ("Assist a module from public servers", "agnss inject --port /dev/ttyUSB0 --online"),
    ("Assist a module from a broadcast file", "agnss inject --port /dev/ttyUSB0 --position 48.1,11.6 brdc.rnx.gz"),
    ("Save its records, to inject them after a power cut", "agnss save --port /dev/ttyUSB0 -o records.nmea"),
    ("Try a fault without hardware", "agnss inject --port sim:corrupt=G05 brdc.rnx.gz"),
];

/// Text as roff takes it.
fn roff(text: impl ToString) -> String {
    let text = text.to_string().replace('\\', r"\e").replace('-', r"\-").replace('`', "");
    let line = |line: &str| format!("{}{line}", if line.starts_with(['.', '\'']) { r"\&" } else { "" });
    text.lines().filter(|line| !line.is_empty()).map(line).collect::<Vec<_>>().join("\n.br\n")
}

fn paragraph(tag: &str, text: &str) -> String {
    format!(".TP\n\\fB{}\\fR\n{}\n", roff(tag), roff(text))
}

fn option(arg: &Arg) -> String {
    let short = arg.get_short().map(|short| format!("-{short}, ")).unwrap_or_default();
    let mut text = arg.get_long_help().or(arg.get_help()).map(ToString::to_string).unwrap_or_default();
    if arg.get_action().takes_values() {
        text.extend(arg.get_default_values().iter().map(|value| format!(" [default: {}]", value.to_string_lossy())));
        let values = arg.get_possible_values().into_iter();
        text.extend(values.map(|value| format!("\n{}: {}", value.get_name(), value.get_help().unwrap_or_default())));
    }
    paragraph(&format!("{short}{arg}"), &text)
}

/// One page for all commands. Options that several share are described once, under their heading.
fn manual(mut cli: Command) -> String {
    cli.build();
    let mut page = format!(
        ".TH AGNSS 1 \"\" \"agnss\" \"User Commands\"\n.SH NAME\nagnss \\- {}\n",
        roff(cli.get_about().unwrap())
    );
    page += &format!(
        ".SH SYNOPSIS\n\\fBagnss\\fR \\fICOMMAND\\fR [\\fIOPTIONS\\fR]\n.SH DESCRIPTION\n{}\n.SH COMMANDS\n",
        roff(DESCRIPTION)
    );
    let mut shared: Vec<(String, Vec<String>)> = Vec::new();
    for command in cli.get_subcommands_mut().filter(|command| command.get_name() != "help") {
        let usage = command.render_usage().to_string().replace("Usage: ", "");
        page += &format!(".SS {}\n{}.\n", roff(usage), roff(command.get_about().unwrap()));
        let mut borrowed = Vec::new();
        for arg in command.get_arguments().filter(|arg| arg.get_id() != "help") {
            let Some(heading) = arg.get_help_heading() else {
                page += &option(arg);
                continue;
            };
            if !shared.iter().any(|(known, _)| known == heading) {
                shared.push((heading.into(), Vec::new()));
            }
            let (_, options) = shared.iter_mut().find(|(known, _)| known == heading).unwrap();
            options.extend(Some(option(arg)).filter(|text| !options.contains(text)));
            borrowed.push(heading.to_uppercase());
        }
        borrowed.dedup();
        page += &format!(".PP\nSee also {}.\n", borrowed.join(", "));
    }
    page.extend(
        shared.iter().map(|(heading, options)| format!(".SH {}\n{}", heading.to_uppercase(), options.concat())),
    );
    page += &format!(".SH EXIT STATUS\n{}\n.SH ENVIRONMENT\n", roff(EXIT_STATUS.replace(". ", ".\n")));
    page.extend(ENVIRONMENT.map(|(name, text)| paragraph(name, text)));
    page += ".SH EXAMPLES\n";
    page.extend(EXAMPLES.map(|(purpose, line)| format!(".TP\n{}:\n{}\n", roff(purpose), roff(line))));
    page
}

#[test]
fn the_manual_page_is_current() {
    let (path, text) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("share/agnss.1"), manual(Cli::command()));
    if env::var_os("AGNSS_BLESS").is_some() {
        fs::write(&path, &text).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == text, "share/agnss.1 is stale: run this test with AGNSS_BLESS=1");
}

#[test]
fn the_manual_pages_examples_are_accepted() {
    for (_, line) in EXAMPLES {
        Cli::command().try_get_matches_from(line.split(' ')).unwrap();
    }
}
