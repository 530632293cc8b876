/* What several chips' descriptions share. */
#ifndef FAMILY_H
#define FAMILY_H

#include "bdled.h"
#include "chips/chip_data.h"

#define ONE(signal) (UINT64_C(1) << BDLED_SIM_##signal)
#define ALL(first, last) (2 * ONE(last) - ONE(first))

#define EVERY_CHIP                                                                                 \
    (ONE(RESETB) | ALL(SCL, SDA) | ALL(I2C, OSC) | ALL(VBAT, TEMP) | ONE(VOUT) | ONE(PUMP))
#define AMBIENT_LIGHT (ALL(LIGHT, ADC) | ONE(SBIAS) | ALL(GC1, GC2) | ONE(AMB))
#define EIGHT_LEDS (EVERY_CHIP | ONE(WPWMIN) | ALL(LED1, LED8) | ALL(LDO1, LDO4))

#define EIGHT_LED_PUMP                                                                             \
    {                                                                                              \
        .ohms = {[PUMP_X1] = 1.2, [PUMP_X15] = 7.1},                                               \
        .down_from = {[PUMP_X15] = 1.16, [PUMP_X2] = 1.12},                                        \
    }

/* The datasheets print no resistances. These fit their supply-current test points. */
#define FOUR_RATIO_PUMP                                                                            \
    { .ohms = {[PUMP_X1] = 1, [PUMP_X133] = 6, [PUMP_X15] = 10.5}, .highest_volts = 5.1 }

#endif
