/* Measures the deepest stack and the most instructions of each job's calls, on QEMU's MPS2 board.
 *
 * Before a call the free stack is filled with a pattern; afterwards the lowest word that has changed gives the
 * depth. Under `-icount shift=0` an instruction takes 1 ns, so the board's timer counts them, 40 to a tick. */
#ifndef MEASURE_H
#define MEASURE_H

#include <stddef.h>
#include <stdint.h>

enum { PAINTED_WORDS = 1024, INSTRUCTIONS_PER_TICK = 40 };
#define PATTERN 0x5AFE57ACu
/* It counts down. */
#define TIMER (*(volatile uint32_t *)0x40000004)

#define MEASURE(call)                                                     \
    do {                                                                  \
        volatile uint32_t *top, *word;                                    \
        __asm__ volatile("mov %0, sp" : "=r"(top));                       \
        for (word = top - PAINTED_WORDS; word < top; word++)              \
            *word = PATTERN;                                              \
        uint32_t ticks = TIMER;                                           \
        call;                                                             \
        ticks -= TIMER;                                                   \
        for (word = top - PAINTED_WORDS; word < top && *word == PATTERN;) \
            word++;                                                       \
        note_cost((uint32_t)(top - word) * 4, ticks, #call);              \
    } while (0)

/* Starts the timer, and checks both measures on code whose cost is known. */
void measure_init(void);
/* The calls from now on belong to this job. */
void begin_job(const char *name);
void note_cost(uint32_t stack, uint32_t ticks, const char *call);
/* Prints a line for each job: its name, its stack and its instructions, and then the calls that took them. */
void print_costs(void);

/* Ends the program unless the condition holds. A job that did not do its work would look cheap. */
#define require(condition) ((condition) ? (void)0 : give_up(#condition, __LINE__))
void give_up(const char *condition, int line);

#endif
