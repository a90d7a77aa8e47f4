/* Stands in for the UART, the clock and the receiver, so that the example runs in an emulator. It
 * prints what it is sent, keeps the records, and gives them back when asked for a dump. */
#include <agnss.h>
#include <string.h>

#include "board.h"

static uint64_t now_us;
static char held[8][AGNSS_SENTENCE_SIZE], output[1024];
static size_t held_count, output_start, output_end;

static int starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static void reply(const char *sentence)
{
    while (*sentence && output_end < sizeof output)
        output[output_end++] = *sentence++;
}

static void dump(const char *address)
{
    for (size_t i = 0; i < held_count; i++)
        if (starts_with(held[i], address))
            reply(held[i]);
}

/* It always takes a whole sentence, so it is always given one. */
size_t uart_write(const char *bytes, size_t length)
{
    console_write(bytes, length);
    if (starts_with(bytes, "$PSTMINITGPS"))
        reply("$PSTMINITGPSOK*40\r\n");
    else if (starts_with(bytes, "$PSTMGETSWVER"))
        reply("$PSTMVER,STAND-IN*11\r\n");
    else if (starts_with(bytes, "$PSTMDUMPEPHEMS"))
        dump("$PSTMEPHEM");
    else if (starts_with(bytes, "$PSTMDUMPALMANAC"))
        dump("$PSTMALMANAC");
    else if (held_count < sizeof held / sizeof *held && length < sizeof *held)
        memcpy(held[held_count++], bytes, length);
    return length;
}

size_t uart_read(char *bytes, size_t capacity)
{
    size_t count = 0;
    while (count < capacity && output_start < output_end)
        bytes[count++] = output[output_start++];
    if (output_start == output_end)
        output_start = output_end = 0;
    return count;
}

uint64_t clock_us(void)
{
    return now_us;
}

void sleep_until_us(uint64_t time_us)
{
    if (output_end == 0 && time_us > now_us)
        now_us = time_us;
}
