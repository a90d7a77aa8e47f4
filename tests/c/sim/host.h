/* A host's poll() loop around a polled session, on a port. Define _DEFAULT_SOURCE first. */
#ifndef HOST_H
#define HOST_H

#include <poll.h>
#include <unistd.h>

#include "../sample.h"
#include "port.h"
#include "scenario.h"

static struct {
    agnss_session *session;
    int descriptor;
    /* The most bytes in one write or feed. */
    size_t chunk;
    /* Whether a call that was made through IN_LIBRARY is running. */
    int is_in_library;
    agnss_status status;
} host;

#define IN_LIBRARY(call) (host.is_in_library = 1, host.status = (call), host.is_in_library = 0, host.status)

/* `set_baud` may be NULL. */
static inline void host_open(agnss_link_options link, agnss_set_baud_callback set_baud)
{
    host.descriptor = open_port(port, BAUD), host.chunk = 512;
    REQUIRE(CHECK_OK(agnss_session_open_polled(set_baud, &host.descriptor, &link, &host.session)));
}

static inline void host_close(void)
{
    agnss_session_close(host.session);
    close(host.descriptor);
}

static inline void host_serve(const agnss_step *step)
{
    struct pollfd ready = {host.descriptor, step->length ? POLLIN | POLLOUT : POLLIN, 0};
    uint64_t now = now_us(), wait_us = step->deadline_us > now ? step->deadline_us - now : 0;
    char input[512];
    ssize_t count;

    if (poll(&ready, 1, wait_us < 1000000 ? (int)(wait_us + 999) / 1000 : 1000) <= 0)
        return;
    REQUIRE(CHECK(!(ready.revents & (POLLERR | POLLHUP))));
    if (ready.revents & POLLOUT &&
        (count = write(host.descriptor, step->data, step->length < host.chunk ? step->length : host.chunk)) > 0)
        CHECK_OK(IN_LIBRARY(agnss_session_written(host.session, (size_t)count, now_us())));
    if (ready.revents & POLLIN && (count = read(host.descriptor, input, sizeof input)) > 0) {
        for (size_t at = 0, left = (size_t)count, taken; left; at += taken, left -= taken) {
            taken = left < host.chunk ? left : host.chunk;
            CHECK_OK(IN_LIBRARY(agnss_session_feed(host.session, input + at, taken, now_us())));
        }
    }
}

/* Takes the status of a start. It polls until the operation is done, and gives the status of that. */
static inline agnss_status host_finish(agnss_status started)
{
    agnss_step step;
    if (started != AGNSS_OK)
        return started;
    while (IN_LIBRARY(agnss_session_poll(host.session, now_us(), &step)) == AGNSS_OK && !step.done)
        host_serve(&step);
    CHECK(step.done);
    return host.status;
}

static inline agnss_status host_inject(const agnss_assistance *set, agnss_inject_options options)
{
    return host_finish(IN_LIBRARY(agnss_session_start_inject(host.session, set, &options, now_us())));
}

#endif
