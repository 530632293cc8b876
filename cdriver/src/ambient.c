/* The light sensor, and the backlight that follows it. */
#include "core.h"

enum { PERIOD_UNIT_MS = 524, MAX_GAIN = 6 };

bdled_status bdled_run_sensor(bdled *dev) {
    if (!bdled_bits(dev, ROLE_SENSOR_ON)) {
        dev->timers_us[BDLED_TIMER_AMBIENT] = AMBIENT_US;
    }
    return bdled_set(dev, ROLE_SENSOR_ON, 1);
}

/* Two's complement in four bits. A value that needs more gives a code that does too. */
static uint32_t signed_code(int32_t value) {
    return ((uint32_t)value + 8) ^ 8;
}

bdled_status bdled_ambient_start(bdled *dev, const bdled_ambient_config *config) {
    TRY(bdled_check(dev, ROLE_SENSOR_ON));
    if (!config || (uint32_t)config->gain_sixteenths + MAX_GAIN > 2 * MAX_GAIN) {
        return BDLED_BAD_ARGUMENT;
    }
    /* BD6084's GAIN has one bit. */
    uint32_t gain = config->gain;
    if (gain && !bdled_field(dev, ROLE_TRIM_GAIN)) {
        if (gain != BDLED_GAIN_FIXED) {
            return BDLED_UNSUPPORTED;
        }
        gain = 1;
    }
    const uint32_t codes[] = {
        bdled_nearest(config->period_ms, PERIOD_UNIT_MS, bdled_slots + 1, 3),
        gain,
        config->logarithmic,
        config->bias_always_on,
        config->bias,
        config->restart_fade,
        signed_code(config->gain_sixteenths),
        signed_code(config->offset_codes),
    };
    TRY(bdled_stage(dev, ROLE_SENSOR_PERIOD, codes, COUNT(codes)));
    return bdled_run_sensor(dev);
}

bdled_status bdled_ambient_stop(bdled *dev) {
    return bdled_set(dev, ROLE_SENSOR_ON, 0);
}

bdled_status bdled_ambient_read(bdled *dev, uint8_t *level) {
    TRY(bdled_check(dev, ROLE_AMBIENT));
    if (!level) {
        return BDLED_BAD_ARGUMENT;
    }
    if (!bdled_bits(dev, ROLE_SENSOR_ON)) {
        return BDLED_NOT_READY;
    }
    TRY(bdled_wait(dev, BDLED_TIMER_AMBIENT));
    return bdled_read(dev, ROLE_AMBIENT, level);
}

bdled_status bdled_backlight_auto(bdled *dev) {
    TRY(bdled_check(dev, ROLE_MAIN_AUTO));
    TRY(bdled_aim(dev, 0, dev->auto_target));
    return bdled_run_sensor(dev);
}

/* Comes before a change of the automatic currents, whose highest will be `steps`. */
static bdled_status limit_auto(bdled *dev, unsigned steps) {
    if (dev->bottom != dev->target) {
        TRY(bdled_aim(dev, 0, steps));
        bdled_time_fade(dev);
    }
    dev->auto_target = (uint8_t)steps;
    return BDLED_OK;
}

bdled_status bdled_ambient_table(bdled *dev, const uint32_t ua[BDLED_AMBIENT_LEVELS]) {
    TRY(bdled_check(dev, ROLE_TABLE));
    if (!ua) {
        return BDLED_BAD_ARGUMENT;
    }
    uint8_t codes[BDLED_AMBIENT_LEVELS];
    unsigned highest = 0;
    for (unsigned level = 0; level < BDLED_AMBIENT_LEVELS; level++) {
        unsigned code = bdled_white_steps(dev, ua[level]) - 1;
        codes[level] = (uint8_t)code;
        highest = code > highest ? code : highest;
    }
    /* A current of 0 has wrapped round to the top. */
    if (highest >= NO_CODE - 1) {
        return BDLED_BAD_ARGUMENT;
    }
    TRY(limit_auto(dev, highest + 1));
    unsigned first = FIELD_ADDRESS(bdled_field(dev, ROLE_TABLE));
    for (unsigned level = 0; level < BDLED_AMBIENT_LEVELS; level++) {
        bdled_update(dev, first + level, 0xFF, codes[level]);
    }
    return bdled_flush(dev);
}

bdled_status bdled_ambient_curve(bdled *dev, uint32_t dark_ua, uint32_t max_ua, uint32_t step_ua,
                                 bool linear) {
    static const uint16_t steps_ua[] = {1000, 1100, 1200, 1300, 1600, 1700, 1800, 1900};
    TRY(bdled_check(dev, ROLE_CURVE_DARK));
    unsigned dark = bdled_white_steps(dev, dark_ua);
    unsigned limit = bdled_white_steps(dev, max_ua);
    if (dark == 0 || dark > limit || limit == NO_CODE || step_ua < steps_ua[0] ||
        step_ua > steps_ua[7]) {
        return BDLED_BAD_ARGUMENT;
    }
    TRY(limit_auto(dev, limit));
    const uint32_t codes[] = {dark - 1, limit - 1, bdled_nearest(step_ua, 1, steps_ua, 7), linear};
    return bdled_apply(dev, ROLE_CURVE_DARK, codes, COUNT(codes));
}
