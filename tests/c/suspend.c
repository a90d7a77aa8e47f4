/* A set's clock runs through a suspend. This program's clock_gettime takes the place of the C library's, and
 * behaves as Linux does: CLOCK_BOOTTIME and CLOCK_REALTIME count the sleep, and CLOCK_MONOTONIC does not. */
#define _DEFAULT_SOURCE
/* The system call below takes the timespec of the platform's first ABI. */
#undef _TIME_BITS
#include <math.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "mock_teseo.h"

static mock_teseo mock;
static time_t slept_s, system_clock_offset_s;
static unsigned readings, system_clock_readings;

int clock_gettime(clockid_t clock, struct timespec *time)
{
    int result = (int)syscall(SYS_clock_gettime, clock, time);
    readings++;
    if (clock == CLOCK_BOOTTIME || clock == CLOCK_REALTIME)
        time->tv_sec += slept_s;
    if (clock == CLOCK_REALTIME)
        time->tv_sec += system_clock_offset_s, system_clock_readings++;
    return result;
}

static void sleep_hours(int hours)
{
    slept_s += hours * 3600;
}

/* The test itself takes less than ten minutes, so the time is compared up to the tens of minutes. */
static void expect_time(session_kind kind, const agnss_assistance *set, const char *day_to_tens_of_minutes)
{
    char expected[64];
    int length = snprintf(expected, sizeof expected, "$PSTMINITTIME,%s", day_to_tens_of_minutes);
    CHECK_OK(mock_inject_afresh(&mock, kind, set, without_read_back()));
    mock.time[length] = '\0';
    CHECK_TEXT(mock.time, expected);
}

static void the_time_sent_counts_a_sleep(session_kind kind)
{
    agnss_assistance *set = assistance_of(1, 0);
    expect_time(kind, set, "20,12,2026,12,0");
    sleep_hours(8);
    expect_time(kind, set, "20,12,2026,20,0");
    agnss_assistance_free(set);
}

static void a_session_that_stays_open_sends_the_later_time(void)
{
    agnss_assistance *set = assistance_of(1, 0);
    agnss_session *session = mock_open(&mock, BLOCKING, NULL);
    mock_reset(&mock);
    CHECK_OK(mock_inject(&mock, BLOCKING, session, set, without_read_back()));
    sleep_hours(8);
    CHECK_OK(mock_inject(&mock, BLOCKING, session, set, without_read_back()));
    CHECK(starts_with(mock.time, "$PSTMINITTIME,20,12,2026,20,0"));
    agnss_session_close(session);
    agnss_assistance_free(set);
}

static void a_new_time_counts_only_later_sleeps(session_kind kind)
{
    agnss_assistance *set = assistance_of(1, 0);
    sleep_hours(3);
    CHECK_OK(agnss_assistance_set_time(set, NOON_MS + 25 * HOUR_MS));
    expect_time(kind, set, "21,12,2026,13,0");
    sleep_hours(8);
    expect_time(kind, set, "21,12,2026,21,0");
    agnss_assistance_free(set);
}

static void a_time_of_0_goes_back_to_the_system_clock(session_kind kind)
{
    agnss_assistance *set = assistance_of(1, 0);
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    system_clock_offset_s += (time_t)((NOON_MS + 48 * HOUR_MS) / 1000) - now.tv_sec;
    system_clock_readings = 0;
    CHECK_OK(agnss_assistance_set_time(set, 0));
    if (system_clock_readings) {
        expect_time(kind, set, "22,12,2026,12,0");
        sleep_hours(8);
        expect_time(kind, set, "22,12,2026,20,0");
    } else {
        printf("skipped %s: the library reads the system clock by another function\n", __func__);
    }
    agnss_assistance_free(set);
}

/* The orbit of `ephemeris_of`, with its epoch so many hours after noon. */
static agnss_record ephemeris_after(uint32_t prn, unsigned hours)
{
    agnss_record record = ephemeris_of(prn);
    agnss_gps_ephemeris *orbit = &record.data.gps_ephemeris;
    double turns = sqrt(3.986005e14) / pow(ldexp(orbit->sqrt_a, -19), 3) * hours * 3600 / (2 * M_PI);
    orbit->m0 = (int32_t)ldexp(remainder(ldexp(orbit->m0, -32) + turns, 1), 32);
    orbit->toe = orbit->toc = orbit->toe + hours * 3600 / 16;
    return record;
}

/* The file covers a day, so the set must keep the records of its present time, not those of its first. */
static void a_fresh_file_serves_12_hours_later(session_kind kind)
{
    char path[] = "/tmp/agnss-suspend-XXXXXX", sentence[AGNSS_SENTENCE_SIZE];
    agnss_assistance *set = assistance_of(1, 3);
    FILE *file = fdopen(mkstemp(path), "w");
    REQUIRE(CHECK(file));
    for (unsigned hours = 0; hours <= 24; hours += 2) {
        for (uint32_t prn = 1; prn <= 3; prn++) {
            agnss_record record = ephemeris_after(prn, hours);
            CHECK_OK(agnss_encode_record(&record, sentence, sizeof sentence, NULL));
            fputs(sentence, file);
        }
    }
    fclose(file);

    sleep_hours(12);
    CHECK(mock_inject_afresh(&mock, kind, set, without_read_back()) == AGNSS_ERROR_NO_DATA && !mock.record_count);
    CHECK_OK(agnss_assistance_add_file(set, path));
    expect_time(kind, set, "21,12,2026,00,0");
    CHECK(mock.record_count == 3);
    for (uint32_t prn = 1; prn <= 3; prn++) {
        agnss_record record = ephemeris_after(prn, 12);
        CHECK_OK(agnss_encode_record(&record, sentence, sizeof sentence, NULL));
        CHECK(strstr(mock.records, sentence));
    }
    remove(path);
    agnss_assistance_free(set);
}

int main(void)
{
    agnss_assistance_free(assistance_of(1, 1));
    if (!readings)
        return puts("skipped suspend: the library does not call this program's clock_gettime"), finish();
    for (session_kind kind = BLOCKING; kind <= POLLED; kind++) {
        the_time_sent_counts_a_sleep(kind);
        a_new_time_counts_only_later_sleeps(kind);
        a_time_of_0_goes_back_to_the_system_clock(kind);
        a_fresh_file_serves_12_hours_later(kind);
    }
    a_session_that_stays_open_sends_the_later_time();
    return finish();
}
