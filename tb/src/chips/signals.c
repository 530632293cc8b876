/* What each signal is. */
#include "chips/chips.h"

#define INPUT_PIN(name) name, "", .is_pin = true, .is_input = true, .max = 1
#define SHARED_PIN(name) INPUT_PIN(name), .is_probe = true
#define OUTPUT_PIN(name) name, "", .is_pin = true, .is_probe = true
#define SETTING(name, unit, lowest, highest)                                                       \
    name, unit, .is_input = true, .min = (lowest), .max = (highest)
#define PROBE(name, unit) name, unit, .is_probe = true

static const bdled_sim_signal_info signals[SIGNAL_COUNT] = {
    [BDLED_SIM_RESETB] = {INPUT_PIN("resetb")},
    [BDLED_SIM_WPWMIN] = {INPUT_PIN("wpwmin")},
    [BDLED_SIM_OSYNC] = {INPUT_PIN("osync")},
    [BDLED_SIM_FLASHCNT] = {INPUT_PIN("flashcnt")},
    [BDLED_SIM_RGB1CNT] = {INPUT_PIN("rgb1cnt")},
    [BDLED_SIM_RGB2CNT] = {INPUT_PIN("rgb2cnt")},
    [BDLED_SIM_CLK32K] = {INPUT_PIN("clk32k")},
    [BDLED_SIM_REG1EN] = {INPUT_PIN("reg1en")},
    [BDLED_SIM_REG2EN] = {INPUT_PIN("reg2en")},
    [BDLED_SIM_REG1MD] = {INPUT_PIN("reg1md")},
    [BDLED_SIM_REG2MD] = {INPUT_PIN("reg2md")},
    [BDLED_SIM_REG2VSEL] = {INPUT_PIN("reg2vsel")},
    [BDLED_SIM_SCL] = {SHARED_PIN("scl")},
    [BDLED_SIM_SDA] = {SHARED_PIN("sda")},
    [BDLED_SIM_GPIO1] = {SHARED_PIN("gpio1")},
    [BDLED_SIM_GPIO2] = {SHARED_PIN("gpio2")},
    [BDLED_SIM_GPIO3] = {SHARED_PIN("gpio3")},
    [BDLED_SIM_GPIO4] = {SHARED_PIN("gpio4")},
    [BDLED_SIM_I2C] = {SETTING("i2c", "Hz", 10, 5e6)},
    [BDLED_SIM_OSC] = {SETTING("osc", "Hz", 100e3, 4e6)},
    [BDLED_SIM_LIGHT] = {SETTING("light", "lx", 0, 1e9)},
    [BDLED_SIM_ADC] = {SETTING("adc", "", 0, 255)},
    [BDLED_SIM_VBAT] = {SETTING("vbat", "V", 0, 7)},
    [BDLED_SIM_VF] = {SETTING("vf", "V", 0, 7)},
    [BDLED_SIM_TEMP] = {SETTING("temp", "C", -273, 500)},
    [BDLED_SIM_RISET] = {SETTING("riset", "k", 1, 10e3)},
    [BDLED_SIM_LED1] = {PROBE("led1", "mA")},
    [BDLED_SIM_LED2] = {PROBE("led2", "mA")},
    [BDLED_SIM_LED3] = {PROBE("led3", "mA")},
    [BDLED_SIM_LED4] = {PROBE("led4", "mA")},
    [BDLED_SIM_LED5] = {PROBE("led5", "mA")},
    [BDLED_SIM_LED6] = {PROBE("led6", "mA")},
    [BDLED_SIM_LED7] = {PROBE("led7", "mA")},
    [BDLED_SIM_LED8] = {PROBE("led8", "mA")},
    [BDLED_SIM_LEDFL] = {PROBE("ledfl", "mA")},
    [BDLED_SIM_R1] = {PROBE("r1", "mA")},
    [BDLED_SIM_G1] = {PROBE("g1", "mA")},
    [BDLED_SIM_B1] = {PROBE("b1", "mA")},
    [BDLED_SIM_R2] = {PROBE("r2", "mA")},
    [BDLED_SIM_G2] = {PROBE("g2", "mA")},
    [BDLED_SIM_B2] = {PROBE("b2", "mA")},
    [BDLED_SIM_LDO1] = {PROBE("ldo1", "V")},
    [BDLED_SIM_LDO2] = {PROBE("ldo2", "V")},
    [BDLED_SIM_LDO3] = {PROBE("ldo3", "V")},
    [BDLED_SIM_LDO4] = {PROBE("ldo4", "V")},
    [BDLED_SIM_SBIAS] = {PROBE("sbias", "V")},
    [BDLED_SIM_VOUT] = {PROBE("vout", "V")},
    [BDLED_SIM_GC1] = {OUTPUT_PIN("gc1")},
    [BDLED_SIM_GC2] = {OUTPUT_PIN("gc2")},
    [BDLED_SIM_KBLT] = {OUTPUT_PIN("kblt")},
    [BDLED_SIM_INTB] = {OUTPUT_PIN("intb")},
    [BDLED_SIM_R2GPO] = {OUTPUT_PIN("r2gpo")},
    [BDLED_SIM_G2GPO] = {OUTPUT_PIN("g2gpo")},
    [BDLED_SIM_B2GPO] = {OUTPUT_PIN("b2gpo")},
    [BDLED_SIM_PUMP] = {PROBE("pump", "")},
    [BDLED_SIM_AMB] = {PROBE("amb", "")},
    [BDLED_SIM_VIO] = {SETTING("vio", "V", 0, 7)},
    [BDLED_SIM_VGPIO] = {SETTING("vgpio", "V", 0, 7)},
    [BDLED_SIM_IBAT] = {PROBE("ibat", "mA")},
};

const bdled_sim_signal_info *signal_info(bdled_sim_signal signal) {
    return (unsigned)signal < SIGNAL_COUNT ? &signals[signal] : NULL;
}
