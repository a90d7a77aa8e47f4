/* Start-up code for a Cortex-M4. The console and the exit status go to the debugger or emulator by
 * semihosting. */
#include "board.h"

enum { SYS_WRITEC = 0x03, SYS_EXIT = 0x18, EXIT_NORMAL = 0x20026, EXIT_ERROR = 0x20023 };

extern uint32_t data_image[], data_start[], data_end[], bss_end[], stack_top[];
int main(void);
void reset(void);

static void semihost(uint32_t call, uintptr_t argument)
{
    register uint32_t r0 __asm__("r0") = call;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void console_write(const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        semihost(SYS_WRITEC, (uintptr_t)&bytes[i]);
}

static void fault(void)
{
    semihost(SYS_EXIT, EXIT_ERROR);
}

void reset(void)
{
    /* The hard-float calling convention needs the FPU on. */
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20;
    __asm__ volatile("dsb; isb");
    for (volatile uint32_t *to = data_start, *from = data_image; to < bss_end; to++)
        *to = to < data_end ? *from++ : 0;
    semihost(SYS_EXIT, main() == 0 ? EXIT_NORMAL : EXIT_ERROR);
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void), (*nmi)(void), (*hard_fault)(void);
} vectors = {stack_top, reset, fault, fault};
