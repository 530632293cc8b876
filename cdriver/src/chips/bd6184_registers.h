/* The registers of BD6184GUL. shared_registers.h explains the form. */
#include "shared_registers.h"

/* clang-format off */
REGISTER(0x00, RESET, W, 0x00, SOFT_RESET_FIELD)
REGISTER(0x01, LED_MODE, W, 0x02, EIGHT_LED_GROUP_FIELDS)
REGISTER(0x02, ENABLE, W, 0x00,
    WPWMEN_FLAG(0x02, 7)
    EIGHT_LED_ENABLE_FIELDS)
EIGHT_LED_CURRENT_REGISTERS
FOUR_LDO_REGISTERS
/* clang-format on */
