/* The UART's receive buffer and the sleep, for every board. */
#include "../board.h"
#include "hardware.h"

enum { RING_SIZE = 512, LONGEST_SLEEP_US = 1000000 };

static volatile uint8_t ring[RING_SIZE];
static volatile uint32_t stored, taken;

/* While the ring is full the next byte stays in the UART, and the interrupt is off. */
void uart_on_receive(void)
{
    for (int byte; stored - taken < RING_SIZE && (byte = uart_get()) >= 0; stored++)
        ring[stored % RING_SIZE] = (uint8_t)byte;
    if (stored - taken == RING_SIZE)
        uart_listen(0);
}

size_t uart_read(char *bytes, size_t capacity)
{
    size_t count = 0;
    for (; count < capacity && taken != stored; taken++)
        bytes[count++] = (char)ring[taken % RING_SIZE];
    interrupts_off();
    uart_listen(1);
    uart_on_receive();
    interrupts_on();
    return count;
}

size_t uart_write(const char *bytes, size_t length)
{
    size_t count = 0;
    while (count < length && uart_put((uint8_t)bytes[count]))
        count++;
    return count;
}

/* It wakes at least once a second, so that `clock_us` sees each wrap of a 32-bit timer. */
void sleep_until_us(uint64_t time_us)
{
    for (uint64_t now_us; taken == stored && (now_us = clock_us()) < time_us;) {
        /* With interrupts off, none can be missed between the test and the wait. */
        interrupts_off();
        set_alarm(time_us - now_us < LONGEST_SLEEP_US ? (uint32_t)(time_us - now_us) : LONGEST_SLEEP_US);
        if (taken == stored)
            wait_for_interrupt();
        interrupts_on();
    }
}
