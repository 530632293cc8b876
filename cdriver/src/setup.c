/* The handle's life: what a chip has, its wiring, and the way back after a reset. */
#include "core.h"

enum { LONGEST_READ = 7 };

const char *bdled_status_text(bdled_status status) {
    static const char texts[] = "ok\0bad-argument\0unsupported\0overload\0not-ready\0bus-error\0"
                                "mismatch\0unknown";
    const char *text = texts;
    for (unsigned i = 0; i < (unsigned)status && i <= BDLED_MISMATCH; text++) {
        i += *text == '\0';
    }
    return text;
}

const bdled_info *bdled_describe(const bdled_chip *chip) {
    return chip ? &chip->info : NULL;
}

bool bdled_has(const bdled_chip *chip, uint32_t features) {
    return chip && !(features & ~chip->info.features);
}

int bdled_bus_error(const bdled *dev) {
    return dev ? dev->bus_error : 0;
}

/* A group with no LEDs on the board fits any grouping, since it is never switched on. */
static const bdled_grouping *find_grouping(const bdled_config *config) {
    const bdled_chip *chip = config->chip;
    unsigned backlight = config->backlight_leds & ~(unsigned)chip->optional_leds;
    unsigned sub = config->sub_leds & ~(chip->single_leds & ~(unsigned)config->backlight_leds);
    for (unsigned i = 0; i < chip->grouping_count; i++) {
        const bdled_grouping *grouping = &chip->groupings[i];
        if (backlight == grouping->backlight && (!sub || sub == grouping->sub) &&
            (!config->flash_leds || config->flash_leds == grouping->flash)) {
            return grouping;
        }
    }
    return NULL;
}

bdled_status bdled_init(bdled *dev, const bdled_config *config) {
    if (!dev || !config || !config->chip || !config->transfer) {
        return BDLED_BAD_ARGUMENT;
    }
    const bdled_chip *chip = config->chip;
    const bdled_grouping *grouping = find_grouping(config);
    if (!grouping) {
        return BDLED_UNSUPPORTED;
    }
    /* Volatile, or the compiler makes this a call to memset. */
    for (size_t i = 0; i < sizeof *dev; i++) {
        ((volatile uint8_t *)dev)[i] = 0;
    }
    for (unsigned address = 0; address < chip->register_count; address++) {
        dev->shadow[address] = chip->reset_values[address];
    }
    dev->chip = chip;
    dev->transfer = config->transfer;
    dev->delay_us = config->delay_us;
    dev->user = config->user;
    dev->sub_leds = (uint8_t)config->sub_leds;
    dev->has_flash = config->flash_leds != 0;
    dev->auto_target = chip->auto_steps;
    for (unsigned leds = config->backlight_leds; leds; leds &= leds - 1) {
        dev->backlight_count++;
    }
    dev->sync = SYNC_RESET;
    unsigned wiring = chip->fields[ROLE_WIRING];
    unsigned joined = (unsigned)config->backlight_leds & chip->optional_leds;
    bdled_update(dev, FIELD_ADDRESS(wiring), FIELD_MASK(wiring),
                 grouping->bits | joined >> chip->optional_shift);
    bdled_put(dev, ROLE_RISE, 0);
    bdled_put(dev, ROLE_FALL, 0);
    return bdled_flush(dev);
}

bdled_status bdled_restore(bdled *dev) {
    TRY(bdled_check(dev, 0));
    bdled_distrust(dev);
    if (dev->chip->info.features & BDLED_HAS_KEY_LIGHT) {
        bdled_time_key_fade(dev);
    }
    /* 32KIN may have stopped too, and always has if GPIO1 is its source. */
    if (dev->interrupts) {
        bdled_hold_interrupts(dev);
        TRY(bdled_unmask(dev));
    }
    return bdled_finish(dev);
}

bdled_status bdled_verify(bdled *dev) {
    TRY(bdled_check(dev, BDLED_HAS_VERIFY));
    const bdled_span *span = &dev->chip->readable;
    size_t count = 1U + span->last - span->first;
    uint8_t bytes[LONGEST_READ];
    TRY(bdled_read(dev, span->first, bytes, count));
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] != dev->shadow[span->first + i]) {
            return BDLED_MISMATCH;
        }
    }
    return BDLED_OK;
}
