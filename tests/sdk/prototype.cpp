// A C++ program that keeps the vendor's struct and prototype, in each way that docs/guides/vendor-sample.md gives.
// way.h is the manual's block of code.
#include <cstdio>
#include <cstring>

typedef struct gps_ephemeris_s {
    unsigned int week : 16;
    unsigned int toe : 16;
    unsigned int rest[15];
} gps_ephemeris_t;

#ifdef UNCHANGED_PROTOTYPE
void convert_gps_eph(int sat_id, gps_ephemeris_t *ephem_ptr, char nmea_output[512]);
#endif
#include "way.h"

#ifdef WITH_HEADER
#include <agnss.h>
#endif

int main()
{
    // The week and toe of the application note's own example.
    static gps_ephemeris_t ephemeris;
    ephemeris.week = 1831;
    ephemeris.toe = 15750;
    char output[512];

    convert_gps_eph(1, &ephemeris, output);
    if (std::strncmp(output, "$PSTMEPHEM,1,64,2707863d", 24) != 0)
        return std::fprintf(stderr, "got '%s'\n", output), 1;
#ifdef WITH_HEADER
    convert_gps_eph(33, &ephemeris, output);
    return output[0] != '\0' || !std::strstr(agnss_last_error(), "33");
#endif
}
