/* The injection state machine, on virtual time, against a Teseo of a few lines. */
#include "records.h"

#define BAUD 9600
#define PERIODIC "$GPGSV,1,1,01,12,40,100,35,1*55"

static agnss_injector injector;
static agnss_slot slots[3];

static struct {
    uint64_t now_us, idle_us, least_gap_us;
    size_t most_per_write;
    int forgets_id, cancels_after, periodic_heard;
    char line[256], held[4][256], output[4096], commands[1024];
} rig;

static void say(const char *sentence)
{
    char *end = strchr(rig.output, 0);
    sprintf(end, "%.*s", (int)strcspn(sentence, "*"), sentence);
    CHECK_OK(agnss_finish_sentence(end, sizeof rig.output - (size_t)(end - rig.output), NULL));
}

static int heard(const char *address)
{
    return strncmp(rig.line, address, strlen(address)) == 0;
}

static void answer(void)
{
    sprintf(strchr(rig.commands, 0), "%.*s ", (int)strcspn(rig.line + 5, ",*"), rig.line + 5);
    if (heard("$PSTMINITTIME"))
        say("$PSTMINITTIMEOK");
    if (heard("$PSTMINITGPS"))
        say("$PSTMINITGPSOK");
    if (heard("$PSTMGETSWVER"))
        say("$PSTMVER,BINIMG_1");
    if (heard("$PSTMEPHEM") && atoi(rig.line + 11) != rig.forgets_id)
        strcpy(rig.held[atoi(rig.line + 11)], rig.line);
    for (int id = 1; heard("$PSTMDUMPEPHEMS") && id < 4; id++)
        if (rig.held[id][0])
            say(rig.held[id]);
    say(rig.line);
    say(PERIODIC);
}

static void take(const char *bytes, size_t count)
{
    if (rig.line[0] == 0 && rig.idle_us && rig.now_us - rig.idle_us < rig.least_gap_us)
        rig.least_gap_us = rig.now_us - rig.idle_us;
    CHECK(rig.line[0] || rig.now_us >= rig.idle_us);
    rig.idle_us = (rig.idle_us > rig.now_us ? rig.idle_us : rig.now_us) + count * 10000000 / BAUD;
    strncat(rig.line, bytes, count);
    if (strchr(rig.line, '\n')) {
        answer();
        rig.line[0] = 0;
    }
}

static void on_event(void *context, const agnss_event *event)
{
    agnss_step step;
    CHECK(context == &rig && event->size == sizeof *event);
    CHECK_FAILS(agnss_injector_poll(&injector, 0, &step), AGNSS_ERROR_BUSY, "in use");
    if (event->type == AGNSS_EVENT_RECEIVED)
        rig.periodic_heard += CHECK(event->length == strlen(PERIODIC) && !memcmp(event->data, PERIODIC, event->length));
    if (event->stage == AGNSS_STAGE_SENDING && (int)event->done == rig.cancels_after)
        agnss_injector_cancel(&injector);
}

static void set_up(void)
{
    agnss_link_options link;
    memset(&rig, 0, sizeof rig);
    rig.now_us = UINT64_C(1) << 40, rig.least_gap_us = UINT64_MAX, rig.most_per_write = 7, rig.cancels_after = -1;
    CHECK_OK(agnss_link_options_default(&link, sizeof link));
    link.baud = BAUD, link.on_event = on_event, link.context = &rig;
    REQUIRE(CHECK_OK(agnss_injector_init(&injector, &link, slots, 3)));
    for (uint32_t prn = 1; prn <= 3; prn++) {
        agnss_record record = ephemeris_of(prn);
        agnss_packed packed;
        CHECK_OK(agnss_packed_from_record(&record, &packed));
        CHECK_OK(prn % 2 ? agnss_injector_add_record(&injector, &record) : agnss_injector_add_packed(&injector, &packed));
    }
}

static agnss_status run(const agnss_inject_options *options, agnss_inject_report *report)
{
    agnss_status status;
    agnss_step step;
    REQUIRE(CHECK_OK(agnss_injector_start(&injector, options, NOON_MS, rig.now_us)));
    while (status = agnss_injector_poll(&injector, rig.now_us, &step), !step.done) {
        size_t count = step.length < rig.most_per_write ? step.length : rig.most_per_write;
        if (count) {
            take(step.data, count);
            CHECK_OK(agnss_injector_written(&injector, count, rig.now_us));
        } else if (rig.output[0]) {
            CHECK_OK(agnss_injector_feed(&injector, rig.output, strlen(rig.output), rig.now_us));
            rig.output[0] = 0;
        } else {
            REQUIRE(CHECK(step.deadline_us > rig.now_us));
            rig.now_us = step.deadline_us;
        }
    }
    report->size = sizeof *report;
    CHECK_OK(agnss_injector_report(&injector, report));
    return status;
}

static void time_and_position_go_first_and_every_gap_is_kept(void)
{
    agnss_position munich = {48.1, 11.6, 520};
    agnss_inject_options options;
    agnss_inject_report report;
    agnss_proof proof;

    set_up();
    CHECK_OK(agnss_inject_options_default(&options, sizeof options));
    options.position = &munich;
    CHECK_OK(run(&options, &report));
    CHECK(strstr(rig.commands, "INITGPS EPHEM EPHEM EPHEM ") == rig.commands);
    CHECK(report.time == AGNSS_OUTCOME_ACCEPTED && report.position == AGNSS_OUTCOME_ACCEPTED);
    CHECK(report.total == 3 && report.sent == 3 && report.verified == 3 && report.resent == 0);
    CHECK(rig.least_gap_us >= 20000 && rig.least_gap_us < 20100 && rig.periodic_heard >= 4);
    CHECK(agnss_injector_proof(&injector, &proof) == AGNSS_OK && proof == AGNSS_PROOF_VERIFIED);

    set_up();
    options.send_position = options.verify = 0, options.time_scale = AGNSS_TIME_SCALE_GPS;
    CHECK_OK(run(&options, &report));
    CHECK_TEXT(rig.commands, "INITTIME EPHEM EPHEM EPHEM ");
    CHECK(report.position == AGNSS_OUTCOME_UNSENT && report.sent_gps_time && report.verified == 0);
    CHECK(agnss_injector_proof(&injector, &proof) == AGNSS_OK && proof == AGNSS_PROOF_NONE);
    CHECK_FAILS(agnss_injector_proof(&injector, NULL), AGNSS_ERROR_NULL, "proof");
}

static void a_record_that_is_not_stored_is_resent_and_named(void)
{
    agnss_record_report record = {.size = sizeof record};
    agnss_inject_report report;

    set_up();
    rig.forgets_id = 2;
    CHECK_FAILS(run(NULL, &report), AGNSS_ERROR_PARTIAL, "2 of 3 records are good; G02 ephemeris: missing");
    CHECK(report.verified == 2 && report.missing == 1 && report.resent == 2);
    CHECK_OK(agnss_injector_record_report(&injector, 1, &record));
    CHECK(record.type == AGNSS_GPS_EPHEMERIS && record.sat.number == 2 && record.sat_id == 2);
    CHECK(record.outcome == AGNSS_OUTCOME_MISSING && record.sends == 3);
    CHECK_TEXT(record.text, "G02 ephemeris: missing");
    CHECK_OK(agnss_injector_outcome(&injector, 2, &record.outcome));
    CHECK(record.outcome == AGNSS_OUTCOME_VERIFIED);
    CHECK_FAILS(agnss_injector_record_report(&injector, 3, &record), AGNSS_ERROR_ARGUMENT, "index is 3");
}

static void a_cancel_restarts_the_engine(void)
{
    agnss_inject_options options;
    agnss_inject_report report;

    set_up();
    CHECK_OK(agnss_inject_options_default(&options, sizeof options));
    options.suspend_engine = 1, rig.cancels_after = 2;
    CHECK_FAILS(run(&options, &report), AGNSS_ERROR_CANCELLED, "cancelled");
    CHECK(strstr(rig.commands, "INITTIME GPSSUSPEND EPHEM EPHEM GPSRESTART ") == rig.commands);
    CHECK(report.sent == 2 && !report.engine_unconfirmed);
}

static void a_link_that_takes_nothing_times_out(void)
{
    agnss_inject_report report;
    set_up();
    rig.most_per_write = 0;
    CHECK_FAILS(run(NULL, &report), AGNSS_ERROR_TIMEOUT, "timed out writing");
}

static void calls_out_of_order_are_refused(void)
{
    static agnss_injector zeroed;
    agnss_record record = ephemeris_of(4);
    agnss_link_options link;
    agnss_packed packed;
    agnss_step step;

    CHECK_OK(agnss_packed_from_record(&record, &packed));
    CHECK_FAILS(agnss_injector_poll(&zeroed, 0, &step), AGNSS_ERROR_ARGUMENT, "not initialised");
    CHECK(step.done && step.length == 0);
    CHECK_FAILS(agnss_injector_init(NULL, NULL, slots, 3), AGNSS_ERROR_NULL, "injector is NULL");
    CHECK_FAILS(agnss_injector_init(&zeroed, NULL, NULL, 3), AGNSS_ERROR_NULL, "slots is NULL");
    CHECK_OK(agnss_link_options_default(&link, sizeof link));
    link.gap_us = 20;
    CHECK_FAILS(agnss_injector_init(&zeroed, &link, NULL, 0), AGNSS_ERROR_ARGUMENT, "gap_us is 20, allowed 20000");
    agnss_injector_cancel(NULL);

    set_up();
    CHECK_FAILS(agnss_injector_add_packed(&injector, &packed), AGNSS_ERROR_BUFFER_TOO_SMALL, "no slot is left");
    packed.bytes[43] = 1;
    CHECK_FAILS(agnss_injector_add_packed(&injector, &packed), AGNSS_ERROR_RANGE, "G04: root_a is");
    memset(packed.bytes, 0, sizeof packed.bytes);
    CHECK_FAILS(agnss_injector_add_packed(&injector, &packed), AGNSS_ERROR_NO_DATA, "not available");
    CHECK_FAILS(agnss_injector_feed(&injector, "$", 1, 0), AGNSS_ERROR_ARGUMENT, "has not started");
    CHECK_FAILS(agnss_injector_start(&injector, NULL, 0, 0), AGNSS_ERROR_RANGE, "unix_ms is 0");
    CHECK_OK(agnss_injector_start(&injector, NULL, NOON_MS, 0));
    CHECK_FAILS(agnss_injector_add_record(&injector, &record), AGNSS_ERROR_ARGUMENT, "has started");
    CHECK_FAILS(agnss_injector_written(&injector, (size_t)-1, 0), AGNSS_ERROR_ARGUMENT, "count is -1");
    CHECK_FAILS(agnss_injector_poll(&injector, 0, NULL), AGNSS_ERROR_NULL, "step is NULL");
}

int main(void)
{
    time_and_position_go_first_and_every_gap_is_kept();
    a_record_that_is_not_stored_is_resent_and_named();
    a_cancel_restarts_the_engine();
    a_link_that_takes_nothing_times_out();
    calls_out_of_order_are_refused();
    return finish();
}
