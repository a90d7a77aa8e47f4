/* The nRF51822 of the BBC micro:bit: UART 0, and timer 0 as both the clock and the alarm. */
#include "../board.h"
#include "hardware.h"

enum { UART = 0x40002000, TIMER = 0x40008000, UART_IRQ = 2, TIMER_IRQ = 8, TX_PIN = 24, RX_PIN = 25 };
enum { STARTRX = 0x000, STARTTX = 0x008, RXDRDY = 0x108, TXDRDY = 0x11C, INTENSET = 0x304, ENABLE = 0x500 };
enum { PSELTXD = 0x50C, PSELRXD = 0x514, RXD = 0x518, TXD = 0x51C, BAUDRATE = 0x524 };
enum { START = 0x000, CAPTURE0 = 0x040, COMPARE1 = 0x144, BITMODE = 0x508, PRESCALER = 0x510, CC0 = 0x540, CC1 = 0x544 };
enum { UART_ENABLED = 4, RXDRDY_INTERRUPT = 1 << 2, COMPARE1_INTERRUPT = 1 << 17, WIDTH_32 = 3, ONE_MHZ = 4 };

void board_init(uint32_t baud)
{
    REGISTER(TIMER + BITMODE) = WIDTH_32;
    REGISTER(TIMER + PRESCALER) = ONE_MHZ;
    REGISTER(TIMER + INTENSET) = COMPARE1_INTERRUPT;
    REGISTER(TIMER + START) = 1;
    nvic_enable(TIMER_IRQ, 1);

    REGISTER(UART + ENABLE) = UART_ENABLED;
    REGISTER(UART + PSELTXD) = TX_PIN;
    REGISTER(UART + PSELRXD) = RX_PIN;
    /* A fraction of 16 MHz, of which the upper 20 bits count. */
    REGISTER(UART + BAUDRATE) = ((uint32_t)(((uint64_t)baud << 32) / 16000000) + 0x800) & 0xFFFFF000;
    REGISTER(UART + INTENSET) = RXDRDY_INTERRUPT;
    REGISTER(UART + STARTRX) = 1;
    REGISTER(UART + STARTTX) = 1;
    uart_listen(1);
}

int uart_get(void)
{
    if (!REGISTER(UART + RXDRDY))
        return -1;
    REGISTER(UART + RXDRDY) = 0;
    return (uint8_t)REGISTER(UART + RXD);
}

/* TXDRDY says that a byte has left, so it is not set before the first. */
int uart_put(uint8_t byte)
{
    static int has_sent;
    if (has_sent && !REGISTER(UART + TXDRDY))
        return 0;
    has_sent = 1;
    REGISTER(UART + TXDRDY) = 0;
    REGISTER(UART + TXD) = byte;
    return 1;
}

void uart_listen(int on)
{
    nvic_enable(UART_IRQ, on);
}

static uint32_t timer_us(void)
{
    REGISTER(TIMER + CAPTURE0) = 1;
    return REGISTER(TIMER + CC0);
}

uint64_t clock_us(void)
{
    static uint64_t now_us;
    now_us += (uint32_t)(timer_us() - (uint32_t)now_us);
    return now_us;
}

/* The timer interrupts only on equality. If it has already passed the value, the interrupt is raised here. */
void set_alarm(uint32_t delay_us)
{
    uint32_t start_us = timer_us();
    REGISTER(TIMER + CC1) = start_us + delay_us;
    if (timer_us() - start_us >= delay_us)
        REGISTER(NVIC_SET_PENDING) = 1u << TIMER_IRQ;
}

static void on_alarm(void)
{
    REGISTER(TIMER + COMPARE1) = 0;
}

BOARD_VECTORS = {[VECTOR(UART_IRQ)] = uart_on_receive, [VECTOR(TIMER_IRQ)] = on_alarm};
