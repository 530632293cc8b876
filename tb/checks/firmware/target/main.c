/* The example handset on the emulated Cortex-M0: start-up code, a port and the main loop. */
#include "checks/firmware/machine.h"
#include "handset.h"

/* memory.ld places these. */
extern volatile machine_registers io;
extern char stack_top[];

void reset(void);

__attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*reset)(void);
} vectors = {stack_top, reset};

static int transfer(void *user, uint8_t address, const uint8_t *tx, size_t tx_length,
                    uint8_t *rx, /* NOLINT(readability-non-const-parameter): DMA writes it */
                    size_t rx_length) {
    (void)user;
    io.tx = (uint32_t)(uintptr_t)tx;
    io.tx_length = (uint32_t)tx_length;
    io.rx = (uint32_t)(uintptr_t)rx;
    io.rx_length = (uint32_t)rx_length;
    io.start = address;
    return (int)io.result;
}

static void delay_us(void *user, uint32_t us) {
    (void)user;
    io.delay = us;
}

/* There is no .data or .bss to set up: memory.ld refuses them. */
void reset(void) {
#define ROW(name) &bdled_##name,
    static const bdled_chip *const chips[] = {EACH_CHIP(ROW)};
    handset phone;
    phone.board = (bdled_config){.chip = chips[io.chip],
                                 .transfer = transfer,
                                 .delay_us = delay_us,
                                 .backlight_leds = (uint16_t)io.backlight_leds,
                                 .sub_leds = (uint16_t)io.sub_leds,
                                 .flash_leds = (uint16_t)io.flash_leds};
    for (;;) {
        io.done = handset_handle(&phone, (handset_event)io.event);
#ifdef __thumb__ /* the linters compile this file for the host */
        __asm__ volatile("wfi");
#endif
    }
}
