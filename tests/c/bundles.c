/* Bundles in both injectors and as a source, and the refusal of stale and duplicate records. */
#include "records.h"

#define TESEO_FILE "tests/bundles/teseo-1797768000.agb"
#define MINUTE_MS INT64_C(60000)

static struct {
    unsigned char bytes[8192];
    size_t length;
} teseo, ublox, changed;

static agnss_injector injector;
static agnss_slot slots[80];
static agnss_bundle_report report = {.size = sizeof report};

static size_t read_file(const char *path, unsigned char *bytes)
{
    FILE *file = fopen(path, "rb");
    REQUIRE(CHECK(file));
    size_t length = fread(bytes, 1, sizeof teseo.bytes, file);
    fclose(file);
    return length;
}

static void set_up(size_t capacity)
{
    agnss_link_options link;
    CHECK_OK(agnss_link_options_default(&link, sizeof link));
    link.baud = 9600;
    REQUIRE(CHECK_OK(agnss_injector_init(&injector, &link, slots, capacity)));
}

static agnss_status add(const agnss_bundle_options *options, int64_t unix_ms)
{
    return agnss_injector_add_bundle(&injector, teseo.bytes, teseo.length, options, unix_ms, &report);
}

static agnss_bundle_options at(int32_t latitude_udeg, int32_t longitude_udeg)
{
    agnss_bundle_options options;
    CHECK_OK(agnss_bundle_options_default(&options, sizeof options));
    options.has_position = 1, options.latitude_udeg = latitude_udeg, options.longitude_udeg = longitude_udeg;
    return options;
}

/* Starts the injector, and gives its count of records. */
static uint32_t total(void)
{
    agnss_inject_report injection = {.size = sizeof injection};
    CHECK_OK(agnss_injector_start(&injector, NULL, NOON_MS, 0));
    CHECK_OK(agnss_injector_report(&injector, &injection));
    return injection.total;
}

static void the_name_is_that_of_the_half_hour(void)
{
    char name[AGNSS_BUNDLE_NAME_SIZE], expected[64];
    for (int64_t unix_ms = INT64_C(315964800000); unix_ms < INT64_C(4294967295000); unix_ms += INT64_C(999999937)) {
        sprintf(expected, "mediatek-%lld.agb", (long long)(unix_ms / 1800000 * 1800));
        CHECK_OK(agnss_bundle_name(AGNSS_RECEIVER_MEDIATEK, unix_ms, name, sizeof name, NULL));
        REQUIRE(CHECK_TEXT(name, expected));
    }
    CHECK_OK(agnss_bundle_name(AGNSS_RECEIVER_TESEO, NOON_MS, name, sizeof name, NULL));
    CHECK_TEXT(name, "teseo-1797768000.agb");
    CHECK_OK(agnss_bundle_name(AGNSS_RECEIVER_UBLOX, NOON_MS - 1, name, sizeof name, NULL));
    CHECK_TEXT(name, "ublox-1797766200.agb");
    CHECK_FAILS(agnss_bundle_name(AGNSS_RECEIVER_TESEO, NOON_MS / 1000, name, sizeof name, NULL), AGNSS_ERROR_RANGE, "unix_ms");
    CHECK_FAILS(agnss_bundle_name(AGNSS_RECEIVER_DETECT, NOON_MS, name, sizeof name, NULL), AGNSS_ERROR_ARGUMENT, "receiver");
    CHECK_FAILS(agnss_bundle_name(AGNSS_RECEIVER_TESEO, NOON_MS, name, 20, NULL), AGNSS_ERROR_BUFFER_TOO_SMALL, "needed 21");
}

static void refused(const void *bytes, size_t length, int64_t unix_ms, agnss_status status, agnss_bundle_fault fault,
                    const char *words)
{
    CHECK_FAILS(agnss_bundle_check(bytes, length, AGNSS_RECEIVER_TESEO, unix_ms, &report), status, words);
    CHECK(report.fault == fault);
    set_up(80);
    CHECK_FAILS(agnss_injector_add_bundle(&injector, bytes, length, NULL, unix_ms, &report), status, words);
    CHECK(report.fault == fault && report.added == 0 && total() == 0);
}

/* Gives `changed` the checksum that docs/reference/bundles.md describes. */
static void seal(void)
{
    uint32_t crc = 0xFFFFFFFF;
    for (size_t i = 0; i < changed.length - 4; i++) {
        crc ^= changed.bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    }
    for (int i = 0; i < 4; i++)
        changed.bytes[changed.length - 4 + i] = (unsigned char)(~crc >> 8 * i);
}

static void each_fault_is_refused_by_name(void)
{
    CHECK_OK(agnss_bundle_check(teseo.bytes, sizeof teseo.bytes, AGNSS_RECEIVER_TESEO, NOON_MS, &report));
    CHECK(report.fault == AGNSS_BUNDLE_FAULT_NONE && report.valid_until_ms == NOON_MS + 240 * MINUTE_MS - 17000);
    refused(teseo.bytes, teseo.length, report.valid_until_ms, AGNSS_ERROR_NO_DATA, AGNSS_BUNDLE_FAULT_EXPIRED, "expired");
    refused(teseo.bytes, teseo.length, NOON_MS - 11 * MINUTE_MS, AGNSS_ERROR_NO_DATA, AGNSS_BUNDLE_FAULT_NOT_YET_VALID, "not valid yet");
    refused(teseo.bytes, teseo.length - 1, NOON_MS, AGNSS_ERROR_FORMAT, AGNSS_BUNDLE_FAULT_CUT, "cut short");
    refused(NULL, 0, NOON_MS, AGNSS_ERROR_FORMAT, AGNSS_BUNDLE_FAULT_CUT, "after 0 bytes");
    refused("<html>", 6, NOON_MS, AGNSS_ERROR_FORMAT, AGNSS_BUNDLE_FAULT_NOT_A_BUNDLE, "not a bundle");
    refused(ublox.bytes, ublox.length, NOON_MS, AGNSS_ERROR_UNSUPPORTED, AGNSS_BUNDLE_FAULT_OTHER_RECEIVER, "another receiver: ublox");
    changed = teseo;
    changed.bytes[4] = 2;
    refused(changed.bytes, changed.length, NOON_MS, AGNSS_ERROR_FORMAT, AGNSS_BUNDLE_FAULT_DAMAGED, "damaged");
    seal();
    refused(changed.bytes, changed.length, NOON_MS, AGNSS_ERROR_UNSUPPORTED, AGNSS_BUNDLE_FAULT_LATER_VERSION, "later version: 2");
}

static void the_highest_satellites_get_the_slots(void)
{
    const agnss_position lisbon = {38.7, -9.1, 0};
    agnss_bundle_options options = at(38700000, -9100000);
    agnss_assistance_options set;
    agnss_assistance *assistance;

    set_up(3);
    CHECK_OK(add(&options, NOON_MS));
    CHECK(report.added == 3 && report.below_horizon > 0 && report.no_room == 75 - 3 - report.below_horizon);
    CHECK(total() == 3);

    /* The host reads the same bundle as a source, and computes the orbits in floating point. */
    CHECK_OK(agnss_assistance_options_default(&set, sizeof set));
    set.unix_ms = NOON_MS, set.position = &lisbon;
    REQUIRE(CHECK_OK(agnss_assistance_new(&set, &assistance)));
    CHECK_OK(agnss_assistance_add_file(assistance, TESEO_FILE));
    for (size_t i = 0; i < 3; i++) {
        agnss_choice choice = {.size = sizeof choice};
        agnss_record_report record = {.size = sizeof record};
        CHECK_OK(agnss_assistance_choice(assistance, i, &choice));
        CHECK_OK(agnss_injector_record_report(&injector, i, &record));
        CHECK(record.sat.system == choice.sat.system && record.sat.number == choice.sat.number);
    }
    agnss_assistance_free(assistance);
}

static void what_is_stale_or_not_wanted_is_counted(void)
{
    agnss_bundle_options options = at(0, 0);
    set_up(80);
    CHECK_OK(add(NULL, NOON_MS + 60 * MINUTE_MS));
    /* The sample's twelve GLONASS ephemerides last less than an hour. */
    CHECK(report.added == 63 && report.untimely == 12 && report.no_room == 0 && total() == 63);
    CHECK_FAILS(add(NULL, NOON_MS), AGNSS_ERROR_ARGUMENT, "has started");

    set_up(80);
    options.systems = "R", options.min_elevation_deg = -90;
    CHECK_FAILS(add(&options, NOON_MS + 60 * MINUTE_MS), AGNSS_ERROR_NO_DATA, "no record");
    CHECK(report.fault == AGNSS_BUNDLE_FAULT_NONE && report.untimely == 12 && report.not_wanted == 63);
    CHECK_OK(add(&options, NOON_MS));
    CHECK_FAILS(add(NULL, NOON_MS), AGNSS_ERROR_RANGE, "a duplicate");
    CHECK(report.added == 0 && total() == 12);

    set_up(0);
    CHECK_FAILS(add(NULL, NOON_MS), AGNSS_ERROR_BUFFER_TOO_SMALL, "no slot");
    options.systems = "GX";
    CHECK_FAILS(add(&options, NOON_MS), AGNSS_ERROR_ARGUMENT, "systems");
    options = at(90000001, 0);
    CHECK_FAILS(add(&options, NOON_MS), AGNSS_ERROR_RANGE, "latitude_udeg");
}

static void a_message_injector_sends_the_bundles_own_bytes(void)
{
    static agnss_message_injector messages;
    static agnss_message_slot message_slots[16];
    agnss_link_options link;
    agnss_step step;
    uint64_t now_us = 0;
    uint32_t found = 0;

    CHECK_OK(agnss_link_options_default(&link, sizeof link));
    link.receiver = AGNSS_RECEIVER_UBLOX, link.baud = 9600;
    CHECK_OK(agnss_message_injector_init(&messages, &link, message_slots, 16));
    CHECK_FAILS(agnss_message_injector_add_bundle(&messages, teseo.bytes, teseo.length, NULL, NOON_MS, NULL),
                AGNSS_ERROR_UNSUPPORTED, "another receiver: teseo");
    CHECK_OK(agnss_message_injector_add_bundle(&messages, ublox.bytes, ublox.length, NULL, NOON_MS, &report));
    CHECK_OK(agnss_message_injector_start(&messages, NULL, NOON_MS, now_us));
    /* The receiver says what it is, and then acknowledges each message. */
    while (agnss_message_injector_poll(&messages, now_us, &step), !step.done) {
        const unsigned char *sent = (const unsigned char *)step.data;
        unsigned char frame[128] = {0xB5, 0x62};
        REQUIRE(CHECK(now_us < 60000000));
        if (step.length == 0) {
            now_us = step.deadline_us;
            continue;
        }
        CHECK_OK(agnss_message_injector_written(&messages, step.length, now_us));
        for (size_t i = 0; i + step.length <= ublox.length; i++)
            found += memcmp(ublox.bytes + i, sent, step.length) == 0;
        if (sent[2] == 0x0A) {
            memcpy(frame + 2, "\x0A\x04\x46\0TEST", 8);
            strcpy((char *)frame + 36, "000A0000"), strcpy((char *)frame + 46, "PROTVER=34.10");
        } else if (sent[2] == 0x06) {
            memcpy(frame + 2, "\x06\x8B\x09\0\x01\0\0\0\x25\0\x11\x10\x01", 13);
        } else if (sent[2] == 0x13) {
            memcpy(frame + 2, "\x13\x60\x08\0\x01\0\0", 7);
            frame[9] = sent[3];
            memcpy(frame + 10, sent + 6, 4);
        } else {
            continue;
        }
        const size_t end = 6u + frame[4];
        for (size_t i = 2; i < end; i++)
            frame[end] += frame[i], frame[end + 1] += frame[end];
        CHECK_OK(agnss_message_injector_feed(&messages, frame, end + 2, now_us));
    }
    CHECK_OK(agnss_message_injector_poll(&messages, now_us, &step));
    CHECK(report.added > 8 && report.no_room == 0 && found == report.added);
}

static void stale_records_are_refused_on_request_and_duplicates_always(void)
{
    agnss_record fresh = ephemeris_of(5), old = ephemeris_of(6), early = ephemeris_of(7);
    agnss_packed packed;
    old.data.gps_ephemeris.week -= 156;
    early.data.gps_ephemeris.toe = early.data.gps_ephemeris.toc = 2700 + 675;
    CHECK_OK(agnss_packed_from_record(&old, &packed));

    set_up(4);
    CHECK_OK(agnss_injector_add_record(&injector, &old));
    CHECK_FAILS(agnss_injector_add_packed(&injector, &packed), AGNSS_ERROR_RANGE, "GPS ephemeris of id 6: a duplicate");
    CHECK_FAILS(agnss_injector_refuse_stale(&injector, NOON_MS), AGNSS_ERROR_ARGUMENT, "already added");
    CHECK(total() == 1);

    set_up(4);
    CHECK_FAILS(agnss_injector_refuse_stale(&injector, 0), AGNSS_ERROR_RANGE, "unix_ms");
    CHECK_OK(agnss_injector_refuse_stale(&injector, NOON_MS));
    CHECK_FAILS(agnss_injector_add_record(&injector, &old), AGNSS_ERROR_NO_DATA, "G06 ephemeris: stale: 1092 days old");
    CHECK_FAILS(agnss_injector_add_packed(&injector, &packed), AGNSS_ERROR_NO_DATA, "G06 ephemeris: stale");
    CHECK_FAILS(agnss_injector_add_record(&injector, &early), AGNSS_ERROR_NO_DATA, "not valid yet: 179 min ahead");
    CHECK_OK(agnss_injector_add_record(&injector, &fresh));
    CHECK(total() == 1);
}

int main(void)
{
    teseo.length = read_file(TESEO_FILE, teseo.bytes);
    ublox.length = read_file("tests/bundles/ublox-1797768000.agb", ublox.bytes);
    the_name_is_that_of_the_half_hour();
    each_fault_is_refused_by_name();
    the_highest_satellites_get_the_slots();
    what_is_stale_or_not_wanted_is_counted();
    a_message_injector_sends_the_bundles_own_bytes();
    stale_records_are_refused_on_request_and_duplicates_always();
    return finish();
}
