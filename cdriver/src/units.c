/* From physical values to codes. */
#include "core.h"

const uint16_t bdled_paces[17] = {0,   1,   2,   4,    8,    16,   32,   64,  128,
                                  256, 512, 768, 1024, 1280, 1536, 1792, 2048};

unsigned bdled_divide(uint32_t dividend, uint32_t divisor) {
    unsigned quotient = 0;
    for (; dividend >= divisor; dividend -= divisor) {
        quotient++;
    }
    return quotient;
}

int bdled_steps(uint32_t value, uint32_t max, unsigned count) {
    if (value > max) {
        return -1;
    }
    unsigned steps = bdled_divide(value * count + max / 2, max);
    return steps ? (int)steps : value != 0;
}

int bdled_white_steps(const bdled *dev, uint32_t ua) {
    return bdled_steps(ua, dev->chip->info.max_ua, dev->chip->info.steps);
}

int bdled_nearest(uint32_t value, uint32_t unit, const uint16_t *settings, int count) {
    int index = count - 1;
    if (value > unit * settings[index] * 5 / 4) {
        return -1;
    }
    while (index > 0 && 2 * value < unit * settings[index - 1] + unit * settings[index]) {
        index--;
    }
    return index;
}
