/* A session's other calls: identify, restart, save, listen, and ask for or time a fix.
 * agnss.h includes this file, and gives the conventions. Generated from gnss-ffi; do not edit.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef AGNSS_CONTROL_H
#define AGNSS_CONTROL_H

#include "agnss_records.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Other links, and the receiver's identity ---------------------------------------------------------- */

/** Reads what has come, waiting up to `timeout_ms` for the first byte. It returns the count, 0 if nothing came, or
 * a negative number if the link failed. A callback that cannot wait may return at once. */
typedef ptrdiff_t (*agnss_read_callback)(void *context, void *buffer, size_t capacity, uint32_t timeout_ms);

/** Writes as much as there is room for. It returns the count, which may be 0, or a negative number
 * if the link failed. */
typedef ptrdiff_t (*agnss_write_callback)(void *context, const void *data, size_t length);

/** The same over the caller's functions: I2C, a modem's pass-through, or a port that the host owns.
 * `context` must last as long as the session. Set `baud` if a write returns before its bytes have left. */
agnss_status agnss_session_open_callbacks(agnss_read_callback on_read,
                                          agnss_write_callback on_write,
                                          void *context,
                                          const agnss_link_options *options,
                                          agnss_session **session);

/** Withdraws a cancel that came too late for the call that it was meant for. NULL is allowed. */
void agnss_session_clear_cancel(agnss_session *session);

/** What is at the other end of a session. */
typedef struct agnss_identity {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** Its family. */
    agnss_receiver receiver;
    /** The link's rate; 0 if it has none. */
    uint32_t baud;
    /** The firmware version as the receiver states it; empty if it was not asked, or gave none. */
    char version[116];
} agnss_identity;

/** Finds the receiver and its baud rate, unless an earlier call has. */
agnss_status agnss_session_identify(agnss_session *session, agnss_identity *identity);

/* ---- Restarts and STAGPS ------------------------------------------------------------------------------- */

/** What a receiver forgets when it restarts. */
typedef uint32_t agnss_start;
/** Ephemerides, position and time. An L76 or a u-blox also forgets its almanacs. */
#define AGNSS_START_COLD 1
/** Ephemerides. */
#define AGNSS_START_WARM 2
/** Nothing. */
#define AGNSS_START_HOT 3

/** Restarts the receiver, and waits until it takes commands again. A NovAtel or a UniStar gives
 * `AGNSS_ERROR_UNSUPPORTED`. */
agnss_status agnss_session_restart(agnss_session *session, agnss_start start);

/** A change to STAGPS, the assistance that a Teseo predicts for itself. */
typedef uint32_t agnss_stagps_action;
/** Configures it on, saves that, resets the module and waits until it is back. */
#define AGNSS_STAGPS_ENABLE 1
/** The same, configuring it off. */
#define AGNSS_STAGPS_DISABLE 2
/** Starts its engine. */
#define AGNSS_STAGPS_START 3
/** Suspends its engine. */
#define AGNSS_STAGPS_SUSPEND 4
/** Clears its database of real ephemerides. */
#define AGNSS_STAGPS_CLEAR 5

/** Changes a Teseo's STAGPS. */
agnss_status agnss_session_stagps(agnss_session *session, agnss_stagps_action action);

/** The receiver's status of STAGPS, which is 0 once its predictions are complete. Unless `wait_ms`
 * is 0, it waits up to that long for them, or gives `AGNSS_ERROR_TIMEOUT`. `stagps_status` may be NULL. */
agnss_status agnss_session_stagps_status(agnss_session *session,
                                         uint32_t wait_ms,
                                         uint32_t *stagps_status);

/* ---- Whether a receiver has a fix ---------------------------------------------------------------------- */

/** What a receiver says of its fix. */
typedef struct agnss_fix_report {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** Whether it has a position measured from satellites. If not, the members below are 0. */
    uint32_t has_fix;
    /** The time of the fix as the receiver prints it, or 0 if it prints no date. That is up to two
     * seconds before the call returns. */
    int64_t unix_ms;
    /** Where it is. The altitude is 0 if it prints none. */
    agnss_position position;
    /** Whether its reports advanced in real time. If not, it kept repeating one: check `unix_ms` before you trust that. */
    uint32_t is_live;
} agnss_fix_report;

/** Listens to any receiver that prints RMC, GGA, GNS or GLL, u-blox's NAV-PVT or CASIC's NAV-PV, or whose
 * fix gpsd reports. Having no fix is no error, and takes up to a second. A fix takes about three, or nine if
 * the host's clock shows another time, since its reports must advance in real time, or else repeat unchanged
 * for 4 s. Old output that was queued on the link gives no fix, or `AGNSS_ERROR_TIMEOUT`. Hearing none of these
 * messages gives that error too: the receiver may then have a fix or not. Nothing is sent, unless the baud
 * rate has to be found because the port's present one is wrong. */
agnss_status agnss_session_fix(agnss_session *session, agnss_fix_report *report);

/* ---- Reading from a receiver --------------------------------------------------------------------------- */

/** Reads out all the records of a Teseo, an L76, a u-blox 6 or 7 or a UniStar, a NovAtel's almanacs or a u-blox's
 * database, into a file that `agnss_assistance_add_file` takes. A CASIC or Airoha receiver gives
 * `AGNSS_ERROR_UNSUPPORTED`. `*messages` is the count of messages written; `messages` may be NULL.
 *
 * The file is replaced whole or not at all: an empty dump (`AGNSS_ERROR_NO_DATA`), a broken one or a reboot of the
 * receiver (`AGNSS_ERROR_REFUSED`) leaves it as it was. If an L76 fails to give some records, the rest is written,
 * the status is `AGNSS_ERROR_PARTIAL`, and the last error names the satellites. An L76 is polled 238 times. If it
 * answers so late that this takes six times `dump_timeout_ms`, the save ends there, and the records that have come
 * are written in the same way. */
agnss_status agnss_session_save(agnss_session *session, const char *path, size_t *messages);

/** Takes bytes. It returns 0 to go on, and anything else to stop. */
typedef int32_t (*agnss_data_callback)(void *context, const void *data, size_t length);

/** The same for a host that stores them itself: `on_data` is called once, with what the file would
 * hold, and only if the file would be written. If it does not return 0, the status is `AGNSS_ERROR_CANCELLED`. */
agnss_status agnss_session_dump(agnss_session *session, agnss_data_callback on_data, void *context);

/** Passes on the receiver's bytes as they come, for the push decoder, until `on_data` says to stop
 * or `duration_ms` is over; 0 is no limit. With `baud` given in the options, nothing is sent. */
agnss_status agnss_session_listen(agnss_session *session,
                                  uint32_t duration_ms,
                                  agnss_data_callback on_data,
                                  void *context);

/* ---- The other operations of a polled session -------------------------------------------------------------
 *
 * Each `_start_` call begins what the blocking call of that name does. Once the poll is done, the
 * `_result` call gives what the blocking call would have given. A `_result` call is `AGNSS_ERROR_BUSY`
 * during an operation, and `AGNSS_ERROR_NO_DATA` unless the last one gave such a result.
 */

/** Starts what `agnss_session_identify` does. */
agnss_status agnss_session_start_identify(agnss_session *session);

/** The receiver that any operation has found. */
agnss_status agnss_session_identify_result(agnss_session *session, agnss_identity *identity);

/** Starts what `agnss_session_restart` does. Its only result is the poll's status. */
agnss_status agnss_session_start_restart(agnss_session *session, agnss_start start);

/** Starts what `agnss_session_dump` does. */
agnss_status agnss_session_start_save(agnss_session *session);

/** The bytes of the file that `agnss_session_save` would write, also after `AGNSS_ERROR_PARTIAL`, and the
 * count of their messages. They last until the session's next start, or its close. `messages` may be NULL. */
agnss_status agnss_session_save_result(agnss_session *session,
                                       const void **data,
                                       size_t *length,
                                       size_t *messages);

/** Starts what `agnss_session_fix` does. */
agnss_status agnss_session_start_fix(agnss_session *session);

/** What the receiver said of its fix. */
agnss_status agnss_session_fix_result(agnss_session *session, agnss_fix_report *report);

/* ---- The cold and warm start tests ------------------------------------------------------------------------
 *
 * They measure how soon the first fix comes after a restart, and how far off it is.
 */

/** One run: restarts the receiver, assists it unless `assistance` is NULL, and waits up to
 * `timeout_ms` for its first valid fix. `*ttff_ms` counts from the restart. Only a cold start is
 * sent time, position and almanacs; the others keep theirs. A set whose records do not serve this
 * start is `AGNSS_ERROR_NO_DATA`.
 *
 * Records that were not stored are no error here: see `report`, which may be NULL. Set `verify` to 0
 * in the options, since a read-back can hold up the sentence that shows the fix. */
agnss_status agnss_session_first_fix(agnss_session *session,
                                     agnss_start start,
                                     const agnss_assistance *assistance,
                                     const agnss_inject_options *options,
                                     uint32_t timeout_ms,
                                     uint32_t *ttff_ms,
                                     agnss_inject_report *report);

/** How to test the first fix over several runs. */
typedef struct agnss_fix_test {
    /** Set by `agnss_fix_test_default`. */
    uint32_t size;
    /** The restart before each run; `AGNSS_START_COLD` by default. */
    agnss_start start;
    /** How many runs of each kind, assisted and unassisted; 5 by default. */
    uint32_t runs;
    /** How long one run may take; 300000 by default. */
    uint32_t timeout_ms;
    /** Where the antenna truly is, for the error of each fix; NULL by default. */
    const agnss_position *known_position;
} agnss_fix_test;

/** One run of a test. A figure that is not known is NaN. */
typedef struct agnss_fix_run {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** Whether the receiver was assisted. */
    uint32_t assisted;
    /** From the restart to the first fix; NaN if none came in time. */
    double ttff_s;
    /** The latitude of that fix. */
    double latitude_deg;
    /** Its longitude. */
    double longitude_deg;
    /** Its horizontal distance from the known position. */
    double error_m;
} agnss_fix_run;

/** The spread of one figure. A run without a fix ranks last, and a statistic that falls on such a
 * run is NaN. */
typedef struct agnss_spread {
    /** The least. */
    double min;
    /** The median. */
    double median;
    /** The 95th percentile, by nearest rank. */
    double p95;
} agnss_spread;

/** The runs of one kind, in sum. */
typedef struct agnss_fix_statistics {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** How many runs ended. */
    uint32_t runs;
    /** How many of them got a fix. */
    uint32_t fixes;
    /** The time to the first fix. */
    agnss_spread ttff_s;
    /** Its horizontal error. */
    agnss_spread error_m;
} agnss_fix_statistics;

/** Fills in the defaults. `size` is `sizeof *test`. */
agnss_status agnss_fix_test_default(agnss_fix_test *test, size_t size);

/** Runs a test. With `assistance`, assisted and unassisted runs take turns; with NULL, all are
 * unassisted. A run without a fix is no error. The session keeps the runs that ended, even if the
 * call then fails or is cancelled. Nothing is read back, whatever `verify` says. */
agnss_status agnss_session_fix_test(agnss_session *session,
                                    const agnss_fix_test *test,
                                    const agnss_assistance *assistance,
                                    const agnss_inject_options *options);

/** One run of the session's last test. `index` counts from 0 over the runs of both kinds. */
agnss_status agnss_session_fix_run(agnss_session *session, size_t index, agnss_fix_run *run);

/** The assisted runs of the session's last test in sum or, if `assisted` is 0, the unassisted ones. */
agnss_status agnss_session_fix_statistics(agnss_session *session,
                                          uint32_t assisted,
                                          agnss_fix_statistics *statistics);

/* ---- The L76's raw data -------------------------------------------------------------------------------- */

/** Turns an L76's NMEA output and its raw measurements on or off. Below 115200 baud, raw output
 * brings `AGNSS_NOTICE_BAUD_TOO_LOW`. */
agnss_status agnss_session_set_raw_output(agnss_session *session, uint32_t nmea, uint32_t raw);

/** Asks which of the two are on. Either output may be NULL. */
agnss_status agnss_session_raw_output(agnss_session *session, uint32_t *nmea, uint32_t *raw);

/** Asks an L76 for one satellite's ephemeris. If it holds none, that is `AGNSS_ERROR_NO_DATA`. */
agnss_status agnss_session_poll_ephemeris(agnss_session *session,
                                          agnss_sat sat,
                                          agnss_record *record);

/** The same for its almanac. */
agnss_status agnss_session_poll_almanac(agnss_session *session,
                                        agnss_sat sat,
                                        agnss_record *record);

/** Asks for a GPS ephemeris by `$PMTK668`, or a BeiDou one by `$PMTK669`. Prefer
 * `agnss_session_poll_ephemeris`: these replies lack GPS's fit flag and L2 fields and BeiDou's second
 * group delay, which are left 0, and the unit of BeiDou's first is in doubt. */
agnss_status agnss_session_poll_parameters(agnss_session *session,
                                           agnss_sat sat,
                                           agnss_record *record);

#ifdef __cplusplus
}
#endif

#endif
