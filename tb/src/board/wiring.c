/* The wires between our side, the faults and the RTL. */
#include <string.h>

#include "board/analog.h"
#include "board/board.h"

/* The RTL's filter on RESETB. The monitor forgets the register pointer along with the chip. */
enum { RESET_FILTER_NS = 7500 };

void wiring_publish(bdled_sim *sim, bdled_sim_signal signal, double value) {
    if (sim->signals[signal] == value) {
        return;
    }
    sim->signals[signal] = value;
    sim->waves.stale = true;
    if (sim->watcher_count > 0 && chip_has(sim->chip, signal)) {
        const bdled_sim_event event = {.kind = BDLED_SIM_EVENT_SIGNAL,
                                       .time_ns = sim->now_ns,
                                       .signal = signal,
                                       .value = value};
        board_emit(sim, &event);
    }
}

void wiring_update_bus(bdled_sim *sim) {
    const faults *fault = &sim->faults;
    const bool chip_pulls = sim->status.sda_oe && !fault->ack_lost;
    const bus_levels levels = {
        .scl = sim->pins[BDLED_SIM_SCL] != fault->scl_spike,
        .sda = (sim->pins[BDLED_SIM_SDA] && !chip_pulls && !fault->sda_stuck) != fault->sda_spike,
        .controller_sda = sim->pins[BDLED_SIM_SDA],
        .chip_sda = !sim->status.sda_oe,
    };
    if (levels.scl != sim->monitor.now.scl || levels.sda != sim->monitor.now.sda) {
        sim->wires_moved_ns = sim->now_ns;
    }
    monitor_levels(&sim->monitor, sim->now_ns, levels);
    wiring_publish(sim, BDLED_SIM_SCL, levels.scl);
    wiring_publish(sim, BDLED_SIM_SDA, levels.sda);

    const bool scl = levels.scl || fault->hearing == CHIP_HEARS_IDLE;
    const bool sda =
        fault->hearing == CHIP_HEARS_BUS ? levels.sda : fault->hearing == CHIP_HEARS_IDLE;
    if (scl != sim->inputs.scl || sda != sim->inputs.sda) {
        sim->inputs.scl = scl;
        sim->inputs.sda = sda;
        sim->inputs_moved = true;
    }
}

void wiring_update_reset(bdled_sim *sim) {
    const bool level = sim->pins[BDLED_SIM_RESETB] && sim->faults.reset_ends_ns == NEVER;
    if (level == sim->inputs.resetb) {
        return;
    }
    if (!level) {
        sim->reset_began_ns = sim->now_ns;
    } else if (sim->now_ns - sim->reset_began_ns > RESET_FILTER_NS) {
        monitor_hardware_reset(&sim->monitor);
    }
    sim->inputs.resetb = level;
    sim->inputs_moved = true;
    wiring_publish(sim, BDLED_SIM_RESETB, level);
}

static void update_gpio(bdled_sim *sim) {
    sim->inputs.gpio = 0;
    for (unsigned i = 0; i < 4; i++) {
        const bool driven = sim->outputs.gpio_oe >> i & 1;
        const bool level = driven ? sim->outputs.gpio >> i & 1 : sim->pins[BDLED_SIM_GPIO1 + i];
        sim->inputs.gpio |= (uint8_t)(level << i);
        wiring_publish(sim, BDLED_SIM_GPIO1 + i, level);
    }
}

void wiring_update_analog(bdled_sim *sim) {
    const model_inputs before = sim->inputs;
    double results[SIGNAL_COUNT];
    const analog_load load = analog_solve(sim->chip, &sim->outputs, sim->signals, sim->adc_forced,
                                          results, &sim->inputs);
    if (results[BDLED_SIM_INTB] < sim->signals[BDLED_SIM_INTB] && sim->interrupt_handler) {
        sim->interrupt_pending = true;
    }
    for (unsigned signal = BDLED_SIM_LED1; signal < SIGNAL_COUNT; signal++) {
        wiring_publish(sim, signal, results[signal]);
    }
    wiring_publish(sim, BDLED_SIM_ADC, sim->inputs.adc);
    update_gpio(sim);
    pin_rules_currents(&sim->pin_rules, sim->now_ns, load.pump_ma, load.highest_rgb_ma);
    if (memcmp(&before, &sim->inputs, sizeof before) != 0) {
        sim->inputs_moved = true;
    }
}

static void drive_plain_pin(bdled_sim *sim, bdled_sim_signal pin, bool level) {
    model_inputs *inputs = &sim->inputs;
    const bool *pins = sim->pins;
    inputs->wpwmin = pins[BDLED_SIM_WPWMIN];
    inputs->osync = pins[BDLED_SIM_OSYNC];
    inputs->flashcnt = pins[BDLED_SIM_FLASHCNT];
    inputs->rgb1cnt = pins[BDLED_SIM_RGB1CNT];
    inputs->rgb2cnt = pins[BDLED_SIM_RGB2CNT];
    inputs->clk32k = pins[BDLED_SIM_CLK32K];
    inputs->reg1en = pins[BDLED_SIM_REG1EN];
    inputs->reg2en = pins[BDLED_SIM_REG2EN];
    inputs->reg1md = pins[BDLED_SIM_REG1MD];
    inputs->reg2md = pins[BDLED_SIM_REG2MD];
    inputs->reg2vsel = pins[BDLED_SIM_REG2VSEL];
    sim->inputs_moved = true;
    wiring_publish(sim, pin, level);

    if (pin == BDLED_SIM_CLK32K && level) {
        pin_rules_clk32k_rises(&sim->pin_rules, sim->now_ns);
    } else if (pin == BDLED_SIM_WPWMIN) {
        const bool wpwmen = !level && register_rules_field(&sim->register_rules, "WPWMEN");
        pin_rules_wpwmin(&sim->pin_rules, sim->now_ns, level, wpwmen);
    }
}

void wiring_drive_pin(bdled_sim *sim, bdled_sim_signal pin, bool level) {
    if (sim->pins[pin] == level) {
        return;
    }
    sim->pins[pin] = level;
    if (pin == BDLED_SIM_SCL || pin == BDLED_SIM_SDA) {
        wiring_update_bus(sim);
    } else if (pin == BDLED_SIM_RESETB) {
        wiring_update_reset(sim);
        pin_rules_resetb(&sim->pin_rules, sim->now_ns, level);
    } else if (pin >= BDLED_SIM_GPIO1) {
        update_gpio(sim);
        sim->inputs_moved = true;
    } else {
        drive_plain_pin(sim, pin, level);
    }
}
