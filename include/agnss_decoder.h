/* Reading any receiver's output.
 * agnss.h includes this file, and gives the conventions. Generated from gnss-ffi; do not edit.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef AGNSS_DECODER_H
#define AGNSS_DECODER_H

#include "agnss_encode.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The push decoder -------------------------------------------------------------------------------------
 *
 * It reads NMEA, Teseo and MediaTek sentences, RTCM 3, NovAtel logs, and UniStar, UBX and CASIC
 * messages, mixed and in any chunking. It lives in the caller's memory and needs no heap. Push bytes;
 * the callback gets each message, and reads it with the function that its kind names.
 *
 * What a message leaves out is absent, never zero: NaN in a `double`, -1 in a signed integer and 0
 * in a `char`.
 */

/* ---- Decoded messages ---------------------------------------------------------------------------------- */

/** The outer form of a message. */
typedef uint32_t agnss_protocol;
/** A `$` sentence. */
#define AGNSS_PROTOCOL_SENTENCE 1
/** An RTCM 3 frame. */
#define AGNSS_PROTOCOL_RTCM 2
/** A NovAtel log or response, in any encoding. */
#define AGNSS_PROTOCOL_NOVATEL 3
/** A UniStar message. */
#define AGNSS_PROTOCOL_UNISTAR 4
/** A UBX frame. Its `number` is its class times 256, plus its id. */
#define AGNSS_PROTOCOL_UBX 5
/** A CASIC binary frame. Its `number` is its class times 256, plus its id. */
#define AGNSS_PROTOCOL_CASIC 6

/** What a message is. A later release may give a new kind to what is now `AGNSS_MESSAGE_OTHER`, so
 * treat the kinds that you do not know alike. */
typedef uint32_t agnss_message_kind;
/** A sound message that has no reader here, such as an unknown sentence, a command, or a UBX or CASIC frame.
 * `agnss_message_fix` reads those frames that report a fix. */
#define AGNSS_MESSAGE_OTHER 1
/** Input that could not be used: `agnss_message_damage`. Decoding goes on. */
#define AGNSS_MESSAGE_DAMAGED 2
/** A valid ephemeris or almanac of any protocol, after the message that held it: `agnss_message_record`. */
#define AGNSS_MESSAGE_RECORD 3
/** The measurements of one instant, after the message that closed them: `agnss_message_epoch`. */
#define AGNSS_MESSAGE_EPOCH 4
/** `agnss_message_nmea_fix`. */
#define AGNSS_MESSAGE_GGA 100
/** `agnss_message_nmea_fix`. */
#define AGNSS_MESSAGE_GLL 101
/** `agnss_message_nmea_fix`. */
#define AGNSS_MESSAGE_GNS 102
/** `agnss_message_nmea_gsa`. */
#define AGNSS_MESSAGE_GSA 103
/** `agnss_message_nmea_gsv`. */
#define AGNSS_MESSAGE_GSV 104
/** `agnss_message_nmea_fix`. */
#define AGNSS_MESSAGE_RMC 105
/** `agnss_message_nmea_fix`. */
#define AGNSS_MESSAGE_VTG 106
/** `agnss_message_nmea_fix`. */
#define AGNSS_MESSAGE_ZDA 107
/** `$PSTMEPHEM` or `$PSTMALMANAC`, an empty slot included: `agnss_message_teseo_record`. */
#define AGNSS_MESSAGE_TESEO_RECORD 200
/** `agnss_message_teseo_reply`. */
#define AGNSS_MESSAGE_TESEO_REPLY 201
/** An answer to a command or a poll: `agnss_message_mediatek_reply`. */
#define AGNSS_MESSAGE_MEDIATEK_REPLY 300
/** `$PMTKCHL`: `agnss_message_mediatek_channel`. */
#define AGNSS_MESSAGE_MEDIATEK_CHANNEL 301
/** `$PMTKGRP`: `agnss_message_mediatek_group`. */
#define AGNSS_MESSAGE_MEDIATEK_GROUP 302
/** `$PMTKVNED`: `agnss_message_mediatek_velocity`. */
#define AGNSS_MESSAGE_MEDIATEK_VELOCITY 303
/** Any log: `agnss_message_novatel_log`. */
#define AGNSS_MESSAGE_NOVATEL_LOG 400
/** One satellite of the `ALMANAC` log before it: `agnss_message_novatel_almanac`. */
#define AGNSS_MESSAGE_NOVATEL_ALMANAC 401
/** `agnss_message_novatel_response`. */
#define AGNSS_MESSAGE_NOVATEL_RESPONSE 402
/** RD, RT, NT, TO or DO: `agnss_message_unistar_time`. */
#define AGNSS_MESSAGE_UNISTAR_TIME 500
/** PG or VG: `agnss_message_unistar_fix`. */
#define AGNSS_MESSAGE_UNISTAR_FIX 501
/** SI or NN: `agnss_message_unistar_satellites`. */
#define AGNSS_MESSAGE_UNISTAR_SATELLITES 502
/** An RTCM 3 message, whose payload lies between three bytes of header and three of CRC. An
 * ephemeris is followed by its record. */
#define AGNSS_MESSAGE_RTCM 600

/** What the callback is given. It is the library's, lasts until the callback returns, and may have
 * more members in a later release. */
typedef struct agnss_message {
    /** What it is. */
    agnss_message_kind kind;
    /** Its outer form. */
    agnss_protocol protocol;
    /** How many bytes of the stream came before it. */
    uint64_t offset;
    /** Its line, from 1. Of use in text only. */
    uint32_t line;
    /** The number of an RTCM message, a NovAtel log, or a UBX or CASIC frame; or 0. */
    uint32_t number;
    /** A sentence's address ("GPRMC"), a NovAtel log's name, a UniStar id, or the name of a UBX or CASIC
     * frame that the library knows; or empty. */
    char name[32];
    /** The message from its first byte to its checksum, with no NUL after it. Never NULL. */
    const uint8_t *bytes;
    /** How many. No byte is given twice, so it is 0 for what follows from another message, and for damage. */
    size_t length;
    const void *opaque;
} agnss_message;

/** Gets each message, in the order of the stream. */
typedef void (*agnss_message_callback)(void *context, const agnss_message *message);

/* ---- The decoder itself -------------------------------------------------------------------------------- */

/** The state of a decoder: 32 KiB, so make it static where stacks are small. There is nothing to free.
 * An `agnss_parser` is far smaller. */
typedef struct agnss_decoder {
    uint64_t opaque[4096];
} agnss_decoder;

/** How to decode. */
typedef struct agnss_decoder_options {
    /** Set by `agnss_decoder_options_default`. */
    uint32_t size;
    /** GPS time minus UTC. 0, the default: the built-in table. */
    uint32_t leap_seconds;
    /** The reference time. It completes short weeks and GLONASS days until the stream shows a date
     * of its own, for which it must be right to two years. 0, the default: the system clock.
     * libagnss-core.a has none, so give it at least the date of the build. */
    int64_t unix_ms;
} agnss_decoder_options;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_decoder_options_default(agnss_decoder_options *options, size_t size);

/** Begins a stream. `callback` and `context` are kept. Call it again for another stream; from the
 * callback that is `AGNSS_ERROR_BUSY`. */
agnss_status agnss_decoder_init(agnss_decoder *decoder,
                                const agnss_decoder_options *options,
                                agnss_message_callback callback,
                                void *context);

/** Takes all of the bytes, and calls back for each message that they complete. Damaged input is a
 * message, not a failure. From the callback, this and the next two give `AGNSS_ERROR_BUSY`. */
agnss_status agnss_decoder_push(agnss_decoder *decoder, const void *bytes, size_t length);

/** Says that the stream has ended or paused, and calls back for all that was waiting for more bytes.
 * More may be pushed afterwards. */
agnss_status agnss_decoder_finish(agnss_decoder *decoder);

/** Moves the reference time, as in the options. It does not run by itself, and `weeks_behind` needs
 * it right to a day. */
agnss_status agnss_decoder_set_time(agnss_decoder *decoder, int64_t unix_ms);

/* ---- The parser: a decoder of only the dialects that you add ----------------------------------------------
 *
 * For firmware. It calls back with the same messages as `agnss_decoder`, and the same functions read
 * them. With `--gc-sections` a program links only the dialects that it adds. A sentence of any other
 * dialect is `AGNSS_MESSAGE_OTHER`, and other frames are skipped.
 */

/** The state of a parser: 640 bytes on a 32-bit host. There is nothing to free. */
typedef struct agnss_parser {
    uint64_t opaque[56];
    void *opaque_pointers[48];
} agnss_parser;

/** What a parser needs to join a MediaTek's sentences into epochs: 9 KiB. */
typedef struct agnss_mediatek_state {
    uint64_t opaque[1152];
} agnss_mediatek_state;

/** What a parser needs to join a UniStar's messages into epochs: 9 KiB. */
typedef struct agnss_unistar_state {
    uint64_t opaque[1152];
} agnss_unistar_state;

/** Begins a stream, with no dialect yet. `buffer` must hold the longest message: 96 bytes at least,
 * and 1024 for any sentence. It must stay in place, and be left alone, while the parser is in use.
 * Call this again for another stream. From the callback, every call with the parser is `AGNSS_ERROR_BUSY`. */
agnss_status agnss_parser_init(agnss_parser *parser,
                               const agnss_decoder_options *options,
                               void *buffer,
                               size_t capacity,
                               agnss_message_callback callback,
                               void *context);

/** Makes it read the standard NMEA sentences. */
agnss_status agnss_parser_add_nmea(agnss_parser *parser);

/** Makes it read a Teseo's records and replies. A record needs a buffer of 176 bytes. */
agnss_status agnss_parser_add_teseo(agnss_parser *parser);

/** Makes it read RTCM 3. An ephemeris needs a buffer of 96 bytes, and the longest frame 1029. */
agnss_status agnss_parser_add_rtcm(agnss_parser *parser);

/** Makes it read NovAtel logs. An almanac in text needs a buffer of 8 KiB. */
agnss_status agnss_parser_add_novatel(agnss_parser *parser);

/** Makes it read UBX frames. */
agnss_status agnss_parser_add_ublox(agnss_parser *parser);

/** Makes it read CASIC binary frames. */
agnss_status agnss_parser_add_casic(agnss_parser *parser);

/** Makes it read a MediaTek's sentences. `memory` must stay in place, and be left alone, while the parser is in use. */
agnss_status agnss_parser_add_mediatek(agnss_parser *parser, agnss_mediatek_state *memory);

/** Makes it read UniStar messages. `memory` must stay in place, and be left alone, while the parser is in use. */
agnss_status agnss_parser_add_unistar(agnss_parser *parser, agnss_unistar_state *memory);

/** As `agnss_decoder_push`. */
agnss_status agnss_parser_push(agnss_parser *parser, const void *bytes, size_t length);

/** As `agnss_decoder_finish`. */
agnss_status agnss_parser_finish(agnss_parser *parser);

/** As `agnss_decoder_set_time`. */
agnss_status agnss_parser_set_time(agnss_parser *parser, int64_t unix_ms);

/* ---- Decoded records, epochs and damage ---------------------------------------------------------------- */

/** Reads `AGNSS_MESSAGE_RECORD`. Its week is full, whatever the message gave. */
agnss_status agnss_message_record(const agnss_message *message, agnss_record *record);

/** The measurements of one instant. */
typedef struct agnss_epoch {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** The full GPS week on the receiver's clock. */
    uint32_t week;
    /** GPS time into that week. */
    double time_of_week_s;
    /** How many satellites were measured. */
    uint32_t count;
    /** 0. */
    uint32_t reserved;
} agnss_epoch;

/** What was measured of one satellite's L1 signal (B1I for BeiDou), with RINEX's signs. */
typedef struct agnss_measurement {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** The satellite. */
    agnss_sat sat;
    /** Whether the phase may have slipped since the last epoch. */
    uint16_t lost_lock;
    /** Range plus the receiver's clock error, less the satellite's. */
    double pseudorange_m;
    /** The carrier phase; it grows with the range. */
    double phase_cycles;
    /** Positive while the satellite approaches. */
    double doppler_hz;
    /** Carrier to noise density. */
    double cn0_dbhz;
    /** Above the horizon. */
    double elevation_deg;
    /** Clockwise from north. */
    double azimuth_deg;
    /** The carrier frequency. For GLONASS it is 1602e6 + 562500 times the channel. */
    double carrier_hz;
} agnss_measurement;

/** Reads `AGNSS_MESSAGE_EPOCH`. */
agnss_status agnss_message_epoch(const agnss_message *message, agnss_epoch *epoch);

/** Reads one measurement of `AGNSS_MESSAGE_EPOCH`. `index` counts from 0. */
agnss_status agnss_message_measurement(const agnss_message *message,
                                       size_t index,
                                       agnss_measurement *measurement);

/** Why input could not be used. */
typedef uint32_t agnss_damage_cause;
/** The checksum or CRC does not match. */
#define AGNSS_DAMAGE_CHECKSUM 1
/** The message stops before its end. */
#define AGNSS_DAMAGE_CUT_SHORT 2
/** It is longer than its limit: 1 KiB for a sentence, 8 KiB for the rest, or a parser's buffer. */
#define AGNSS_DAMAGE_TOO_LONG 3
/** A field is missing or cannot be read. */
#define AGNSS_DAMAGE_MALFORMED 4
/** A value is out of range, or a record is impossible. */
#define AGNSS_DAMAGE_RANGE 5
/** It needs another message, which has not come or was lost. */
#define AGNSS_DAMAGE_INCOMPLETE 6

/** Input that could not be used. The message has its protocol, offset and line. */
typedef struct agnss_damage {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** Why. */
    agnss_damage_cause cause;
    /** The same in printable ASCII, with the field and its value. */
    char text[160];
} agnss_damage;

/** Reads `AGNSS_MESSAGE_DAMAGED`. */
agnss_status agnss_message_damage(const agnss_message *message, agnss_damage *damage);

/* ---- The fix in a message of any protocol -------------------------------------------------------------- */

/** Reads RMC, GGA, GNS or GLL, a u-blox's NAV-PVT, or a CASIC's NAV-PV or NAV-TIMEUTC. The binary ones
 * are `AGNSS_MESSAGE_OTHER`, so call this for every message: one that says nothing of a fix is
 * `AGNSS_ERROR_ARGUMENT`. A parser needs the message's dialect, and for NAV-PVT a buffer of 100 bytes. */
agnss_status agnss_message_fix(const agnss_message *message, agnss_fix *fix);

/* ---- Decoded NMEA -------------------------------------------------------------------------------------- */

/** What GGA, GLL, GNS, RMC, VTG or ZDA says. A member that the sentence does not have is absent. */
typedef struct agnss_nmea_fix {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** Such as "GN". */
    char talker[4];
    /** Date and time, from RMC or ZDA. */
    int64_t unix_ms;
    /** UTC; 86400000 or more during a leap second. */
    int32_t time_of_day_ms;
    /** The date as shown. RMC's two digits are taken as 1980 to 2079. */
    int32_t year;
    /** From 1. */
    int32_t month;
    /** From 1. */
    int32_t day;
    /** 0, or a multiple of 1024 if the date is that far behind the decoder's reference time: a live
     * receiver has then missed a week rollover. */
    int32_t weeks_behind;
    /** 1 if the position was measured from satellites; 0 if it is old, estimated or not there. */
    int32_t has_fix;
    /** North is positive. */
    double latitude_deg;
    /** East is positive. */
    double longitude_deg;
    /** Above mean sea level. */
    double altitude_m;
    /** Mean sea level above the ellipsoid. */
    double geoid_separation_m;
    /** Horizontal dilution of precision. */
    double hdop;
    /** Over the ground. */
    double speed_knots;
    /** From VTG alone. */
    double speed_km_h;
    /** Clockwise from true north. */
    double course_deg;
    /** Clockwise from magnetic north. */
    double magnetic_course_deg;
    /** Magnetic variation; east is positive. */
    double variation_deg;
    /** The age of the differential corrections. */
    double correction_age_s;
    /** ZDA's local zone, with the sign as written. */
    double zone_min;
    /** The station that the corrections came from. */
    int32_t station;
    /** GGA's: 0 none, 1 autonomous, 2 differential, 3 PPS, 4 RTK, 5 float RTK, 6 estimated, 7 manual, 8 simulated. */
    int32_t quality;
    /** How many satellites were used. */
    int32_t satellites;
    /** 'A' valid or 'V' not. */
    char status;
    /** 'S' safe, 'C' caution, 'U' unsafe or 'V' not assessed. */
    char navigation_status;
    /** The mode letter, such as "A", "D" or "N". GNS has one for each system, as in "AAN". */
    char mode[10];
} agnss_nmea_fix;

/** A satellite in GSA, GSV or PMTKCHL. */
typedef struct agnss_nmea_sat {
    /** The number as written. */
    uint16_t number;
    /** Its system is 0 if makers give that number different meanings. */
    agnss_sat sat;
} agnss_nmea_sat;

/** GSA: the satellites used. A receiver sends one for each system. */
typedef struct agnss_nmea_gsa {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** Such as "GN". */
    char talker[4];
    /** Position dilution of precision. */
    double pdop;
    /** Horizontal dilution of precision. */
    double hdop;
    /** Vertical dilution of precision. */
    double vdop;
    /** 1 no fix, 2 two dimensions, 3 three. */
    int32_t fix_type;
    /** 1 GPS, 2 GLONASS, 3 Galileo, 4 BeiDou, 5 QZSS, 6 NavIC. */
    int32_t system_id;
    /** 1 if the receiver chooses between two and three dimensions, 0 if it was told. */
    int32_t automatic;
    /** How many of `used` are filled. */
    uint32_t count;
    /** The satellites. */
    agnss_nmea_sat used[24];
} agnss_nmea_gsa;

/** A satellite in view. */
typedef struct agnss_nmea_in_view {
    /** Above the horizon. */
    double elevation_deg;
    /** Clockwise from true north. */
    double azimuth_deg;
    /** Absent while it is not tracked. */
    int32_t cn0_dbhz;
    /** Which one. */
    agnss_nmea_sat id;
} agnss_nmea_in_view;

/** GSV: one of a group of sentences that lists the satellites in view. */
typedef struct agnss_nmea_gsv {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** Such as "GP". */
    char talker[4];
    /** How many sentences the group has. */
    uint32_t sentences;
    /** Which of them this is, from 1. */
    uint32_t sentence;
    /** How many satellites the whole group lists. */
    int32_t in_view;
    /** The signal, numbered within its system. */
    int32_t signal_id;
    /** The talker's system, or 0. */
    agnss_system system;
    /** How many of `listed` are filled. */
    uint32_t count;
    /** The satellites of this sentence. */
    agnss_nmea_in_view listed[4];
} agnss_nmea_gsv;

/** Reads AGNSS_MESSAGE_GGA, _GLL, _GNS, _RMC, _VTG or _ZDA. */
agnss_status agnss_message_nmea_fix(const agnss_message *message, agnss_nmea_fix *fix);

/** Reads AGNSS_MESSAGE_GSA. */
agnss_status agnss_message_nmea_gsa(const agnss_message *message, agnss_nmea_gsa *gsa);

/** Reads AGNSS_MESSAGE_GSV. */
agnss_status agnss_message_nmea_gsv(const agnss_message *message, agnss_nmea_gsv *gsv);

/* ---- Decoded Teseo sentences --------------------------------------------------------------------------- */

/** Reads `AGNSS_MESSAGE_TESEO_RECORD`, byte for byte. */
agnss_status agnss_message_teseo_record(const agnss_message *message, agnss_packed *packed);

/** The command that a Teseo's reply answers. */
typedef uint32_t agnss_teseo_command;
/** `$PSTMINITGPS`. */
#define AGNSS_TESEO_INIT_GPS 1
/** `$PSTMINITTIME`. */
#define AGNSS_TESEO_INIT_TIME 2
/** `$PSTMEPHEM`. */
#define AGNSS_TESEO_EPHEMERIS 3
/** `$PSTMALMANAC`. */
#define AGNSS_TESEO_ALMANAC 4
/** `$PSTMGPSSUSPEND`. */
#define AGNSS_TESEO_SUSPEND_ENGINE 5
/** `$PSTMSAVEPAR`. */
#define AGNSS_TESEO_SAVE_PARAMETERS 6
/** `$PSTMCFGAGPS`. */
#define AGNSS_TESEO_CONFIGURE_STAGPS 7
/** `$PSTMSTAGPSONOFF`. The value is 1 for started and 0 for suspended. */
#define AGNSS_TESEO_RUN_STAGPS 8
/** `$PSTMSTAGPSINVALIDATE`. The value is the mask, if the firmware repeats it. */
#define AGNSS_TESEO_CLEAR_STAGPS 9
/** `$PSTMGETAGPSSTATUS`. The value is the status: 0 once the predictions are complete. */
#define AGNSS_TESEO_STAGPS_STATUS 10

/** A Teseo's answer to a command. */
typedef struct agnss_teseo_reply {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** What it answers. */
    agnss_teseo_command command;
    /** 0 for an error. */
    uint32_t ok;
    /** As its command says, or absent. */
    int32_t value;
} agnss_teseo_reply;

/** Reads `AGNSS_MESSAGE_TESEO_REPLY`. */
agnss_status agnss_message_teseo_reply(const agnss_message *message, agnss_teseo_reply *reply);

/* ---- Decoded MediaTek sentences ------------------------------------------------------------------------ */

/** An answer: `$PMTK001`, `$PQRAW`, a record that was polled, or the word that there is none. */
typedef struct agnss_mediatek_reply {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** The number of the command that it answers, such as 473; absent for `$PQRAW`. */
    int32_t command;
    /** As in `$PMTK001`: 0 invalid, 1 unsupported, 2 failed or no data, 3 done. */
    uint32_t flag;
    /** From `$PQRAW,R`: whether the standard sentences are on. */
    int32_t nmea_output;
    /** From `$PQRAW,R`: whether the raw measurements are on. */
    int32_t raw_output;
    /** The satellite that was polled. Its system is 0 if the answer names none. */
    agnss_sat sat;
    /** Whether `ionosphere` is filled, which it is by `$PMTK493`. */
    uint16_t has_ionosphere;
    /** BeiDou's alpha 0 to 3 and beta 0 to 3, as broadcast. */
    int8_t ionosphere[8];
} agnss_mediatek_reply;

/** `$PMTKCHL` as written. Its time, and the part that is usable, come with `AGNSS_MESSAGE_EPOCH`. */
typedef struct agnss_mediatek_channel {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** The satellite. */
    agnss_nmea_sat id;
    /** The pseudorange. */
    double pseudorange_m;
    /** The carrier phase; 0 while it is not locked. */
    double phase_cycles;
    /** The Doppler shift. */
    double doppler_hz;
    /** Carrier to noise density. */
    double cn0_dbhz;
    /** Where the satellite is, Earth-fixed. */
    double position_m[3];
    /** The ionosphere correction. */
    double ionosphere_m;
    /** In a unit that the maker does not state. */
    double code_phase;
    /** -7 to 6, for GLONASS alone. */
    double frequency_channel;
    /** Counts cycle slips, 0 to 999. */
    int32_t slips;
    /** The IODE, or `tb` for GLONASS. */
    int32_t issue;
    /** 0 none, 1 broadcast, 2 SBAS. */
    int32_t ionosphere_source;
    /** For GPS and BeiDou: 0 none, 1 bits, 2 subframes, 3 exact. */
    int32_t sync;
    /** 0 the ephemeris, 1 the almanac. */
    int32_t pseudorange_source;
    /** The system that the sentence names. */
    agnss_system system;
    /** 0. */
    uint8_t reserved[3];
} agnss_mediatek_channel;

/** `$PMTKGRP`: the receiver's clock at one epoch. */
typedef struct agnss_mediatek_group {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** The receiver's own count of time, which wraps. */
    uint32_t tick_ms;
    /** GPS time into the week. */
    double time_of_week_s;
    /** The bias of the receiver's clock. */
    double clock_bias_m;
    /** The offset between the GPS and GLONASS clocks. */
    double glonass_offset_m;
    /** The offset between the GPS and BeiDou clocks. */
    double beidou_offset_m;
    /** The GPS week. */
    uint32_t week;
    /** Where the time came from: 0 nowhere, 1 the real-time clock, 2 a GPS signal, 3 a fix. */
    uint32_t clock_status;
    /** GPS time minus UTC. */
    int32_t leap_seconds;
    /** Whether the time is good to a millisecond. */
    int32_t within_1_ms;
} agnss_mediatek_group;

/** `$PMTKVNED`: the receiver's velocity. */
typedef struct agnss_mediatek_velocity {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** As in `agnss_mediatek_group`. */
    uint32_t tick_ms;
    /** To the north. */
    double north_m_s;
    /** To the east. */
    double east_m_s;
    /** Upward. */
    double up_m_s;
    /** Over the ground. */
    double horizontal_m_s;
    /** In three dimensions. */
    double speed_m_s;
} agnss_mediatek_velocity;

/** Reads `AGNSS_MESSAGE_MEDIATEK_REPLY`. */
agnss_status agnss_message_mediatek_reply(const agnss_message *message, agnss_mediatek_reply *reply);

/** Reads `AGNSS_MESSAGE_MEDIATEK_CHANNEL`. */
agnss_status agnss_message_mediatek_channel(const agnss_message *message,
                                            agnss_mediatek_channel *channel);

/** Reads `AGNSS_MESSAGE_MEDIATEK_GROUP`. */
agnss_status agnss_message_mediatek_group(const agnss_message *message, agnss_mediatek_group *group);

/** Reads `AGNSS_MESSAGE_MEDIATEK_VELOCITY`. */
agnss_status agnss_message_mediatek_velocity(const agnss_message *message,
                                             agnss_mediatek_velocity *velocity);

/* ---- Decoded NovAtel logs ------------------------------------------------------------------------------ */

/** The form of a NovAtel log. */
typedef uint32_t agnss_novatel_encoding;
/** It begins with `#`. */
#define AGNSS_NOVATEL_ASCII 1
/** It begins with `<`, and has no CRC. */
#define AGNSS_NOVATEL_ABBREVIATED 2
/** Binary. */
#define AGNSS_NOVATEL_BINARY 3

/** The header of a log. The message has its name if it is text, and its number if it is binary;
 * `ALMANAC` always has both. */
typedef struct agnss_novatel_log {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** Its form. */
    agnss_novatel_encoding encoding;
    /** Its time stamp: GPS time into the week. */
    double time_of_week_s;
    /** The full GPS week. */
    int32_t week;
    /** For `ALMANAC`, how many satellites follow. */
    int32_t almanac_count;
} agnss_novatel_log;

/** What an `ALMANAC` log says of one satellite, beside the `AGNSS_MESSAGE_RECORD` that comes next. */
typedef struct agnss_novatel_almanac {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** Its place in the log, from 0. */
    uint32_t index;
    /** How many satellites the log announces. */
    uint32_t count;
    /** The code of the satellite's configuration. */
    uint32_t configuration;
    /** The six health bits of page 25. */
    uint32_t summary_health;
    /** Whether anti-spoofing is on. */
    uint32_t anti_spoof;
} agnss_novatel_almanac;

/** The answer to a command. */
typedef struct agnss_novatel_response {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** Whether the command was taken. */
    uint32_t ok;
    /** "OK", or "ERROR:" and the reason. */
    char text[128];
} agnss_novatel_response;

/** Reads `AGNSS_MESSAGE_NOVATEL_LOG`. */
agnss_status agnss_message_novatel_log(const agnss_message *message, agnss_novatel_log *log);

/** Reads `AGNSS_MESSAGE_NOVATEL_ALMANAC`. */
agnss_status agnss_message_novatel_almanac(const agnss_message *message, agnss_novatel_almanac *almanac);

/** Reads `AGNSS_MESSAGE_NOVATEL_RESPONSE`. */
agnss_status agnss_message_novatel_response(const agnss_message *message,
                                            agnss_novatel_response *response);

/* ---- Decoded UniStar messages -----------------------------------------------------------------------------
 *
 * EL, AZ, RC, PC, DC and EC are `AGNSS_MESSAGE_OTHER`, and their values come with the epoch. So are
 * GA, GE, NA and NE, each followed by its record.
 */

/** What RD, RT (named "~~" on the wire), NT, TO or DO says. The other members are absent. */
typedef struct agnss_unistar_time {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** RD: the date on the receiver's clock. */
    int32_t year;
    /** RD: from 1. */
    int32_t month;
    /** RD: from 1. */
    int32_t day;
    /** RD: what that clock follows: 0 GPS time, 1 UTC(USNO), 2 GLONASS time, 3 UTC(SU). */
    int32_t base;
    /** RT: on the receiver's clock. */
    int32_t time_of_day_ms;
    /** NT: on the GLONASS clock. */
    int32_t glonass_time_of_day_ms;
    /** NT: the day in the four-year cycle. */
    int32_t glonass_day;
    /** TO: the reference time minus the receiver's. */
    double clock_offset_s;
    /** DO: the rate of that. */
    double clock_drift_s_s;
} agnss_unistar_time;

/** What PG or VG says. The other members are absent, and so are all without a solution. */
typedef struct agnss_unistar_fix {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** 0 none, 1 stand-alone, 2 code differential, 3 phase with float ambiguities, 4 with fixed
     * ones, 5 a fixed position. */
    uint32_t solution;
    /** PG: north is positive. */
    double latitude_deg;
    /** PG: east is positive. */
    double longitude_deg;
    /** PG: above the ellipsoid. */
    double altitude_m;
    /** PG: the spherical error probable. */
    double error_m;
    /** VG: to the north. */
    double north_m_s;
    /** VG: to the east. */
    double east_m_s;
    /** VG: upward. */
    double up_m_s;
    /** VG: the spherical error probable. */
    double error_m_s;
} agnss_unistar_fix;

/** SI, the universal satellite identifiers, or NN, the slots of the GLONASS satellites among them. */
typedef struct agnss_unistar_satellites {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** How many there are. */
    uint32_t count;
    /** The numbers. They last as long as the message. */
    const uint8_t *numbers;
} agnss_unistar_satellites;

/** Reads `AGNSS_MESSAGE_UNISTAR_TIME`. */
agnss_status agnss_message_unistar_time(const agnss_message *message, agnss_unistar_time *time);

/** Reads `AGNSS_MESSAGE_UNISTAR_FIX`. */
agnss_status agnss_message_unistar_fix(const agnss_message *message, agnss_unistar_fix *fix);

/** Reads `AGNSS_MESSAGE_UNISTAR_SATELLITES`. */
agnss_status agnss_message_unistar_satellites(const agnss_message *message,
                                              agnss_unistar_satellites *satellites);

#ifdef __cplusplus
}
#endif

#endif
