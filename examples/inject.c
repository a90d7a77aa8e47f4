/* A whole injection: inject PORT FILE [TIME [LAT LON ALT]], with TIME as 2026-12-20T12:00:00Z. */
#include <agnss.h>
#include <stdio.h>
#include <stdlib.h>

static void show(void *context, const agnss_event *event)
{
    if (event->type == AGNSS_EVENT_SENDING && event->data[0] != '$')
        fprintf(context, "(a binary message of %u bytes)\n", (unsigned)event->length);
    else if (event->type == AGNSS_EVENT_SENDING || event->type == AGNSS_EVENT_NOTICE)
        fprintf(context, "%.*s\n", (int)event->length, event->data);
}

int main(int argc, char **argv)
{
    int64_t unix_ms = 0;
    agnss_position position;
    agnss_link_options link;
    agnss_inject_report report = {.size = sizeof report};
    agnss_assistance *assistance = NULL;
    agnss_session *session = NULL;

    if (argc != 3 && argc != 4 && argc != 7)
        return fprintf(stderr, "usage: %s PORT FILE [TIME [LAT LON ALT]]\n", argv[0]), 2;
    if (argc == 7)
        position = (agnss_position){atof(argv[4]), atof(argv[5]), atof(argv[6])};
    agnss_link_options_default(&link, sizeof link);
    link.on_event = show;
    link.context = stdout;

    agnss_status status = argc > 3 ? agnss_time_parse(argv[3], &unix_ms) : AGNSS_OK;
    if (!status) status = agnss_assistance_from_file(argv[2], unix_ms, argc == 7 ? &position : NULL, &assistance);
    if (status == AGNSS_ERROR_PARTIAL) fprintf(stderr, "warning: %s\n", agnss_last_error()), status = AGNSS_OK;
    if (!status) status = agnss_session_open(argv[1], &link, &session);
    if (!status) status = agnss_session_inject(session, assistance, NULL, &report);
    if (status) fprintf(stderr, "%s\n", agnss_last_error());
    /* A Teseo and a u-blox 6 or 7 let records be verified. Other receivers only accept them. */
    printf("%u records sent, %u verified", (unsigned)report.sent, (unsigned)report.verified);
    if (report.accepted) printf(", %u accepted", (unsigned)report.accepted);
    printf("\n");

    agnss_session_close(session);
    agnss_assistance_free(assistance);
    return status != AGNSS_OK;
}
