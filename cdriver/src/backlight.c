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
 * `released_load` is what they may draw beyond that until a flush succeeds. */
bdled_status bdled_make_room(bdled *dev, unsigned target, int gain) {
    int room = dev->chip->pump_steps - dev->side_load - gain;
    int count = dev->backlight_count;
    if ((int)target * count > room) {
        return BDLED_OVERLOAD;
    }
    int highest = target > dev->highest ? (int)target : dev->highest;
    if (highest * count + dev->released_load > room &&
        bdled_wait(dev, BDLED_TIMER_BACKLIGHT) != BDLED_OK) {
        return BDLED_NOT_READY;
    }
    dev->side_load = (uint16_t)(dev->side_load + gain);
    return BDLED_OK;
}

bdled_status bdled_finish(bdled *dev) {
    if (dev->closing) {
        if (dev->highest > dev->target) {
            TRY(bdled_wait(dev, BDLED_TIMER_BACKLIGHT));
        }
        dev->closing = false;
        dev->target = dev->highest = dev->slowest = 0;
        bdled_put(dev, ROLE_MAIN_ON, 0);
        bdled_time_fade(dev);
    }
    return bdled_flush(dev);
}

bdled_status bdled_light(bdled *dev, unsigned target) {
    dev->target = (uint8_t)target;
    bdled_put(dev, ROLE_MAIN_ON, 1);
    /* A repeated call must not start its wait again. */
    if (dev->sync) {
        bdled_time_fade(dev);
    }
    return bdled_finish(dev);
}

bdled_status bdled_backlight_set(bdled *dev, uint32_t ua) {
    TRY(bdled_check(dev, 0));
    if (ua == 0 && dev->target == 0) {
        return bdled_flush(dev);
    }
    int steps = ua ? bdled_white_steps(dev, ua) : 1;
    if (steps < 0) {
        return BDLED_BAD_ARGUMENT;
    }
    TRY(bdled_make_room(dev, (unsigned)steps, 0));
    dev->closing = ua == 0;
    bdled_put(dev, ROLE_MAIN_CURRENT, (unsigned)steps - 1);
    bdled_put(dev, ROLE_MAIN_AUTO, 0);
    return bdled_light(dev, (unsigned)steps);
}

bdled_status bdled_backlight_fade(bdled *dev, uint32_t rise_us_per_ma, uint32_t fall_us_per_ma) {
    TRY(bdled_check(dev, BDLED_HAS_FADE));
    int rise = bdled_nearest(rise_us_per_ma, FASTEST_US_PER_MA, bdled_paces + 1, 16);
    int fall = bdled_nearest(fall_us_per_ma, FASTEST_US_PER_MA, bdled_paces + 1, 16);
    if (rise < 0 || fall < 0) {
        return BDLED_BAD_ARGUMENT;
    }
    bdled_put(dev, ROLE_RISE, (unsigned)rise);
    bdled_put(dev, ROLE_FALL, (unsigned)fall);
    if (dev->sync && dev->highest != dev->lowest) {
        bdled_time_fade(dev);
    }
    return bdled_flush(dev);
}

bdled_status bdled_backlight_pwm(bdled *dev, bool enable) {
    TRY(bdled_check(dev, BDLED_HAS_PWM));
    bdled_put(dev, ROLE_PWM, enable);
    return bdled_flush(dev);
}

bdled_status bdled_backlight_offset(bdled *dev, uint32_t ua, uint32_t us_per_ma, bool always) {
    TRY(bdled_check(dev, BDLED_HAS_OFFSET));
    int steps = bdled_steps(ua, MAX_OFFSET_UA, OFFSET_STEPS);
    int pace = bdled_nearest(us_per_ma, FASTEST_OFFSET_US_PER_MA, bdled_paces, 8);
    if (steps < 0 || pace < 0) {
        return BDLED_BAD_ARGUMENT;
    }
    bdled_put(dev, ROLE_OFFSET, (unsigned)steps);
    bdled_put(dev, ROLE_OFFSET_PACE, (unsigned)pace);
    bdled_put(dev, ROLE_OFFSET_ALWAYS, always);
    return bdled_flush(dev);
}

bdled_status bdled_backlight_read(bdled *dev, uint32_t *ua) {
    TRY(bdled_check(dev, BDLED_HAS_BACKLIGHT_READ));
    if (!ua) {
        return BDLED_BAD_ARGUMENT;
    }
    uint8_t code;
    TRY(bdled_read_field(dev, ROLE_MAIN_READBACK, &code));
    *ua = dev->target ? (code + 1U) * READBACK_STEP_UA : 0;
    return BDLED_OK;
}
