/* What QEMU's boards lack. By semihosting, files in QEMU's working folder stand for the modem and the flash. */
#include <string.h>

#include "../board.h"
#include "../start.h"

enum { SYS_OPEN = 0x01, SYS_CLOSE = 0x02, SYS_WRITE = 0x05, SYS_READ = 0x06, SYS_SEEK = 0x0A };
/* The modes "rb", "r+b" and "wb" of fopen. */
enum { MODE_READ = 1, MODE_UPDATE = 3, MODE_CREATE = 5 };

/* Each run starts at 2026-12-20T12:00:00Z, the time of the sample orbits. */
int64_t rtc_unix_ms(void)
{
    return INT64_C(1797768000000) + (int64_t)(clock_us() / 1000);
}

/* Reads or writes a part of a file, and returns the count of bytes. */
static size_t transfer(const char *path, uintptr_t mode, uint32_t offset, void *bytes, size_t length)
{
    uintptr_t open[] = {(uintptr_t)path, mode, strlen(path)};
    intptr_t file = semihost(SYS_OPEN, (uintptr_t)open);
    if (file == -1)
        return 0;
    uintptr_t seek[] = {(uintptr_t)file, offset}, data[] = {(uintptr_t)file, (uintptr_t)bytes, length};
    size_t left = length;
    if (semihost(SYS_SEEK, (uintptr_t)seek) == 0)
        left = (size_t)semihost(mode == MODE_READ ? SYS_READ : SYS_WRITE, (uintptr_t)data);
    semihost(SYS_CLOSE, (uintptr_t)&file);
    return left < length ? length - left : 0;
}

#define SERVER "server/"
static char requested[64];
static uint32_t downloaded;

void modem_get(const char *name)
{
    strcpy(requested, SERVER);
    strncat(requested, name, sizeof requested - sizeof SERVER);
    downloaded = 0;
}

size_t modem_read(void *bytes, size_t capacity)
{
    size_t count = transfer(requested, MODE_READ, downloaded, bytes, capacity);
    downloaded += count;
    return count;
}

static const char *const areas[] = {"flash-0", "flash-1"};

/* An area's file holds only what was written. The rest reads as erased. */
int flash_erase(unsigned area)
{
    return transfer(areas[area], MODE_CREATE, 0, "\xFF", 1) != 1;
}

int flash_write(unsigned area, uint32_t offset, const void *bytes, size_t length)
{
    return transfer(areas[area], MODE_UPDATE, offset, (void *)bytes, length) != length;
}

int flash_read(unsigned area, uint32_t offset, void *bytes, size_t length)
{
    transfer(areas[area], MODE_READ, offset, memset(bytes, 0xFF, length), length);
    return 0;
}

unsigned stored_bit(void)
{
    char digit = '0';
    transfer("flash-bit", MODE_READ, 0, &digit, 1);
    return digit == '1';
}

int store_bit(unsigned bit)
{
    return transfer("flash-bit", MODE_CREATE, 0, bit ? "1" : "0", 1) != 1;
}
