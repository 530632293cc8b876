/* The main group, and the load on the pump. */
#include "core.h"

enum {
    FASTEST_US_PER_MA = 1280,
    FASTEST_OFFSET_US_PER_MA = 320,
    MAX_OFFSET_UA = 12600,
    OFFSET_STEPS = 63,
    READBACK_STEP_UA = 200
};

/* Loads are in steps of a white LED. `side_load` is what the sub and RGB LEDs were asked for, and
 * `released_load` is what they may still draw beyond that, until a flush succeeds. */
bdled_status bdled_make_room(bdled *dev, unsigned target, int gain) {
    int room = (int)dev->chip->pump_steps - (int)dev->side_load - gain;
    if ((int)target * dev->backlight_count > room) {
        return BDLED_OVERLOAD;
    }
    if (target < dev->highest) {
        target = dev->highest;
    }
    if ((int)target * dev->backlight_count + (int)dev->released_load > room &&
        bdled_wait(dev, BDLED_TIMER_BACKLIGHT) != BDLED_OK) {
        return BDLED_NOT_READY;
    }
    dev->side_load = (uint16_t)((int)dev->side_load + gain);
    return BDLED_OK;
}

bdled_status bdled_aim(bdled *dev, unsigned bottom, unsigned target) {
    TRY(bdled_make_room(dev, target, 0));
    dev->closing = false;
    /* A repeated call must not start its wait again. */
    if (bottom != dev->bottom || target != dev->target) {
        dev->bottom = (uint8_t)bottom;
        dev->target = (uint8_t)target;
        bdled_time_fade(dev);
    }
    bdled_put(dev, ROLE_MAIN_ON, 1);
    bdled_put(dev, ROLE_MAIN_AUTO, bottom == 0);
    return BDLED_OK;
}

bdled_status bdled_finish(bdled *dev) {
    if (dev->closing) {
        if (dev->highest > dev->target) {
            TRY(bdled_wait(dev, BDLED_TIMER_BACKLIGHT));
        }
        dev->closing = false;
        dev->bottom = dev->target = dev->highest = dev->lowest = 0;
        bdled_put(dev, ROLE_MAIN_ON, 0);
    }
    return bdled_flush(dev);
}

bdled_status bdled_backlight_set(bdled *dev, uint32_t ua) {
    TRY(bdled_check(dev, ROLE_MAIN_ON));
    if (ua || dev->target) {
        unsigned steps = bdled_white_steps(dev, ua ? ua : 1);
        if (steps == NO_CODE) {
            return BDLED_BAD_ARGUMENT;
        }
        TRY(bdled_aim(dev, steps, steps));
        dev->closing = ua == 0;
        bdled_put(dev, ROLE_MAIN_CURRENT, steps - 1);
    }
    return bdled_finish(dev);
}

static SHARED unsigned pace_code(uint32_t us_per_ma) {
    return bdled_nearest(us_per_ma, FASTEST_US_PER_MA, bdled_paces + 1, 15);
}

bdled_status bdled_backlight_fade(bdled *dev, uint32_t rise_us_per_ma, uint32_t fall_us_per_ma) {
    TRY(bdled_check(dev, ROLE_PACES));
    unsigned rise = pace_code(rise_us_per_ma);
    unsigned fall = pace_code(fall_us_per_ma);
    if ((rise | fall) == NO_CODE) {
        return BDLED_BAD_ARGUMENT;
    }
    dev->paces = (uint8_t)(fall << 4 | rise);
    bdled_put(dev, ROLE_PACES, dev->paces);
    bdled_time_fade(dev);
    return bdled_flush(dev);
}

bdled_status bdled_backlight_pwm(bdled *dev, bool enable) {
    return bdled_set(dev, ROLE_PWM, enable);
}

bdled_status bdled_backlight_offset(bdled *dev, uint32_t ua, uint32_t us_per_ma, bool always) {
    const uint32_t codes[] = {
        bdled_steps(ua, MAX_OFFSET_UA, OFFSET_STEPS),
        bdled_nearest(us_per_ma, FASTEST_OFFSET_US_PER_MA, bdled_paces, 7),
        always,
    };
    return bdled_apply(dev, ROLE_OFFSET, codes, COUNT(codes));
}

bdled_status bdled_backlight_read(bdled *dev, uint32_t *ua) {
    uint8_t code;
    if (!ua) {
        return BDLED_BAD_ARGUMENT;
    }
    TRY(bdled_read(dev, ROLE_MAIN_READBACK, &code));
    *ua = dev->target ? (code + 1U) * READBACK_STEP_UA : 0;
    return BDLED_OK;
}
