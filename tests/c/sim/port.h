/* A serial port that the test itself reads and writes. Define _DEFAULT_SOURCE first. */
#ifndef PORT_H
#define PORT_H

#include <fcntl.h>
#include <termios.h>
#include <time.h>

#include "../check.h"

static inline uint64_t now_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_BOOTTIME, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

/* It returns 0 if the port has that rate now, and its unread input is dropped. */
static inline int set_port_baud(int descriptor, uint32_t baud)
{
    static const struct {
        uint32_t baud;
        speed_t speed;
    } rates[] = {{4800, B4800},     {9600, B9600},     {19200, B19200},   {38400, B38400},  {57600, B57600},
                 {115200, B115200}, {230400, B230400}, {460800, B460800}, {921600, B921600}};
    struct termios mode;

    for (size_t index = 0; index < sizeof rates / sizeof *rates; index++) {
        if (rates[index].baud != baud || tcgetattr(descriptor, &mode) != 0)
            continue;
        cfmakeraw(&mode);
        cfsetspeed(&mode, rates[index].speed);
        return tcsetattr(descriptor, TCSANOW, &mode) || tcflush(descriptor, TCIFLUSH);
    }
    return -1;
}

static inline int open_port(const char *path, uint32_t baud)
{
    int descriptor = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
    REQUIRE(CHECK(descriptor >= 0 && set_port_baud(descriptor, baud) == 0));
    return descriptor;
}

#endif
