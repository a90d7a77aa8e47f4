/* Made-up records for tests that need a few and no file. */
#ifndef RECORDS_H
#define RECORDS_H

#include "check.h"

#define NOON_MS INT64_C(1797768000000) /* date -d 2026-12-20T12:00:00Z +%s */

/* A circular orbit with its epoch at noon. */
static inline agnss_record ephemeris_of(uint32_t prn)
{
    agnss_record record;
    memset(&record, 0, sizeof record);
    record.type = AGNSS_GPS_EPHEMERIS;
    record.data.gps_ephemeris.prn = prn;
    record.data.gps_ephemeris.week = 2450;
    record.data.gps_ephemeris.toe = record.data.gps_ephemeris.toc = 2700;
    record.data.gps_ephemeris.sqrt_a = 2702000000u;
    record.data.gps_ephemeris.i0 = 656000000;
    record.data.gps_ephemeris.m0 = (int32_t)prn * 60000000;
    return record;
}

/* A set for noon with the ephemerides of `count` PRNs from `first`. */
static inline agnss_assistance *assistance_of(uint32_t first, uint32_t count)
{
    agnss_assistance_options options;
    agnss_assistance *assistance;
    CHECK_OK(agnss_assistance_options_default(&options, sizeof options));
    options.unix_ms = NOON_MS;
    REQUIRE(CHECK_OK(agnss_assistance_new(&options, &assistance)));
    for (uint32_t prn = first; prn < first + count; prn++) {
        agnss_record record = ephemeris_of(prn);
        CHECK_OK(agnss_assistance_add_record(assistance, &record));
    }
    return assistance;
}

#endif
