/* tap PORT LOG COMMAND... runs the command on a pseudo-terminal that leads to PORT at 9600 baud, and exits with its
 * status. The word TAP in the command stands for that terminal. LOG gets a line for each message that the command
 * wrote: text as it is, and binary in hex. */
#define _DEFAULT_SOURCE
#define _XOPEN_SOURCE 600
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../sim/port.h"

#define BAUD 9600
#define TESEO_GAP_US 20000

static unsigned char held[65536];
static size_t held_length;

static int is_binary(void)
{
    return held[0] == 0xB5 || held[0] == 0xBA;
}

/* The length of the first message that is held, or 0 if it is not whole yet. */
static size_t whole_message(void)
{
    if (!is_binary()) {
        const unsigned char *end = memchr(held, '\n', held_length);
        return end ? (size_t)(end - held) + 1 : 0;
    }
    if (held_length < 6)
        return 0;
    size_t length = held[0] == 0xB5 ? 8u + held[4] + 256u * held[5] : 10u + held[2] + 256u * held[3];
    return length <= held_length ? length : 0;
}

static void log_message(FILE *log, size_t length)
{
    if (held[0] == '\r' || held[0] == '\n')
        return;
    for (size_t index = 0; index < length; index++) {
        if (is_binary())
            fprintf(log, "%02X", held[index]);
        else if (held[index] != '\r' && held[index] != '\n')
            fputc(held[index], log);
    }
    fputc('\n', log);
}

/* A Teseo loses a record that follows another too closely. If the tap is late with one sentence, it therefore
 * delays the next. The example-poll test shows, with no tap, that the host keeps the gap itself. */
static void pass_messages_on(int port, FILE *log)
{
    static uint64_t quiet_until_us;
    size_t length;

    while ((length = whole_message()) > 0 && now_us() >= quiet_until_us) {
        log_message(log, length);
        REQUIRE(CHECK(write(port, held, length) == (ssize_t)length));
        if (memcmp(held, "$PSTM", 5) == 0)
            quiet_until_us = now_us() + length * 10 * 1000000 / BAUD + TESEO_GAP_US;
        memmove(held, held + length, held_length -= length);
    }
}

int main(int argc, char **argv)
{
    REQUIRE(CHECK(argc > 3));
    int port = open_port(argv[1], BAUD), master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK), status;
    REQUIRE(CHECK(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0));
    /* While this is open, the terminal stays raw and does not hang up. */
    int slave = open_port(ptsname(master), BAUD);

    for (int index = 3; index < argc; index++)
        if (strcmp(argv[index], "TAP") == 0)
            argv[index] = ptsname(master);
    pid_t command = fork();
    REQUIRE(CHECK(command >= 0));
    if (command == 0) {
        close(port), close(master), close(slave);
        execvp(argv[3], argv + 3);
        perror(argv[3]), _exit(127);
    }

    FILE *log = fopen(argv[2], "w");
    REQUIRE(CHECK(log));
    for (int has_ended = 0; !has_ended || whole_message();) {
        struct pollfd ready[] = {{port, POLLIN, 0}, {master, POLLIN, 0}};
        char output[512];
        ssize_t count;

        has_ended = has_ended || waitpid(command, &status, WNOHANG) == command;
        poll(ready, 2, whole_message() ? 1 : 50);
        /* As on a serial line, output is lost if the host does not read it. */
        if ((count = read(port, output, sizeof output)) > 0)
            count = write(master, output, (size_t)count);
        if ((count = read(master, held + held_length, sizeof held - held_length)) > 0)
            held_length += (size_t)count;
        pass_messages_on(port, log);
    }
    REQUIRE(CHECK(fclose(log) == 0 && held_length == 0 && WIFEXITED(status)));
    return WEXITSTATUS(status);
}
