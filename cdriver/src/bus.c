#include "bus.h"

#include "shadow.h"
#include "timers.h"

enum { LONGEST_SPAN = 20, RESET_ADDRESS = 0x00, SOFT_RESET = 0x01 };

void bdled_distrust(bdled *dev, unsigned timers) {
    /* The interrupt mask is left alone: a chip that was not reset goes on interrupting, and one
     * that was must stay masked until its inputs are steady. */
    unsigned mask = bdled_field(dev, ROLE_GPIO_UNMASK);
    for (unsigned address = 0; address < dev->chip->register_count; address++) {
        if (!mask || address != FIELD_ADDRESS(mask)) {
            bdled_include(&dev->unsent, address);
        }
    }
    dev->muted |= ROLE_BIT(ROLE_GPIO_UNMASK);
    dev->inputs.state = INPUTS_RECOVERING;
    dev->inputs.may_echo = true;
    /* An RGB LED must stand still while its settings change. An offset that faded in would let the
     * backlight overshoot. */
    dev->paused |= RGB_ROLES(0) | RGB_ROLES(1) | ROLE_BIT(ROLE_OFFSET_PACE);
    bdled_restart(dev, timers);
}

/* A failure says neither which bytes were stored nor whether a reset was its cause. */
static bdled_status transfer(bdled *dev, const uint8_t *tx, size_t length, uint8_t *rx) {
    int error = dev->transfer(dev->user, BDLED_I2C_ADDRESS, tx, length, rx, rx ? 1 : 0);
    if (error) {
        dev->bus_error = error;
        bdled_distrust(dev, ALL_TIMERS);
        return BDLED_BUS_ERROR;
    }
    return BDLED_OK;
}

bdled_status bdled_write(bdled *dev, unsigned address, unsigned value) {
    const uint8_t tx[] = {(uint8_t)address, (uint8_t)value};
    return transfer(dev, tx, sizeof tx, NULL);
}

bdled_status bdled_read(bdled *dev, unsigned address, uint8_t *value) {
    const uint8_t tx = (uint8_t)address;
    return transfer(dev, &tx, 1, value);
}

/* A reset can come unseen at any time, so an enable takes along each of its settings that a reset
 * would have changed. */
static void include_settings(const bdled *dev, bdled_registers *set) {
    for (unsigned i = 0; i < dev->chip->dependency_count; i++) {
        const bdled_dependency *row = &dev->chip->dependencies[i];
        unsigned enable_address = FIELD_ADDRESS(row->enables);
        if (!bdled_contains(set, enable_address) ||
            !(bdled_outgoing(dev, enable_address) & FIELD_MASK(row->enables))) {
            continue;
        }
        for (unsigned address = row->settings.first; address <= row->settings.last; address++) {
            if (bdled_outgoing(dev, address) != dev->chip->reset_values[address]) {
                bdled_include(set, address);
            }
        }
    }
}

/* One burst, from the span's first register in the set to its last. */
static bdled_status send_span(bdled *dev, const bdled_registers *set, const bdled_span *span) {
    unsigned first = span->first;
    while (first <= span->last && !bdled_contains(set, first)) {
        first++;
    }
    uint8_t tx[1 + LONGEST_SPAN];
    uint8_t *values = &tx[1];
    size_t count = 0;
    tx[0] = (uint8_t)first;
    for (unsigned i = 0; first + i <= span->last; i++) {
        values[i] = bdled_outgoing(dev, first + i);
        count = bdled_contains(set, first + i) ? i + 1 : count;
    }
    return count ? transfer(dev, tx, 1 + count, NULL) : BDLED_OK;
}

static bdled_status send(bdled *dev, bdled_registers *set) {
    include_settings(dev, set);
    for (unsigned i = 0; i < dev->chip->span_count; i++) {
        TRY(send_span(dev, set, &dev->chip->spans[i]));
    }
    bdled_subtract(&dev->unsent, set);
    return BDLED_OK;
}

static bdled_status send_pauses(bdled *dev) {
    bdled_registers set = {{0, 0}};
    bdled_include_roles(dev, &set, dev->paused, true);
    TRY(send(dev, &set));
    bdled_include_roles(dev, &dev->unsent, dev->paused & ~dev->muted, false);
    dev->paused = 0;
    return BDLED_OK;
}

bdled_status bdled_flush(bdled *dev) {
    if (dev->must_reset) {
        TRY(bdled_write(dev, RESET_ADDRESS, SOFT_RESET));
        dev->must_reset = false;
    }
    TRY(send_pauses(dev));
    TRY(send(dev, &dev->unsent));
    dev->load.released = 0;
    return BDLED_OK;
}

bdled_status bdled_await(bdled *dev, unsigned timers) {
    TRY(bdled_flush(dev));
    uint32_t us = bdled_longest_us(dev, timers);
    if (us && !dev->delay_us) {
        dev->awaited_timers |= (uint8_t)timers;
        return BDLED_NOT_READY;
    }
    if (us) {
        dev->delay_us(dev->user, us);
        bdled_elapsed(dev, us);
    }
    dev->awaited_timers &= (uint8_t)~timers;
    dev->spared_timers &= (uint8_t)~timers;
    return BDLED_OK;
}
