/* Gives a bundle to the firmware's sender, and copies to the output all that the sender writes to the receiver:
 *   send PORT FAMILY FOLDER UNIX_S TIME_ACCURACY_MS LATITUDE LONGITUDE HEIGHT_M POSITION_ACCURACY_M */
#define _DEFAULT_SOURCE
#include <poll.h>
#include <unistd.h>

#include "sim/port.h"

static agnss_sender sender;
static char records[32 * 1024], chunk[256];

static const agnss_family *family_named(const char *name)
{
    static const struct {
        const char *name;
        const agnss_family *family;
    } families[] = {
        {"teseo", &agnss_family_teseo},
        {"ublox", &agnss_family_ublox},
        {"casic", &agnss_family_casic},
        {"ublox6", &agnss_family_ublox6},
    };
    for (size_t index = 0; index < sizeof families / sizeof *families; index++)
        if (strcmp(name, families[index].name) == 0)
            return families[index].family;
    return NULL;
}

static void add_bundle(const char *folder)
{
    char name[AGNSS_BUNDLE_NAME_SIZE];
    REQUIRE(CHECK_OK(agnss_sender_bundle_name(&sender, name, sizeof name)) && CHECK(chdir(folder) == 0));
    FILE *file = fopen(name, "rb");
    REQUIRE(CHECK(file));
    for (size_t length; (length = fread(chunk, 1, sizeof chunk, file)) > 0;)
        REQUIRE(CHECK_OK(agnss_sender_add(&sender, chunk, length)));
    fclose(file);
}

static agnss_status run(int port)
{
    for (;;) {
        agnss_step step;
        ssize_t count = read(port, chunk, sizeof chunk);
        agnss_sender_feed(&sender, chunk, count > 0 ? (size_t)count : 0, now_us());
        agnss_status status = agnss_sender_poll(&sender, now_us(), &step);
        if (step.done)
            return status;
        if (step.length > 0 && (count = write(port, step.data, step.length)) > 0) {
            fwrite(step.data, 1, (size_t)count, stdout);
            agnss_sender_written(&sender, (size_t)count, now_us());
        } else {
            poll(&(struct pollfd){port, POLLIN, 0}, 1, 1);
        }
    }
}

int main(int count, char **arguments)
{
    agnss_sender_options options;
    REQUIRE(CHECK(count == 10));
    agnss_sender_options_default(&options, sizeof options);
    options.baud = 115200;
    int port = open_port(arguments[1], options.baud);
    options.time_accuracy_ms = (uint32_t)atol(arguments[5]);
    options.has_position = 1;
    options.latitude_udeg = (int32_t)(1e6 * atof(arguments[6]));
    options.longitude_udeg = (int32_t)(1e6 * atof(arguments[7]));
    options.altitude_m = atoi(arguments[8]);
    options.position_accuracy_m = (uint32_t)atol(arguments[9]);
    const agnss_family *family = family_named(arguments[2]);
    int64_t unix_ms = 1000 * atoll(arguments[4]);
    REQUIRE(CHECK_OK(agnss_sender_init(&sender, family, &options, unix_ms, now_us(), records, sizeof records)));
    add_bundle(arguments[3]);
    REQUIRE(CHECK_OK(agnss_sender_start(&sender)));
    CHECK_OK(run(port));
    return finish();
}
