/* Keeps a receiver assisted from the host's own poll() loop on Linux, with libcurl, at 9600 baud:
 * daemon PORT STATE PERIOD_S [SOURCE...]. Without a source it uses the public servers. A period of 0 runs once. */
#define _DEFAULT_SOURCE
#include <agnss.h>
#include <curl/curl.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static struct pollfd ready[8]; /* The port, and then libcurl's sockets. A real host adds its own. */
static nfds_t watched = 1;
static agnss_session *session;
static CURLM *client;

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
    if (port < 0 || tcgetattr(port, &mode) != 0) perror(path), exit(1);
    cfmakeraw(&mode);
    cfsetspeed(&mode, B9600);
    mode.c_cflag |= CLOCAL | CREAD;
    if (tcsetattr(port, TCSANOW, &mode) != 0) perror(path), exit(1);
    return port;
}

static int watch(CURL *transfer, curl_socket_t socket, int what, void *context, void *own)
{
    nfds_t place = 1;
    (void)transfer, (void)context, (void)own;
    while (place < watched && ready[place].fd != socket) place++;
    if (what == CURL_POLL_REMOVE) return place < watched ? ready[place] = ready[--watched], 0 : 0;
    if (place == sizeof ready / sizeof *ready) return -1;
    ready[place] = (struct pollfd){socket, (what & CURL_POLL_IN ? POLLIN : 0) | (what & CURL_POLL_OUT ? POLLOUT : 0), 0};
    watched += place == watched;
    return 0;
}

/* One turn of the loop: waits until the step's deadline at most, and serves the port and libcurl. */
static void turn(const agnss_step *step)
{
    uint64_t now = now_us(), wait_us = step->deadline_us > now ? step->deadline_us - now : 0;
    long wait_ms = wait_us < 1000000 ? (long)(wait_us + 999) / 1000 : 1000, client_ms;
    char input[512];
    ssize_t count = 1;
    int running;

    curl_multi_timeout(client, &client_ms);
    ready[0].events = step->length ? POLLIN | POLLOUT : POLLIN;
    if (poll(ready, watched, (int)(client_ms >= 0 && client_ms < wait_ms ? client_ms : wait_ms)) < 0) return;
    if (ready[0].revents & POLLOUT && (count = write(ready[0].fd, step->data, step->length)) > 0)
        agnss_session_written(session, (size_t)count, now_us());
    if (ready[0].revents & ~POLLOUT && (count = read(ready[0].fd, input, sizeof input)) > 0)
        agnss_session_feed(session, input, (size_t)count, now_us());
    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) fprintf(stderr, "the port failed\n"), exit(1);
    for (nfds_t place = 1; place < watched; place++)
        if (ready[place].revents) curl_multi_socket_action(client, ready[place].fd, 0, &running);
    curl_multi_socket_action(client, CURL_SOCKET_TIMEOUT, 0, &running);
}

static size_t on_header(char *line, size_t one, size_t length, void *run) { return agnss_run_header(run, line, one * length) ? 0 : length; }
static size_t on_body(char *data, size_t one, size_t length, void *run) { return agnss_run_body(run, data, one * length, NULL) ? 0 : length; }

static agnss_status fetch(agnss_run *run, const agnss_task *task)
{
    CURL *transfer = curl_easy_init();
    struct curl_slist *headers = NULL;
    CURLMsg *ended = NULL;
    long http_status = 0;
    int left;

    for (const char *const *header = task->headers; *header; header++) headers = curl_slist_append(headers, *header);
    curl_easy_setopt(transfer, CURLOPT_URL, task->url);
    curl_easy_setopt(transfer, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(transfer, CURLOPT_FOLLOWLOCATION, 1L);
    curl_easy_setopt(transfer, CURLOPT_TIMEOUT, 300L);
    curl_easy_setopt(transfer, CURLOPT_HEADERFUNCTION, on_header);
    curl_easy_setopt(transfer, CURLOPT_HEADERDATA, run);
    curl_easy_setopt(transfer, CURLOPT_WRITEFUNCTION, on_body);
    curl_easy_setopt(transfer, CURLOPT_WRITEDATA, run);
    if (curl_multi_add_handle(client, transfer) == CURLM_OK)
        while (!(ended = curl_multi_info_read(client, &left))) turn(&(agnss_step){.deadline_us = UINT64_MAX});
    CURLcode result = ended ? ended->data.result : CURLE_FAILED_INIT;
    curl_easy_getinfo(transfer, CURLINFO_RESPONSE_CODE, &http_status);
    curl_multi_remove_handle(client, transfer);
    curl_easy_cleanup(transfer);
    curl_slist_free_all(headers);
    return agnss_run_fetched(run, (uint32_t)http_status, result ? curl_easy_strerror(result) : NULL);
}

static agnss_status assist_if_needed(const agnss_run_options *options)
{
    agnss_task task = {.size = sizeof task};
    agnss_run_report report = {.size = sizeof report};
    agnss_step step;
    agnss_run *run;

    agnss_status status = agnss_run_new(options, &run);
    while (!status && !(status = agnss_run_next(run, &task)) && task.kind != AGNSS_TASK_FINISH)
        if (task.kind == AGNSS_TASK_FETCH) status = fetch(run, &task);
        else while (!(status = agnss_run_poll(run, session, now_us(), &step)) && !step.done) turn(&step);
    if (!status) status = agnss_run_finish(run, &report);
    if (status) fprintf(stderr, "%s\n", agnss_last_error());
    puts(report.was_injected ? "assisted" : report.has_fix == 1 ? "it has a fix" : "nothing was sent"), fflush(stdout);
    agnss_run_free(run);
    return status;
}

int main(int argc, char **argv)
{
    agnss_link_options link;
    agnss_run_options options;

    if (argc < 4) return fprintf(stderr, "usage: %s PORT STATE PERIOD_S [SOURCE...]\n", argv[0]), 2;
    agnss_log_to_stderr();
    agnss_link_options_default(&link, sizeof link);
    link.baud = 9600;
    agnss_run_options_default(&options, sizeof options);
    options.sources = (const char *const *)&argv[4], options.online = argc == 4;
    options.state = argv[2], options.if_needed = options.metered = 1;
    ready[0].fd = open_port(argv[1]);
    if (agnss_session_open_polled(NULL, NULL, &link, &session) || !(client = curl_multi_init())) return 1;
    curl_multi_setopt(client, CURLMOPT_SOCKETFUNCTION, watch);

    agnss_status status = assist_if_needed(&options);
    for (uint64_t period_us = strtoull(argv[3], NULL, 10) * 1000000; period_us; status = assist_if_needed(&options))
        for (agnss_step idle = {.deadline_us = now_us() + period_us}; now_us() < idle.deadline_us;) turn(&idle);
    curl_multi_cleanup(client);
    agnss_session_close(session);
    return status != AGNSS_OK;
}
