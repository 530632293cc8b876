/* The handle's life: the chip's wiring, standby, and the way back after a reset. */
#include "backlight.h"
#include "bus.h"
#include "shadow.h"
#include "timers.h"
#include "verify.h"

#define STANDBY_ROLES (OUTPUT_ROLES | ROLE_BIT(ROLE_SENSOR_ON) | ROLE_BIT(ROLE_GPIO_CLOCK))

/* A group with no LEDs on the board fits any grouping, since it is never switched on. */
static const bdled_grouping *find_grouping(const bdled_config *config) {
    const bdled_chip *chip = config->chip;
    unsigned backlight = config->backlight_leds & ~(unsigned)chip->optional_leds;
    unsigned singles = chip->single_leds & ~(unsigned)config->backlight_leds;
    unsigned sub = config->sub_leds & ~singles;
    for (unsigned i = 0; i < chip->grouping_count; i++) {
        const bdled_grouping *grouping = &chip->groupings[i];
        if (backlight == grouping->backlight && (!sub || sub == grouping->sub) &&
            (!config->flash_leds || config->flash_leds == grouping->flash)) {
            return grouping;
        }
    }
    return NULL;
}

/* As memset does, which a freestanding target may lack. */
static void clear(bdled *dev) {
    for (size_t i = 0; i < sizeof *dev; i++) {
        ((uint8_t *)dev)[i] = 0;
    }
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
    clear(dev);
    dev->chip = chip;
    dev->transfer = config->transfer;
    dev->delay_us = config->delay_us;
    dev->user = config->user;
    dev->sub_leds = (uint8_t)config->sub_leds;
    dev->has_flash = config->flash_leds != 0;
    dev->must_reset = true;
    dev->fade.auto_top = chip->auto_steps;
    for (unsigned address = 0; address < chip->register_count; address++) {
        dev->shadow[address] = chip->reset_values[address];
    }
    for (unsigned leds = config->backlight_leds; leds; leds >>= 1) {
        dev->backlight_count += leds & 1;
    }
    unsigned joined = (unsigned)config->backlight_leds & chip->optional_leds;
    bdled_put(dev, ROLE_WIRING, grouping->code | joined >> chip->optional_shift);
    bdled_put(dev, ROLE_RISE_PACE, 0);
    bdled_put(dev, ROLE_FALL_PACE, 0);
    bdled_park_witness(dev);
    return bdled_flush(dev);
}

/* Each restore may follow a reset, and so starts the timers anew. But a caller that is polling for
 * one must get through: it is set back once at most, and never by repeating the restore itself. */
bdled_status bdled_restore(bdled *dev) {
    TRY(bdled_check(dev, ROLE_WIRING));
    bdled_distrust(dev, dev->restoring ? 0 : ALL_TIMERS & ~(unsigned)dev->spared_timers);
    dev->spared_timers = dev->awaited_timers;
    dev->was_reset = false;
    bdled_status status = bdled_backlight_finish(dev);
    dev->restoring = status == BDLED_NOT_READY;
    return status;
}

bdled_status bdled_standby(bdled *dev) {
    TRY(bdled_check(dev, ROLE_WIRING));
    /* The clock on GPIO1 may be the one that samples the keys. */
    uint32_t kept = bdled_get(dev, ROLE_GPIO_UNMASK) ? ROLE_BIT(ROLE_GPIO_CLOCK) : 0;
    bdled_mute(dev, STANDBY_ROLES & ~kept, true);
    /* The outputs go before the sensor, since they would follow it into the dark. */
    dev->paused |= OUTPUT_ROLES;
    dev->in_standby = true;
    bdled_time_fade(dev, FADE_TIMERS);
    bdled_backlight_close(dev);
    return bdled_flush(dev);
}

bdled_status bdled_resume(bdled *dev) {
    TRY(bdled_check(dev, ROLE_WIRING));
    if (dev->in_standby) {
        dev->in_standby = false;
        dev->restoring = false;
        dev->spared_timers = 0;
        bdled_mute(dev, STANDBY_ROLES, false);
        bdled_time_fade(dev, FADE_TIMERS);
    }
    return bdled_restore(dev);
}
