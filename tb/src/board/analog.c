#include "board/analog.h"

static const double FLASH_STEP_MA = 3.75;
static const double RGB_STEP_VOLTS = 24; /* over RISET */
static const double LED_HEADROOM_VOLTS = 0.2;
static const double LUX_PER_CODE_AT_HIGH_GAIN = 10;
static const double LUX_PER_CODE_AT_LOW_GAIN = 95;

/* Keeps rounding from deciding a comparison that is exactly at its threshold. */
static const double SLACK = 1e-9;

static analog_load solve_currents(const chip_data *chip, const model_outputs *outputs,
                                  double riset_kohm, double *results) {
    analog_load load = {.pump_ma = outputs->ledfl * FLASH_STEP_MA};
    results[BDLED_SIM_LEDFL] = load.pump_ma;
    for (unsigned i = 0; i < 8; i++) {
        results[BDLED_SIM_LED1 + i] = outputs->led[i] * chip->led_step_ua / 1000;
        load.pump_ma += results[BDLED_SIM_LED1 + i];
    }
    for (unsigned i = 0; i < 6; i++) {
        const double ma = outputs->rgb[i] ? outputs->rgb[i] * RGB_STEP_VOLTS / riset_kohm : 0;
        results[BDLED_SIM_R1 + i] = ma;
        load.pump_ma += outputs->rgb_on_vout >> i & 1 ? ma : 0;
        load.highest_rgb_ma = ma > load.highest_rgb_ma ? ma : load.highest_rgb_ma;
    }
    return load;
}

static void solve_regulators(const chip_data *chip, const model_outputs *outputs, double *results) {
    static const double selected[16] = {1.2, 1.3, 1.5, 1.6, 1.8, 2.2, 2.4, 2.5,
                                        2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.3};
    for (unsigned i = 0; i < 4; i++) {
        const bool fixed = i < 2 && chip->fixed_ldo_volts[i] > 0;
        double volts = fixed ? chip->fixed_ldo_volts[i] : selected[outputs->ldo_sel[i]];
        volts = i == 1 && outputs->ldo2_low ? 1.5 : volts;
        results[BDLED_SIM_LDO1 + i] = outputs->ldo_en[i] ? volts : 0;
    }
    results[BDLED_SIM_SBIAS] = !outputs->sbias_en ? 0 : outputs->sbias_low ? 2.6 : 3.0;
}

static double output_volts(const pump_data *pump, const model_outputs *outputs, double vf) {
    static const double fixed[4] = {3.9, 4.2, 4.5, 4.8};
    if (outputs->pump_ratio == PUMP_OFF) {
        return 0;
    }
    if (outputs->vout_fixed) {
        return fixed[outputs->vout_sel];
    }
    const double wanted = vf + LED_HEADROOM_VOLTS;
    return pump->highest_volts > 0 && wanted > pump->highest_volts ? pump->highest_volts : wanted;
}

static bool carries(const pump_data *pump, unsigned ratio, double vbat, double vout, double ma) {
    static const double gain[PUMP_RATIOS] = {0, 1, 4.0 / 3, 1.5, 2};
    return vbat * gain[ratio] > vout + pump->ohms[ratio] * ma / 1000 + SLACK;
}

static void solve_pump(const pump_data *pump, const model_outputs *outputs, const double *signals,
                       double ma, double *results, model_inputs *inputs) {
    static const double shown[PUMP_RATIOS] = {0, 1, 1.33, 1.5, 2};
    static const double vbat_thresholds[4] = {2.9, 3.3, 3.7, 4.1};
    const unsigned ratio = outputs->pump_ratio;
    const double vbat = signals[BDLED_SIM_VBAT];
    const double vout = output_volts(pump, outputs, signals[BDLED_SIM_VF]);
    results[BDLED_SIM_PUMP] = shown[ratio];
    results[BDLED_SIM_VOUT] = vout;

    inputs->pump_up = ratio != PUMP_OFF && !carries(pump, ratio, vbat, vout, ma);
    /* Under a heavy load the datasheets' two thresholds overlap. The lower ratio must also carry
     * the load, or the pump would hunt. */
    inputs->pump_down = pump->down_from[ratio] > 0 &&
                        vbat + SLACK >= pump->down_from[ratio] * vout &&
                        carries(pump, ratio == PUMP_X2 ? PUMP_X15 : PUMP_X1, vbat, vout, ma);
    inputs->vbat_above = 0;
    for (unsigned i = 0; i < 4; i++) {
        inputs->vbat_above |= (uint8_t)((vbat + SLACK >= vbat_thresholds[i]) << i);
    }
}

static uint8_t sensor_code(double lux, bool high_gain) {
    const double code = lux / (high_gain ? LUX_PER_CODE_AT_HIGH_GAIN : LUX_PER_CODE_AT_LOW_GAIN);
    return code < 255 ? (uint8_t)(code + SLACK) : 255;
}

analog_load analog_solve(const analog_side *side, const double *signals, double *results,
                         model_inputs *inputs) {
    const chip_data *chip = side->chip;
    const model_outputs *outputs = &side->outputs;
    const analog_load load = solve_currents(chip, outputs, signals[BDLED_SIM_RISET], results);
    solve_regulators(chip, outputs, results);
    solve_pump(&chip->pump, outputs, signals, load.pump_ma, results, inputs);

    results[BDLED_SIM_GC1] = outputs->gc1;
    results[BDLED_SIM_GC2] = outputs->gc2;
    results[BDLED_SIM_KBLT] = outputs->kblt || !outputs->kblt_oe;
    results[BDLED_SIM_INTB] = !outputs->intb_oe;
    for (unsigned i = 0; i < 3; i++) {
        results[BDLED_SIM_R2GPO + i] = !(outputs->rgb2_gpo_oe >> i & 1);
    }
    results[BDLED_SIM_AMB] = outputs->ambient;

    inputs->too_hot = signals[BDLED_SIM_TEMP] >= chip->shutdown_celsius;
    inputs->cooled = signals[BDLED_SIM_TEMP] <= chip->recovery_celsius;
    if (!side->adc_forced) {
        inputs->adc = sensor_code(signals[BDLED_SIM_LIGHT], outputs->gc1);
    }
    return load;
}
