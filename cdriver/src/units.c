/* From physical values to codes. */
#include "core.h"

const uint16_t bdled_paces[17] = {0,   1,   2,   4,    8,    16,   32,   64,  128,
                                  256, 512, 768, 1024, 1280, 1536, 1792, 2048};

const uint16_t bdled_slots[16] = {0, 1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 25, 31, 40, 50, 64};

unsigned bdled_divide(uint32_t dividend, uint32_t divisor) {
    unsigned quotient = 0;
    for (; dividend >= divisor; dividend -= divisor) {
        quotient++;
    }
    return quotient;
}

unsigned bdled_steps(uint32_t value, uint32_t max, unsigned count) {
    if (value > max) {
        return NO_CODE;
    }
    unsigned steps = bdled_divide(value * count + max / 2, max);
    return steps ? steps : value != 0;
}

unsigned bdled_white_steps(const bdled *dev, uint32_t ua) {
    return bdled_steps(ua, dev->chip->info.max_ua, dev->chip->info.steps);
}

unsigned bdled_nearest(uint32_t value, uint32_t unit, const uint16_t *settings, unsigned last) {
    if (value > unit * settings[last] * 5 / 4) {
        return NO_CODE;
    }
    while (last > 0 && 2 * value < unit * (uint32_t)(settings[last - 1] + settings[last])) {
        last--;
    }
    return last;
}
