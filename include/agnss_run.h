/* Staying assisted: the judged time, what to download, the state folder, and publishing bundles.
 * agnss.h includes this file, and gives the conventions. Generated from gnss-ffi; do not edit.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef AGNSS_RUN_H
#define AGNSS_RUN_H

#include "agnss_set.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- A run: options ---------------------------------------------------------------------------------------
 *
 * A run does what `agnss inject` does: it judges the time, says what to fetch, assists the receiver if that is
 * needed, and keeps a state folder that it can share with the tool. The host brings the HTTP client. Make a
 * new run each time, such as hourly; examples/daemon.c does so with libcurl.
 *
 * 1. Call `agnss_run_new`.
 * 2. Call `agnss_run_next` until the task is `AGNSS_TASK_FINISH`. For `AGNSS_TASK_FETCH`, call `agnss_run_header` and
 * `agnss_run_body` as the answer comes, and then `agnss_run_fetched`. For `AGNSS_TASK_RECEIVER`, call
 * `agnss_run_visit`, or `agnss_run_poll` until its step is done.
 * 3. Call `agnss_run_finish` and `agnss_run_free`.
 *
 * No call but `agnss_run_visit` waits for a server or a port. But they read and write files, and `agnss_run_next`
 * parses and predicts, which takes some tenths of a second on a PC. Warnings go to the log.
 */

/** What a run is to do. Each member is 0 or NULL by default, unless stated. Most are the tool's flags of the same
 * name: see docs/reference/unattended.md. */
typedef struct agnss_run_options {
    /** Set by `agnss_run_options_default`. */
    uint32_t size;
    /** Whether to use the public servers of the list. */
    uint32_t online;
    /** Paths and URLs, ended by NULL. A URL may have placeholders, such as {doy} or {slot}: see
     * docs/reference/downloads.md. "-" is standard input. */
    const char *const *sources;
    /** The path of a list to use in place of `agnss_source_list`. It is read only with `online`. */
    const char *source_list;
    /** The folder that keeps downloads, the time and the last fix. While another run has it, it is only read. */
    const char *state;
    /** Only its position, lowest elevation, systems, leap count and `unix_ms` are used. `unix_ms` states the time,
     * which nothing then overrules. */
    const agnss_assistance_options *set;
    /** For the injection. Without `send_time`, the newest records are sent even if the time is in doubt. */
    const agnss_inject_options *inject;
    /** What the host's own clock reads, such as a modem's, in place of the system's. It may be wrong. */
    int64_t clock_unix_ms;
    /** For {receiver} in a URL. By default the receiver is asked first. */
    agnss_receiver receiver;
    /** Whether to send nothing to a receiver that has a fix. */
    uint32_t if_needed;
    /** Whether to succeed although the time is in doubt, or an offline run finds nothing valid. */
    uint32_t if_possible;
    /** Whether to fetch nothing. Without a source, every download in the state is used. */
    uint32_t offline;
    /** Whether to fetch only if what is kept would not last another hour. It needs `state`. */
    uint32_t metered;
    /** Whether only to note the receiver's fix in the state, as at a shutdown. */
    uint32_t note_only;
    /** As for `agnss_assistance_predict`. */
    uint32_t predict_days;
    /** As for `agnss_assistance_predict`. */
    uint32_t derive_almanacs;
    /** A last fix that is older is not used; 72 by default. */
    uint32_t max_position_age_hours;
    /** How far the last fix may be from the receiver. 0: 100 m, and 30 m for each second of its age. */
    uint32_t remembered_accuracy_m;
    /** A caster's stream has enough once it has brought no new satellite for so long. 0: 10 s, but not while it has
     * brought too few. */
    uint32_t settle_ms;
    /** As for `agnss_assistance_set_source_time`. It does not apply to a kept download that is older than this time. */
    int64_t source_unix_ms;
} agnss_run_options;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_run_options_default(agnss_run_options *options, size_t size);

/** The text of the built-in list of public servers, which explains its own format. The string is static. */
const char *agnss_source_list(void);

/* ---- A run and its tasks ------------------------------------------------------------------------------- */

/** One run. A call on a run that another call is using is `AGNSS_ERROR_BUSY`. */
typedef struct agnss_run agnss_run;

/** What the host is to do. */
typedef uint32_t agnss_task_kind;
/** Call `agnss_run_finish`. */
#define AGNSS_TASK_FINISH 0
/** GET the URL, and follow redirects. */
#define AGNSS_TASK_FETCH 1
/** Call `agnss_run_visit` or `agnss_run_poll`. The port need be open only for such a task. */
#define AGNSS_TASK_RECEIVER 2

/** One task. Its strings last until the next `agnss_run_next`, or until the run is freed. */
typedef struct agnss_task {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** What to do. The members below are for `AGNSS_TASK_FETCH`. */
    agnss_task_kind kind;
    /** With its placeholders filled in, and with any password. */
    const char *url;
    /** Headers to send, such as "If-None-Match: \"1\"", without a line end. A NULL ends them. */
    const char *headers[8];
    /** Whether the URL is an ntrip:// stream. Pass on its data until `agnss_run_body` has enough, for a minute at most. */
    uint32_t is_stream;
    /** Whether another server is asked if this one fails, so that a second attempt is not worth its wait. */
    uint32_t has_fallback;
    /** The judged time, to check a certificate by; 0 if it is in doubt. A client that goes by a clock which is not
     * set refuses every certificate, so such a board needs an http:// source too, whose Date gives the time. */
    int64_t unix_ms;
} agnss_task;

/** Makes a run, and opens its state folder. After a failure `*run` is NULL. */
agnss_status agnss_run_new(const agnss_run_options *options, agnss_run **run);

/** Says what to do next. It fails on wrong usage, such as an unknown placeholder, but not because a source or
 * the receiver does. Until `agnss_run_fetched` has ended a download, it is `AGNSS_ERROR_ORDER`. After any
 * failure the task is `AGNSS_TASK_FINISH`. */
agnss_status agnss_run_next(const agnss_run *run, agnss_task *task);

/** Frees a run. If it was not finished, only its downloads are kept in the state folder. NULL is allowed. */
void agnss_run_free(agnss_run *run);

/* ---- Handing in an answer ------------------------------------------------------------------------------ */

/** Takes one line of the answer's head, as libcurl's header callback gives it. Pass each at once, also those of
 * an error, since `Date` tells the time. A status line, such as "HTTP/1.1 200 OK", begins another answer, as
 * after a redirect or for another attempt. A host that cannot see the headers leaves this out. */
agnss_status agnss_run_header(const agnss_run *run, const char *line, size_t length);

/** Takes the next bytes of the body, in any chunking. `AGNSS_ERROR_IO` says that there is no room for them:
 * end the transfer. `*has_enough` is 1 once a stream can be left; it may be NULL. While a stream is silent,
 * ask with a `length` of 0. */
agnss_status agnss_run_body(const agnss_run *run, const void *data, size_t length, uint32_t *has_enough);

/** Ends a download. `http_status` is that of the last answer, 200 for a stream, or 0 if none came. `failure` is
 * NULL if the transfer was whole; otherwise it says why not, for the log. A failed download is no error here. */
agnss_status agnss_run_fetched(const agnss_run *run, uint32_t http_status, const char *failure);

/* ---- The receiver's tasks ---------------------------------------------------------------------------------
 *
 * A failure of the receiver is no error here. It ends the run's dealings with the receiver, the downloads are
 * still refreshed, and `agnss_run_finish` gives it. The session's own calls tell the details of an injection.
 */

/** Does the task on a session that blocks. A NULL session says that the port could not be opened. */
agnss_status agnss_run_visit(const agnss_run *run, agnss_session *session);

/** Does the task on a polled session. Call it in place of `agnss_session_poll` until the step is done, and write
 * and feed as for that call. Any failure sets `done`. */
agnss_status agnss_run_poll(const agnss_run *run,
                            agnss_session *session,
                            uint64_t now_us,
                            agnss_step *step);

/* ---- The end of a run ---------------------------------------------------------------------------------- */

/** Where a run's time came from. */
typedef uint32_t agnss_time_source;
/** The time is in doubt, and was not sent. */
#define AGNSS_TIME_SOURCE_NONE 0
/** The host's clock. */
#define AGNSS_TIME_SOURCE_HOST 1
/** The `unix_ms` of the set's options. */
#define AGNSS_TIME_SOURCE_STATED 2
/** A server's Date. */
#define AGNSS_TIME_SOURCE_SERVER 3
/** The receiver's fix. */
#define AGNSS_TIME_SOURCE_RECEIVER 4

/** What a run found and did. */
typedef struct agnss_run_report {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** 1 if the receiver had a present fix, 0 if not, and -1 if that is not known. */
    int32_t has_fix;
    /** Whether an injection began. `agnss_session_inject_result` then has its report. */
    uint32_t was_injected;
    /** Whether the records were chosen for the state's last fix. */
    uint32_t has_remembered_position;
    /** The judged time at the end of the run; 0 if it is in doubt. A host may set its clock by it. */
    int64_t unix_ms;
    /** The witness whose time that is. */
    agnss_time_source time_source;
    /** How far it may be wrong, as the receiver is told. */
    uint32_t time_accuracy_ms;
    /** Why the run could do less than it might, for the user; or empty. It is logged too. */
    char advice[224];
} agnss_run_report;

/** Saves the state, leaves it to the next run, and gives the status of the whole run:
 *
 * - `AGNSS_OK`: the receiver was assisted, or had no need of it; or `if_possible` excused it, and
 *   `report->advice` says why.
 * - `AGNSS_ERROR_PARTIAL`: the same, but a source failed or was damaged, a record was not stored, or the state
 *   could not be kept. The log says which.
 * - `AGNSS_ERROR_TIME`: the time is in doubt, so nothing was sent.
 * - Any other: the receiver failed, it needed records and every source failed, or a task was still to be done.
 *
 * `report` may be NULL, and is filled in for each of these. Only `agnss_run_free` may follow. */
agnss_status agnss_run_finish(const agnss_run *run, agnss_run_report *report);

/* ---- Publishing bundles -----------------------------------------------------------------------------------
 *
 * A run with no state and none of the flags for a board can publish, in place of assisting a receiver. Fetch until
 * the task is `AGNSS_TASK_RECEIVER`, call `agnss_run_publish` for each kind of receiver, and free the run.
 */

/** Which slots a folder holds. */
typedef struct agnss_publish_options {
    /** Set by `agnss_publish_options_default`. */
    uint32_t size;
    /** The slots of so many hours to come are written, up to 336. -1, the default: 2, or as far as predictions reach. */
    int32_t ahead_hours;
    /** A bundle is removed once its slot has been over for so long; 24 by default. */
    uint32_t keep_hours;
    /** For a Teseo; `AGNSS_GLONASS_SIGNS_MAGNITUDE` by default. */
    agnss_glonass_signs glonass_signs;
} agnss_publish_options;

/** How many files were treated in each way. */
typedef struct agnss_publish_report {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** They are new, or were replaced. */
    uint32_t written;
    /** They already had the same bytes. */
    uint32_t unchanged;
    /** They are better than the new ones, so the sources have failed. */
    uint32_t kept;
    /** Their slots are long over. */
    uint32_t removed;
} agnss_publish_report;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_publish_options_default(agnss_publish_options *options, size_t size);

/** Brings a folder of bundles up to date, as `agnss publish` does: see docs/reference/bundles.md.
 * `AGNSS_ERROR_PARTIAL` says that a source failed or that a better bundle was kept. `options` and `report` may be
 * NULL. */
agnss_status agnss_run_publish(const agnss_run *run,
                               agnss_receiver receiver,
                               const char *folder,
                               const agnss_publish_options *options,
                               agnss_publish_report *report);

#ifdef __cplusplus
}
#endif

#endif
