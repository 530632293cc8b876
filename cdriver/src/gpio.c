/* The general-purpose pins and their interrupts. */
#include "core.h"

enum {
    GPIOS = BDLED_GPIO1 | BDLED_GPIO2 | BDLED_GPIO3 | BDLED_GPIO4,
    OUTPUTS = GPIOS | BDLED_R2GPO | BDLED_G2GPO | BDLED_B2GPO,
    CLOCK_SHIFT = 7, /* from GPIO1's push-pull bit to its clock bit */
    /* The datasheet's 30 ms, and enough for three samples on GPIO1's clock at its slowest. */
    CLOCK_START_US = 30976
};

/* The pins that can take a mode, and the registers' bits for all of them in it. */
static const struct mode {
    uint8_t pins, output, drive, interrupt;
} modes[] = {
    [BDLED_GPIO_INPUT] = {GPIOS, 0, 0, 0},
    [BDLED_GPIO_INTERRUPT] = {GPIOS, 0, 0, GPIOS},
    [BDLED_GPIO_OPEN_DRAIN] = {GPIOS, GPIOS, 0, 0},
    [BDLED_GPIO_PUSH_PULL] = {GPIOS, GPIOS, GPIOS, 0},
    [BDLED_GPIO_CLOCK] = {BDLED_GPIO1, GPIOS, GPIOS | BDLED_GPIO1 << CLOCK_SHIFT, 0},
};

static void put_pins(bdled *dev, bdled_role role, uint32_t pins, unsigned bits) {
    bdled_update(dev, FIELD_ADDRESS(bdled_field(dev, role)), (unsigned)pins, bits);
}

bdled_status bdled_unmask(bdled *dev, unsigned new_clock) {
    if (dev->interrupts) {
        if (new_clock) {
            dev->timers_us[BDLED_TIMER_GPIO] = CLOCK_START_US;
            bdled_put(dev, ROLE_GPIO_UNMASK, 0);
        }
        TRY(bdled_wait(dev, BDLED_TIMER_GPIO));
    }
    bdled_put(dev, ROLE_GPIO_UNMASK, dev->interrupts);
    return bdled_flush(dev);
}

bdled_status bdled_gpio_configure(bdled *dev, uint32_t pins, bdled_gpio_mode mode) {
    TRY(bdled_check(dev, ROLE_GPIO_OUTPUT));
    if ((unsigned)mode >= COUNT(modes) || pins > modes[mode].pins) {
        return BDLED_BAD_ARGUMENT;
    }
    const struct mode *bits = &modes[mode];
    put_pins(dev, ROLE_GPIO_OUTPUT, pins, bits->output);
    /* An input keeps its drive bit, which is written before its direction and would glitch. */
    put_pins(dev, ROLE_GPIO_DRIVE, (pins & bits->output) | pins << CLOCK_SHIFT, bits->drive);
    unsigned before = dev->interrupts;
    dev->interrupts = (uint8_t)((before & ~pins) | (pins & bits->interrupt));
    return bdled_unmask(dev, before == 0);
}

bdled_status bdled_gpio_write(bdled *dev, uint32_t pins, bool high) {
    TRY(bdled_check(dev, ROLE_GPIO_LEVEL));
    if (pins & ~(uint32_t)OUTPUTS) {
        return BDLED_BAD_ARGUMENT;
    }
    put_pins(dev, ROLE_GPIO_LEVEL, pins, 0U - high);
    return bdled_flush(dev);
}

bdled_status bdled_gpio_read(bdled *dev, uint8_t *levels, uint8_t *changed) {
    if (!levels || !changed) {
        return BDLED_BAD_ARGUMENT;
    }
    *changed = 0;
    TRY(bdled_read(dev, ROLE_GPIO_STATUS, levels));
    *changed = *levels >> 4;
    *levels &= GPIOS;
    if (!*changed) {
        return BDLED_OK;
    }
    /* GPCLR never stays in the shadow. It goes back to 0 on the chip too, which may not do that by
     * itself. */
    bdled_status status = bdled_set(dev, ROLE_GPIO_CLEAR, 1);
    bdled_status after = bdled_set(dev, ROLE_GPIO_CLEAR, 0);
    return (bdled_status)(status | after);
}
