/* What BD6084 and BD6184 have in common. */
#ifndef BDLED_EIGHT_LEDS_H
#define BDLED_EIGHT_LEDS_H

/* clang-format off */
#define EIGHT_LED_ROLES \
    [ROLE_WIRING] = W4MD | W5MD | W6MD | W7MD | W8MD, \
    [ROLE_MAIN_ON] = MLEDEN, \
    [ROLE_MAIN_CURRENT] = IMLED, \
    [ROLE_PACES] = THL | TLH, \
    [ROLE_PWM] = WPWMEN, \
    [ROLE_SUB_ON] = 0, W5EN, W6EN, W7EN, W8EN, \
    [ROLE_SUB_CURRENT] = 0, IW5, IW6, IW7, IW8, \
    [ROLE_REGULATOR_ON] = LDO1EN, LDO2EN, LDO3EN, LDO4EN, \
    [ROLE_REGULATOR_VOLTAGE] = LDO1VSEL, LDO2VSEL, LDO3VSEL, LDO4VSEL

#define EIGHT_LED_CHIP \
    .info.leds = 8, \
    .info.regulators = 4, \
    SLOPE_CHIP_RATINGS(200), \
    .optional_leds = BDLED_LEDS(4, 8), \
    .optional_shift = 3, \
    .single_leds = BDLED_LEDS(5, 8), \
    .voltages = ALL_VOLTAGES, \
    .readable = {0x13, 0x15}, \
    CHIP_TABLES
/* clang-format on */

#endif
