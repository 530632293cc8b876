/* The key light's PWM. */
#include "core.h"

#define STEP_CYCLES 32768UL
enum { STEP_MS = 33, DUTY_COUNT = 16, SLOTS = 64, PERIOD_CYCLES = 2048, MAX_HYSTERESIS = 4 };

/* Through every duty, and then to the end of a period. */
void bdled_time_key_fade(bdled *dev) {
    uint32_t step = STEP_CYCLES * bdled_paces[bdled_get(dev, ROLE_KEY_STEP)];
    bdled_start_timer(dev, BDLED_TIMER_KEY_LIGHT, step * DUTY_COUNT + 2 * PERIOD_CYCLES);
}

static bdled_status flush_key(bdled *dev) {
    if (dev->sync) {
        bdled_time_key_fade(dev);
    }
    return bdled_flush(dev);
}

bdled_status bdled_key_configure(bdled *dev, uint32_t step_ms, bool push_pull) {
    TRY(bdled_check(dev, BDLED_HAS_KEY_LIGHT));
    int step = bdled_nearest(step_ms, STEP_MS, bdled_paces, 4);
    if (step < 0) {
        return BDLED_BAD_ARGUMENT;
    }
    bdled_put(dev, ROLE_KEY_STEP, (unsigned)step);
    bdled_put(dev, ROLE_KEY_PUSH_PULL, push_pull);
    return flush_key(dev);
}

static bdled_status put_duty(bdled *dev, uint32_t permille, bool fixed) {
    static const uint16_t slots[] = {0, 1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 25, 31, 40, 50, 64};
    TRY(bdled_check(dev, BDLED_HAS_KEY_LIGHT));
    if (permille > 1000) {
        return BDLED_BAD_ARGUMENT;
    }
    bdled_put(dev, ROLE_KEY_DUTY,
              (unsigned)bdled_nearest(permille * SLOTS, 1000, slots, DUTY_COUNT));
    bdled_put(dev, ROLE_KEY_FIXED, fixed);
    return BDLED_OK;
}

bdled_status bdled_key_set(bdled *dev, uint32_t duty_permille) {
    TRY(put_duty(dev, duty_permille, true));
    return flush_key(dev);
}

bdled_status bdled_key_auto(bdled *dev, uint32_t duty_permille, uint32_t on_level,
                            uint32_t off_level) {
    uint32_t hysteresis = off_level - on_level - 1;
    if (off_level >= BDLED_AMBIENT_LEVELS || on_level >= off_level ||
        hysteresis >= MAX_HYSTERESIS) {
        return BDLED_BAD_ARGUMENT;
    }
    TRY(put_duty(dev, duty_permille, false));
    bdled_put(dev, ROLE_KEY_THRESHOLD, (unsigned)off_level);
    bdled_put(dev, ROLE_KEY_HYSTERESIS, (unsigned)hysteresis);
    bdled_run_sensor(dev);
    return flush_key(dev);
}
