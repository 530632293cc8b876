#include "backlight.h"

#include "hal.h"

enum { ADDRESS = 0x76, REG_ENABLE = 0x02, REG_CURRENT = 0x03, REG_SLOPE = 0x09 };
enum { MLEDEN = 0x01, CODE_20_MA = 99, SLOPE_1024_US = 0x22, STEP_US = 1024 };

#ifdef PLANTED_BUG
/* Right for the chip on the desk, and too short for one whose oscillator is slow. */
enum { FADE_OUT_US = (CODE_20_MA + 1) * STEP_US };
#else
/* The oscillator may run at 0.8 MHz, where every time is a quarter longer. */
enum { FADE_OUT_US = (CODE_20_MA + 1) * STEP_US * 5 / 4 };
#endif

static bool write_register(uint8_t reg, uint8_t value) {
    const uint8_t bytes[] = {reg, value};
    return hal_i2c_write(ADDRESS, bytes, sizeof bytes);
}

bool backlight_on(void) {
    hal_set_reset_pin(false);
    hal_delay_us(100);
    hal_set_reset_pin(true);
    hal_delay_us(100);
    return write_register(REG_SLOPE, SLOPE_1024_US) && write_register(REG_CURRENT, CODE_20_MA) &&
           write_register(REG_ENABLE, MLEDEN);
}

bool backlight_off(void) {
    if (!write_register(REG_CURRENT, 0)) {
        return false;
    }
    hal_delay_us(FADE_OUT_US);
    return write_register(REG_ENABLE, 0);
}
