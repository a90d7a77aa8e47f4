/* A tracker with no operating system and no heap. It assists its receiver, and prints the first fix.
 * The build defines BAUD, and FAMILY, such as agnss_family_ublox. For a Teseo or a u-blox it may define SAVER. */
#include "tracker.h"

#include "board.h"

enum { FIX_TIMEOUT_US = 120 * 1000000 };

static agnss_sender sender;
static char records[8192];
static agnss_parser parser;
static char sentence[128];
static int has_fix;

static void on_message(void *context, const agnss_message *message)
{
    agnss_nmea_fix fix = {.size = sizeof fix};
    (void)context;
    if (!has_fix && message->kind == AGNSS_MESSAGE_GGA && !agnss_message_nmea_fix(message, &fix) && fix.has_fix) {
        has_fix = 1;
        print_fix(&fix);
    }
}

size_t receive(char *bytes, size_t capacity)
{
    size_t count = uart_read(bytes, capacity);
    agnss_parser_push(&parser, bytes, count);
    return count;
}

static agnss_status init_parser(void)
{
    agnss_decoder_options options;
    agnss_decoder_options_default(&options, sizeof options);
    options.unix_ms = rtc_unix_ms();
    agnss_status status = agnss_parser_init(&parser, &options, sentence, sizeof sentence, on_message, NULL);
    return status ? status : agnss_parser_add_nmea(&parser);
}

static agnss_status init_sender(void)
{
    agnss_sender_options options;
    agnss_sender_options_default(&options, sizeof options);
    options.baud = BAUD;
    /* Where the tracker last was, or where its cell is. */
    options.has_position = 1;
    options.latitude_udeg = 48000000;
    options.longitude_udeg = 11500000;
    options.altitude_m = 500;
    return agnss_sender_init(&sender, &FAMILY, &options, rtc_unix_ms(), clock_us(), records, sizeof records);
}

/* Fetches the bundle of this half hour, and starts the sender if the bundle is sound. */
static agnss_status download(void)
{
    char name[AGNSS_BUNDLE_NAME_SIZE], chunk[512];
    agnss_status status = agnss_sender_bundle_name(&sender, name, sizeof name);
    if (status)
        return status;
    modem_get(name);
    for (size_t length; !status && (length = modem_read(chunk, sizeof chunk)) > 0;)
        status = agnss_sender_add(&sender, chunk, length);
    if (!status) status = agnss_sender_start(&sender);
    print_status(name, status);
    return status;
}

/* Starts the sender on the best that there is: a bundle, a snapshot, or the time and the position alone. */
static agnss_status start(void)
{
    agnss_status status = init_sender();
    if (status || download() == AGNSS_OK)
        return status;
#ifdef SAVER
    if (init_sender() == AGNSS_OK && snapshot_restore(&sender) == AGNSS_OK)
        return AGNSS_OK;
#endif
    return agnss_sender_start_without_records(&sender);
}

static agnss_status inject(void)
{
    for (;;) {
        char input[64];
        agnss_step step;
        size_t count = receive(input, sizeof input);
        agnss_sender_feed(&sender, input, count, clock_us());
        agnss_status status = agnss_sender_poll(&sender, clock_us(), &step);
        if (step.done)
            return status;
        if (step.length > 0) {
            count = uart_write(step.data, step.length);
            agnss_sender_written(&sender, count, clock_us());
        } else {
            sleep_until_us(step.deadline_us);
        }
    }
}

int main(void)
{
    agnss_sender_report report = {.size = sizeof report};
    char input[64];

    board_init(BAUD);
    agnss_status status = init_parser();
    if (!status) status = start();
    if (!status) status = inject();
    print_status("injection", status);
    if (!agnss_sender_get_report(&sender, &report))
        print_injection(&report);

    /* A receiver that was not assisted gets its fix too, only later. */
    for (uint64_t end_us = clock_us() + FIX_TIMEOUT_US; !has_fix && clock_us() < end_us; sleep_until_us(end_us))
        receive(input, sizeof input);
#ifdef SAVER
    if (has_fix)
        print_status("save", snapshot_save(&SAVER, BAUD));
#endif
    return status || !has_fix;
}
