/* Chip time: clocks the RTL from stimulus to stimulus, and jumps over the edges that change
 * nothing. A jump costs no evaluation of its own where the next real edge can carry it.
 *
 * Edge n comes at n * 1000 / CLK_MHZ ns, rounded down. A stimulus at an edge's time
 * comes after that edge. */
#include <math.h>

#include "board/board.h"

static const uint64_t PHASE_MASK = (UINT64_C(1) << MODEL_PHASE_BITS) - 1;

/* Over a year, and far from overflowing the sums below. */
static const uint64_t END_OF_TIME_NS = UINT64_C(1) << 55;

static uint64_t time_of_edge(uint64_t edge) {
    return edge * 1000 / CLK_MHZ;
}

static uint64_t last_edge_by(uint64_t time_ns) {
    return ((time_ns + 1) * CLK_MHZ - 1) / 1000;
}

void clock_set_oscillator(bdled_sim *sim, double hz) {
    sim->step = (uint64_t)llround(ldexp(hz / (CLK_MHZ * 1e6), MODEL_FRACTION_BITS));
}

static uint64_t phase_now(const bdled_sim *sim) {
    return (sim->status.phase + sim->jump) & PHASE_MASK;
}

/* How many edges from now on, up to `most`, are sure to change nothing but the phase. */
static uint64_t idle_edges(const bdled_sim *sim, uint64_t most) {
    /* The core cannot know of a new input before it is clocked. */
    if (sim->status.busy || sim->inputs_moved) {
        return 0;
    }
    if (sim->status.awaited == 0) {
        return most;
    }
    /* The fastest awaited tap fires first: when the phase below its bit overflows. */
    const uint64_t fastest = sim->status.awaited & -(uint64_t)sim->status.awaited;
    const uint64_t room = ~phase_now(sim) & ((fastest << MODEL_FRACTION_BITS) - 1);
    if (room < sim->step) {
        return 0;
    }
    return most == 1 ? 1 : earlier(room / sim->step, most);
}

/* The carries of the timebase's adder. */
static uint64_t taps_of(uint64_t phase, uint64_t step) {
    return ((phase + step) ^ phase ^ step) >> MODEL_FRACTION_BITS;
}

/* Whether one evaluation can take both the jump and the edge after it. If that edge fires no
 * awaited tap, the two are only a longer jump, at whose end the synchronisers take their pins. If
 * it fires one, the blocks must see the very taps that they would have seen. */
static bool edge_can_carry_jump(const bdled_sim *sim) {
    const uint64_t taps = taps_of(phase_now(sim), sim->step);
    return (taps & sim->status.awaited) == 0 ||
           taps == taps_of(sim->status.phase, (sim->jump + sim->step) & PHASE_MASK);
}

static void clock_model(bdled_sim *sim, uint64_t step) {
    sim->chip->model->clock(sim->model, (sim->jump + step) & PHASE_MASK, &sim->status);
    sim->jump = 0;
}

void clock_catch_up(bdled_sim *sim) {
    if (sim->jump != 0) {
        clock_model(sim, 0);
    }
    sim->chip->model->drive(sim->model, &sim->inputs);
}

static void clock_edge(bdled_sim *sim) {
    if (sim->jump != 0 && !edge_can_carry_jump(sim)) {
        clock_model(sim, 0);
    }
    if (sim->inputs_moved) {
        sim->chip->model->drive(sim->model, &sim->inputs);
        sim->inputs_moved = false;
    }
    clock_model(sim, sim->step);
    sim->edges++;
}

/* Clocks up to edge `last`, and returns true if it stopped at an edge that needs attention: one
 * that changed an output or, if `nosy`, any that may have changed the chip. */
static bool clock_until(bdled_sim *sim, uint64_t last, bool nosy) {
    const bool sda_oe = sim->status.sda_oe;
    while (sim->edges < last) {
        const uint64_t idle = idle_edges(sim, sim->every_edge ? 1 : last - sim->edges);
        if (idle > 0 && !sim->every_edge) {
            sim->jump += idle * sim->step;
            sim->edges += idle;
        } else {
            clock_edge(sim);
            if (sim->status.changed || sim->status.sda_oe != sda_oe || (nosy && idle == 0)) {
                return true;
            }
        }
        /* An enable that follows from a tap is high only in the clock before its edge. */
        if (sim->waves.on && (sim->waves.with_clock || idle_edges(sim, 1) == 0)) {
            return true;
        }
    }
    return false;
}

static void take_outputs(bdled_sim *sim) {
    sim->chip->model->read_outputs(sim->model, &sim->outputs);
    wiring_update_analog(sim);
}

static uint64_t next_stimulus_ns(const bdled_sim *sim) {
    const uint64_t fault_ns = earlier(sim->faults.reset_ends_ns, sim->faults.spike_ns);
    return earlier(earlier(sim->next_square_ns, sim->monitor.due_ns),
                   earlier(fault_ns, sim->waves.clock_falls_ns));
}

/* Moves to the next instant at which something happens, or to `until_ns`. */
static void advance(bdled_sim *sim, uint64_t until_ns, bool nosy) {
    if (sim->waves.on && sim->waves.stale) {
        waves_dump(sim);
    }
    const uint64_t stimulus_ns = next_stimulus_ns(sim);
    const uint64_t stop_ns = earlier(until_ns, stimulus_ns);
    const bool sda_oe = sim->status.sda_oe;
    const bool at_edge = clock_until(sim, last_edge_by(stop_ns), nosy || sim->waves.on);
    sim->now_ns = at_edge ? time_of_edge(sim->edges) : stop_ns;

    /* The monitor must catch up before any wire moves at this instant. */
    if (sim->monitor.due_ns <= sim->now_ns) {
        monitor_advance(&sim->monitor, sim->now_ns);
    }
    if (at_edge) {
        sim->waves.stale = true;
        if (sim->waves.with_clock) {
            waves_clock_rises(sim);
        }
        if (sim->status.sda_oe != sda_oe) {
            wiring_update_bus(sim);
        }
        if (sim->status.changed) {
            take_outputs(sim);
        }
    }
    if (sim->now_ns == stimulus_ns) {
        faults_advance(sim);
        if (sim->next_square_ns == stimulus_ns) {
            inputs_advance_squares(sim);
        }
        if (sim->waves.clock_falls_ns == stimulus_ns) {
            waves_clock_falls(sim);
        }
    }
}

void clock_serve_interrupt(bdled_sim *sim) {
    while (sim->interrupt_pending && sim->interrupts_held == 0) {
        sim->interrupt_pending = false;
        sim->interrupts_held++;
        sim->interrupt_handler(sim->interrupt_user);
        sim->interrupts_held--;
    }
}

void bdled_sim_on_interrupt(bdled_sim *sim, void (*handler)(void *user), void *user) {
    sim->interrupt_handler = handler;
    sim->interrupt_user = user;
    sim->interrupt_pending = false;
}

bool bdled_sim_run_until(bdled_sim *sim, bool (*holds)(bdled_sim *sim, void *user), void *user,
                         uint64_t limit_ns) {
    const uint64_t until_ns = sim->now_ns + earlier(limit_ns, END_OF_TIME_NS - sim->now_ns);
    bool held = holds != NULL && holds(sim, user);
    while (!held && sim->now_ns < until_ns) {
        advance(sim, until_ns, holds != NULL);
        held = holds != NULL && holds(sim, user);
        if (sim->interrupt_pending) {
            clock_serve_interrupt(sim);
            held = held || (holds != NULL && holds(sim, user));
        }
    }
    return held;
}

void bdled_sim_run(bdled_sim *sim, uint64_t ns) {
    bdled_sim_run_until(sim, NULL, NULL, ns);
}

void bdled_sim_delay_us(void *sim, uint32_t us) {
    bdled_sim_run(sim, us * UINT64_C(1000));
}

uint64_t bdled_sim_now_ns(const bdled_sim *sim) {
    return sim->now_ns;
}

static void clock_with_resets(bdled_sim *sim, bool por_n, bool resetb) {
    enum { EDGES = 8 }; /* enough to pass the synchronisers */
    sim->inputs.por_n = por_n;
    sim->inputs.resetb = resetb;
    sim->inputs_moved = true;
    for (int i = 0; i < EDGES; i++) {
        clock_edge(sim);
    }
}

void clock_power_up(bdled_sim *sim, uint32_t seed) {
    /* A reset that is low from the start has no edge, so it begins high. */
    clock_with_resets(sim, true, false);
    clock_with_resets(sim, false, false);
    clock_with_resets(sim, true, false);
    /* A real oscillator's divider stands anywhere when the firmware starts. */
    const uint64_t random_phase = seed * UINT64_C(0x9E3779B97F4A7C15) >> (64 - MODEL_PHASE_BITS);
    clock_model(sim, random_phase);
    clock_with_resets(sim, true, true);
    take_outputs(sim);
    sim->edges = 0;
    bdled_sim_run(sim, 1000000);
    sim->now_ns = sim->edges = 0;
}
