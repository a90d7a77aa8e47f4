/* Fits Arm's MPS2 AN505 board, which QEMU emulates. These are the addresses of the secure state. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x10000000, LENGTH = 512K
    RAM (rw)   : ORIGIN = 0x38000000, LENGTH = 128K
}
INCLUDE sections.ld
