/* An injection into whatever receiver is there, from the host's own poll() loop on Linux, at 9600 baud:
 * poll PORT FILE [TIME [LAT LON ALT]], with TIME as 2026-12-20T12:00:00Z. It prints the fixes meanwhile. */
#define _DEFAULT_SOURCE
#include <agnss.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static uint64_t now_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_BOOTTIME, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

static int open_port(const char *path)
{
    struct termios mode;
    int port = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (port < 0 || tcgetattr(port, &mode) != 0)
        perror(path), exit(1);
    cfmakeraw(&mode);
    cfsetspeed(&mode, B9600);
    mode.c_cflag |= CLOCAL | CREAD;
    if (tcsetattr(port, TCSANOW, &mode) != 0 || tcflush(port, TCIFLUSH) != 0)
        perror(path), exit(1);
    return port;
}

static void show(void *context, const agnss_fix *fix)
{
    if (fix->has_fix == 1)
        fprintf(context, "fix at %.6f, %.6f\n", fix->latitude_deg, fix->longitude_deg);
}

/* Waits for the port or the deadline, and moves what bytes it can. A real host adds its other descriptors. */
static void serve(int port, agnss_session *session, const agnss_step *step)
{
    struct pollfd ready = {port, step->length ? POLLIN | POLLOUT : POLLIN, 0};
    uint64_t now = now_us(), wait_us = step->deadline_us > now ? step->deadline_us - now : 0;
    char input[512];
    ssize_t count = 1;

    if (poll(&ready, 1, wait_us < 1000000 ? (int)(wait_us + 999) / 1000 : 1000) <= 0)
        return;
    if (ready.revents & POLLOUT && (count = write(port, step->data, step->length)) > 0)
        agnss_session_written(session, (size_t)count, now_us());
    if (ready.revents & ~POLLOUT && (count = read(port, input, sizeof input)) > 0)
        agnss_session_feed(session, input, (size_t)count, now_us());
    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR))
        fprintf(stderr, "the port failed\n"), exit(1);
}

int main(int argc, char **argv)
{
    int64_t unix_ms = 0;
    agnss_position position;
    agnss_link_options link;
    agnss_inject_report report = {.size = sizeof report};
    agnss_assistance *assistance = NULL;
    agnss_session *session = NULL;
    agnss_step step;

    if (argc != 3 && argc != 4 && argc != 7)
        return fprintf(stderr, "usage: %s PORT FILE [TIME [LAT LON ALT]]\n", argv[0]), 2;
    if (argc == 7)
        position = (agnss_position){atof(argv[4]), atof(argv[5]), atof(argv[6])};
    agnss_link_options_default(&link, sizeof link);
    link.baud = 9600, link.on_fix = show, link.context = stdout;

    /* Reading the file takes time, so it comes before the loop. */
    agnss_status status = argc > 3 ? agnss_time_parse(argv[3], &unix_ms) : AGNSS_OK;
    if (!status) status = agnss_assistance_from_file(argv[2], unix_ms, argc == 7 ? &position : NULL, &assistance);
    if (status == AGNSS_ERROR_PARTIAL) fprintf(stderr, "warning: %s\n", agnss_last_error()), status = AGNSS_OK;
    int port = open_port(argv[1]);
    if (!status) status = agnss_session_open_polled(NULL, NULL, &link, &session);
    if (!status) status = agnss_session_start_inject(session, assistance, NULL, now_us());
    while (!status && !(status = agnss_session_poll(session, now_us(), &step)) && !step.done)
        serve(port, session, &step);
    if (status) fprintf(stderr, "%s\n", agnss_last_error());

    agnss_session_inject_result(session, &report);
    printf("%u records sent, %u verified", (unsigned)report.sent, (unsigned)report.verified);
    if (report.accepted) printf(", %u accepted", (unsigned)report.accepted);
    printf("\n");
    agnss_session_close(session);
    agnss_assistance_free(assistance);
    close(port);
    return status != AGNSS_OK;
}
