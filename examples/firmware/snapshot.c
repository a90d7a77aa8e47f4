/* Saves a Teseo's or a u-blox's records in flash, for a fast start where there is no coverage.
 * The two areas take turns, and `stored_bit` names the area of the last whole snapshot. */
#include "board.h"
#include "tracker.h"

static int32_t erase_area(void *area)
{
    return flash_erase(*(unsigned *)area);
}

static int32_t write_page(void *area, uint32_t offset, const void *page, size_t size)
{
    return offset + size > FLASH_AREA_SIZE || flash_write(*(unsigned *)area, offset, page, size);
}

static agnss_status run(agnss_saver *saver)
{
    for (;;) {
        char input[64];
        agnss_step step;
        size_t count = receive(input, sizeof input);
        agnss_saver_feed(saver, input, count, clock_us());
        agnss_status status = agnss_saver_poll(saver, clock_us(), &step);
        if (step.done)
            return status;
        if (step.length > 0) {
            count = uart_write(step.data, step.length);
            agnss_saver_written(saver, count, clock_us());
        } else {
            sleep_until_us(step.deadline_us);
        }
    }
}

agnss_status snapshot_save(const agnss_saver_family *family, uint32_t baud)
{
    static agnss_saver saver;
    static char page[FLASH_PAGE_SIZE];
    unsigned area = !stored_bit();
    agnss_saver_options options;
    agnss_saver_report report = {.size = sizeof report};

    agnss_saver_options_default(&options, sizeof options);
    options.baud = baud;
    options.erase = erase_area;
    options.write = write_page;
    options.context = &area;
    agnss_status status = agnss_saver_init(&saver, family, &options, rtc_unix_ms(), page, sizeof page);
    if (!status) status = run(&saver);
    if (!status) status = agnss_saver_get_report(&saver, &report);
    if (status)
        return status;
    print_snapshot(&report);
    return store_bit(area) ? AGNSS_ERROR_IO : AGNSS_OK;
}

/* The sender finds the snapshot's end by itself. For flash that is mapped, `agnss_sender_start_in_place` is shorter. */
agnss_status snapshot_restore(agnss_sender *sender)
{
    char page[FLASH_PAGE_SIZE];
    unsigned area = stored_bit();
    agnss_status status = AGNSS_OK;

    for (uint32_t offset = 0; !status && offset < FLASH_AREA_SIZE; offset += sizeof page)
        status = flash_read(area, offset, page, sizeof page) ? AGNSS_ERROR_IO : agnss_sender_add(sender, page, sizeof page);
    if (!status) status = agnss_sender_start(sender);
    print_status("snapshot", status);
    return status;
}
