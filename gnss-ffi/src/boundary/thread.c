/* What libagnss-core.a needs on an operating system, and what stable Rust has only with std. */
#include <stdint.h>

void *gnss_ffi_thread_state(void);
void gnss_ffi_trap(void);

/* Zeroed memory that belongs to the calling thread. bare.rs checks that its state fits. */
void *gnss_ffi_thread_state(void)
{
    static __thread uint64_t state[48];
    return state;
}

void gnss_ffi_trap(void)
{
    __builtin_trap();
}
