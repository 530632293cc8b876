/* The registers of BD6084GUL. shared_registers.h explains the form. */
#include "shared_registers.h"

/* clang-format off */
REGISTER(0x00, RESET, W, 0x00, SOFT_RESET_FIELD)
REGISTER(0x01, LED_MODE, W, 0x02,
    EIGHT_LED_GROUP_FIELDS
    MLEDMD_FLAG)
REGISTER(0x02, ENABLE, W, 0x00,
    WPWMEN_FLAG(0x02, 7)
    ALCEN_FLAG(0x02, 6)
    EIGHT_LED_ENABLE_FIELDS)
EIGHT_LED_CURRENT_REGISTERS
REGISTER(0x0A, SENSOR_MODE, W, 0x01,
    FIELD(0x0A, ADCYC, 6, 6, PERIOD, "Time between measurements")
    FIELD(0x0A, GAIN, 4, 4, AUTO_OR_FIXED, "Gain of a linear sensor")
    STYPE_FIELD(0x0A)
    MDCIR_FLAG(0x0A)
    SBIASON_FLAG(0x0A, 0))
REGISTER(0x0B, CURVE, W, 0x01,
    FIELD(0x0B, CRV, 3, 3, CURVE, "Shape of the curve from ambient level to current")
    FIELD(0x0B, STEP, 2, 0, CURVE_STEP, "Steepness of that curve"))
AMBIENT_REGISTER(0x0C)
WHITE_CURRENT_REGISTER(0x0D, CURVE_START, 0x13, IU0, "Main current at ambient level 0h")
WHITE_CURRENT_REGISTER(0x0E, CURVE_LIMIT, 0x63, IU1, "Highest main current on the curve")
FOUR_LDO_REGISTERS
/* clang-format on */
