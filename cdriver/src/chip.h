/* What the driver knows of a chip. Each one is constant data in chips/. */
#ifndef BDLED_CHIP_H
#define BDLED_CHIP_H

#include "bdled.h"

enum { FIRST_SUB_LED = 4, LAST_SUB_LED = 8, MAX_REGULATORS = 4 };

/* The jobs that a field can have. A chip's table may end at its last role, so a role from
 * ROLE_SENSOR_PERIOD on may be used only after a check of its feature. */
typedef enum {
    ROLE_WIRING,
    ROLE_MAIN_ON,
    ROLE_MAIN_CURRENT,
    ROLE_MAIN_AUTO,
    ROLE_RISE,
    ROLE_FALL,
    ROLE_PWM,
    ROLE_SENSOR_ON,
    ROLE_SUB_ON, /* for LED4 to LED8 */
    ROLE_SUB_CURRENT = ROLE_SUB_ON + 5,
    ROLE_REGULATOR_ON = ROLE_SUB_CURRENT + 5,
    ROLE_REGULATOR_VOLTAGE = ROLE_REGULATOR_ON + MAX_REGULATORS,

    ROLE_SENSOR_PERIOD = ROLE_REGULATOR_VOLTAGE + MAX_REGULATORS,
    ROLE_SENSOR_GAIN,
    ROLE_SENSOR_LOG,
    ROLE_BIAS_ON,
    ROLE_BIAS_LOW,
    ROLE_RESTART_FADE,
    ROLE_TRIM_GAIN,
    ROLE_TRIM_OFFSET,
    ROLE_AMBIENT,
    ROLE_DARK_CURRENT, /* the first of a table */
    ROLE_CURVE_LIMIT,
    ROLE_CURVE_STEP,
    ROLE_CURVE_LINEAR,

    ROLE_FLASH_GROUP_ON,
    ROLE_TORCH_ON,
    ROLE_FLASH_ON,
    ROLE_TORCH_CURRENT,
    ROLE_FLASH_CURRENT,

    ROLE_OFFSET,
    ROLE_OFFSET_PACE,
    ROLE_OFFSET_ALWAYS,
    ROLE_MAIN_READBACK,
    ROLE_REGULATOR_NORMAL, /* for regulators 1 and 2 */
    ROLE_PUMP_VOLTAGE = ROLE_REGULATOR_NORMAL + 2,
    ROLE_PUMP_FIXED,
    ROLE_PUMP_ALWAYS,
    ROLE_KEY_DUTY,
    ROLE_KEY_STEP,
    ROLE_KEY_FIXED,
    ROLE_KEY_PUSH_PULL,
    ROLE_KEY_THRESHOLD,
    ROLE_KEY_HYSTERESIS,
    ROLE_GPIO_OUTPUT, /* in these five, the bits are those of BDLED_GPIO1 and so on */
    ROLE_GPIO_PUSH_PULL,
    ROLE_GPIO_LEVEL,
    ROLE_GPIO_UNMASK,
    ROLE_GPIO_STATUS,
    ROLE_GPIO_CLEAR,
    ROLE_GPIO_CLOCK,
    ROLE_RGB_OUTPUTS,
    ROLE_RGB_SUPPLY,                        /* these three for RGB1 and RGB2 */
    ROLE_RGB_CONTROL = ROLE_RGB_SUPPLY + 2, /* the gate, single cycle and enable bits */
    ROLE_RGB_TIME = ROLE_RGB_CONTROL + 2    /* the first of an LED's ten registers */
} bdled_role;

/* A field is its register's address above its mask. A field that the chip lacks is 0. */
#define FIELD_ADDRESS(field) ((unsigned)(field) >> 8)
#define FIELD_MASK(field) ((unsigned)(field)&0xFFU)

/* Registers that one burst can write: no hole and no read-only register lies between them. */
typedef struct {
    uint8_t first, last;
} bdled_span;

/* One way to group the white LEDs. */
typedef struct {
    uint8_t backlight, sub;
    uint16_t flash;
    uint8_t bits; /* of the wiring register */
} bdled_grouping;

struct bdled_chip {
    bdled_info info;
    uint8_t register_count, span_count, grouping_count;
    uint8_t optional_leds;  /* may join the backlight, each by a bit of the wiring register */
    uint8_t optional_shift; /* from such an LED's bit down to its bit in that register */
    uint8_t single_leds;    /* sub LEDs that have a current and an enable each */
    uint8_t slow_cycles_us; /* 32 cycles of the slowest oscillator, rounded up */
    uint8_t auto_steps;     /* the highest automatic current after a reset */
    uint8_t rgb_bits;       /* of the RGB control register */
    bdled_span readable;    /* for bdled_verify */
    uint8_t torch_ma;
    uint16_t pump_steps;                      /* the pump's rating in steps of a white LED */
    uint16_t absent_voltages[MAX_REGULATORS]; /* bit n is set if a regulator lacks code n */
    const uint16_t *fields;                   /* by role */
    const uint8_t *reset_values;
    const bdled_span *spans; /* in a safe order: what an enable needs comes before it */
    const bdled_grouping *groupings;
};

#endif
