/* The encoders for a CASIC receiver, and the message injector against one that is played here. */
#include "records.h"

static agnss_message_injector injector;
static agnss_message_slot slots[4];
static unsigned char messages[3 * AGNSS_CASIC_MESSAGE_SIZE];
static size_t used;
static agnss_notice last_notice;

static void add_ephemeris(uint32_t prn)
{
    agnss_record record = ephemeris_of(prn);
    size_t length;
    CHECK_OK(agnss_casic_encode_record(&record, messages + used, AGNSS_CASIC_MESSAGE_SIZE, &length));
    used += length;
}

static void encodes(void)
{
    /* The values are those of a download of CASIC's server. */
    const agnss_gps_ionosphere ionosphere = {{28, 1, -2, 0}, {63, 0, -4, 2}};
    const agnss_gps_utc utc = {3, 19, 2253, 123, 18, 137, 7, 18, 0};
    const agnss_position position = {48.1, 11.6, 520};
    unsigned char frame[AGNSS_CASIC_MESSAGE_SIZE];
    agnss_record record = ephemeris_of(5);
    size_t length;

    CHECK_OK(agnss_casic_encode_ionosphere(&ionosphere, frame, sizeof frame, &length));
    CHECK(length == 26 && memcmp(frame + 10, "\x1C\x01\xFE\0\x3F\0\xFC\x02\x03\0\0\0", 12) == 0);
    CHECK_OK(agnss_casic_encode_utc(&utc, frame, sizeof frame, &length));
    CHECK(length == 30 && memcmp(frame + 10, "\x03\0\0\0\x13\0\0\0\x12\x12\x7B\xCD\x89\x07\x03\0", 16) == 0);
    /* Noon UTC is second 43218 of GPS week 2450. */
    CHECK_OK(agnss_casic_encode_initial(NOON_MS, &position, frame, sizeof frame, &length));
    CHECK(length == 66 && memcmp(frame + 30, "\0\0\0\0\x40\x1A\xE5\x40", 8) == 0);
    CHECK(memcmp(frame + 58, "\x92\x09\0\x23", 4) == 0);
    CHECK_OK(agnss_casic_encode_initial(NOON_MS, NULL, frame, sizeof frame, &length));
    CHECK(frame[61] == 0x02);

    CHECK_FAILS(agnss_casic_encode_record(&record, frame, 82, &length), AGNSS_ERROR_BUFFER_TOO_SMALL, "needed 83");
    record.data.gps_ephemeris.sqrt_a = 1;
    CHECK_FAILS(agnss_casic_encode_record(&record, frame, sizeof frame, &length), AGNSS_ERROR_RANGE, "G05: sqrt_a");
}

static void note(void *context, const agnss_event *event)
{
    (void)context;
    if (event->type == AGNSS_EVENT_NOTICE)
        last_notice = event->notice;
}

static void prepare(void)
{
    agnss_link_options link;
    CHECK_OK(agnss_link_options_default(&link, sizeof link));
    link.receiver = AGNSS_RECEIVER_CASIC, link.baud = 9600, link.on_event = note;
    CHECK_OK(agnss_message_injector_init(&injector, &link, slots, 4));
    CHECK_OK(agnss_message_injector_add(&injector, messages, used));
}

static void takes_only_its_own_assistance(void)
{
    const agnss_record record = ephemeris_of(5);
    unsigned char frame[AGNSS_CASIC_MESSAGE_SIZE];
    size_t length;
    prepare();
    CHECK_OK(agnss_casic_encode_initial(NOON_MS, NULL, frame, sizeof frame, &length));
    CHECK_FAILS(agnss_message_injector_add(&injector, frame, length), AGNSS_ERROR_FORMAT, "must not be replayed");
    CHECK_OK(agnss_ublox_encode_record(&record, frame, sizeof frame, &length));
    CHECK_FAILS(agnss_message_injector_add(&injector, frame, length), AGNSS_ERROR_FORMAT, "not assistance for a CASIC");
}

/* Plays a receiver that refuses G02. Its replies are those of real modules. */
static agnss_status run(int passes_frames)
{
    static const char version[] = "$GPTXT,01,01,02,SW=URANUS5,V5.3.0.0*1D\r\n";
    static const char initial_ack[] = "\xBA\xCE\x04\x00\x05\x01\x0B\x01\x00\x00\x0F\x01\x05\x01";
    static const char ack[] = "\xBA\xCE\x04\x00\x05\x01\x08\x07\x00\x00\x0C\x07\x05\x01";
    static const char nack[] = "\xBA\xCE\x04\x00\x05\x00\x08\x07\x00\x00\x0C\x07\x05\x00";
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
        if (sent[0] == '$') {
            CHECK_OK(agnss_message_injector_feed(&injector, version, strlen(version), now_us));
        } else if (passes_frames) {
            const char *reply = sent[4] == 0x0B ? initial_ack : sent[74] == 2 ? nack : ack;
            CHECK_OK(agnss_message_injector_feed(&injector, reply, sizeof ack - 1, now_us));
        }
    }
    return status;
}

static void reports_each_message(void)
{
    agnss_inject_report report = {.size = sizeof report};
    CHECK_FAILS(run(1), AGNSS_ERROR_PARTIAL, "2 of 3 records are good; message 1: refused");
    CHECK_OK(agnss_message_injector_report(&injector, &report));
    CHECK(report.time == AGNSS_OUTCOME_ACCEPTED && report.accepted == 2 && report.verified == 0 && report.resent == 2);
    CHECK(last_notice == 0);
}

static void proves_acceptance_when_every_message_is_acknowledged(void)
{
    agnss_proof proof;
    CHECK(agnss_message_injector_proof(&injector, &proof) == AGNSS_OK && proof == AGNSS_PROOF_NONE);
    used = 0, add_ephemeris(1), add_ephemeris(3);
    CHECK_OK(run(1));
    CHECK(agnss_message_injector_proof(&injector, &proof) == AGNSS_OK && proof == AGNSS_PROOF_ACCEPTED);
}

static void reports_only_sent_without_acknowledgements(void)
{
    agnss_outcome outcome;
    CHECK_FAILS(run(0), AGNSS_ERROR_PARTIAL, "time");
    CHECK_OK(agnss_message_injector_outcome(&injector, 1, &outcome));
    CHECK(outcome == AGNSS_OUTCOME_SENT && last_notice == AGNSS_NOTICE_ACKNOWLEDGEMENTS_LOST);
}

int main(void)
{
    add_ephemeris(1), add_ephemeris(2), add_ephemeris(3);
    encodes();
    takes_only_its_own_assistance();
    reports_each_message();
    reports_only_sent_without_acknowledgements();
    proves_acceptance_when_every_message_is_acknowledged();
    return finish();
}
