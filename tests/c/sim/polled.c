/* The operations of a polled session, on simulated receivers. The argument is the receiver's kind. */
#define _DEFAULT_SOURCE
#include "host.h"

static agnss_identity blocking_identity(agnss_link_options link)
{
    agnss_session *session = open_session(port, link);
    agnss_identity identity = {.size = sizeof identity};
    CHECK_OK(agnss_session_identify(session, &identity));
    agnss_session_close(session);
    return identity;
}

static void expect_identity(agnss_identity blocking, uint32_t baud)
{
    agnss_identity polled = {.size = sizeof polled};
    CHECK_OK(host_finish(agnss_session_start_identify(host.session)));
    CHECK_OK(agnss_session_identify_result(host.session, &polled));
    CHECK(polled.receiver == receiver_named(argument) && polled.receiver == blocking.receiver);
    CHECK(polled.baud == baud && blocking.baud == baud && polled.version[0]);
    CHECK_TEXT(polled.version, blocking.version);
}

static unsigned rates_set;
static uint32_t last_rate;

static int32_t set_baud(void *descriptor, uint32_t baud)
{
    rates_set++, last_rate = baud;
    return set_port_baud(*(int *)descriptor, baud);
}

/* The receiver is at 38400 baud, which is not the first rate to be tried. */
static void polled_finds_the_baud(void)
{
    agnss_link_options link = patient_link();
    link.baud = 0;
    agnss_identity blocking = blocking_identity(link);
    host_open(link, set_baud);
    expect_identity(blocking, 38400);
    CHECK(rates_set > 1 && last_rate == 38400);
    host_close();
}

static agnss_fix_report polled_fix(void)
{
    agnss_fix_report fix = {.size = sizeof fix};
    CHECK_OK(host_finish(agnss_session_start_fix(host.session)));
    CHECK_OK(agnss_session_fix_result(host.session, &fix));
    return fix;
}

static int is_near(double first_deg, double second_deg)
{
    return first_deg - second_deg < 1e-3 && second_deg - first_deg < 1e-3;
}

/* The receiver has a fix. */
static void polled_identifies_fixes_and_restarts(void)
{
    agnss_identity identity = blocking_identity(patient_link());
    agnss_session *session = open_session(port, patient_link());
    agnss_fix_report blocking = {.size = sizeof blocking}, polled;

    CHECK_OK(agnss_session_fix(session, &blocking));
    agnss_session_close(session);

    host_open(patient_link(), NULL);
    expect_identity(identity, BAUD);
    polled = polled_fix();
    CHECK(polled.has_fix && blocking.has_fix && blocking.unix_ms >= NOON_MS && polled.unix_ms >= blocking.unix_ms);
    CHECK(is_near(polled.position.latitude_deg, blocking.position.latitude_deg));
    CHECK(is_near(polled.position.longitude_deg, blocking.position.longitude_deg));
    CHECK(is_near(polled.position.latitude_deg, MUNICH.latitude_deg));

    CHECK_OK(host_finish(agnss_session_start_restart(host.session, AGNSS_START_COLD)));
    CHECK_FAILS(agnss_session_fix_result(host.session, &polled), AGNSS_ERROR_NO_DATA, "the last operation");
    CHECK(!polled_fix().has_fix);
    host_close();
}

static char *dumped;
static size_t dumped_length;

static int32_t keep_dump(void *context, const void *data, size_t length)
{
    (void)context;
    REQUIRE(CHECK(dumped = malloc(length)));
    memcpy(dumped, data, dumped_length = length);
    return 0;
}

/* The save equals a blocking dump, and is a source that gives the receiver something back. */
static void save_and_close(agnss_receiver restored_into)
{
    agnss_assistance *restored = assistance_of(1, 0);
    const void *data, *again;
    size_t length, messages;

    CHECK_OK(host_finish(agnss_session_start_save(host.session)));
    REQUIRE(CHECK_OK(agnss_session_save_result(host.session, &data, &length, &messages)));
    CHECK_OK(agnss_session_save_result(host.session, &again, &length, NULL));
    CHECK_OK(agnss_assistance_add_memory(restored, data, length));
    agnss_plan *plan = plan_of(restored, restored_into);
    CHECK(again == data && messages > 0 && summary_of(plan).messages >= 4);
    agnss_plan_free(plan);
    agnss_assistance_free(restored);

    close(host.descriptor);
    agnss_session *session = open_session(port, patient_link());
    CHECK_OK(agnss_session_dump(session, keep_dump, NULL));
    if (receiver_named(argument) == AGNSS_RECEIVER_NOVATEL) {
        /* Its log has the time of day in the header. */
        agnss_compare_report compared = {.size = sizeof compared};
        CHECK_OK(agnss_compare_memory(dumped, dumped_length, data, length, NOON_MS, NULL, NULL, &compared));
        CHECK(compared.agreeing == 32 && !compared.differing && !compared.only_first && !compared.only_second);
    } else {
        CHECK(dumped_length == length && memcmp(dumped, data, length) == 0);
    }
    free(dumped);
    agnss_session_close(session);
    agnss_session_close(host.session);
}

static void inject_four(agnss_inject_report *report)
{
    agnss_assistance *set = assistance_of(1, 4);
    CHECK_OK(host_inject(set, persistent_injection()));
    CHECK_OK(agnss_session_inject_result(host.session, report));
    agnss_assistance_free(set);
}

/* The receiver starts empty, and is indoors, so it learns nothing between the two saves. */
static void polled_saves(void)
{
    agnss_inject_report report = {.size = sizeof report};
    const void *data;
    size_t length;

    host_open(patient_link(), NULL);
    CHECK_FAILS(host_finish(agnss_session_start_save(host.session)), AGNSS_ERROR_NO_DATA, "");
    CHECK_FAILS(agnss_session_save_result(host.session, &data, &length, NULL), AGNSS_ERROR_NO_DATA, "");
    inject_four(&report);
    save_and_close(receiver_named(argument));
}

static void polled_saves_almanacs(void)
{
    host_open(patient_link(), NULL);
    CHECK_FAILS(host_finish(agnss_session_start_restart(host.session, AGNSS_START_HOT)), AGNSS_ERROR_UNSUPPORTED, "");
    save_and_close(AGNSS_RECEIVER_TESEO);
}

static void polled_cannot_save(void)
{
    agnss_session *session = open_session(port, patient_link());
    CHECK_FAILS(agnss_session_dump(session, keep_dump, NULL), AGNSS_ERROR_UNSUPPORTED, "cannot give its orbits");
    agnss_session_close(session);

    host_open(patient_link(), NULL);
    CHECK_FAILS(host_finish(agnss_session_start_save(host.session)), AGNSS_ERROR_UNSUPPORTED,
                "cannot give its orbits");
    host_close();
}

static void polled_moves_single_bytes(void)
{
    agnss_inject_report report = {.size = sizeof report};
    host_open(patient_link(), NULL);
    host.chunk = 1;
    inject_four(&report);
    /* A u-blox 6 is also sent the satellites' health. */
    if (receiver_named(argument) == AGNSS_RECEIVER_UBLOX6) {
        CHECK(report.sent == 5 && report.verified == 5);
    } else {
        CHECK(report.sent == 4);
        CHECK((receiver_named(argument) == AGNSS_RECEIVER_TESEO ? report.verified : report.accepted) == 4);
    }
    host_close();
}

static unsigned records, suspends, restarts;

static int is_sending(const agnss_event *event, const char *start)
{
    return event->type == AGNSS_EVENT_SENDING && event->length >= strlen(start) &&
           memcmp(event->data, start, strlen(start)) == 0;
}

static void cancel_at_the_second_record(void *context, const agnss_event *event)
{
    (void)context;
    suspends += is_sending(event, "$PSTMGPSSUSPEND");
    restarts += records >= 2 && is_sending(event, "$PSTMGPSRESTART");
    if (is_sending(event, "$PSTMEPHEM,") && ++records == 2)
        agnss_session_cancel(host.session);
}

/* The receiver has a fix, which it prints only while its engine runs. */
static void polled_cancel_restarts_the_engine(void)
{
    agnss_assistance *set = assistance_of(1, 6);
    agnss_link_options link = patient_link();
    agnss_inject_options options = persistent_injection();
    agnss_inject_report report = {.size = sizeof report};

    link.on_event = cancel_at_the_second_record, options.suspend_engine = 1;
    host_open(link, NULL);
    CHECK_FAILS(host_inject(set, options), AGNSS_ERROR_CANCELLED, "cancelled");
    CHECK_OK(agnss_session_inject_result(host.session, &report));
    CHECK(suspends > 0 && restarts > 0 && report.sent == 2 && report.total == 6 && !report.engine_unconfirmed);
    polled_fix();
    host_close();
    agnss_assistance_free(set);
}

int main(int argc, char **argv)
{
    take_arguments(argc, argv);
    SCENARIO(polled_finds_the_baud)
    SCENARIO(polled_identifies_fixes_and_restarts)
    SCENARIO(polled_saves)
    SCENARIO(polled_saves_almanacs)
    SCENARIO(polled_cannot_save)
    SCENARIO(polled_moves_single_bytes)
    SCENARIO(polled_cancel_restarts_the_engine)
    return 2;
}
