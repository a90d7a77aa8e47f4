/* The arguments, statuses and reports of the sender and the saver. The Rust tests have the injections themselves. */
#include "records.h"

#define IS(call, status) CHECK_FAILS(call, status, "")

static unsigned char file[8192], changed[sizeof file];
static size_t length;
static agnss_sender sender;
static agnss_sender_options options;
static char buffer[10000];
static agnss_step step;

static void load(const char *path)
{
    FILE *stream = fopen(path, "rb");
    REQUIRE(CHECK(stream));
    length = fread(file, 1, sizeof file, stream);
    fclose(stream);
}

static agnss_status init(const agnss_family *family, int64_t unix_ms, size_t capacity)
{
    return agnss_sender_init(&sender, family, &options, unix_ms, 0, buffer, capacity);
}

/* Polls at each deadline, and gives the last status. Whatever is to be written is taken. */
static agnss_status run(size_t *written)
{
    uint64_t now_us = 0;
    agnss_status status;
    for (*written = 0; status = agnss_sender_poll(&sender, now_us, &step), !step.done; *written += step.length) {
        if (step.length > 0)
            CHECK_OK(agnss_sender_written(&sender, step.length, now_us));
        else
            now_us = step.deadline_us;
    }
    return status;
}

/* In chunks and in place, the sender gives this status and writes nothing. */
static void refused(const agnss_family *family, const void *bytes, size_t size, int64_t unix_ms, agnss_status status)
{
    size_t written;
    CHECK_OK(init(family, unix_ms, sizeof buffer));
    agnss_sender_add(&sender, bytes, size);
    IS(agnss_sender_start(&sender), status);
    IS(run(&written), status);
    CHECK(written == 0);

    CHECK_OK(init(family, unix_ms, sizeof buffer));
    CHECK_OK(agnss_sender_start_in_place(&sender, bytes, size));
    IS(run(&written), status);
    CHECK(written == 0);
}

static void each_refusal_has_its_own_status(void)
{
    const agnss_family *teseo = &agnss_family_teseo;
    refused(teseo, "<html>", 6, NOON_MS, AGNSS_ERROR_NOT_A_BUNDLE);
    refused(teseo, file, length - 1, NOON_MS, AGNSS_ERROR_BUNDLE_CUT);
    memcpy(changed, file, length);
    changed[100] ^= 1;
    refused(teseo, changed, length, NOON_MS, AGNSS_ERROR_BUNDLE_DAMAGED);
    refused(teseo, "\x89" "AGS\2\0\0\0\xFF\xFF\xFF\xFF" "12345678teseo\0\0", 28, NOON_MS, AGNSS_ERROR_BUNDLE_VERSION);
    refused(&agnss_family_ublox, file, length, NOON_MS, AGNSS_ERROR_OTHER_RECEIVER);
    refused(&agnss_family_ublox6, file, length, NOON_MS, AGNSS_ERROR_OTHER_RECEIVER);
    refused(teseo, file, length, NOON_MS - 601000, AGNSS_ERROR_NOT_YET_VALID);
    refused(teseo, file, length, NOON_MS + 5 * 3600000, AGNSS_ERROR_EXPIRED);
    options.systems = "J";
    refused(teseo, file, length, NOON_MS, AGNSS_ERROR_NO_DATA);
    options.systems = NULL;
    CHECK_OK(init(teseo, NOON_MS, 50));
    IS(agnss_sender_add(&sender, file, length), AGNSS_ERROR_BUFFER_TOO_SMALL);
}

static void a_wrong_argument_leaves_the_sender_unusable(void)
{
    const agnss_sender_options good = options;
#define WRONG(change, status)                                     \
    CHECK_OK(init(&agnss_family_casic, NOON_MS, sizeof buffer));  \
    change;                                                       \
    IS(init(&agnss_family_casic, NOON_MS, sizeof buffer), status); \
    IS(agnss_sender_add(&sender, file, 1), AGNSS_ERROR_ORDER);    \
    options = good
    WRONG((options.has_position = 1, options.latitude_udeg = 90000001), AGNSS_ERROR_POSITION);
    WRONG((options.has_position = 1, options.altitude_m = 100001), AGNSS_ERROR_POSITION);
    WRONG(options.min_elevation_deg = 91, AGNSS_ERROR_ARGUMENT);
    WRONG(options.max_resends = 256, AGNSS_ERROR_ARGUMENT);
    WRONG(options.timeout_ms = 0, AGNSS_ERROR_ARGUMENT);
    WRONG(options.gap_us = 19999, AGNSS_ERROR_ARGUMENT);
    WRONG(options.leap_seconds = 128, AGNSS_ERROR_ARGUMENT);
    WRONG(options.systems = "G?", AGNSS_ERROR_ARGUMENT);
    WRONG(options.size = 0, AGNSS_ERROR_ARGUMENT);

    IS(init(&agnss_family_casic, NOON_MS / 1000, sizeof buffer), AGNSS_ERROR_TIME);
    IS(init(NULL, NOON_MS, sizeof buffer), AGNSS_ERROR_NULL);
    IS(agnss_sender_init(NULL, &agnss_family_casic, NULL, NOON_MS, 0, NULL, 0), AGNSS_ERROR_NULL);
    IS(agnss_sender_init(&sender, &agnss_family_casic, NULL, NOON_MS, 0, NULL, 1), AGNSS_ERROR_NULL);
    IS(agnss_sender_poll(&sender, 0, &step), AGNSS_ERROR_ORDER);
    CHECK(step.done);
    agnss_sender_cancel(NULL);
}

static void the_name_is_whole_or_empty(void)
{
    char name[AGNSS_BUNDLE_NAME_SIZE];
    CHECK_OK(init(&agnss_family_mediatek, NOON_MS + 1799999, 0));
    CHECK_OK(agnss_sender_bundle_name(&sender, name, sizeof name));
    CHECK_TEXT(name, "mediatek-1797768000.agb");
    IS(agnss_sender_bundle_name(&sender, name, strlen(name)), AGNSS_ERROR_BUFFER_TOO_SMALL);
    CHECK_TEXT(name, "");
}

static void a_silent_receiver_proves_nothing(void)
{
    agnss_sender_report report = {.size = sizeof report};
    agnss_sender_record record = {.size = sizeof record};
    size_t written;

    options.almanacs = 0;
    options.systems = "G";
    CHECK_OK(init(&agnss_family_teseo, NOON_MS, sizeof buffer));
    CHECK_OK(agnss_sender_add(&sender, file, length));
    CHECK_OK(agnss_sender_start(&sender));
    IS(agnss_sender_add(&sender, file, length), AGNSS_ERROR_ORDER);
    IS(agnss_sender_written(&sender, (size_t)-1, 0), AGNSS_ERROR_ARGUMENT);
    IS(run(&written), AGNSS_ERROR_SILENT);
    CHECK_OK(agnss_sender_get_report(&sender, &report));
    CHECK(written > 0 && report.proof == AGNSS_PROOF_NONE && report.proven == 0);
    CHECK(report.total == 10 && report.not_wanted == 65);
    CHECK_OK(agnss_sender_get_record(&sender, 1, &record));
    CHECK(record.sat.system == AGNSS_SYSTEM_GPS && record.sat.number == 2 && record.sat_id == 2);
    CHECK(record.is_ephemeris && !record.is_almanac && record.outcome == AGNSS_OUTCOME_UNSENT && record.sends == 0);
    IS(agnss_sender_get_record(&sender, 10, &record), AGNSS_ERROR_ARGUMENT);
}

static agnss_saver saver;
static int erases;

static int32_t erase(void *result)
{
    erases++;
    IS(agnss_saver_written(&saver, 0, 0), AGNSS_ERROR_BUSY);
    return *(int32_t *)result;
}

static int32_t write_page(void *result, uint32_t offset, const void *page, size_t size)
{
    CHECK(size == 8 && offset % 8 == 0 && page == buffer);
    return *(int32_t *)result;
}

static void a_saver_needs_both_callbacks_and_reports_their_failure(void)
{
    agnss_saver_options saving;
    agnss_saver_report report = {.size = sizeof report};
    int32_t result = -1;
    agnss_status status;

    CHECK_OK(agnss_saver_options_default(&saving, sizeof saving));
    saving.erase = erase;
    saving.context = &result;
    IS(agnss_saver_init(&saver, &agnss_saver_ublox, &saving, NOON_MS, buffer, 8), AGNSS_ERROR_NULL);
    saving.write = write_page;
    IS(agnss_saver_init(&saver, &agnss_saver_ublox, &saving, NOON_MS, buffer, 0), AGNSS_ERROR_BUFFER_TOO_SMALL);
    IS(agnss_saver_init(&saver, &agnss_saver_ublox, &saving, 0, buffer, 8), AGNSS_ERROR_TIME);
    CHECK_OK(agnss_saver_init(&saver, &agnss_saver_ublox, &saving, NOON_MS, buffer, 8));
    IS(agnss_saver_get_report(&saver, &report), AGNSS_ERROR_ORDER);
    while (status = agnss_saver_poll(&saver, 0, &step), !step.done)
        REQUIRE(CHECK(step.length == 0 && step.deadline_us == 0));
    CHECK(status == AGNSS_ERROR_IO && erases == 1);
    IS(agnss_saver_get_report(&saver, &report), AGNSS_ERROR_IO);

    result = 0;
    CHECK_OK(agnss_saver_init(&saver, &agnss_saver_teseo, &saving, NOON_MS, buffer, 8));
    CHECK_OK(agnss_saver_poll(&saver, 0, &step));
    agnss_saver_cancel(&saver);
    IS(agnss_saver_poll(&saver, 0, &step), AGNSS_ERROR_CANCELLED);
    CHECK(step.done && erases == 2);
}

int main(void)
{
    load("tests/bundles/teseo-1797768000.agb");
    CHECK_OK(agnss_sender_options_default(&options, sizeof options));
    each_refusal_has_its_own_status();
    a_wrong_argument_leaves_the_sender_unusable();
    the_name_is_whole_or_empty();
    a_silent_receiver_proves_nothing();
    a_saver_needs_both_callbacks_and_reports_their_failure();
    CHECK_TEXT(agnss_last_error(), "");
    return finish();
}
