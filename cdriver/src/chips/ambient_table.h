/* What BD6086 and BD6095 have in common. */
#ifndef BDLED_AMBIENT_TABLE_H
#define BDLED_AMBIENT_TABLE_H

#define AMBIENT_TABLE_FEATURES                                                                     \
    (BDLED_HAS_FADE | BDLED_HAS_PWM | BDLED_HAS_AMBIENT | BDLED_HAS_AMBIENT_TABLE |                \
     BDLED_HAS_SENSOR_TRIM)

/* clang-format off */
#define AMBIENT_TABLE_ROLES \
    [ROLE_MAIN_ON] = MLEDEN, \
    [ROLE_MAIN_CURRENT] = IMLED, \
    [ROLE_MAIN_AUTO] = MLEDMD, \
    [ROLE_RISE_PACE] = TLH, \
    [ROLE_FALL_PACE] = THL, \
    [ROLE_PWM] = WPWMEN, \
    [ROLE_SENSOR_ON] = ALCEN, \
    [ROLE_SENSOR_PERIOD] = ADCYC, \
    [ROLE_SENSOR_GAIN] = GAIN, \
    [ROLE_SENSOR_LOG] = STYPE, \
    [ROLE_BIAS_ON] = SBIASON, \
    [ROLE_BIAS_LOW] = VSB, \
    [ROLE_RESTART_FADE] = MDCIR, \
    [ROLE_TRIM_GAIN] = SGAIN, \
    [ROLE_TRIM_OFFSET] = SOFS, \
    [ROLE_AMBIENT] = AMB, \
    [ROLE_TABLE] = IU0
/* clang-format on */

#endif
