/* agnss_session_close from a session's own callback cancels, and a second close frees. Valgrind shows that
 * the first frees nothing, and that the second frees everything. */
#include "mock_teseo.h"

#define RECORDS 8

static mock_teseo mock;
static agnss_session *session;
static unsigned closes;

static void close_after_two_records(void)
{
    if (!closes && mock.record_count >= 2)
        closes++, agnss_session_close(session);
}

static void on_event(void *context, const agnss_event *event)
{
    (void)context, (void)event;
    close_after_two_records();
}

static void on_log(void *context, agnss_log_level level, const char *message)
{
    (void)context, (void)level, (void)message;
    close_after_two_records();
}

typedef enum callback { ON_READ, ON_WRITE, ON_EVENT, ON_LOG } callback;

static void a_close_cancels_the_injection(session_kind kind, callback from)
{
    agnss_assistance *set = assistance_of(1, RECORDS);
    agnss_inject_report report = {.size = sizeof report};

    mock_reset(&mock);
    mock.on_read = from == ON_READ ? close_after_two_records : NULL;
    mock.on_write = from == ON_WRITE ? close_after_two_records : NULL;
    session = mock_open(&mock, kind, from == ON_EVENT ? on_event : NULL), closes = 0;
    CHECK_OK(agnss_log_to_callback(AGNSS_LOG_TRACE, from == ON_LOG ? on_log : NULL, NULL));
    CHECK_FAILS(mock_inject(&mock, kind, session, set, without_read_back()), AGNSS_ERROR_CANCELLED, "cancelled");
    CHECK_OK(agnss_log_to_callback(AGNSS_LOG_TRACE, NULL, NULL));
    CHECK_OK(agnss_session_inject_result(session, &report));
    CHECK(closes == 1 && report.total == RECORDS && report.sent == mock.record_count && report.sent < RECORDS);
    agnss_session_close(session);
    agnss_assistance_free(set);
}

/* The first call comes from the open, when `session` is still NULL. */
static int32_t close_from_set_baud(void *context, uint32_t baud)
{
    (void)context, (void)baud;
    if (session && !closes)
        closes++, agnss_session_close(session);
    return 0;
}

static void a_close_from_set_baud_cancels_the_search(void)
{
    agnss_session *opened;
    mock_reset(&mock);
    mock.is_silent = 1, session = NULL, closes = 0;
    REQUIRE(CHECK_OK(agnss_session_open_polled(close_from_set_baud, NULL, NULL, &opened)));
    session = opened;
    CHECK_OK(agnss_session_start_identify(session));
    CHECK_FAILS(mock_finish(&mock, session), AGNSS_ERROR_CANCELLED, "cancelled");
    CHECK(closes == 1);
    agnss_session_close(session);
}

static void close_at_a_fix(void *context, const agnss_fix *fix)
{
    (void)context, (void)fix;
    closes++, agnss_session_close(session);
}

static void a_close_from_a_feed_between_operations_cancels_the_next(void)
{
    mock_reset(&mock);
    session = mock_open_with(&mock, POLLED, NULL, close_at_a_fix), closes = 0;
    CHECK_OK(agnss_session_feed(session, MOCK_RMC MOCK_RMC, 2 * strlen(MOCK_RMC), 0));
    CHECK(closes == 2);
    CHECK_OK(agnss_session_start_identify(session));
    CHECK_FAILS(mock_finish(&mock, session), AGNSS_ERROR_CANCELLED, "cancelled");
    agnss_session_close(session);
}

int main(void)
{
    for (callback from = ON_READ; from <= ON_LOG; from++)
        a_close_cancels_the_injection(BLOCKING, from);
    a_close_cancels_the_injection(POLLED, ON_EVENT);
    a_close_cancels_the_injection(POLLED, ON_LOG);
    a_close_from_set_baud_cancels_the_search();
    a_close_from_a_feed_between_operations_cancels_the_next();
    return finish();
}
