/* QEMU's RISC-V board `virt`: a 16550 UART behind the PLIC, and the machine timer. */
#include "../board.h"
#include "../start.h"
#include "hardware.h"

#define UART ((volatile uint8_t *)0x10000000)
enum { DATA = 0, IER = 1, FCR = 2, LCR = 3, LSR = 5, DIVISOR_LOW = 0, DIVISOR_HIGH = 1 };
enum { DIVISOR_ACCESS = 0x80, EIGHT_BITS = 3, FIFO_ENABLE = 1, RX_READY = 0x01, TX_EMPTY = 0x20 };
enum { UART_HZ = 3686400, UART_IRQ = 10 };
enum { PLIC_PRIORITY = 0x0C000000, PLIC_ENABLE = 0x0C002000, PLIC_THRESHOLD = 0x0C200000, PLIC_CLAIM = 0x0C200004 };
enum { MTIMECMP = 0x02004000, MTIME = 0x0200BFF8, TICKS_PER_US = 10 };
enum { TIMER_INTERRUPT = 7, EXTERNAL_INTERRUPT = 11 };
#define CAUSE_IS_INTERRUPT 0x80000000u

/* The order of the writes avoids an early interrupt between them. */
static void set_compare(uint64_t ticks)
{
    REGISTER(MTIMECMP + 4) = UINT32_MAX;
    REGISTER(MTIMECMP) = (uint32_t)ticks;
    REGISTER(MTIMECMP + 4) = (uint32_t)(ticks >> 32);
}

__attribute__((interrupt, aligned(4))) static void on_trap(void)
{
    uint32_t cause;
    __asm__ volatile(CSR("csrr %0, mcause") : "=r"(cause));
    if (cause == (CAUSE_IS_INTERRUPT | TIMER_INTERRUPT)) {
        set_compare(UINT64_MAX);
    } else if (cause == (CAUSE_IS_INTERRUPT | EXTERNAL_INTERRUPT)) {
        uint32_t source = REGISTER(PLIC_CLAIM);
        uart_on_receive();
        REGISTER(PLIC_CLAIM) = source;
    } else {
        fault();
    }
}

void board_init(uint32_t baud)
{
    uint32_t divisor = UART_HZ / 16 / baud;
    UART[LCR] = DIVISOR_ACCESS;
    UART[DIVISOR_LOW] = (uint8_t)divisor;
    UART[DIVISOR_HIGH] = (uint8_t)(divisor >> 8);
    UART[LCR] = EIGHT_BITS;
    UART[FCR] = FIFO_ENABLE;
    REGISTER(PLIC_PRIORITY + 4 * UART_IRQ) = 1;
    REGISTER(PLIC_ENABLE) = 1u << UART_IRQ;
    REGISTER(PLIC_THRESHOLD) = 0;
    set_compare(UINT64_MAX);
    __asm__ volatile(CSR("csrw mtvec, %0\n csrw mie, %1") ::"r"(on_trap), "r"(1u << TIMER_INTERRUPT | 1u << EXTERNAL_INTERRUPT));
    uart_listen(1);
    interrupts_on();
}

int uart_get(void)
{
    return UART[LSR] & RX_READY ? UART[DATA] : -1;
}

int uart_put(uint8_t byte)
{
    if (!(UART[LSR] & TX_EMPTY))
        return 0;
    UART[DATA] = byte;
    return 1;
}

void uart_listen(int on)
{
    UART[IER] = on != 0;
}

static uint64_t timer_ticks(void)
{
    uint32_t high, low;
    do {
        high = REGISTER(MTIME + 4);
        low = REGISTER(MTIME);
    } while (high != REGISTER(MTIME + 4));
    return (uint64_t)high << 32 | low;
}

uint64_t clock_us(void)
{
    return timer_ticks() / TICKS_PER_US;
}

void set_alarm(uint32_t delay_us)
{
    set_compare(timer_ticks() + delay_us * TICKS_PER_US);
}
