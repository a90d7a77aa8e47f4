#include "measure.h"

#include <string.h>

#include "start.h"
#include "tracker.h"

enum { MAX_JOBS = 16 };

static struct job {
    const char *name, *deepest_call, *longest_call;
    uint32_t stack, instructions;
} jobs[MAX_JOBS], *job;

void give_up(const char *condition, int line)
{
    print_number("failed at line ", line);
    print(": ");
    print(condition);
    print("\nthe last error is: ");
    print(agnss_last_error());
    print("\n");
    fault();
}

void begin_job(const char *name)
{
    for (job = jobs; job->name && strcmp(job->name, name) != 0;)
        require(++job < jobs + MAX_JOBS - 1);
    job->name = name;
}

void note_cost(uint32_t stack, uint32_t ticks, const char *call)
{
    uint32_t instructions = (ticks + 1) * INSTRUCTIONS_PER_TICK;
    if (stack > job->stack) {
        job->stack = stack;
        job->deepest_call = call;
    }
    if (instructions > job->instructions) {
        job->instructions = instructions;
        job->longest_call = call;
    }
}

void print_costs(void)
{
    for (job = jobs; job->name; job++) {
        print(job->name);
        print_number(" ", (int32_t)job->stack);
        print_number(" ", (int32_t)job->instructions);
        print("   deepest: ");
        print(job->deepest_call);
        print("   longest: ");
        print(job->longest_call);
        print("\n");
    }
}

/* Takes 400 bytes of stack, and two instructions for each turn. */
__attribute__((naked)) static void spin(__attribute__((unused)) uint32_t turns)
{
    __asm__("sub sp, #400\n str r0, [sp]\n 1: subs r0, #1\n bne 1b\n add sp, #400\n bx lr");
}

void measure_init(void)
{
    /* The timer's reload value, and then its enable bit. */
    (&TIMER)[1] = TIMER = UINT32_MAX;
    (&TIMER)[-1] = 1;
    begin_job("known");
    MEASURE(spin(50000));
    require(job->stack == 400 && job->instructions >= 100000 && job->instructions < 100100);
    memset(job, 0, sizeof *job);
}
