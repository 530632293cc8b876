/* The only code that uses the bus. */
#include "core.h"

enum { LONGEST_SPAN = 20, RESET_ADDRESS = 0x00, SOFT_RESET = 0x01 };

void bdled_distrust(bdled *dev) {
    dev->stale[0] = dev->stale[1] = UINT32_MAX;
    dev->prelude |= dev->chip->rgb_bits;
    dev->lowest = 0;
    dev->timers_us[BDLED_TIMER_AMBIENT] = AMBIENT_US;
    bdled_time_fade(dev);
}

/* A failure says neither which bytes were stored nor whether a reset was its cause. */
bdled_status bdled_transfer(bdled *dev, const uint8_t *tx, size_t length, uint8_t *rx) {
    int error = dev->transfer(dev->user, BDLED_I2C_ADDRESS, tx, length, rx, rx != NULL);
    if (error) {
        dev->bus_error = error;
        bdled_distrust(dev);
        return BDLED_BUS_ERROR;
    }
    return BDLED_OK;
}

/* One burst from the span's first stale register to its last. Returns its length.
 *
 * The enables take the wiring before them along. So a reset that nobody noticed cannot make them
 * light the wrong pins, nor leave lit LEDs for bdled_restore to regroup. */
static size_t make_burst(const bdled *dev, const bdled_span *span, uint8_t *tx) {
    size_t filled = 0;
    size_t length = 0;
    for (unsigned address = span->first; address <= span->last; address++) {
        if (length == 0 && address != dev->chip->enables) {
            tx[0] = (uint8_t)address;
            filled = 1;
        }
        tx[filled++] = dev->shadow[address];
        if (dev->stale[address / 32] >> address % 32 & 1) {
            length = filled;
        }
    }
    return length;
}

bdled_status bdled_flush(bdled *dev) {
    uint8_t tx[1 + LONGEST_SPAN];
    if (dev->prelude) {
        tx[0] = RESET_ADDRESS;
        tx[1] = SOFT_RESET;
        if (dev->prelude < PRELUDE_RESET) {
            tx[0] = dev->chip->rgb_control;
            tx[1] = dev->shadow[tx[0]] & (uint8_t)~dev->prelude;
        }
        TRY(bdled_transfer(dev, tx, 2, NULL));
        dev->prelude = 0;
    }
    for (const bdled_span *span = dev->chip->spans; span->last; span++) {
        size_t length = make_burst(dev, span, tx);
        if (length) {
            TRY(bdled_transfer(dev, tx, length, NULL));
        }
    }
    dev->stale[0] = dev->stale[1] = 0;
    dev->released_load = 0;
    return BDLED_OK;
}

/* Every field that can be read starts at bit 0. */
bdled_status bdled_read(bdled *dev, unsigned role, uint8_t *code) {
    TRY(bdled_check(dev, role));
    unsigned field = bdled_field(dev, role);
    const uint8_t address = (uint8_t)FIELD_ADDRESS(field);
    TRY(bdled_flush(dev));
    TRY(bdled_transfer(dev, &address, 1, code));
    *code &= (uint8_t)field;
    return BDLED_OK;
}
