/* All that the tracker needs from its board. The folder boards/ has these calls for QEMU's machines. */
#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>
#include <stdint.h>

/* Starts the clock, and the UART at this rate. */
void board_init(uint32_t baud);

/* The debug console. */
void console_write(const char *bytes, size_t length);

/* The UART that leads to the receiver. Neither call waits, and each returns its count of bytes. */
size_t uart_write(const char *bytes, size_t length);
size_t uart_read(char *bytes, size_t capacity);

/* A clock that never steps or wraps. The sleep ends at a time on that clock, or sooner if the UART has input. */
uint64_t clock_us(void);
void sleep_until_us(uint64_t time_us);

/* The date and time, from a real-time clock or from the network. */
int64_t rtc_unix_ms(void);

/* Requests a file from the server of `agnss publish`. `modem_read` gives its next bytes, and returns 0 at its
 * end, or if there is no coverage. */
void modem_get(const char *name);
size_t modem_read(void *bytes, size_t capacity);

/* For snapshot.c alone: two areas of flash, numbered 0 and 1. Each call returns 0 if it worked. */
enum { FLASH_PAGE_SIZE = 256, FLASH_AREA_SIZE = 16 * 1024 };
int flash_erase(unsigned area);
int flash_write(unsigned area, uint32_t offset, const void *bytes, size_t length);
int flash_read(unsigned area, uint32_t offset, void *bytes, size_t length);

/* For snapshot.c alone: one bit that outlasts a power cut, as in an EEPROM. It is 0 on a new board. */
unsigned stored_bit(void);
int store_bit(unsigned bit);

#endif
