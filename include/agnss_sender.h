/* Firmware: from a bundle into any receiver, and from a receiver into flash.
 * agnss.h includes this file, and gives the conventions. Generated from gnss-ffi; do not edit.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef AGNSS_SENDER_H
#define AGNSS_SENDER_H

#include "agnss_reports.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The sender: firmware's way from a bundle to any receiver ---------------------------------------------
 *
 * `agnss publish` writes a bundle for each half hour. Call `agnss_sender_init`, fetch the file that
 * `agnss_sender_bundle_name` names, give each chunk to `agnss_sender_add`, and call `agnss_sender_start`.
 * Then poll the sender, write what it says, and feed it what the receiver sends, until it is done.
 *
 * It does no I/O and reads no clock: `now_us` is microseconds on any clock that never steps or wraps.
 * It uses no heap, floating point or text. So its calls do not set `agnss_last_error`, and each refusal
 * has a status of its own. With --gc-sections, a program links only the families that it names.
 */

/** A kind of receiver. Pass the address of one of the constants below. */
typedef struct agnss_family {
    const void *opaque;
} agnss_family;

/** ST Teseo: Quectel L89 (not R2.0), L26-DR, L26-T and L26-P, Lantronix PNT and others. */
extern const agnss_family agnss_family_teseo;

/** u-blox M8, M9, M10 and F9. */
extern const agnss_family agnss_family_ublox;

/** u-blox 6 and 7, such as the NEO-6M and NEO-7M. */
extern const agnss_family agnss_family_ublox6;

/** CASIC: Quectel L76K, ATGM336H and other AT6558 modules. */
extern const agnss_family agnss_family_casic;

/** MediaTek: Quectel L76 and L96. */
extern const agnss_family agnss_family_mediatek;

/** Airoha: Quectel LC76G, LC29H and L89 R2.0. */
extern const agnss_family agnss_family_airoha;

/* ---- The sender: statuses ---------------------------------------------------------------------------------
 *
 * The sender and the saver have no words, so each refusal has a status of its own.
 */

/** The bytes are something else, such as a server's error page or erased flash. */
#define AGNSS_ERROR_NOT_A_BUNDLE 32
/** The bundle or the snapshot is shorter than it should be. */
#define AGNSS_ERROR_BUNDLE_CUT 33
/** Its checksum or its structure is wrong. */
#define AGNSS_ERROR_BUNDLE_DAMAGED 34
/** Its format is later than this library. */
#define AGNSS_ERROR_BUNDLE_VERSION 35
/** It is for another kind of receiver. */
#define AGNSS_ERROR_OTHER_RECEIVER 36
/** Its time has not come, or the clock is behind. */
#define AGNSS_ERROR_NOT_YET_VALID 37
/** Its time has passed, or the clock is ahead. */
#define AGNSS_ERROR_EXPIRED 38
/** The latitude, the longitude or the altitude is out of range. */
#define AGNSS_ERROR_POSITION 40
/** Nothing came from the receiver: check its power, the RX wire and the baud rate. */
#define AGNSS_ERROR_SILENT 42
/** Something came, but no answer: check the TX wire, the baud rate and the kind of receiver. */
#define AGNSS_ERROR_NO_ANSWER 43
/** The link took no byte for 2 s. */
#define AGNSS_ERROR_WRITE_STALLED 44
/** The receiver rebooted for the third time in an injection, or once in a save. */
#define AGNSS_ERROR_REBOOTED 45
/** Every dump arrived damaged: check the line for noise. */
#define AGNSS_ERROR_BROKEN_DUMP 46

/* ---- The sender: options ------------------------------------------------------------------------------- */

/** Which records to keep, and how to send them. */
typedef struct agnss_sender_options {
    /** Set by `agnss_sender_options_default`. */
    uint32_t size;
    /** The wire's rate, from which follows when a written byte has left; 9600 by default. 0 for a link that
     * has delivered what it took, as I2C has. */
    uint32_t baud;
    /** Whether the next three members are set; no by default. If they are, the receiver is sent the position,
     * and ephemerides are kept only for satellites in view, highest first. */
    uint32_t has_position;
    /** In millionths of a degree. North is positive. */
    int32_t latitude_udeg;
    /** In millionths of a degree. East is positive. */
    int32_t longitude_udeg;
    /** From -1500 to 100000. */
    int32_t altitude_m;
    /** How far the position may be wrong; 30000 by default. Beyond that only a u-blox is sent it, but it still
     * chooses the satellites, for which 100 km will do. */
    uint32_t position_accuracy_m;
    /** How far the time may be wrong; 3000 by default. A u-blox is told, and trusts it. */
    uint32_t time_accuracy_ms;
    /** GPS time minus UTC, up to 127. 0, the default: the built-in table. */
    uint32_t leap_seconds;
    /** The lowest elevation that counts as in view, from -90 to 90; -5 by default. */
    int32_t min_elevation_deg;
    /** Whether to keep almanacs; yes by default. */
    uint32_t almanacs;
    /** Whether to keep predicted records, which are published only on request; yes by default. The sender
     * does not ask what the receiver holds, so set it to 0 if that has a fix. */
    uint32_t predicted;
    /** Whether to read back the records of a Teseo, or of a u-blox 6 or 7; yes by default. */
    uint32_t verify;
    /** How often a record that failed is sent again, up to 255; 2 by default. */
    uint32_t max_resends;
    /** For the whole injection, and not 0; 300000 by default. */
    uint32_t timeout_ms;
    /** The quiet after each message to a receiver that needs one; 20000 by default, which is also the least.
     * Add the tick of a coarse clock. */
    uint32_t gap_us;
    /** The letters of the systems wanted, such as "GE". NULL, the default: all. */
    const char *systems;
} agnss_sender_options;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_sender_options_default(agnss_sender_options *options, size_t size);

/* ---- The sender: calls --------------------------------------------------------------------------------- */

/** The bytes of the sender's buffer that each record takes besides its message, on a 32-bit processor. A
 * 64-bit one takes 8 more. Every ephemeris counts as long as its family's longest: 76 bytes for a Teseo, 96 for a
 * u-blox, 112 for a u-blox 6 and 102 for a CASIC. A buffer that is not aligned to 8 bytes loses up to 7. */
#define AGNSS_SENDER_RECORD_OVERHEAD 32

/** The state of a sender: 1024 bytes on a 32-bit processor. There is nothing to free. */
typedef struct agnss_sender {
    uint64_t opaque[108];
    void *opaque_pointers[40];
} agnss_sender;

/** Makes a sender. It is `unix_ms` when the caller's clock reads `now_us`, and records are chosen for that
 * time. They are kept in `buffer`, which must stay in place, and be left alone, while the sender is in use.
 * When it is full, the records that would be sent last go: almanacs, and then the lowest satellites. A
 * u-blox is sent BeiDou's satellites above C30 after the almanacs, so give it room for all or ask for no almanacs.
 * `options` may be NULL. Call this again for another bundle. */
agnss_status agnss_sender_init(agnss_sender *sender,
                               const agnss_family *family,
                               const agnss_sender_options *options,
                               int64_t unix_ms,
                               uint64_t now_us,
                               void *buffer,
                               size_t capacity);

/** The name of the file to fetch, such as "teseo-1797768000.agb". `AGNSS_BUNDLE_NAME_SIZE` bytes hold any. */
agnss_status agnss_sender_bundle_name(const agnss_sender *sender, char *name, size_t capacity);

/** Takes the next bytes of a bundle or a snapshot, of any length. Bytes after its end are ignored. The first
 * bytes fail if they are of something else, and the last if the file is refused for another reason; later
 * calls then fail alike. It is `AGNSS_ERROR_NO_DATA` if no record is wanted, valid and in view, and
 * `AGNSS_ERROR_BUFFER_TOO_SMALL` if the buffer does not hold even one. */
agnss_status agnss_sender_add(agnss_sender *sender, const void *data, size_t length);

/** Begins the injection, if what was added is whole and sound. Nothing is sent before that. */
agnss_status agnss_sender_start(agnss_sender *sender);

/** In place of `agnss_sender_add` and `agnss_sender_start`, for a bundle or a snapshot that lies in memory, such
 * as mapped flash. Its messages are not copied, so `data` must stay unchanged while the sender is in use.
 * The first polls check it, 512 bytes at a time. If it is refused, nothing is sent and the last poll says why. */
agnss_status agnss_sender_start_in_place(agnss_sender *sender, const void *data, size_t length);

/** Begins an injection of the time and the position alone, which help by themselves. It may follow a refusal. */
agnss_status agnss_sender_start_without_records(agnss_sender *sender);

/** Says what to do now. Once `step->done` is set, the status is that of the injection. It is
 * `AGNSS_ERROR_PARTIAL` if the time or a record lacks the proof that was to be had, and
 * `AGNSS_ERROR_UNSUPPORTED` for a u-blox that is older than the M8. Any failure sets `step->done`. */
agnss_status agnss_sender_poll(agnss_sender *sender, uint64_t now_us, agnss_step *step);

/** Says that the link took the first `count` bytes of the last step. Read `now_us` after the write has
 * returned, so that a late write cannot shorten the gap. Poll afterwards. */
agnss_status agnss_sender_written(agnss_sender *sender, size_t count, uint64_t now_us);

/** Takes bytes from the receiver, in any chunking. Poll afterwards. The same bytes may also go to an NMEA
 * parser of your own. Before the injection starts they are ignored. */
agnss_status agnss_sender_feed(agnss_sender *sender, const void *data, size_t length, uint64_t now_us);

/** Ends the injection early. Go on polling until it is done: it may have a setting to put back.
 * Any thread, signal handler or interrupt may call this. NULL is allowed. */
void agnss_sender_cancel(agnss_sender *sender);

/* ---- The sender: what came of it ----------------------------------------------------------------------- */

/** A sender's work in sum. Set `size` to `sizeof *report` first. */
typedef struct agnss_sender_report {
    /** `sizeof *report`. */
    uint32_t size;
    /** What shows that the receiver has the records. */
    agnss_proof proof;
    /** What became of the time. */
    agnss_outcome time;
    /** What became of the position. A Teseo refuses it unless a cold start came just before. */
    agnss_outcome position;
    /** For each `agnss_notice` that was given, the bit `1u << notice`. */
    uint32_t notices;
    /** The records that were kept; 0 until the injection starts. */
    uint32_t total;
    /** Those that are accepted, verified or superseded. */
    uint32_t proven;
    /** How many times a record was sent again. */
    uint32_t resent;
    /** Records that were chosen, but found the buffer full. */
    uint32_t no_room;
    /** Records that are stale, or not valid yet. */
    uint32_t untimely;
    /** Ephemerides of satellites below the elevation asked for. */
    uint32_t below_horizon;
    /** Records of a system or a kind that was not asked for. */
    uint32_t not_wanted;
} agnss_sender_report;

/** One record that a sender has kept. Set `size` to `sizeof *record` first. */
typedef struct agnss_sender_record {
    /** `sizeof *record`. */
    uint32_t size;
    /** Its satellite; all zero if it is about none, or is from a snapshot. */
    agnss_sat sat;
    /** The receiver's id for the satellite; 0 if there is none. */
    uint16_t sat_id;
    /** Whether it is an ephemeris. Other data, such as EPO or the ionosphere, is neither this nor an almanac. */
    uint32_t is_ephemeris;
    /** Whether it is an almanac. */
    uint32_t is_almanac;
    /** Whether it is predicted. A fix from such records is provisional. */
    uint32_t is_predicted;
    /** What became of it. */
    agnss_outcome outcome;
    /** How often it was sent. */
    uint32_t sends;
} agnss_sender_record;

/** What has happened so far. */
agnss_status agnss_sender_get_report(const agnss_sender *sender, agnss_sender_report *report);

/** What has become of one record. `index` is below the report's `total`. */
agnss_status agnss_sender_get_record(const agnss_sender *sender,
                                     size_t index,
                                     agnss_sender_record *record);

/* ---- The saver: what a Teseo or a u-blox holds, into firmware's own flash ---------------------------------
 *
 * It asks the receiver for all its records, and writes them as a snapshot, a page at a time. It is driven as
 * a sender is, and sets no last error either. To restore a snapshot, give it to a sender in place of a bundle.
 *
 * A snapshot is whole only once the saver has returned `AGNSS_OK`, and a sender refuses any other. So save to
 * two areas in turn, and a failed save or a power cut leaves the last snapshot.
 */

/** A kind of receiver that can be saved. Pass the address of one of the constants below. */
typedef struct agnss_saver_family {
    const void *opaque;
} agnss_saver_family;

/** A Teseo's ephemerides and almanacs. */
extern const agnss_saver_family agnss_saver_teseo;

/** A u-blox's database, which only the same receiver can read. */
extern const agnss_saver_family agnss_saver_ublox;

/** Erases the area, and returns 0 if it did. The receiver has not yet been asked for its records, so this may
 * take long. It is called at the first poll, and again before a u-blox is asked a second time. */
typedef int32_t (*agnss_erase_callback)(void *context);

/** Writes one whole page at `offset` in the area, and returns 0 if it did. Offsets rise from 0 after each erase:
 * fail if one is past the area's end. The receiver goes on sending meanwhile, so its bytes must be buffered. */
typedef int32_t (*agnss_page_callback)(void *context, uint32_t offset, const void *page, size_t size);

/** Where and how to save. */
typedef struct agnss_saver_options {
    /** Set by `agnss_saver_options_default`. */
    uint32_t size;
    /** As the sender's; 9600 by default. */
    uint32_t baud;
    /** Must be set. */
    agnss_erase_callback erase;
    /** Must be set. */
    agnss_page_callback write;
    /** For both callbacks. They may cancel; any other call with the same saver is `AGNSS_ERROR_BUSY`. */
    void *context;
} agnss_saver_options;

/** A snapshot that is whole. Set `size` to `sizeof *report` first. */
typedef struct agnss_saver_report {
    /** `sizeof *report`. */
    uint32_t size;
    /** Its bytes, without the 0xFF that fill up the last page. A sender finds the end by itself. */
    uint32_t length;
    /** The records in it. */
    uint32_t records;
    /** A Teseo's records that were left out: they are stale, impossible, or of an unknown layout. */
    uint32_t skipped;
} agnss_saver_report;

/** The state of a saver: 896 bytes on a 32-bit processor. There is nothing to free. */
typedef struct agnss_saver {
    uint64_t opaque[96];
    void *opaque_pointers[32];
} agnss_saver;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_saver_options_default(agnss_saver_options *options, size_t size);

/** Makes a saver, which starts at its first poll. `unix_ms` dates the snapshot, and tells which of a Teseo's
 * records are stale. `page` is room for one page, in whatever size the flash is written. It must stay in
 * place, and be left alone, while the saver is in use. */
agnss_status agnss_saver_init(agnss_saver *saver,
                              const agnss_saver_family *family,
                              const agnss_saver_options *options,
                              int64_t unix_ms,
                              void *page,
                              size_t page_size);

/** Says what to do now. Once `step->done` is set, the status is that of the save. It is `AGNSS_ERROR_NO_DATA` if
 * the receiver holds nothing valid, and `AGNSS_ERROR_IO` if a callback failed. Any failure sets `step->done`. */
agnss_status agnss_saver_poll(agnss_saver *saver, uint64_t now_us, agnss_step *step);

/** As `agnss_sender_written`. */
agnss_status agnss_saver_written(agnss_saver *saver, size_t count, uint64_t now_us);

/** Takes bytes from the receiver, in any chunking, and writes the pages that they fill. Poll afterwards. */
agnss_status agnss_saver_feed(agnss_saver *saver, const void *data, size_t length, uint64_t now_us);

/** As `agnss_sender_cancel`. */
void agnss_saver_cancel(agnss_saver *saver);

/** What was saved. It fails as the save did, and with `AGNSS_ERROR_ORDER` before that has ended. */
agnss_status agnss_saver_get_report(const agnss_saver *saver, agnss_saver_report *report);

/* ---- Checking a whole bundle --------------------------------------------------------------------------- */

/** Room for any bundle's name and its NUL. */
#define AGNSS_BUNDLE_NAME_SIZE 24
/** It is not refused. */
#define AGNSS_BUNDLE_FAULT_NONE 0
/** The bytes are something else, such as a server's error page. The status is `AGNSS_ERROR_FORMAT`. */
#define AGNSS_BUNDLE_FAULT_NOT_A_BUNDLE 1
/** It is shorter than it states: fetch it again. The status is `AGNSS_ERROR_FORMAT`. */
#define AGNSS_BUNDLE_FAULT_CUT 2
/** Its checksum or structure is wrong: fetch it again. The status is `AGNSS_ERROR_FORMAT`. */
#define AGNSS_BUNDLE_FAULT_DAMAGED 3
/** Its format is later than this library. The status is `AGNSS_ERROR_UNSUPPORTED`. */
#define AGNSS_BUNDLE_FAULT_LATER_VERSION 4
/** It is for another kind of receiver. The status is `AGNSS_ERROR_UNSUPPORTED`. */
#define AGNSS_BUNDLE_FAULT_OTHER_RECEIVER 5
/** Its time has not come, or the clock is behind. The status is `AGNSS_ERROR_NO_DATA`. */
#define AGNSS_BUNDLE_FAULT_NOT_YET_VALID 6
/** Its time has passed, or the clock is ahead. The status is `AGNSS_ERROR_NO_DATA`. */
#define AGNSS_BUNDLE_FAULT_EXPIRED 7

/** Why a bundle is refused. Take a number that you do not know as a refusal. */
typedef uint32_t agnss_bundle_fault;

/** Which records to take from a bundle. */
typedef struct agnss_bundle_options {
    /** Set by `agnss_bundle_options_default`. */
    uint32_t size;
    /** Whether the next two members are set; no by default. If they are, ephemerides are taken only
     * for satellites in view, highest first. The position need only be right to about 100 km. */
    uint32_t has_position;
    /** In millionths of a degree. North is positive. */
    int32_t latitude_udeg;
    /** In millionths of a degree. East is positive. */
    int32_t longitude_udeg;
    /** The lowest elevation that counts as in view; -5 by default. */
    int32_t min_elevation_deg;
    /** Whether to take almanacs; yes by default. */
    uint32_t almanacs;
    /** Whether to take predicted records, which are published only on request; yes by default. An
     * injector cannot ask what the receiver holds, so set it to 0 if that has a fix. */
    uint32_t predicted;
    /** The letters of the systems wanted, such as "GE". NULL, the default: all. */
    const char *systems;
} agnss_bundle_options;

/** What a bundle held, or why it was refused. Set `size` to `sizeof *report` first. */
typedef struct agnss_bundle_report {
    /** `sizeof *report`. */
    uint32_t size;
    /** Why it was refused. All that follows is then 0. */
    agnss_bundle_fault fault;
    /** When it expires, as a `unix_ms`. Its records grow fewer long before that. */
    int64_t valid_until_ms;
    /** Records that were given a slot. */
    uint32_t added;
    /** How many of those are predicted. A fix from them is provisional. */
    uint32_t predicted;
    /** Records that were chosen, but found no free slot. */
    uint32_t no_room;
    /** Records that are stale, or not valid yet. */
    uint32_t untimely;
    /** Ephemerides of satellites below the elevation asked for. */
    uint32_t below_horizon;
    /** Records of a system or a kind that was not asked for. */
    uint32_t not_wanted;
} agnss_bundle_report;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_bundle_options_default(agnss_bundle_options *options, size_t size);

/** Checks that a bundle is whole, is for this kind of receiver, and is valid at `unix_ms`: before a
 * download replaces the stored one, for example. Bytes after its end are ignored. `report` may be
 * NULL; its counts are 0. */
agnss_status agnss_bundle_check(const void *data,
                                size_t length,
                                agnss_receiver receiver,
                                int64_t unix_ms,
                                agnss_bundle_report *report);

#ifdef __cplusplus
}
#endif

#endif
