/* One run of a C host for the simulated month: host STATE URL CLOCK_UNIX_MS [FLAG...], with the tool's flags.
 * It downloads with libcurl. Its port is on virtual time, behind standard input and output: it writes a step, and
 * reads the time and what the receiver has sent by then. A step of length END is followed by the run's outcome. */
#include <agnss.h>
#include <curl/curl.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "%s: %s\n", #condition, agnss_last_error()), exit(1)))
#define END UINT64_MAX

static size_t on_header(char *line, size_t one, size_t length, void *run)
{
    return agnss_run_header(run, line, one * length) ? 0 : length;
}

static size_t on_body(char *data, size_t one, size_t length, void *run)
{
    return agnss_run_body(run, data, one * length, NULL) ? 0 : length;
}

static void fetch(agnss_run *run, const agnss_task *task)
{
    CURL *transfer = curl_easy_init();
    struct curl_slist *headers = NULL;
    long http_status = 0;

    for (const char *const *header = task->headers; *header; header++)
        headers = curl_slist_append(headers, *header);
    curl_easy_setopt(transfer, CURLOPT_URL, task->url);
    curl_easy_setopt(transfer, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(transfer, CURLOPT_HEADERFUNCTION, on_header);
    curl_easy_setopt(transfer, CURLOPT_HEADERDATA, run);
    curl_easy_setopt(transfer, CURLOPT_WRITEFUNCTION, on_body);
    curl_easy_setopt(transfer, CURLOPT_WRITEDATA, run);
    CURLcode result = curl_easy_perform(transfer);
    curl_easy_getinfo(transfer, CURLINFO_RESPONSE_CODE, &http_status);
    REQUIRE(!agnss_run_fetched(run, (uint32_t)http_status, result ? curl_easy_strerror(result) : NULL));
    curl_easy_cleanup(transfer);
    curl_slist_free_all(headers);
}

static void visit(agnss_run *run, agnss_session *session)
{
    static uint64_t heard[2]; /* The time, and the length of the input. */
    static char input[4096];
    agnss_step step;

    while (REQUIRE(!agnss_run_poll(run, session, heard[0], &step)), !step.done) {
        fwrite((uint64_t[]){step.deadline_us, step.length}, 8, 2, stdout);
        fwrite(step.data, 1, step.length, stdout);
        fflush(stdout);
        if (step.length)
            REQUIRE(!agnss_session_written(session, step.length, heard[0]));
        REQUIRE(fread(heard, 8, 2, stdin) == 2 && heard[1] <= sizeof input && fread(input, 1, heard[1], stdin) == heard[1]);
        REQUIRE(!agnss_session_feed(session, input, heard[1], heard[0]));
    }
}

int main(int argc, char **argv)
{
    const char *sources[] = {argv[2], NULL};
    agnss_link_options link;
    agnss_inject_options inject;
    agnss_run_options options;
    agnss_task task = {.size = sizeof task};
    agnss_run_report report = {.size = sizeof report};
    agnss_session *session;
    agnss_run *run;

    agnss_link_options_default(&link, sizeof link);
    link.baud = 115200, link.receiver = AGNSS_RECEIVER_TESEO;
    agnss_inject_options_default(&inject, sizeof inject);
    inject.verify = 0;
    agnss_run_options_default(&options, sizeof options);
    options.state = argv[1], options.sources = sources, options.clock_unix_ms = atoll(argv[3]);
    options.inject = &inject, options.receiver = link.receiver, options.if_needed = 1;
    for (int index = 4; index < argc; index++) {
        options.offline |= !strcmp(argv[index], "--offline");
        options.metered |= !strcmp(argv[index], "--metered");
        options.predict_days |= strcmp(argv[index], "--predict") ? 0 : 3;
        options.remembered_accuracy_m |= strcmp(argv[index], "--position-accuracy=100") ? 0 : 100;
    }
    REQUIRE(!agnss_session_open_polled(NULL, NULL, &link, &session) && !agnss_run_new(&options, &run));
    while (REQUIRE(!agnss_run_next(run, &task)), task.kind != AGNSS_TASK_FINISH)
        task.kind == AGNSS_TASK_FETCH ? fetch(run, &task) : visit(run, session);
    agnss_status status = agnss_run_finish(run, &report);
    uint64_t exit_status = status == AGNSS_OK ? 0 : status == AGNSS_ERROR_PARTIAL ? 3 : 1;
    uint64_t is_in_doubt = report.time_source == AGNSS_TIME_SOURCE_NONE;
    fwrite((uint64_t[]){0, END, exit_status, is_in_doubt, report.was_injected, report.has_remembered_position}, 8, 6, stdout);
    agnss_run_free(run);
    agnss_session_close(session);
    return 0;
}
