/* Prints what the drop-in, the encoders and the NMEA parser give, so that a board can be compared with the host. */
#include <agnss_compat.h>
#include <string.h>

#include "board.h"
#include "tracker.h"

#ifdef ON_HOST
#include <stdio.h>

void console_write(const char *bytes, size_t length)
{
    fwrite(bytes, 1, length, stdout);
}
#endif

#define NOON_MS INT64_C(1797768000000)

/* The Teseo's sentences for data/sample.rnx and data/sample.alm, as one string. */
extern const char sample_sentences[];
__asm__(".pushsection .rodata\n sample_sentences: .incbin \"records.txt\"\n .byte 0\n .popsection");

static char output[512];
static size_t length;
static int failed;

static void print_sentence(const char *label, agnss_status status)
{
    failed |= status != AGNSS_OK;
    print(label);
    console_write(output, strcspn(output, "\r\n"));
    print("\r\n");
}

static void print_frame(const char *label, agnss_status status)
{
    failed |= status != AGNSS_OK;
    print(label);
    for (size_t i = 0; !status && i < length; i++) {
        console_write(&"0123456789abcdef"[(uint8_t)output[i] >> 4], 1);
        console_write(&"0123456789abcdef"[output[i] & 15], 1);
    }
    print("\n");
}

static void convert(agnss_packed *record)
{
    void *bytes = record->bytes;
    switch (record->type) {
    case AGNSS_GPS_EPHEMERIS: convert_gps_eph(record->sat_id, bytes, output); break;
    case AGNSS_GLONASS_EPHEMERIS: convert_glonass_eph(record->sat_id, bytes, output); break;
    case AGNSS_GALILEO_EPHEMERIS: convert_galileo_eph(record->sat_id, bytes, output); break;
    case AGNSS_BEIDOU_EPHEMERIS: convert_beidou_eph(record->sat_id, bytes, output); break;
    default: convert_gps_alm(record->sat_id, bytes, output);
    }
}

static void encode_records(void)
{
    static agnss_packed packed;
    static agnss_record record;
    for (const char *line = sample_sentences, *end; (end = strchr(line, '\n')); line = end + 1) {
        failed |= agnss_decode_packed(line, (size_t)(end - line), &packed) || agnss_packed_to_record(&packed, &record);
        convert(&packed);
        print_sentence("drop-in ", AGNSS_OK);
        print_sentence("teseo ", agnss_encode_record(&record, output, sizeof output, NULL));
        print_frame("ublox ", agnss_ublox_encode_record(&record, output, sizeof output, &length));
        if (record.type == AGNSS_GPS_EPHEMERIS)
            print_frame("casic ", agnss_casic_encode_record(&record, output, sizeof output, &length));
    }
}

/* A position is in doubles, so this also compares the floating-point arithmetic. */
static void encode_time_and_position(void)
{
    static const agnss_position position = {38.7, -9.1, 100};
    print_sentence("time ", agnss_encode_init_time(NOON_MS, output, sizeof output, NULL));
    print_sentence("position ", agnss_encode_init_gps(NOON_MS, &position, output, sizeof output, NULL));
    print_frame("ublox ", agnss_ublox_encode_time(NOON_MS, 2000, output, sizeof output, &length));
    print_frame("ublox ", agnss_ublox_encode_position(&position, 30000, output, sizeof output, &length));
    print_frame("casic ", agnss_casic_encode_initial(NOON_MS, &position, output, sizeof output, &length));
}

static void on_message(void *context, const agnss_message *message)
{
    agnss_nmea_fix fix = {.size = sizeof fix};
    /* The firmware library keeps its own table of running handles. */
    failed |= agnss_parser_init(context, NULL, NULL, 0, NULL, NULL) != AGNSS_ERROR_BUSY;
    failed |= agnss_message_nmea_fix(message, &fix) != AGNSS_OK;
    print_number("fix ", (int32_t)(fix.latitude_deg * 1e6));
    print_number(" ", (int32_t)(-fix.longitude_deg * 1e6));
    print("\n");
}

static void parse_a_fix(void)
{
    static const char gga[] = "$GPGGA,161229.487,3723.2475,N,12158.3416,W,1,07,1.0,9.0,M,,,,0000*18\r\n";
    static agnss_parser parser;
    agnss_decoder_options options;
    agnss_decoder_options_default(&options, sizeof options);
    options.unix_ms = NOON_MS;
    failed |= agnss_parser_init(&parser, &options, output, sizeof output, on_message, &parser)
        || agnss_parser_add_nmea(&parser) || agnss_parser_push(&parser, gga, sizeof gga - 1)
        || agnss_parser_init(&parser, &options, output, sizeof output, on_message, &parser);
}

int main(void)
{
    encode_records();
    encode_time_and_position();
    parse_a_fix();
    return failed;
}
