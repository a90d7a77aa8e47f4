/* libagnss without an operating system or a heap: the drop-in, an encoder, and a whole injection. */
#include <agnss_compat.h>
#include <string.h>

#include "board.h"
#include "orbits.h"

static agnss_injector injector;
static agnss_slot slots[ORBIT_COUNT];

static void print(const char *text)
{
    console_write(text, strlen(text));
}

static agnss_status encode(void)
{
    static gps_ephemeris_t vendors = {
        .week = 2450, .toe = 2700, .toc = 2700, .root_a = 2702000000u, .af0 = -400000 & 0x3FFFFF,
        .reserved4 = 1, .reserved5 = 1, .reserved6 = 1, .available = 1,
    };
    char sentence[512];

    convert_gps_eph(5, &vendors, sentence);
    print(sentence);
    print("\r\n");

    agnss_status status = agnss_encode_record(&orbits[0], sentence, sizeof sentence, NULL);
    print(sentence);
    return status;
}

static agnss_status start(void)
{
    static const agnss_position position = {48.1, 11.6, 520};
    agnss_link_options link;
    agnss_inject_options options;
    int64_t unix_ms;

    agnss_link_options_default(&link, sizeof link);
    link.baud = 9600;
    agnss_inject_options_default(&options, sizeof options);
    options.position = &position;

    agnss_status status = agnss_injector_init(&injector, &link, slots, ORBIT_COUNT);
    for (size_t i = 0; i < ORBIT_COUNT && !status; i++)
        status = agnss_injector_add_record(&injector, &orbits[i]);
    /* A real board reads its real-time clock here. */
    if (!status) status = agnss_time_from_utc(2026, 12, 20, 12, 0, 0, &unix_ms);
    if (!status) status = agnss_injector_start(&injector, &options, unix_ms, clock_us());
    return status;
}

static agnss_status run(void)
{
    for (;;) {
        char input[64];
        agnss_step step;
        size_t count = uart_read(input, sizeof input);
        agnss_injector_feed(&injector, input, count, clock_us());

        agnss_status status = agnss_injector_poll(&injector, clock_us(), &step);
        if (step.done)
            return status;
        if (step.length > 0) {
            count = uart_write(step.data, step.length);
            agnss_injector_written(&injector, count, clock_us());
        } else {
            sleep_until_us(step.deadline_us);
        }
    }
}

int main(void)
{
    agnss_status status = encode();
    if (!status) status = start();
    if (!status) status = run();
    print(status ? agnss_last_error() : "every record verified");
    print("\r\n");
    return status != AGNSS_OK;
}
