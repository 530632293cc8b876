/* What the bench must know of a chip. Each has a file of its own in this folder. */
#ifndef CHIP_DATA_H
#define CHIP_DATA_H

#include "bdled_sim.h"
#include "regmap/regmap.h"

enum { CHIP_ADDRESS = 0x76, SIGNAL_COUNT = BDLED_SIM_AMB + 1 };

/* The codes of the RTL's pump_ratio_o. */
enum { PUMP_OFF, PUMP_X1, PUMP_X133, PUMP_X15, PUMP_X2, PUMP_RATIOS };

typedef struct {
    double ohms[PUMP_RATIOS];
    double down_from[PUMP_RATIOS]; /* VBAT / VOUT at which a ratio gives way to the one below */
    double highest_volts;          /* of VOUT, or 0 for no limit */
} pump_data;

/* Fields that must keep their value while any of some enables is set. Lists end with NULL. */
typedef struct {
    enum { LOCKS_GROUPING, LOCKS_OUTPUTS } kind;
    const char *fields[6];
    const char *enables[6];
} interlock;

/* Sets of LED pins, as bdled_config takes them. */
typedef struct {
    uint16_t backlight, sub, flash;
} led_wiring;

typedef struct {
    const regmap *map;
    uint64_t signals; /* a bit for each bdled_sim_signal */
    double oscillator_hz;
    double led_step_ua;
    double fixed_ldo_volts[2]; /* where there is no LDOnVSEL */
    double shutdown_celsius, recovery_celsius;
    pump_data pump;
    double pump_rating_ma;
    uint64_t shortest_pwm_ns;
    interlock interlocks[3];
    size_t interlock_count;
    led_wiring vector_leds; /* unless `call init` names others */
    led_wiring handset_leds;
} chip_data;

static inline bool chip_has(const chip_data *chip, bdled_sim_signal signal) {
    return (unsigned)signal < SIGNAL_COUNT && (chip->signals >> signal & 1);
}

#endif
