/* Single messages for each kind of receiver.
 * agnss.h includes this file, and gives the conventions. Generated from gnss-ffi; do not edit.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef AGNSS_ENCODE_H
#define AGNSS_ENCODE_H

#include "agnss_records.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Teseo sentences --------------------------------------------------------------------------------------
 *
 * The encoders are strict, and write whole sentences: checksum, CR LF and a NUL. The decoders take
 * one sentence, with or without its checksum and line end.
 */

/** A capacity that holds any one sentence from these encoders. */
#define AGNSS_SENTENCE_SIZE 176

/** A record as a Teseo holds it. One that came from a receiver goes back byte for byte. */
typedef struct agnss_packed {
    /** Which record it is. */
    agnss_record_type type;
    /** The receiver's id: GPS 1-32, GLONASS 65-92 by frequency, BeiDou 141-177, Galileo 301-336. */
    uint16_t sat_id;
    /** How many of `bytes` it has. */
    uint16_t length;
    /** The image of the vendor's struct on a little-endian host. */
    uint8_t bytes[80];
} agnss_packed;

/** Validates a record and writes its `$PSTMEPHEM` or `$PSTMALMANAC`. No function that packs a single
 * record sets the Teseo's bit for a predicted orbit: for a prediction, send `agnss_choice.packed`. */
agnss_status agnss_encode_record(const agnss_record *record, char *buffer, size_t capacity, size_t *length);

/** The same, with a choice of how a GLONASS record's signs are written. */
agnss_status agnss_encode_record_with(const agnss_record *record,
                                      agnss_glonass_signs glonass_signs,
                                      char *buffer,
                                      size_t capacity,
                                      size_t *length);

/** Validates a packed record and writes its sentence, with the bytes unchanged. */
agnss_status agnss_encode_packed(const agnss_packed *packed, char *buffer, size_t capacity, size_t *length);

/** Writes `$PSTMINITTIME`. The time is from 2018 on; fractions of a second are dropped. */
agnss_status agnss_encode_init_time(int64_t unix_ms, char *buffer, size_t capacity, size_t *length);

/** Writes `$PSTMINITGPS`, which a receiver takes only after a cold start. */
agnss_status agnss_encode_init_gps(int64_t unix_ms,
                                   const agnss_position *position,
                                   char *buffer,
                                   size_t capacity,
                                   size_t *length);

/** Appends the checksum and CR LF, in place, to a string such as "$PSTMCOLD" or the output of a
 * `convert_` function. After a failure the string is unchanged. */
agnss_status agnss_finish_sentence(char *sentence, size_t capacity, size_t *length);

/** Reads a `$PSTMEPHEM` or `$PSTMALMANAC`. The record is not validated, so that a bad one can be
 * looked at. An empty slot of a dump gives `AGNSS_ERROR_NO_DATA`. A GLONASS record may have either
 * form of signs. To learn which, or whether the orbit is predicted, use `agnss_decode_packed`. */
agnss_status agnss_decode_record(const char *sentence, size_t length, agnss_record *record);

/** Reads a `$PSTMEPHEM` or `$PSTMALMANAC` and keeps its bytes as they are. */
agnss_status agnss_decode_packed(const char *sentence, size_t length, agnss_packed *packed);

/** Validates and packs a record. */
agnss_status agnss_packed_from_record(const agnss_record *record, agnss_packed *packed);

/** The same, with a choice of how a GLONASS record's signs are written. */
agnss_status agnss_packed_from_record_with(const agnss_record *record,
                                           agnss_glonass_signs glonass_signs,
                                           agnss_packed *packed);

/** Validates and copies one of the vendor's structs (see agnss_compat.h), of `size` bytes. Unlike
 * the `convert_` functions it checks every field, and refuses a wrong reserved bit. */
agnss_status agnss_packed_from_struct(agnss_record_type type,
                                      int32_t sat_id,
                                      const void *vendor_struct,
                                      size_t size,
                                      agnss_packed *packed);

/** Unpacks a record, as `agnss_decode_record` does. */
agnss_status agnss_packed_to_record(const agnss_packed *packed, agnss_record *record);

/** Finds the form of signs that gives a GLONASS record a possible orbit. A record that is impossible
 * in both forms gives `AGNSS_ERROR_RANGE`; another system's, or an empty slot, `AGNSS_ERROR_NO_DATA`. */
agnss_status agnss_packed_glonass_signs(const agnss_packed *packed, agnss_glonass_signs *glonass_signs);

/** Sets `predicted` to 1 if the record was computed and not heard from the satellite, and otherwise to 0.
 * That covers this library's predictions and derived almanacs, and a receiver's own (ST-AGPS), which only
 * GPS, GLONASS and BeiDou ephemerides have a bit for. */
agnss_status agnss_packed_is_predicted(const agnss_packed *packed, uint32_t *predicted);

/* ---- Messages for a u-blox --------------------------------------------------------------------------------
 *
 * Each function writes one UBX-MGA frame, for `agnss_message_injector_add` or for your own code to
 * send. A frame is binary, so `length` must not be NULL. A NUL follows the frame, and is not part
 * of it.
 */

/** Enough for any frame that these functions write. */
#define AGNSS_UBLOX_MESSAGE_SIZE 100

/** GPS's model of the ionosphere, as broadcast: IS-GPS-200, table 20-X. */
typedef struct agnss_gps_ionosphere {
    /** Scales 2^-30, 2^-27, 2^-24 and 2^-24. */
    int8_t alpha[4];
    /** Scales 2^11, 2^14, 2^16 and 2^16. */
    int8_t beta[4];
} agnss_gps_ionosphere;

/** GPS time minus UTC, as broadcast: IS-GPS-200, table 20-IX. */
typedef struct agnss_gps_utc {
    /** The fraction of a second at `tot`; scale 2^-30 s. */
    int32_t a0;
    /** Its rate; 24 bits, scale 2^-50. */
    int32_t a1;
    /** The full GPS week of `tot`. */
    uint16_t week;
    /** Reference time, into the week; scale 2^12 s. */
    uint8_t tot;
    /** The leap seconds before the event. */
    int8_t leap_s;
    /** The GPS week of the next or last leap second, modulo 256. */
    uint8_t event_week;
    /** The day at whose end it happens; 1 is Sunday. */
    uint8_t event_day;
    /** The leap seconds after it. */
    int8_t leap_after_s;
    /** Not used. */
    uint8_t reserved;
} agnss_gps_utc;

/** Validates an ephemeris or almanac, and writes its message. A GLONASS slot above 24 is
 * `AGNSS_ERROR_SAT_ID`, and Galileo F/NAV is `AGNSS_ERROR_UNSUPPORTED`. A Galileo almanac's message has
 * only two bits of its week, so do not send one after the second week that follows its own. */
agnss_status agnss_ublox_encode_record(const agnss_record *record,
                                       void *buffer,
                                       size_t capacity,
                                       size_t *length);

/** Writes MGA-GPS-IONO. */
agnss_status agnss_ublox_encode_ionosphere(const agnss_gps_ionosphere *ionosphere,
                                           void *buffer,
                                           size_t capacity,
                                           size_t *length);

/** Validates the parameters, and writes MGA-GPS-UTC. */
agnss_status agnss_ublox_encode_utc(const agnss_gps_utc *utc, void *buffer, size_t capacity, size_t *length);

/** Writes MGA-INI-TIME_UTC: it is `unix_ms`, to within `accuracy_ms`, when the message arrives. An
 * injector or a session sends the time itself. */
agnss_status agnss_ublox_encode_time(int64_t unix_ms,
                                     uint32_t accuracy_ms,
                                     void *buffer,
                                     size_t capacity,
                                     size_t *length);

/** Writes MGA-INI-POS_LLH. An injector or a session sends the position itself. */
agnss_status agnss_ublox_encode_position(const agnss_position *position,
                                         uint32_t accuracy_m,
                                         void *buffer,
                                         size_t capacity,
                                         size_t *length);

/* ---- Messages for a CASIC receiver ------------------------------------------------------------------------
 *
 * Each function writes one frame, for `agnss_message_injector_add` or for your own code to send. A
 * frame is binary, so `length` must not be NULL. A NUL follows the frame, and is not part of it.
 */

/** Enough for any frame that these functions write. */
#define AGNSS_CASIC_MESSAGE_SIZE 104

/** Validates a GPS or BeiDou ephemeris, and writes its message. No real frame confirms BeiDou's. A
 * number above C37 is `AGNSS_ERROR_SAT_ID`, and any other kind of record is `AGNSS_ERROR_UNSUPPORTED`. */
agnss_status agnss_casic_encode_record(const agnss_record *record,
                                       void *buffer,
                                       size_t capacity,
                                       size_t *length);

/** Writes MSG-GPSION. */
agnss_status agnss_casic_encode_ionosphere(const agnss_gps_ionosphere *ionosphere,
                                           void *buffer,
                                           size_t capacity,
                                           size_t *length);

/** Validates the parameters, and writes MSG-GPSUTC. */
agnss_status agnss_casic_encode_utc(const agnss_gps_utc *utc, void *buffer, size_t capacity, size_t *length);

/** Writes AID-INI: the time, and the position unless that is NULL. An injector or a session sends
 * this itself. */
agnss_status agnss_casic_encode_initial(int64_t unix_ms,
                                        const agnss_position *position,
                                        void *buffer,
                                        size_t capacity,
                                        size_t *length);

/* ---- EPO for MediaTek and Airoha receivers ----------------------------------------------------------------
 *
 * These receivers take orbits only from an EPO file. A session needs nothing from this section: add
 * the file to an assistance set. Firmware gives the output of `agnss_epo_encode` to
 * `agnss_message_injector_add`.
 *
 * A file is a run of sets, each with one record per satellite for six hours. `file` may be a whole
 * file, or any part of one that has the present set. Damaged records are left out, so compare the
 * injection's `total` with what you expect.
 */

/** The most records in a set: 32 of GPS and 24 of GLONASS. */
#define AGNSS_EPO_MAX_RECORDS 56
/** Enough for the sentences of any set. Those of GPS alone need 5761 bytes at most. */
#define AGNSS_EPO_SET_SIZE 10081

/** Gives the time at which the file's first set begins, and that at which its last set ends. A file
 * without a sound record is `AGNSS_ERROR_FORMAT`. */
agnss_status agnss_epo_span(const void *file, size_t file_length, int64_t *start_unix_ms, int64_t *end_unix_ms);

/** Writes a sentence for each record of the set that is valid at `unix_ms`. `receiver` is
 * `AGNSS_RECEIVER_MEDIATEK` or `AGNSS_RECEIVER_AIROHA`. A file that has expired, or is not yet
 * valid, is `AGNSS_ERROR_NO_DATA`; the error's text says which, and so does `agnss_epo_span`. */
agnss_status agnss_epo_encode(agnss_receiver receiver,
                              const void *file,
                              size_t file_length,
                              int64_t unix_ms,
                              char *buffer,
                              size_t capacity,
                              size_t *length);

#ifdef __cplusplus
}
#endif

#endif
