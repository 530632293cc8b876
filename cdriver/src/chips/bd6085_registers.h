/* The registers of BD6085GUL. shared_registers.h explains the form. */
#include "shared_registers.h"

/* clang-format off */
REGISTER(0x00, RESET_GROUPING, RW, 0x00,
    FIELD(0x00, GRPSET, 6, 4, GROUPING, "How many LEDs are in the main, sub and flash groups")
    SOFT_RESET_FIELD)
REGISTER(0x01, ENABLE, RW, 0x00,
    LDO_ENABLE_FLAG(0x01, 4, 6)
    LDO_ENABLE_FLAG(0x01, 3, 5)
    LDO_ENABLE_FLAG(0x01, 2, 4)
    LDO_ENABLE_FLAG(0x01, 1, 3)
    FLAG(0x01, FLLEDEN, 2, "Lights the flash group")
    FLAG(0x01, SLEDEN, 1, "Lights the sub group")
    FLAG(0x01, MLEDEN, 0, "Lights the main group"))
REGISTER(0x02, MAIN_CURRENT, RW, 0x00,
    FIELD(0x02, IMLED, 4, 0, COARSE, "Current of the main group"))
REGISTER(0x03, SUB_CURRENT, RW, 0x00,
    FIELD(0x03, ISLED, 4, 0, COARSE, "Current of the sub group"))
REGISTER(0x04, FLASH_CURRENT, RW, 0x00,
    FLAG(0x04, FLASHEN, 5, "The flash group takes four times its current")
    FIELD(0x04, IFLLED, 4, 0, COARSE, "Current of the flash group"))
LDO_VOLTAGE_REGISTER(0x05, RW, 0x74, 1, 2)
LDO_VOLTAGE_REGISTER(0x06, RW, 0xA4, 3, 4)
/* clang-format on */
