/* The emulated microcontroller: a Cortex-M0 with flash, RAM and one block of registers. */
#ifndef FIRMWARE_MACHINE_H
#define FIRMWARE_MACHINE_H

#include <stdint.h>

/* target/memory.ld has the first four too. */
enum {
    MACHINE_FLASH = 0x00000000,
    MACHINE_FLASH_SIZE = 0x8000,
    MACHINE_RAM = 0x20000000,
    MACHINE_RAM_SIZE = 0x1000,
    MACHINE_IO = 0x40000000,
    MACHINE_IO_SIZE = 0x1000
};

typedef struct {
    /* Straps, which describe the board. */
    uint32_t chip; /* its place in EACH_CHIP */
    uint32_t backlight_leds, sub_leds, flash_leds;

    uint32_t event; /* read: the next handset_event */
    uint32_t done;  /* write the event's bdled_status, then wait for the next with WFI */
    uint32_t delay; /* write: sleeps for this many microseconds */

    /* An I2C controller with DMA. */
    uint32_t tx, tx_length, rx, rx_length;
    uint32_t start;  /* write the address: does the transfer */
    uint32_t result; /* read: 0 if it succeeded */
} machine_registers;

#endif
