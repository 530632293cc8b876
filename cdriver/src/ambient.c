/* The light sensor, and the backlight that follows it. */
#include "core.h"

enum {
    PERIOD_UNIT_MS = 524,
    HIGH_BIAS_MV = 3000,
    LOW_BIAS_MV = 2600,
    MAX_GAIN_PERMILLE = 375,
    GAIN_STEPS = 6,
    MIN_OFFSET = -8,
    MAX_OFFSET = 7
};

void bdled_run_sensor(bdled *dev) {
    if (!bdled_get(dev, ROLE_SENSOR_ON)) {
        bdled_put(dev, ROLE_SENSOR_ON, 1);
        bdled_start_timer(dev, BDLED_TIMER_AMBIENT, AMBIENT_CYCLES);
    }
}

static bool needs_trim(const bdled_ambient_config *config) {
    return config->gain_permille || config->offset_codes || config->bias_mv == LOW_BIAS_MV ||
           config->sensor == BDLED_SENSOR_HIGH_GAIN || config->sensor == BDLED_SENSOR_LOW_GAIN;
}

bdled_status bdled_ambient_start(bdled *dev, const bdled_ambient_config *config) {
    static const uint16_t periods[] = {1, 2, 3, 4};
    TRY(bdled_check(dev, BDLED_HAS_AMBIENT));
    if (!config) {
        return BDLED_BAD_ARGUMENT;
    }
    bool trims = dev->chip->info.features & BDLED_HAS_SENSOR_TRIM;
    int period = bdled_nearest(config->period_ms, PERIOD_UNIT_MS, periods, trims ? 4 : 2);
    uint32_t gain = (uint32_t)config->gain_permille + MAX_GAIN_PERMILLE;
    if (period < 0 || gain > 2 * MAX_GAIN_PERMILLE || (unsigned)config->sensor > BDLED_SENSOR_LOG ||
        config->offset_codes < MIN_OFFSET || config->offset_codes > MAX_OFFSET ||
        (config->bias_mv && config->bias_mv != HIGH_BIAS_MV && config->bias_mv != LOW_BIAS_MV)) {
        return BDLED_BAD_ARGUMENT;
    }
    if (!trims && needs_trim(config)) {
        return BDLED_UNSUPPORTED;
    }
    bool log = config->sensor == BDLED_SENSOR_LOG;
    bdled_put(dev, ROLE_SENSOR_PERIOD, (unsigned)period);
    /* The gains are numbered as their codes. Fixed is all ones, in a field of either width. */
    bdled_put(dev, ROLE_SENSOR_GAIN, (unsigned)config->sensor - log);
    bdled_put(dev, ROLE_SENSOR_LOG, log);
    bdled_put(dev, ROLE_BIAS_ON, config->bias_always_on);
    bdled_put(dev, ROLE_BIAS_LOW, config->bias_mv == LOW_BIAS_MV);
    bdled_put(dev, ROLE_RESTART_FADE, config->restart_fade);
    bdled_put(dev, ROLE_TRIM_OFFSET, (unsigned)config->offset_codes);
    bdled_put(dev, ROLE_TRIM_GAIN,
              bdled_divide(gain * GAIN_STEPS + MAX_GAIN_PERMILLE / 2, MAX_GAIN_PERMILLE) -
                  GAIN_STEPS);
    bdled_run_sensor(dev);
    return bdled_flush(dev);
}

bdled_status bdled_ambient_stop(bdled *dev) {
    TRY(bdled_check(dev, BDLED_HAS_AMBIENT));
    bdled_put(dev, ROLE_SENSOR_ON, 0);
    dev->timers_us[BDLED_TIMER_AMBIENT] = 0;
    return bdled_flush(dev);
}

bdled_status bdled_ambient_read(bdled *dev, uint8_t *level) {
    TRY(bdled_check(dev, BDLED_HAS_AMBIENT));
    if (!level) {
        return BDLED_BAD_ARGUMENT;
    }
    if (!bdled_get(dev, ROLE_SENSOR_ON)) {
        return BDLED_NOT_READY;
    }
    TRY(bdled_wait(dev, BDLED_TIMER_AMBIENT));
    return bdled_read_field(dev, ROLE_AMBIENT, level);
}

bdled_status bdled_backlight_auto(bdled *dev) {
    TRY(bdled_check(dev, BDLED_HAS_AMBIENT));
    TRY(bdled_make_room(dev, dev->auto_target, 0));
    dev->closing = false;
    bdled_run_sensor(dev);
    bdled_put(dev, ROLE_MAIN_AUTO, 1);
    return bdled_light(dev, dev->auto_target);
}

/* These two stand round a change of the automatic currents, whose highest will be `steps`. */
static bdled_status begin_currents(bdled *dev, unsigned steps) {
    if (bdled_get(dev, ROLE_MAIN_AUTO)) {
        TRY(bdled_make_room(dev, steps, 0));
    }
    dev->auto_target = (uint8_t)steps;
    return BDLED_OK;
}

static bdled_status end_currents(bdled *dev) {
    return bdled_get(dev, ROLE_MAIN_AUTO) ? bdled_light(dev, dev->auto_target) : bdled_flush(dev);
}

bdled_status bdled_ambient_table(bdled *dev, const uint32_t ua[BDLED_AMBIENT_LEVELS]) {
    TRY(bdled_check(dev, BDLED_HAS_AMBIENT_TABLE));
    uint8_t codes[BDLED_AMBIENT_LEVELS];
    int highest = 0;
    for (unsigned level = 0; level < BDLED_AMBIENT_LEVELS; level++) {
        int steps = ua ? bdled_white_steps(dev, ua[level]) : -1;
        if (steps <= 0) {
            return BDLED_BAD_ARGUMENT;
        }
        codes[level] = (uint8_t)(steps - 1);
        highest = steps > highest ? steps : highest;
    }
    TRY(begin_currents(dev, (unsigned)highest));
    unsigned first = FIELD_ADDRESS(dev->chip->fields[ROLE_DARK_CURRENT]);
    for (unsigned level = 0; level < BDLED_AMBIENT_LEVELS; level++) {
        bdled_update(dev, first + level, 0xFF, codes[level]);
    }
    return end_currents(dev);
}

bdled_status bdled_ambient_curve(bdled *dev, uint32_t dark_ua, uint32_t max_ua, uint32_t step_ua,
                                 bool linear) {
    static const uint16_t steps_ua[] = {1000, 1100, 1200, 1300, 1600, 1700, 1800, 1900};
    TRY(bdled_check(dev, BDLED_HAS_AMBIENT_CURVE));
    int dark = bdled_white_steps(dev, dark_ua);
    int limit = bdled_white_steps(dev, max_ua);
    if (dark <= 0 || limit < dark || step_ua < steps_ua[0] || step_ua > steps_ua[7]) {
        return BDLED_BAD_ARGUMENT;
    }
    TRY(begin_currents(dev, (unsigned)limit));
    bdled_put(dev, ROLE_DARK_CURRENT, (unsigned)dark - 1);
    bdled_put(dev, ROLE_CURVE_LIMIT, (unsigned)limit - 1);
    bdled_put(dev, ROLE_CURVE_STEP, (unsigned)bdled_nearest(step_ua, 1, steps_ua, 8));
    bdled_put(dev, ROLE_CURVE_LINEAR, linear);
    return end_currents(dev);
}
