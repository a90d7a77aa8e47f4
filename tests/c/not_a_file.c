/* A URL or a terminal in place of a file is refused, by every call that takes a path. */
#define _XOPEN_SOURCE 600
#include <arpa/inet.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "sample.h"

static void check_refusal(agnss_status status, const char *words)
{
    CHECK_FAILS(status, AGNSS_ERROR_IO, words);
    CHECK(!strstr(agnss_last_error(), "hunter2") && !strstr(agnss_last_error(), "opensesame"));
}

static void every_call_refuses(const char *path, const char *words)
{
    agnss_assistance *set = assistance_of(1, 2), *made = set;
    agnss_plan *plan;

    check_refusal(agnss_assistance_add_file(set, path), words);
    check_refusal(agnss_assistance_from_file(path, NOON_MS, NULL, &made), words);
    check_refusal(agnss_compare_files(path, SAMPLE, NOON_MS, NULL, NULL, NULL), words);
    check_refusal(agnss_compare_files(SAMPLE, path, NOON_MS, NULL, NULL, NULL), words);
    plan = plan_of(set, AGNSS_RECEIVER_TESEO);
    CHECK(made == NULL && summary_of(plan).to_send == 2);
    agnss_plan_free(plan);
    agnss_assistance_free(set);
}

/* The URLs name this test's own server, which must get no connection. */
static void a_url_is_neither_fetched_nor_repeated(void)
{
    const char *schemes[] = {"http", "https", "ntrip", "ftp"};
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t length = sizeof address;
    struct pollfd server = {socket(AF_INET, SOCK_STREAM, 0), POLLIN, 0};

    REQUIRE(CHECK(bind(server.fd, (struct sockaddr *)&address, length) == 0 && listen(server.fd, 16) == 0));
    REQUIRE(CHECK(getsockname(server.fd, (struct sockaddr *)&address, &length) == 0));
    for (size_t index = 0; index < sizeof schemes / sizeof *schemes; index++) {
        char url[128];
        snprintf(url, sizeof url, "%s://user:hunter2@127.0.0.1:%u/brdc.rnx?token=opensesame", schemes[index],
                 (unsigned)ntohs(address.sin_port));
        every_call_refuses(url, "the library does not download");
    }
    CHECK(poll(&server, 1, 0) == 0);
    close(server.fd);
}

/* Nothing is ever written to this terminal, so a read would not end. */
static void a_terminal_is_not_read(void)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY);
    REQUIRE(CHECK(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0));
    every_call_refuses(ptsname(master), "it is a port");
    close(master);
}

int main(void)
{
    a_url_is_neither_fetched_nor_repeated();
    a_terminal_is_not_read();
    return finish();
}
