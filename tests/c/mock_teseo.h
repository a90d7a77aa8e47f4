/* Just enough of a Teseo, inside the test, to take an injection that is not read back. It keeps what it is sent.
 * A blocking session reaches it through callbacks, and a polled session on a made-up clock. */
#ifndef MOCK_TESEO_H
#define MOCK_TESEO_H

#include "sample.h"

#define MOCK_TEXT_SIZE 16384
#define MOCK_RMC "$GPRMC,120000.000,A,4806.000,N,01136.000,E,0.0,0.0,201226,,,A*67\r\n"

typedef struct mock_teseo {
    /* It answers nothing. */
    int is_silent;
    /* Each may be NULL. They run inside a blocking session's link callbacks. */
    void (*on_read)(void), (*on_write)(void);
    /* The sentences that it dumps; NULL if it holds none. */
    const char *ephemerides;
    /* The made-up clock. */
    uint64_t now_us;
    /* The sentences of all records, and the last sentence that gave the time. */
    char records[MOCK_TEXT_SIZE], time[AGNSS_SENTENCE_SIZE];
    unsigned record_count;
    char line[AGNSS_SENTENCE_SIZE], replies[1024];
} mock_teseo;

static inline void mock_reset(mock_teseo *mock)
{
    memset(mock, 0, sizeof *mock);
}

static inline int starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static inline void mock_reply(mock_teseo *mock, const char *body)
{
    size_t used = strlen(mock->replies);
    unsigned checksum = 0;
    for (const char *at = body; *at; at++)
        checksum ^= (unsigned char)*at;
    if (!mock->is_silent)
        snprintf(mock->replies + used, sizeof mock->replies - used, "$%s*%02X\r\n", body, checksum);
}

static inline void mock_take_line(mock_teseo *mock)
{
    if (starts_with(mock->line, "$PSTMGETSWVER")) {
        mock_reply(mock, "PSTMVER,GNSSLIB_8.4.18.25_ARM");
    } else if (starts_with(mock->line, "$PSTMGETPAR")) {
        mock_reply(mock, "PSTMGETPARERROR");
    } else if (starts_with(mock->line, "$PSTMDUMPEPHEMS") && mock->ephemerides) {
        REQUIRE(CHECK(strlen(mock->replies) + strlen(mock->ephemerides) < sizeof mock->replies));
        strcat(mock->replies, mock->ephemerides);
    } else if (starts_with(mock->line, "$PSTMINIT")) {
        memcpy(mock->time, mock->line, sizeof mock->time);
        mock_reply(mock, starts_with(mock->line, "$PSTMINITGPS") ? "PSTMINITGPSOK" : "PSTMINITTIMEOK");
    } else if (starts_with(mock->line, "$PSTMEPHEM,") || starts_with(mock->line, "$PSTMALMANAC,")) {
        size_t used = strlen(mock->records), length = strlen(mock->line);
        REQUIRE(CHECK(used + length < sizeof mock->records));
        memcpy(mock->records + used, mock->line, length + 1);
        mock->record_count++;
    }
    memset(mock->line, 0, sizeof mock->line);
}

/* An agnss_write_callback. */
static inline ptrdiff_t mock_write(void *context, const void *data, size_t length)
{
    mock_teseo *mock = (mock_teseo *)context;
    if (mock->on_write)
        mock->on_write();
    for (size_t index = 0; index < length; index++) {
        size_t used = strlen(mock->line);
        REQUIRE(CHECK(used + 1 < sizeof mock->line));
        if ((mock->line[used] = ((const char *)data)[index]) == '\n')
            mock_take_line(mock);
    }
    return (ptrdiff_t)length;
}

/* An agnss_read_callback. */
static inline ptrdiff_t mock_read(void *context, void *buffer, size_t capacity, uint32_t timeout_ms)
{
    mock_teseo *mock = (mock_teseo *)context;
    (void)timeout_ms;
    if (mock->on_read)
        mock->on_read();
    size_t waiting = strlen(mock->replies), count = waiting < capacity ? waiting : capacity;
    memcpy(buffer, mock->replies, count);
    memmove(mock->replies, mock->replies + count, waiting - count + 1);
    return (ptrdiff_t)count;
}

/* Does what one step asks. If no byte moves, the clock jumps to the deadline. */
static inline void mock_serve(mock_teseo *mock, agnss_session *session, const agnss_step *step)
{
    char input[512];
    size_t count;
    if (step->length)
        CHECK_OK(agnss_session_written(session, (size_t)mock_write(mock, step->data, step->length), mock->now_us));
    else if ((count = (size_t)mock_read(mock, input, sizeof input, 0)) > 0)
        CHECK_OK(agnss_session_feed(session, input, count, mock->now_us));
    else if (step->deadline_us > mock->now_us)
        mock->now_us = step->deadline_us;
}

/* Polls until the operation is done, and gives its status. */
static inline agnss_status mock_finish(mock_teseo *mock, agnss_session *session)
{
    for (unsigned polls = 0;; polls++) {
        agnss_step step;
        agnss_status status = agnss_session_poll(session, mock->now_us, &step);
        if (step.done)
            return status;
        REQUIRE(CHECK_OK(status) && CHECK(polls < 100000));
        mock_serve(mock, session, &step);
    }
}

typedef enum session_kind { BLOCKING, POLLED } session_kind;

static inline agnss_link_options mock_link(session_kind kind)
{
    agnss_link_options link;
    CHECK_OK(agnss_link_options_default(&link, sizeof link));
    /* A blocking session runs on the real clock, perhaps on a loaded machine. */
    if (kind == BLOCKING)
        link.command_timeout_ms = link.write_timeout_ms = link.detect_timeout_ms = 60000;
    return link;
}

/* Either callback may be NULL. */
static inline agnss_session *mock_open_with(mock_teseo *mock, session_kind kind, agnss_event_callback on_event,
                                            agnss_fix_callback on_fix)
{
    agnss_link_options link = mock_link(kind);
    agnss_session *session;
    link.on_event = on_event, link.on_fix = on_fix;
    if (kind == POLLED)
        REQUIRE(CHECK_OK(agnss_session_open_polled(NULL, NULL, &link, &session)));
    else
        REQUIRE(CHECK_OK(agnss_session_open_callbacks(mock_read, mock_write, mock, &link, &session)));
    return session;
}

static inline agnss_session *mock_open(mock_teseo *mock, session_kind kind, agnss_event_callback on_event)
{
    return mock_open_with(mock, kind, on_event, NULL);
}

static inline agnss_inject_options without_read_back(void)
{
    agnss_inject_options options;
    CHECK_OK(agnss_inject_options_default(&options, sizeof options));
    options.verify = 0;
    return options;
}

static inline agnss_status mock_inject(mock_teseo *mock, session_kind kind, agnss_session *session,
                                       const agnss_assistance *set, agnss_inject_options options)
{
    if (kind == BLOCKING)
        return agnss_session_inject(session, set, &options, NULL);
    REQUIRE(CHECK_OK(agnss_session_start_inject(session, set, &options, mock->now_us)));
    return mock_finish(mock, session);
}

/* Resets the mock, and injects through a session of its own. */
static inline agnss_status mock_inject_afresh(mock_teseo *mock, session_kind kind, const agnss_assistance *set,
                                              agnss_inject_options options)
{
    agnss_session *session = mock_open(mock, kind, NULL);
    mock_reset(mock);
    agnss_status status = mock_inject(mock, kind, session, set, options);
    agnss_session_close(session);
    return status;
}

/* What `records` must hold after an injection of this set. */
static inline void planned_records(const agnss_assistance *set, char text[MOCK_TEXT_SIZE])
{
    agnss_plan *plan = plan_of(set, AGNSS_RECEIVER_TESEO);
    size_t used = 0, count = summary_of(plan).messages;
    REQUIRE(CHECK(count > 0));
    for (size_t index = 0; index < count; index++) {
        agnss_planned_message message = message_of(plan, index);
        REQUIRE(CHECK(used + message.length < MOCK_TEXT_SIZE));
        memcpy(text + used, message.data, message.length);
        used += message.length;
    }
    text[used] = '\0';
    agnss_plan_free(plan);
}

#endif
