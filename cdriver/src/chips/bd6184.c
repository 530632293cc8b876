#define REGISTER_LIST "bd6184_registers.h"
#include "eight_leds.h"
#include "expand.h"

static const uint16_t fields[] = {EIGHT_LED_ROLES};

static const bdled_span spans[] = {
    {0x05, 0x09}, {0x03, 0x03}, {0x01, 0x02}, {0x14, 0x15}, {0x13, 0x13},
};

static const bdled_dependency dependencies[] = {EIGHT_LED_DEPENDENCIES};

static const bdled_grouping groupings[] = {{.backlight = BDLED_LEDS(1, 3)}};

const bdled_chip bdled_bd6184 = {
    .info.features = BDLED_HAS_FADE | BDLED_HAS_PWM | BDLED_HAS_VERIFY,
    EIGHT_LED_CHIP,
};
