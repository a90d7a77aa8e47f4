/* The library on the caller's memory: unset handles, buffers and members, and memory that a callback uses too.
 * What malloc gives is left unset on purpose, so that valgrind reports any use of it. */
#include <agnss_compat.h>

#include "epo_file.h"
#include "records.h"

#define IS(call, status) CHECK_FAILS(call, status, "")
#define RMC "$GPRMC,120000.000,A,4806.000,N,01136.000,E,0.1,9.6,201226,,,A*69\r\n"

enum { WORK_SIZE = 2048, OUTPUT_SIZE = 2048, UNTOUCHED = 0x5A };

static void *unset(size_t size)
{
    void *memory = malloc(size);
    REQUIRE(CHECK(memory != NULL));
    return memory;
}

/* Handles */

typedef enum { DECODER, PARSER, INJECTOR, MESSAGE_INJECTOR, SAVER, SENDER, KINDS } kind;

static const size_t sizes[KINDS] = {sizeof(agnss_decoder),          sizeof(agnss_parser), sizeof(agnss_injector),
                                    sizeof(agnss_message_injector), sizeof(agnss_saver),  sizeof(agnss_sender)};

typedef struct rig {
    kind kind;
    void *handle;
    /* Its buffer, slots or page. */
    void *work;
    /* What its first callback does. */
    void (*action)(struct rig *);
    /* The rig from whose callback it runs. */
    struct rig *outer;
    int callbacks;
} rig;

/* Every poll has this step, in a callback too. */
static agnss_step step;

static rig rig_of(kind kind, void (*action)(rig *), rig *outer)
{
    return (rig){kind, unset(sizes[kind]), unset(WORK_SIZE), action, outer, 0};
}

static void release(rig *self)
{
    free(self->handle);
    free(self->work);
}

static int32_t act(void *context)
{
    rig *self = context;
    if (self->callbacks++ == 0 && self->action)
        self->action(self);
    return 0;
}

static void on_message(void *context, const agnss_message *message)
{
    CHECK(message->kind == AGNSS_MESSAGE_RMC);
    act(context);
}

static void on_event(void *context, const agnss_event *event)
{
    CHECK(event->size == sizeof *event);
    act(context);
}

static void on_log(void *context, agnss_log_level level, const char *message)
{
    (void)level, (void)message;
    act(context);
}

static int32_t on_page(void *context, uint32_t offset, const void *page, size_t size)
{
    (void)offset, (void)page, (void)size;
    return act(context);
}

static agnss_status init(rig *self)
{
    agnss_decoder_options decoding = {.size = sizeof decoding, .unix_ms = NOON_MS};
    agnss_saver_options saving = {.size = sizeof saving, .erase = act, .write = on_page, .context = self};
    agnss_link_options link;
    CHECK_OK(agnss_link_options_default(&link, sizeof link));
    link.receiver = self->kind == INJECTOR ? AGNSS_RECEIVER_TESEO : AGNSS_RECEIVER_UBLOX;
    link.on_event = on_event;
    link.context = self;

    switch (self->kind) {
    case DECODER: return agnss_decoder_init(self->handle, &decoding, on_message, self);
    case PARSER: return agnss_parser_init(self->handle, &decoding, self->work, WORK_SIZE, on_message, self);
    case INJECTOR: return agnss_injector_init(self->handle, &link, self->work, WORK_SIZE / sizeof(agnss_slot));
    case MESSAGE_INJECTOR:
        return agnss_message_injector_init(self->handle, &link, self->work, WORK_SIZE / sizeof(agnss_message_slot));
    case SAVER: return agnss_saver_init(self->handle, &agnss_saver_teseo, &saving, NOON_MS, self->work, 8);
    default: return agnss_sender_init(self->handle, &agnss_family_teseo, NULL, NOON_MS, 0, self->work, WORK_SIZE);
    }
}

/* Initialises the handle, and uses it until it has called back. The sender does so only through the log. */
static void run(rig *self)
{
    REQUIRE(CHECK_OK(init(self)));
    switch (self->kind) {
    case DECODER: CHECK_OK(agnss_decoder_push(self->handle, RMC, strlen(RMC))); break;
    case PARSER:
        CHECK_OK(agnss_parser_add_nmea(self->handle));
        CHECK_OK(agnss_parser_push(self->handle, RMC, strlen(RMC)));
        break;
    case INJECTOR:
        CHECK_OK(agnss_injector_start(self->handle, NULL, NOON_MS, 0));
        CHECK_OK(agnss_injector_poll(self->handle, 0, &step));
        break;
    case MESSAGE_INJECTOR:
        CHECK_OK(agnss_message_injector_start(self->handle, NULL, NOON_MS, 0));
        CHECK_OK(agnss_message_injector_poll(self->handle, 0, &step));
        break;
    case SAVER: CHECK_OK(agnss_saver_poll(self->handle, 0, &step)); break;
    default:
        CHECK_OK(agnss_sender_start_without_records(self->handle));
        CHECK_OK(agnss_log_to_callback(AGNSS_LOG_TRACE, on_log, self));
        CHECK_OK(agnss_sender_feed(self->handle, RMC, strlen(RMC), 0));
        CHECK_OK(agnss_log_to_callback(AGNSS_LOG_TRACE, NULL, NULL));
    }
    /* A call from the log's own callback logs nothing. */
    if (self->kind == SENDER && self->outer && self->outer->kind == SENDER)
        CHECK(self->callbacks == 0);
    else
        CHECK(self->callbacks > 0);
}

/* Once its call has returned, a handle may be initialised again. */
static void run_each_kind(void (*action)(rig *), rig *outer)
{
    for (kind each = DECODER; each < KINDS; each++) {
        rig self = rig_of(each, action, outer);
        run(&self);
        CHECK_OK(init(&self));
        release(&self);
    }
}

static void run_fresh_handles(rig *self)
{
    run_each_kind(NULL, self);
}

static void a_callback_may_initialise_unset_memory(void)
{
    run_each_kind(run_fresh_handles, NULL);
}

static void initialise_a_copy(rig *self)
{
    rig copy = rig_of(self->kind, NULL, NULL);
    memcpy(copy.handle, self->handle, sizes[self->kind]);
    CHECK_OK(init(&copy));
    release(&copy);
}

static void memory_that_looks_like_a_running_handle_is_not_busy(void)
{
    run_each_kind(initialise_a_copy, NULL);
}

static void expect_all_running_to_be_busy(rig *self)
{
    for (; self; self = self->outer)
        IS(init(self), AGNSS_ERROR_BUSY);
}

static void a_handle_is_busy_in_its_own_callback(void)
{
    run_each_kind(expect_all_running_to_be_busy, NULL);
}

static void nest(rig *self)
{
    run_each_kind(expect_all_running_to_be_busy, self);
    expect_all_running_to_be_busy(self);
}

static void a_handle_is_busy_in_a_nested_callback_and_after_it(void)
{
    run_each_kind(nest, NULL);
}

static void poll_again(rig *self)
{
    IS(self->kind == INJECTOR ? agnss_injector_poll(self->handle, 0, &step)
       : self->kind == SAVER  ? agnss_saver_poll(self->handle, 0, &step)
                              : agnss_message_injector_poll(self->handle, 0, &step),
       AGNSS_ERROR_BUSY);
    CHECK(step.done);
}

static void a_callback_may_use_the_step_of_its_poll(void)
{
    for (kind each = INJECTOR; each <= SAVER; each++) {
        rig self = rig_of(each, poll_again, NULL);
        run(&self);
        CHECK(!step.done);
        release(&self);
    }
}

/* Work buffers */

static void a_parser_takes_unset_states(void)
{
    rig self = rig_of(PARSER, NULL, NULL);
    agnss_mediatek_state *mediatek = unset(sizeof *mediatek);
    agnss_unistar_state *unistar = unset(sizeof *unistar);
    CHECK_OK(init(&self));
    CHECK_OK(agnss_parser_add_nmea(self.handle));
    CHECK_OK(agnss_parser_add_mediatek(self.handle, mediatek));
    CHECK_OK(agnss_parser_add_unistar(self.handle, unistar));
    CHECK_OK(agnss_parser_push(self.handle, RMC, strlen(RMC)));
    CHECK_OK(agnss_parser_finish(self.handle));
    CHECK(self.callbacks == 1);
    free(mediatek);
    free(unistar);
    release(&self);
}

static void a_sender_keeps_records_in_an_unset_buffer(void)
{
    rig self = rig_of(SENDER, NULL, NULL);
    agnss_sender_record *record = unset(sizeof *record);
    FILE *stream = fopen("tests/bundles/teseo-1797768000.agb", "rb");
    char chunk[100];
    REQUIRE(CHECK(stream));
    CHECK_OK(init(&self));
    for (size_t length; (length = fread(chunk, 1, sizeof chunk, stream)) > 0;)
        CHECK_OK(agnss_sender_add(self.handle, chunk, length));
    CHECK_OK(agnss_sender_start(self.handle));
    record->size = sizeof *record;
    CHECK_OK(agnss_sender_get_record(self.handle, 1, record));
    CHECK(record->sat_id == 2 && record->is_ephemeris && record->sends == 0);
    fclose(stream);
    free(record);
    release(&self);
}

/* Outputs */

typedef agnss_status writer(char *buffer, size_t capacity, size_t *length);

static agnss_status teseo_record(char *buffer, size_t capacity, size_t *length)
{
    agnss_record record = ephemeris_of(5);
    return agnss_encode_record(&record, buffer, capacity, length);
}

static agnss_status ublox_record(char *buffer, size_t capacity, size_t *length)
{
    agnss_record record = ephemeris_of(5);
    return agnss_ublox_encode_record(&record, buffer, capacity, length);
}

static agnss_status casic_time(char *buffer, size_t capacity, size_t *length)
{
    return agnss_casic_encode_initial(NOON_MS, NULL, buffer, capacity, length);
}

static agnss_status epo_set(char *buffer, size_t capacity, size_t *length)
{
    unsigned char file[EPO_FILE_SIZE];
    make_epo_file(file);
    return agnss_epo_encode(AGNSS_RECEIVER_MEDIATEK, file, sizeof file, EPO_START_MS, buffer, capacity, length);
}

static agnss_status bundle_name(char *buffer, size_t capacity, size_t *length)
{
    return agnss_bundle_name(AGNSS_RECEIVER_TESEO, NOON_MS, buffer, capacity, length);
}

static agnss_status senders_bundle_name(char *buffer, size_t capacity, size_t *length)
{
    rig self = rig_of(SENDER, NULL, NULL);
    CHECK_OK(init(&self));
    agnss_status status = agnss_sender_bundle_name(self.handle, buffer, capacity);
    *length = strlen("teseo-1797768000.agb");
    release(&self);
    return status;
}

static agnss_status finished_sentence(char *buffer, size_t capacity, size_t *length)
{
    return agnss_finish_sentence(strcpy(buffer, "$PSTMCOLD"), capacity, length);
}

static agnss_status drop_in(char *buffer, size_t capacity, size_t *length)
{
    static gps_ephemeris_t empty;
    (void)capacity;
    convert_gps_eph(5, &empty, buffer);
    *length = strlen(buffer);
    return *length > 0 ? AGNSS_OK : AGNSS_ERROR_RANGE;
}

static int is_untouched_from(const char buffer[OUTPUT_SIZE], size_t start)
{
    while (start < OUTPUT_SIZE && buffer[start] == UNTOUCHED)
        start++;
    return start == OUTPUT_SIZE;
}

static void only_the_result_is_written_whatever_the_capacity(writer *write)
{
    char roomy[OUTPUT_SIZE];
    size_t length, *unset_length = unset(sizeof *unset_length);
    REQUIRE(CHECK_OK(write(memset(roomy, UNTOUCHED, sizeof roomy), sizeof roomy, &length)));
    CHECK(length > 0 && roomy[length] == 0 && is_untouched_from(roomy, length + 1));

    char *exact = unset(length + 1);
    CHECK_OK(write(exact, OUTPUT_SIZE, unset_length));
    CHECK(*unset_length == length && memcmp(exact, roomy, length + 1) == 0);
    free(exact);
    free(unset_length);
}

static void a_buffer_that_is_too_small_is_only_emptied(writer *write)
{
    char buffer[OUTPUT_SIZE];
    size_t length, needed;
    REQUIRE(CHECK_OK(write(buffer, sizeof buffer, &length)));
    IS(write(memset(buffer, UNTOUCHED, sizeof buffer), length, &needed), AGNSS_ERROR_BUFFER_TOO_SMALL);
    CHECK(needed == length && buffer[0] == 0 && is_untouched_from(buffer, 1));
}

static void convert_again(rig *self)
{
    static gps_ephemeris_t empty;
    CHECK(strncmp(self->work, "$PSTMEPHEM,5,", 13) == 0);
    convert_gps_eph(6, &empty, self->work);
}

static void the_log_may_use_the_output_of_the_drop_in(void)
{
    /* Its reserved bits are wrong, which is logged. */
    static gps_ephemeris_t doubtful = {.available = 1, .root_a = 2702000000u};
    rig self = {.work = unset(512), .action = convert_again};
    CHECK_OK(agnss_log_to_callback(AGNSS_LOG_WARNING, on_log, &self));
    convert_gps_eph(5, &doubtful, self.work);
    CHECK_OK(agnss_log_to_callback(AGNSS_LOG_WARNING, NULL, NULL));
    CHECK(strncmp(self.work, "$PSTMEPHEM,6,", 13) == 0);
    release(&self);
}

/* Inputs */

static void a_record_needs_only_its_own_member_and_bytes(void)
{
    agnss_record whole = ephemeris_of(5), *record = unset(sizeof *record), *unpacked = unset(sizeof *unpacked);
    agnss_packed full, *packed = unset(sizeof *packed);
    char expected[AGNSS_SENTENCE_SIZE], sentence[AGNSS_SENTENCE_SIZE];
    agnss_glonass_signs signs;
    uint32_t predicted;
    rig self = rig_of(INJECTOR, NULL, NULL);

    record->type = whole.type;
    record->data.gps_ephemeris = whole.data.gps_ephemeris;
    REQUIRE(CHECK_OK(agnss_packed_from_record(record, &full)));
    CHECK(full.length < sizeof full.bytes);
    memcpy(packed, &full, offsetof(agnss_packed, bytes) + full.length);

    CHECK_OK(agnss_encode_record(&whole, expected, sizeof expected, NULL));
    CHECK_OK(agnss_encode_packed(packed, sentence, sizeof sentence, NULL));
    CHECK_TEXT(sentence, expected);
    CHECK_OK(agnss_packed_to_record(packed, unpacked));
    CHECK_OK(agnss_packed_is_predicted(packed, &predicted));
    CHECK(unpacked->data.gps_ephemeris.prn == 5 && !predicted);
    IS(agnss_packed_glonass_signs(packed, &signs), AGNSS_ERROR_NO_DATA);
    CHECK_OK(init(&self));
    CHECK_OK(agnss_injector_add_packed(self.handle, packed));
    IS(agnss_injector_add_record(self.handle, record), AGNSS_ERROR_RANGE);
    packed->length = sizeof packed->bytes + 1;
    CHECK_FAILS(agnss_packed_to_record(packed, unpacked), AGNSS_ERROR_ARGUMENT, "length is 81");

    free(record);
    free(unpacked);
    free(packed);
    release(&self);
}

static void utc_parameters_need_no_reserved_member(void)
{
    agnss_status (*const encoders[])(const agnss_gps_utc *, void *, size_t, size_t *) = {agnss_ublox_encode_utc,
                                                                                         agnss_casic_encode_utc};
    const agnss_gps_utc whole = {3, 11, 2143, 57, 18, 137, 7, 18, 0};
    agnss_gps_utc *utc = memcpy(unset(sizeof *utc), &whole, offsetof(agnss_gps_utc, reserved));
    for (size_t i = 0; i < sizeof encoders / sizeof *encoders; i++) {
        char expected[AGNSS_MESSAGE_SIZE], frame[AGNSS_MESSAGE_SIZE];
        size_t expected_length, length;
        CHECK_OK(encoders[i](&whole, expected, sizeof expected, &expected_length));
        CHECK_OK(encoders[i](utc, frame, sizeof frame, &length));
        CHECK(length == expected_length && memcmp(frame, expected, length) == 0);
    }
    free(utc);
}

int main(void)
{
    writer *const may_refuse[] = {teseo_record, ublox_record, casic_time, epo_set, bundle_name, senders_bundle_name};

    a_callback_may_initialise_unset_memory();
    memory_that_looks_like_a_running_handle_is_not_busy();
    a_callback_may_use_the_step_of_its_poll();
    a_parser_takes_unset_states();
    a_sender_keeps_records_in_an_unset_buffer();
    for (size_t i = 0; i < sizeof may_refuse / sizeof *may_refuse; i++) {
        only_the_result_is_written_whatever_the_capacity(may_refuse[i]);
        a_buffer_that_is_too_small_is_only_emptied(may_refuse[i]);
    }
    only_the_result_is_written_whatever_the_capacity(finished_sentence);
    only_the_result_is_written_whatever_the_capacity(drop_in);
    the_log_may_use_the_output_of_the_drop_in();
    a_record_needs_only_its_own_member_and_bytes();
    utc_parameters_need_no_reserved_member();
    a_handle_is_busy_in_its_own_callback();
    a_handle_is_busy_in_a_nested_callback_and_after_it();
    return finish();
}
