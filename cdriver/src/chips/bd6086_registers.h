/* The registers of BD6086GU. shared_registers.h explains the form. */
#include "shared_registers.h"

/* clang-format off */
#define REGULATOR_FIELDS(n, bit) \
    FIELD(0x02, REG##n##CNT, (bit) + 1, (bit) + 1, REGULATOR_MODE, "Mode of REG" #n) \
    FLAG(0x02, REG##n##ON, bit, "Turns REG" #n " on")

#define GPIO_FLAGS(at, prefix, suffix, bit, summary) \
    FLAG(at, prefix##4##suffix, (bit) + 3, "GPIO4 " summary) \
    FLAG(at, prefix##3##suffix, (bit) + 2, "GPIO3 " summary) \
    FLAG(at, prefix##2##suffix, (bit) + 1, "GPIO2 " summary) \
    FLAG(at, prefix##1##suffix, bit, "GPIO1 " summary)

#define RGB2_FLAGS(at, suffix, summary) \
    FLAG(at, B2##suffix, 7, "B2LED " summary) \
    FLAG(at, G2##suffix, 6, "G2LED " summary) \
    FLAG(at, R2##suffix, 5, "R2LED " summary)

#define RGB_CONTROL_FIELDS(n, bit) \
    FLAG(0x25, RGB##n##MEL, (bit) + 2, "RGB" #n "CNT gates RGB" #n) \
    FIELD(0x25, RGB##n##OS, (bit) + 1, (bit) + 1, PULSE, "Plays one cycle on RGB" #n) \
    FLAG(0x25, RGB##n##EN, bit, "Plays RGB" #n " without end")

#define COLOR_REGISTERS(at, pin, wave_reset) \
    REGISTER(at, pin##_CURRENT1, W, 0x00, \
        FIELD(at, I##pin##1, 6, 0, RGB, "Current 1 of " #pin "LED, with 120 kOhm on RGBISET")) \
    REGISTER((at) + 1, pin##_CURRENT2, W, 0x00, \
        FIELD((at) + 1, I##pin##2, 6, 0, RGB, "Current 2 of " #pin "LED, likewise")) \
    REGISTER((at) + 2, pin##_PATTERN, W, wave_reset, \
        FIELD((at) + 2, P##pin, 3, 0, WAVE, "Current of " #pin "LED in each eighth of the cycle"))

#define RGB_REGISTERS(at, n, wave_reset) \
    REGISTER(at, RGB##n##_TIME, W, 0x00, \
        FIELD(at, SFRGB##n, 7, 6, RGB_SLOPE, "Time of a fall on RGB" #n) \
        FIELD(at, SRRGB##n, 5, 4, RGB_SLOPE, "Time of a rise on RGB" #n) \
        FIELD(at, TRGB##n, 2, 0, RGB_CYCLE, "Cycle of RGB" #n)) \
    COLOR_REGISTERS((at) + 1, R##n, wave_reset) \
    COLOR_REGISTERS((at) + 4, G##n, wave_reset) \
    COLOR_REGISTERS((at) + 7, B##n, wave_reset)

REGISTER(0x00, RESET_PUMP, W, 0x00,
    FIELD(0x00, VOUT, 7, 6, VOUT, "Fixed voltage of the pump")
    FLAG(0x00, DCDCMD, 5, "The pump's voltage is fixed")
    FLAG(0x00, DCDCFON, 4, "A fixed pump runs with no LED lit")
    SOFT_RESET_FIELD)
REGISTER(0x01, LED_MODE, W, 0x00,
    FIELD(0x01, RGB2PW, 7, 6, RGB_SUPPLY, "Colours of RGB2 that are on the pump")
    FIELD(0x01, RGB1PW, 5, 4, RGB_SUPPLY, "Colours of RGB1 that are on the pump")
    LED_GROUP_FLAG(0x01, 7, 3)
    LED_GROUP_FLAG(0x01, 6, 2)
    LED_GROUP_FLAG(0x01, 5, 1)
    MLEDMD_FLAG)
REGISTER(0x02, ENABLE, W, 0x00,
    LED_ENABLE_FLAG(0x02, 7, 7)
    LED_ENABLE_FLAG(0x02, 6, 6)
    LED_ENABLE_FLAG(0x02, 5, 5)
    FLAG(0x02, MLEDEN, 4, "Lights the main group")
    REGULATOR_FIELDS(2, 2)
    REGULATOR_FIELDS(1, 0))
WHITE_CURRENT_REGISTER(0x03, MAIN_CURRENT, 0x00, IMLED, "Current of the main group")
LED_CURRENT_REGISTER(0x04, 5)
LED_CURRENT_REGISTER(0x05, 6)
LED_CURRENT_REGISTER(0x06, 7)
SLOPE_REGISTER(0x07)
REGISTER(0x08, MAIN_OFFSET, W, 0x00,
    FIELD(0x08, IOFS, 5, 0, OFFSET, "Offset of the main current"))
REGISTER(0x09, PIN_CONTROL, W, 0x40,
    WPWMEN_FLAG(0x09, 7)
    SBIASON_FLAG(0x09, 6)
    FLAG(0x09, OSYNCEN, 4, "The offset applies always, or else while OSYNC is high")
    FIELD(0x09, OSSLP, 2, 0, OFFSET_SLOPE, "Time for the offset to move by 0.2 mA"))
REGISTER(0x0A, MAIN_READBACK, R, 0x00,
    FIELD(0x0A, IALED, 6, 0, WHITE, "Where the main current's slope stands"))
REGISTER(0x0B, SENSOR_MODE, W, 0x80,
    SENSOR_MODE_FIELDS
    ALCEN_FLAG(0x0B, 0))
AMBIENT_TABLE_REGISTERS
REGISTER(0x1E, KEY_PWM, W, 0x00,
    FIELD(0x1E, KBSLP, 5, 4, KEY_SLOPE, "Time for the key light to move by one duty")
    FIELD(0x1E, MDTY, 3, 0, DUTY, "Duty of the key light when it is on"))
REGISTER(0x1F, KEY_THRESHOLD, W, 0x2A,
    FIELD(0x1F, CHYS, 5, 4, NUMBER, "The key light comes on CHYS + 1 levels below CTH")
    FIELD(0x1F, CTH, 3, 0, NUMBER, "Ambient level at which the key light goes off"))
REGISTER(0x20, GPIO_DIRECTION, W, 0x00,
    RGB2_FLAGS(0x20, GPO, "is an open-drain output")
    FLAG(0x20, KBFIX, 4, "The key light ignores the ambient level")
    GPIO_FLAGS(0x20, GP, DIR, 0, "is an output"))
REGISTER(0x21, GPIO_DRIVE, W, 0x00,
    FLAG(0x21, GPO1OSC, 7, "GPIO1 puts out the 31.25 kHz clock")
    FLAG(0x21, KBOD, 4, "KBLT is push-pull, or else open drain")
    GPIO_FLAGS(0x21, GPO, OD, 0, "is push-pull, or else open drain"))
REGISTER(0x22, GPIO_LEVEL, W, 0x00,
    RGB2_FLAGS(0x22, LV, "lets go as an output")
    GPIO_FLAGS(0x22, GPO, LV, 0, "is high as an output"))
REGISTER(0x23, GPIO_INTERRUPT, W, 0x00,
    FIELD(0x23, GPCLR, 7, 7, PULSE, "Clears the change flags")
    GPIO_FLAGS(0x23, GP, MSK, 0, "pulses INTB when it changes"))
REGISTER(0x24, GPIO_STATUS, R, 0x00,
    GPIO_FLAGS(0x24, GP, INT, 4, "has changed")
    GPIO_FLAGS(0x24, GP, DAT, 0, "is high, after debouncing"))
REGISTER(0x25, RGB_CONTROL, W, 0x00,
    RGB_CONTROL_FIELDS(2, 4)
    RGB_CONTROL_FIELDS(1, 0))
RGB_REGISTERS(0x26, 1, 0x07)
RGB_REGISTERS(0x30, 2, 0x00)
/* clang-format on */
