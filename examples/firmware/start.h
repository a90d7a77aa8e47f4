/* Between start.c and the start-up code of each kind of core. */
#ifndef START_H
#define START_H

#include <stdint.h>

/* From sections.ld. */
extern uint32_t data_image[], data_start[], data_end[], bss_end[], stack_top[];

/* Asks the debugger or emulator for a service, and returns its answer. */
intptr_t semihost(uint32_t call, uintptr_t argument);

/* Sets up the RAM, runs main, and ends with its result. */
void start_program(void);

/* Ends with an error. */
void fault(void);

#endif
