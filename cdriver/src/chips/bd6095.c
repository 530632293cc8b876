#define REGISTER_LIST "bd6095_registers.h"
#include "ambient_table.h"
#include "expand.h"

/* clang-format off */
static const uint16_t fields[] = {
    AMBIENT_TABLE_ROLES,
    [ROLE_WIRING] = LED4MD | LED5MD,
    [ROLE_SUB_ON] = SLEDEN, SLEDEN,
    [ROLE_SUB_CURRENT] = ISLED, ISLED,
    [ROLE_REGULATOR_ON] = LDO1EN, LDO2EN,
    [ROLE_REGULATOR_VOLTAGE] = LDO1VSEL, LDO2VSEL,
    [ROLE_TORCH_ON] = TORCHEN,
    [ROLE_FLASH_ON] = FLASHEN,
    [ROLE_TORCH_CURRENT] = IFTLED,
    [ROLE_FLASH_CURRENT] = IFFLED,
};
/* clang-format on */

static const bdled_span spans[] = {{0x03, 0x08}, {0x0B, 0x0C}, {0x0E, 0x1D}, {0x01, 0x02}};

/* clang-format off */
static const bdled_dependency dependencies[] = {
    {MLEDEN | SLEDEN | TORCHEN | FLASHEN, {0x01, 0x01}},
    {MLEDEN, {0x03, 0x03}},
    {MLEDEN, {0x08, 0x08}},
    {SLEDEN, {0x04, 0x04}},
    {TORCHEN, {0x05, 0x05}},
    {FLASHEN, {0x06, 0x06}},
    {LDO1EN | LDO2EN, {0x07, 0x07}},
    {MLEDMD, {0x0E, 0x1D}},
    {ALCEN, {0x0B, 0x0C}},
};
/* clang-format on */

static const bdled_grouping groupings[] = {
    {BDLED_LEDS(1, 3), BDLED_LED(4), BDLED_LEDFL, 0},
    {BDLED_LEDS(1, 4), 0, BDLED_LEDFL, 1},
    {BDLED_LEDS(1, 3), BDLED_LEDS(4, 5), BDLED_LEDFL, 4},
    {BDLED_LEDS(1, 4), BDLED_LED(5), BDLED_LEDFL, 5},
    {BDLED_LEDS(1, 3) | BDLED_LED(5), BDLED_LED(4), BDLED_LEDFL, 6},
    {BDLED_LEDS(1, 5), 0, BDLED_LEDFL, 7},
};

const bdled_chip bdled_bd6095 = {
    .info.features = AMBIENT_TABLE_FEATURES | BDLED_HAS_FLASH | BDLED_HAS_FLASH_PIN,
    .info.leds = 5,
    ADJUSTABLE_REGULATORS(2),
    SLOPE_CHIP_RATINGS(250),
    .auto_steps = 100,
    .torch_ma = 120,
    CHIP_TABLES,
};
