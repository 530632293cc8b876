/* What the chip still has to finish, at its slowest oscillator.
 *
 * The backlight's slope cannot be read on most chips, so the handle keeps bounds, in steps: it lies
 * from `lowest` to `highest`, and is heading for `target`, or in automatic mode for anything up to
 * that. `slowest` is the slowest pace at which it may be moving.
 */
#include "core.h"

enum {
    TIMER_COUNT = BDLED_TIMER_GPIO + 1,
    SOFT_START_US = 255 /* 200 cycles at 0.8 MHz, or BD6085's 142 at 0.72 MHz */
};

/* The time that the slope may take for so many steps, in units of its shortest step. */
static SHARED uint32_t travel(bdled *dev, int steps, unsigned code) {
    if (steps <= 0) {
        return 0;
    }
    if (code > dev->slowest) {
        dev->slowest = (uint8_t)code;
    }
    /* The chip may first wait out a step at an earlier pace. */
    return (uint32_t)steps * bdled_paces[1 + code] + bdled_paces[1 + dev->slowest];
}

void bdled_time_fade(bdled *dev) {
    if (dev->highest < dev->target) {
        dev->highest = dev->target;
    }
    if (dev->lowest > dev->bottom) {
        dev->lowest = dev->bottom;
    }
    uint32_t rise = travel(dev, dev->target - dev->lowest, dev->paces & 0x0F);
    uint32_t fall = travel(dev, dev->highest - dev->bottom, dev->paces >> 4);
    dev->timers_us[BDLED_TIMER_BACKLIGHT] =
        (rise > fall ? rise : fall) * dev->chip->pace_us + SOFT_START_US;
}

void bdled_elapsed(bdled *dev, uint32_t us) {
    /* Time counts only once the chip has its settings. */
    if (!dev || (dev->stale[0] | dev->stale[1])) {
        return;
    }
    for (uint32_t *timer = dev->timers_us; timer < dev->timers_us + TIMER_COUNT; timer++) {
        *timer = *timer > us ? *timer - us : 0;
    }
    if (dev->timers_us[BDLED_TIMER_BACKLIGHT] == 0) {
        dev->highest = dev->target;
        dev->lowest = dev->bottom;
        if (dev->lowest == dev->highest) {
            dev->slowest = 0;
        }
    }
}

uint32_t bdled_remaining_us(const bdled *dev, bdled_timer timer) {
    return dev && (unsigned)timer < TIMER_COUNT ? dev->timers_us[timer] : 0;
}

bdled_status bdled_wait(bdled *dev, bdled_timer timer) {
    if (!dev || !dev->chip || (unsigned)timer >= TIMER_COUNT) {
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
