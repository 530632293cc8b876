#include "vectors/driver_config.h"

bdled_config driver_config(bdled_sim *sim, const char *chip, led_wiring leds) {
#define ROW(name) &bdled_##name,
    static const bdled_chip *const chips[] = {EACH_CHIP(ROW)};
    return (bdled_config){.chip = chips[chip_index(chip)],
                          .transfer = bdled_sim_i2c,
                          .delay_us = bdled_sim_delay_us,
                          .user = sim,
                          .backlight_leds = leds.backlight,
                          .sub_leds = leds.sub,
                          .flash_leds = leds.flash};
}

bdled_config default_driver_config(bdled_sim *sim, const char *chip) {
    return driver_config(sim, chip, chip_find(chip)->vector_leds);
}
