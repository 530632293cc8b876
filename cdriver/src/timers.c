/* What the chip still has to finish, at its slowest oscillator.
 *
 * The backlight's slope cannot be read on most chips, so the handle keeps bounds, in steps: it lies
 * from `lowest` to `highest`, and is heading for `target`, or in automatic mode for anything up to
 * that. `slowest` is the slowest pace at which it may be moving.
 */
#include "core.h"

enum {
    TIMER_COUNT = BDLED_TIMER_RGB + 1,
    PACE_CYCLES = 256,   /* the shortest time for a step of the slope */
    SOFT_START_PACES = 1 /* the pump takes 200 cycles to start */
};

void bdled_start_timer(bdled *dev, bdled_timer timer, uint32_t cycles) {
    dev->timers_us[timer] = cycles / 32 * dev->chip->slow_cycles_us;
}

static unsigned lowest_target(const bdled *dev) {
    return bdled_get(dev, ROLE_MAIN_AUTO) ? 0 : dev->target;
}

/* The time that the slope may take from one bound up to another, in paces. */
static uint32_t travel(bdled *dev, unsigned from, unsigned to, bdled_role pace) {
    if (from >= to) {
        return 0;
    }
    unsigned code = bdled_get(dev, pace);
    if (code > dev->slowest) {
        dev->slowest = (uint8_t)code;
    }
    return (uint32_t)(to - from) * bdled_paces[1 + code];
}

void bdled_time_fade(bdled *dev) {
    unsigned bottom = lowest_target(dev);
    bool fades = dev->chip->info.features & BDLED_HAS_FADE;
    if (dev->highest < dev->target || !fades) {
        dev->highest = dev->target;
    }
    if (dev->lowest > bottom || !fades) {
        dev->lowest = (uint8_t)bottom;
    }
    uint32_t rise = travel(dev, dev->lowest, dev->target, ROLE_RISE);
    uint32_t fall = travel(dev, bottom, dev->highest, ROLE_FALL);
    /* The chip may first wait out a step at an earlier pace. */
    uint32_t paces = (rise > fall ? rise : fall) + bdled_paces[1 + dev->slowest] + SOFT_START_PACES;
    bdled_start_timer(dev, BDLED_TIMER_BACKLIGHT, dev->target ? paces * PACE_CYCLES : 0);
}

void bdled_elapsed(bdled *dev, uint32_t us) {
    /* Time counts only once the chip has its settings. */
    if (bdled_check(dev, 0) != BDLED_OK || dev->sync) {
        return;
    }
    for (uint32_t *timer = dev->timers_us; timer < dev->timers_us + TIMER_COUNT; timer++) {
        *timer = *timer > us ? *timer - us : 0;
    }
    if (dev->timers_us[BDLED_TIMER_BACKLIGHT] == 0) {
        dev->highest = dev->target;
        dev->lowest = (uint8_t)lowest_target(dev);
        if (dev->lowest == dev->highest) {
            dev->slowest = 0;
        }
    }
}

uint32_t bdled_remaining_us(const bdled *dev, bdled_timer timer) {
    return dev && (unsigned)timer < TIMER_COUNT ? dev->timers_us[timer] : 0;
}

bdled_status bdled_wait(bdled *dev, bdled_timer timer) {
    if (bdled_check(dev, 0) != BDLED_OK || (unsigned)timer >= TIMER_COUNT) {
        return BDLED_BAD_ARGUMENT;
    }
    TRY(bdled_flush(dev));
    uint32_t us = dev->timers_us[timer];
    if (us) {
        if (!dev->delay_us) {
            return BDLED_NOT_READY;
        }
        dev->delay_us(dev->user, us);
        bdled_elapsed(dev, us);
    }
    return BDLED_OK;
}
