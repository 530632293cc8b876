#define REGISTER_LIST "bd6084_registers.h"
#include "eight_leds.h"
#include "expand.h"

static const uint16_t fields[] = {
    EIGHT_LED_ROLES,           [ROLE_MAIN_AUTO] = MLEDMD,
    [ROLE_SENSOR_ON] = ALCEN,  [ROLE_SENSOR_PERIOD] = ADCYC,
    [ROLE_SENSOR_GAIN] = GAIN, [ROLE_SENSOR_LOG] = STYPE,
    [ROLE_BIAS_ON] = SBIASON,  [ROLE_RESTART_FADE] = MDCIR,
    [ROLE_AMBIENT] = AMB,      [ROLE_CURVE_DARK] = IU0,
    [ROLE_CURVE_LIMIT] = IU1,  [ROLE_CURVE_STEP] = STEP,
    [ROLE_CURVE_LINEAR] = CRV,
};

static const bdled_span spans[] = {
    {0x05, 0x0B}, {0x0D, 0x0E}, {0x03, 0x03}, {0x01, 0x02}, {0x14, 0x15}, {0x13, 0x13},
};

/* clang-format off */
static const bdled_dependency dependencies[] = {
    EIGHT_LED_DEPENDENCIES,
    {MLEDMD, {0x0A, 0x0E}},
    {ALCEN, {0x0A, 0x0A}},
};
/* clang-format on */

static const bdled_grouping groupings[] = {{.backlight = BDLED_LEDS(1, 3)}};

const bdled_chip bdled_bd6084 = {
    .info.features = BDLED_HAS_FADE | BDLED_HAS_PWM | BDLED_HAS_VERIFY | BDLED_HAS_AMBIENT |
                     BDLED_HAS_AMBIENT_CURVE,
    .auto_steps = 100,
    EIGHT_LED_CHIP,
};
