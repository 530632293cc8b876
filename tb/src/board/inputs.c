/* Setting inputs: steady values and square waves. */
#include <math.h>

#include "board/board.h"

/* A period of about a day. */
static const double LOWEST_SQUARE_HZ = 1e-5;

static void toggle_square(bdled_sim *sim, bdled_sim_signal pin) {
    square_wave *wave = &sim->squares[pin];
    const bool rises = !sim->pins[pin];
    if (rises) {
        wave->next_ns += wave->high_ns;
    } else {
        /* Counted from the start, so that rounding does not add up. */
        wave->periods++;
        wave->next_ns = wave->start_ns + (uint64_t)((double)wave->periods * wave->period_ns + 0.5);
    }
    wiring_drive_pin(sim, pin, rises);
}

void inputs_advance_squares(bdled_sim *sim) {
    sim->next_square_ns = NEVER;
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        while (sim->squares[pin].next_ns <= sim->now_ns) {
            toggle_square(sim, pin);
        }
        sim->next_square_ns = earlier(sim->next_square_ns, sim->squares[pin].next_ns);
    }
}

static void set_surroundings(bdled_sim *sim, bdled_sim_signal input, double value) {
    if (input == BDLED_SIM_OSC) {
        clock_set_oscillator(sim, value);
    } else if (input == BDLED_SIM_VBAT) {
        pin_rules_vbat(&sim->pin_rules, sim->now_ns, value);
    } else if (input == BDLED_SIM_LIGHT) {
        sim->adc_forced = false;
    } else if (input == BDLED_SIM_ADC) {
        sim->adc_forced = true;
        sim->inputs.adc = (uint8_t)value;
        sim->inputs_moved = true;
    }
    wiring_publish(sim, input, value);
    wiring_update_analog(sim);
}

bdled_sim_status bdled_sim_set(bdled_sim *sim, bdled_sim_signal input, double value) {
    const bdled_sim_signal_info *info = bdled_sim_describe(input);
    if (!chip_has(sim->chip, input) || !info->is_input) {
        return BDLED_SIM_NO_SUCH_INPUT;
    }
    const bool must_be_whole = info->unit[0] == '\0';
    if (!(value >= info->min && value <= info->max) || (must_be_whole && value != floor(value))) {
        return BDLED_SIM_OUT_OF_RANGE;
    }
    if (info->is_pin) {
        sim->squares[input].next_ns = NEVER;
        wiring_drive_pin(sim, input, value > 0);
    } else {
        set_surroundings(sim, input, value);
    }
    return BDLED_SIM_OK;
}

bdled_sim_status bdled_sim_set_square(bdled_sim *sim, bdled_sim_signal pin, double hz,
                                      double duty_percent) {
    if (!chip_has(sim->chip, pin) || (unsigned)pin >= PIN_COUNT) {
        return BDLED_SIM_NO_SUCH_INPUT;
    }
    if (!(hz >= LOWEST_SQUARE_HZ && hz <= BDLED_SIM_MAX_SQUARE_HZ && duty_percent >= 0 &&
          duty_percent <= 100)) {
        return BDLED_SIM_OUT_OF_RANGE;
    }
    const double period_ns = 1e9 / hz;
    const double high_ns = round(period_ns * duty_percent / 100);
    if (high_ns < 1 || high_ns > period_ns - 1) {
        return bdled_sim_set(sim, pin, high_ns >= 1);
    }
    sim->squares[pin] = (square_wave){.start_ns = sim->now_ns,
                                      .next_ns = sim->now_ns + (uint64_t)high_ns,
                                      .period_ns = period_ns,
                                      .high_ns = (uint64_t)high_ns};
    sim->next_square_ns = earlier(sim->next_square_ns, sim->squares[pin].next_ns);
    wiring_drive_pin(sim, pin, true);
    return BDLED_SIM_OK;
}

void bdled_sim_gpio_write(void *sim, bdled_sim_signal pin, bool high) {
    if ((unsigned)pin < PIN_COUNT) {
        bdled_sim_set(sim, pin, high);
    }
}
