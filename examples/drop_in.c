/* The vendor's way, on libagnss: fill the struct, call convert_gps_eph(), send the sentence.
 *
 *     cc drop_in.c $(pkg-config --cflags --libs agnss)
 */
#include <agnss_compat.h>
#include <stdio.h>
#include <string.h>

int main(void)
{
    gps_ephemeris_t ephemeris;
    char sentence[512];

    /* A made-up orbit, in broadcast units. Real values come from your assistance server. */
    memset(&ephemeris, 0, sizeof ephemeris);
    ephemeris.week = 2450;
    ephemeris.toe = ephemeris.toc = 43200 / 16;
    ephemeris.root_a = 2702000000u;
    ephemeris.eccentricity = 51000000;
    ephemeris.inclination = 656000000;
    ephemeris.reserved4 = ephemeris.reserved5 = ephemeris.reserved6 = 1;
    ephemeris.available = 1;

    convert_gps_eph(5, &ephemeris, sentence);
    if (sentence[0] == '\0') {
        fprintf(stderr, "%s\n", agnss_last_error());
        return 1;
    }
    printf("%s\r\n", sentence);
    return 0;
}
