/* agnss_session_fix, on a link that prints one text over and over, and agnss_message_fix. */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <poll.h>

#include "check.h"

static ptrdiff_t on_read(void *text, void *buffer, size_t capacity, uint32_t timeout_ms)
{
    size_t length = strlen(text);

    if (timeout_ms == 0 || length > capacity)
        return 0;
    poll(NULL, 0, 10);
    memcpy(buffer, text, length);
    return (ptrdiff_t)length;
}

static ptrdiff_t on_write(void *text, const void *data, size_t length)
{
    (void)text, (void)data;
    CHECK(!"nothing is sent");
    return (ptrdiff_t)length;
}

static agnss_status fix_of(char *text, agnss_fix_report *report)
{
    agnss_session *session;

    REQUIRE(CHECK_OK(agnss_session_open_callbacks(on_read, on_write, text, NULL, &session)));
    agnss_status status = agnss_session_fix(session, report);
    agnss_session_close(session);
    return status;
}

static const char STREAM[] =
    /* UBX NAV-PVT */
    "\xB5\x62\x01\x07\x5C\x00\x00\x00\x00\x00\xEA\x07\x0C\x14\x0C\x00\x00\x07\x00\x00\x00\x00\x00\x00\x00"
    "\x00\x03\x01\x00\x00\x60\xB3\x20\xD6\x40\x4E\x08\xEC\x44\x18\x08\x00\x20\xA1\x07\x00\x00\x00\x00\x00"
    "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xDC\x05\x00\x00\x00\x00\x00\x00\x00"
    "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x24\x45"
    /* CASIC NAV-TIMEUTC */
    "\xBA\xCE\x18\x00\x01\x10\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xF4\x01\xEA\x07\x0C\x14\x0C"
    "\x00\x00\x07\x00\x02\x18\x1D\xF7\x19"
    "$GNRMC,120000.500,V,3330.0000,S,07015.0000,W,0.0,0.0,201226,,,N*64\r\n"
    /* UBX MON-VER and a GSV, which say nothing of a fix */
    "\xB5\x62\x0A\x04\x00\x00\x0E\x34"
    "$GPGSV,1,1,01,12,40,100,35,1*55\r\n";

static agnss_fix fixes[5];
static size_t fix_count;

static void keep_fix(void *context, const agnss_message *message)
{
    agnss_fix fix = {.size = sizeof fix};

    (void)context;
    CHECK_FAILS(agnss_message_fix(message, NULL), AGNSS_ERROR_NULL, "agnss_fix");
    if (agnss_message_fix(message, &fix) == AGNSS_OK && fix_count < 5)
        fixes[fix_count++] = fix;
    else
        CHECK_FAILS(agnss_message_fix(message, &fix), AGNSS_ERROR_ARGUMENT, "holds no agnss_fix");
}

static void a_callback_gets_the_fix_from_any_protocol(void)
{
    static const agnss_decoder_options options = {sizeof options, 0, INT64_C(1797768000000)};
    static agnss_parser parser;
    static char buffer[100];

    REQUIRE(CHECK_OK(agnss_parser_init(&parser, &options, buffer, sizeof buffer, keep_fix, NULL)));
    CHECK_OK(agnss_parser_add_nmea(&parser));
    CHECK_OK(agnss_parser_add_ublox(&parser));
    CHECK_OK(agnss_parser_add_casic(&parser));
    CHECK_OK(agnss_parser_push(&parser, STREAM, sizeof STREAM - 1));
    REQUIRE(CHECK(fix_count == 3));
    CHECK(fixes[0].has_fix == 1 && fixes[0].unix_ms == 1797768000000 && fixes[0].speed_m_s == 1.5);
    CHECK(fixes[0].latitude_deg == -33.5 && fixes[0].longitude_deg == -70.25);
    CHECK(fixes[0].ellipsoid_height_m == 530.5 && fixes[0].altitude_m == 500);
    CHECK(fixes[1].has_fix == -1 && fixes[1].unix_ms == 1797768000500);
    CHECK(fixes[2].has_fix == 0 && isnan(fixes[2].latitude_deg));
}

int main(void)
{
    static char with_fix[] = "$GNGGA,120000.500,3330.0000,S,07015.0000,W,1,08,1.0,500.0,M,30.5,M,,*41\r\n"
                             "$GNRMC,120000.500,A,3330.0000,S,07015.0000,W,0.0,0.0,201226,,,A*7C\r\n";
    static char without[] = "$GNRMC,120000.500,V,3330.0000,S,07015.0000,W,0.0,0.0,201226,,,N*64\r\n";
    static char noise[] = "hello\r\n";
    agnss_fix_report report = {.size = sizeof report};

    CHECK_OK(fix_of(with_fix, &report));
    CHECK(report.size == sizeof report && report.has_fix && report.unix_ms == 1797768000500);
    CHECK(report.position.latitude_deg == -33.5 && report.position.longitude_deg == -70.25);
    CHECK(report.position.altitude_m == 530.5 && !report.is_live);

    CHECK_OK(fix_of(without, &report));
    CHECK(!report.has_fix && report.unix_ms == 0 && report.position.latitude_deg == 0);

    CHECK_FAILS(fix_of(noise, &report), AGNSS_ERROR_TIMEOUT, "RMC");
    CHECK_FAILS(fix_of(with_fix, NULL), AGNSS_ERROR_NULL, "report");
    a_callback_gets_the_fix_from_any_protocol();
    return finish();
}
