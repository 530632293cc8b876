/* The white LEDs outside the main group. */
#include "core.h"

#define MAX_FLASH_UA 120000UL
enum { FLASH_STEPS = 32 };

static void put_led(bdled *dev, unsigned index, unsigned steps) {
    int loss = dev->sub_steps[index] - (int)steps;
    dev->sub_steps[index] = (uint8_t)steps;
    if (loss > 0) {
        dev->side_load = (uint16_t)(dev->side_load - (unsigned)loss);
        dev->released_load = (uint16_t)(dev->released_load + (unsigned)loss);
    }
    bdled_put(dev, ROLE_SUB_ON + index, steps != 0);
    bdled_put(dev, ROLE_SUB_CURRENT + index, steps - (steps != 0));
}

bdled_status bdled_sub_set(bdled *dev, uint32_t leds, uint32_t ua) {
    TRY(bdled_check(dev, ROLE_WIRING));
    unsigned steps = bdled_white_steps(dev, ua);
    if (steps == NO_CODE) {
        return BDLED_BAD_ARGUMENT;
    }
    /* Only LEDs with registers of their own can be left out. */
    if ((leds ^ dev->sub_leds) & ~(uint32_t)(dev->sub_leds & dev->chip->single_leds)) {
        return BDLED_UNSUPPORTED;
    }
    leds >>= FIRST_SUB_LED - 1;
    /* One LED may rise a byte before another falls, so gains are not set against losses. */
    int gain = 0;
    const uint8_t *before = dev->sub_steps;
    for (uint32_t rest = leds; rest; rest >>= 1, before++) {
        if (rest & 1 && steps > *before) {
            gain += (int)(steps - *before);
        }
    }
    TRY(bdled_make_room(dev, dev->target, gain));
    for (unsigned i = 0; leds; i++, leds >>= 1) {
        if (leds & 1) {
            put_led(dev, i, steps);
        }
    }
    return bdled_flush(dev);
}

/* The load needs no check: both chips' pumps are rated for all LEDs at their highest. */
bdled_status bdled_flash_set(bdled *dev, bdled_flash_mode mode, uint32_t ua) {
    TRY(bdled_check(dev, ROLE_FLASH_ON));
    bool torch = mode == BDLED_TORCH;
    bool by_pin = mode == BDLED_FLASH_PIN;
    if (!dev->has_flash || (by_pin && !bdled_has(dev->chip, BDLED_HAS_FLASH_PIN))) {
        return BDLED_UNSUPPORTED;
    }
    uint32_t max_ua = (uint32_t)(torch ? dev->chip->torch_ma * 1000UL : MAX_FLASH_UA);
    unsigned steps = bdled_steps(ua, max_ua, FLASH_STEPS);
    if ((unsigned)mode > BDLED_FLASH_PIN || steps == NO_CODE || (by_pin && steps == 0)) {
        return BDLED_BAD_ARGUMENT;
    }
    if (steps) {
        bdled_put(dev, torch ? ROLE_TORCH_CURRENT : ROLE_FLASH_CURRENT, steps - 1);
    }
    if (!by_pin) {
        bdled_put(dev, ROLE_FLASH_GROUP_ON, steps != 0);
        bdled_put(dev, ROLE_TORCH_ON, steps && torch);
        bdled_put(dev, ROLE_FLASH_ON, steps && !torch);
    }
    return bdled_flush(dev);
}
