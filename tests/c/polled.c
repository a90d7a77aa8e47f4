/* The rules of a polled session, on a made-up clock. sim/polled.c has its operations on each family. */
#include <math.h>

#include "mock_teseo.h"

static mock_teseo mock;
static agnss_assistance *set;

static agnss_session *open_polled(void)
{
    mock_reset(&mock);
    return mock_open(&mock, POLLED, NULL);
}

static void every_start_gives(agnss_session *session, agnss_status status, const char *words)
{
    CHECK_FAILS(agnss_session_start_inject(session, set, NULL, mock.now_us), status, words);
    CHECK_FAILS(agnss_session_start_identify(session), status, words);
    CHECK_FAILS(agnss_session_start_restart(session, AGNSS_START_HOT), status, words);
    CHECK_FAILS(agnss_session_start_save(session), status, words);
    CHECK_FAILS(agnss_session_start_fix(session), status, words);
}

static void every_polled_result_gives(agnss_session *session, agnss_status status, const char *words)
{
    agnss_identity identity = {.size = sizeof identity};
    agnss_fix_report fix = {.size = sizeof fix};
    const void *data = &data;
    size_t length = 1, messages = 1;
    CHECK_FAILS(agnss_session_identify_result(session, &identity), status, words);
    CHECK_FAILS(agnss_session_fix_result(session, &fix), status, words);
    CHECK_FAILS(agnss_session_save_result(session, &data, &length, &messages), status, words);
    CHECK(data == NULL && length == 0 && messages == 0);
}

static void every_step_call_gives(agnss_session *session, agnss_status status, const char *words)
{
    agnss_step step = {.length = 1};
    CHECK_FAILS(agnss_session_poll(session, 0, &step), status, words);
    CHECK(step.done && step.length == 0);
    CHECK_FAILS(agnss_session_written(session, 1, 0), status, words);
    CHECK_FAILS(agnss_session_feed(session, "$", 1, 0), status, words);
}

/* Serves so many steps. It returns 0 if the operation ended first. */
static int serve_steps(agnss_session *session, unsigned count)
{
    while (count--) {
        agnss_step step;
        CHECK_OK(agnss_session_poll(session, mock.now_us, &step));
        if (step.done)
            return 0;
        mock_serve(&mock, session, &step);
    }
    return 1;
}

static void starts_and_results_are_busy_during_an_operation(void)
{
    agnss_session *session = open_polled();
    agnss_inject_options options = without_read_back();
    agnss_inject_report report = {.size = sizeof report};
    agnss_record_report record = {.size = sizeof record};

    every_polled_result_gives(session, AGNSS_ERROR_NO_DATA, "operation");
    CHECK_OK(agnss_session_start_inject(session, set, &options, 0));
    do {
        every_start_gives(session, AGNSS_ERROR_BUSY, "");
        every_polled_result_gives(session, AGNSS_ERROR_BUSY, "");
        CHECK_FAILS(agnss_session_inject_result(session, &report), AGNSS_ERROR_BUSY, "");
        CHECK_FAILS(agnss_session_record_report(session, 0, &record), AGNSS_ERROR_BUSY, "");
    } while (serve_steps(session, 1));

    /* The refused calls did not disturb the injection. */
    CHECK_OK(agnss_session_inject_result(session, &report));
    CHECK(report.sent == 4 && mock.record_count == 4 && report.time == AGNSS_OUTCOME_ACCEPTED);
    agnss_session_close(session);
}

static int32_t take_no_data(void *context, const void *data, size_t length)
{
    (void)context, (void)data, (void)length;
    return CHECK(!"data came");
}

static void blocking_calls_are_unsupported_on_a_polled_session(void)
{
    agnss_session *session = open_polled();
    agnss_identity identity = {.size = sizeof identity};
    agnss_fix_report fix = {.size = sizeof fix};
    agnss_sat sat = {AGNSS_SYSTEM_GPS, 1};
    agnss_record record;
    uint32_t number;

#define CHECK_BLOCKS(call) CHECK_FAILS(call, AGNSS_ERROR_UNSUPPORTED, "the session is polled")
    CHECK_BLOCKS(agnss_session_inject(session, set, NULL, NULL));
    CHECK_BLOCKS(agnss_session_identify(session, &identity));
    CHECK_BLOCKS(agnss_session_restart(session, AGNSS_START_HOT));
    CHECK_BLOCKS(agnss_session_fix(session, &fix));
    CHECK_BLOCKS(agnss_session_save(session, "no-such-folder/saved", NULL));
    CHECK_BLOCKS(agnss_session_dump(session, take_no_data, NULL));
    CHECK_BLOCKS(agnss_session_listen(session, 1, take_no_data, NULL));
    CHECK_BLOCKS(agnss_session_stagps(session, AGNSS_STAGPS_START));
    CHECK_BLOCKS(agnss_session_stagps_status(session, 0, &number));
    CHECK_BLOCKS(agnss_session_first_fix(session, AGNSS_START_COLD, set, NULL, 1000, &number, NULL));
    CHECK_BLOCKS(agnss_session_fix_test(session, NULL, set, NULL));
    CHECK_BLOCKS(agnss_session_set_raw_output(session, 1, 0));
    CHECK_BLOCKS(agnss_session_raw_output(session, &number, NULL));
    CHECK_BLOCKS(agnss_session_poll_ephemeris(session, sat, &record));
    CHECK_BLOCKS(agnss_session_poll_almanac(session, sat, &record));
    CHECK_BLOCKS(agnss_session_poll_parameters(session, sat, &record));
    agnss_session_close(session);
}

static void polled_calls_are_unsupported_on_a_blocking_session(void)
{
    agnss_session *session = mock_open(&mock, BLOCKING, NULL);
    every_start_gives(session, AGNSS_ERROR_UNSUPPORTED, "agnss_session_open_polled");
    every_step_call_gives(session, AGNSS_ERROR_UNSUPPORTED, "agnss_session_open_polled");
    every_polled_result_gives(session, AGNSS_ERROR_UNSUPPORTED, "agnss_session_open_polled");
    agnss_session_close(session);
}

static void null_and_senseless_arguments_are_refused(void)
{
    agnss_session *session = open_polled();
    const void *data;
    size_t length;

    every_start_gives(NULL, AGNSS_ERROR_NULL, "session");
    every_step_call_gives(NULL, AGNSS_ERROR_NULL, "session");
    every_polled_result_gives(NULL, AGNSS_ERROR_NULL, "session");
    CHECK_FAILS(agnss_session_open_polled(NULL, NULL, NULL, NULL), AGNSS_ERROR_NULL, "session");
    CHECK_FAILS(agnss_session_start_inject(session, NULL, NULL, 0), AGNSS_ERROR_NULL, "assistance");
    CHECK_FAILS(agnss_session_poll(session, 0, NULL), AGNSS_ERROR_NULL, "step");
    CHECK_FAILS(agnss_session_feed(session, NULL, 1, 0), AGNSS_ERROR_NULL, "data");
    CHECK_FAILS(agnss_session_inject_result(session, NULL), AGNSS_ERROR_NULL, "report");
    CHECK_FAILS(agnss_session_identify_result(session, NULL), AGNSS_ERROR_NULL, "identity");
    CHECK_FAILS(agnss_session_fix_result(session, NULL), AGNSS_ERROR_NULL, "report");
    CHECK_FAILS(agnss_session_save_result(session, NULL, &length, NULL), AGNSS_ERROR_NULL, "data");
    CHECK_FAILS(agnss_session_save_result(session, &data, NULL, NULL), AGNSS_ERROR_NULL, "length");
    CHECK_FAILS(agnss_session_start_restart(session, 99), AGNSS_ERROR_ARGUMENT, "99");
    CHECK_FAILS(agnss_session_written(session, (size_t)-1, 0), AGNSS_ERROR_ARGUMENT, "count is -1");
    CHECK_OK(mock_inject(&mock, POLLED, session, set, without_read_back()));
    agnss_session_close(session);
}

/* The deadline is longer than this program may run, so it can pass only on the made-up clock. */
static void a_silent_receiver_times_out_on_the_hosts_clock(void)
{
    agnss_link_options link;
    agnss_session *session;
    agnss_step step;

    mock_reset(&mock);
    mock.is_silent = 1;
    CHECK_OK(agnss_link_options_default(&link, sizeof link));
    link.baud = 9600, link.command_timeout_ms = link.detect_timeout_ms = 400000;
    REQUIRE(CHECK_OK(agnss_session_open_polled(NULL, NULL, &link, &session)));
    CHECK_FAILS(mock_inject(&mock, POLLED, session, set, without_read_back()), AGNSS_ERROR_TIMEOUT, "");
    CHECK(mock.now_us >= UINT64_C(390000000) && mock.now_us <= UINT64_C(410000000) && mock.record_count == 0);

    /* The status stays until the next start. */
    CHECK_FAILS(agnss_session_poll(session, mock.now_us, &step), AGNSS_ERROR_TIMEOUT, "");
    CHECK(step.done && step.length == 0 && step.deadline_us == UINT64_MAX);
    mock.is_silent = 0;
    CHECK_OK(mock_inject(&mock, POLLED, session, set, without_read_back()));
    agnss_session_close(session);
}

static unsigned received, fixes;
static agnss_fix last_fix;

static void count_received(void *context, const agnss_event *event)
{
    (void)context;
    received += event->type == AGNSS_EVENT_RECEIVED;
}

static void keep_fix(void *context, const agnss_fix *fix)
{
    (void)context;
    fixes++, last_fix = *fix;
}

static void feed_bytewise(agnss_session *session, const char *text)
{
    received = fixes = 0;
    for (; *text; text++)
        CHECK_OK(agnss_session_feed(session, text, 1, mock.now_us));
}

static void feeds_between_operations_give_fixes(void)
{
    mock_reset(&mock);
    agnss_session *session = mock_open_with(&mock, POLLED, count_received, keep_fix);
    for (int round = 0; round < 2; round++) {
        feed_bytewise(session, MOCK_RMC);
        CHECK(received == 1 && fixes == 1 && last_fix.has_fix == 1 && last_fix.unix_ms == NOON_MS);
        CHECK(fabs(last_fix.latitude_deg - 48.1) < 1e-9 && fabs(last_fix.longitude_deg - 11.6) < 1e-9);
        feed_bytewise(session, "$GPRMC,,V,,,,,,,,,,N*53\r\n");
        CHECK(received == 1 && fixes == 1 && last_fix.has_fix == 0 && isnan(last_fix.latitude_deg));
        feed_bytewise(session, "$GPGSV,1,1,01,12,40,100,35,1*55\r\n");
        CHECK(received == 1 && fixes == 0);
        CHECK_OK(mock_inject(&mock, POLLED, session, set, without_read_back()));
    }
    agnss_session_close(session);
}

/* Valgrind shows that nothing leaks, at whichever step the close comes. */
static void a_close_may_come_at_any_step(void)
{
    agnss_inject_options options = without_read_back();
    unsigned steps = 0;
    for (int is_running = 1; is_running; steps++) {
        agnss_session *session = open_polled();
        CHECK_OK(agnss_session_start_inject(session, set, &options, 0));
        is_running = serve_steps(session, steps);
        agnss_session_close(session);
    }
    CHECK(steps > 10 && mock.record_count == 4);

    agnss_status (*const starts[])(agnss_session *) = {agnss_session_start_identify, agnss_session_start_save,
                                                       agnss_session_start_fix};
    for (size_t index = 0; index < sizeof starts / sizeof *starts; index++) {
        agnss_session *session = open_polled();
        CHECK_OK(starts[index](session));
        CHECK(serve_steps(session, 1));
        agnss_session_close(session);
    }
}

static int32_t refuse_baud(void *context, uint32_t baud)
{
    (void)context, (void)baud;
    return -7;
}

static void a_port_that_takes_no_rate_fails_the_open(void)
{
    agnss_session *session = (agnss_session *)&mock;
    CHECK_FAILS(agnss_session_open_polled(refuse_baud, NULL, NULL, &session), AGNSS_ERROR_IO, "returned -7");
    CHECK(session == NULL);
}

int main(void)
{
    set = assistance_of(1, 4);
    starts_and_results_are_busy_during_an_operation();
    blocking_calls_are_unsupported_on_a_polled_session();
    polled_calls_are_unsupported_on_a_blocking_session();
    null_and_senseless_arguments_are_refused();
    a_silent_receiver_times_out_on_the_hosts_clock();
    feeds_between_operations_give_fixes();
    a_close_may_come_at_any_step();
    a_port_that_takes_no_rate_fails_the_open();
    agnss_assistance_free(set);
    return finish();
}
