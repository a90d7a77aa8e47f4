/* Start-up code for a 32-bit RISC-V core. */
#include "start.h"

/* A debugger knows a semihosting call by these three instructions, uncompressed and within one page. */
intptr_t semihost(uint32_t call, uintptr_t argument)
{
    register uint32_t a0 __asm__("a0") = call;
    register uintptr_t a1 __asm__("a1") = argument;
    __asm__ volatile(".balign 16\n .option push\n .option norvc\n"
                     "slli zero, zero, 0x1f\n ebreak\n srai zero, zero, 7\n"
                     ".option pop"
                     : "+r"(a0) : "r"(a1) : "memory");
    return (intptr_t)a0;
}

__asm__(".pushsection .vectors, \"ax\"\n .option push\n .option arch, +zicsr\n"
        ".global reset\n"
        "reset: la sp, stack_top\n la t0, trap\n csrw mtvec, t0\n"
#ifdef __riscv_flen
        /* The FPU is off after a reset. */
        "li t0, 0x2000\n csrs mstatus, t0\n"
#endif
        "tail start_program\n"
        ".balign 4\n"
        "trap: tail fault\n"
        ".option pop\n .popsection");
