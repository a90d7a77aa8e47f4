/* Arm's MPS2 boards: the CMSDK UART 0, timer 0 as the clock, and timer 1 as the alarm. */
#include "../board.h"
#include "hardware.h"

#if __ARM_ARCH >= 8 /* AN505 */
enum { UART = 0x50200000, CLOCK = 0x50000000, ALARM = 0x50001000, UART_IRQ = 32, ALARM_IRQ = 4, TICKS_PER_US = 20 };
#else /* AN385, AN386 and AN500 */
enum { UART = 0x40004000, CLOCK = 0x40000000, ALARM = 0x40001000, UART_IRQ = 0, ALARM_IRQ = 9, TICKS_PER_US = 25 };
#endif

enum { UART_DATA = 0x0, UART_STATE = 0x4, UART_CTRL = 0x8, UART_INTCLEAR = 0xC, UART_BAUDDIV = 0x10 };
enum { TX_FULL = 1, RX_FULL = 2, TX_ENABLE = 1, RX_ENABLE = 2, RX_INTERRUPT_ENABLE = 8, RX_INTERRUPT = 2 };
enum { TIMER_CTRL = 0x0, TIMER_VALUE = 0x4, TIMER_RELOAD = 0x8, TIMER_INTCLEAR = 0xC };
enum { TIMER_ENABLE = 1, TIMER_INTERRUPT_ENABLE = 8 };

void board_init(uint32_t baud)
{
    REGISTER(CLOCK + TIMER_RELOAD) = UINT32_MAX;
    REGISTER(CLOCK + TIMER_VALUE) = UINT32_MAX;
    REGISTER(CLOCK + TIMER_CTRL) = TIMER_ENABLE;
    REGISTER(UART + UART_BAUDDIV) = TICKS_PER_US * 1000000 / baud;
    REGISTER(UART + UART_CTRL) = TX_ENABLE | RX_ENABLE | RX_INTERRUPT_ENABLE;
    nvic_enable(ALARM_IRQ, 1);
    uart_listen(1);
}

int uart_get(void)
{
    REGISTER(UART + UART_INTCLEAR) = RX_INTERRUPT;
    return REGISTER(UART + UART_STATE) & RX_FULL ? (uint8_t)REGISTER(UART + UART_DATA) : -1;
}

int uart_put(uint8_t byte)
{
    if (REGISTER(UART + UART_STATE) & TX_FULL)
        return 0;
    REGISTER(UART + UART_DATA) = byte;
    return 1;
}

void uart_listen(int on)
{
    nvic_enable(UART_IRQ, on);
}

/* The timer counts down, and wraps in about 3 minutes. */
uint64_t clock_us(void)
{
    static uint64_t ticks;
    ticks += (uint32_t)(~REGISTER(CLOCK + TIMER_VALUE) - (uint32_t)ticks);
    return ticks / TICKS_PER_US;
}

void set_alarm(uint32_t delay_us)
{
    REGISTER(ALARM + TIMER_CTRL) = 0;
    REGISTER(ALARM + TIMER_RELOAD) = UINT32_MAX;
    REGISTER(ALARM + TIMER_VALUE) = delay_us * TICKS_PER_US;
    REGISTER(ALARM + TIMER_CTRL) = TIMER_ENABLE | TIMER_INTERRUPT_ENABLE;
}

static void on_alarm(void)
{
    REGISTER(ALARM + TIMER_CTRL) = 0;
    REGISTER(ALARM + TIMER_INTCLEAR) = 1;
}

BOARD_VECTORS = {[VECTOR(UART_IRQ)] = uart_on_receive, [VECTOR(ALARM_IRQ)] = on_alarm};
