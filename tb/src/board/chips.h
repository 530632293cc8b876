/* What the board must know of each chip: its pins, its analogue side and its limits. */
#ifndef CHIPS_H
#define CHIPS_H

#include "model/model.h"
#include "rules/register_rules.h"

enum { SIGNAL_COUNT = BDLED_SIM_AMB + 1 };

/* The codes of the RTL's pump_ratio_o. */
enum { PUMP_OFF, PUMP_X1, PUMP_X133, PUMP_X15, PUMP_X2, PUMP_RATIOS };

typedef struct {
    double ohms[PUMP_RATIOS];
    double down_from[PUMP_RATIOS]; /* VBAT / VOUT at which a ratio gives way to the one below */
    double highest_volts;          /* of VOUT, or 0 for no limit */
} pump_data;

typedef struct {
    const char *name;
    const model_class *model;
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
} chip_data;

/* NULL if there is none. */
const chip_data *chip_find(const char *name);

static inline bool chip_has(const chip_data *chip, bdled_sim_signal signal) {
    return (unsigned)signal < SIGNAL_COUNT && (chip->signals >> signal & 1);
}

#endif
