/* The main job: from a file into any receiver, blocking or from a poll() loop.
 * agnss.h includes this file, and gives the conventions. Generated from gnss-ffi; do not edit.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef AGNSS_SESSION_H
#define AGNSS_SESSION_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Statuses and errors ------------------------------------------------------------------------------- */

/** What a call returns. Take a number that you do not know as an error. */
typedef int32_t agnss_status;
/** Success. */
#define AGNSS_OK 0
/** A pointer that is needed is NULL. */
#define AGNSS_ERROR_NULL 1
/** An argument makes no sense: an unknown constant, an index past the end, a wrong `size`. */
#define AGNSS_ERROR_ARGUMENT 2
/** The output does not fit. `*length` says what would. */
#define AGNSS_ERROR_BUFFER_TOO_SMALL 3
/** A field of a record, a time or a position is out of range. */
#define AGNSS_ERROR_RANGE 4
/** The id is not of the record's system, or the receiver has none for the satellite. */
#define AGNSS_ERROR_SAT_ID 5
/** A sentence or a source is malformed, or not of a kind that is read. */
#define AGNSS_ERROR_FORMAT 6
/** There is no record, or none that is usable at the time asked for. */
#define AGNSS_ERROR_NO_DATA 7
/** Done in part: a source was damaged, or a record was not stored. The rest is good. */
#define AGNSS_ERROR_PARTIAL 8
/** A file or a port cannot be opened, read or written. */
#define AGNSS_ERROR_IO 9
/** Another process holds the port, or another call is using the handle. */
#define AGNSS_ERROR_BUSY 10
/** The receiver did not answer, or the link did not take the bytes, in time. */
#define AGNSS_ERROR_TIMEOUT 11
/** Something is talking on the port, but not in a dialect that is known. */
#define AGNSS_ERROR_UNRECOGNISED 12
/** The receiver answered with an error. */
#define AGNSS_ERROR_REFUSED 13
/** This receiver or link cannot do that. */
#define AGNSS_ERROR_UNSUPPORTED 14
/** The caller cancelled. */
#define AGNSS_ERROR_CANCELLED 15
/** A bug in the library, caught before it reached the caller. */
#define AGNSS_ERROR_INTERNAL 16
/** `unix_ms` is not within 2018 to 2106, as that of a clock that was never set; or a run's time is in doubt. */
#define AGNSS_ERROR_TIME 39
/** The handle is not initialised, or a sender or a run cannot take this call yet, or any more. */
#define AGNSS_ERROR_ORDER 41

/** The name of a status, such as "AGNSS_ERROR_RANGE", or "unknown". The string is static. */
const char *agnss_status_name(agnss_status status);

/** Why this thread's last failed call failed, such as "G05: af0 is 3000000, allowed -2097152 to
 * 2097151". Never NULL. It stays until the thread's next failure; success does not clear it.
 * In the firmware library all tasks share one message, and a build without error texts gives "". */
const char *agnss_last_error(void);

/* ---- Time and position ------------------------------------------------------------------------------------
 *
 * A time is an `int64_t` named `unix_ms`: UTC in milliseconds since 1970, as a POSIX clock counts
 * it. `(int64_t)time(NULL) * 1000` is one.
 */

/** A place on the WGS 84 ellipsoid. */
typedef struct agnss_position {
    /** North is positive. */
    double latitude_deg;
    /** East is positive. */
    double longitude_deg;
    /** From -1500 to 100000. */
    double altitude_m;
} agnss_position;

/** The time of a UTC date, as a real-time clock gives it. Months and days count from 1. */
agnss_status agnss_time_from_utc(uint32_t year,
                                 uint32_t month,
                                 uint32_t day,
                                 uint32_t hour,
                                 uint32_t minute,
                                 uint32_t second,
                                 int64_t *unix_ms);

/** The time of a string of exactly the form "2026-12-20T12:00:00Z". */
agnss_status agnss_time_parse(const char *text, int64_t *unix_ms);

/* ---- The set of records to send ---------------------------------------------------------------------------
 *
 * A set takes records from any number of sources and chooses, for each satellite, the one to send. Its
 * clock runs on, through a suspend too, and its memory does not grow, so a program may keep it for months.
 */

/** Records for any receiver, with its position and a clock. */
typedef struct agnss_assistance agnss_assistance;

/** Makes a set of one file, whose format is found from its content: RINEX, RTCM 3, a public almanac, a
 * bundle, an EPO file, a download from u-blox, CASIC or nRF Cloud, or a receiver's output, compressed or not.
 * `unix_ms` is the time now, or 0 for the system clock. `position` may be NULL; with one, only the
 * satellites in view are sent. `AGNSS_ERROR_PARTIAL` gives a set of a damaged file's sound records.
 * After any other failure `*assistance` is NULL. The library does not download. For prediction or other
 * options, start from `agnss_assistance_new`. */
agnss_status agnss_assistance_from_file(const char *path,
                                        int64_t unix_ms,
                                        const agnss_position *position,
                                        agnss_assistance **assistance);

/** Frees a set. An injection that has begun goes on with its own copy. NULL is allowed. */
void agnss_assistance_free(agnss_assistance *assistance);

/* ---- Events, while a session works --------------------------------------------------------------------- */

/** What an event tells. Ignore one that you do not know. */
typedef uint32_t agnss_event_type;
/** A message of the receiver that is no part of the procedure, such as its periodic NMEA. */
#define AGNSS_EVENT_RECEIVED 1
/** A sentence or a binary message that is about to be sent. */
#define AGNSS_EVENT_SENDING 2
/** A step of the procedure. */
#define AGNSS_EVENT_PROGRESS 3
/** Something that the user should be told, and that does not stop the procedure. */
#define AGNSS_EVENT_NOTICE 4

/** What a procedure is doing. */
typedef uint32_t agnss_stage;

/** What a notice is about. */
typedef uint32_t agnss_notice;

/** Something that happened. Members that its type has no use for are 0. */
typedef struct agnss_event {
    /** The size of this struct in the library that is running. */
    uint32_t size;
    /** What it tells. */
    agnss_event_type type;
    /** A sentence without its line end, a binary message, or the stage or notice in words. It has no NUL:
     * print text with "%.*s". A sentence begins with `$`, and other messages may hold any byte. */
    const char *data;
    /** The bytes in `data`. */
    size_t length;
    /** Of a progress event. */
    agnss_stage stage;
    /** The steps of the stage that are done. */
    uint32_t done;
    /** All of them; 0 if that is not known. */
    uint32_t total;
    /** Of a notice. */
    agnss_notice notice;
} agnss_event;

/** Takes one event. It may cancel; any other call with the same handle is `AGNSS_ERROR_BUSY`. */
typedef void (*agnss_event_callback)(void *context, const agnss_event *event);

/** What one message says of the receiver's fix. Without a fix there is no position, height or speed.
 * What it does not say is NaN, and -1 in `unix_ms`. */
typedef struct agnss_fix {
    /** The caller of `agnss_message_fix` sets it to `sizeof` this struct. */
    uint32_t size;
    /** 1 if the position was measured from satellites, 0 if not, and -1 if the message gives only the time. */
    int32_t has_fix;
    /** Date and time as the receiver has them, from RMC, NAV-PVT or NAV-TIMEUTC. Only a fix shows that
     * they are right. */
    int64_t unix_ms;
    /** North is positive. */
    double latitude_deg;
    /** East is positive. */
    double longitude_deg;
    /** Above the ellipsoid, as the altitude of an `agnss_position` is. */
    double ellipsoid_height_m;
    /** Above mean sea level. */
    double altitude_m;
    /** Over the ground. */
    double speed_m_s;
} agnss_fix;

/** Takes what one message of the receiver says of its fix, after `on_event` has had that message. The same rules hold. */
typedef void (*agnss_fix_callback)(void *context, const agnss_fix *fix);

/* ---- The link to a receiver ---------------------------------------------------------------------------- */

/** A family of receivers that speak one dialect. */
typedef uint32_t agnss_receiver;
/** Not known yet. */
#define AGNSS_RECEIVER_DETECT 0
/** ST Teseo: Quectel L89 (not R2.0), L26-DR, L26-T and L26-P, Lantronix PNT and others. */
#define AGNSS_RECEIVER_TESEO 1
/** MediaTek: Quectel L76 and L96. */
#define AGNSS_RECEIVER_MEDIATEK 2
/** NovAtel OEM. */
#define AGNSS_RECEIVER_NOVATEL 3
/** UniStar SF-6908A. */
#define AGNSS_RECEIVER_UNISTAR 4
/** u-blox M8, M9, M10 and F9. */
#define AGNSS_RECEIVER_UBLOX 16
/** CASIC: Quectel L76K, ATGM336H and other AT6558 modules. */
#define AGNSS_RECEIVER_CASIC 17
/** Airoha: Quectel LC76G, LC29H and L89 R2.0. */
#define AGNSS_RECEIVER_AIROHA 18
/** u-blox 6 and 7, such as the NEO-6M and NEO-7M. */
#define AGNSS_RECEIVER_UBLOX6 19
/** Nordic nRF91. It has no session: a plan or a published file is its assistance. */
#define AGNSS_RECEIVER_NRF91 20

/** How a session or an injector talks to its receiver. */
typedef struct agnss_link_options {
    /** Set by `agnss_link_options_default`. */
    uint32_t size;
    /** The wire's rate, from which follows when a written byte has left. 0 by default: it is then found
     * if the session can set it. Otherwise the link is taken to have delivered what it took, as I2C has. */
    uint32_t baud;
    /** By default a session finds it out. An injector talks to a Teseo only, and a message injector
     * must be told. */
    agnss_receiver receiver;
    /** The quiet after each message; 20000 by default, which is also the least. Add the tick of a coarse
     * clock. Records go without it to a receiver that acknowledges them. */
    uint32_t gap_us;
    /** For a reply, before the command is repeated; also the silence that ends a dump. 2000. */
    uint32_t reply_timeout_ms;
    /** For a command with all its repeats; 6000. */
    uint32_t command_timeout_ms;
    /** For the link to take another byte; 2000. */
    uint32_t write_timeout_ms;
    /** For one dump; 90000. All the polls of an L76's save may take six times this. */
    uint32_t dump_timeout_ms;
    /** For the receiver to answer again after a restart; 10000. */
    uint32_t restart_timeout_ms;
    /** For finding the receiver and its baud rate; 12000. */
    uint32_t detect_timeout_ms;
    /** Gets progress, notices, and the receiver's other sentences; NULL by default. */
    agnss_event_callback on_event;
    /** For `on_event` and `on_fix`. It must last as long as the session or injector. */
    void *context;
    /** Gets the receiver's reports of its fix while a session reads; NULL by default. An injector never calls it. */
    agnss_fix_callback on_fix;
} agnss_link_options;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_link_options_default(agnss_link_options *options, size_t size);

/* ---- The signs of a Teseo's GLONASS records ------------------------------------------------------------ */

/** How the signed members of a Teseo's GLONASS records are written. Both forms are read. */
typedef uint32_t agnss_glonass_signs;
/** A sign bit and a magnitude, as in the one known dump of a receiver. This is the default. */
#define AGNSS_GLONASS_SIGNS_MAGNITUDE 0
/** Two's complement, as ST's host code writes it. */
#define AGNSS_GLONASS_SIGNS_COMPLEMENT 1

/* ---- Injection: options -----------------------------------------------------------------------------------
 *
 * The time goes first, stamped as it is sent; then ephemerides, then almanacs. The records of a Teseo, or of a
 * u-blox 6 or 7, are then read back. Other receivers only acknowledge each record.
 */

/** The scale of the time that a Teseo is sent. The vendors disagree on which it expects. */
typedef uint32_t agnss_time_scale;
/** UTC, and then GPS time if the receiver's clock turns out behind by the leap count. */
#define AGNSS_TIME_SCALE_AUTO 0
/** UTC. */
#define AGNSS_TIME_SCALE_UTC 1
/** GPS time. */
#define AGNSS_TIME_SCALE_GPS 2

/** How to inject. */
typedef struct agnss_inject_options {
    /** Set by `agnss_inject_options_default`. */
    uint32_t size;
    /** Whether to send the time; yes by default. A warm start needs none. */
    uint32_t send_time;
    /** Whether a position goes with the time; yes by default. It must be right to 30 km. */
    uint32_t send_position;
    /** `AGNSS_TIME_SCALE_AUTO` by default. */
    agnss_time_scale time_scale;
    /** GPS time minus UTC. 0, the default: that of the assistance set, or the built-in table. */
    uint32_t leap_seconds;
    /** Whether to check what the receiver holds; yes by default. The records of a Teseo or a u-blox 6 or 7 are read
     * back, a later u-blox is asked for its list of orbits, and a session also makes the sky check. */
    uint32_t verify;
    /** How often a record that failed is sent again, up to 255; 2 by default. A Teseo's only with
     * `verify`. */
    uint32_t max_resends;
    /** Whether to suspend a Teseo's engine meanwhile; no by default. It is restarted on every way out. */
    uint32_t suspend_engine;
    /** For sending and reading back; 300000 by default. A session's questions before that come on top. */
    uint32_t timeout_ms;
    /** Where the receiver is. It replaces the position that a set selects for; a set without one still sends
     * every satellite. NULL, the default: the set's position, if any. */
    const agnss_position *position;
    /** How a session writes GLONASS records for a Teseo; `AGNSS_GLONASS_SIGNS_MAGNITUDE` by default. An
     * injector ignores it: give it the output of `agnss_packed_from_record_with`. */
    agnss_glonass_signs glonass_signs;
    /** How far the time may be wrong; 3000 by default. A u-blox is told, and trusts it. */
    uint32_t time_accuracy_ms;
    /** How far the position may be wrong; 30000 by default. A u-blox or an Airoha is told, and trusts it.
     * The position is not sent if this is beyond the receiver's limit: 200000 for a NovAtel, none for a
     * u-blox, and 30000 for the others. */
    uint32_t position_accuracy_m;
} agnss_inject_options;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_inject_options_default(agnss_inject_options *options, size_t size);

/* ---- Injection: what came of it ------------------------------------------------------------------------ */

/** What became of a record, the time or the position. */
typedef uint32_t agnss_outcome;
/** It was not sent. */
#define AGNSS_OUTCOME_UNSENT 0
/** It was sent, and no more is known. */
#define AGNSS_OUTCOME_SENT 1
/** The receiver acknowledged it. That does not show what it holds. */
#define AGNSS_OUTCOME_ACCEPTED 2
/** The receiver holds the record; or its own clock shows the date and time, to 3 s. */
#define AGNSS_OUTCOME_VERIFIED 3
/** The receiver holds a newer record that is valid now or, in a u-blox, one that it received from the
 * satellite. That is no fault. */
#define AGNSS_OUTCOME_SUPERSEDED 4
/** The receiver answered with an error. */
#define AGNSS_OUTCOME_REFUSED 5
/** The receiver holds no record for this satellite. */
#define AGNSS_OUTCOME_MISSING 6
/** The receiver holds something else; or its clock shows another time. */
#define AGNSS_OUTCOME_DIFFERENT 7
/** This kind of receiver cannot load it. */
#define AGNSS_OUTCOME_UNSUPPORTED 8

/** An injection in sum. */
typedef struct agnss_inject_report {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** What became of the time. */
    agnss_outcome time;
    /** What became of the position. A Teseo refuses it unless a cold start came just before. */
    agnss_outcome position;
    /** If the time is `AGNSS_OUTCOME_DIFFERENT` or `AGNSS_OUTCOME_REFUSED`, how far the receiver's
     * clock is ahead; 0 if it showed none. A date 1024 weeks behind is exactly -619315200. */
    int32_t clock_error_s;
    /** Whether the time last sent was GPS time rather than UTC. */
    uint32_t sent_gps_time;
    /** Whether the engine was suspended, and has given no sign of running again. */
    uint32_t engine_unconfirmed;
    /** The records given. Each message of other data, such as EPO or the ionosphere, counts as one. */
    uint32_t total;
    /** Those sent at least once. */
    uint32_t sent;
    /** Those that are `AGNSS_OUTCOME_VERIFIED`. */
    uint32_t verified;
    /** Those that are `AGNSS_OUTCOME_SUPERSEDED`. */
    uint32_t superseded;
    /** Those that are `AGNSS_OUTCOME_REFUSED`. */
    uint32_t refused;
    /** Those that are `AGNSS_OUTCOME_MISSING`. */
    uint32_t missing;
    /** Those that are `AGNSS_OUTCOME_DIFFERENT`. */
    uint32_t different;
    /** Those that are `AGNSS_OUTCOME_UNSUPPORTED`. */
    uint32_t unsupported;
    /** How many times a record was sent again. */
    uint32_t resent;
    /** The records that are `AGNSS_OUTCOME_ACCEPTED`. */
    uint32_t accepted;
    /** For how many of the records a u-blox lists an orbit that came from assistance; -1 without such
     * a list. It may be an earlier injection's, since the list does not show the content. */
    int32_t held;
    /** How many of the records are predicted ephemerides or derived almanacs. Only a session counts
     * them, and an injector gives -1. */
    int32_t predicted;
} agnss_inject_report;

/* ---- A session that blocks --------------------------------------------------------------------------------
 *
 * A session is a receiver on a link. Its calls end by a deadline, and can be cancelled. The first one finds the
 * receiver and its baud rate, as far as the options leave them open. A call on a session that is in use is
 * `AGNSS_ERROR_BUSY`.
 */

/** A receiver on a link. */
typedef struct agnss_session agnss_session;

/** Opens a serial port, for this process alone, or a character device such as /dev/gnss0. `path` may
 * also be `gpsd://HOST[:PORT][/DEVICE]`, `tcp://HOST:PORT` or `i2c:/dev/i2c-N[@ADDRESS]`; connecting
 * then blocks, up to a deadline, and a host name is looked up on a thread of the library's own.
 * Nothing is sent to the receiver yet. The caller closes the session, which puts back a port's
 * settings. After a failure `*session` is NULL. */
agnss_status agnss_session_open(const char *path,
                                const agnss_link_options *options,
                                agnss_session **session);

/** Finds out what receiver this is, and sends it the time and position of the set, then the records
 * that suit it and this moment on the set's clock. A set to which nothing was added sends time and
 * position alone. So does one whose records are all unusable, but that is `AGNSS_ERROR_NO_DATA`.
 *
 * `AGNSS_OK` means that the receiver has the time, and that every record has the best proof to be had:
 *
 * - From a Teseo or a u-blox 6 or 7 it is verified or superseded.
 *   Without `verify` it is sent and not refused.
 * - From a later u-blox, or a CASIC, MediaTek or Airoha receiver it is accepted or superseded, and never
 *   verified. If some are, a record that its firmware cannot load is no fault.
 * - After `AGNSS_NOTICE_ACKNOWLEDGEMENTS_LOST` it is only sent, and the receiver's clock agrees.
 *
 * If the injection ran to its end with less than that, it is `AGNSS_ERROR_PARTIAL`. So it is for a
 * MediaTek or an Airoha that is given broadcast orbits and no EPO file, and for a NovAtel that is
 * given any, since it takes only time and position. A refused position, or a
 * clock that shows another time, is only in `report`, which may be NULL. The report tells how far
 * the injection came, whatever the status. */
agnss_status agnss_session_inject(agnss_session *session,
                                  const agnss_assistance *assistance,
                                  const agnss_inject_options *options,
                                  agnss_inject_report *report);

/** The report of the session's last injection, blocking or polled, whatever its status was. */
agnss_status agnss_session_inject_result(agnss_session *session, agnss_inject_report *report);

/** Makes the running call or operation, or else the next, end with `AGNSS_ERROR_CANCELLED` once it has
 * left the receiver in order. Any thread, callback or signal handler may call this. NULL is allowed. */
void agnss_session_cancel(agnss_session *session);

/** Closes the port and frees the session. No call with it may be running, not even a cancel. From
 * one of the session's own callbacks it only cancels the running call: close the session again once
 * that has returned. Before you close a polled session, cancel its operation and poll until that is
 * done, so that the receiver is left in order. NULL is allowed. */
void agnss_session_close(agnss_session *session);

/* ---- The steps of a state machine ---------------------------------------------------------------------- */

/** What the host is to do next. */
typedef struct agnss_step {
    /** Poll again at this time, or sooner if input has come or there is room to write. */
    uint64_t deadline_us;
    /** Bytes to write. They stay valid and unchanged until the next poll, so DMA may send them. */
    const char *data;
    /** How many; 0 if there is only waiting to do. */
    size_t length;
    /** Whether it has ended. */
    uint32_t done;
} agnss_step;

/* ---- A session in the host's own loop ---------------------------------------------------------------------
 *
 * The host owns the port. It starts an operation, polls, writes what the step gives, and feeds all that
 * it reads, until the step is done. None of these calls waits, reads or writes. `now_us` is microseconds
 * on a clock that never steps and that runs through a suspend, such as `CLOCK_BOOTTIME`. On such a session,
 * a call that blocks is `AGNSS_ERROR_UNSUPPORTED`.
 */

/** Sets the port's baud rate without waiting, and drops its unread input. It returns 0 if that was done. */
typedef int32_t (*agnss_set_baud_callback)(void *context, uint32_t baud);

/** Makes a session for a port that the host reads and writes. Give the port's rate in the options or,
 * to have it found, give `set_baud`; that is called now and from polls, with `context`. With neither, a
 * write is taken to have delivered its bytes, as on I2C, which is too fast for a serial port.
 * After a failure `*session` is NULL. */
agnss_status agnss_session_open_polled(agnss_set_baud_callback set_baud,
                                       void *context,
                                       const agnss_link_options *options,
                                       agnss_session **session);

/** Starts what `agnss_session_inject` does. The set may be changed or freed meanwhile. If it predicts, call
 * `agnss_assistance_prepare` first. Until the last operation is done, a start is `AGNSS_ERROR_BUSY`. */
agnss_status agnss_session_start_inject(agnss_session *session,
                                        const agnss_assistance *assistance,
                                        const agnss_inject_options *options,
                                        uint64_t now_us);

/** Says what to do now. Once `step->done` is set, the status is the operation's, as the blocking call
 * would give it, and stays so until the next start; the deadline is then `UINT64_MAX`. Any failure sets `done`. */
agnss_status agnss_session_poll(agnss_session *session, uint64_t now_us, agnss_step *step);

/** Says that the port took `count` bytes of the step. Read `now_us` after the write has returned. */
agnss_status agnss_session_written(agnss_session *session, size_t count, uint64_t now_us);

/** Takes bytes from the receiver, in any chunking; poll afterwards. Between operations too, each whole
 * message goes to `on_event`, and each report of a fix to `on_fix`. */
agnss_status agnss_session_feed(agnss_session *session, const void *data, size_t length, uint64_t now_us);

#ifdef __cplusplus
}
#endif

#endif
