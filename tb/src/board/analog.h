/* The chip's analogue side and what hangs on it: current sinks, regulators, the pump's comparators,
 * the temperature comparators and the light sensor. It has no state and no delay. */
#ifndef ANALOG_H
#define ANALOG_H

#include "board/chips.h"

typedef struct {
    double pump_ma;
    double highest_rgb_ma;
} analog_load;

/* From the RTL's outputs and the surroundings in `signals`, works out the signals from
 * BDLED_SIM_LED1 on into `results`, and the comparators and ADC code in `inputs`. */
analog_load analog_solve(const chip_data *chip, const model_outputs *outputs, const double *signals,
                         bool adc_forced, double *results, model_inputs *inputs);

#endif
