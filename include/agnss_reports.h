/* An injection in detail: its stages, notices and proof, each record, and the sky check.
 * agnss.h includes this file, and gives the conventions. Generated from gnss-ffi; do not edit.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef AGNSS_REPORTS_H
#define AGNSS_REPORTS_H

#include "agnss_records.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Stages, as `agnss_stage` -------------------------------------------------------------------------- */

/** Trying baud rates. */
#define AGNSS_STAGE_DETECTING 1
/** Sending records. */
#define AGNSS_STAGE_SENDING 2
/** Comparing the receiver's records with those sent. */
#define AGNSS_STAGE_READING_BACK 3
/** Sending again those that failed. */
#define AGNSS_STAGE_RESENDING 4
/** Waiting for the receiver to come back. */
#define AGNSS_STAGE_RESTARTING 5
/** Collecting the receiver's records. */
#define AGNSS_STAGE_SAVING 6
/** Waiting for a valid fix. */
#define AGNSS_STAGE_WAITING_FOR_FIX 7
/** Waiting for STAGPS to complete its predictions. */
#define AGNSS_STAGE_PREDICTING 8

/* ---- Notices, as `agnss_notice` ------------------------------------------------------------------------ */

/** The position was refused, as a Teseo does unless a cold start came just before. The time goes
 * alone. */
#define AGNSS_NOTICE_POSITION_REFUSED 1
/** The receiver's clock was behind by the leap count, so GPS time is sent. */
#define AGNSS_NOTICE_SENDING_GPS_TIME 2
/** The receiver gave no sign that its engine runs again. */
#define AGNSS_NOTICE_ENGINE_UNCONFIRMED 3
/** The receiver takes time and position, but no ephemeris or almanac. Its orbits must come from an
 * EPO file. */
#define AGNSS_NOTICE_CANNOT_LOAD_ORBITS 4
/** The baud rate cannot carry raw measurements of a whole sky. */
#define AGNSS_NOTICE_BAUD_TOO_LOW 5
/** A Teseo did not answer `$PSTMSAVEPAR`, so a change to STAGPS may not have been saved. */
#define AGNSS_NOTICE_SAVE_UNCONFIRMED 6
/** The receiver stored other records, but none of the system that the text names. That system may be
 * switched off, and its records are not sent again. */
#define AGNSS_NOTICE_SYSTEM_MAY_BE_OFF 7
/** The receiver's date is a multiple of 1024 weeks behind: it has missed a GPS week rollover. */
#define AGNSS_NOTICE_CLOCK_WEEKS_BEHIND 8
/** A u-blox's acknowledgements could not be switched on, so nothing that is sent is confirmed. */
#define AGNSS_NOTICE_NO_ACKNOWLEDGEMENTS 9
/** A u-blox did not confirm that its acknowledgements are off again. The setting is in RAM only. */
#define AGNSS_NOTICE_SETTING_UNCONFIRMED 10
/** A CASIC receiver answers sentences, but its acknowledgements do not arrive, as behind gpsd. The
 * rest is sent once, and is reported as sent. */
#define AGNSS_NOTICE_ACKNOWLEDGEMENTS_LOST 11
/** The receiver rebooted, and has lost what it was sent. The injection starts again, time first, twice
 * at most; a third reboot is `AGNSS_ERROR_REFUSED`. */
#define AGNSS_NOTICE_REBOOTED 12
/** The receiver's output fills the line, so its replies are late. The text names a baud rate that would
 * cure that. Only a session measures this. */
#define AGNSS_NOTICE_LINE_OVERLOADED 13

/* ---- The proof of an injection, and what became of each record ----------------------------------------- */

/** What shows that the receiver has the records of an injection. If even one record lacks it, that is
 * `AGNSS_PROOF_NONE`; one that is superseded, or that the firmware cannot load, needs none. */
typedef uint32_t agnss_proof;
/** Nothing shows it for all of them, though they may have arrived; or no record needed a proof. */
#define AGNSS_PROOF_NONE 0
/** The receiver acknowledged them. */
#define AGNSS_PROOF_ACCEPTED 1
/** A read-back shows that it holds these bytes. */
#define AGNSS_PROOF_VERIFIED 2
/** It puts the satellites of every system sent where we do. The report's counts tell whether the records
 * were accepted or verified too. Only a session makes this check. */
#define AGNSS_PROOF_SKY_AGREES 3

/** One record of an injection. */
typedef struct agnss_record_report {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** Which record it is; 0 for other data, such as EPO or the ionosphere. */
    agnss_record_type type;
    /** Its satellite; all zero if it is about none. */
    agnss_sat sat;
    /** The receiver's id for the satellite; 0 if there is none. */
    uint16_t sat_id;
    /** What became of it. */
    agnss_outcome outcome;
    /** How often it was sent. */
    uint32_t sends;
    /** In words, such as "G05 ephemeris: different: crs is 12, not 13". */
    char text[96];
} agnss_record_report;

/* ---- The details of a session's last injection --------------------------------------------------------- */

/** The proof that the session's last injection had. */
agnss_status agnss_session_proof(agnss_session *session, agnss_proof *proof);

/** What became of one record of the session's last injection. `index` is below the report's `total`. */
agnss_status agnss_session_record_report(agnss_session *session,
                                         size_t index,
                                         agnss_record_report *report);

/* ---- The sky check ----------------------------------------------------------------------------------------
 *
 * With a position and `verify`, `agnss_session_inject` also compares the elevations and azimuths in
 * the receiver's GSV sentences with ours. That finds a wrong sign or id, which neither a read-back nor
 * an acknowledgement can. It never changes the status of the injection, since a receiver may be slow
 * to refresh its angles.
 */

/** What the receiver's angles say about one system. */
typedef uint32_t agnss_sky_verdict;
/** It gave no angles that could be compared. That is no fault. */
#define AGNSS_SKY_NOT_SHOWN 0
/** It puts the satellites where we do, though perhaps by an almanac that it had before. */
#define AGNSS_SKY_AGREES 1
/** It puts them elsewhere. */
#define AGNSS_SKY_DISAGREES 2

/** The sky check of one system. */
typedef struct agnss_sky_report {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** What its angles say. */
    agnss_sky_verdict verdict;
    /** How many satellites were compared. */
    uint32_t satellites;
    /** Unless it agrees, the likely cause as a fixed name, such as "glonass-signs". */
    char cause[24];
    /** In words, with what to try. */
    char text[196];
} agnss_sky_report;

/** One satellite, where the receiver puts it and where we do. */
typedef struct agnss_sighting {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** The satellite. */
    agnss_sat sat;
    /** Whether the two directions are within 2.5 degrees. */
    uint16_t agrees;
    /** The receiver's elevation, in whole degrees. */
    double elevation_deg;
    /** The receiver's azimuth, in whole degrees. */
    double azimuth_deg;
    /** Our elevation. */
    double expected_elevation_deg;
    /** Our azimuth. */
    double expected_azimuth_deg;
} agnss_sighting;

/** The sky check of one system in the session's last injection. It is `AGNSS_ERROR_NO_DATA` if the
 * system was not sent, or no check was made. */
agnss_status agnss_session_sky(agnss_session *session,
                               agnss_system system,
                               agnss_sky_report *report);

/** One of the satellites behind that check. `index` is below the report's `satellites`. */
agnss_status agnss_session_sighting(agnss_session *session,
                                    agnss_system system,
                                    size_t index,
                                    agnss_sighting *sighting);

#ifdef __cplusplus
}
#endif

#endif
