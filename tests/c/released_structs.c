/* A program that was built before a struct grew still works. The structs here are as they were released. */
#include "mock_teseo.h"

typedef struct released_assistance_report {
    uint32_t size, to_send, omitted, problems_kept;
    uint64_t problems, records, skipped;
} released_assistance_report;

typedef struct released_event {
    uint32_t size, type;
    const char *data;
    size_t length;
    uint32_t stage, done, total, notice;
} released_event;

static void a_report_without_messages_is_filled_and_not_overrun(void)
{
    agnss_assistance *set = sample_for(&MUNICH);
    agnss_plan *plan = plan_of(set, AGNSS_RECEIVER_TESEO);

    for (int from_plan = 0; from_plan <= 1; from_plan++) {
        union {
            released_assistance_report released;
            agnss_assistance_report current;
        } report;
        memset(&report, 0xAA, sizeof report);
        report.released.size = sizeof report.released;
        CHECK_OK(from_plan ? agnss_plan_summary(plan, &report.current)
                           : agnss_assistance_summary(set, &report.current));
        CHECK(report.released.size == sizeof report.released && report.current.messages == 0xAAAAAAAA);
        CHECK(report.released.to_send == 29 && report.released.omitted == 14 && report.released.problems_kept == 0);
        CHECK(report.released.problems == 0 && report.released.records == 43 && report.released.skipped == 0);
    }
    agnss_plan_free(plan);
    agnss_assistance_free(set);
}

static unsigned sentences, last_done;

static void read_as_released(void *context, const agnss_event *current)
{
    released_event event;
    (void)context;
    memcpy(&event, current, sizeof event);
    CHECK(event.size == sizeof *current && event.notice == 0);
    if (event.type == AGNSS_EVENT_RECEIVED)
        sentences += event.length == strlen(MOCK_RMC) - 2 && memcmp(event.data, MOCK_RMC, event.length) == 0;
    if (event.type == AGNSS_EVENT_PROGRESS && event.stage == AGNSS_STAGE_SENDING && CHECK(event.total == 3))
        last_done = event.done;
}

static void an_event_without_its_fix_reads_as_before(void)
{
    static mock_teseo mock = {.replies = MOCK_RMC};
    agnss_assistance *set = assistance_of(1, 3);
    agnss_session *session = mock_open(&mock, BLOCKING, read_as_released);
    CHECK_OK(mock_inject(&mock, BLOCKING, session, set, without_read_back()));
    CHECK(sentences == 1 && last_done == 3);
    agnss_session_close(session);
    agnss_assistance_free(set);
}

int main(void)
{
    a_report_without_messages_is_filled_and_not_overrun();
    an_event_without_its_fix_reads_as_before();
    return finish();
}
