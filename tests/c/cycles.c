/* 1,000 cycles of open, inject and close leak no descriptor and no memory. Each must wait out its
 * 20 ms gaps, so they are spread over threads, each with a pseudo-terminal and a satellite of its own. */
#define _XOPEN_SOURCE 700
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <unistd.h>

#include "records.h"

#define THREADS 25
#define CYCLES 1000

#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
#include <malloc.h>
static size_t heap_in_use(void)
{
    return mallinfo2().uordblks;
}
#else
static size_t heap_in_use(void)
{
    fprintf(stderr, "cycles: this C library cannot count its heap; skipped that check, use RUN=valgrind\n");
    return 0;
}
#endif

static struct lane {
    int terminal, cycles;
    uint32_t prn;
    char path[64];
    pthread_t thread;
} lanes[THREADS];

static int open_descriptors(void)
{
    int count = 0;
    for (int descriptor = 0; descriptor < 1000; descriptor++)
        count += fcntl(descriptor, F_GETFD) != -1;
    return count;
}

static void expect_sentence(const struct lane *lane)
{
    agnss_record record = ephemeris_of(lane->prn);
    struct pollfd ready = {lane->terminal, POLLIN, 0};
    char expected[AGNSS_SENTENCE_SIZE], found[2048] = "";
    size_t length = 0;
    ssize_t count = 1;

    CHECK_OK(agnss_encode_record(&record, expected, sizeof expected, NULL));
    while (count > 0 && !strstr(found, expected) && poll(&ready, 1, 60000) == 1)
        length += (size_t)(count = read(lane->terminal, found + length, sizeof found - 1 - length));
    CHECK(strstr(found, expected));
}

static void acknowledge_time(void *lane, const agnss_event *event)
{
    const char *reply = "$PSTMINITTIMEOK*11\r\n";
    if (event->type == AGNSS_EVENT_SENDING && memcmp(event->data, reply, 13) == 0)
        CHECK(write(((struct lane *)lane)->terminal, reply, strlen(reply)) > 0);
}

static void *cycle(void *argument)
{
    const struct lane *lane = argument;
    agnss_link_options link;
    agnss_inject_options options;

    CHECK_OK(agnss_link_options_default(&link, sizeof link));
    link.baud = 115200, link.receiver = AGNSS_RECEIVER_TESEO;
    link.write_timeout_ms = link.command_timeout_ms = 60000;
    link.on_event = acknowledge_time, link.context = argument;
    CHECK_OK(agnss_inject_options_default(&options, sizeof options));
    options.verify = 0;
    for (int i = 0; i < lane->cycles; i++) {
        agnss_assistance *assistance = assistance_of(lane->prn, 1);
        agnss_session *session;
        REQUIRE(CHECK_OK(agnss_session_open(lane->path, &link, &session)));
        REQUIRE(CHECK_OK(agnss_session_inject(session, assistance, &options, NULL)));
        expect_sentence(lane);
        agnss_session_close(session);
        agnss_assistance_free(assistance);
    }
    return NULL;
}

static void run_cycles(int each)
{
    for (struct lane *lane = lanes; lane < lanes + THREADS; lane++) {
        lane->cycles = each;
        REQUIRE(CHECK(pthread_create(&lane->thread, NULL, cycle, lane) == 0));
    }
    for (struct lane *lane = lanes; lane < lanes + THREADS; lane++)
        pthread_join(lane->thread, NULL);
}

int main(void)
{
    for (struct lane *lane = lanes; lane < lanes + THREADS; lane++) {
        lane->terminal = posix_openpt(O_RDWR | O_NOCTTY);
        REQUIRE(CHECK(lane->terminal >= 0 && grantpt(lane->terminal) == 0 && unlockpt(lane->terminal) == 0));
        snprintf(lane->path, sizeof lane->path, "%s", ptsname(lane->terminal));
        lane->prn = (uint32_t)(lane - lanes) + 1;
    }
    /* The C library keeps memory for the threads that it has seen. */
    run_cycles(1);
    int descriptors = open_descriptors();
    size_t heap = heap_in_use();

    run_cycles(CYCLES / THREADS);
    CHECK(open_descriptors() == descriptors);
    /* One smallest block a cycle would be 16 KB or more. */
    CHECK(heap_in_use() < heap + 12 * CYCLES);
    return finish();
}
