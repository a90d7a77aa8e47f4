/* What a set would send to each family. same_plan.sh compares the bytes with the tool's. */
#include <pthread.h>
#include <sched.h>

#include "epo_file.h"
#include "sample.h"

/* The sample has 10 GPS, 12 GLONASS, 10 Galileo and 11 BeiDou ephemerides. */
#define SAMPLE_RECORDS 43

static const char IONOSPHERE_AND_UTC[] =
    "     3.05           N: GNSS NAV DATA    M: MIXED            RINEX VERSION / TYPE\n"
    "GPSA   1.1176E-08  7.4506E-09 -5.9605E-08 -5.9605E-08       IONOSPHERIC CORR\n"
    "GPSB   9.0112E+04  1.6384E+04 -1.9661E+05 -6.5536E+04       IONOSPHERIC CORR\n"
    "GPUT -9.3132257462E-10-8.881784197E-16  61440 2450          TIME SYSTEM CORR\n"
    "    18    18  1929     7                                    LEAP SECONDS\n";

typedef struct counts {
    unsigned ephemerides, almanacs, ionosphere, utc, epo, parameters;
} counts;

/* Also checks that each message begins as the family's do, and that it names a satellite if it is about one. */
static void expect_messages(const agnss_assistance *set, agnss_receiver receiver, const char *start, counts expected)
{
    agnss_plan *plan = plan_of(set, receiver);
    agnss_assistance_report summary = summary_of(plan);
    unsigned found[AGNSS_SUBJECT_PARAMETERS + 1] = {0};
    char found_text[80], expected_text[80];

    for (size_t index = 0; index < summary.messages; index++) {
        agnss_planned_message message = message_of(plan, index);
        int is_general = message.subject == AGNSS_SUBJECT_IONOSPHERE || message.subject == AGNSS_SUBJECT_UTC ||
                         message.subject == AGNSS_SUBJECT_PARAMETERS;
        REQUIRE(CHECK(message.subject <= AGNSS_SUBJECT_PARAMETERS));
        found[message.subject]++;
        CHECK(message.length > strlen(start) && memcmp(message.data, start, strlen(start)) == 0);
        CHECK(is_general == (message.sat.system == 0) && !message.predicted);
    }
#define COUNTS "receiver %u: %u messages, %u records: %u %u %u %u %u"
    snprintf(found_text, sizeof found_text, COUNTS, (unsigned)receiver, (unsigned)summary.messages,
             (unsigned)summary.to_send, found[AGNSS_SUBJECT_EPHEMERIS], found[AGNSS_SUBJECT_ALMANAC],
             found[AGNSS_SUBJECT_IONOSPHERE], found[AGNSS_SUBJECT_UTC], found[AGNSS_SUBJECT_EPO]);
    unsigned records = expected.ephemerides + expected.almanacs;
    snprintf(expected_text, sizeof expected_text, COUNTS, (unsigned)receiver,
             records + expected.ionosphere + expected.utc + expected.epo + expected.parameters, records,
             expected.ephemerides, expected.almanacs, expected.ionosphere, expected.utc, expected.epo);
    CHECK_TEXT(found_text, expected_text);
    CHECK(found[AGNSS_SUBJECT_PARAMETERS] == expected.parameters);
    agnss_plan_free(plan);
}

/* The sample, with the ionosphere and UTC in its header. */
static agnss_assistance *sample_with_ionosphere_and_utc(void)
{
    static char text[32768];
    agnss_assistance *set = assistance_of(1, 0);
    FILE *file = fopen(SAMPLE, "r");
    size_t length = strlen(IONOSPHERE_AND_UTC);

    REQUIRE(CHECK(file && fgets(text, sizeof text, file)));
    memcpy(text, IONOSPHERE_AND_UTC, length);
    length += fread(text + length, 1, sizeof text - length, file);
    fclose(file);
    CHECK_OK(agnss_assistance_add_memory(set, text, length));
    return set;
}

static void each_family_gets_what_it_can_load(void)
{
    unsigned char epo[EPO_FILE_SIZE];
    agnss_assistance *set = sample_for(NULL);

    expect_messages(set, AGNSS_RECEIVER_UBLOX, "\xB5\x62\x13", (counts){.ephemerides = SAMPLE_RECORDS});
    expect_messages(set, AGNSS_RECEIVER_CASIC, "\xBA\xCE", (counts){.ephemerides = 10});
    expect_messages(set, AGNSS_RECEIVER_TESEO, "$PSTMEPHEM,", (counts){.ephemerides = SAMPLE_RECORDS});
    agnss_assistance_free(set);

    set = sample_with_ionosphere_and_utc();
    make_epo_file(epo);
    CHECK_OK(agnss_assistance_add_memory(set, epo, sizeof epo));
    CHECK_OK(agnss_assistance_add_file(set, "data/sample.alm"));
    expect_messages(set, AGNSS_RECEIVER_TESEO, "$PSTM", (counts){.ephemerides = SAMPLE_RECORDS, .almanacs = 32});
    expect_messages(set, AGNSS_RECEIVER_UBLOX, "\xB5\x62\x13",
                    (counts){.ephemerides = SAMPLE_RECORDS, .almanacs = 32, .ionosphere = 1, .utc = 1});
    expect_messages(set, AGNSS_RECEIVER_CASIC, "\xBA\xCE", (counts){.ephemerides = 10, .ionosphere = 1, .utc = 1});
    expect_messages(set, AGNSS_RECEIVER_UBLOX6, "\xB5\x62\x0B",
                    (counts){.ephemerides = 10, .almanacs = 32, .parameters = 1});
    expect_messages(set, AGNSS_RECEIVER_MEDIATEK, "$PMTK721,", (counts){.epo = EPO_SATELLITES});
    expect_messages(set, AGNSS_RECEIVER_AIROHA, "$PAIR471,", (counts){.epo = EPO_SATELLITES});
    agnss_assistance_free(set);
}

static void an_nrf91_gets_one_response(void)
{
    agnss_assistance *set = sample_with_ionosphere_and_utc();
    CHECK_OK(agnss_assistance_add_file(set, "data/sample.alm"));
    agnss_plan *plan = plan_of(set, AGNSS_RECEIVER_NRF91);
    agnss_planned_message message = message_of(plan, 0);
    const unsigned char *at = message.data, *end = at + message.length;
    /* UTC, ephemerides, almanacs, the ionosphere and health: each group's type, its count, and one record's bytes. */
    const unsigned groups[][3] = {{1, 1, 14}, {2, 10, 62}, {3, 32, 31}, {4, 1, 8}, {9, 1, 4}};

    CHECK(summary_of(plan).messages == 1 && summary_of(plan).to_send == 42);
    CHECK(message.subject == AGNSS_SUBJECT_RESPONSE && message.sat.system == 0 && !message.predicted);
    REQUIRE(CHECK(message.length > 0 && *at++ == 1));
    for (size_t index = 0; index < sizeof groups / sizeof *groups; index++) {
        REQUIRE(CHECK(end - at > 3 && at[0] == groups[index][0] && at[1] == groups[index][1] && at[2] == 0));
        at += 3 + groups[index][1] * groups[index][2];
    }
    CHECK(at == end);
    agnss_plan_free(plan);
    agnss_assistance_free(set);
}

/* Adds MGA-ANO for a GPS satellite and a day of December 2026. Its orbit is zeros. */
static void add_prediction(agnss_assistance *set, unsigned char prn, unsigned char day)
{
    unsigned char frame[84] = {0xB5, 0x62, 0x13, 0x20, 76, 0, 0, 0, prn, 0, 26, 12, day, 12};
    for (size_t i = 2; i < 82; i++)
        frame[82] += frame[i], frame[83] += frame[82];
    CHECK_OK(agnss_assistance_add_memory(set, frame, sizeof frame));
}

static void a_u_bloxs_own_prediction_is_marked_and_goes_only_for_today_and_for_want_of_an_ephemeris(void)
{
    agnss_assistance *set = assistance_of(1, 1);
    add_prediction(set, 1, 20), add_prediction(set, 2, 20), add_prediction(set, 3, 21);
    agnss_plan *plan = plan_of(set, AGNSS_RECEIVER_UBLOX);
    agnss_planned_message real = message_of(plan, 0), predicted = message_of(plan, 1);

    CHECK(summary_of(plan).messages == 2);
    CHECK(real.subject == AGNSS_SUBJECT_EPHEMERIS && real.sat.number == 1 && !real.predicted);
    CHECK(predicted.subject == AGNSS_SUBJECT_ANO && predicted.sat.number == 2 && predicted.predicted == 1);
    CHECK(predicted.length == 84 && memcmp(predicted.data, "\xB5\x62\x13\x20", 4) == 0);
    agnss_plan_free(plan);
    agnss_assistance_free(set);
}

static void without_epo_a_mediatek_or_airoha_has_no_record_to_send(agnss_receiver receiver)
{
    agnss_assistance *set = assistance_of(1, 1);
    agnss_plan *plan = plan_of(set, receiver);
    agnss_assistance_report summary = summary_of(plan);
    CHECK(summary.messages == 0);
    CHECK(summary.to_send == 0 && summary.omitted == 1);
    CHECK(choice_of(plan, 0).omitted == AGNSS_OMITTED_NOT_FOR_RECEIVER);
    agnss_plan_free(plan);
    agnss_assistance_free(set);
}

static void a_plan_outlives_its_set(void)
{
    agnss_assistance *set = sample_for(&MUNICH);
    agnss_plan *plan = plan_of(set, AGNSS_RECEIVER_TESEO);
    agnss_planned_message before = message_of(plan, 0), after;
    char sentence[AGNSS_SENTENCE_SIZE];

    CHECK_OK(agnss_assistance_set_position(set, &SYDNEY));
    CHECK_OK(agnss_assistance_add_file(set, "data/sample.alm"));
    agnss_assistance_free(set);

    agnss_assistance_report summary = summary_of(plan);
    agnss_choice choice = choice_of(plan, 0);
    CHECK(summary.messages == 29 && summary.omitted == SAMPLE_RECORDS - 29 && summary.records == SAMPLE_RECORDS);
    CHECK_OK(agnss_encode_record(&choice.record, sentence, sizeof sentence, NULL));
    after = message_of(plan, 0);
    CHECK(after.data == before.data && before.length == strlen(sentence));
    CHECK(memcmp(before.data, sentence, before.length) == 0);
    agnss_plan_free(plan);
}

static void wrong_receivers_and_arguments_are_refused(void)
{
    agnss_assistance *set = assistance_of(1, 2);
    agnss_plan *plan = plan_of(set, AGNSS_RECEIVER_UBLOX), *none = plan;
    agnss_planned_message message = {.size = sizeof message};
    agnss_choice choice = {.size = sizeof choice};

    CHECK_FAILS(agnss_plan_new(set, AGNSS_RECEIVER_NOVATEL, &none), AGNSS_ERROR_UNSUPPORTED, "NovAtel");
    CHECK(none == NULL);
    CHECK_FAILS(agnss_plan_new(set, AGNSS_RECEIVER_UNISTAR, &none), AGNSS_ERROR_UNSUPPORTED, "UniStar");
    CHECK_FAILS(agnss_plan_new(set, AGNSS_RECEIVER_DETECT, &none), AGNSS_ERROR_ARGUMENT, "receiver");
    CHECK_FAILS(agnss_plan_new(NULL, AGNSS_RECEIVER_UBLOX, &none), AGNSS_ERROR_NULL, "assistance");
    CHECK_FAILS(agnss_plan_new(set, AGNSS_RECEIVER_UBLOX, NULL), AGNSS_ERROR_NULL, "plan");
    CHECK_FAILS(agnss_plan_message(plan, 2, &message), AGNSS_ERROR_ARGUMENT, "index");
    CHECK_FAILS(agnss_plan_choice(plan, 2, &choice), AGNSS_ERROR_ARGUMENT, "index");
    CHECK_FAILS(agnss_plan_message(NULL, 0, &message), AGNSS_ERROR_NULL, "plan");
    CHECK_FAILS(agnss_plan_message(plan, 0, NULL), AGNSS_ERROR_NULL, "message");
    CHECK_FAILS(agnss_plan_summary(plan, NULL), AGNSS_ERROR_NULL, "report");
    CHECK_FAILS(agnss_assistance_prepare(NULL), AGNSS_ERROR_NULL, "assistance");
    agnss_plan_free(NULL);
    agnss_plan_free(plan);
    agnss_assistance_free(set);
}

/* A bit for each PRN. */
static uint64_t predicted_satellites(agnss_assistance *set, const agnss_position *position)
{
    uint64_t satellites = 0;
    CHECK_OK(agnss_assistance_set_position(set, position));
    agnss_plan *plan = plan_of(set, AGNSS_RECEIVER_UBLOX);
    for (size_t index = 0; index < summary_of(plan).messages; index++) {
        agnss_planned_message message = message_of(plan, index);
        CHECK(message.predicted);
        satellites |= UINT64_C(1) << message.sat.number;
    }
    agnss_plan_free(plan);
    return satellites;
}

static int is_preparing, is_prepared;

static void *prepare(void *set)
{
    __sync_fetch_and_add(&is_preparing, 1);
    CHECK_OK(agnss_assistance_prepare(set));
    __sync_fetch_and_add(&is_prepared, 1);
    return NULL;
}

static void one_thread_prepares_while_another_moves_and_plans(void)
{
    const int64_t later_ms = NOON_MS + 5 * HOUR_MS;
    agnss_assistance *alone = predicting_sample(later_ms, 1), *shared = predicting_sample(later_ms, 1);
    uint64_t in_munich = predicted_satellites(alone, &MUNICH), in_sydney = predicted_satellites(alone, &SYDNEY);
    pthread_t other;

    CHECK(in_munich && in_sydney && in_munich != in_sydney);
    REQUIRE(CHECK(pthread_create(&other, NULL, prepare, shared) == 0));
    while (!__sync_fetch_and_add(&is_preparing, 0))
        sched_yield();
    do {
        CHECK(predicted_satellites(shared, &MUNICH) == in_munich);
        CHECK(predicted_satellites(shared, &SYDNEY) == in_sydney);
        sched_yield();
    } while (!__sync_fetch_and_add(&is_prepared, 0));
    pthread_join(other, NULL);
    CHECK(predicted_satellites(shared, &MUNICH) == in_munich);
    agnss_assistance_free(alone);
    agnss_assistance_free(shared);
}

int main(void)
{
    each_family_gets_what_it_can_load();
    without_epo_a_mediatek_or_airoha_has_no_record_to_send(AGNSS_RECEIVER_MEDIATEK);
    without_epo_a_mediatek_or_airoha_has_no_record_to_send(AGNSS_RECEIVER_AIROHA);
    an_nrf91_gets_one_response();
    a_u_bloxs_own_prediction_is_marked_and_goes_only_for_today_and_for_want_of_an_ephemeris();
    a_plan_outlives_its_set();
    wrong_receivers_and_arguments_are_refused();
    one_thread_prepares_while_another_moves_and_plans();
    return finish();
}
