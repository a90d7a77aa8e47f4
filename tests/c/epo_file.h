/* A made-up EPO file: the times, ids and checksums are right, but the orbits are noise. */
#ifndef EPO_FILE_H
#define EPO_FILE_H

#include <stdint.h>
#include <string.h>

#ifndef EPO_SATELLITES
#define EPO_SATELLITES 4
#endif
#define EPO_FILE_SIZE (2 * EPO_SATELLITES * 72)
/* 2026-12-20T06:00:00 GPS time, which is 18 s ahead of UTC. The file has two sets from then. */
#define EPO_FIRST_HOUR (2450 * 168 + 6)
#define EPO_START_MS INT64_C(1797746382000)
#define EPO_SET_MS (6 * 3600 * INT64_C(1000))

static inline void make_epo_file(unsigned char file[EPO_FILE_SIZE])
{
    memset(file, 0, EPO_FILE_SIZE);
    for (unsigned index = 0; index < 2 * EPO_SATELLITES; index++) {
        unsigned char *record = file + 72 * index;
        uint32_t hour = EPO_FIRST_HOUR + 6 * (index / EPO_SATELLITES);
        record[0] = hour & 255, record[1] = hour >> 8 & 255, record[2] = hour >> 16 & 255;
        record[3] = (unsigned char)(1 + index % EPO_SATELLITES);
        for (unsigned at = 4; at < 68; at++) record[at] = (unsigned char)(at * at * 37 + index);
        for (unsigned at = 0; at < 68; at++) record[68 + at % 4] ^= record[at];
    }
}

#endif
