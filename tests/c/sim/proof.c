/* What a session can show beyond a read-back: the sky check, and the test of the first fix. */
#include <math.h>

#include "scenario.h"

static const agnss_position MUNICH = {48.1, 11.6, 520};

static agnss_assistance *sample(const char *systems, const char *file)
{
    agnss_assistance_options wanted;
    agnss_assistance *assistance;
    CHECK_OK(agnss_assistance_options_default(&wanted, sizeof wanted));
    wanted.unix_ms = NOON_MS, wanted.position = &MUNICH, wanted.systems = systems;
    REQUIRE(CHECK_OK(agnss_assistance_new(&wanted, &assistance)));
    CHECK_OK(agnss_assistance_add_file(assistance, file));
    return assistance;
}

static void checks_the_sky(void)
{
    agnss_session *session = open_session(port, patient_link());
    agnss_assistance *assistance = sample("GR", "data/sample.rnx");
    agnss_inject_options options = persistent_injection();
    agnss_sky_report sky = {.size = sizeof sky};
    agnss_sighting one = {.size = sizeof one};
    agnss_proof proof;

    CHECK_OK(agnss_session_inject(session, assistance, &options, NULL));
    CHECK_OK(agnss_session_sky(session, AGNSS_SYSTEM_GPS, &sky));
    CHECK(sky.verdict == AGNSS_SKY_AGREES && sky.satellites >= 4 && !sky.cause[0]);
    CHECK_OK(agnss_session_sighting(session, AGNSS_SYSTEM_GPS, 0, &one));
    CHECK(one.agrees && one.sat.system == 'G' && fabs(one.elevation_deg - one.expected_elevation_deg) < 2);
    CHECK_OK(agnss_session_sky(session, AGNSS_SYSTEM_GLONASS, &sky));
    CHECK(sky.verdict == AGNSS_SKY_DISAGREES && strcmp(sky.cause, "glonass-signs") == 0);
    CHECK_FAILS(agnss_session_sky(session, AGNSS_SYSTEM_GALILEO, &sky), AGNSS_ERROR_NO_DATA, "Galileo");
    CHECK(agnss_session_proof(session, &proof) == AGNSS_OK && proof == AGNSS_PROOF_VERIFIED);

    options.glonass_signs = AGNSS_GLONASS_SIGNS_COMPLEMENT;
    CHECK_OK(agnss_session_inject(session, assistance, &options, NULL));
    CHECK_OK(agnss_session_sky(session, AGNSS_SYSTEM_GLONASS, &sky));
    CHECK(sky.verdict == AGNSS_SKY_AGREES);
    CHECK(agnss_session_proof(session, &proof) == AGNSS_OK && proof == AGNSS_PROOF_SKY_AGREES);
    agnss_assistance_free(assistance);
    agnss_session_close(session);
}

static void tests_the_first_fix(void)
{
    /* A thousandth of a degree of latitude is 111 m. */
    agnss_position known = {48.101, 11.6, 520};
    agnss_session *session = open_session(port, patient_link());
    agnss_assistance *assistance = sample("G", "data/sample.rnx"), *almanacs = sample("G", "data/sample.alm");
    agnss_fix_statistics sum = {.size = sizeof sum};
    agnss_fix_run run = {.size = sizeof run};
    agnss_fix_test test;
    uint32_t ttff_ms;

    CHECK_OK(agnss_fix_test_default(&test, sizeof test));
    test.runs = 1, test.known_position = &known;
    CHECK_OK(agnss_session_fix_test(session, &test, assistance, NULL));
    CHECK_OK(agnss_session_fix_run(session, 1, &run));
    CHECK(!run.assisted && run.ttff_s > 0 && fabs(run.latitude_deg - 48.1) < 1e-6 && fabs(run.error_m - 111.2) < 0.5);
    CHECK_OK(agnss_session_fix_statistics(session, 1, &sum));
    CHECK(sum.runs == 1 && sum.fixes == 1 && sum.ttff_s.median > 0 && fabs(sum.error_m.p95 - 111.2) < 0.5);

    CHECK_FAILS(agnss_session_first_fix(session, AGNSS_START_WARM, almanacs, NULL, 60000, &ttff_ms, NULL),
                AGNSS_ERROR_NO_DATA, "assisted with ephemerides");
    agnss_assistance_free(assistance);
    agnss_assistance_free(almanacs);
    agnss_session_close(session);
}

int main(int argc, char **argv)
{
    take_arguments(argc, argv);
    SCENARIO(checks_the_sky)
    SCENARIO(tests_the_first_fix)
    return 2;
}
