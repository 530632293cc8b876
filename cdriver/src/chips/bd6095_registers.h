/* The registers of BD6095GUL. shared_registers.h explains the form. */
#include "shared_registers.h"

/* clang-format off */
REGISTER(0x00, RESET, W, 0x00, SOFT_RESET_FIELD)
REGISTER(0x01, LED_MODE, W, 0x00,
    FIELD(0x01, LED5MD, 6, 5, LED5_GROUP, "Group of LED5")
    FIELD(0x01, LED4MD, 4, 4, LED4_GROUP, "Group of LED4")
    WPWMEN_FLAG(0x01, 2)
    ALCEN_FLAG(0x01, 1)
    MLEDMD_FLAG)
REGISTER(0x02, ENABLE, W, 0x00,
    FLAG(0x02, FLASHEN, 7, "Lights LEDFL as a flash; never together with TORCHEN")
    FLAG(0x02, TORCHEN, 6, "Lights LEDFL as a torch")
    FLAG(0x02, SLEDEN, 5, "Lights the sub group")
    FLAG(0x02, MLEDEN, 4, "Lights the main group")
    LDO_ENABLE_FLAG(0x02, 2, 1)
    LDO_ENABLE_FLAG(0x02, 1, 0))
WHITE_CURRENT_REGISTER(0x03, MAIN_CURRENT, 0x00, IMLED, "Current of the main group")
WHITE_CURRENT_REGISTER(0x04, SUB_CURRENT, 0x00, ISLED, "Current of the sub group")
REGISTER(0x05, TORCH_CURRENT, W, 0x00,
    FIELD(0x05, IFTLED, 4, 0, FLASH, "Current of LEDFL as a torch"))
REGISTER(0x06, FLASH_CURRENT, W, 0x00,
    FIELD(0x06, IFFLED, 4, 0, FLASH, "Current of LEDFL as a flash"))
LDO_VOLTAGE_REGISTER(0x07, W, 0x74, 1, 2)
SLOPE_REGISTER(0x08)
REGISTER(0x0B, SENSOR_MODE, W, 0x81,
    SENSOR_MODE_FIELDS
    SBIASON_FLAG(0x0B, 0))
AMBIENT_TABLE_REGISTERS
/* clang-format on */
