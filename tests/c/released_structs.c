/* A program that was built before a struct grew still works. */
#include "mock_teseo.h"

typedef struct released_assistance_report {
    uint32_t size, to_send, omitted, problems_kept;
    uint64_t problems, records, skipped;
} released_assistance_report;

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

static void no_fix_is_expected(void *context, const agnss_fix *fix)
{
    (void)context, (void)fix;
    CHECK(!"on_fix was read beyond the options' size");
}

static void link_options_without_on_fix_are_not_read_beyond_their_size(void)
{
    agnss_link_options link = mock_link(POLLED);
    agnss_session *session;
    link.size = offsetof(agnss_link_options, on_fix), link.on_fix = no_fix_is_expected;
    REQUIRE(CHECK_OK(agnss_session_open_polled(NULL, NULL, &link, &session)));
    CHECK_OK(agnss_session_feed(session, MOCK_RMC, strlen(MOCK_RMC), 0));
    agnss_session_close(session);
}

int main(void)
{
    a_report_without_messages_is_filled_and_not_overrun();
    link_options_without_on_fix_are_not_read_beyond_their_size();
    return finish();
}
