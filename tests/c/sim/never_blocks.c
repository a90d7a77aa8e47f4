/* No call of a polled injection sleeps, waits, opens, reads or writes. The functions below take the place of the C
 * library's, and count the calls that libagnss makes. The argument is the receiver's kind. */
#define _GNU_SOURCE
/* Each of these would rename or wrap a function that is defined here. */
#undef _FORTIFY_SOURCE
#undef _FILE_OFFSET_BITS
#undef _TIME_BITS
#include <errno.h>
#include <sched.h>
#include <sys/syscall.h>

#include "../epo_file.h"
#include "host.h"

static struct {
    unsigned waits, opens, reads, writes;
} made;

ssize_t read(int descriptor, void *buffer, size_t capacity)
{
    made.reads += host.is_in_library;
    return syscall(SYS_read, descriptor, buffer, capacity);
}

ssize_t write(int descriptor, const void *data, size_t length)
{
    made.writes += host.is_in_library;
    return syscall(SYS_write, descriptor, data, length);
}

/* Nothing here creates a file, so there is no mode to pass on. */
int open(const char *path, int flags, ...)
{
    made.opens += host.is_in_library;
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags, 0);
}

#ifdef __GLIBC__
int open64(const char *path, int flags, ...)
{
    return open(path, flags | O_LARGEFILE);
}
#endif

int ppoll(struct pollfd *ready, nfds_t count, const struct timespec *timeout, const sigset_t *mask)
{
    /* The kernel changes the timeout that it is given. */
    struct timespec left = timeout ? *timeout : (struct timespec){0, 0};
    made.waits += host.is_in_library;
    return (int)syscall(SYS_ppoll, ready, count, timeout ? &left : NULL, mask, 8);
}

int poll(struct pollfd *ready, nfds_t count, int timeout_ms)
{
    struct timespec timeout = {timeout_ms / 1000, timeout_ms % 1000 * 1000000};
    return ppoll(ready, count, timeout_ms < 0 ? NULL : &timeout, NULL);
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left)
{
    made.waits += host.is_in_library;
    return syscall(SYS_clock_nanosleep, clock, flags, time, left) ? errno : 0;
}

int nanosleep(const struct timespec *time, struct timespec *left)
{
    return clock_nanosleep(CLOCK_MONOTONIC, 0, time, left) ? -1 : 0;
}

int sched_yield(void)
{
    made.waits += host.is_in_library;
    return (int)syscall(SYS_sched_yield);
}

static ptrdiff_t read_nothing(void *context, void *buffer, size_t capacity, uint32_t timeout_ms)
{
    (void)context, (void)buffer, (void)capacity, (void)timeout_ms;
    return 0;
}

static ptrdiff_t write_nothing(void *context, const void *data, size_t length)
{
    (void)context, (void)data, (void)length;
    return 0;
}

/* The control: each counter notices a call that does block. */
static void blocking_calls_are_noticed(void)
{
    agnss_link_options link = patient_link();
    agnss_identity identity = {.size = sizeof identity};
    agnss_session *session;

    CHECK_OK(IN_LIBRARY(agnss_session_open(port, &link, &session)));
    CHECK_OK(IN_LIBRARY(agnss_session_identify(session, &identity)));
    CHECK(made.opens > 0 && made.waits > 0 && made.reads > 0 && made.writes > 0);
    agnss_session_close(session);

    /* A link that cannot wait makes the library sleep. */
    memset(&made, 0, sizeof made);
    link.write_timeout_ms = 500;
    CHECK_OK(agnss_session_open_callbacks(read_nothing, write_nothing, NULL, &link, &session));
    CHECK_FAILS(IN_LIBRARY(agnss_session_identify(session, &identity)), AGNSS_ERROR_TIMEOUT, "");
    CHECK(made.waits > 0);
    agnss_session_close(session);
}

static void polled_never_blocks(void)
{
    unsigned char epo[EPO_FILE_SIZE];
    int takes_orbits = receiver_named(argument) != AGNSS_RECEIVER_NOVATEL;
    agnss_assistance *set = sample_for(&MUNICH);
    agnss_inject_report report = {.size = sizeof report};

    make_epo_file(epo);
    CHECK_OK(agnss_assistance_add_memory(set, epo, sizeof epo));
    host_open(patient_link(), NULL);
    CHECK_FAILS(host_inject(set, persistent_injection()), takes_orbits ? AGNSS_OK : AGNSS_ERROR_PARTIAL, "");
    CHECK(made.waits == 0 && made.opens == 0 && made.reads == 0 && made.writes == 0);
    CHECK_OK(agnss_session_inject_result(host.session, &report));
    CHECK(report.time >= AGNSS_OUTCOME_ACCEPTED && (report.sent > 0) == takes_orbits);
    host_close();
    agnss_assistance_free(set);

    blocking_calls_are_noticed();
}

int main(int argc, char **argv)
{
    take_arguments(argc, argv);
    SCENARIO(polled_never_blocks)
    return 2;
}
