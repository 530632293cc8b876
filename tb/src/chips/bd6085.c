#include "chips/family.h"

#define CHIP "bd6085"
#define PART "BD6085GUL"
#define REGISTER_LIST "../../../cdriver/src/chips/bd6085_registers.h"
#include "regmap/expand.h"

const chip_data bd6085_data = {
    .map = &map,
    .signals = EVERY_CHIP | ALL(LED1, LED7) | ALL(LDO1, LDO4),
    .oscillator_hz = 0.9e6,
    .led_step_ua = 937.5,
    .shutdown_celsius = 190,
    .recovery_celsius = 170,
    .pump = FOUR_RATIO_PUMP,
    .pump_rating_ma = 480,
    .interlocks = {{LOCKS_GROUPING, {"GRPSET"}, {"MLEDEN", "SLEDEN", "FLLEDEN"}}},
    .interlock_count = 1,
    .vector_leds = {.backlight = BDLED_LEDS(1, 4), .sub = BDLED_LED(5), .flash = BDLED_LEDS(6, 7)},
    .handset_leds = {.backlight = BDLED_LEDS(1, 4), .sub = BDLED_LED(5), .flash = BDLED_LEDS(6, 7)},
};
