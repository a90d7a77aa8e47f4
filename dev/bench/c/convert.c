/* Prints the nanoseconds a call of convert_gps_eph and of a sprintf loop, which must write the same. */
#define _POSIX_C_SOURCE 200809L
#include <agnss_compat.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clock.h"

enum { RECORDS = 32 };
static gps_ephemeris_t records[RECORDS];

static void with_sprintf(int sat_id, gps_ephemeris_t *record, char *out)
{
    out += sprintf(out, "$PSTMEPHEM,%d,%d,", sat_id, (int)sizeof *record);
    for (size_t i = 0; i < sizeof *record; i++)
        out += sprintf(out, "%02x", ((unsigned char *)record)[i]);
}

static double time_ns(void (*volatile convert)(int, gps_ephemeris_t *, char *), int calls, char out[RECORDS][512])
{
    double start = now_ns();
    for (int i = 0; i < calls; i++)
        convert(i % RECORDS + 1, &records[i % RECORDS], out[i % RECORDS]);
    return (now_ns() - start) / calls;
}

int main(void)
{
    static char ours[RECORDS][512], theirs[RECORDS][512];
    for (size_t i = 0; i < sizeof records; i++)
        ((unsigned char *)records)[i] = (unsigned char)rand();
    for (int i = 0; i < RECORDS; i++) {
        records[i].root_a = 2702000000u + (unsigned)i;
        records[i].eccentricity >>= 6;
        records[i].available = 1;
    }
    double ours_ns = time_ns(convert_gps_eph, 500000, ours);
    printf("%.2f %.2f\n", ours_ns, time_ns(with_sprintf, 5000, theirs));
    return memcmp(ours, theirs, sizeof ours) != 0;
}
