/* Runs on the PC, and prints a generated EPO file for 2026-12-20. Its times, ids and checksums are right, but its
 * orbits are noise. It is for the simulator: never send it to a real receiver. */
#include <stdint.h>
#include <stdio.h>

/* The hours count from the start of GPS time. The day is the first of week 2450. */
enum { FIRST_HOUR = 2450 * 168, HOURS_PER_SET = 6, SATELLITES = 32, WORDS_BEFORE_CHECKSUM = 17 };

static void put_word(uint32_t word)
{
    for (int shift = 0; shift < 32; shift += 8)
        putchar((int)(word >> shift & 0xFF));
}

int main(void)
{
    for (uint32_t hour = FIRST_HOUR; hour < FIRST_HOUR + 24; hour += HOURS_PER_SET) {
        for (uint32_t id = 1; id <= SATELLITES; id++) {
            uint32_t word = hour | id << 24, checksum = 0;
            for (int index = 0; index < WORDS_BEFORE_CHECKSUM; index++, word = word * 1664525 + 1013904223) {
                put_word(word);
                checksum ^= word;
            }
            put_word(checksum);
        }
    }
    return fflush(stdout) != 0;
}
