/* Callbacks use, change and free the set that the running call was given. Valgrind shows that this is safe. */
#include "mock_teseo.h"

static mock_teseo mock;
static agnss_assistance *set;
static unsigned calls;

/* ---- From the log's callback ---- */

/* The records are too old to predict from, which a selection logs for each satellite. */
static agnss_assistance *set_that_logs(void)
{
    return predicting_sample(NOON_MS + 72 * HOUR_MS, 1);
}

static void (*on_log)(void);

static void log_callback(void *context, agnss_log_level level, const char *message)
{
    static int is_running;
    (void)context;
    REQUIRE(CHECK(!is_running));
    if (level != AGNSS_LOG_DEBUG || !strstr(message, "no prediction of") || !set)
        return;
    is_running = 1, calls++;
    on_log();
    is_running = 0;
}

static void summarise(void)
{
    agnss_assistance_report summary = {.size = sizeof summary};
    CHECK_OK(agnss_assistance_summary(set, &summary));
    CHECK(summary.to_send == 0 && summary.omitted >= 10);
}

static void make_a_plan(void)
{
    agnss_plan *plan = plan_of(set, AGNSS_RECEIVER_UBLOX);
    agnss_assistance_report summary = summary_of(plan);
    CHECK(summary.to_send == 0 && summary.omitted >= 10);
    agnss_plan_free(plan);
}

static void add_almanacs(void)
{
    CHECK_OK(agnss_assistance_add_file(set, "data/sample.alm"));
}

static void move_to_munich(void)
{
    CHECK_OK(agnss_assistance_set_position(set, &MUNICH));
}

static void free_the_set(void)
{
    agnss_assistance_free(set);
    set = NULL;
}

/* The outer call also checks that its result is that of the set as it was. */
static void the_log_callback_may_call(void (*outer)(void), void (*inner)(void))
{
    set = set_that_logs(), on_log = inner, calls = 0;
    CHECK_OK(agnss_log_to_callback(AGNSS_LOG_TRACE, log_callback, NULL));
    outer();
    CHECK_OK(agnss_log_to_callback(AGNSS_LOG_TRACE, NULL, NULL));
    CHECK(calls > 0);
    if (inner == add_almanacs) {
        agnss_plan *plan = plan_of(set, AGNSS_RECEIVER_TESEO);
        CHECK(summary_of(plan).records == 43 + 32 * calls);
        agnss_plan_free(plan);
    }
    free_the_set();
}

/* ---- During an injection ---- */

typedef enum callback { ON_READ, ON_WRITE, ON_EVENT } callback;

static void (*change)(void);
static unsigned records_before_change;

static void change_once(void)
{
    if (!calls && mock.record_count >= records_before_change)
        calls++, change();
}

static void on_event(void *context, const agnss_event *event)
{
    (void)context, (void)event;
    change_once();
}

/* With `after_records` of 0 the change comes before the receiver is known, and so before the selection. */
static void a_change_leaves_the_injection_alone(session_kind kind, callback from, void (*how)(void),
                                                unsigned after_records)
{
    static char expected[MOCK_TEXT_SIZE], afterwards[MOCK_TEXT_SIZE];
    agnss_session *session = mock_open(&mock, kind, from == ON_EVENT ? on_event : NULL);

    /* Sydney sees few of the sample's satellites, which keeps the injection short. */
    set = sample_for(&SYDNEY), change = how, records_before_change = after_records, calls = 0;
    planned_records(set, expected);
    mock_reset(&mock);
    mock.on_read = from == ON_READ ? change_once : NULL;
    mock.on_write = from == ON_WRITE ? change_once : NULL;
    CHECK_OK(mock_inject(&mock, kind, session, set, without_read_back()));
    CHECK(calls == 1 && starts_with(mock.time, "$PSTMINITGPS,3354.000,S,"));
    CHECK_TEXT(mock.records, expected);
    if (set) {
        planned_records(set, afterwards);
        CHECK(strcmp(afterwards, expected) != 0);
    }
    agnss_session_close(session);
    free_the_set();
}

int main(void)
{
    void (*const from_the_log[])(void) = {summarise, make_a_plan, add_almanacs, free_the_set};
    void (*const changes[])(void) = {add_almanacs, move_to_munich, free_the_set};

    for (size_t index = 0; index < sizeof from_the_log / sizeof *from_the_log; index++) {
        the_log_callback_may_call(summarise, from_the_log[index]);
        the_log_callback_may_call(make_a_plan, from_the_log[index]);
    }
    for (size_t index = 0; index < sizeof changes / sizeof *changes; index++) {
        a_change_leaves_the_injection_alone(BLOCKING, ON_WRITE, changes[index], 0);
        a_change_leaves_the_injection_alone(BLOCKING, ON_READ, changes[index], 2);
        for (unsigned after_records = 0; after_records <= 2; after_records += 2) {
            a_change_leaves_the_injection_alone(BLOCKING, ON_EVENT, changes[index], after_records);
            a_change_leaves_the_injection_alone(POLLED, ON_EVENT, changes[index], after_records);
        }
    }
    return finish();
}
