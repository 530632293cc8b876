/* The inside of a bdled_sim, shared by the files of this folder. */
#ifndef BOARD_H
#define BOARD_H

#include "board/chips.h"
#include "rules/monitor.h"

enum { PIN_COUNT = BDLED_SIM_GPIO4 + 1 }; /* the pins that can be driven come first */

typedef struct {
    uint64_t start_ns;
    uint64_t next_ns; /* NEVER while the pin is steady */
    uint64_t periods;
    double period_ns;
    uint64_t high_ns;
} square_wave;

typedef struct {
    bdled_sim_fault armed;
    uint32_t bytes_to_pass;
    bdled_sim_fault striking; /* in the byte that is on the bus */
    /* What faults do to the wires just now. */
    bool sda_stuck, ack_lost, dropped, scl_spike, sda_spike;
    enum { CHIP_HEARS_BUS, CHIP_HEARS_SDA_LOW, CHIP_HEARS_IDLE } hearing;
    uint64_t reset_ends_ns; /* NEVER unless RESETB is forced low */
    uint64_t spike_ns;      /* the next edge of a spike, or NEVER */
    unsigned spike_edges;
} faults;

typedef struct {
    bool on, with_clock;
    bool stale; /* something changed at the present time */
    int file;
    int error; /* why the trace stopped early, as an errno */
    unsigned dumps;
    uint64_t clock_falls_ns;
    model_labels labels;
} waves;

typedef struct {
    void (*call)(const bdled_sim_event *event, void *user);
    void *user;
} watch;

struct bdled_sim {
    const chip_data *chip;
    model *model;
    model_inputs inputs;
    model_outputs outputs;
    model_status status;

    uint64_t now_ns;
    uint64_t edges;    /* clocked or jumped over since time 0 */
    uint64_t step;     /* of the timebase, for one edge */
    uint64_t jump;     /* the steps of idle edges that the model has yet to be given */
    bool inputs_moved; /* since the last edge */
    bool every_edge;

    double signals[SIGNAL_COUNT];
    bool pins[PIN_COUNT]; /* as we drive them */
    bool adc_forced;
    square_wave squares[PIN_COUNT];
    uint64_t next_square_ns;
    uint64_t wires_moved_ns;
    uint64_t reset_began_ns;

    violations violations;
    monitor monitor;
    pin_rules pin_rules;
    register_rules register_rules;
    faults faults;
    waves waves;
    watch *watchers;
    size_t watcher_count;

    void (*interrupt_handler)(void *user);
    void *interrupt_user;
    bool interrupt_pending;
    unsigned interrupts_held; /* by a transfer, or by the handler itself */
};

static inline uint64_t earlier(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* board.c */
void board_emit(bdled_sim *sim, const bdled_sim_event *event);

/* wiring.c: each carries a change through to the signals, the rules and the RTL's inputs. */
void wiring_drive_pin(bdled_sim *sim, bdled_sim_signal pin, bool level);
void wiring_update_bus(bdled_sim *sim);
void wiring_update_reset(bdled_sim *sim);
void wiring_update_analog(bdled_sim *sim);
void wiring_publish(bdled_sim *sim, bdled_sim_signal signal, double value);

/* inputs.c */
void inputs_advance_squares(bdled_sim *sim);

/* clock.c */
void clock_set_oscillator(bdled_sim *sim, double hz);
void clock_power_up(bdled_sim *sim, uint32_t seed);
/* Between edges the model lags in its phase and its inputs. This brings it up to now. */
void clock_catch_up(bdled_sim *sim);
void clock_serve_interrupt(bdled_sim *sim);

/* faults.c */
void faults_on_event(bdled_sim *sim, const bdled_sim_event *event);
void faults_on_clock(void *board);
void faults_advance(bdled_sim *sim);

/* waves.c */
/* These two return 0, or an errno. */
int waves_open(bdled_sim *sim, const char *path, bool with_clock);
int waves_close(bdled_sim *sim);
void waves_on_event(bdled_sim *sim, const bdled_sim_event *event);
void waves_clock_rises(bdled_sim *sim);
void waves_clock_falls(bdled_sim *sim);
/* A trace takes each instant once, so this is called when time is about to move. */
void waves_dump(bdled_sim *sim);

#endif
