/* Sources whose ephemerides hold no week, in a set and in a run. No port and no socket is used. */
#define _POSIX_C_SOURCE 200809L
#include "sample.h"

#define WEEK_MS (7 * 24 * HOUR_MS)

static unsigned char source[4096];
static size_t length;

/* The messages of a plan have no time, so they are such a source. */
static void make_source(agnss_receiver receiver)
{
    agnss_assistance *set = assistance_of(1, 4);
    agnss_plan *plan = plan_of(set, receiver);
    length = 0;
    for (size_t index = 0; index < summary_of(plan).messages; index++) {
        agnss_planned_message message = message_of(plan, index);
        REQUIRE(CHECK(length + message.length <= sizeof source));
        memcpy(source + length, message.data, message.length);
        length += message.length;
    }
    agnss_plan_free(plan);
    agnss_assistance_free(set);
}

static size_t to_send(const agnss_assistance *set)
{
    agnss_plan *plan = plan_of(set, AGNSS_RECEIVER_TESEO);
    size_t count = summary_of(plan).to_send;
    agnss_plan_free(plan);
    return count;
}

static void a_set_refuses_it_unless_its_time_is_vouched_for(void)
{
    agnss_assistance *set = assistance_of(1, 0);

    CHECK_FAILS(agnss_assistance_add_memory(set, source, length), AGNSS_ERROR_PARTIAL, "`agnss_assistance_set_source_time`");
    CHECK(to_send(set) == 0);

    /* Records of last week are read, and are stale. */
    CHECK_OK(agnss_assistance_set_source_time(set, NOON_MS - WEEK_MS));
    CHECK_OK(agnss_assistance_add_memory(set, source, length));
    CHECK(to_send(set) == 0);

    CHECK_OK(agnss_assistance_set_source_time(set, 0));
    CHECK_FAILS(agnss_assistance_add_memory(set, source, length), AGNSS_ERROR_PARTIAL, "`agnss_assistance_set_source_time`");

    CHECK_OK(agnss_assistance_set_source_time(set, NOON_MS - 600000));
    CHECK(to_send(set) == 0);
    CHECK_OK(agnss_assistance_add_memory(set, source, length));
    CHECK(to_send(set) == 4);
    agnss_assistance_free(set);
}

/* Reads the source in a run, and publishes it. Gives the first status that is not AGNSS_OK. */
static agnss_status publish(int64_t source_unix_ms, agnss_publish_report *report)
{
    char folder[] = "/tmp/agnss-source-time-XXXXXX", path[64], remove[64];
    const char *sources[] = {path, NULL};
    agnss_task task = {.size = sizeof task};
    agnss_run_options options;
    agnss_run *run;

    REQUIRE(CHECK(mkdtemp(folder)));
    snprintf(path, sizeof path, "%s/source", folder);
    FILE *file = fopen(path, "wb");
    REQUIRE(CHECK(file && fwrite(source, 1, length, file) == length && fclose(file) == 0));

    CHECK_OK(agnss_run_options_default(&options, sizeof options));
    CHECK(options.source_unix_ms == 0);
    options.sources = sources, options.clock_unix_ms = NOON_MS, options.source_unix_ms = source_unix_ms;
    REQUIRE(CHECK_OK(agnss_run_new(&options, &run)));
    agnss_status status = agnss_run_next(run, &task);
    if (status == AGNSS_OK)
        status = agnss_run_publish(run, AGNSS_RECEIVER_TESEO, folder, NULL, report);
    agnss_run_free(run);
    snprintf(remove, sizeof remove, "rm -r %s", folder);
    CHECK(system(remove) == 0);
    return status;
}

static void a_run_refuses_it_unless_its_time_is_vouched_for(void)
{
    agnss_publish_report report = {.size = sizeof report};
    CHECK_FAILS(publish(0, &report), AGNSS_ERROR_NO_DATA, "no ephemeris");
    CHECK_FAILS(publish(NOON_MS - WEEK_MS, &report), AGNSS_ERROR_NO_DATA, "4 stale");
    CHECK(report.written == 0);
    CHECK_OK(publish(NOON_MS - 600000, &report));
    CHECK(report.written > 0);
}

static void wrong_arguments_are_refused(void)
{
    agnss_assistance *set = assistance_of(1, 0);
    agnss_run_options options;
    agnss_run *run;

    CHECK_FAILS(agnss_assistance_set_source_time(NULL, NOON_MS), AGNSS_ERROR_NULL, "assistance");
    CHECK_FAILS(agnss_assistance_set_source_time(set, NOON_MS / 1000), AGNSS_ERROR_RANGE, "");
    CHECK_OK(agnss_run_options_default(&options, sizeof options));
    options.source_unix_ms = NOON_MS / 1000;
    CHECK_FAILS(agnss_run_new(&options, &run), AGNSS_ERROR_RANGE, "");
    agnss_assistance_free(set);
}

int main(void)
{
    const agnss_receiver receivers[] = {AGNSS_RECEIVER_UBLOX, AGNSS_RECEIVER_NRF91};
    for (size_t index = 0; index < sizeof receivers / sizeof *receivers; index++) {
        make_source(receivers[index]);
        a_set_refuses_it_unless_its_time_is_vouched_for();
        a_run_refuses_it_unless_its_time_is_vouched_for();
    }
    wrong_arguments_are_refused();
    return finish();
}
