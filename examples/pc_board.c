/* A PC as the board of the firmware guide's assist.c. A serial port at 115200 baud is its UART, and a folder of bundles
 * stands for its modem: pc_board PORT FOLDER UNIX_SECONDS LAT LON */
#define _DEFAULT_SOURCE
#include <agnss.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

agnss_status assist(int64_t unix_ms, int32_t latitude_udeg, int32_t longitude_udeg);

static int port;
static FILE *download;

void modem_get(const char *name)
{
    printf("fetching %s\n", name);
    if (!(download = fopen(name, "rb")))
        perror(name);
}

size_t modem_read(void *bytes, size_t capacity) { return download ? fread(bytes, 1, capacity, download) : 0; }

size_t uart_read(char *bytes, size_t capacity)
{
    ssize_t count = read(port, bytes, capacity);
    return count > 0 ? (size_t)count : 0;
}

size_t uart_write(const char *bytes, size_t length)
{
    ssize_t count = write(port, bytes, length);
    return count > 0 ? (size_t)count : 0;
}

uint64_t clock_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

void sleep_until_input_or(uint64_t time_us)
{
    struct pollfd input = {port, POLLIN, 0};
    uint64_t now = clock_us(), wait_us = time_us > now ? time_us - now : 0;
    poll(&input, 1, wait_us < 1000000 ? (int)(wait_us + 999) / 1000 : 1000);
}

int main(int argc, char **argv)
{
    struct termios mode;

    if (argc != 6)
        return fprintf(stderr, "usage: %s PORT FOLDER UNIX_SECONDS LAT LON\n", argv[0]), 2;
    if ((port = open(argv[1], O_RDWR | O_NOCTTY | O_NONBLOCK)) < 0 || tcgetattr(port, &mode) != 0)
        return perror(argv[1]), 1;
    cfmakeraw(&mode);
    cfsetspeed(&mode, B115200);
    mode.c_cflag |= CLOCAL | CREAD;
    if (tcsetattr(port, TCSANOW, &mode) != 0)
        return perror(argv[1]), 1;
    if (chdir(argv[2]) != 0)
        return perror(argv[2]), 1;

    agnss_status status = assist(atoll(argv[3]) * 1000, (int32_t)(atof(argv[4]) * 1e6), (int32_t)(atof(argv[5]) * 1e6));
    puts(agnss_status_name(status));
    return status != AGNSS_OK;
}
