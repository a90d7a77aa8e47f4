/* libagnss: assistance data for GNSS modules. C99 and C++11. SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Generated from gnss-ffi; do not edit. Unless a function says otherwise:
 *
 * - It returns an agnss_status. After anything but AGNSS_OK, agnss_last_error() says why.
 * - Its pointers are not kept after it returns, must not overlap, and are checked for NULL.
 * - `buffer, capacity, length` take text. It ends in a NUL, which `*length` does not count; `length`
 *   may be NULL. A failure leaves the buffer empty. After AGNSS_ERROR_BUFFER_TOO_SMALL a capacity of
 *   `*length + 1` is enough, and a NULL buffer of capacity 0 asks for just that.
 * - A struct that begins with `size` may grow in a later release. Start options with their
 *   `_default` function, or pass NULL for the defaults. Set a report's `size` to its sizeof.
 * - A member that is a yes or no is an integer, and any value but 0 is yes.
 * - Any thread may call it, but only one at a time with the same handle.
 * - A callback runs on the calling thread, and must return: no exception, no longjmp. What it is
 *   given lasts until then.
 *
 * The library never exits, never touches signals, and prints only after agnss_log_to_stderr().
 */
#ifndef AGNSS_H
#define AGNSS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The version of this header. */
#define AGNSS_VERSION_STRING "1.1.0"

/* ---- Version ------------------------------------------------------------------------------------------- */

/** Always 1: a program built against one release runs with every later one. */
#define AGNSS_VERSION_MAJOR 1
/** Grows when something is added. */
#define AGNSS_VERSION_MINOR 1
/** Grows when something is corrected. */
#define AGNSS_VERSION_PATCH 0

/** The version of the library that is running, spelled as `AGNSS_VERSION_STRING`. */
const char *agnss_version(void);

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
/**
 * The sender and the saver have no words, so they return this status and those after it.
 * The bytes are something else, such as a server's error page or erased flash.
 */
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
/** `unix_ms` is not within 2018 to 2106, as that of a clock that was never set. */
#define AGNSS_ERROR_TIME 39
/** The latitude, the longitude or the altitude is out of range. */
#define AGNSS_ERROR_POSITION 40
/** The handle is not initialised, or the call needs a sender that has started, or one that has not. */
#define AGNSS_ERROR_ORDER 41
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

/** The name of a status, such as "AGNSS_ERROR_RANGE", or "unknown". The string is static. */
const char *agnss_status_name(agnss_status status);

/**
 * Why this thread's last failed call failed, such as "G05: af0 is 3000000, allowed -2097152 to
 * 2097151". Never NULL. It stays until the thread's next failure; success does not clear it.
 * In the firmware library all tasks share one message, and a build without error texts gives "".
 */
const char *agnss_last_error(void);

/* ---- Logging (not in the firmware library) ----------------------------------------------------------------
 *
 * The library is silent until one of these is called. The setting is the whole process's, and the
 * last call wins.
 */

/** How much a message matters. */
typedef uint32_t agnss_log_level;
/** Something failed. */
#define AGNSS_LOG_ERROR 1
/** Something is doubtful. */
#define AGNSS_LOG_WARNING 2
/** The steps of a procedure. */
#define AGNSS_LOG_INFO 3
/** Detail. */
#define AGNSS_LOG_DEBUG 4
/** Everything. */
#define AGNSS_LOG_TRACE 5

/** Takes one message, without a line end. It runs on whichever thread is calling the library. */
typedef void (*agnss_log_callback)(void *context, agnss_log_level level, const char *message);

/**
 * Sends messages up to `max_level` to `callback`; NULL turns logging off. A call that another
 * thread has begun may still reach the old callback, so keep its context until those have returned.
 */
agnss_status agnss_log_to_callback(agnss_log_level max_level, agnss_log_callback callback, void *context);

/**
 * Prints messages on standard error, filtered by the environment variable RUST_LOG as env_logger
 * reads it (RUST_LOG=debug, for one). Without the variable, warnings and errors are printed.
 */
agnss_status agnss_log_to_stderr(void);

/* ---- Satellites ---------------------------------------------------------------------------------------- */

/** A satellite system: its RINEX letter, or 0 if it is not known. */
typedef uint8_t agnss_system;
/** 'G': GPS. */
#define AGNSS_SYSTEM_GPS 71
/** 'R': GLONASS. */
#define AGNSS_SYSTEM_GLONASS 82
/** 'E': Galileo. */
#define AGNSS_SYSTEM_GALILEO 69
/** 'C': BeiDou. */
#define AGNSS_SYSTEM_BEIDOU 67
/** 'J': QZSS. */
#define AGNSS_SYSTEM_QZSS 74
/** 'S': the augmentation systems. */
#define AGNSS_SYSTEM_SBAS 83
/** 'I': NavIC. */
#define AGNSS_SYSTEM_NAVIC 73

/** A satellite as RINEX names it: `printf("%c%02d", sat.system, sat.number)` gives G05. */
typedef struct agnss_sat {
    /** Its system. */
    agnss_system system;
    /** The PRN; but the slot for GLONASS, PRN - 192 for QZSS and PRN - 100 for SBAS. */
    uint8_t number;
} agnss_sat;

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

/* ---- Records ----------------------------------------------------------------------------------------------
 *
 * An ephemeris or almanac holds the integers that the satellite broadcast, with their signs and a
 * full week. Each has a twin in metres, seconds and radians, the units of a RINEX file.
 */

/* ---- GPS and QZSS records ------------------------------------------------------------------------------ */

/** A GPS or QZSS ephemeris: IS-GPS-200, tables 20-I and 20-III. */
typedef struct agnss_gps_ephemeris {
    /** 1 to 32 for GPS, 193 to 202 for QZSS. 8 bits. */
    uint32_t prn;
    /** The full GPS week of `toe`. 16 bits. */
    uint32_t week;
    /** Reference time of the orbit, into the week. 16 bits, in 16 s. */
    uint32_t toe;
    /** Reference time of the clock, into the week. 16 bits, in 16 s. */
    uint32_t toc;
    /** Square root of the semi-major axis. 32 bits, in 2^-19 m^1/2. */
    uint32_t sqrt_a;
    /** Eccentricity. 32 bits, in 2^-33. */
    uint32_t e;
    /** Inclination at `toe`. 32 bits, in 2^-31 semicircles. */
    int32_t i0;
    /** Longitude of the ascending node at the start of the week. 32 bits, in 2^-31 semicircles. */
    int32_t omega0;
    /** Argument of perigee. 32 bits, in 2^-31 semicircles. */
    int32_t omega;
    /** Mean anomaly at `toe`. 32 bits, in 2^-31 semicircles. */
    int32_t m0;
    /** Correction to the mean motion. 16 bits, in 2^-43 semicircles/s. */
    int32_t delta_n;
    /** Rate of right ascension. 24 bits, in 2^-43 semicircles/s. */
    int32_t omega_dot;
    /** Rate of inclination. 14 bits, in 2^-43 semicircles/s. */
    int32_t i_dot;
    /** Sine correction to the radius. 16 bits, in 2^-5 m. */
    int32_t crs;
    /** Cosine correction to the radius. 16 bits, in 2^-5 m. */
    int32_t crc;
    /** Sine correction to the argument of latitude. 16 bits, in 2^-29 rad. */
    int32_t cus;
    /** Cosine correction to the argument of latitude. 16 bits, in 2^-29 rad. */
    int32_t cuc;
    /** Sine correction to the inclination. 16 bits, in 2^-29 rad. */
    int32_t cis;
    /** Cosine correction to the inclination. 16 bits, in 2^-29 rad. */
    int32_t cic;
    /** Clock bias. 22 bits, in 2^-31 s. */
    int32_t af0;
    /** Clock drift. 16 bits, in 2^-43 s/s. */
    int32_t af1;
    /** Clock drift rate. 8 bits, in 2^-55 s/s^2. */
    int32_t af2;
    /** Group delay. 8 bits, in 2^-31 s. */
    int32_t tgd;
    /** Issue of data, ephemeris. 8 bits. */
    uint32_t iode;
    /** Issue of data, clock. 10 bits. */
    uint32_t iodc;
    /** User range accuracy index. 4 bits. */
    uint32_t ura;
    /** Health bits; 0 is healthy. 6 bits. */
    uint32_t health;
    /** Codes on L2. 2 bits. */
    uint32_t l2_codes;
    /** 1 if L2 P carries no data. 1 bit. */
    uint32_t l2p_flag;
    /** Length of the curve fit; 0 if not known. 8 bits, in 1 h. */
    uint32_t fit_interval;
} agnss_gps_ephemeris;

/** A GPS or QZSS almanac: IS-GPS-200, table 20-VI. */
typedef struct agnss_gps_almanac {
    /** 1 to 32 for GPS, 193 to 202 for QZSS. 8 bits. */
    uint32_t prn;
    /** The full GPS week of `toa`. 16 bits. */
    uint32_t week;
    /** Reference time, into the week. 8 bits, in 4096 s. */
    uint32_t toa;
    /** Square root of the semi-major axis. 24 bits, in 2^-11 m^1/2. */
    uint32_t sqrt_a;
    /** Eccentricity (less 0.06 for an inclined QZSS orbit). 16 bits, in 2^-21. */
    uint32_t e;
    /** Inclination, less 0.3 semicircles (QZSS: 0.25, or 0 if geostationary). 16 bits, in 2^-19 semicircles. */
    int32_t delta_i;
    /** Longitude of the ascending node at the start of the week. 24 bits, in 2^-23 semicircles. */
    int32_t omega0;
    /** Argument of perigee. 24 bits, in 2^-23 semicircles. */
    int32_t omega;
    /** Mean anomaly at `toa`. 24 bits, in 2^-23 semicircles. */
    int32_t m0;
    /** Rate of right ascension. 16 bits, in 2^-38 semicircles/s. */
    int32_t omega_dot;
    /** Clock bias. 11 bits, in 2^-20 s. */
    int32_t af0;
    /** Clock drift. 11 bits, in 2^-38 s/s. */
    int32_t af1;
    /** Health bits; 0 is healthy. 8 bits. */
    uint32_t health;
} agnss_gps_almanac;

/** `agnss_gps_ephemeris` in SI units. */
typedef struct agnss_gps_ephemeris_si {
    /** 1 to 32 for GPS, 193 to 202 for QZSS. */
    uint32_t prn;
    /** The full GPS week of `toe`. */
    uint32_t week;
    /** Reference time of the orbit, into the week. */
    double toe_s;
    /** Reference time of the clock, into the week. */
    double toc_s;
    /** Square root of the semi-major axis, in m^1/2. */
    double sqrt_a;
    /** Eccentricity. */
    double e;
    /** Inclination at `toe`. */
    double i0_rad;
    /** Longitude of the ascending node at the start of the week. */
    double omega0_rad;
    /** Argument of perigee. */
    double omega_rad;
    /** Mean anomaly at `toe`. */
    double m0_rad;
    /** Correction to the mean motion. */
    double delta_n_rad_s;
    /** Rate of right ascension. */
    double omega_dot_rad_s;
    /** Rate of inclination. */
    double i_dot_rad_s;
    /** Sine correction to the radius. */
    double crs_m;
    /** Cosine correction to the radius. */
    double crc_m;
    /** Sine correction to the argument of latitude. */
    double cus_rad;
    /** Cosine correction to the argument of latitude. */
    double cuc_rad;
    /** Sine correction to the inclination. */
    double cis_rad;
    /** Cosine correction to the inclination. */
    double cic_rad;
    /** Clock bias. */
    double af0_s;
    /** Clock drift. */
    double af1_s_s;
    /** Clock drift rate. */
    double af2_s_s2;
    /** Group delay. */
    double tgd_s;
    /** Issue of data, ephemeris. */
    uint32_t iode;
    /** Issue of data, clock. */
    uint32_t iodc;
    /** User range accuracy index. */
    uint32_t ura;
    /** Health bits; 0 is healthy. */
    uint32_t health;
    /** Codes on L2. */
    uint32_t l2_codes;
    /** 1 if L2 P carries no data. */
    uint32_t l2p_flag;
    /** Length of the curve fit; 0 if not known. */
    double fit_interval_s;
} agnss_gps_ephemeris_si;

/** `agnss_gps_almanac` in SI units. */
typedef struct agnss_gps_almanac_si {
    /** 1 to 32 for GPS, 193 to 202 for QZSS. */
    uint32_t prn;
    /** The full GPS week of `toa`. */
    uint32_t week;
    /** Reference time, into the week. */
    double toa_s;
    /** Square root of the semi-major axis, in m^1/2. */
    double sqrt_a;
    /** Eccentricity (less 0.06 for an inclined QZSS orbit). */
    double e;
    /** Inclination, less 0.3 semicircles (QZSS: 0.25, or 0 if geostationary). */
    double delta_i_rad;
    /** Longitude of the ascending node at the start of the week. */
    double omega0_rad;
    /** Argument of perigee. */
    double omega_rad;
    /** Mean anomaly at `toa`. */
    double m0_rad;
    /** Rate of right ascension. */
    double omega_dot_rad_s;
    /** Clock bias. */
    double af0_s;
    /** Clock drift. */
    double af1_s_s;
    /** Health bits; 0 is healthy. */
    uint32_t health;
} agnss_gps_almanac_si;

/* ---- GLONASS records ----------------------------------------------------------------------------------- */

/** A GLONASS ephemeris: ICD edition 5.1, table 4.5. */
typedef struct agnss_glonass_ephemeris {
    /** Orbital slot, from 1. 5 bits. */
    uint32_t slot;
    /** Frequency channel, -7 to 6 (to 13 before 2005). 5 bits. */
    int32_t channel;
    /** Four-year cycle of `tb`; 1 is 1996 to 1999. 5 bits. */
    uint32_t n4;
    /** Moscow day of `tb` in that cycle, from 1. 11 bits. */
    uint32_t nt;
    /** Reference time, into the Moscow day. 7 bits, in 900 s. */
    uint32_t tb;
    /** Start of the frame, into the Moscow day; broadcast in steps of 30 s. 17 bits, in 1 s. */
    uint32_t tk;
    /** Position along x at `tb`, in PZ-90. 27 bits, in 2^-11 km. */
    int32_t x;
    /** Position along y at `tb`, in PZ-90. 27 bits, in 2^-11 km. */
    int32_t y;
    /** Position along z at `tb`, in PZ-90. 27 bits, in 2^-11 km. */
    int32_t z;
    /** Velocity along x at `tb`, in PZ-90. 24 bits, in 2^-20 km/s. */
    int32_t vx;
    /** Velocity along y at `tb`, in PZ-90. 24 bits, in 2^-20 km/s. */
    int32_t vy;
    /** Velocity along z at `tb`, in PZ-90. 24 bits, in 2^-20 km/s. */
    int32_t vz;
    /** Pull of the Sun and Moon along x at `tb`, in PZ-90. 5 bits, in 2^-30 km/s^2. */
    int32_t ax;
    /** Pull of the Sun and Moon along y at `tb`, in PZ-90. 5 bits, in 2^-30 km/s^2. */
    int32_t ay;
    /** Pull of the Sun and Moon along z at `tb`, in PZ-90. 5 bits, in 2^-30 km/s^2. */
    int32_t az;
    /** Clock correction: minus the clock's bias. 22 bits, in 2^-30 s. */
    int32_t tau;
    /** Relative frequency error. 11 bits, in 2^-40. */
    int32_t gamma;
    /** Delay of L2 against L1. 5 bits, in 2^-30 s. */
    int32_t delta_tau;
    /** Age of the data in days. 5 bits. */
    uint32_t en;
    /** Health bits; the top one (4) is unhealthy. 3 bits. */
    uint32_t bn;
    /** 1 if the satellite reports a fault. 1 bit. */
    uint32_t ln;
    /** User range accuracy index. 4 bits. */
    uint32_t ft;
    /** Satellite type; 1 is GLONASS-M. 2 bits. */
    uint32_t m;
    /** Where the time offsets were computed. 2 bits. */
    uint32_t p;
    /** Interval between values of `tb`. 2 bits. */
    uint32_t p1;
    /** Whether `tb` is odd. 1 bit. */
    uint32_t p2;
    /** Whether the frame has five almanacs. 1 bit. */
    uint32_t p3;
    /** Whether the data was just updated. 1 bit. */
    uint32_t p4;
    /** Notice of a leap second. 2 bits. */
    uint32_t kp;
    /** Day of the almanac in the cycle; 0 if not known. 11 bits. */
    uint32_t na;
    /** GLONASS time to UTC(SU). 32 bits, in 2^-31 s. */
    int32_t tau_c;
    /** GLONASS time to GPS time, the fraction of a second. 22 bits, in 2^-30 s. */
    int32_t tau_gps;
} agnss_glonass_ephemeris;

/** A GLONASS almanac: ICD edition 5.1, table 4.9. */
typedef struct agnss_glonass_almanac {
    /** Orbital slot, from 1. 5 bits. */
    uint32_t slot;
    /** Frequency channel, -7 to 6 (to 13 before 2005). 5 bits. */
    int32_t channel;
    /** Four-year cycle; 1 is 1996 to 1999. 5 bits. */
    uint32_t n4;
    /** Moscow day in that cycle, from 1. 11 bits. */
    uint32_t na;
    /** First ascending node, into that day. 21 bits, in 2^-5 s. */
    uint32_t t_lambda;
    /** Longitude of that node. 21 bits, in 2^-20 semicircles. */
    int32_t lambda;
    /** Inclination, less 63 degrees. 18 bits, in 2^-20 semicircles. */
    int32_t delta_i;
    /** Eccentricity. 15 bits, in 2^-20. */
    uint32_t e;
    /** Argument of perigee. 16 bits, in 2^-15 semicircles. */
    int32_t omega;
    /** Draconic period, less 43200 s. 22 bits, in 2^-9 s. */
    int32_t delta_t;
    /** Change of that period, per orbit squared. 7 bits, in 2^-14 s. */
    int32_t delta_t_dot;
    /** Clock correction: minus the clock's bias. 10 bits, in 2^-18 s. */
    int32_t tau;
    /** GLONASS time to UTC(SU). 32 bits, in 2^-31 s. */
    int32_t tau_c;
    /** Satellite type; 1 is GLONASS-M. 2 bits. */
    uint32_t m;
    /** 0 is healthy: the inverse of the broadcast Cn. 1 bit. */
    uint32_t health;
} agnss_glonass_almanac;

/** `agnss_glonass_ephemeris` in SI units. */
typedef struct agnss_glonass_ephemeris_si {
    /** Orbital slot, from 1. */
    uint32_t slot;
    /** Frequency channel, -7 to 6 (to 13 before 2005). */
    int32_t channel;
    /** Four-year cycle of `tb`; 1 is 1996 to 1999. */
    uint32_t n4;
    /** Moscow day of `tb` in that cycle, from 1. */
    uint32_t nt;
    /** Reference time, into the Moscow day. */
    double tb_s;
    /** Start of the frame, into the Moscow day; broadcast in steps of 30 s. */
    double tk_s;
    /** Position along x at `tb`, in PZ-90. */
    double x_m;
    /** Position along y at `tb`, in PZ-90. */
    double y_m;
    /** Position along z at `tb`, in PZ-90. */
    double z_m;
    /** Velocity along x at `tb`, in PZ-90. */
    double vx_m_s;
    /** Velocity along y at `tb`, in PZ-90. */
    double vy_m_s;
    /** Velocity along z at `tb`, in PZ-90. */
    double vz_m_s;
    /** Pull of the Sun and Moon along x at `tb`, in PZ-90. */
    double ax_m_s2;
    /** Pull of the Sun and Moon along y at `tb`, in PZ-90. */
    double ay_m_s2;
    /** Pull of the Sun and Moon along z at `tb`, in PZ-90. */
    double az_m_s2;
    /** Clock correction: minus the clock's bias. */
    double tau_s;
    /** Relative frequency error. */
    double gamma;
    /** Delay of L2 against L1. */
    double delta_tau_s;
    /** Age of the data in days. */
    uint32_t en;
    /** Health bits; the top one (4) is unhealthy. */
    uint32_t bn;
    /** 1 if the satellite reports a fault. */
    uint32_t ln;
    /** User range accuracy index. */
    uint32_t ft;
    /** Satellite type; 1 is GLONASS-M. */
    uint32_t m;
    /** Where the time offsets were computed. */
    uint32_t p;
    /** Interval between values of `tb`. */
    uint32_t p1;
    /** Whether `tb` is odd. */
    uint32_t p2;
    /** Whether the frame has five almanacs. */
    uint32_t p3;
    /** Whether the data was just updated. */
    uint32_t p4;
    /** Notice of a leap second. */
    uint32_t kp;
    /** Day of the almanac in the cycle; 0 if not known. */
    uint32_t na;
    /** GLONASS time to UTC(SU). */
    double tau_c_s;
    /** GLONASS time to GPS time, the fraction of a second. */
    double tau_gps_s;
} agnss_glonass_ephemeris_si;

/** `agnss_glonass_almanac` in SI units. */
typedef struct agnss_glonass_almanac_si {
    /** Orbital slot, from 1. */
    uint32_t slot;
    /** Frequency channel, -7 to 6 (to 13 before 2005). */
    int32_t channel;
    /** Four-year cycle; 1 is 1996 to 1999. */
    uint32_t n4;
    /** Moscow day in that cycle, from 1. */
    uint32_t na;
    /** First ascending node, into that day. */
    double t_lambda_s;
    /** Longitude of that node. */
    double lambda_rad;
    /** Inclination, less 63 degrees. */
    double delta_i_rad;
    /** Eccentricity. */
    double e;
    /** Argument of perigee. */
    double omega_rad;
    /** Draconic period, less 43200 s. */
    double delta_t_s;
    /** Change of that period, per orbit squared. */
    double delta_t_dot_s;
    /** Clock correction: minus the clock's bias. */
    double tau_s;
    /** GLONASS time to UTC(SU). */
    double tau_c_s;
    /** Satellite type; 1 is GLONASS-M. */
    uint32_t m;
    /** 0 is healthy: the inverse of the broadcast Cn. */
    uint32_t health;
} agnss_glonass_almanac_si;

/* ---- Galileo records ----------------------------------------------------------------------------------- */

/** A Galileo ephemeris, I/NAV or F/NAV: Open Service ICD, section 5.1. */
typedef struct agnss_galileo_ephemeris {
    /** The SVID, from 1. 6 bits. */
    uint32_t prn;
    /** The full Galileo week of `toe`: the GPS week less 1024. 13 bits. */
    uint32_t week;
    /** Reference time of the orbit, into the week. 14 bits, in 60 s. */
    uint32_t toe;
    /** Reference time of the clock, into the week. 14 bits, in 60 s. */
    uint32_t toc;
    /** Square root of the semi-major axis. 32 bits, in 2^-19 m^1/2. */
    uint32_t sqrt_a;
    /** Eccentricity. 32 bits, in 2^-33. */
    uint32_t e;
    /** Inclination at `toe`. 32 bits, in 2^-31 semicircles. */
    int32_t i0;
    /** Longitude of the ascending node at the start of the week. 32 bits, in 2^-31 semicircles. */
    int32_t omega0;
    /** Argument of perigee. 32 bits, in 2^-31 semicircles. */
    int32_t omega;
    /** Mean anomaly at `toe`. 32 bits, in 2^-31 semicircles. */
    int32_t m0;
    /** Correction to the mean motion. 16 bits, in 2^-43 semicircles/s. */
    int32_t delta_n;
    /** Rate of right ascension. 24 bits, in 2^-43 semicircles/s. */
    int32_t omega_dot;
    /** Rate of inclination. 14 bits, in 2^-43 semicircles/s. */
    int32_t i_dot;
    /** Sine correction to the radius. 16 bits, in 2^-5 m. */
    int32_t crs;
    /** Cosine correction to the radius. 16 bits, in 2^-5 m. */
    int32_t crc;
    /** Sine correction to the argument of latitude. 16 bits, in 2^-29 rad. */
    int32_t cus;
    /** Cosine correction to the argument of latitude. 16 bits, in 2^-29 rad. */
    int32_t cuc;
    /** Sine correction to the inclination. 16 bits, in 2^-29 rad. */
    int32_t cis;
    /** Cosine correction to the inclination. 16 bits, in 2^-29 rad. */
    int32_t cic;
    /** Clock bias. 31 bits, in 2^-34 s. */
    int32_t af0;
    /** Clock drift. 21 bits, in 2^-46 s/s. */
    int32_t af1;
    /** Clock drift rate. 6 bits, in 2^-59 s/s^2. */
    int32_t af2;
    /** Group delay, E1 against E5a. 10 bits, in 2^-32 s. */
    int32_t bgd_e5a;
    /** Group delay, E1 against E5b; not in F/NAV. 10 bits, in 2^-32 s. */
    int32_t bgd_e5b;
    /** Issue of data. 10 bits. */
    uint32_t iod_nav;
    /** Signal-in-space accuracy index; 255 is no prediction. 8 bits. */
    uint32_t sisa;
    /** E1-B health; 0 is healthy. 2 bits. */
    uint32_t e1b_health;
    /** 1 if E1-B data has no guarantee. 1 bit. */
    uint32_t e1b_dvs;
    /** E5a health; 0 is healthy. 2 bits. */
    uint32_t e5a_health;
    /** 1 if E5a data has no guarantee. 1 bit. */
    uint32_t e5a_dvs;
    /** E5b health; 0 is healthy. 2 bits. */
    uint32_t e5b_health;
    /** 1 if E5b data has no guarantee. 1 bit. */
    uint32_t e5b_dvs;
    /** 1 for F/NAV, whose clock is for E5a and does not suit an E1 receiver. 1 bit. */
    uint32_t fnav;
} agnss_galileo_ephemeris;

/** A Galileo almanac: Open Service ICD, section 5.1.10. */
typedef struct agnss_galileo_almanac {
    /** The SVID, from 1. 6 bits. */
    uint32_t prn;
    /** The full Galileo week of `toa`: the GPS week less 1024. 13 bits. */
    uint32_t week;
    /** Reference time, into the week. 10 bits, in 600 s. */
    uint32_t toa;
    /** Square root of the semi-major axis, less that of 29,600 km. 13 bits, in 2^-9 m^1/2. */
    int32_t delta_sqrt_a;
    /** Eccentricity. 11 bits, in 2^-16. */
    uint32_t e;
    /** Inclination, less 56 degrees. 11 bits, in 2^-14 semicircles. */
    int32_t delta_i;
    /** Longitude of the ascending node at the start of the week. 16 bits, in 2^-15 semicircles. */
    int32_t omega0;
    /** Argument of perigee. 16 bits, in 2^-15 semicircles. */
    int32_t omega;
    /** Mean anomaly at `toa`. 16 bits, in 2^-15 semicircles. */
    int32_t m0;
    /** Rate of right ascension. 11 bits, in 2^-33 semicircles/s. */
    int32_t omega_dot;
    /** Clock bias. 16 bits, in 2^-19 s. */
    int32_t af0;
    /** Clock drift. 13 bits, in 2^-38 s/s. */
    int32_t af1;
    /** Issue of data. 4 bits. */
    uint32_t iod;
    /** E1-B health; 0 is healthy. 2 bits. */
    uint32_t e1b_health;
    /** E5a health; 0 is healthy. 2 bits. */
    uint32_t e5a_health;
    /** E5b health; 0 is healthy. 2 bits. */
    uint32_t e5b_health;
} agnss_galileo_almanac;

/** `agnss_galileo_ephemeris` in SI units. */
typedef struct agnss_galileo_ephemeris_si {
    /** The SVID, from 1. */
    uint32_t prn;
    /** The full Galileo week of `toe`: the GPS week less 1024. */
    uint32_t week;
    /** Reference time of the orbit, into the week. */
    double toe_s;
    /** Reference time of the clock, into the week. */
    double toc_s;
    /** Square root of the semi-major axis, in m^1/2. */
    double sqrt_a;
    /** Eccentricity. */
    double e;
    /** Inclination at `toe`. */
    double i0_rad;
    /** Longitude of the ascending node at the start of the week. */
    double omega0_rad;
    /** Argument of perigee. */
    double omega_rad;
    /** Mean anomaly at `toe`. */
    double m0_rad;
    /** Correction to the mean motion. */
    double delta_n_rad_s;
    /** Rate of right ascension. */
    double omega_dot_rad_s;
    /** Rate of inclination. */
    double i_dot_rad_s;
    /** Sine correction to the radius. */
    double crs_m;
    /** Cosine correction to the radius. */
    double crc_m;
    /** Sine correction to the argument of latitude. */
    double cus_rad;
    /** Cosine correction to the argument of latitude. */
    double cuc_rad;
    /** Sine correction to the inclination. */
    double cis_rad;
    /** Cosine correction to the inclination. */
    double cic_rad;
    /** Clock bias. */
    double af0_s;
    /** Clock drift. */
    double af1_s_s;
    /** Clock drift rate. */
    double af2_s_s2;
    /** Group delay, E1 against E5a. */
    double bgd_e5a_s;
    /** Group delay, E1 against E5b; not in F/NAV. */
    double bgd_e5b_s;
    /** Issue of data. */
    uint32_t iod_nav;
    /** Signal-in-space accuracy index; 255 is no prediction. */
    uint32_t sisa;
    /** E1-B health; 0 is healthy. */
    uint32_t e1b_health;
    /** 1 if E1-B data has no guarantee. */
    uint32_t e1b_dvs;
    /** E5a health; 0 is healthy. */
    uint32_t e5a_health;
    /** 1 if E5a data has no guarantee. */
    uint32_t e5a_dvs;
    /** E5b health; 0 is healthy. */
    uint32_t e5b_health;
    /** 1 if E5b data has no guarantee. */
    uint32_t e5b_dvs;
    /** 1 for F/NAV, whose clock is for E5a and does not suit an E1 receiver. */
    uint32_t fnav;
} agnss_galileo_ephemeris_si;

/** `agnss_galileo_almanac` in SI units. */
typedef struct agnss_galileo_almanac_si {
    /** The SVID, from 1. */
    uint32_t prn;
    /** The full Galileo week of `toa`: the GPS week less 1024. */
    uint32_t week;
    /** Reference time, into the week. */
    double toa_s;
    /** Square root of the semi-major axis, less that of 29,600 km, in m^1/2. */
    double delta_sqrt_a;
    /** Eccentricity. */
    double e;
    /** Inclination, less 56 degrees. */
    double delta_i_rad;
    /** Longitude of the ascending node at the start of the week. */
    double omega0_rad;
    /** Argument of perigee. */
    double omega_rad;
    /** Mean anomaly at `toa`. */
    double m0_rad;
    /** Rate of right ascension. */
    double omega_dot_rad_s;
    /** Clock bias. */
    double af0_s;
    /** Clock drift. */
    double af1_s_s;
    /** Issue of data. */
    uint32_t iod;
    /** E1-B health; 0 is healthy. */
    uint32_t e1b_health;
    /** E5a health; 0 is healthy. */
    uint32_t e5a_health;
    /** E5b health; 0 is healthy. */
    uint32_t e5b_health;
} agnss_galileo_almanac_si;

/* ---- BeiDou records ------------------------------------------------------------------------------------ */

/** A BeiDou ephemeris: B1I ICD, section 5.2.4. */
typedef struct agnss_beidou_ephemeris {
    /** From 1. 6 bits. */
    uint32_t prn;
    /** The full BeiDou week of `toe`: the GPS week less 1356. 13 bits. */
    uint32_t week;
    /** Reference time of the orbit, into the BeiDou week. 17 bits, in 8 s. */
    uint32_t toe;
    /** Reference time of the clock, into the BeiDou week. 17 bits, in 8 s. */
    uint32_t toc;
    /** Square root of the semi-major axis. 32 bits, in 2^-19 m^1/2. */
    uint32_t sqrt_a;
    /** Eccentricity. 32 bits, in 2^-33. */
    uint32_t e;
    /** Inclination at `toe`. 32 bits, in 2^-31 semicircles. */
    int32_t i0;
    /** Longitude of the ascending node at the start of the week. 32 bits, in 2^-31 semicircles. */
    int32_t omega0;
    /** Argument of perigee. 32 bits, in 2^-31 semicircles. */
    int32_t omega;
    /** Mean anomaly at `toe`. 32 bits, in 2^-31 semicircles. */
    int32_t m0;
    /** Correction to the mean motion. 16 bits, in 2^-43 semicircles/s. */
    int32_t delta_n;
    /** Rate of right ascension. 24 bits, in 2^-43 semicircles/s. */
    int32_t omega_dot;
    /** Rate of inclination. 14 bits, in 2^-43 semicircles/s. */
    int32_t i_dot;
    /** Sine correction to the radius. 18 bits, in 2^-6 m. */
    int32_t crs;
    /** Cosine correction to the radius. 18 bits, in 2^-6 m. */
    int32_t crc;
    /** Sine correction to the argument of latitude. 18 bits, in 2^-31 rad. */
    int32_t cus;
    /** Cosine correction to the argument of latitude. 18 bits, in 2^-31 rad. */
    int32_t cuc;
    /** Sine correction to the inclination. 18 bits, in 2^-31 rad. */
    int32_t cis;
    /** Cosine correction to the inclination. 18 bits, in 2^-31 rad. */
    int32_t cic;
    /** Clock bias. 24 bits, in 2^-33 s. */
    int32_t af0;
    /** Clock drift. 22 bits, in 2^-50 s/s. */
    int32_t af1;
    /** Clock drift rate. 11 bits, in 2^-66 s/s^2. */
    int32_t af2;
    /** Group delay of B1I. 10 bits, in 0.1 ns. */
    int32_t tgd1;
    /** Group delay of B2I. 10 bits, in 0.1 ns. */
    int32_t tgd2;
    /** Age of data, ephemeris. 5 bits. */
    uint32_t aode;
    /** Age of data, clock. 5 bits. */
    uint32_t aodc;
    /** User range accuracy index. 4 bits. */
    uint32_t ura;
    /** SatH1; 0 is healthy. 1 bit. */
    uint32_t health;
} agnss_beidou_ephemeris;

/** A BeiDou almanac: B1I ICD, section 5.2.4. */
typedef struct agnss_beidou_almanac {
    /** From 1. 6 bits. */
    uint32_t prn;
    /** The full BeiDou week of `toa`: the GPS week less 1356. 13 bits. */
    uint32_t week;
    /** Reference time, into the BeiDou week. 8 bits, in 4096 s. */
    uint32_t toa;
    /** Square root of the semi-major axis. 24 bits, in 2^-11 m^1/2. */
    uint32_t sqrt_a;
    /** Eccentricity. 17 bits, in 2^-21. */
    uint32_t e;
    /** Inclination, less 0.3 semicircles unless geostationary. 16 bits, in 2^-19 semicircles. */
    int32_t delta_i;
    /** Longitude of the ascending node at the start of the week. 24 bits, in 2^-23 semicircles. */
    int32_t omega0;
    /** Argument of perigee. 24 bits, in 2^-23 semicircles. */
    int32_t omega;
    /** Mean anomaly at `toa`. 24 bits, in 2^-23 semicircles. */
    int32_t m0;
    /** Rate of right ascension. 17 bits, in 2^-38 semicircles/s. */
    int32_t omega_dot;
    /** Clock bias. 11 bits, in 2^-20 s. */
    int32_t af0;
    /** Clock drift. 11 bits, in 2^-38 s/s. */
    int32_t af1;
    /** Health bits; 0 is healthy. 9 bits. */
    uint32_t health;
} agnss_beidou_almanac;

/** `agnss_beidou_ephemeris` in SI units. */
typedef struct agnss_beidou_ephemeris_si {
    /** From 1. */
    uint32_t prn;
    /** The full BeiDou week of `toe`: the GPS week less 1356. */
    uint32_t week;
    /** Reference time of the orbit, into the BeiDou week. */
    double toe_s;
    /** Reference time of the clock, into the BeiDou week. */
    double toc_s;
    /** Square root of the semi-major axis, in m^1/2. */
    double sqrt_a;
    /** Eccentricity. */
    double e;
    /** Inclination at `toe`. */
    double i0_rad;
    /** Longitude of the ascending node at the start of the week. */
    double omega0_rad;
    /** Argument of perigee. */
    double omega_rad;
    /** Mean anomaly at `toe`. */
    double m0_rad;
    /** Correction to the mean motion. */
    double delta_n_rad_s;
    /** Rate of right ascension. */
    double omega_dot_rad_s;
    /** Rate of inclination. */
    double i_dot_rad_s;
    /** Sine correction to the radius. */
    double crs_m;
    /** Cosine correction to the radius. */
    double crc_m;
    /** Sine correction to the argument of latitude. */
    double cus_rad;
    /** Cosine correction to the argument of latitude. */
    double cuc_rad;
    /** Sine correction to the inclination. */
    double cis_rad;
    /** Cosine correction to the inclination. */
    double cic_rad;
    /** Clock bias. */
    double af0_s;
    /** Clock drift. */
    double af1_s_s;
    /** Clock drift rate. */
    double af2_s_s2;
    /** Group delay of B1I. */
    double tgd1_s;
    /** Group delay of B2I. */
    double tgd2_s;
    /** Age of data, ephemeris. */
    uint32_t aode;
    /** Age of data, clock. */
    uint32_t aodc;
    /** User range accuracy index. */
    uint32_t ura;
    /** SatH1; 0 is healthy. */
    uint32_t health;
} agnss_beidou_ephemeris_si;

/** `agnss_beidou_almanac` in SI units. */
typedef struct agnss_beidou_almanac_si {
    /** From 1. */
    uint32_t prn;
    /** The full BeiDou week of `toa`: the GPS week less 1356. */
    uint32_t week;
    /** Reference time, into the BeiDou week. */
    double toa_s;
    /** Square root of the semi-major axis, in m^1/2. */
    double sqrt_a;
    /** Eccentricity. */
    double e;
    /** Inclination, less 0.3 semicircles unless geostationary. */
    double delta_i_rad;
    /** Longitude of the ascending node at the start of the week. */
    double omega0_rad;
    /** Argument of perigee. */
    double omega_rad;
    /** Mean anomaly at `toa`. */
    double m0_rad;
    /** Rate of right ascension. */
    double omega_dot_rad_s;
    /** Clock bias. */
    double af0_s;
    /** Clock drift. */
    double af1_s_s;
    /** Health bits; 0 is healthy. */
    uint32_t health;
} agnss_beidou_almanac_si;

/* ---- Any record ---------------------------------------------------------------------------------------- */

/** Which of the eight records. */
typedef uint32_t agnss_record_type;
/** `gps_ephemeris`, which also serves QZSS. */
#define AGNSS_GPS_EPHEMERIS 1
/** `glonass_ephemeris`. */
#define AGNSS_GLONASS_EPHEMERIS 2
/** `galileo_ephemeris`. */
#define AGNSS_GALILEO_EPHEMERIS 3
/** `beidou_ephemeris`. */
#define AGNSS_BEIDOU_EPHEMERIS 4
/** `gps_almanac`, which also serves QZSS. */
#define AGNSS_GPS_ALMANAC 5
/** `glonass_almanac`. */
#define AGNSS_GLONASS_ALMANAC 6
/** `galileo_almanac`. */
#define AGNSS_GALILEO_ALMANAC 7
/** `beidou_almanac`. */
#define AGNSS_BEIDOU_ALMANAC 8

/** The members of `agnss_record.data`. */
typedef union agnss_record_data {
    agnss_gps_ephemeris gps_ephemeris;
    agnss_glonass_ephemeris glonass_ephemeris;
    agnss_galileo_ephemeris galileo_ephemeris;
    agnss_beidou_ephemeris beidou_ephemeris;
    agnss_gps_almanac gps_almanac;
    agnss_glonass_almanac glonass_almanac;
    agnss_galileo_almanac galileo_almanac;
    agnss_beidou_almanac beidou_almanac;
    /** Room for later types. */
    uint32_t reserved[47];
} agnss_record_data;

/** An ephemeris or almanac in broadcast integers. */
typedef struct agnss_record {
    /** Which member of `data` it is. */
    agnss_record_type type;
    /** The record. */
    agnss_record_data data;
} agnss_record;

/** The members of `agnss_record_si.data`. */
typedef union agnss_record_si_data {
    agnss_gps_ephemeris_si gps_ephemeris;
    agnss_glonass_ephemeris_si glonass_ephemeris;
    agnss_galileo_ephemeris_si galileo_ephemeris;
    agnss_beidou_ephemeris_si beidou_ephemeris;
    agnss_gps_almanac_si gps_almanac;
    agnss_glonass_almanac_si glonass_almanac;
    agnss_galileo_almanac_si galileo_almanac;
    agnss_beidou_almanac_si beidou_almanac;
    /** Room for later types. */
    double reserved[47];
} agnss_record_si_data;

/** An ephemeris or almanac in SI units. */
typedef struct agnss_record_si {
    /** Which member of `data` it is. */
    agnss_record_type type;
    /** The record. */
    agnss_record_si_data data;
} agnss_record_si;

/**
 * Checks that every field fits its width, that the satellite and the times exist, and that the
 * orbit is one that the system flies.
 */
agnss_status agnss_record_validate(const agnss_record *record);

/** The satellite that a record describes. */
agnss_status agnss_record_sat(const agnss_record *record, agnss_sat *sat);

/** Rounds SI values to the nearest broadcast integers, and validates the result. */
agnss_status agnss_record_from_si(const agnss_record_si *si, agnss_record *record);

/** The same record in SI units. It is not validated. */
agnss_status agnss_record_to_si(const agnss_record *record, agnss_record_si *si);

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

/** How the signed members of a Teseo's GLONASS records are written. Both forms are read. */
typedef uint32_t agnss_glonass_signs;
/** A sign bit and a magnitude, as in the one known dump of a receiver. This is the default. */
#define AGNSS_GLONASS_SIGNS_MAGNITUDE 0
/** Two's complement, as ST's host code writes it. */
#define AGNSS_GLONASS_SIGNS_COMPLEMENT 1

/**
 * Validates a record and writes its `$PSTMEPHEM` or `$PSTMALMANAC`. No function that packs a single
 * record sets the Teseo's bit for a predicted orbit: for a prediction, send `agnss_choice.packed`.
 */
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

/**
 * Appends the checksum and CR LF, in place, to a string such as "$PSTMCOLD" or the output of a
 * `convert_` function. After a failure the string is unchanged.
 */
agnss_status agnss_finish_sentence(char *sentence, size_t capacity, size_t *length);

/**
 * Reads a `$PSTMEPHEM` or `$PSTMALMANAC`. The record is not validated, so that a bad one can be
 * looked at. An empty slot of a dump gives `AGNSS_ERROR_NO_DATA`. A GLONASS record may have either
 * form of signs. To learn which, or whether the orbit is predicted, use `agnss_decode_packed`.
 */
agnss_status agnss_decode_record(const char *sentence, size_t length, agnss_record *record);

/** Reads a `$PSTMEPHEM` or `$PSTMALMANAC` and keeps its bytes as they are. */
agnss_status agnss_decode_packed(const char *sentence, size_t length, agnss_packed *packed);

/** Validates and packs a record. */
agnss_status agnss_packed_from_record(const agnss_record *record, agnss_packed *packed);

/** The same, with a choice of how a GLONASS record's signs are written. */
agnss_status agnss_packed_from_record_with(const agnss_record *record,
                                           agnss_glonass_signs glonass_signs,
                                           agnss_packed *packed);

/**
 * Validates and copies one of the vendor's structs (see agnss_compat.h), of `size` bytes. Unlike
 * the `convert_` functions it checks every field, and refuses a wrong reserved bit.
 */
agnss_status agnss_packed_from_struct(agnss_record_type type,
                                      int32_t sat_id,
                                      const void *vendor_struct,
                                      size_t size,
                                      agnss_packed *packed);

/** Unpacks a record, as `agnss_decode_record` does. */
agnss_status agnss_packed_to_record(const agnss_packed *packed, agnss_record *record);

/**
 * Finds the form of signs that gives a GLONASS record a possible orbit. A record that is impossible
 * in both forms gives `AGNSS_ERROR_RANGE`; another system's, or an empty slot, `AGNSS_ERROR_NO_DATA`.
 */
agnss_status agnss_packed_glonass_signs(const agnss_packed *packed, agnss_glonass_signs *glonass_signs);

/**
 * Sets `predicted` to 1 if the record was computed and not heard from the satellite, and otherwise to 0.
 * That covers this library's predictions and derived almanacs, and a receiver's own (ST-AGPS), which only
 * GPS, GLONASS and BeiDou ephemerides have a bit for.
 */
agnss_status agnss_packed_is_predicted(const agnss_packed *packed, uint32_t *predicted);

/* ---- The assistance set (not in the firmware library) -----------------------------------------------------
 *
 * It takes records from any number of sources and chooses, for each satellite, the one to send.
 * Its memory grows with the number of satellites, not of records. Its clock runs on, so a program
 * may keep it for days and add each fresh file to it. Functions that take it as const may run on
 * several threads at once.
 */

/* ---- Filling a set ------------------------------------------------------------------------------------- */

/** A set of records for one place, with a clock. */
typedef struct agnss_assistance agnss_assistance;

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
    /**
     * The letters of the systems wanted, such as "GE". NULL, the default: all. A CASIC receiver is
     * sent BeiDou only if this names it, as "GC" does.
     */
    const char *systems;
    /**
     * How `agnss_assistance_encode` and `agnss_assistance_choice` write GLONASS records;
     * `AGNSS_GLONASS_SIGNS_MAGNITUDE` by default. A session follows its own inject options.
     */
    agnss_glonass_signs glonass_signs;
} agnss_assistance_options;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_assistance_options_default(agnss_assistance_options *options, size_t size);

/** Makes an empty set, which the caller frees. After a failure `*assistance` is NULL. */
agnss_status agnss_assistance_new(const agnss_assistance_options *options, agnss_assistance **assistance);

/** Frees a set. NULL is allowed. */
void agnss_assistance_free(agnss_assistance *assistance);

/**
 * Has the set predict ephemerides wherever no real one is valid, for `days` after each satellite's
 * last: 1 to 7, and usually 3. With `derive_almanacs` not 0, it also makes an almanac for each
 * satellite that has no real one; `days` may then be 0. Call it before anything is added.
 *
 * This is a function, and no member of the options, so that a program which does not call it does
 * not link prediction. The fit takes some tenths of a second on a PC. `agnss_assistance_summary`
 * makes it, so call that after the last source and before you open the port.
 * A first fix on predictions is provisional: see docs/prediction.md.
 */
agnss_status agnss_assistance_predict(agnss_assistance *assistance, uint32_t days, uint32_t derive_almanacs);

/**
 * Sets `*predicted` to 1 if this library predicted or derived the record, and to 0 if not. The mark
 * is in the record's own fields, so it is still there when a receiver gives the record back.
 */
agnss_status agnss_record_is_predicted(const agnss_record *record, uint32_t *predicted);

/**
 * Adds a file, whose format is found from its content: RINEX, RTCM 3, a public almanac, a bundle, an
 * EPO file, a download from u-blox or CASIC, or a receiver's output, compressed or not.
 * `AGNSS_ERROR_PARTIAL` says that it is damaged, and that its sound records were added. After any
 * other failure the set is as it was.
 */
agnss_status agnss_assistance_add_file(agnss_assistance *assistance, const char *path);

/** The same for a whole file that is in memory. */
agnss_status agnss_assistance_add_memory(agnss_assistance *assistance, const void *data, size_t length);

/** Validates one record and adds it. */
agnss_status agnss_assistance_add_record(agnss_assistance *assistance, const agnss_record *record);

/** The same for a packed record, which a Teseo is sent as it is. */
agnss_status agnss_assistance_add_packed(agnss_assistance *assistance, const agnss_packed *packed);

/* ---- What a set would send, and what it leaves out --------------------------------------------------------
 *
 * These choices are for a Teseo. A session makes its own for the receiver that it finds. EPO, a
 * u-blox's database and the ionosphere and UTC parameters are not listed here, though it sends them.
 */

/** The counts of a set. */
typedef struct agnss_assistance_report {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** The records that would be sent. They are the first choices, in the order of sending. */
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
/** This kind of receiver cannot load the record. No choice has this reason either. */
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
/** The record on the air has accuracy index 15. */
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
    /** What is sent; all zero if nothing is. */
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

/**
 * Counts what the set would send now. The choices then stay the same for at least a minute, unless
 * something is added, this is called again, or `agnss_assistance_encode` is asked for its length.
 * An empty set is no error.
 */
agnss_status agnss_assistance_summary(const agnss_assistance *assistance,
                                      agnss_assistance_report *report);

/** One decision. `index` is below `to_send + omitted`. */
agnss_status agnss_assistance_choice(const agnss_assistance *assistance,
                                     size_t index,
                                     agnss_choice *choice);

/** One damaged part of a source, with its file and line. `index` is below `problems_kept`. */
agnss_status agnss_assistance_problem(const agnss_assistance *assistance,
                                      size_t index,
                                      char *buffer,
                                      size_t capacity,
                                      size_t *length);

/**
 * Writes a Teseo's sentences for all the records to send, in order. It needs 20 ms of quiet between
 * them. If there are none it is `AGNSS_ERROR_NO_DATA`, and the last error says what times the
 * sources cover.
 */
agnss_status agnss_assistance_encode(const agnss_assistance *assistance,
                                     char *buffer,
                                     size_t capacity,
                                     size_t *length);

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
    /** Those that differ. */
    uint32_t differing;
    /** Records that only the first source holds. */
    uint32_t only_first;
    /** Records that only the second holds. */
    uint32_t only_second;
    /** Records of the first source past its 16th version of one satellite and epoch. */
    uint32_t not_compared;
} agnss_compare_report;

/**
 * Compares two files field by field. `unix_ms` is roughly when they are from, which completes
 * short week numbers; 0 is now. `on_difference` and `report` may be NULL. Differences are no error, but
 * no record in common is `AGNSS_ERROR_NO_DATA`, and a damaged file `AGNSS_ERROR_PARTIAL`.
 */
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

/* ---- Events, while a session or an injector works ------------------------------------------------------ */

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

/** What a notice is about. */
typedef uint32_t agnss_notice;
/**
 * The position was refused, as a Teseo does unless a cold start came just before. The time goes
 * alone.
 */
#define AGNSS_NOTICE_POSITION_REFUSED 1
/** The receiver's clock was behind by the leap count, so GPS time is sent. */
#define AGNSS_NOTICE_SENDING_GPS_TIME 2
/** The receiver gave no sign that its engine runs again. */
#define AGNSS_NOTICE_ENGINE_UNCONFIRMED 3
/**
 * The receiver takes time and position, but no ephemeris or almanac. Its orbits must come from an
 * EPO file.
 */
#define AGNSS_NOTICE_CANNOT_LOAD_ORBITS 4
/** The baud rate cannot carry raw measurements of a whole sky. */
#define AGNSS_NOTICE_BAUD_TOO_LOW 5
/** A Teseo did not answer `$PSTMSAVEPAR`, so a change to STAGPS may not have been saved. */
#define AGNSS_NOTICE_SAVE_UNCONFIRMED 6
/**
 * The receiver stored other records, but none of the system that the text names. That system may be
 * switched off, and its records are not sent again.
 */
#define AGNSS_NOTICE_SYSTEM_MAY_BE_OFF 7
/** The receiver's date is a multiple of 1024 weeks behind: it has missed a GPS week rollover. */
#define AGNSS_NOTICE_CLOCK_WEEKS_BEHIND 8
/** A u-blox's acknowledgements could not be switched on, so nothing that is sent is confirmed. */
#define AGNSS_NOTICE_NO_ACKNOWLEDGEMENTS 9
/** A u-blox did not confirm that its acknowledgements are off again. The setting is in RAM only. */
#define AGNSS_NOTICE_SETTING_UNCONFIRMED 10
/**
 * A CASIC receiver answers sentences, but its acknowledgements do not arrive, as behind gpsd. The
 * rest is sent once, and is reported as sent.
 */
#define AGNSS_NOTICE_ACKNOWLEDGEMENTS_LOST 11
/**
 * The receiver rebooted, and has lost what it was sent. The injection starts again, time first, twice
 * at most; a third reboot is `AGNSS_ERROR_REFUSED`.
 */
#define AGNSS_NOTICE_REBOOTED 12
/**
 * The receiver's output fills the line, so its replies are late. The text names a baud rate that would
 * cure that. Only a session measures this.
 */
#define AGNSS_NOTICE_LINE_OVERLOADED 13

/** Something that happened. Members that its type has no use for are 0. */
typedef struct agnss_event {
    /** The size of this struct in the library that is running. */
    uint32_t size;
    /** What it tells. */
    agnss_event_type type;
    /**
     * A sentence without its line end, a binary message, or the stage or notice in words. It has no NUL:
     * print text with "%.*s". A sentence begins with `$`, and other messages may hold any byte.
     */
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
/** u-blox M8, M9, M10 and F9. Older ones are found, but cannot be assisted. */
#define AGNSS_RECEIVER_UBLOX 16
/** CASIC: Quectel L76K, ATGM336H and other AT6558 modules. */
#define AGNSS_RECEIVER_CASIC 17
/** Airoha: Quectel LC76G, LC29H and L89 R2.0. */
#define AGNSS_RECEIVER_AIROHA 18

/** How a session or an injector talks to its receiver. */
typedef struct agnss_link_options {
    /** Set by `agnss_link_options_default`. */
    uint32_t size;
    /**
     * The wire's rate, from which follows when a written byte has left. 0 by default: a serial
     * port's is then found, and any other link is taken to have delivered what it took, as I2C has.
     */
    uint32_t baud;
    /**
     * By default a session finds it out. An injector talks to a Teseo only, and a message injector
     * must be told.
     */
    agnss_receiver receiver;
    /**
     * The quiet after each message; 20000 by default, which is also the least. Add the tick of a coarse
     * clock. Records go without it to a receiver that acknowledges them.
     */
    uint32_t gap_us;
    /** For a reply, before the command is repeated; also the silence that ends a dump. 2000. */
    uint32_t reply_timeout_ms;
    /** For a command with all its repeats; 6000. */
    uint32_t command_timeout_ms;
    /** For the link to take another byte; 2000. */
    uint32_t write_timeout_ms;
    /** For one dump; 90000. */
    uint32_t dump_timeout_ms;
    /** For the receiver to answer again after a restart; 10000. */
    uint32_t restart_timeout_ms;
    /** For finding the receiver and its baud rate; 12000. */
    uint32_t detect_timeout_ms;
    /** Gets progress, notices, and the receiver's other sentences; NULL by default. */
    agnss_event_callback on_event;
    /** For `on_event`. It must last as long as the session or injector. */
    void *context;
} agnss_link_options;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_link_options_default(agnss_link_options *options, size_t size);

/* ---- Injection: options -----------------------------------------------------------------------------------
 *
 * The time goes first, stamped as it is sent; then ephemerides, then almanacs. A Teseo's records
 * are then read back. Other receivers cannot give theirs back, and only acknowledge each one.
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
    /**
     * Whether to check what the receiver holds; yes by default. A Teseo's records are read back, a
     * u-blox is asked for its list of orbits, and a session also makes the sky check.
     */
    uint32_t verify;
    /**
     * How often a record that failed is sent again, up to 255; 2 by default. A Teseo's only with
     * `verify`.
     */
    uint32_t max_resends;
    /** Whether to suspend a Teseo's engine meanwhile; no by default. It is restarted on every way out. */
    uint32_t suspend_engine;
    /** For sending and reading back; 300000 by default. A session's questions before that come on top. */
    uint32_t timeout_ms;
    /** Where the receiver is. NULL, the default: the position of the assistance set, if any. */
    const agnss_position *position;
    /**
     * How a session writes GLONASS records for a Teseo; `AGNSS_GLONASS_SIGNS_MAGNITUDE` by default. An
     * injector ignores it: give it the output of `agnss_packed_from_record_with`.
     */
    agnss_glonass_signs glonass_signs;
    /** How far the time may be wrong; 3000 by default. A u-blox is told, and trusts it. */
    uint32_t time_accuracy_ms;
    /**
     * How far the position may be wrong; 30000 by default. A u-blox or an Airoha is told, and trusts it.
     * The position is not sent if this is beyond the receiver's limit: 200000 for a NovAtel, none for a
     * u-blox, and 30000 for the others.
     */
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
/**
 * The receiver holds a newer record that is valid now or, in a u-blox, one that it received from the
 * satellite. That is no fault.
 */
#define AGNSS_OUTCOME_SUPERSEDED 4
/** The receiver answered with an error. */
#define AGNSS_OUTCOME_REFUSED 5
/** The receiver holds no record for this satellite. */
#define AGNSS_OUTCOME_MISSING 6
/** The receiver holds something else; or its clock shows another time. */
#define AGNSS_OUTCOME_DIFFERENT 7
/** This kind of receiver cannot load it. */
#define AGNSS_OUTCOME_UNSUPPORTED 8

/**
 * What shows that the receiver has the records of an injection. If even one record lacks it, that is
 * `AGNSS_PROOF_NONE`; one that is superseded, or that the firmware cannot load, needs none.
 */
typedef uint32_t agnss_proof;
/** Nothing shows it for all of them, though they may have arrived; or no record needed a proof. */
#define AGNSS_PROOF_NONE 0
/** The receiver acknowledged them. */
#define AGNSS_PROOF_ACCEPTED 1
/** A read-back shows that it holds these bytes. */
#define AGNSS_PROOF_VERIFIED 2
/**
 * It puts the satellites of every system sent where we do. The report's counts tell whether the records
 * were accepted or verified too. Only a session makes this check.
 */
#define AGNSS_PROOF_SKY_AGREES 3

/** An injection in sum. */
typedef struct agnss_inject_report {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** What became of the time. */
    agnss_outcome time;
    /** What became of the position. A Teseo refuses it unless a cold start came just before. */
    agnss_outcome position;
    /**
     * If the time is `AGNSS_OUTCOME_DIFFERENT` or `AGNSS_OUTCOME_REFUSED`, how far the receiver's
     * clock is ahead; 0 if it showed none. A date 1024 weeks behind is exactly -619315200.
     */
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
    /**
     * For how many of the records a u-blox lists an orbit that came from assistance; -1 without such
     * a list. It may be an earlier injection's, since the list does not show the content.
     */
    int32_t held;
    /**
     * How many of the records are predicted ephemerides or derived almanacs. Only a session counts
     * them, and an injector gives -1.
     */
    int32_t predicted;
} agnss_inject_report;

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

/* ---- Sessions (not in the firmware library) ---------------------------------------------------------------
 *
 * A session is a receiver on a link. Its calls block, end by a deadline, and can be cancelled. The
 * first one finds the receiver and its baud rate, as far as the options leave them open. Sessions
 * share nothing, so each may have its own thread. A call on one that is in use is `AGNSS_ERROR_BUSY`.
 */

/* ---- Opening a session --------------------------------------------------------------------------------- */

/** A receiver on a link. */
typedef struct agnss_session agnss_session;

/**
 * Reads what has come, waiting up to `timeout_ms` for the first byte. It returns the count, 0 if
 * nothing came, or a negative number if the link failed. One that cannot wait may return at once.
 */
typedef ptrdiff_t (*agnss_read_callback)(void *context, void *buffer, size_t capacity, uint32_t timeout_ms);

/**
 * Writes as much as there is room for. It returns the count, which may be 0, or a negative number
 * if the link failed.
 */
typedef ptrdiff_t (*agnss_write_callback)(void *context, const void *data, size_t length);

/**
 * Opens a serial port, for this process alone, or a character device such as /dev/gnss0. `path` may
 * also be `gpsd://HOST[:PORT][/DEVICE]`, `tcp://HOST:PORT` or `i2c:/dev/i2c-N[@ADDRESS]`; connecting
 * then blocks, up to a deadline, and a host name is looked up on a thread of the library's own.
 * Nothing is sent to the receiver yet. The caller closes the session, which puts back a port's
 * settings. After a failure `*session` is NULL.
 */
agnss_status agnss_session_open(const char *path,
                                const agnss_link_options *options,
                                agnss_session **session);

/**
 * The same over the caller's functions: I2C, a modem's pass-through, or a port that the host owns.
 * `context` must last as long as the session. Set `baud` if a write returns before its bytes have left.
 */
agnss_status agnss_session_open_callbacks(agnss_read_callback on_read,
                                          agnss_write_callback on_write,
                                          void *context,
                                          const agnss_link_options *options,
                                          agnss_session **session);

/**
 * Closes the port and frees the session. No call with it may be running, not even a cancel. From
 * one of the session's own callbacks it only cancels the running call: close the session again once
 * that has returned. NULL is allowed.
 */
void agnss_session_close(agnss_session *session);

/**
 * Makes the running call, or else the next, end with `AGNSS_ERROR_CANCELLED` once it has left the
 * receiver in order. Any thread, callback or signal handler may call this. NULL is allowed.
 */
void agnss_session_cancel(agnss_session *session);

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

/**
 * Restarts the receiver, and waits until it takes commands again. A NovAtel or a UniStar gives
 * `AGNSS_ERROR_UNSUPPORTED`.
 */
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

/**
 * The receiver's status of STAGPS, which is 0 once its predictions are complete. Unless `wait_ms`
 * is 0, it waits up to that long for them, or gives `AGNSS_ERROR_TIMEOUT`. `stagps_status` may be NULL.
 */
agnss_status agnss_session_stagps_status(agnss_session *session,
                                         uint32_t wait_ms,
                                         uint32_t *stagps_status);

/* ---- Assisting a receiver ------------------------------------------------------------------------------ */

/**
 * Finds out what receiver this is, and sends it the time and position of the set, then the records
 * that suit it and this moment on the set's clock. A set to which nothing was added sends time and
 * position alone. So does one whose records are all unusable, but that is `AGNSS_ERROR_NO_DATA`.
 *
 * `AGNSS_OK` means that the receiver has the time, and that every record has the best proof to be had:
 *
 * - From a Teseo it is verified or superseded. Without `verify` it is sent and not refused.
 * - From a u-blox, CASIC, MediaTek or Airoha receiver it is accepted or superseded, and never
 *   verified. If some are, a record that its firmware cannot load is no fault.
 * - After `AGNSS_NOTICE_ACKNOWLEDGEMENTS_LOST` it is only sent, and the receiver's clock agrees.
 *
 * If the injection ran to its end with less than that, it is `AGNSS_ERROR_PARTIAL`. So it is for a
 * MediaTek or an Airoha that is given broadcast orbits and no EPO file, and for a NovAtel that is
 * given any, since it takes only time and position. A refused position, or a
 * clock that shows another time, is only in `report`, which may be NULL. The report tells how far
 * the injection came, whatever the status.
 */
agnss_status agnss_session_inject(agnss_session *session,
                                  const agnss_assistance *assistance,
                                  const agnss_inject_options *options,
                                  agnss_inject_report *report);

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

/**
 * The sky check of one system in the session's last injection. It is `AGNSS_ERROR_NO_DATA` if the
 * system was not sent, or no check was made.
 */
agnss_status agnss_session_sky(agnss_session *session,
                               agnss_system system,
                               agnss_sky_report *report);

/** One of the satellites behind that check. `index` is below the report's `satellites`. */
agnss_status agnss_session_sighting(agnss_session *session,
                                    agnss_system system,
                                    size_t index,
                                    agnss_sighting *sighting);

/* ---- Whether a receiver has a fix ---------------------------------------------------------------------- */

/** What a receiver says of its fix. */
typedef struct agnss_fix_report {
    /** The caller sets it to `sizeof` this struct. */
    uint32_t size;
    /** Whether it has a position measured from satellites. If not, the members below are 0. */
    uint32_t has_fix;
    /**
     * The time of the fix as the receiver prints it, or 0 if it prints no date. That is up to two
     * seconds before the call returns.
     */
    int64_t unix_ms;
    /** Where it is. The altitude is 0 if it prints none. */
    agnss_position position;
} agnss_fix_report;

/**
 * Listens for about a second to any receiver that prints RMC, GGA, GNS or GLL, u-blox's NAV-PVT or
 * CASIC's NAV-PV, or whose fix gpsd reports. Having no fix is no error. Printing none of these is
 * `AGNSS_ERROR_TIMEOUT`: the receiver may then have a fix or not. Nothing is sent, unless the baud rate
 * has to be found because the port's present one is wrong.
 */
agnss_status agnss_session_fix(agnss_session *session, agnss_fix_report *report);

/* ---- The cold and warm start tests ------------------------------------------------------------------------
 *
 * They measure how soon the first fix comes after a restart, and how far off it is.
 */

/**
 * One run: restarts the receiver, assists it unless `assistance` is NULL, and waits up to
 * `timeout_ms` for its first valid fix. `*ttff_ms` counts from the restart. Only a cold start is
 * sent time, position and almanacs; the others keep theirs. A set whose records do not serve this
 * start is `AGNSS_ERROR_NO_DATA`.
 *
 * Records that were not stored are no error here: see `report`, which may be NULL. Set `verify` to 0
 * in the options, since a read-back can hold up the sentence that shows the fix.
 */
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

/**
 * The spread of one figure. A run without a fix ranks last, and a statistic that falls on such a
 * run is NaN.
 */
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

/**
 * Runs a test. With `assistance`, assisted and unassisted runs take turns; with NULL, all are
 * unassisted. A run without a fix is no error. The session keeps the runs that ended, even if the
 * call then fails or is cancelled. Nothing is read back, whatever `verify` says.
 */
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

/* ---- Reading from a receiver --------------------------------------------------------------------------- */

/**
 * Reads out all the records of a Teseo, an L76 or a UniStar, a NovAtel's almanacs or a u-blox's
 * database, into a file that `agnss_assistance_add_file` takes. A CASIC or Airoha receiver gives
 * `AGNSS_ERROR_UNSUPPORTED`. `*messages` is the count of messages written; `messages` may be NULL.
 *
 * The file is replaced whole or not at all: an empty dump (`AGNSS_ERROR_NO_DATA`), a broken one or
 * a reboot of the receiver (`AGNSS_ERROR_REFUSED`) leaves it as it was.
 * If an L76 fails to give some records, the rest is written, the status is
 * `AGNSS_ERROR_PARTIAL`, and the last error names the satellites. An L76 is polled 238 times, and only
 * each poll has a deadline, so one that always answers late can take half an hour or more.
 */
agnss_status agnss_session_save(agnss_session *session, const char *path, size_t *messages);

/** Takes bytes. It returns 0 to go on, and anything else to stop. */
typedef int32_t (*agnss_data_callback)(void *context, const void *data, size_t length);

/**
 * The same for a host that stores them itself: `on_data` is called once, with what the file would
 * hold, and only if the file would be written. If it does not return 0, the status is `AGNSS_ERROR_CANCELLED`.
 */
agnss_status agnss_session_dump(agnss_session *session, agnss_data_callback on_data, void *context);

/**
 * Passes on the receiver's bytes as they come, for the push decoder, until `on_data` says to stop
 * or `duration_ms` is over; 0 is no limit. With `baud` given in the options, nothing is sent.
 */
agnss_status agnss_session_listen(agnss_session *session,
                                  uint32_t duration_ms,
                                  agnss_data_callback on_data,
                                  void *context);

/* ---- The L76's raw data -------------------------------------------------------------------------------- */

/**
 * Turns an L76's NMEA output and its raw measurements on or off. Below 115200 baud, raw output
 * brings `AGNSS_NOTICE_BAUD_TOO_LOW`.
 */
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

/**
 * Asks for a GPS ephemeris by `$PMTK668`, or a BeiDou one by `$PMTK669`. Prefer
 * `agnss_session_poll_ephemeris`: these replies lack GPS's fit flag and L2 fields and BeiDou's second
 * group delay, which are left 0, and the unit of BeiDou's first is in doubt.
 */
agnss_status agnss_session_poll_parameters(agnss_session *session,
                                           agnss_sat sat,
                                           agnss_record *record);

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

/** CASIC: Quectel L76K, ATGM336H and other AT6558 modules. */
extern const agnss_family agnss_family_casic;

/** MediaTek: Quectel L76 and L96. */
extern const agnss_family agnss_family_mediatek;

/** Airoha: Quectel LC76G, LC29H and L89 R2.0. */
extern const agnss_family agnss_family_airoha;

/* ---- The sender: options ------------------------------------------------------------------------------- */

/** Which records to keep, and how to send them. */
typedef struct agnss_sender_options {
    /** Set by `agnss_sender_options_default`. */
    uint32_t size;
    /**
     * The wire's rate, from which follows when a written byte has left; 9600 by default. 0 for a link that
     * has delivered what it took, as I2C has.
     */
    uint32_t baud;
    /**
     * Whether the next three members are set; no by default. If they are, the receiver is sent the position,
     * and ephemerides are kept only for satellites in view, highest first.
     */
    uint32_t has_position;
    /** In millionths of a degree. North is positive. */
    int32_t latitude_udeg;
    /** In millionths of a degree. East is positive. */
    int32_t longitude_udeg;
    /** From -1500 to 100000. */
    int32_t altitude_m;
    /**
     * How far the position may be wrong; 30000 by default. Beyond that only a u-blox is sent it, but it still
     * chooses the satellites, for which 100 km will do.
     */
    uint32_t position_accuracy_m;
    /** How far the time may be wrong; 3000 by default. A u-blox is told, and trusts it. */
    uint32_t time_accuracy_ms;
    /** GPS time minus UTC, up to 127. 0, the default: the built-in table. */
    uint32_t leap_seconds;
    /** The lowest elevation that counts as in view, from -90 to 90; -5 by default. */
    int32_t min_elevation_deg;
    /** Whether to keep almanacs; yes by default. */
    uint32_t almanacs;
    /**
     * Whether to keep predicted records, which are published only on request; yes by default. The sender
     * does not ask what the receiver holds, so set it to 0 if that has a fix.
     */
    uint32_t predicted;
    /** Whether to read a Teseo's records back; yes by default. */
    uint32_t verify;
    /** How often a record that failed is sent again, up to 255; 2 by default. */
    uint32_t max_resends;
    /** For the whole injection, and not 0; 300000 by default. */
    uint32_t timeout_ms;
    /**
     * The quiet after each message to a receiver that needs one; 20000 by default, which is also the least.
     * Add the tick of a coarse clock.
     */
    uint32_t gap_us;
    /** The letters of the systems wanted, such as "GE". NULL, the default: all. */
    const char *systems;
} agnss_sender_options;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_sender_options_default(agnss_sender_options *options, size_t size);

/* ---- The sender: calls --------------------------------------------------------------------------------- */

/**
 * The bytes of the sender's buffer that each record takes besides its message, on a 32-bit processor. A
 * 64-bit one takes 8 more. Every ephemeris counts as long as its family's longest: 76 bytes for a Teseo, 96 for a
 * u-blox and 102 for a CASIC. A buffer that is not aligned to 8 bytes loses up to 7.
 */
#define AGNSS_SENDER_RECORD_OVERHEAD 32

/** The state of a sender: 1024 bytes on a 32-bit processor. There is nothing to free. */
typedef struct agnss_sender {
    uint64_t opaque[108];
    void *opaque_pointers[40];
} agnss_sender;

/**
 * Makes a sender. It is `unix_ms` when the caller's clock reads `now_us`, and records are chosen for that
 * time. They are kept in `buffer`, which must stay in place, and be left alone, while the sender is in use.
 * When it is full, the records that would be sent last go: almanacs, and then the lowest satellites. A
 * u-blox is sent BeiDou's satellites above C30 after the almanacs, so give it room for all or ask for no almanacs.
 * `options` may be NULL. Call this again for another bundle.
 */
agnss_status agnss_sender_init(agnss_sender *sender,
                               const agnss_family *family,
                               const agnss_sender_options *options,
                               int64_t unix_ms,
                               uint64_t now_us,
                               void *buffer,
                               size_t capacity);

/** The name of the file to fetch, such as "teseo-1797768000.agb". `AGNSS_BUNDLE_NAME_SIZE` bytes hold any. */
agnss_status agnss_sender_bundle_name(const agnss_sender *sender, char *name, size_t capacity);

/**
 * Takes the next bytes of a bundle or a snapshot, of any length. Bytes after its end are ignored. The first
 * bytes fail if they are of something else, and the last if the file is refused for another reason; later
 * calls then fail alike. It is `AGNSS_ERROR_NO_DATA` if no record is wanted, valid and in view, and
 * `AGNSS_ERROR_BUFFER_TOO_SMALL` if the buffer does not hold even one.
 */
agnss_status agnss_sender_add(agnss_sender *sender, const void *data, size_t length);

/** Begins the injection, if what was added is whole and sound. Nothing is sent before that. */
agnss_status agnss_sender_start(agnss_sender *sender);

/**
 * In place of `agnss_sender_add` and `agnss_sender_start`, for a bundle or a snapshot that lies in memory, such
 * as mapped flash. Its messages are not copied, so `data` must stay unchanged while the sender is in use.
 * The first polls check it, 512 bytes at a time. If it is refused, nothing is sent and the last poll says why.
 */
agnss_status agnss_sender_start_in_place(agnss_sender *sender, const void *data, size_t length);

/** Begins an injection of the time and the position alone, which help by themselves. It may follow a refusal. */
agnss_status agnss_sender_start_without_records(agnss_sender *sender);

/**
 * Says what to do now. Once `step->done` is set, the status is that of the injection. It is
 * `AGNSS_ERROR_PARTIAL` if the time or a record lacks the proof that was to be had, and
 * `AGNSS_ERROR_UNSUPPORTED` for a u-blox that is older than the M8. Any failure sets `step->done`.
 */
agnss_status agnss_sender_poll(agnss_sender *sender, uint64_t now_us, agnss_step *step);

/**
 * Says that the link took the first `count` bytes of the last step. Read `now_us` after the write has
 * returned, so that a late write cannot shorten the gap. Poll afterwards.
 */
agnss_status agnss_sender_written(agnss_sender *sender, size_t count, uint64_t now_us);

/**
 * Takes bytes from the receiver, in any chunking. Poll afterwards. The same bytes may also go to an NMEA
 * parser of your own. Before the injection starts they are ignored.
 */
agnss_status agnss_sender_feed(agnss_sender *sender, const void *data, size_t length, uint64_t now_us);

/**
 * Ends the injection early. Go on polling until it is done: it may have a setting to put back.
 * Any thread, signal handler or interrupt may call this. NULL is allowed.
 */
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

/**
 * Erases the area, and returns 0 if it did. The receiver has not yet been asked for its records, so this may
 * take long. It is called at the first poll, and again before a u-blox is asked a second time.
 */
typedef int32_t (*agnss_erase_callback)(void *context);

/**
 * Writes one whole page at `offset` in the area, and returns 0 if it did. Offsets rise from 0 after each erase:
 * fail if one is past the area's end. The receiver goes on sending meanwhile, so its bytes must be buffered.
 */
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

/**
 * Makes a saver, which starts at its first poll. `unix_ms` dates the snapshot, and tells which of a Teseo's
 * records are stale. `page` is room for one page, in whatever size the flash is written. It must stay in
 * place, and be left alone, while the saver is in use.
 */
agnss_status agnss_saver_init(agnss_saver *saver,
                              const agnss_saver_family *family,
                              const agnss_saver_options *options,
                              int64_t unix_ms,
                              void *page,
                              size_t page_size);

/**
 * Says what to do now. Once `step->done` is set, the status is that of the save. It is `AGNSS_ERROR_NO_DATA` if
 * the receiver holds nothing valid, and `AGNSS_ERROR_IO` if a callback failed. Any failure sets `step->done`.
 */
agnss_status agnss_saver_poll(agnss_saver *saver, uint64_t now_us, agnss_step *step);

/** As `agnss_sender_written`. */
agnss_status agnss_saver_written(agnss_saver *saver, size_t count, uint64_t now_us);

/** Takes bytes from the receiver, in any chunking, and writes the pages that they fill. Poll afterwards. */
agnss_status agnss_saver_feed(agnss_saver *saver, const void *data, size_t length, uint64_t now_us);

/** As `agnss_sender_cancel`. */
void agnss_saver_cancel(agnss_saver *saver);

/** What was saved. It fails as the save did, and with `AGNSS_ERROR_ORDER` before that has ended. */
agnss_status agnss_saver_get_report(const agnss_saver *saver, agnss_saver_report *report);

/* ---- The injector: an injection into a Teseo as a state machine -------------------------------------------
 *
 * The sender supersedes it for bundles. This one also takes single records, and gives events.
 *
 * It is for a poll() loop or firmware. It lives in the caller's memory, does no I/O and reads no clock:
 * `now_us` is microseconds on any clock that never steps or wraps. Initialise it, add the records,
 * start it; then poll it, write what it says, and feed it what the receiver sends, until it is done.
 */

/** The state of an injection: 896 bytes on a 32-bit host. There is nothing to free. */
typedef struct agnss_injector {
    uint64_t opaque[96];
    void *opaque_pointers[32];
} agnss_injector;

/** Room for one record and its outcome. */
typedef struct agnss_slot {
    uint64_t opaque[16];
} agnss_slot;

/**
 * Makes an injector with room for `capacity` records. `slots` must stay in place, and be left
 * alone, while it is in use. Call this again for another injection; from the injector's own
 * callback that is `AGNSS_ERROR_BUSY`.
 */
agnss_status agnss_injector_init(agnss_injector *injector,
                                 const agnss_link_options *options,
                                 agnss_slot *slots,
                                 size_t capacity);

/**
 * Makes the injector refuse each record that is stale at `unix_ms`, or not valid yet, by the limits
 * of a host's selection. Adding such a record is then `AGNSS_ERROR_NO_DATA`, and the others may still
 * be added and sent. Without this call a record of any age is sent. Call it before adding records.
 */
agnss_status agnss_injector_refuse_stale(agnss_injector *injector, int64_t unix_ms);

/**
 * Validates a record and packs it into the next slot. Ephemerides are sent in the order added,
 * then almanacs. With no slot left it is `AGNSS_ERROR_BUFFER_TOO_SMALL`. A second record of one kind
 * and id is `AGNSS_ERROR_RANGE`, and the first stays.
 */
agnss_status agnss_injector_add_record(agnss_injector *injector, const agnss_record *record);

/**
 * The same for a packed record, which is sent as it is. It is checked only as the `convert_`
 * functions check, and must be marked available.
 */
agnss_status agnss_injector_add_packed(agnss_injector *injector, const agnss_packed *packed);

/** Begins the injection. It is `unix_ms` when the caller's clock reads `now_us`. */
agnss_status agnss_injector_start(agnss_injector *injector,
                                  const agnss_inject_options *options,
                                  int64_t unix_ms,
                                  uint64_t now_us);

/**
 * Says what to do now. Once `step->done` is set, the status is that of the injection, as from
 * `agnss_session_inject`. Any failure sets it.
 */
agnss_status agnss_injector_poll(agnss_injector *injector, uint64_t now_us, agnss_step *step);

/**
 * Says that the link took the first `count` bytes of the last step. Read `now_us` after the write
 * has returned, so that a late write cannot shorten the gap.
 */
agnss_status agnss_injector_written(agnss_injector *injector, size_t count, uint64_t now_us);

/** Takes bytes from the receiver, in any chunking. Poll afterwards. */
agnss_status agnss_injector_feed(agnss_injector *injector, const void *data, size_t length, uint64_t now_us);

/**
 * Ends the injection early. Go on polling until it is done: it may have an engine to restart.
 * Any thread, signal handler or interrupt may call this. NULL is allowed.
 */
void agnss_injector_cancel(agnss_injector *injector);

/** What has happened so far. */
agnss_status agnss_injector_report(const agnss_injector *injector, agnss_inject_report *report);

/** The proof that has been had so far. */
agnss_status agnss_injector_proof(const agnss_injector *injector, agnss_proof *proof);

/** What has become of one record. `index` counts them as they were added. */
agnss_status agnss_injector_outcome(const agnss_injector *injector, size_t index, agnss_outcome *outcome);

/** The same with its satellite, and in words. */
agnss_status agnss_injector_record_report(const agnss_injector *injector,
                                          size_t index,
                                          agnss_record_report *report);

/* ---- The message injector: the same for a receiver that acknowledges each message -------------------------
 *
 * The sender supersedes it for bundles.
 *
 * It is used as the injector above is, but takes ready-made messages: those of an encoding function,
 * or a whole file from `agnss encode --receiver KIND`. It does not copy them, so they may lie in flash.
 * It cannot tell their age, since such a message holds no full date: send only what is fresh, or use
 * a bundle.
 */

/** The longest message that it sends. */
#define AGNSS_MESSAGE_SIZE 264

/** The state of an injection: 1920 bytes on a 32-bit host. There is nothing to free. */
typedef struct agnss_message_injector {
    uint64_t opaque[224];
    void *opaque_pointers[32];
} agnss_message_injector;

/** Room for where one message lies, and for its outcome. */
typedef struct agnss_message_slot {
    uint64_t opaque[3];
    void *opaque_pointers[2];
} agnss_message_slot;

/**
 * Makes an injector with room for `capacity` messages. `options->receiver` must name the kind of
 * receiver, such as `AGNSS_RECEIVER_UBLOX`. `slots` must stay in place, and be left alone, while it
 * is in use. Call this again for another injection.
 */
agnss_status agnss_message_injector_init(agnss_message_injector *injector,
                                         const agnss_link_options *options,
                                         agnss_message_slot *slots,
                                         size_t capacity);

/**
 * Adds one or more whole messages, each to a slot of its own. `data` must stay in place and unchanged
 * while the injector is in use. After a failure none is added. Anything but assistance for this
 * receiver is `AGNSS_ERROR_FORMAT`. So is a time message, and with it a raw AssistNow download.
 * It does not look for duplicates.
 */
agnss_status agnss_message_injector_add(agnss_message_injector *injector, const void *data, size_t length);

/** Begins the injection. It is `unix_ms` when the caller's clock reads `now_us`. */
agnss_status agnss_message_injector_start(agnss_message_injector *injector,
                                          const agnss_inject_options *options,
                                          int64_t unix_ms,
                                          uint64_t now_us);

/**
 * Says what to do now. Once `step->done` is set, the status is that of the injection, as from
 * `agnss_session_inject`. Any failure sets it.
 */
agnss_status agnss_message_injector_poll(agnss_message_injector *injector,
                                         uint64_t now_us,
                                         agnss_step *step);

/**
 * Says that the link took the first `count` bytes of the last step. Poll afterwards, since the next
 * message may follow at once.
 */
agnss_status agnss_message_injector_written(agnss_message_injector *injector, size_t count, uint64_t now_us);

/** Takes bytes from the receiver, in any chunking. Poll afterwards. */
agnss_status agnss_message_injector_feed(agnss_message_injector *injector,
                                         const void *data,
                                         size_t length,
                                         uint64_t now_us);

/**
 * Ends the injection early. Go on polling until it is done: it may have a setting to put back.
 * Any thread, signal handler or interrupt may call this. NULL is allowed.
 */
void agnss_message_injector_cancel(agnss_message_injector *injector);

/** What has happened so far. */
agnss_status agnss_message_injector_report(const agnss_message_injector *injector,
                                           agnss_inject_report *report);

/** The proof that has been had so far. */
agnss_status agnss_message_injector_proof(const agnss_message_injector *injector, agnss_proof *proof);

/** What has become of one message. `index` counts them from 0, as they were added. */
agnss_status agnss_message_injector_outcome(const agnss_message_injector *injector,
                                            size_t index,
                                            agnss_outcome *outcome);

/* ---- Bundles in the injectors -----------------------------------------------------------------------------
 *
 * The sender supersedes all of this but `agnss_bundle_check`.
 *
 * `agnss publish` writes a bundle for each half hour. Fetch the one that `agnss_bundle_name` names,
 * and add it to an injector, which takes the records that are valid and in view, highest first.
 * None of this uses a heap or floating point, and the position is sent to no server.
 */

/** Room for any bundle's name and its NUL. */
#define AGNSS_BUNDLE_NAME_SIZE 24

/** Why a bundle is refused. Take a number that you do not know as a refusal. */
typedef uint32_t agnss_bundle_fault;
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

/** Which records to take from a bundle. */
typedef struct agnss_bundle_options {
    /** Set by `agnss_bundle_options_default`. */
    uint32_t size;
    /**
     * Whether the next two members are set; no by default. If they are, ephemerides are taken only
     * for satellites in view, highest first. The position need only be right to about 100 km.
     */
    uint32_t has_position;
    /** In millionths of a degree. North is positive. */
    int32_t latitude_udeg;
    /** In millionths of a degree. East is positive. */
    int32_t longitude_udeg;
    /** The lowest elevation that counts as in view; -5 by default. */
    int32_t min_elevation_deg;
    /** Whether to take almanacs; yes by default. */
    uint32_t almanacs;
    /**
     * Whether to take predicted records, which are published only on request; yes by default. An
     * injector cannot ask what the receiver holds, so set it to 0 if that has a fix.
     */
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

/** The file name of the bundle for this kind of receiver and time, such as "teseo-1797768000.agb". */
agnss_status agnss_bundle_name(agnss_receiver receiver, int64_t unix_ms, char *buffer, size_t capacity, size_t *length);

/**
 * Checks that a bundle is whole, is for this kind of receiver, and is valid at `unix_ms`: before a
 * download replaces the stored one, for example. Bytes after its end are ignored. `report` may be
 * NULL; its counts are 0.
 */
agnss_status agnss_bundle_check(const void *data,
                                size_t length,
                                agnss_receiver receiver,
                                int64_t unix_ms,
                                agnss_bundle_report *report);

/**
 * Checks a bundle as `agnss_bundle_check` does, and adds the records that are wanted, valid at
 * `unix_ms` and in view. If the slots run out, the highest satellites have them, and that is no
 * failure. With no free slot at all it is `AGNSS_ERROR_BUFFER_TOO_SMALL`, and if no record is chosen
 * it is `AGNSS_ERROR_NO_DATA`. After a failure none is added.
 * The records are copied, so `data` may be reused at once. `options` and `report` may be NULL.
 */
agnss_status agnss_injector_add_bundle(agnss_injector *injector,
                                       const void *data,
                                       size_t length,
                                       const agnss_bundle_options *options,
                                       int64_t unix_ms,
                                       agnss_bundle_report *report);

/**
 * The same for a message injector. The records are not copied, so `data` must stay in place and
 * unchanged while the injector is in use. It may lie in flash. For a u-blox, the satellites that its
 * firmware may refuse come after the almanacs, so with few slots set `almanacs` to 0.
 */
agnss_status agnss_message_injector_add_bundle(agnss_message_injector *injector,
                                               const void *data,
                                               size_t length,
                                               const agnss_bundle_options *options,
                                               int64_t unix_ms,
                                               agnss_bundle_report *report);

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

/**
 * Validates an ephemeris or almanac, and writes its message. A GLONASS slot above 24 is
 * `AGNSS_ERROR_SAT_ID`, and Galileo F/NAV is `AGNSS_ERROR_UNSUPPORTED`. A Galileo almanac's message has
 * only two bits of its week, so do not send one after the second week that follows its own.
 */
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

/**
 * Writes MGA-INI-TIME_UTC: it is `unix_ms`, to within `accuracy_ms`, when the message arrives. An
 * injector or a session sends the time itself.
 */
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

/**
 * Validates a GPS or BeiDou ephemeris, and writes its message. No real frame confirms BeiDou's. A
 * number above C37 is `AGNSS_ERROR_SAT_ID`, and any other kind of record is `AGNSS_ERROR_UNSUPPORTED`.
 */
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

/**
 * Writes AID-INI: the time, and the position unless that is NULL. An injector or a session sends
 * this itself.
 */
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

/**
 * Gives the time at which the file's first set begins, and that at which its last set ends. A file
 * without a sound record is `AGNSS_ERROR_FORMAT`.
 */
agnss_status agnss_epo_span(const void *file, size_t file_length, int64_t *start_unix_ms, int64_t *end_unix_ms);

/**
 * Writes a sentence for each record of the set that is valid at `unix_ms`. `receiver` is
 * `AGNSS_RECEIVER_MEDIATEK` or `AGNSS_RECEIVER_AIROHA`. A file that has expired, or is not yet
 * valid, is `AGNSS_ERROR_NO_DATA`; the error's text says which, and so does `agnss_epo_span`.
 */
agnss_status agnss_epo_encode(agnss_receiver receiver,
                              const void *file,
                              size_t file_length,
                              int64_t unix_ms,
                              char *buffer,
                              size_t capacity,
                              size_t *length);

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

/**
 * What a message is. A later release may give a new kind to what is now `AGNSS_MESSAGE_OTHER`, so
 * treat the kinds that you do not know alike.
 */
typedef uint32_t agnss_message_kind;
/**
 * A sound message that has no reader here, such as an unknown sentence, a command, or a UBX or CASIC frame.
 * `agnss_message_fix` reads those frames that report a fix.
 */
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
/**
 * An RTCM 3 message, whose payload lies between three bytes of header and three of CRC. An
 * ephemeris is followed by its record.
 */
#define AGNSS_MESSAGE_RTCM 600

/**
 * What the callback is given. It is the library's, lasts until the callback returns, and may have
 * more members in a later release.
 */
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
    /**
     * A sentence's address ("GPRMC"), a NovAtel log's name, a UniStar id, or the name of a UBX or CASIC
     * frame that the library knows; or empty.
     */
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

/**
 * The state of a decoder: 32 KiB, so make it static where stacks are small. There is nothing to free.
 * An `agnss_parser` is far smaller.
 */
typedef struct agnss_decoder {
    uint64_t opaque[4096];
} agnss_decoder;

/** How to decode. */
typedef struct agnss_decoder_options {
    /** Set by `agnss_decoder_options_default`. */
    uint32_t size;
    /** GPS time minus UTC. 0, the default: the built-in table. */
    uint32_t leap_seconds;
    /**
     * The reference time. It completes short weeks and GLONASS days until the stream shows a date
     * of its own, for which it must be right to two years. 0, the default: the system clock.
     * libagnss-core.a has none, so give it at least the date of the build.
     */
    int64_t unix_ms;
} agnss_decoder_options;

/** Fills in the defaults. `size` is `sizeof *options`. */
agnss_status agnss_decoder_options_default(agnss_decoder_options *options, size_t size);

/**
 * Begins a stream. `callback` and `context` are kept. Call it again for another stream; from the
 * callback that is `AGNSS_ERROR_BUSY`.
 */
agnss_status agnss_decoder_init(agnss_decoder *decoder,
                                const agnss_decoder_options *options,
                                agnss_message_callback callback,
                                void *context);

/**
 * Takes all of the bytes, and calls back for each message that they complete. Damaged input is a
 * message, not a failure. From the callback, this and the next two give `AGNSS_ERROR_BUSY`.
 */
agnss_status agnss_decoder_push(agnss_decoder *decoder, const void *bytes, size_t length);

/**
 * Says that the stream has ended or paused, and calls back for all that was waiting for more bytes.
 * More may be pushed afterwards.
 */
agnss_status agnss_decoder_finish(agnss_decoder *decoder);

/**
 * Moves the reference time, as in the options. It does not run by itself, and `weeks_behind` needs
 * it right to a day.
 */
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

/**
 * Begins a stream, with no dialect yet. `buffer` must hold the longest message: 96 bytes at least,
 * and 1024 for any sentence. It must stay in place, and be left alone, while the parser is in use.
 * Call this again for another stream. From the callback, every call with the parser is `AGNSS_ERROR_BUSY`.
 */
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

/**
 * What one message says of the receiver's fix. Without a fix there is no position, height or speed.
 * What it does not say is NaN, and -1 in `unix_ms`.
 */
typedef struct agnss_fix {
    /** Set it to the struct's sizeof. */
    uint32_t size;
    /** 1 if the position was measured from satellites, 0 if not, and -1 if the message gives only the time. */
    int32_t has_fix;
    /** Date and time as the receiver has them, from RMC, NAV-PVT or NAV-TIMEUTC. Only a fix shows that they are right. */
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

/**
 * Reads RMC, GGA, GNS or GLL, a u-blox's NAV-PVT, or a CASIC's NAV-PV or NAV-TIMEUTC. The binary ones
 * are `AGNSS_MESSAGE_OTHER`, so call this for every message: one that says nothing of a fix is
 * `AGNSS_ERROR_ARGUMENT`. A parser needs the message's dialect, and for NAV-PVT a buffer of 100 bytes.
 */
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
    /**
     * 0, or a multiple of 1024 if the date is that far behind the decoder's reference time: a live
     * receiver has then missed a week rollover.
     */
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

/**
 * The header of a log. The message has its name if it is text, and its number if it is binary;
 * `ALMANAC` always has both.
 */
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
    /**
     * 0 none, 1 stand-alone, 2 code differential, 3 phase with float ambiguities, 4 with fixed
     * ones, 5 a fixed position.
     */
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
