/* Gives a bundle to the firmware's sender, and copies to the output all that the sender writes to the receiver:
 *   send PORT FAMILY FOLDER UNIX_S LATITUDE LONGITUDE */
#define _DEFAULT_SOURCE
#include <agnss.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static agnss_sender sender;
static char records[32 * 1024], chunk[256];

static void require(int holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "send: failed at: %s\n", what);
        exit(1);
    }
}

static uint64_t clock_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

static const agnss_family *family_named(const char *name)
{
    static const struct {
        const char *name;
        const agnss_family *family;
    } families[] = {{"teseo", &agnss_family_teseo}, {"ublox", &agnss_family_ublox}, {"casic", &agnss_family_casic}};
    for (size_t index = 0; index < sizeof families / sizeof *families; index++)
        if (strcmp(name, families[index].name) == 0)
            return families[index].family;
    return NULL;
}

static int open_port(const char *path)
{
    struct termios settings;
    int port = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
    require(port >= 0 && tcgetattr(port, &settings) == 0, path);
    cfmakeraw(&settings);
    cfsetspeed(&settings, B115200);
    require(tcsetattr(port, TCSANOW, &settings) == 0, path);
    return port;
}

static void add_bundle(const char *folder)
{
    char name[AGNSS_BUNDLE_NAME_SIZE];
    require(agnss_sender_bundle_name(&sender, name, sizeof name) == AGNSS_OK && chdir(folder) == 0, folder);
    FILE *file = fopen(name, "rb");
    require(file != NULL, name);
    for (size_t length; (length = fread(chunk, 1, sizeof chunk, file)) > 0;)
        require(agnss_sender_add(&sender, chunk, length) == AGNSS_OK, name);
    fclose(file);
}

static agnss_status run(int port)
{
    for (;;) {
        agnss_step step;
        ssize_t count = read(port, chunk, sizeof chunk);
        agnss_sender_feed(&sender, chunk, count > 0 ? (size_t)count : 0, clock_us());
        agnss_status status = agnss_sender_poll(&sender, clock_us(), &step);
        if (step.done)
            return status;
        if (step.length > 0 && (count = write(port, step.data, step.length)) > 0) {
            fwrite(step.data, 1, (size_t)count, stdout);
            agnss_sender_written(&sender, (size_t)count, clock_us());
        } else {
            poll(&(struct pollfd){port, POLLIN, 0}, 1, 1);
        }
    }
}

int main(int count, char **arguments)
{
    agnss_sender_options options;
    require(count == 7, "the count of arguments");
    int port = open_port(arguments[1]);
    agnss_sender_options_default(&options, sizeof options);
    options.baud = 115200;
    options.has_position = 1;
    options.latitude_udeg = (int32_t)(1e6 * atof(arguments[5]));
    options.longitude_udeg = (int32_t)(1e6 * atof(arguments[6]));
    const agnss_family *family = family_named(arguments[2]);
    int64_t unix_ms = 1000 * atoll(arguments[4]);
    require(agnss_sender_init(&sender, family, &options, unix_ms, clock_us(), records, sizeof records) == AGNSS_OK,
            arguments[2]);
    add_bundle(arguments[3]);
    require(agnss_sender_start(&sender) == AGNSS_OK, "the start");
    require(run(port) == AGNSS_OK, "the injection");
    return 0;
}
