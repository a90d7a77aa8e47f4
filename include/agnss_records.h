/* Satellites, and their ephemerides and almanacs as structs.
 * agnss.h includes this file, and gives the conventions. Generated from gnss-ffi; do not edit.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef AGNSS_RECORDS_H
#define AGNSS_RECORDS_H

#include "agnss_session.h"

#ifdef __cplusplus
extern "C" {
#endif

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

/** Checks that every field fits its width, that the satellite and the times exist, and that the
 * orbit is one that the system flies. */
agnss_status agnss_record_validate(const agnss_record *record);

/** The satellite that a record describes. */
agnss_status agnss_record_sat(const agnss_record *record, agnss_sat *sat);

/** Rounds SI values to the nearest broadcast integers, and validates the result. */
agnss_status agnss_record_from_si(const agnss_record_si *si, agnss_record *record);

/** The same record in SI units. It is not validated. */
agnss_status agnss_record_to_si(const agnss_record *record, agnss_record_si *si);

#ifdef __cplusplus
}
#endif

#endif
