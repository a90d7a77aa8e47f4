/* All that the example needs from its board. */
#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>
#include <stdint.h>

/* The debug console. */
void console_write(const char *bytes, size_t length);

/* The UART that leads to the receiver. Neither call waits, and each returns its count of bytes. */
size_t uart_write(const char *bytes, size_t length);
size_t uart_read(char *bytes, size_t capacity);

/* A steady clock, and sleep until a time on it or until the UART has input. */
uint64_t clock_us(void);
void sleep_until_us(uint64_t time_us);

#endif
