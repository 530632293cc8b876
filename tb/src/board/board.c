/* A board's life, and who hears of what happens on it. */
#include "board/board.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

void board_emit(bdled_sim *sim, const bdled_sim_event *event) {
    for (size_t i = 0; i < sim->watcher_count; i++) {
        sim->watchers[i].call(event, sim->watchers[i].user);
    }
}

static void on_violation(const bdled_sim_event *event, void *sim) {
    board_emit(sim, event);
}

static void on_bus_event(const bdled_sim_event *event, void *board) {
    bdled_sim *sim = board;
    board_emit(sim, event);
    waves_on_event(sim, event);
    faults_on_event(sim, event);
    if (!sim->monitor.excused) {
        const chip_state chip = {sim->outputs.fading_down, sim->outputs.ambient_ready};
        register_rules_check(&sim->register_rules, event, chip);
    }
}

static uint8_t peek(void *sim, uint8_t reg) {
    return bdled_sim_peek(sim, reg);
}

static void connect_rules(bdled_sim *sim, uint32_t bus_error_ns) {
    const chip_data *chip = sim->chip;
    const regmap *map = regmap_find(chip->name);
    sim->violations.emit = on_violation;
    sim->violations.user = sim;
    sim->monitor = (monitor){
        .last_register = map->registers[map->register_count - 1].address,
        .timing = {.violations = &sim->violations, .error_ns = bus_error_ns},
        .on_event = on_bus_event,
        .on_clock = faults_on_clock,
        .user = sim,
    };
    monitor_start(&sim->monitor);
    sim->pin_rules = (pin_rules){.violations = &sim->violations,
                                 .shortest_pwm_ns = chip->shortest_pwm_ns,
                                 .pump_rating_ma = chip->pump_rating_ma};
    sim->register_rules = (register_rules){.map = map,
                                           .interlocks = chip->interlocks,
                                           .interlock_count = chip->interlock_count,
                                           .pins = &sim->pin_rules,
                                           .peek = peek,
                                           .user = sim};
}

static void set_defaults(bdled_sim *sim) {
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        sim->pins[pin] = pin == BDLED_SIM_RESETB || pin == BDLED_SIM_SCL || pin == BDLED_SIM_SDA;
        sim->signals[pin] = sim->pins[pin];
        sim->squares[pin].next_ns = NEVER;
    }
    sim->inputs.resetb = sim->inputs.scl = sim->inputs.sda = true;
    sim->next_square_ns = sim->faults.reset_ends_ns = sim->faults.spike_ns = NEVER;
    sim->waves.clock_falls_ns = NEVER;
    sim->signals[BDLED_SIM_I2C] = 400e3;
    sim->signals[BDLED_SIM_OSC] = sim->chip->oscillator_hz;
    sim->signals[BDLED_SIM_VBAT] = 3.6;
    sim->signals[BDLED_SIM_VF] = 3.0;
    sim->signals[BDLED_SIM_TEMP] = 25;
    sim->signals[BDLED_SIM_RISET] = 120;
    clock_set_oscillator(sim, sim->chip->oscillator_hz);
}

bdled_sim_status bdled_sim_open(bdled_sim **sim, const char *chip,
                                const bdled_sim_options *options) {
    const bdled_sim_options chosen = options ? *options : (bdled_sim_options){0};
    const chip_data *data = chip_find(chip);
    *sim = NULL;
    if (data == NULL) {
        return BDLED_SIM_NO_SUCH_CHIP;
    }
    bdled_sim *board = calloc(1, sizeof *board);
    if (board == NULL) {
        return BDLED_SIM_NO_MEMORY;
    }
    board->chip = data;
    board->every_edge = chosen.every_edge || chosen.trace_clock;
    board->model = data->model->create(chosen.seed, chosen.waves != NULL);
    if (board->model == NULL) {
        free(board);
        return BDLED_SIM_NO_MEMORY;
    }
    connect_rules(board, chosen.bus_error_ns);
    set_defaults(board);
    clock_power_up(board, chosen.seed);
    const int error = chosen.waves ? waves_open(board, chosen.waves, chosen.trace_clock) : 0;
    if (error != 0) {
        board->waves.error = error;
        return bdled_sim_close(board);
    }
    *sim = board;
    return BDLED_SIM_OK;
}

bdled_sim_status bdled_sim_close(bdled_sim *sim) {
    if (sim == NULL) {
        return BDLED_SIM_OK;
    }
    const int error = waves_close(sim);
    sim->chip->model->destroy(sim->model);
    free(sim->watchers);
    free(sim);
    if (error != 0) {
        errno = error;
        return BDLED_SIM_CANNOT_WRITE;
    }
    return BDLED_SIM_OK;
}

double bdled_sim_get(const bdled_sim *sim, bdled_sim_signal signal) {
    return chip_has(sim->chip, signal) ? sim->signals[signal] : (double)NAN;
}

bool bdled_sim_gpio_read(void *sim, bdled_sim_signal pin) {
    return bdled_sim_get(sim, pin) > 0;
}

uint8_t bdled_sim_peek(bdled_sim *sim, uint8_t reg) {
    return sim->chip->model->peek(sim->model, reg);
}

bdled_sim_status bdled_sim_watch(bdled_sim *sim,
                                 void (*watcher)(const bdled_sim_event *event, void *user),
                                 void *user) {
    watch *grown = realloc(sim->watchers, (sim->watcher_count + 1) * sizeof *grown);
    if (grown == NULL) {
        return BDLED_SIM_NO_MEMORY;
    }
    sim->watchers = grown;
    sim->watchers[sim->watcher_count++] = (watch){watcher, user};
    return BDLED_SIM_OK;
}

const bdled_sim_violation *bdled_sim_violation_at(const bdled_sim *sim, size_t index) {
    return violations_at(&sim->violations, index);
}

uint64_t bdled_sim_take_violations(bdled_sim *sim, const char *rule) {
    return violations_take(&sim->violations, rule);
}

bool bdled_sim_allow(bdled_sim *sim, const char *rule) {
    return violations_allow(&sim->violations, rule);
}
