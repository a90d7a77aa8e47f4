/* The encoders for a u-blox, and the message injector against a receiver that is played here. */
#include "records.h"

static agnss_message_injector injector;
static agnss_message_slot slots[4];
static unsigned char messages[4 * AGNSS_UBLOX_MESSAGE_SIZE];
static size_t used;

static void add_ephemeris(uint32_t prn)
{
    agnss_record record = ephemeris_of(prn);
    size_t length;
    CHECK_OK(agnss_ublox_encode_record(&record, messages + used, AGNSS_UBLOX_MESSAGE_SIZE, &length));
    used += length;
}

static void encodes(void)
{
    /* The payloads are those of an AssistNow download. */
    const agnss_gps_ionosphere ionosphere = {{9, -1, -1, 1}, {43, -2, -3, 3}};
    agnss_gps_utc utc = {3, 11, 2143, 57, 18, 137, 7, 18, 0};
    const agnss_position position = {48.1, 11.6, 520};
    unsigned char frame[AGNSS_UBLOX_MESSAGE_SIZE];
    agnss_record record = ephemeris_of(5);
    size_t length;

    CHECK_OK(agnss_ublox_encode_ionosphere(&ionosphere, frame, sizeof frame, &length));
    CHECK(length == 24 && memcmp(frame, "\xB5\x62\x13\x00\x10\x00\x06\0\0\0\x09\xFF\xFF\x01\x2B\xFE\xFD\x03", 18) == 0);
    CHECK_OK(agnss_ublox_encode_utc(&utc, frame, sizeof frame, &length));
    CHECK(length == 28 && memcmp(frame + 6, "\x05\0\0\0\x03\0\0\0\x0B\0\0\0\x12\x39\x5F\x89\x07\x12", 18) == 0);
    CHECK_OK(agnss_ublox_encode_time(NOON_MS, 10000, frame, sizeof frame, &length));
    CHECK(length == 32 && memcmp(frame + 6, "\x10\0\0\x12\xEA\x07\x0C\x14\x0C\0\0\0\0\0\0\0\x0A\0", 18) == 0);
    CHECK_OK(agnss_ublox_encode_position(&position, 1, frame, sizeof frame, &length));
    CHECK(length == 28 && memcmp(frame + 18, "\x20\xCB\0\0\x64\0\0\0", 8) == 0);

    CHECK_FAILS(agnss_ublox_encode_record(&record, frame, 76, &length), AGNSS_ERROR_BUFFER_TOO_SMALL, "needed 77");
    CHECK_FAILS(agnss_ublox_encode_record(&record, frame, sizeof frame, NULL), AGNSS_ERROR_NULL, "length");
    record.data.gps_ephemeris.sqrt_a = 1;
    CHECK_FAILS(agnss_ublox_encode_record(&record, frame, sizeof frame, &length), AGNSS_ERROR_RANGE, "G05: sqrt_a");
    utc.event_day = 0;
    CHECK_FAILS(agnss_ublox_encode_utc(&utc, frame, sizeof frame, &length), AGNSS_ERROR_RANGE, "day");
}

static void prepare(void)
{
    agnss_link_options link;
    CHECK_OK(agnss_link_options_default(&link, sizeof link));
    CHECK_FAILS(agnss_message_injector_init(&injector, &link, slots, 4), AGNSS_ERROR_ARGUMENT, "receiver");
    CHECK_FAILS(agnss_message_injector_add(&injector, messages, used), AGNSS_ERROR_ARGUMENT, "not initialised");
    link.receiver = AGNSS_RECEIVER_UBLOX, link.baud = 9600;
    CHECK_OK(agnss_message_injector_init(&injector, &link, slots, 4));
    CHECK_OK(agnss_message_injector_add(&injector, messages, used));
}

static void takes_only_whole_assistance_messages(void)
{
    unsigned char time[AGNSS_UBLOX_MESSAGE_SIZE];
    agnss_inject_report report = {.size = sizeof report};
    size_t length;
    prepare();
    CHECK_OK(agnss_ublox_encode_time(NOON_MS, 0, time, sizeof time, &length));
    CHECK_FAILS(agnss_message_injector_add(&injector, time, length), AGNSS_ERROR_FORMAT, "must not be replayed");
    CHECK_FAILS(agnss_message_injector_add(&injector, messages, 100), AGNSS_ERROR_FORMAT, "byte 76: no whole message");
    CHECK_FAILS(agnss_message_injector_add(&injector, "$PSTMCOLD*1E\r\n", 14), AGNSS_ERROR_FORMAT, "not assistance");
    CHECK_FAILS(agnss_message_injector_add(&injector, messages, used), AGNSS_ERROR_BUFFER_TOO_SMALL, "no slot");
    CHECK_OK(agnss_message_injector_start(&injector, NULL, NOON_MS, 0));
    CHECK_FAILS(agnss_message_injector_add(&injector, messages, 76), AGNSS_ERROR_ARGUMENT, "has started");
    CHECK_OK(agnss_message_injector_report(&injector, &report));
    CHECK(report.total == 3 && report.held == -1);
}

static void answer(unsigned char class_id, unsigned char id, const void *payload, size_t length, uint64_t now_us)
{
    unsigned char frame[128] = {0xB5, 0x62, class_id, id, (unsigned char)length, 0};
    memcpy(frame + 6, payload, length);
    for (size_t i = 2; i < 6 + length; i++)
        frame[6 + length] += frame[i], frame[7 + length] += frame[6 + length];
    CHECK_OK(agnss_message_injector_feed(&injector, frame, length + 8, now_us));
}

static unsigned char acknowledges;

/* Plays a receiver of this protocol version, which refuses G02 and gives no list of its orbits. */
static agnss_status run(const char *hardware, const char *protocol)
{
    uint64_t now_us = 0;
    agnss_status status;
    agnss_step step;
    prepare();
    CHECK_OK(agnss_message_injector_start(&injector, NULL, NOON_MS, now_us));
    while ((status = agnss_message_injector_poll(&injector, now_us, &step)) == AGNSS_OK && !step.done) {
        const unsigned char *sent = (const unsigned char *)step.data;
        REQUIRE(CHECK(now_us < 60000000));
        if (step.length == 0) {
            now_us = step.deadline_us;
            continue;
        }
        CHECK_OK(agnss_message_injector_written(&injector, step.length, now_us));
        if (step.length == 24 && sent[18] == 0x0A) { /* The version is asked behind the setting. */
            char version[70] = "TEST";
            strcpy(version + 30, hardware), strcpy(version + 40, protocol);
            answer(0x0A, 0x04, version, sizeof version, now_us);
        } else if (sent[2] == 0x06) {
            acknowledges = sent[3] == 0x8A ? sent[14] : acknowledges;
            const unsigned char value[] = {1, 0, 0, 0, 0x25, 0x00, 0x11, 0x10, acknowledges};
            answer(0x06, 0x8B, value, sizeof value, now_us);
        } else if (sent[2] == 0x13 && acknowledges) {
            const unsigned char refuses = sent[8] == 2;
            const unsigned char ack[] = {!refuses, 0, refuses ? 4 : 0, sent[3], sent[6], sent[7], sent[8], sent[9]};
            answer(0x13, 0x60, ack, sizeof ack, now_us);
        }
    }
    return status;
}

static void reports_each_message_and_puts_the_setting_back(void)
{
    agnss_inject_report report = {.size = sizeof report};
    agnss_outcome outcome;
    CHECK_FAILS(run("000A0000", "PROTVER=34.10"), AGNSS_ERROR_PARTIAL, "2 of 3 records are good; message 1: refused");
    CHECK_OK(agnss_message_injector_report(&injector, &report));
    CHECK(report.time == AGNSS_OUTCOME_ACCEPTED && report.accepted == 2 && report.verified == 0 && report.resent == 2);
    CHECK_OK(agnss_message_injector_outcome(&injector, 2, &outcome));
    CHECK(outcome == AGNSS_OUTCOME_ACCEPTED && !acknowledges);
}

int main(void)
{
    add_ephemeris(1), add_ephemeris(2), add_ephemeris(3);
    encodes();
    takes_only_whole_assistance_messages();
    reports_each_message_and_puts_the_setting_back();
    CHECK_FAILS(run("00070000", "PROTVER 14.00"), AGNSS_ERROR_UNSUPPORTED,
                "a u-blox 7 takes no UBX-MGA assistance; its kind of receiver is \"ublox6\"");
    agnss_message_injector_cancel(NULL);
    return finish();
}
