/* Makes the calls of the transcript that gnss-ffi/tests/c_sender/transcripts.rs has recorded on the host, against the
 * simulated receivers. Each must give what it gave there, and each is measured. */
#include <agnss.h>
#include <string.h>

#include "measure.h"
#include "start.h"

enum { SYS_OPEN = 0x01, SYS_READ = 0x06, MODE_READ = 1 };
enum { CHUNK_SIZE = 512, SLOTS = 512 };

static struct {
    uint32_t letter, length;
    uint64_t time;
} entry;
static union {
    char bytes[1024];
    struct {
        uint32_t receiver, baud, has_position;
    } setup;
    uint64_t deadline_us;
    uint32_t count;
    agnss_status status;
} given;

static char bundle[48 * 1024];
static size_t bundle_length;
static union {
    char records[48 * 1024], page[256];
    agnss_message_slot slots[SLOTS];
} memory;

static enum { SENDER, MESSAGE_INJECTOR, SAVER } running;
static agnss_sender sender;
static agnss_message_injector injector;
static agnss_saver saver;
static agnss_status status;
/* The next run is fed frames that no receiver sends, which are a job of their own. */
static int has_nested_frames;

/* Makes the call of this name on whatever is running. */
#define CALL(name, ...)                                                                   \
    do {                                                                                  \
        if (running == SENDER)                                                            \
            MEASURE(status = agnss_sender_##name(&sender, __VA_ARGS__));                  \
        else if (running == SAVER)                                                        \
            MEASURE(status = agnss_saver_##name(&saver, __VA_ARGS__));                    \
        else                                                                              \
            MEASURE(status = agnss_message_injector_##name(&injector, __VA_ARGS__));      \
    } while (0)

static void start_sender(int in_place)
{
    static const struct {
        const char *job;
        const agnss_family *family;
    } families[] = {
        [AGNSS_RECEIVER_TESEO] = {"sender-teseo", &agnss_family_teseo},
        [AGNSS_RECEIVER_UBLOX] = {"sender-ublox", &agnss_family_ublox},
        [AGNSS_RECEIVER_UBLOX6] = {"sender-ublox6", &agnss_family_ublox6},
        [AGNSS_RECEIVER_CASIC] = {"sender-casic", &agnss_family_casic},
        [AGNSS_RECEIVER_MEDIATEK] = {"sender-mediatek", &agnss_family_mediatek},
        [AGNSS_RECEIVER_AIROHA] = {"sender-airoha", &agnss_family_airoha},
    };
    static agnss_sender_options options;
    static char name[AGNSS_BUNDLE_NAME_SIZE];
    const agnss_family *family = families[given.setup.receiver].family;

    running = SENDER;
    begin_job(has_nested_frames ? "nested-frames" : families[given.setup.receiver].job);
    has_nested_frames = 0;
    MEASURE(agnss_sender_options_default(&options, sizeof options));
    options.baud = given.setup.baud;
    options.has_position = given.setup.has_position;
    options.latitude_udeg = 48100000;
    options.longitude_udeg = 11600000;
    options.min_elevation_deg = -90;
    MEASURE(status = agnss_sender_init(&sender, family, &options, (int64_t)entry.time, 0, &memory, sizeof memory));
    require(!status);
    MEASURE(agnss_sender_bundle_name(&sender, name, sizeof name));
    if (in_place) {
        MEASURE(status = agnss_sender_start_in_place(&sender, bundle, bundle_length));
    } else {
        for (size_t at = 0, length; (length = bundle_length - at < CHUNK_SIZE ? bundle_length - at : CHUNK_SIZE); at += length)
            MEASURE(agnss_sender_add(&sender, bundle + at, length));
        MEASURE(status = agnss_sender_start(&sender));
    }
    require(!status);
}

static void on_event(void *context, const agnss_event *event)
{
    (void)context, (void)event;
}

static void start_message_injector(void)
{
    static const agnss_position position = {48.1, 11.6, 0};
    static agnss_link_options link;
    static agnss_inject_options options;
    int64_t unix_ms = (int64_t)entry.time;

    running = MESSAGE_INJECTOR;
    begin_job("messages");
    agnss_link_options_default(&link, sizeof link);
    link.receiver = given.setup.receiver;
    link.baud = given.setup.baud;
    link.on_event = on_event;
    agnss_inject_options_default(&options, sizeof options);
    options.position = given.setup.has_position ? &position : NULL;
    MEASURE(agnss_message_injector_init(&injector, &link, memory.slots, SLOTS));
    MEASURE(agnss_message_injector_add_bundle(&injector, bundle, bundle_length, NULL, unix_ms, NULL));
    MEASURE(status = agnss_message_injector_start(&injector, &options, unix_ms, 0));
    require(!status);
}

static int32_t erase(void *context)
{
    return context != NULL;
}

static int32_t write_page(void *context, uint32_t offset, const void *page, size_t size)
{
    (void)offset, (void)page, (void)size;
    return context != NULL;
}

static void start_saver(void)
{
    static agnss_saver_options options;
    int is_teseo = given.setup.receiver == AGNSS_RECEIVER_TESEO;
    const agnss_saver_family *family = is_teseo ? &agnss_saver_teseo : &agnss_saver_ublox;

    running = SAVER;
    begin_job(is_teseo ? "saver-teseo" : "saver-ublox");
    agnss_saver_options_default(&options, sizeof options);
    options.baud = given.setup.baud;
    options.erase = erase;
    options.write = write_page;
    MEASURE(status = agnss_saver_init(&saver, family, &options, (int64_t)entry.time, memory.page, sizeof memory.page));
    require(!status);
}

/* The entry is empty for the last step. Otherwise it has the deadline, and the bytes to write. */
static void poll(void)
{
    static agnss_step step;
    CALL(poll, entry.time, &step);
    require(step.done == (entry.length == 0));
    if (!step.done) {
        require(step.deadline_us == given.deadline_us && step.length == entry.length - 8);
        require(step.length == 0 || memcmp(step.data, given.bytes + 8, step.length) == 0);
    }
}

static void cancel(void)
{
    agnss_sender_cancel(running == SENDER ? &sender : NULL);
    agnss_saver_cancel(running == SAVER ? &saver : NULL);
    agnss_message_injector_cancel(running == MESSAGE_INJECTOR ? &injector : NULL);
}

static void end(void)
{
    static agnss_sender_report report = {.size = sizeof report};
    static agnss_sender_record record = {.size = sizeof record};
    static agnss_saver_report saved = {.size = sizeof saved};
    static agnss_inject_report injected = {.size = sizeof injected};

    require(status == given.status);
    if (running == SENDER) {
        MEASURE(agnss_sender_get_report(&sender, &report));
        MEASURE(status = agnss_sender_get_record(&sender, report.total - 1, &record));
        require(!status);
    } else if (running == SAVER) {
        MEASURE(agnss_saver_get_report(&saver, &saved));
    } else {
        MEASURE(agnss_message_injector_report(&injector, &injected));
    }
}

/* Returns 0 at the end of the file. */
static int read_exactly(intptr_t file, void *bytes, size_t length)
{
    uintptr_t request[] = {(uintptr_t)file, (uintptr_t)bytes, length};
    return length == 0 || semihost(SYS_READ, (uintptr_t)request) == 0;
}

int main(void)
{
    uintptr_t request[] = {(uintptr_t)TRANSCRIPT, MODE_READ, sizeof TRANSCRIPT - 1};
    intptr_t file = semihost(SYS_OPEN, (uintptr_t)request);

    require(file != -1);
    measure_init();
    while (read_exactly(file, &entry, sizeof entry)) {
        int is_bundle = entry.letter == 'B';
        require(entry.length <= (is_bundle ? sizeof bundle : sizeof given));
        require(read_exactly(file, is_bundle ? bundle : given.bytes, entry.length));
        switch (entry.letter) {
        case 'B': bundle_length = entry.length; break;
        case 'N': has_nested_frames = 1; break;
        case 'c': start_sender(0); break;
        case 'p': start_sender(1); break;
        case 'm': start_message_injector(); break;
        case 's': start_saver(); break;
        case 'P': poll(); break;
        case 'W': CALL(written, given.count, entry.time); break;
        case 'F': CALL(feed, given.bytes, entry.length, entry.time); break;
        case 'C': cancel(); break;
        case 'E': end(); break;
        default: require(!"a known letter");
        }
    }
    print_costs();
    return 0;
}
