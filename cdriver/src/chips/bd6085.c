#define REGISTER_LIST "bd6085_registers.h"
#include "expand.h"

/* clang-format off */
static const uint16_t fields[] = {
    [ROLE_WIRING] = GRPSET,
    [ROLE_MAIN_ON] = MLEDEN,
    [ROLE_MAIN_CURRENT] = IMLED,
    [ROLE_SUB_ON] = 0, SLEDEN, SLEDEN,
    [ROLE_SUB_CURRENT] = 0, ISLED, ISLED,
    [ROLE_REGULATOR_ON] = LDO1EN, LDO2EN, LDO3EN, LDO4EN,
    [ROLE_REGULATOR_VOLTAGE] = LDO1VSEL, LDO2VSEL, LDO3VSEL, LDO4VSEL,
    [ROLE_FLASH_GROUP_ON] = FLLEDEN,
    [ROLE_FLASH_ON] = FLASHEN,
    [ROLE_TORCH_CURRENT] = IFLLED,
    [ROLE_FLASH_CURRENT] = IFLLED,
};
/* clang-format on */

static const bdled_span spans[] = {{0x02, 0x06}, {0x00, 0x01}, {0}};

static const bdled_grouping groupings[] = {
    {BDLED_LEDS(1, 4), 0, BDLED_LEDS(5, 7) / 2, 0},
    {BDLED_LEDS(1, 4), BDLED_LED(5), BDLED_LEDS(6, 7) / 2, 1},
    {BDLED_LEDS(1, 4), BDLED_LEDS(5, 6), BDLED_LED(7) / 2, 2},
    {BDLED_LEDS(1, 4), BDLED_LED(5), BDLED_LED(7) / 2, 3},
    {BDLED_LEDS(1, 5), BDLED_LED(6), BDLED_LED(7) / 2, 4},
    {BDLED_LEDS(1, 5), 0, BDLED_LEDS(6, 7) / 2, 5},
    {BDLED_LEDS(1, 6), 0, BDLED_LED(7) / 2, 6},
    {0},
};

const bdled_chip bdled_bd6085 = {
    .info.features = BDLED_HAS_FLASH | BDLED_HAS_VERIFY,
    .info.leds = 7,
    .info.regulators = 4,
    CHIP_RATINGS(30000, 32, 480),
    .readable = {0x00, 0x06},
    .voltages = ALL_VOLTAGES,
    .torch_ma = 30,
    CHIP_TABLES,
};
