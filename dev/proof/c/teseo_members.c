/* Prints each $PSTMEPHEM of its input as a line of JSON. The compiler finds the members, in the vendor's structs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "vendor_structs.h"

/* In `ones` every bit is set, so each of its members is that member's mask. */
static union {
    unsigned char bytes[128];
    gps_ephemeris_t gps;
    glonass_ephemeris_t glonass;
    galileo_ephemeris_t galileo;
    beidou_ephemeris_t beidou;
} record, ones;

static long long as_unsigned(long long value, long long mask)
{
    return value & mask;
}

static long long as_signed(long long value, long long mask)
{
    return value > mask / 2 ? value - mask - 1 : value;
}

static long long as_magnitude(long long value, long long mask)
{
    return value > mask / 2 ? -(value & mask / 2) : value;
}

#define PUT(form, name, member) printf(", \"" #name "\": %lld", as_##form(record.member, ones.member))

#define PUT_KEPLER(r)                                                                                          \
    PUT(unsigned, week, r.week), PUT(unsigned, toe, r.toe), PUT(unsigned, toc, r.toc),                         \
    PUT(unsigned, sqrt_a, r.root_a), PUT(unsigned, e, r.eccentricity), PUT(signed, m0, r.mean_anomaly),        \
    PUT(signed, omega0, r.omega_zero), PUT(signed, omega, r.perigee), PUT(signed, i0, r.inclination),          \
    PUT(signed, delta_n, r.motion_difference), PUT(signed, omega_dot, r.omega_dot), PUT(signed, i_dot, r.i_dot), \
    PUT(signed, crs, r.crs), PUT(signed, crc, r.crc), PUT(signed, cus, r.cus), PUT(signed, cuc, r.cuc),        \
    PUT(signed, cis, r.cis), PUT(signed, cic, r.cic),                                                          \
    PUT(signed, af0, r.af0), PUT(signed, af1, r.af1), PUT(signed, af2, r.af2),                                 \
    PUT(unsigned, health, r.health), PUT(unsigned, available, r.available)

static size_t put_gps(void)
{
    PUT_KEPLER(gps);
    PUT(signed, tgd, gps.time_group_delay), PUT(unsigned, accuracy, gps.accuracy);
    PUT(unsigned, iode, gps.iode1), PUT(unsigned, iodc, gps.iodc);
    return sizeof record.gps;
}

static size_t put_galileo(void)
{
    PUT_KEPLER(galileo);
    PUT(signed, tgd, galileo.BGD_E1_E5b), PUT(unsigned, accuracy, galileo.SISA), PUT(unsigned, iode, galileo.iod_nav);
    return sizeof record.galileo;
}

static size_t put_beidou(void)
{
    PUT_KEPLER(beidou);
    PUT(signed, tgd, beidou.time_group_delay), PUT(unsigned, accuracy, beidou.urai);
    PUT(unsigned, iode, beidou.aode), PUT(unsigned, iodc, beidou.aodc);
    return sizeof record.beidou;
}

/* A real module's dump has these as sign and magnitude. */
static size_t put_glonass(void)
{
    PUT(magnitude, x, glonass.xn), PUT(magnitude, vx, glonass.xn_dot), PUT(magnitude, ax, glonass.xn_dot_dot);
    PUT(magnitude, y, glonass.yn), PUT(magnitude, vy, glonass.yn_dot), PUT(magnitude, ay, glonass.yn_dot_dot);
    PUT(magnitude, z, glonass.zn), PUT(magnitude, vz, glonass.zn_dot), PUT(magnitude, az, glonass.zn_dot_dot);
    PUT(magnitude, tau, glonass.tau_n), PUT(magnitude, gamma, glonass.gamma_n);
    PUT(unsigned, week, glonass.week), PUT(unsigned, toe, glonass.toe), PUT(unsigned, toe_lsb, glonass.toe_lsb);
    PUT(unsigned, tb, glonass.tb), PUT(unsigned, slot, glonass.n);
    PUT(unsigned, health, glonass.health), PUT(unsigned, available, glonass.available);
    return sizeof record.glonass;
}

static void require(int holds, const char *line)
{
    if (!holds) {
        fprintf(stderr, "not a sound $PSTMEPHEM: %s", line);
        exit(1);
    }
}

int main(void)
{
    char line[512];
    memset(&ones, 0xFF, sizeof ones);
    while (fgets(line, sizeof line, stdin)) {
        unsigned id, checksum;
        size_t length;
        int at = 0;
        if (strncmp(line, "$PSTMEPHEM,", 11) != 0)
            continue;
        require(sscanf(line, "$PSTMEPHEM,%u,%zu,%n", &id, &length, &at) == 2 && length <= sizeof record, line);
        for (size_t index = 0; index < length; index++, at += 2)
            require(sscanf(line + at, "%2hhx", &record.bytes[index]) == 1, line);
        require(sscanf(line + at, "*%2x", &checksum) == 1, line);
        while (--at > 0)
            checksum ^= (unsigned char)line[at];
        printf("{\"id\": %u", id);
        size_t size = id > 300 ? put_galileo() : id > 140 ? put_beidou() : id > 64 ? put_glonass() : put_gps();
        puts("}");
        require(checksum == 0 && length == size, line);
    }
    return 0;
}
