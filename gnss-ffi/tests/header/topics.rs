//! Which declaration goes into which header. In C a type must come before its first use, here and within a file.

pub(crate) struct Topic {
    /// The header is `agnss_NAME.h`.
    pub(crate) name: &'static str,
    /// Its line in `agnss.h`.
    pub(crate) summary: &'static str,
    /// Earlier topics whose types it uses.
    pub(crate) needs: &'static [&'static str],
    pub(crate) sections: &'static [Section],
}

pub(crate) enum Section {
    /// A source file under its own opening comment, without the items that a `Picked` takes.
    File(&'static str),
    /// Items of any files, under this title. `*` ends a prefix.
    Picked(&'static str, &'static str),
}

use Section::{File, Picked};

/// Files whose items are all picked.
pub(crate) const OTHER_FILES: &[&str] = &["session/handle.rs", "inject/event.rs", "inject/step.rs"];

pub(crate) const TOPICS: &[Topic] = &[
    Topic {
        name: "session",
        summary: "The main job: from a file into any receiver, blocking or from a poll() loop",
        needs: &[],
        sections: &[
            File("status.rs"),
            File("time.rs"),
            File("assistance/from_file.rs"),
            Picked(
                "Events, while a session works",
                "agnss_event_type AGNSS_EVENT_* agnss_stage agnss_notice agnss_event agnss_event_callback agnss_fix \
                 agnss_fix_callback",
            ),
            File("inject/link.rs"),
            Picked("The signs of a Teseo's GLONASS records", "agnss_glonass_signs AGNSS_GLONASS_SIGNS_*"),
            File("inject/options.rs"),
            Picked("Injection: what came of it", "agnss_outcome AGNSS_OUTCOME_* agnss_inject_report"),
            Picked(
                "A session that blocks\n\nA session is a receiver on a link. Its calls end by a deadline, and can be \
                 cancelled. The first one finds the\nreceiver and its baud rate, as far as the options leave them \
                 open. A call on a session that is in use is\n`AGNSS_ERROR_BUSY`.",
                "agnss_session agnss_session_open agnss_session_inject agnss_session_inject_result \
                 agnss_session_cancel agnss_session_close",
            ),
            Picked("The steps of a state machine", "agnss_step"),
            File("session/polled.rs"),
        ],
    },
    Topic {
        name: "library",
        summary: "The library's version, and its log",
        needs: &["session"],
        sections: &[File("version.rs"), File("logging.rs")],
    },
    Topic {
        name: "records",
        summary: "Satellites, and their ephemerides and almanacs as structs",
        needs: &["session"],
        sections: &[
            File("sat.rs"),
            File("record/mod.rs"),
            File("record/gps.rs"),
            File("record/glonass.rs"),
            File("record/galileo.rs"),
            File("record/beidou.rs"),
            File("record/any.rs"),
        ],
    },
    Topic {
        name: "encode",
        summary: "Single messages for each kind of receiver",
        needs: &["records"],
        sections: &[File("encode.rs"), File("ublox.rs"), File("casic.rs"), File("epo.rs")],
    },
    Topic {
        name: "set",
        summary: "A set that is kept: more sources, a new time or position, prediction, and what it would send",
        needs: &["encode"],
        sections: &[
            File("assistance/set.rs"),
            File("assistance/choice.rs"),
            File("assistance/plan.rs"),
            File("assistance/compare.rs"),
        ],
    },
    Topic {
        name: "reports",
        summary: "An injection in detail: its stages, notices and proof, each record, and the sky check",
        needs: &["records"],
        sections: &[
            Picked("Stages, as `agnss_stage`", "AGNSS_STAGE_*"),
            Picked("Notices, as `agnss_notice`", "AGNSS_NOTICE_*"),
            File("inject/report.rs"),
            File("session/assist.rs"),
            File("session/sky.rs"),
        ],
    },
    Topic {
        name: "control",
        summary: "A session's other calls: identify, restart, save, listen, and ask for or time a fix",
        needs: &["records"],
        sections: &[
            Picked(
                "Other links, and the receiver's identity",
                "agnss_read_callback agnss_write_callback agnss_session_open_callbacks agnss_session_clear_cancel \
                 agnss_identity agnss_session_identify",
            ),
            File("session/control.rs"),
            File("session/fix.rs"),
            File("session/receive.rs"),
            File("session/operations.rs"),
            File("session/fix_test.rs"),
            File("session/mediatek.rs"),
        ],
    },
    Topic {
        name: "run",
        summary: "Staying assisted: the judged time, what to download, the state folder, and publishing bundles",
        needs: &["set"],
        sections: &[
            File("run/options.rs"),
            File("run/handle.rs"),
            File("run/download.rs"),
            File("run/visit.rs"),
            File("run/report.rs"),
            File("run/publish.rs"),
        ],
    },
    Topic {
        name: "sender",
        summary: "Firmware: from a bundle into any receiver, and from a receiver into flash",
        needs: &["reports"],
        sections: &[
            File("sender/family.rs"),
            Picked(
                "The sender: statuses\n\nThe sender and the saver have no words, so each refusal has a status of its own.",
                "AGNSS_ERROR_NOT_A_BUNDLE AGNSS_ERROR_BUNDLE_* AGNSS_ERROR_OTHER_RECEIVER AGNSS_ERROR_NOT_YET_VALID \
                 AGNSS_ERROR_EXPIRED AGNSS_ERROR_POSITION AGNSS_ERROR_SILENT \
                 AGNSS_ERROR_NO_ANSWER AGNSS_ERROR_WRITE_STALLED AGNSS_ERROR_REBOOTED AGNSS_ERROR_BROKEN_DUMP",
            ),
            File("sender/options.rs"),
            File("sender/calls.rs"),
            File("sender/report.rs"),
            File("sender/saver.rs"),
            Picked(
                "Checking a whole bundle",
                "AGNSS_BUNDLE_* agnss_bundle_fault agnss_bundle_options agnss_bundle_report \
                 agnss_bundle_options_default agnss_bundle_check",
            ),
        ],
    },
    Topic {
        name: "decoder",
        summary: "Reading any receiver's output",
        needs: &["encode"],
        sections: &[
            File("decoder/mod.rs"),
            File("decoder/message.rs"),
            File("decoder/handle.rs"),
            File("decoder/parser.rs"),
            File("decoder/results.rs"),
            File("decoder/fix.rs"),
            File("decoder/nmea.rs"),
            File("decoder/teseo.rs"),
            File("decoder/mediatek.rs"),
            File("decoder/novatel.rs"),
            File("decoder/unistar.rs"),
        ],
    },
    Topic {
        name: "superseded",
        summary: "Calls that have a successor. They keep working, and only firmware without bundles needs any",
        needs: &["set", "sender"],
        sections: &[
            File("assistance/superseded.rs"),
            File("inject/superseded/injector.rs"),
            File("inject/superseded/message_injector.rs"),
            File("inject/bundle.rs"),
        ],
    },
];
