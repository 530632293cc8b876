#define REGISTER_LIST "bd6086_registers.h"
#include "ambient_table.h"
#include "expand.h"

enum {
    RGB1_CONTROL = RGB1MEL | RGB1OS | RGB1EN,
    RGB2_CONTROL = RGB2MEL | RGB2OS | RGB2EN,
    /* As bits for the other chips' voltage codes. */
    ONLY_2800_MV = 0xFFFF & ~(1 << 10),
    ONLY_1500_OR_1800_MV = 0xFFFF & ~(1 << 2 | 1 << 4)
};

/* clang-format off */
static const uint16_t fields[] = {
    AMBIENT_TABLE_ROLES,
    [ROLE_WIRING] = W5MD | W6MD | W7MD,
    [ROLE_SUB_ON] = 0, W5EN, W6EN, W7EN,
    [ROLE_SUB_CURRENT] = 0, IW5, IW6, IW7,
    [ROLE_REGULATOR_ON] = REG1ON, REG2ON,
    [ROLE_OFFSET] = IOFS,
    [ROLE_OFFSET_PACE] = OSSLP,
    [ROLE_OFFSET_ALWAYS] = OSYNCEN,
    [ROLE_MAIN_READBACK] = IALED,
    [ROLE_REGULATOR_NORMAL] = REG1CNT, REG2CNT,
    [ROLE_PUMP_VOLTAGE] = VOUT,
    [ROLE_PUMP_FIXED] = DCDCMD,
    [ROLE_PUMP_ALWAYS] = DCDCFON,
    [ROLE_KEY_DUTY] = MDTY,
    [ROLE_KEY_STEP] = KBSLP,
    [ROLE_KEY_FIXED] = KBFIX,
    [ROLE_KEY_PUSH_PULL] = KBOD,
    [ROLE_KEY_THRESHOLD] = CTH,
    [ROLE_KEY_HYSTERESIS] = CHYS,
    [ROLE_GPIO_OUTPUT] = GP1DIR | GP2DIR | GP3DIR | GP4DIR,
    [ROLE_GPIO_PUSH_PULL] = GPO1OD | GPO2OD | GPO3OD | GPO4OD,
    [ROLE_GPIO_LEVEL] = GPO1LV | GPO2LV | GPO3LV | GPO4LV | R2LV | G2LV | B2LV,
    [ROLE_GPIO_UNMASK] = GP1MSK | GP2MSK | GP3MSK | GP4MSK,
    [ROLE_GPIO_STATUS] = GP1DAT | GP2DAT | GP3DAT | GP4DAT | GP1INT | GP2INT | GP3INT | GP4INT,
    [ROLE_GPIO_CLEAR] = GPCLR,
    [ROLE_GPIO_CLOCK] = GPO1OSC,
    [ROLE_RGB_OUTPUTS] = R2GPO | G2GPO | B2GPO,
    [ROLE_RGB_SUPPLY] = RGB1PW, RGB2PW,
    [ROLE_RGB_CONTROL] = RGB1_CONTROL, RGB2_CONTROL,
    [ROLE_RGB_TIME] = TRGB1, TRGB2,
};
/* clang-format on */

/* A GPIO's level and drive come before its direction. */
static const bdled_span spans[] = {
    {0x03, 0x09}, {0x0B, 0x0C}, {0x0E, 0x1F}, {0x21, 0x22}, {0x20, 0x20},
    {0x26, 0x39}, {0x00, 0x02}, {0x23, 0x23}, {0x25, 0x25},
};

static const bdled_grouping groupings[] = {{.backlight = BDLED_LEDS(1, 4)}};

const bdled_chip bdled_bd6086 = {
    .info.features = AMBIENT_TABLE_FEATURES | BDLED_HAS_OFFSET | BDLED_HAS_BACKLIGHT_READ |
                     BDLED_HAS_LOW_POWER | BDLED_HAS_FIXED_PUMP | BDLED_HAS_KEY_LIGHT |
                     BDLED_HAS_GPIO | BDLED_HAS_RGB,
    .info.leds = 7,
    .info.regulators = 2,
    CHIP_RATINGS(25600, 128, 255, 800),
    .optional_leds = BDLED_LEDS(5, 7),
    .optional_shift = 3,
    .single_leds = BDLED_LEDS(5, 7),
    .auto_steps = 100,
    .rgb_bits = FIELD_MASK(RGB1_CONTROL | RGB2_CONTROL),
    .absent_voltages = {ONLY_2800_MV, ONLY_1500_OR_1800_MV},
    CHIP_TABLES,
};
