/* The handle's life: what a chip has, its wiring, and the way back after a reset. */
#include "core.h"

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
    for (const bdled_grouping *grouping = chip->groupings; grouping->backlight; grouping++) {
        if (backlight == grouping->backlight && (!sub || sub == grouping->sub) &&
            (!config->flash_leds || config->flash_leds == 2 * grouping->flash)) {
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
    /* Zeros, but for the reset values in the shadow. */
    for (size_t i = 0; i < sizeof *dev; i++) {
        size_t address = i - offsetof(bdled, shadow);
        ((uint8_t *)dev)[i] = address < chip->register_count ? chip->reset_values[address] : 0;
    }
    dev->chip = chip;
    dev->transfer = config->transfer;
    dev->delay_us = config->delay_us;
    dev->user = config->user;
    dev->sub_leds = (uint8_t)config->sub_leds;
    dev->has_flash = config->flash_leds != 0;
    dev->auto_target = chip->auto_steps;
    for (unsigned leds = config->backlight_leds; leds; leds >>= 1) {
        dev->backlight_count += leds & 1;
    }
    dev->prelude = PRELUDE_RESET;
    unsigned joined = (unsigned)config->backlight_leds & chip->optional_leds;
    bdled_put(dev, ROLE_WIRING, grouping->code | joined >> chip->optional_shift);
    bdled_put(dev, ROLE_PACES, 0);
    return bdled_flush(dev);
}

bdled_status bdled_restore(bdled *dev) {
    TRY(bdled_check(dev, ROLE_WIRING));
    bdled_distrust(dev);
    /* 32KIN may have stopped too, and always has if GPIO1 is its source. With all interrupts
     * masked, its time is running already: this may be a repeat after BDLED_NOT_READY. */
    TRY(bdled_unmask(dev, bdled_bits(dev, ROLE_GPIO_UNMASK)));
    return bdled_finish(dev);
}

/* The datasheets do not say what the other bits read as. */
static unsigned used_bits(const bdled_chip *chip, unsigned address) {
    unsigned bits = 0;
    for (unsigned role = 0; role < chip->role_count; role++) {
        if (FIELD_ADDRESS(chip->fields[role]) == address) {
            bits |= FIELD_MASK(chip->fields[role]);
        }
    }
    return bits;
}

bdled_status bdled_verify(bdled *dev) {
    TRY(bdled_check(dev, ROLE_WIRING));
    if (!bdled_has(dev->chip, BDLED_HAS_VERIFY)) {
        return BDLED_UNSUPPORTED;
    }
    const bdled_span *span = &dev->chip->readable;
    TRY(bdled_flush(dev));
    for (uint8_t address = span->first; address <= span->last; address++) {
        uint8_t byte;
        TRY(bdled_transfer(dev, &address, 1, &byte));
        if ((byte & used_bits(dev->chip, address)) != dev->shadow[address]) {
            return BDLED_MISMATCH;
        }
    }
    return BDLED_OK;
}
