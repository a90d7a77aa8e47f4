/* A u-blox through a session. */
#include "scenario.h"

static void assists_saves_and_restores_a_ublox(void)
{
    agnss_session *session = open_session(port, patient_link());
    agnss_assistance *assistance = assistance_of(1, 4), *saved = assistance_of(1, 0);
    agnss_inject_options options = persistent_injection();
    agnss_identity identity = {.size = sizeof identity};
    agnss_inject_report report = {.size = sizeof report};
    agnss_record_report record = {.size = sizeof record};

    CHECK_OK(agnss_session_identify(session, &identity));
    CHECK(identity.receiver == AGNSS_RECEIVER_UBLOX);
    options.time_accuracy_ms = 500;
    CHECK_FAILS(agnss_session_inject(session, assistance, &options, &report), AGNSS_ERROR_PARTIAL, "G03 ephemeris: refused");
    CHECK(report.time == AGNSS_OUTCOME_ACCEPTED && report.accepted == 3 && report.verified == 0 && report.held == 3);
    CHECK_OK(agnss_session_record_report(session, 0, &record));
    CHECK(record.outcome == AGNSS_OUTCOME_ACCEPTED && record.type == AGNSS_GPS_EPHEMERIS);
    CHECK_TEXT(record.text, "G01 ephemeris: accepted");

    CHECK_OK(agnss_session_save(session, argument, NULL));
    CHECK_OK(agnss_session_restart(session, AGNSS_START_COLD));
    CHECK_FAILS(agnss_session_save(session, argument, NULL), AGNSS_ERROR_NO_DATA, "holds no");
    CHECK_OK(agnss_assistance_add_file(saved, argument));
    CHECK_OK(agnss_session_inject(session, saved, &options, &report));
    CHECK(report.accepted == 3);
    CHECK_OK(agnss_session_save(session, argument, NULL));

    agnss_assistance_free(saved);
    agnss_assistance_free(assistance);
    agnss_session_close(session);
}

static void verifies_saves_and_restores_a_ublox6(void)
{
    agnss_session *session = open_session(port, patient_link());
    agnss_assistance *assistance = assistance_of(1, 4), *saved = assistance_of(1, 0);
    agnss_inject_options options = persistent_injection();
    agnss_identity identity = {.size = sizeof identity};
    agnss_inject_report report = {.size = sizeof report};
    agnss_record_report record = {.size = sizeof record};

    CHECK_OK(agnss_session_identify(session, &identity));
    CHECK(identity.receiver == AGNSS_RECEIVER_UBLOX6);
    CHECK_FAILS(agnss_session_inject(session, assistance, &options, &report), AGNSS_ERROR_PARTIAL, "G03 ephemeris: missing");
    /* The fifth message holds the satellites' health. */
    CHECK(report.time == AGNSS_OUTCOME_VERIFIED && report.total == 5 && report.verified == 4 && report.accepted == 0);
    CHECK_OK(agnss_session_record_report(session, 0, &record));
    CHECK(record.outcome == AGNSS_OUTCOME_VERIFIED && record.type == AGNSS_GPS_EPHEMERIS);

    CHECK_OK(agnss_session_save(session, argument, NULL));
    CHECK_OK(agnss_session_restart(session, AGNSS_START_COLD));
    CHECK_FAILS(agnss_session_save(session, argument, NULL), AGNSS_ERROR_NO_DATA, "holds no");
    CHECK_OK(agnss_assistance_add_file(saved, argument));
    CHECK_OK(agnss_session_inject(session, saved, &options, &report));
    CHECK(report.total == 4 && report.verified == 4);

    agnss_assistance_free(saved);
    agnss_assistance_free(assistance);
    agnss_session_close(session);
}

int main(int argc, char **argv)
{
    take_arguments(argc, argv);
    SCENARIO(assists_saves_and_restores_a_ublox)
    SCENARIO(verifies_saves_and_restores_a_ublox6)
    return 2;
}
