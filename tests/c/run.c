/* A run's calls: their order, the answer of a server, the judged time, and publishing. No port and no socket is used. */
#define _POSIX_C_SOURCE 200809L
#include "check.h"

#define NOON_MS INT64_C(1797768000000)
#define HEADER(text) CHECK_OK(agnss_run_header(run, text "\r\n", sizeof text + 1))

static char folder[] = "/tmp/agnss-run-XXXXXX", state[64], sample[1 << 16];
static size_t sample_length;
static const char *sources[] = {"http://me:secret@daily.test/{doy}", NULL};

static agnss_run *begin(int64_t clock_unix_ms, agnss_task *task)
{
    agnss_run_options options;
    agnss_run *run;

    CHECK_OK(agnss_run_options_default(&options, sizeof options));
    options.sources = sources, options.state = state, options.clock_unix_ms = clock_unix_ms;
    REQUIRE(CHECK_OK(agnss_run_new(&options, &run)));
    REQUIRE(CHECK_OK(agnss_run_next(run, task)) && CHECK(task->kind == AGNSS_TASK_FETCH));
    return run;
}

static void a_board_in_1970_learns_the_time_and_keeps_the_download_though_its_port_is_missing(void)
{
    agnss_task task = {.size = sizeof task};
    agnss_run_report report = {.size = sizeof report};
    agnss_run *run = begin(60000, &task);

    CHECK_FAILS(agnss_run_next(run, &task), AGNSS_ERROR_ORDER, "agnss_run_fetched");
    HEADER("HTTP/1.1 404 Not Found");
    HEADER("date: Sun, 20 Dec 2026 12:00:00 GMT");
    CHECK_OK(agnss_run_fetched(run, 404, NULL));
    CHECK_FAILS(agnss_run_body(run, "x", 1, NULL), AGNSS_ERROR_ORDER, "no download");
    REQUIRE(CHECK_OK(agnss_run_next(run, &task)) && CHECK(task.kind == AGNSS_TASK_FETCH && !task.headers[0]));
    CHECK(task.unix_ms >= NOON_MS && task.unix_ms < NOON_MS + 300000);
    CHECK_TEXT(task.url, "http://me:secret@daily.test/354");

    /* Neither the body nor the headers of a redirect count. */
    HEADER("HTTP/1.1 302 Found");
    HEADER("Last-Modified: Sun, 20 Dec 2026 11:00:00 GMT");
    CHECK_OK(agnss_run_body(run, "moved", 5, NULL));
    HEADER("HTTP/2 200");
    HEADER("ETag: \"1\"");
    for (size_t done = 0; done < sample_length; done += 7)
        CHECK_OK(agnss_run_body(run, sample + done, sample_length - done < 7 ? sample_length - done : 7, NULL));
    CHECK_OK(agnss_run_fetched(run, 200, NULL));
    CHECK(agnss_run_next(run, &task) == AGNSS_OK && task.kind == AGNSS_TASK_RECEIVER && !task.url);
    CHECK_OK(agnss_run_visit(run, NULL));
    CHECK(agnss_run_next(run, &task) == AGNSS_OK && task.kind == AGNSS_TASK_FINISH);
    CHECK_FAILS(agnss_run_finish(run, &report), AGNSS_ERROR_IO, "could not be opened");
    CHECK(report.time_source == AGNSS_TIME_SOURCE_SERVER && report.has_fix == -1 && !report.was_injected);
    CHECK(report.unix_ms >= NOON_MS && report.unix_ms < NOON_MS + 300000 && report.time_accuracy_ms >= 3000);
    CHECK_FAILS(agnss_run_next(run, &task), AGNSS_ERROR_ORDER, "finished");
    agnss_run_free(run);
}

static void the_next_request_is_conditional_and_the_kept_file_is_published(void)
{
    agnss_task task = {.size = sizeof task};
    agnss_publish_report report = {.size = sizeof report};
    agnss_run *run = begin(NOON_MS + 60000, &task);

    REQUIRE(CHECK(task.headers[0] && !task.headers[1]));
    CHECK_TEXT(task.headers[0], "If-None-Match: \"1\"");
    CHECK_FAILS(agnss_run_publish(run, AGNSS_RECEIVER_UBLOX, folder, NULL, NULL), AGNSS_ERROR_ARGUMENT, "not been read");
    CHECK_OK(agnss_run_fetched(run, 304, NULL));
    CHECK(agnss_run_next(run, &task) == AGNSS_OK && task.kind == AGNSS_TASK_RECEIVER);
    CHECK(agnss_run_publish(run, AGNSS_RECEIVER_UBLOX, folder, NULL, &report) == AGNSS_OK && report.written == 5);
    CHECK(agnss_run_publish(run, AGNSS_RECEIVER_UBLOX, folder, NULL, &report) == AGNSS_OK && report.unchanged == 5);
    CHECK_FAILS(agnss_run_publish(run, AGNSS_RECEIVER_NOVATEL, folder, NULL, NULL), AGNSS_ERROR_UNSUPPORTED, "NovAtel");
    agnss_run_free(run);
}

static void a_clock_before_what_two_witnesses_agreed_on_publishes_nothing(void)
{
    agnss_task task = {.size = sizeof task};
    agnss_run *run = begin(NOON_MS - 4 * 3600000, &task);

    CHECK_OK(agnss_run_fetched(run, 0, "no route"));
    CHECK_OK(agnss_run_next(run, &task));
    CHECK_FAILS(agnss_run_publish(run, AGNSS_RECEIVER_TESEO, folder, NULL, NULL), AGNSS_ERROR_TIME, "earlier than it was");
    agnss_run_free(run);
}

static void wrong_arguments_are_refused(void)
{
    agnss_run_options options;
    agnss_task task = {.size = sizeof task};
    agnss_step step;
    agnss_run *run;

    CHECK_OK(agnss_run_options_default(&options, sizeof options));
    options.predict_days = 8;
    CHECK_FAILS(agnss_run_new(&options, &run), AGNSS_ERROR_RANGE, "8");
    options.predict_days = 0, options.online = 1, options.source_list = "absent.txt";
    CHECK_FAILS(agnss_run_new(&options, &run), AGNSS_ERROR_IO, "absent.txt");
    options.online = 0, options.sources = (const char *[]){"http://daily.test/{year}", NULL};
    REQUIRE(CHECK_OK(agnss_run_new(&options, &run)));
    CHECK_FAILS(agnss_run_next(run, &task), AGNSS_ERROR_ARGUMENT, "{year} is not one of");
    CHECK_FAILS(agnss_run_poll(run, NULL, 0, &step), AGNSS_ERROR_NULL, "session");
    CHECK_FAILS(agnss_run_next(NULL, &task), AGNSS_ERROR_NULL, "run");
    CHECK_FAILS(agnss_run_finish(run, NULL), AGNSS_ERROR_ARGUMENT, "before its last task");
    CHECK(step.done && task.kind == AGNSS_TASK_FINISH && strstr(agnss_source_list(), "\nversion 1\n"));
    agnss_run_free(run);
    agnss_run_free(NULL);
}

int main(void)
{
    char remove[64];
    FILE *file = fopen("data/sample.rnx", "rb");

    REQUIRE(CHECK(file && mkdtemp(folder)));
    sample_length = fread(sample, 1, sizeof sample, file);
    fclose(file);
    snprintf(state, sizeof state, "%s/state", folder);
    a_board_in_1970_learns_the_time_and_keeps_the_download_though_its_port_is_missing();
    the_next_request_is_conditional_and_the_kept_file_is_published();
    a_clock_before_what_two_witnesses_agreed_on_publishes_nothing();
    wrong_arguments_are_refused();
    snprintf(remove, sizeof remove, "rm -r %s", folder);
    CHECK(system(remove) == 0);
    return finish();
}
