/* A set that was made for one place serves a receiver that is now in another. */
#include "mock_teseo.h"

#define TIME_IN_SYDNEY "$PSTMINITGPS,3354.000,S,15112.000,E,"
#define TIME_ALONE "$PSTMINITTIME,"

static mock_teseo mock;
static char for_sydney[MOCK_TEXT_SIZE], for_munich[MOCK_TEXT_SIZE];

/* Fills in the two texts that the other tests compare with. */
static void sydneys_satellites_are_highest_first_and_not_munichs(void)
{
    agnss_assistance *sydney = sample_for(&SYDNEY), *munich = sample_for(&MUNICH);
    agnss_plan *plan = plan_of(sydney, AGNSS_RECEIVER_TESEO);
    agnss_assistance_report summary = summary_of(plan);
    double previous_deg = 90;
    unsigned only_in_sydney = 0;

    planned_records(sydney, for_sydney);
    planned_records(munich, for_munich);
    for (size_t index = 0; index < summary.to_send; index++) {
        agnss_choice choice = choice_of(plan, index);
        agnss_planned_message message = message_of(plan, index);
        char start[32];
        CHECK(choice.elevation_deg <= previous_deg && choice.elevation_deg >= -5);
        CHECK(message.sat.system == choice.sat.system && message.sat.number == choice.sat.number);
        previous_deg = choice.elevation_deg;
        snprintf(start, sizeof start, "$PSTMEPHEM,%u,", (unsigned)message.sat_id);
        CHECK(strstr(for_sydney, start));
        only_in_sydney += !strstr(for_munich, start);
    }
    CHECK(only_in_sydney >= 5 && summary.omitted >= 5);
    agnss_plan_free(plan);
    agnss_assistance_free(sydney);
    agnss_assistance_free(munich);
}

static void expect(session_kind kind, const agnss_assistance *set, agnss_inject_options options, const char *time,
                   const char *records)
{
    CHECK_OK(mock_inject_afresh(&mock, kind, set, options));
    CHECK(starts_with(mock.time, time));
    CHECK_TEXT(mock.records, records);
}

static void the_options_position_selects(session_kind kind)
{
    agnss_assistance *set = sample_for(&MUNICH);
    agnss_inject_options options = without_read_back();
    options.position = &SYDNEY;
    expect(kind, set, options, TIME_IN_SYDNEY, for_sydney);
    options.send_position = 0;
    expect(kind, set, options, TIME_ALONE, for_sydney);
    agnss_assistance_free(set);
}

static void a_set_without_a_position_sends_every_satellite_wherever_the_receiver_is(session_kind kind)
{
    agnss_assistance *set = sample_for(NULL);
    agnss_inject_options options = without_read_back();
    options.position = &SYDNEY;
    CHECK_OK(mock_inject_afresh(&mock, kind, set, options));
    CHECK(starts_with(mock.time, TIME_IN_SYDNEY) && mock.record_count == 43);
    agnss_assistance_free(set);
}

static void the_options_position_leaves_the_set_where_it_was(session_kind kind)
{
    agnss_assistance *set = sample_for(&MUNICH);
    agnss_inject_options options = without_read_back();
    options.position = &SYDNEY;
    expect(kind, set, options, TIME_IN_SYDNEY, for_sydney);
    expect(kind, set, without_read_back(), "$PSTMINITGPS,4806.000,N,01136.000,E,", for_munich);
    agnss_assistance_free(set);
}

static void a_new_position_selects(session_kind kind, const agnss_position *made_for)
{
    agnss_assistance *set = sample_for(made_for);
    agnss_inject_options options = without_read_back();
    CHECK_OK(agnss_assistance_set_position(set, &SYDNEY));
    expect(kind, set, options, TIME_IN_SYDNEY, for_sydney);
    options.send_position = 0;
    expect(kind, set, options, TIME_ALONE, for_sydney);
    agnss_assistance_free(set);
}

static void a_set_that_loses_its_position_sends_every_satellite(session_kind kind)
{
    agnss_assistance *set = sample_for(&MUNICH);
    CHECK_OK(agnss_assistance_set_position(set, NULL));
    CHECK_OK(mock_inject_afresh(&mock, kind, set, without_read_back()));
    CHECK(starts_with(mock.time, TIME_ALONE) && mock.record_count == 43);
    agnss_assistance_free(set);
}

int main(void)
{
    sydneys_satellites_are_highest_first_and_not_munichs();
    for (session_kind kind = BLOCKING; kind <= POLLED; kind++) {
        the_options_position_selects(kind);
        a_set_without_a_position_sends_every_satellite_wherever_the_receiver_is(kind);
        the_options_position_leaves_the_set_where_it_was(kind);
        a_new_position_selects(kind, &MUNICH);
        a_new_position_selects(kind, NULL);
        a_set_that_loses_its_position_sends_every_satellite(kind);
    }
    return finish();
}
