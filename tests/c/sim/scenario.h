/* For tests that `agnss sim` runs as `test SCENARIO PORT [ARGUMENT]`. The Makefile gives each
 * scenario its receiver and faults. */
#ifndef SCENARIO_H
#define SCENARIO_H

#include "../records.h"

#define BAUD 115200

static const char *port, *argument;

#define SCENARIO(name)                 \
    if (strcmp(argv[1], #name) == 0) { \
        name();                        \
        return finish();               \
    }

static inline void take_arguments(int argc, char **argv)
{
    REQUIRE(CHECK(argc >= 3));
    port = argv[2], argument = argv[3];
}

/* With deadlines that a loaded machine or valgrind can meet. */
static inline agnss_link_options patient_link(void)
{
    agnss_link_options link;
    CHECK_OK(agnss_link_options_default(&link, sizeof link));
    link.baud = BAUD, link.gap_us = 30000;
    link.command_timeout_ms = link.write_timeout_ms = link.restart_timeout_ms = link.detect_timeout_ms = 60000;
    return link;
}

static inline agnss_inject_options persistent_injection(void)
{
    agnss_inject_options options;
    CHECK_OK(agnss_inject_options_default(&options, sizeof options));
    options.max_resends = 8;
    return options;
}

static inline agnss_session *open_session(const char *path, agnss_link_options link)
{
    agnss_session *session;
    REQUIRE(CHECK_OK(agnss_session_open(path, &link, &session)));
    return session;
}

/* An agnss_data_callback that appends to a string of TEXT_SIZE. */
#define TEXT_SIZE 65536
static inline int32_t append(void *text, const void *data, size_t length)
{
    REQUIRE(CHECK(strlen(text) + length < TEXT_SIZE));
    strncat(text, data, length);
    return 0;
}

#endif
