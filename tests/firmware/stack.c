/* Measures the drop-in, the encoders, the Teseo's injector and the NMEA parser, on refused and damaged input too. */
#include <agnss_compat.h>
#include <string.h>

#include "measure.h"

enum { MAX_RECORDS = 96 };
#define NOON_MS INT64_C(1797768000000)

/* The sentences of data/sample.rnx and data/sample.alm, as one string. */
extern const char sample_sentences[];
__asm__(".pushsection .rodata\n sample_sentences: .incbin \"records.txt\"\n .byte 0\n .popsection");

/* A bundle of the same records. */
extern const char sample_bundle[], sample_bundle_end[];
__asm__(".pushsection .rodata\n sample_bundle: .incbin \"teseo-1797768000.agb\"\n sample_bundle_end:\n .popsection");

static agnss_status status;
static agnss_packed packed[MAX_RECORDS];
static agnss_record records[MAX_RECORDS];
static size_t record_count;
static char sentence[512];
static const agnss_position position = {48.1, 11.6, 520}, nowhere = {91.5, 0, 0};

static void load_records(void)
{
    for (const char *line = sample_sentences, *end; (end = strchr(line, '\n')); line = end + 1, record_count++) {
        require(record_count < MAX_RECORDS);
        require(!agnss_decode_packed(line, (size_t)(end - line), &packed[record_count]));
        require(!agnss_packed_to_record(&packed[record_count], &records[record_count]));
    }
    require(record_count > 0);
}

static void convert(agnss_packed *record, int sat_id)
{
    void *bytes = record->bytes;
    switch (record->type) {
    case AGNSS_GPS_EPHEMERIS: MEASURE(convert_gps_eph(sat_id, bytes, sentence)); break;
    case AGNSS_GLONASS_EPHEMERIS: MEASURE(convert_glonass_eph(sat_id, bytes, sentence)); break;
    case AGNSS_GALILEO_EPHEMERIS: MEASURE(convert_galileo_eph(sat_id, bytes, sentence)); break;
    case AGNSS_BEIDOU_EPHEMERIS: MEASURE(convert_beidou_eph(sat_id, bytes, sentence)); break;
    default: MEASURE(convert_gps_alm(sat_id, bytes, sentence));
    }
}

static void drop_in(void)
{
    for (size_t i = 0; i < record_count; i++) {
        convert(&packed[i], packed[i].sat_id);
        require(sentence[0] == '$');
        convert(&packed[i], 999);
        require(sentence[0] == 0);
    }
}

static void encoders(void)
{
    static agnss_record broken;
    for (size_t i = 0; i < record_count; i++) {
        MEASURE(status = agnss_encode_record(&records[i], sentence, sizeof sentence, NULL));
        require(!status);
        broken.type = records[i].type;
        MEASURE(status = agnss_encode_record(&broken, sentence, sizeof sentence, NULL));
        require(status);
    }
    MEASURE(status = agnss_encode_init_gps(NOON_MS, &position, sentence, sizeof sentence, NULL));
    require(!status);
    MEASURE(status = agnss_encode_init_gps(NOON_MS, &nowhere, sentence, sizeof sentence, NULL));
    require(status);
}

static agnss_injector injector;
static agnss_slot slots[MAX_RECORDS];
static uint64_t now_us;
static char held[MAX_RECORDS][AGNSS_SENTENCE_SIZE];
static size_t held_count;

/* Takes a sentence without its checksum. */
static void feed(const char *text)
{
    static size_t length;
    require(!agnss_finish_sentence(strcpy(sentence, text), sizeof sentence, &length));
    MEASURE(agnss_injector_feed(&injector, sentence, length, now_us));
}

static int starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Plays the receiver. Unless `changed` is negative it stores each record with that hex digit and one
 * more altered, so that some read back as damaged and some as newer. */
static void answer(const char *sent, size_t length, int changed)
{
    if (starts_with(sent, "$PSTMINITGPS")) {
        feed("$PSTMINITGPSOK");
        feed("$GPRMC,120000.000,A,4806.000,N,01136.000,E,0.1,9.6,060507,,");
    } else if (starts_with(sent, "$PSTMGET")) {
        feed("$PSTMVER,STAND-IN");
    } else if (starts_with(sent, "$PSTMDUMP")) {
        for (size_t i = 0; i < held_count; i++)
            if (held[i][5] == sent[9])
                feed(held[i]);
    } else {
        require(held_count < MAX_RECORDS);
        char *copy = memcpy(held[held_count++], sent, length);
        *strchr(copy, '*') = 0;
        char *digits = strrchr(copy, ',') + 1;
        if (changed >= 0 && (size_t)changed < strlen(digits)) {
            digits[changed] = digits[changed] == '9' ? 'a' : digits[changed] == 'f' ? '0' : (char)(digits[changed] + 1);
            digits[41] = digits[41] == '0' ? '1' : '0';
        }
    }
}

static void on_event(void *context, const agnss_event *event)
{
    (void)context, (void)event;
}

static void begin_injection(void)
{
    static agnss_link_options link;
    require(!agnss_link_options_default(&link, sizeof link));
    link.on_event = on_event;
    held_count = 0;
    MEASURE(status = agnss_injector_init(&injector, &link, slots, MAX_RECORDS));
}

/* Returns how many records were superseded. */
static uint32_t run_injection(int changed)
{
    static agnss_inject_options options;
    static agnss_inject_report result = {.size = sizeof result};
    static agnss_step step;

    require(!agnss_inject_options_default(&options, sizeof options));
    options.position = &position;
    options.max_resends = 0;
    MEASURE(status = agnss_injector_start(&injector, &options, NOON_MS, now_us));
    require(!status);
    do {
        MEASURE(status = agnss_injector_poll(&injector, now_us, &step));
        if (step.length > 0) {
            MEASURE(agnss_injector_written(&injector, step.length, now_us));
            answer(step.data, step.length, changed);
        } else {
            now_us = step.deadline_us;
        }
    } while (!step.done);
    MEASURE(agnss_injector_report(&injector, &result));
    require(result.total > 0 && (changed < 0 ? result.verified == result.total : status == AGNSS_ERROR_PARTIAL));
    return result.superseded;
}

static void injection(void)
{
    uint32_t superseded = 0;
    encoders();
    for (int changed = -1; changed < 128; changed++) {
        begin_injection();
        MEASURE(status = agnss_injector_refuse_stale(&injector, NOON_MS));
        for (size_t i = 0; i < record_count; i++) {
            MEASURE(status = agnss_injector_add_record(&injector, &records[i]));
            require(!status);
        }
        MEASURE(status = agnss_injector_add_record(&injector, &records[(size_t)(changed + 1) % record_count]));
        require(status);
        superseded += run_injection(changed);
    }
    require(superseded > 0);
}

static void bundle(void)
{
    static agnss_bundle_options options;
    static agnss_bundle_report result = {.size = sizeof result};
    size_t length = (size_t)(sample_bundle_end - sample_bundle);
    uint32_t superseded = 0;

    require(!agnss_bundle_options_default(&options, sizeof options));
    options.has_position = 1;
    MEASURE(status = agnss_bundle_name(AGNSS_RECEIVER_TESEO, NOON_MS, sentence, sizeof sentence, NULL));
    require(!status);
    for (int changed = -1; changed < 128; changed++) {
        begin_injection();
        MEASURE(status = agnss_injector_add_bundle(&injector, sample_bundle, 100, &options, NOON_MS, &result));
        require(status);
        MEASURE(status = agnss_injector_add_bundle(&injector, sample_bundle, length, &options, NOON_MS, &result));
        require(!status);
        superseded += run_injection(changed);
    }
    require(superseded > 0);
}

/* replay.c has the rest of the message injector's calls. */
static void messages(void)
{
    static agnss_message_injector message_injector;
    static agnss_message_slot message_slots[MAX_RECORDS];
    static agnss_link_options link;
    static agnss_record broken;
    static size_t length;

    require(!agnss_link_options_default(&link, sizeof link));
    link.receiver = AGNSS_RECEIVER_UBLOX;
    require(!agnss_message_injector_init(&message_injector, &link, message_slots, MAX_RECORDS));
    for (size_t i = 0; i < record_count; i++) {
        broken.type = records[i].type;
        MEASURE(status = agnss_ublox_encode_record(&broken, sentence, sizeof sentence, &length));
        require(status);
        MEASURE(status = agnss_ublox_encode_record(&records[i], held[i], sizeof held[i], &length));
        require(!status);
        MEASURE(status = agnss_message_injector_add(&message_injector, held[i], length - 1));
        require(status);
        MEASURE(status = agnss_message_injector_add(&message_injector, held[i], length));
        require(!status);
    }
}

static unsigned decoded, damaged;

static void on_message(void *context, const agnss_message *message)
{
    static agnss_nmea_fix fix = {.size = sizeof fix};
    static agnss_nmea_gsa gsa = {.size = sizeof gsa};
    static agnss_nmea_gsv gsv = {.size = sizeof gsv};
    static agnss_damage damage = {.size = sizeof damage};
    (void)context;
    decoded += !agnss_message_nmea_fix(message, &fix) + !agnss_message_nmea_gsa(message, &gsa)
             + !agnss_message_nmea_gsv(message, &gsv);
    damaged += !agnss_message_damage(message, &damage);
}

/* Each kind of sentence as it is, and then with each character in turn made wrong in two ways. */
static void nmea(void)
{
    static const char output[] =
        "$GPGGA,120000.000,4806.000,N,01136.000,E,1,07,1.0,520.0,M,47.1,M,2.0,0001\r\n"
        "$GPGLL,4806.000,N,01136.000,E,120000.000,A,A\r\n"
        "$GNGNS,120000.000,4806.000,N,01136.000,E,AA,08,1.1,520.0,47.1,,\r\n"
        "$GNGSA,A,3,07,02,26,27,,,,,,,,,1.8,1.0,1.5,1\r\n"
        "$GPGSV,1,1,02,07,79,048,42,02,51,062,43,1\r\n"
        "$GPRMC,120000.000,A,4806.000,N,01136.000,E,0.1,9.6,201226,3.1,E,A\r\n"
        "$GPVTG,9.6,T,,M,0.1,N,0.2,K,A\r\n"
        "$GPZDA,120000.000,20,12,2026,01,00\r\n";
    static agnss_decoder_options options = {.size = sizeof options, .unix_ms = NOON_MS};
    static agnss_parser parser;
    static char buffer[1024], altered[sizeof output];

    MEASURE(status = agnss_parser_init(&parser, &options, buffer, sizeof buffer, on_message, NULL));
    MEASURE(agnss_parser_add_nmea(&parser));
    MEASURE(agnss_parser_push(&parser, output, sizeof output - 1));
    require(decoded == 8 && damaged == 0);
    for (size_t i = 0; i < 2 * (sizeof output - 1); i++) {
        strcpy(altered, output)[i / 2] = i % 2 ? '9' : 'x';
        MEASURE(agnss_parser_push(&parser, altered, sizeof altered - 1));
    }
    MEASURE(agnss_parser_finish(&parser));
    require(damaged > 0);
}

int main(void)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } jobs[] = {{"drop-in", drop_in}, {"encoders", encoders}, {"injection", injection},
                {"bundle", bundle},   {"messages", messages}, {"nmea", nmea}};

    measure_init();
    load_records();
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        begin_job(jobs[i].name);
        jobs[i].run();
    }
    print_costs();
    return 0;
}
