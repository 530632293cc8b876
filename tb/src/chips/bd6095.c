#include "chips/family.h"

#define CHIP "bd6095"
#define PART "BD6095GUL"
#define REGISTER_LIST "../../../cdriver/src/chips/bd6095_registers.h"
#include "regmap/expand.h"

const chip_data bd6095_data = {
    .map = &map,
    .signals = EVERY_CHIP | AMBIENT_LIGHT | ONE(WPWMIN) | ONE(FLASHCNT) | ALL(LED1, LED5) |
               ONE(LEDFL) | ALL(LDO1, LDO2),
    .oscillator_hz = 1e6,
    .led_step_ua = 100,
    .shutdown_celsius = 190,
    .recovery_celsius = 170,
    .pump = FOUR_RATIO_PUMP,
    .pump_rating_ma = 250,
    .shortest_pwm_ns = 80000,
    .interlocks = {{LOCKS_GROUPING,
                    {"LED4MD", "LED5MD"},
                    {"MLEDEN", "SLEDEN", "TORCHEN", "FLASHEN"}}},
    .interlock_count = 1,
    .vector_leds = {.backlight = BDLED_LEDS(1, 4), .sub = BDLED_LED(5), .flash = BDLED_LEDFL},
    .handset_leds = {.backlight = BDLED_LEDS(1, 4), .sub = BDLED_LED(5), .flash = BDLED_LEDFL},
};
