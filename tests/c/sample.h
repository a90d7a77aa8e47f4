/* Sets of data/sample.rnx, and their plans. Tests that use these run in the root. */
#ifndef SAMPLE_H
#define SAMPLE_H

#include "records.h"

#define SAMPLE "data/sample.rnx"
#define HOUR_MS INT64_C(3600000)

static const agnss_position MUNICH = {48.1, 11.6, 520}, SYDNEY = {-33.9, 151.2, 50};

static inline agnss_assistance *sample_for(const agnss_position *position)
{
    agnss_assistance *set;
    REQUIRE(CHECK_OK(agnss_assistance_from_file(SAMPLE, NOON_MS, position, &set)));
    return set;
}

/* The sample's GLONASS records at a later time, with `days` of prediction. Its other orbits are too simple to fit. */
static inline agnss_assistance *predicting_sample(int64_t unix_ms, uint32_t days)
{
    agnss_assistance_options options;
    agnss_assistance *set;
    CHECK_OK(agnss_assistance_options_default(&options, sizeof options));
    options.unix_ms = unix_ms, options.systems = "R";
    REQUIRE(CHECK_OK(agnss_assistance_new(&options, &set)));
    CHECK_OK(agnss_assistance_predict(set, days, 0));
    CHECK_OK(agnss_assistance_add_file(set, SAMPLE));
    return set;
}

static inline agnss_plan *plan_of(const agnss_assistance *set, agnss_receiver receiver)
{
    agnss_plan *plan;
    REQUIRE(CHECK_OK(agnss_plan_new(set, receiver, &plan)));
    return plan;
}

static inline agnss_assistance_report summary_of(const agnss_plan *plan)
{
    agnss_assistance_report summary;
    summary.size = sizeof summary;
    REQUIRE(CHECK_OK(agnss_plan_summary(plan, &summary)));
    return summary;
}

static inline agnss_choice choice_of(const agnss_plan *plan, size_t index)
{
    agnss_choice choice;
    choice.size = sizeof choice;
    REQUIRE(CHECK_OK(agnss_plan_choice(plan, index, &choice)));
    return choice;
}

static inline agnss_planned_message message_of(const agnss_plan *plan, size_t index)
{
    agnss_planned_message message;
    message.size = sizeof message;
    REQUIRE(CHECK_OK(agnss_plan_message(plan, index, &message)));
    return message;
}

/* The family of a receiver, by the name that the tool has for it. */
static inline agnss_receiver receiver_named(const char *name)
{
    static const struct {
        const char *name;
        agnss_receiver receiver;
    } known[] = {{"teseo", AGNSS_RECEIVER_TESEO},   {"l89", AGNSS_RECEIVER_TESEO},   {"l76", AGNSS_RECEIVER_MEDIATEK},
                 {"ublox", AGNSS_RECEIVER_UBLOX},   {"casic", AGNSS_RECEIVER_CASIC}, {"airoha", AGNSS_RECEIVER_AIROHA},
                 {"ublox6", AGNSS_RECEIVER_UBLOX6}, {"nrf91", AGNSS_RECEIVER_NRF91}, {"novatel", AGNSS_RECEIVER_NOVATEL}};
    for (size_t index = 0; index < sizeof known / sizeof *known; index++)
        if (strcmp(name, known[index].name) == 0)
            return known[index].receiver;
    fprintf(stderr, "no receiver is named %s\n", name);
    exit(2);
}

#endif
