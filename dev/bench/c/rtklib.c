/* RTKLIB's readers, from Debian's librtklib-dev: rtklib rinex|rtcm FILE
 * It prints the nanoseconds spent in readrnx or input_rtcm3, and how many records they gave. */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clock.h"

/* The package has no header, so its structs are opaque blocks, larger than any of them. Pages that
 * RTKLIB does not touch cost nothing. */
enum { BLOCK = 1 << 24, EPHEMERIS = 2 };
struct nav_counts {
    int kepler, kepler_capacity, glonass;
};
int readrnx(const char *file, int receiver, const char *options, void *obs, void *nav, void *station);
int init_rtcm(void *rtcm);
int input_rtcm3(void *rtcm, unsigned char byte);

/* The library expects its host to define these. */
int showmsg(const char *format, ...) { return format == NULL; }
void settspan(void) {}
void settime(void) {}

static int rinex(const char *path)
{
    struct nav_counts *nav = calloc(1, BLOCK);
    double start = now_ns();
    if (!nav || readrnx(path, 1, "", NULL, nav, NULL) <= 0)
        return 1;
    printf("%.0f %d\n", now_ns() - start, nav->kepler + nav->glonass);
    return 0;
}

static int rtcm(const char *path)
{
    unsigned char *bytes = malloc(BLOCK);
    void *state = calloc(1, BLOCK);
    FILE *file = fopen(path, "rb");
    if (!bytes || !state || !file || !init_rtcm(state))
        return 1;
    size_t length = fread(bytes, 1, BLOCK, file), found = 0;
    double start = now_ns();
    for (size_t i = 0; i < length; i++)
        found += input_rtcm3(state, bytes[i]) == EPHEMERIS;
    printf("%.0f %zu\n", now_ns() - start, found);
    return 0;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    return strcmp(argv[1], "rinex") == 0 ? rinex(argv[2]) : rtcm(argv[2]);
}
