/* The key light's PWM. */
#include "core.h"

enum { STEP_MS = 33, SLOTS = 64 };

bdled_status bdled_key_configure(bdled *dev, uint32_t step_ms, bool push_pull) {
    const uint32_t codes[] = {bdled_nearest(step_ms, STEP_MS, bdled_paces, 3), push_pull};
    return bdled_apply(dev, ROLE_KEY_STEP, codes, COUNT(codes));
}

/* A fixed duty leaves the levels as they are. */
static SHARED bdled_status light(bdled *dev, uint32_t permille, uint32_t hysteresis,
                                 uint32_t off_level) {
    if (permille > 1000) {
        return BDLED_BAD_ARGUMENT;
    }
    bool fixed = off_level == 0;
    const uint32_t codes[] = {bdled_nearest(permille * SLOTS, 1000, bdled_slots, 15), fixed,
                              off_level, hysteresis};
    TRY(bdled_stage(dev, ROLE_KEY_DUTY, codes, fixed ? 2 : 4));
    return fixed ? bdled_flush(dev) : bdled_run_sensor(dev);
}

bdled_status bdled_key_set(bdled *dev, uint32_t duty_permille) {
    return light(dev, duty_permille, 0, 0);
}

bdled_status bdled_key_auto(bdled *dev, uint32_t duty_permille, uint32_t on_level,
                            uint32_t off_level) {
    if (on_level >= off_level) {
        return BDLED_BAD_ARGUMENT;
    }
    return light(dev, duty_permille, off_level - on_level - 1, off_level);
}
