/* Prints each record of a response in nRF Cloud's binary format as a line of JSON.
 *
 * A record is one of Nordic's structs without its padding. This file only names the members, in the order of the
 * alphabet: their true order, their sizes and their signs come from Nordic's header. */
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <nrf_modem_gnss.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the format is little-endian, and is copied as it is");

#define UTC(X) X(a0) X(a1) X(delta_tls) X(delta_tlsf) X(dn) X(tot) X(wn_lsf) X(wn_t)
#define EPHEMERIS(X)                                                                                              \
    X(af0) X(af1) X(af2) X(cic) X(cis) X(crc) X(crs) X(cuc) X(cus) X(delta_n) X(e) X(fit_int) X(health) X(i0)     \
    X(idot) X(iodc) X(m0) X(omega0) X(omega_dot) X(sqrt_a) X(sv_id) X(tgd) X(toc) X(toe) X(ura) X(w)
#define ALMANAC(X)                                                                                                \
    X(af0) X(af1) X(delta_i) X(e) X(ioda) X(m0) X(omega0) X(omega_dot) X(sqrt_a) X(sv_health) X(sv_id) X(toa)     \
    X(w) X(wn)
#define KLOBUCHAR(X) X(alpha0) X(alpha1) X(alpha2) X(alpha3) X(beta0) X(beta1) X(beta2) X(beta3)
#define INTEGRITY(X) X(integrity_mask)
#define TOW(X) X(flags) X(tlm)
#define TIME(X) X(date_day) X(sv_mask) X(time_frac_ms) X(time_full_s)
#define POSITION(X)                                                                                               \
    X(altitude) X(confidence) X(latitude) X(longitude) X(orientation_major) X(unc_altitude) X(unc_semimajor)      \
    X(unc_semiminor)

struct member {
    size_t offset, size;
};

static void require(int holds, const char *complaint)
{
    if (!holds) {
        fprintf(stderr, "not a sound response: %s\n", complaint);
        exit(1);
    }
}

static void take(void *into, size_t size)
{
    require(fread(into, 1, size, stdin) == size, "it is cut short");
}

static int by_offset(const void *left, const void *right)
{
    return (int)((const struct member *)left)->offset - (int)((const struct member *)right)->offset;
}

static void fill(void *record, struct member *members, size_t count)
{
    qsort(members, count, sizeof *members, by_offset);
    for (size_t index = 0; index < count; index++)
        take((char *)record + members[index].offset, members[index].size);
}

#define PLUS_SIZE(name) +sizeof record.name
#define PLACE(name) {offsetof(native, name), sizeof record.name},
#define PRINT(name) printf(", \"" #name "\": %lld", (long long)record.name);

/* `packed_size` is that of the real responses. So the assertion fails if a list above lacks a member. */
#define READER(function, tag, MEMBERS, packed_size)                                                               \
    static void function(void)                                                                                    \
    {                                                                                                             \
        typedef struct tag native;                                                                                \
        native record;                                                                                            \
        _Static_assert(0 MEMBERS(PLUS_SIZE) == packed_size, #tag " has another size");                            \
        struct member members[] = {MEMBERS(PLACE)};                                                               \
        fill(&record, members, sizeof members / sizeof *members);                                                 \
        printf(", \"struct\": \"" #tag "\"");                                                                     \
        MEMBERS(PRINT)                                                                                            \
    }

READER(put_utc, nrf_modem_gnss_agnss_gps_data_utc, UTC, 14)
READER(put_ephemeris, nrf_modem_gnss_agnss_gps_data_ephemeris, EPHEMERIS, 62)
READER(put_almanac, nrf_modem_gnss_agnss_gps_data_almanac, ALMANAC, 31)
READER(put_klobuchar, nrf_modem_gnss_agnss_data_klobuchar, KLOBUCHAR, 8)
READER(put_integrity, nrf_modem_gnss_agps_data_integrity, INTEGRITY, 4)
READER(put_tow, nrf_modem_gnss_agnss_gps_data_tow_element, TOW, 3)
READER(put_time, nrf_modem_gnss_agnss_gps_data_system_time_and_sv_tow, TIME, 12)
READER(put_position, nrf_modem_gnss_agnss_data_location, POSITION, 15)

/* The types are the cloud's. From 6 up they differ from the modem's, which the header defines. */
static void put_record(int type)
{
    unsigned char spare[4];
    printf("{\"type\": %d", type);
    switch (type) {
    case 1: put_utc(); break;
    case 2: case 12: put_ephemeris(); break;
    case 3: case 11: put_almanac(); break;
    case 4: put_klobuchar(); break;
    /* The satellite's id comes first. The modem has it as an index. */
    case 6: take(spare, 1), put_tow(); break;
    case 7: put_time(), take(spare, 4); break;
    case 8: put_position(); break;
    case 9: put_integrity(); break;
    default: require(0, "a group has an unknown type");
    }
    puts("}");
}

int main(void)
{
    require(getchar() == 1, "its version is not 1");
    for (int type; (type = getchar()) != EOF;) {
        uint16_t count;
        take(&count, sizeof count);
        require(count > 0, "a group is empty");
        while (count-- > 0)
            put_record(type);
    }
    return 0;
}
