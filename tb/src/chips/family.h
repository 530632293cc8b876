/* What several chips' descriptions share. */
#ifndef FAMILY_H
#define FAMILY_H

#include "bdled.h"
#include "chips/chip_data.h"

#define ONE(signal) (UINT64_C(1) << BDLED_SIM_##signal)
#define ALL(first, last) (2 * ONE(last) - ONE(first))

#define EVERY_CHIP                                                                                 \
    (ONE(RESETB) | ALL(SCL, SDA) | ALL(I2C, OSC) | ALL(VBAT, TEMP) | ONE(VOUT) | ONE(PUMP) |       \
     ONE(VIO) | ONE(IBAT))
#define AMBIENT_LIGHT (ALL(LIGHT, ADC) | ONE(SBIAS) | ALL(GC1, GC2) | ONE(AMB))
#define EIGHT_LEDS (EVERY_CHIP | ONE(WPWMIN) | ALL(LED1, LED8) | ALL(LDO1, LDO4))

/* Assumed: each resistance at x2, which is below what the drive ability row allows. */
/* clang-format off */
#define EIGHT_LED_PUMP { \
    .ohms = {[PUMP_X1] = 1.2, [PUMP_X15] = 7.1, [PUMP_X2] = 12}, \
    .down_from = {[PUMP_X15] = 1.16, [PUMP_X2] = 1.12}, \
    .highest_volts = 5.6, \
    THREE_RATIO_IDLE}
#define THREE_RATIO_IDLE .idle_ma = {[PUMP_X1] = 1, [PUMP_X15] = 2, [PUMP_X2] = 3}

/* The datasheets print no resistances. These fit their supply-current test points. */
#define FOUR_RATIO_PUMP(x2_ohms) \
    .ohms = {[PUMP_X1] = 1, [PUMP_X133] = 6, [PUMP_X15] = 10.5, [PUMP_X2] = (x2_ohms)}, \
    .highest_volts = 5.1

/* Two of them draw 90 uA, with the chip's own 0.5. */
#define LDOS(dropout) {.dropout_volts = (dropout), .normal_ma = 0.04475, .longest_rise_ns = 1000000}

#define CODE(code) (1U << (code))
#define MAIN_OR_OWN(n) \
    {BDLED_LED(n), "MLEDEN", "W" #n "MD", CODE(1)}, {BDLED_LED(n), "W" #n "EN", "W" #n "MD", CODE(0)}
#define EIGHT_LED_SWITCHES { \
    {BDLED_LEDS(1, 3), "MLEDEN", NULL, 0}, {BDLED_LED(4), "MLEDEN", "W4MD", CODE(1)}, \
    MAIN_OR_OWN(5), MAIN_OR_OWN(6), MAIN_OR_OWN(7), MAIN_OR_OWN(8)}
/* clang-format on */

#endif
