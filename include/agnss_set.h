/* A set that is kept: more sources, a new time or position, prediction, and what it would send.
 * agnss.h includes this file, and gives the conventions. Generated from gnss-ffi; do not edit.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef AGNSS_SET_H
#define AGNSS_SET_H

#include "agnss_encode.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Filling a set, and keeping it up to date -------------------------------------------------------------
 *
 * Any thread or callback may use a set while others do, so long as none frees it under another thread's
 * call. A call that reads it, such as an injection, works on the set as it was when the call began, and
 * never waits for a change. Of two calls that change it at once, the second is `AGNSS_ERROR_BUSY`;
 * only the position can be set at any time.
 */

/** What the records are wanted for. */
typedef struct agnss_assistance_options {
    /** Set by `agnss_assistance_options_default`. */
    uint32_t size;
    /** GPS time minus UTC. 0, the default: the built-in table. */
    uint32_t leap_seconds;
    /** The time now; the set's clock runs on from it. 0, the default: the system clock. */
    int64_t unix_ms;
    /** With a position, ephemerides are sent only for satellites above this, highest first; -5 by default. */
    double min_elevation_deg;
    /** Where the receiver is; NULL by default. */
    const agnss_position *position;
    /** The letters of the systems wanted, such as "GE". NULL, the default: all. A CASIC receiver is
     * sent BeiDou only if this names it, as "GC" does. */
    const char *systems;
    /** How a plan writes GLONASS records for a Teseo; `AGNSS_GLONASS_SIGNS_MAGNITUDE` by default. A
     * session follows its own inject options. */
    agnss_glonass_signs glonass_signs;
} agnss_assistance_options;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_assistance_options_default(agnss_assistance_options *options, size_t size);

/** Makes an empty set, which the caller frees. After a failure `*assistance` is NULL. */
agnss_status agnss_assistance_new(const agnss_assistance_options *options, agnss_assistance **assistance);

/** Says what time it is now; 0 goes back to the system clock. Records that were added under a time that
 * was hours off may not have been kept, so add their sources again. */
agnss_status agnss_assistance_set_time(agnss_assistance *assistance, int64_t unix_ms);

/** Vouches that the sources which are added from now on were made at this time; 0 takes that back. Without it,
 * ephemerides that hold no week or day are refused unless their source has a date, since old ones would pass
 * as fresh. That is so for u-blox's messages without a time message, and for nRF Cloud's without its time. */
agnss_status agnss_assistance_set_source_time(agnss_assistance *assistance, int64_t unix_ms);

/** Says where the receiver is now; NULL if that is not known. Nothing need be added again. */
agnss_status agnss_assistance_set_position(agnss_assistance *assistance, const agnss_position *position);

/** Adds a file of any kind that `agnss_assistance_from_file` takes. `AGNSS_ERROR_PARTIAL` says that it
 * is damaged, and that its sound records were added. After any other failure the set is as it was. */
agnss_status agnss_assistance_add_file(agnss_assistance *assistance, const char *path);

/** The same for a whole file that is in memory. */
agnss_status agnss_assistance_add_memory(agnss_assistance *assistance, const void *data, size_t length);

/** Validates one record and adds it. */
agnss_status agnss_assistance_add_record(agnss_assistance *assistance, const agnss_record *record);

/** The same for a packed record, which a Teseo is sent as it is. */
agnss_status agnss_assistance_add_packed(agnss_assistance *assistance, const agnss_packed *packed);

/** One damaged part of a source, with its file and line. `index` is below a summary's `problems_kept`. */
agnss_status agnss_assistance_problem(const agnss_assistance *assistance,
                                      size_t index,
                                      char *buffer,
                                      size_t capacity,
                                      size_t *length);

/** Has the set predict ephemerides wherever no real one is valid, for `days` after each satellite's
 * last: 1 to 7, and usually 3. With `derive_almanacs` not 0, it also makes an almanac for each
 * satellite that has no real one; `days` may then be 0. Call it before anything is added.
 *
 * This is a function, and no member of the options, so that a program which does not call it does
 * not link prediction. A first fix on predictions is provisional: see docs/reference/prediction.md. */
agnss_status agnss_assistance_predict(agnss_assistance *assistance, uint32_t days, uint32_t derive_almanacs);

/** Computes the predictions that are needed now or within a minute, if any are. That takes some tenths of a
 * second on a PC, which the next injection or plan would otherwise take. A host that must not block calls
 * this on another thread before each injection, and starts that when this has returned. The work is kept
 * until records are added. */
agnss_status agnss_assistance_prepare(const agnss_assistance *assistance);

/** Sets `*predicted` to 1 if this library predicted or derived the record, and to 0 if not. The mark
 * is in the record's own fields, so it is still there when a receiver gives the record back. */
agnss_status agnss_record_is_predicted(const agnss_record *record, uint32_t *predicted);

/* ---- The counts and the choices of a plan -------------------------------------------------------------- */

/** The counts of a plan and of its set. */
typedef struct agnss_assistance_report {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** The records that would be sent. They are the first choices. */
    uint32_t to_send;
    /** The choices after those: satellites for which no ephemeris, or no almanac, is sent. */
    uint32_t omitted;
    /** How many of `problems` can be read with `agnss_assistance_problem`. */
    uint32_t problems_kept;
    /** The damaged parts of all sources. */
    uint64_t problems;
    /** The ephemerides and almanacs added, duplicates included. */
    uint64_t records;
    /** Sound records of kinds that are not used, such as SBAS. */
    uint64_t skipped;
    /** The messages: one for each record to send, and those of other data, such as the ionosphere or EPO. */
    uint32_t messages;
} agnss_assistance_report;

/** Why a record is left out; 0 if it is sent. */
typedef uint32_t agnss_omission;
/** Its system was not asked for. */
#define AGNSS_OMITTED_SYSTEM 1
/** It is impossible. */
#define AGNSS_OMITTED_INVALID 2
/** It is Galileo F/NAV, and the receiver needs I/NAV. */
#define AGNSS_OMITTED_NOT_INAV 3
/** It is too old. */
#define AGNSS_OMITTED_STALE 4
/** It is not valid yet. */
#define AGNSS_OMITTED_EARLY 5
/** The record on the air marks the satellite unhealthy. */
#define AGNSS_OMITTED_UNHEALTHY 6
/** Its orbit disagrees with the satellite's other records. */
#define AGNSS_OMITTED_INCONSISTENT 7
/** The satellite is below `min_elevation_deg`. */
#define AGNSS_OMITTED_BELOW_HORIZON 8
/** The receiver has no id for the satellite. */
#define AGNSS_OMITTED_NO_RECEIVER_ID 9
/** Another satellite, with a fresher record, has the same id in the receiver. */
#define AGNSS_OMITTED_RECEIVER_ID_TAKEN 10
/** The receiver has this system switched off. Only a session finds that, so no choice has this reason. */
#define AGNSS_OMITTED_SYSTEM_OFF 11
/** This kind of receiver cannot load the record. */
#define AGNSS_OMITTED_NOT_FOR_RECEIVER 12
/** Its clock disagrees with the satellite's other records. */
#define AGNSS_OMITTED_INCONSISTENT_CLOCK 13
/** Its GLONASS frequency channel disagrees with the satellite's other records. */
#define AGNSS_OMITTED_INCONSISTENT_CHANNEL 14
/** Another satellite has the same orbit, and at least as good a claim to it. */
#define AGNSS_OMITTED_SAME_ORBIT 15
/** It puts a GLONASS satellite on the opposite side of its plane. */
#define AGNSS_OMITTED_WRONG_SLOT 16
/** Its orbit corrections, or its clock terms, are all 0. */
#define AGNSS_OMITTED_PLACEHOLDER 17
/** Its IODE is not the low byte of its IODC. */
#define AGNSS_OMITTED_MIXED_DATA_SETS 18
/** The record on the air predicts no accuracy: its index is 15, or for Galileo 255. */
#define AGNSS_OMITTED_NO_ACCURACY 19
/** It is not predicted, because the satellite is geostationary. */
#define AGNSS_OMITTED_GEOSTATIONARY 20
/** It is not predicted, because no orbit fits the satellite's records. */
#define AGNSS_OMITTED_POOR_FIT 21
/** It is older than the days of prediction that were asked for. */
#define AGNSS_OMITTED_BEYOND_PREDICTION 22
/** It is not predicted, because its error could be too large for the record's accuracy index. */
#define AGNSS_OMITTED_TOO_UNCERTAIN 23
/** It is not predicted, because a value would not fit its field. */
#define AGNSS_OMITTED_OUT_OF_RANGE 24

/** The decision on one satellite's ephemeris, or on its almanac. */
typedef struct agnss_choice {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** Why nothing is sent; 0 if the record is. */
    agnss_omission omitted;
    /** Seconds since the record's epoch; negative if that is still to come. */
    int64_t age_s;
    /** Above the horizon; NaN without a position or a usable orbit. */
    double elevation_deg;
    /** Clockwise from north; NaN likewise. */
    double azimuth_deg;
    /** The record sent, or the best of those left out. */
    agnss_record record;
    /** What a Teseo is sent; all zero if nothing is, and for other receivers. */
    agnss_packed packed;
    /** The satellite. */
    agnss_sat sat;
    /** `omitted` in words, such as "stale: 14 h old"; empty if the record is sent. */
    char reason[126];
    /** 1 if the record was computed, by a receiver or by this library, and not heard from the satellite. */
    uint32_t predicted;
    /** For an ephemeris that this set predicted, the range error that nine in ten stay within; else NaN. */
    double accuracy_m;
} agnss_choice;

/* ---- What a set would send to one kind of receiver --------------------------------------------------------
 *
 * A plan is made for one moment, and never changes. A session makes its own, and may leave out more, such
 * as a system that the receiver has switched off.
 */

/** The choices and the messages for one kind of receiver. */
typedef struct agnss_plan agnss_plan;

/** Makes the plan for this moment on the set's clock, and logs its warnings. The caller frees it, and may
 * change or free the set meanwhile. An empty plan is no error; a receiver that takes no orbits is
 * `AGNSS_ERROR_UNSUPPORTED`. After a failure `*plan` is NULL. */
agnss_status agnss_plan_new(const agnss_assistance *assistance,
                            agnss_receiver receiver,
                            agnss_plan **plan);

/** Frees a plan. NULL is allowed. */
void agnss_plan_free(agnss_plan *plan);

/** Counts the plan's choices and messages, and what was added to its set. */
agnss_status agnss_plan_summary(const agnss_plan *plan, agnss_assistance_report *report);

/** The decision on one satellite's ephemeris or almanac. `index` is below `to_send + omitted`. */
agnss_status agnss_plan_choice(const agnss_plan *plan, size_t index, agnss_choice *choice);

/** What a message carries. */
typedef uint32_t agnss_subject;
/** One satellite's ephemeris. */
#define AGNSS_SUBJECT_EPHEMERIS 1
/** One satellite's almanac. */
#define AGNSS_SUBJECT_ALMANAC 2
/** GPS's model of the ionosphere. */
#define AGNSS_SUBJECT_IONOSPHERE 3
/** GPS's offset from UTC. */
#define AGNSS_SUBJECT_UTC 4
/** One entry of a u-blox's saved database. */
#define AGNSS_SUBJECT_DATABASE 5
/** One satellite's record of an EPO set. */
#define AGNSS_SUBJECT_EPO 6
/** GPS's health, ionosphere and UTC in one message. */
#define AGNSS_SUBJECT_PARAMETERS 7
/** u-blox's own prediction of one satellite for one day: MGA-ANO. */
#define AGNSS_SUBJECT_ANO 8
/** All that was chosen, as one response of nRF Cloud. It is the only message of its plan. */
#define AGNSS_SUBJECT_RESPONSE 9

/** One message of a plan. */
typedef struct agnss_planned_message {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** What it carries. */
    agnss_subject subject;
    /** All of it as it goes on the wire, with checksum and line end. It lasts as long as the plan. */
    const void *data;
    /** The bytes in `data`. */
    size_t length;
    /** Its satellite; all zero if it is about none. */
    agnss_sat sat;
    /** The receiver's id for the satellite; 0 if there is none. */
    uint16_t sat_id;
    /** 1 if it carries a predicted orbit or a derived almanac. */
    uint32_t predicted;
} agnss_planned_message;

/** One message, in the order of sending. `index` is below the summary's `messages`. The time and the
 * position are not among them, since they are stamped as they are sent. */
agnss_status agnss_plan_message(const agnss_plan *plan, size_t index, agnss_planned_message *message);

/* ---- Comparing two sources (not in the firmware library) ----------------------------------------------- */

/** A field in which two records of one satellite and epoch differ. */
typedef struct agnss_difference {
    /** The size of this struct in the library that is running. */
    uint32_t size;
    /** The satellite. */
    agnss_sat sat;
    /** Whether the records are almanacs, not ephemerides. */
    uint8_t is_almanac;
    /** Whether good sources may differ here: some formats lack the field, or it tells of reception. */
    uint8_t is_incidental;
    /** The records' epoch. */
    int64_t unix_ms;
    /** The broadcast integer in the first source; for a vendor's member, its bits without a sign. */
    int64_t first;
    /** The same in the second. */
    int64_t second;
    /** Its name; the vendor's if either record came from a Teseo. */
    const char *field;
} agnss_difference;

/** Takes one difference. */
typedef void (*agnss_difference_callback)(void *context, const agnss_difference *difference);

/** The counts of a comparison. */
typedef struct agnss_compare_report {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** Records of a satellite and epoch that both sources hold, and that differ at most incidentally. */
    uint32_t agreeing;
    /** Records that both sources hold, and that differ. */
    uint32_t differing;
    /** Records that only the first source holds. */
    uint32_t only_first;
    /** Records that only the second holds. */
    uint32_t only_second;
    /** Records of the first source past its 16th version of one satellite and epoch. */
    uint32_t not_compared;
} agnss_compare_report;

/** Compares two files field by field. `unix_ms` is roughly when they are from, which completes
 * short week numbers; 0 is now. `on_difference` and `report` may be NULL. Differences are no error, but
 * no record in common is `AGNSS_ERROR_NO_DATA`, and a damaged file `AGNSS_ERROR_PARTIAL`. */
agnss_status agnss_compare_files(const char *first_path,
                                 const char *second_path,
                                 int64_t unix_ms,
                                 agnss_difference_callback on_difference,
                                 void *context,
                                 agnss_compare_report *report);

/** The same for two files that are in memory. */
agnss_status agnss_compare_memory(const void *first,
                                  size_t first_length,
                                  const void *second,
                                  size_t second_length,
                                  int64_t unix_ms,
                                  agnss_difference_callback on_difference,
                                  void *context,
                                  agnss_compare_report *report);

#ifdef __cplusplus
}
#endif

#endif
