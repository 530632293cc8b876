#include "board/chips.h"

#include <strings.h>

extern const model_class bdled_sim_model_bd6084, bdled_sim_model_bd6085, bdled_sim_model_bd6086,
    bdled_sim_model_bd6095, bdled_sim_model_bd6184;

#define ONE(signal) (UINT64_C(1) << BDLED_SIM_##signal)
#define ALL(first, last) (2 * ONE(last) - ONE(first))

#define EVERY_CHIP                                                                                 \
    (ONE(RESETB) | ALL(SCL, SDA) | ALL(I2C, OSC) | ALL(VBAT, TEMP) | ONE(VOUT) | ONE(PUMP))
#define AMBIENT_LIGHT (ALL(LIGHT, ADC) | ONE(SBIAS) | ALL(GC1, GC2) | ONE(AMB))
#define EIGHT_LEDS (EVERY_CHIP | ONE(WPWMIN) | ALL(LED1, LED8) | ALL(LDO1, LDO4))

#define EIGHT_LED_PUMP                                                                             \
    {                                                                                              \
        .ohms = {[PUMP_X1] = 1.2, [PUMP_X15] = 7.1},                                               \
        .down_from = {[PUMP_X15] = 1.16, [PUMP_X2] = 1.12},                                        \
    }

/* The datasheets print no resistances. These fit their supply-current test points. */
#define FOUR_RATIO_PUMP                                                                            \
    { .ohms = {[PUMP_X1] = 1, [PUMP_X133] = 6, [PUMP_X15] = 10.5}, .highest_volts = 5.1 }

static const chip_data chips[] = {
    {
        .name = "bd6084",
        .model = &bdled_sim_model_bd6084,
        .signals = EIGHT_LEDS | AMBIENT_LIGHT,
        .oscillator_hz = 1e6,
        .led_step_ua = 100,
        .shutdown_celsius = 195,
        .recovery_celsius = 175,
        .pump = EIGHT_LED_PUMP,
        .pump_rating_ma = 200,
        .shortest_pwm_ns = 250000,
    },
    {
        .name = "bd6085",
        .model = &bdled_sim_model_bd6085,
        .signals = EVERY_CHIP | ALL(LED1, LED7) | ALL(LDO1, LDO4),
        .oscillator_hz = 0.9e6,
        .led_step_ua = 937.5,
        .shutdown_celsius = 190,
        .recovery_celsius = 170,
        .pump = FOUR_RATIO_PUMP,
        .pump_rating_ma = 480,
        .interlocks = {{RULE_REGROUP_WHILE_LIT, {"GRPSET"}, {"MLEDEN", "SLEDEN", "FLLEDEN"}}},
        .interlock_count = 1,
    },
    {
        .name = "bd6086",
        .model = &bdled_sim_model_bd6086,
        .signals = EVERY_CHIP | AMBIENT_LIGHT | ALL(WPWMIN, OSYNC) | ALL(RGB1CNT, REG2VSEL) |
                   ALL(GPIO1, GPIO4) | ONE(RISET) | ALL(LED1, LED7) | ALL(R1, B2) |
                   ALL(LDO1, LDO2) | ALL(KBLT, B2GPO),
        .oscillator_hz = 1e6,
        .led_step_ua = 100,
        .fixed_ldo_volts = {2.8, 1.8},
        .shutdown_celsius = 195,
        .recovery_celsius = 175,
        .pump = {.ohms = {[PUMP_X1] = 1, [PUMP_X15] = 5},
                 .down_from = {[PUMP_X15] = 1.07, [PUMP_X2] = 0.96}},
        .pump_rating_ma = 255,
        .shortest_pwm_ns = 50000,
        .interlocks = {{RULE_REGROUP_WHILE_LIT, {"RGB1PW"}, {"RGB1EN", "RGB1OS"}},
                       {RULE_REGROUP_WHILE_LIT, {"RGB2PW"}, {"RGB2EN", "RGB2OS"}},
                       {RULE_GPO_WHILE_LIT, {"R2GPO", "G2GPO", "B2GPO"}, {"RGB2EN", "RGB2OS"}}},
        .interlock_count = 3,
    },
    {
        .name = "bd6095",
        .model = &bdled_sim_model_bd6095,
        .signals = EVERY_CHIP | AMBIENT_LIGHT | ONE(WPWMIN) | ONE(FLASHCNT) | ALL(LED1, LED5) |
                   ONE(LEDFL) | ALL(LDO1, LDO2),
        .oscillator_hz = 1e6,
        .led_step_ua = 100,
        .shutdown_celsius = 190,
        .recovery_celsius = 170,
        .pump = FOUR_RATIO_PUMP,
        .pump_rating_ma = 250,
        .shortest_pwm_ns = 80000,
        .interlocks = {{RULE_REGROUP_WHILE_LIT,
                        {"LED4MD", "LED5MD"},
                        {"MLEDEN", "SLEDEN", "TORCHEN", "FLASHEN"}}},
        .interlock_count = 1,
    },
    {
        .name = "bd6184",
        .model = &bdled_sim_model_bd6184,
        .signals = EIGHT_LEDS,
        .oscillator_hz = 1e6,
        .led_step_ua = 100,
        .shutdown_celsius = 195,
        .recovery_celsius = 175,
        .pump = EIGHT_LED_PUMP,
        .pump_rating_ma = 200,
        .shortest_pwm_ns = 250000,
        .interlocks = {{RULE_REGROUP_WHILE_LIT,
                        {"W4MD", "W5MD", "W6MD", "W7MD", "W8MD"},
                        {"MLEDEN", "W5EN", "W6EN", "W7EN", "W8EN"}}},
        .interlock_count = 1,
    },
};

enum { CHIP_COUNT = sizeof chips / sizeof chips[0] };

const char *bdled_sim_chip_name(size_t index) {
    return index < CHIP_COUNT ? chips[index].name : NULL;
}

const chip_data *chip_find(const char *name) {
    for (size_t i = 0; name != NULL && i < CHIP_COUNT; i++) {
        if (strcasecmp(chips[i].name, name) == 0) {
            return &chips[i];
        }
    }
    return NULL;
}

bool bdled_sim_chip_has(const char *chip, bdled_sim_signal signal) {
    const chip_data *data = chip_find(chip);
    return data != NULL && chip_has(data, signal);
}
