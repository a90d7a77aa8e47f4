/* Between the code that all boards share and each board's registers. */
#ifndef HARDWARE_H
#define HARDWARE_H

#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))

/* The next byte that the UART has received, or -1. */
int uart_get(void);
/* Returns 0 if the UART cannot take the byte yet. */
int uart_put(uint8_t byte);
/* Switches the interrupt for received bytes on or off. */
void uart_listen(int on);
/* That interrupt's handler. */
void uart_on_receive(void);

/* Raises an interrupt after this time, which is from 1 us to 1 s. */
void set_alarm(uint32_t delay_us);

/* `wait_for_interrupt` also ends while interrupts are off. The handler then runs once they are on. */
#ifdef __riscv
#define CSR(instruction) ".option push\n .option arch, +zicsr\n" instruction "\n .option pop"
#define interrupts_off() __asm__ volatile(CSR("csrci mstatus, 8") ::: "memory")
#define interrupts_on() __asm__ volatile(CSR("csrsi mstatus, 8") ::: "memory")
#else
#define interrupts_off() __asm__ volatile("cpsid i" ::: "memory")
#define interrupts_on() __asm__ volatile("cpsie i" ::: "memory")

/* The table in cortex_m.c ends with the hard fault, and the first interrupt comes 12 entries later. */
#define VECTOR(irq) (12 + (irq))
#define BOARD_VECTORS __attribute__((section(".vectors.board"), used)) static void (*const vectors[])(void)

#define NVIC_SET_ENABLE 0xE000E100
#define NVIC_CLEAR_ENABLE 0xE000E180
#define NVIC_SET_PENDING 0xE000E200

static inline void nvic_enable(unsigned irq, int on)
{
    REGISTER((on ? NVIC_SET_ENABLE : NVIC_CLEAR_ENABLE) + irq / 32 * 4) = 1u << irq % 32;
}
#endif
#define wait_for_interrupt() __asm__ volatile("wfi" ::: "memory")

#endif
