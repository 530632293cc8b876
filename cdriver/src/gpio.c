/* The general-purpose pins and their interrupts. */
#include "core.h"

enum {
    GPIOS = BDLED_GPIO1 | BDLED_GPIO2 | BDLED_GPIO3 | BDLED_GPIO4,
    OUTPUTS = GPIOS | BDLED_R2GPO | BDLED_G2GPO | BDLED_B2GPO,
    /* The datasheet's 30 ms, and enough for three samples on GPIO1's clock at its slowest. */
    CLOCK_START_US = 31000
};

static void put_pins(bdled *dev, bdled_role role, uint32_t pins, bool set) {
    bdled_update(dev, FIELD_ADDRESS(dev->chip->fields[role]), (unsigned)pins, set ? 0xFF : 0);
}

void bdled_hold_interrupts(bdled *dev) {
    bdled_put(dev, ROLE_GPIO_UNMASK, 0);
    dev->timers_us[BDLED_TIMER_GPIO] = CLOCK_START_US;
}

bdled_status bdled_unmask(bdled *dev) {
    if (dev->interrupts) {
        TRY(bdled_wait(dev, BDLED_TIMER_GPIO));
    }
    bdled_put(dev, ROLE_GPIO_UNMASK, dev->interrupts);
    return bdled_flush(dev);
}

bdled_status bdled_gpio_configure(bdled *dev, uint32_t pins, bdled_gpio_mode mode) {
    TRY(bdled_check(dev, BDLED_HAS_GPIO));
    uint32_t allowed = mode == BDLED_GPIO_CLOCK ? BDLED_GPIO1 : GPIOS;
    if (!pins || (pins & ~allowed) || (unsigned)mode > BDLED_GPIO_CLOCK) {
        return BDLED_BAD_ARGUMENT;
    }
    /* An input keeps its drive bit, which is written before its direction and would glitch. */
    bool output = mode >= BDLED_GPIO_OPEN_DRAIN;
    put_pins(dev, ROLE_GPIO_OUTPUT, pins, output);
    if (output) {
        put_pins(dev, ROLE_GPIO_PUSH_PULL, pins, mode != BDLED_GPIO_OPEN_DRAIN);
    }
    if (pins & BDLED_GPIO1) {
        bdled_put(dev, ROLE_GPIO_CLOCK, mode == BDLED_GPIO_CLOCK);
    }
    if (mode == BDLED_GPIO_INTERRUPT) {
        if (!dev->interrupts) {
            bdled_hold_interrupts(dev);
        }
        dev->interrupts |= (uint8_t)pins;
        return bdled_unmask(dev);
    }
    dev->interrupts &= (uint8_t)~pins;
    put_pins(dev, ROLE_GPIO_UNMASK, pins, false);
    return bdled_flush(dev);
}

bdled_status bdled_gpio_write(bdled *dev, uint32_t pins, bool high) {
    TRY(bdled_check(dev, BDLED_HAS_GPIO));
    if (!pins || (pins & ~(uint32_t)OUTPUTS)) {
        return BDLED_BAD_ARGUMENT;
    }
    put_pins(dev, ROLE_GPIO_LEVEL, pins, high);
    return bdled_flush(dev);
}

bdled_status bdled_gpio_read(bdled *dev, uint8_t *levels, uint8_t *changed) {
    if (changed) {
        *changed = 0;
    }
    TRY(bdled_check(dev, BDLED_HAS_GPIO));
    if (!levels) {
        return BDLED_BAD_ARGUMENT;
    }
    uint8_t status_bits;
    TRY(bdled_read_field(dev, ROLE_GPIO_STATUS, &status_bits));
    *levels = status_bits & GPIOS;
    if (!changed || !(status_bits >> 4)) {
        return BDLED_OK;
    }
    *changed = status_bits >> 4;
    /* GPCLR never stays in the shadow. It goes back to 0 on the chip too, which may not do that by
     * itself. */
    bdled_put(dev, ROLE_GPIO_CLEAR, 1);
    bdled_status status = bdled_flush(dev);
    bdled_put(dev, ROLE_GPIO_CLEAR, 0);
    return status ? status : bdled_flush(dev);
}
