/* A program written around the vendor's sample, with its own struct and prototype, links unchanged.
 * It includes no header of ours. */
#include <stdio.h>
#include <string.h>

typedef struct {
    unsigned int week : 16;
    unsigned int toe : 16;
    unsigned int rest[15];
} gps_ephemeris_t;

void convert_gps_eph(int sat_id, gps_ephemeris_t *ephem_ptr, char nmea_output[512]);

int main(void)
{
    /* The week and toe of the application note's own example. */
    static gps_ephemeris_t ephemeris = {.week = 1831, .toe = 15750};
    const char *start = "$PSTMEPHEM,1,64,2707863d";
    char output[512];

    convert_gps_eph(1, &ephemeris, output);
    if (strncmp(output, start, strlen(start)) != 0 || strlen(output) != strlen("$PSTMEPHEM,1,64,") + 128) {
        fprintf(stderr, "own_types: got '%s'\n", output);
        return 1;
    }
    return 0;
}
