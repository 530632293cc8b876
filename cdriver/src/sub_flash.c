/* The white LEDs outside the main group. */
#include "core.h"

#define MAX_FLASH_UA 120000UL
enum { FLASH_STEPS = 32 };

bdled_status bdled_sub_set(bdled *dev, uint32_t leds, uint32_t ua) {
    TRY(bdled_check(dev, 0));
    int steps = bdled_white_steps(dev, ua);
    if (!leds || steps < 0) {
        return BDLED_BAD_ARGUMENT;
    }
    if ((leds & ~(uint32_t)dev->sub_leds) || (!dev->chip->single_leds && leds != dev->sub_leds)) {
        return BDLED_UNSUPPORTED;
    }
    /* One LED may rise a byte before another falls, so gains are not set against losses. */
    int gain = 0;
    int loss = 0;
    leds >>= FIRST_SUB_LED - 1;
    for (unsigned i = 0; leds >> i; i++) {
        if (leds >> i & 1) {
            unsigned before =
                bdled_get(dev, ROLE_SUB_ON + i) * (bdled_get(dev, ROLE_SUB_CURRENT + i) + 1);
            int change = steps - (int)before;
            gain += change > 0 ? change : 0;
            loss += change > 0 ? 0 : -change;
        }
    }
    TRY(bdled_make_room(dev, dev->target, gain));
    dev->side_load = (uint16_t)(dev->side_load - loss);
    dev->released_load = (uint16_t)(dev->released_load + loss);
    for (unsigned i = 0; leds >> i; i++) {
        if (leds >> i & 1) {
            bdled_put(dev, ROLE_SUB_ON + i, steps != 0);
            bdled_put(dev, ROLE_SUB_CURRENT + i, (unsigned)(steps - (steps != 0)));
        }
    }
    return bdled_flush(dev);
}

/* The load needs no check: both chips' pumps are rated for all LEDs at their highest. */
bdled_status bdled_flash_set(bdled *dev, bdled_flash_mode mode, uint32_t ua) {
    bool torch = mode == BDLED_TORCH;
    bool by_pin = mode == BDLED_FLASH_PIN;
    TRY(bdled_check(dev, by_pin ? BDLED_HAS_FLASH_PIN : BDLED_HAS_FLASH));
    if (!dev->has_flash) {
        return BDLED_UNSUPPORTED;
    }
    uint32_t max_ua = torch ? dev->chip->torch_ma * (uint32_t)1000 : MAX_FLASH_UA;
    int steps = bdled_steps(ua, max_ua, FLASH_STEPS);
    if ((unsigned)mode > BDLED_FLASH_PIN || steps < 0 || (by_pin && steps == 0)) {
        return BDLED_BAD_ARGUMENT;
    }
    if (steps) {
        bdled_put(dev, torch ? ROLE_TORCH_CURRENT : ROLE_FLASH_CURRENT, (unsigned)steps - 1);
    }
    if (!by_pin) {
        bdled_put(dev, ROLE_FLASH_GROUP_ON, steps != 0);
        bdled_put(dev, ROLE_TORCH_ON, steps && torch);
        bdled_put(dev, ROLE_FLASH_ON, steps && !torch);
    }
    return bdled_flush(dev);
}
