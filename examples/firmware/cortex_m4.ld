/* Fits Arm's MPS2 boards AN385, AN386 and AN500, which QEMU emulates. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 512K
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 128K
}
INCLUDE sections.ld
