/* The chip's analogue side and what hangs on it: current sinks, regulators, the pump's comparators,
 * the temperature comparators and the light sensor. It has no delay. */
#ifndef ANALOG_H
#define ANALOG_H

#include "chips/chips.h"
#include "model/model.h"

typedef struct {
    const chip_data *chip;
    model_outputs outputs; /* of the RTL */
    bool adc_forced;
} analog_side;

typedef struct {
    double pump_ma;
    double highest_rgb_ma;
} analog_load;

/* From the RTL's outputs and the surroundings in `signals`, works out the signals from
 * BDLED_SIM_LED1 on into `results`, and the comparators and ADC code in `inputs`. */
analog_load analog_solve(const analog_side *side, const double *signals, double *results,
                         model_inputs *inputs);

#endif
