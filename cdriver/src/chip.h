/* What the driver knows of a chip. Each one is constant data in chips/. */
#ifndef BDLED_CHIP_H
#define BDLED_CHIP_H

#include "bdled.h"

enum { FIRST_SUB_LED = 4, MAX_REGULATORS = 4, PATTERN_FIELDS = 12 };

/* The jobs that a field can have. Those that one call sets stand in a row. A chip's table ends at
 * its last role, so the rarer ones come last. */
typedef enum {
    ROLE_WIRING,
    ROLE_MAIN_ON,
    ROLE_MAIN_CURRENT,
    ROLE_MAIN_AUTO,
    ROLE_PACES, /* the fall's code above the rise's */
    ROLE_PWM,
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
    ROLE_SENSOR_ON,
    ROLE_AMBIENT,
    ROLE_TABLE, /* the first of its registers */

    ROLE_OFFSET,
    ROLE_OFFSET_PACE,
    ROLE_OFFSET_ALWAYS,
    ROLE_MAIN_READBACK,
    ROLE_PUMP_VOLTAGE,
    ROLE_PUMP_FIXED,
    ROLE_PUMP_ALWAYS,
    ROLE_KEY_STEP,
    ROLE_KEY_PUSH_PULL,
    ROLE_KEY_DUTY,
    ROLE_KEY_FIXED,
    ROLE_KEY_THRESHOLD,
    ROLE_KEY_HYSTERESIS,
    ROLE_GPIO_OUTPUT, /* in these five, the bits are those of BDLED_GPIO1 and so on */
    ROLE_GPIO_DRIVE,
    ROLE_GPIO_LEVEL,
    ROLE_GPIO_UNMASK,
    ROLE_GPIO_STATUS,
    ROLE_GPIO_CLEAR,
    ROLE_RGB1_SUPPLY,
    ROLE_RGB2_SUPPLY,
    ROLE_RGB_OUTPUTS,
    ROLE_RGB_PATTERNS, /* each LED's cycle, rise and fall, then each colour's currents and wave */
    ROLE_REGULATOR_NORMAL = ROLE_RGB_PATTERNS + 2 * PATTERN_FIELDS,

    ROLE_CURVE_DARK = ROLE_REGULATOR_NORMAL + MAX_REGULATORS,
    ROLE_CURVE_LIMIT,
    ROLE_CURVE_STEP,
    ROLE_CURVE_LINEAR,
    ROLE_FLASH_GROUP_ON,
    ROLE_TORCH_ON,
    ROLE_FLASH_ON,
    ROLE_TORCH_CURRENT,
    ROLE_FLASH_CURRENT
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
    uint8_t flash; /* halved, so that BDLED_LEDFL fits */
    uint8_t code;  /* of the wiring field */
} bdled_grouping;

struct bdled_chip {
    bdled_info info;
    uint8_t role_count, register_count;
    uint8_t optional_leds;  /* may join the backlight, each by a bit of the wiring field */
    uint8_t optional_shift; /* from such an LED's bit down to its bit in that field */
    uint8_t single_leds;    /* sub LEDs that have a current and an enable each */
    uint8_t auto_steps;     /* the highest automatic current after a reset */
    uint8_t rgb_control;    /* its address; ten registers for each RGB LED follow it */
    uint8_t rgb_bits;       /* those in use there */
    uint8_t enables;        /* their address */
    uint8_t torch_ma;
    bdled_span readable;    /* for bdled_verify */
    uint16_t pace_us;       /* the slope's shortest step, at the slowest oscillator */
    uint16_t pump_steps;    /* the pump's rating in steps of a white LED */
    uint16_t voltages[2];   /* of the odd and the even regulators: bit n allows the nth voltage */
    const uint16_t *fields; /* by role */
    const uint8_t *reset_values;
    /* These two end with a row of zeros. */
    const bdled_span *spans; /* in a safe order: what an enable needs comes before it */
    const bdled_grouping *groupings;
};

#define ALL_VOLTAGES                                                                               \
    { 0xFFFF, 0xFFFF }

/* A time that the datasheets give for 1 MHz, with the oscillator 20 % slow. */
#define SLOWEST_US(typical_us) ((uint32_t)(typical_us)*5 / 4)

#endif
