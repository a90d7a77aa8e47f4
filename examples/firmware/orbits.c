/* Made-up records for noon on 2026-12-20, in broadcast integers. Real ones come from your
 * assistance server, or from the push decoder. */
#include "orbits.h"

#define KEPLER .e = 51000000, .i0 = 656000000, .omega0 = -1200000000, .m0 = 300000000, .crs = -1500, .af0 = -400000

const agnss_record orbits[ORBIT_COUNT] = {
    {AGNSS_GPS_EPHEMERIS,
     {.gps_ephemeris = {.prn = 5, .week = 2450, .toe = 2700, .toc = 2700, .sqrt_a = 2702000000u, KEPLER}}},
    {AGNSS_GALILEO_EPHEMERIS,
     {.galileo_ephemeris = {.prn = 11, .week = 1426, .toe = 720, .toc = 720, .sqrt_a = 2852400000u, KEPLER}}},
    {AGNSS_BEIDOU_EPHEMERIS,
     {.beidou_ephemeris = {.prn = 20, .week = 1094, .toe = 5400, .toc = 5400, .sqrt_a = 2769600000u, KEPLER}}},
    {AGNSS_GLONASS_EPHEMERIS,
     {.glonass_ephemeris = {.slot = 10, .channel = -7, .n4 = 8, .nt = 1085, .tb = 61, .x = 14342162, .y = -24999172,
                            .z = 43583008, .vx = 821603, .vy = 2940472, .vz = 1418215, .tau = -90000}}},
    {AGNSS_GPS_ALMANAC,
     {.gps_almanac = {.prn = 12, .week = 2450, .toa = 15, .sqrt_a = 10554874, .omega_dot = -672, .af0 = -183}}},
};
