/* Prints the fixes, records and epochs in any receiver's output, and what is damaged.
 *
 *     cc decode.c $(pkg-config --cflags --libs agnss) && ./a.out < capture.log
 */
#include <agnss.h>
#include <stdio.h>

static void on_message(void *context, const agnss_message *message)
{
    agnss_nmea_fix fix = {.size = sizeof fix};
    agnss_epoch epoch = {.size = sizeof epoch};
    agnss_damage damage = {.size = sizeof damage};
    agnss_record record;
    agnss_sat sat;

    (void)context;
    switch (message->kind) {
    case AGNSS_MESSAGE_GGA:
        if (agnss_message_nmea_fix(message, &fix) == AGNSS_OK && fix.has_fix)
            printf("fix at %.6f, %.6f\n", fix.latitude_deg, fix.longitude_deg);
        break;
    case AGNSS_MESSAGE_RECORD:
        if (agnss_message_record(message, &record) == AGNSS_OK && agnss_record_sat(&record, &sat) == AGNSS_OK)
            printf("record of %c%02d\n", sat.system, sat.number);
        break;
    case AGNSS_MESSAGE_EPOCH:
        if (agnss_message_epoch(message, &epoch) == AGNSS_OK)
            printf("%u satellites measured at %.3f s\n", (unsigned)epoch.count, epoch.time_of_week_s);
        break;
    case AGNSS_MESSAGE_DAMAGED:
        if (agnss_message_damage(message, &damage) == AGNSS_OK)
            fprintf(stderr, "byte %llu: %s\n", (unsigned long long)message->offset, damage.text);
        break;
    }
}

int main(void)
{
    static agnss_decoder decoder;
    char chunk[256];
    size_t length;

    if (agnss_decoder_init(&decoder, NULL, on_message, NULL) != AGNSS_OK) {
        fprintf(stderr, "%s\n", agnss_last_error());
        return 1;
    }
    while ((length = fread(chunk, 1, sizeof chunk, stdin)) > 0)
        agnss_decoder_push(&decoder, chunk, length);
    agnss_decoder_finish(&decoder);
    return ferror(stdin) != 0;
}
