#include "board/clock.h"

#include <math.h>

#include "rules/instants.h"

static const uint64_t PHASE_MASK = (UINT64_C(1) << MODEL_PHASE_BITS) - 1;

void clock_set_oscillator(chip_clock *clock, double hz) {
    clock->step = (uint64_t)llround(ldexp(hz / (CLK_MHZ * 1e6), MODEL_FRACTION_BITS));
}

static uint64_t phase_now(const chip_clock *clock) {
    return (clock->status.phase + clock->jump) & PHASE_MASK;
}

/* How many edges from now on, up to `most`, are sure to change nothing but the phase. */
static uint64_t idle_edges(const chip_clock *clock, uint64_t most) {
    /* The core cannot know of a new input before it is clocked. */
    if (clock->inputs_moved || (clock->status.busy && clock->inputs.por_n)) {
        return 0;
    }
    /* The power-on reset holds every flip-flop, whatever the blocks would do. */
    if (clock->status.awaited == 0 || !clock->inputs.por_n) {
        return most;
    }
    /* The fastest awaited tap fires first: when the phase below its bit overflows. */
    const uint64_t fastest = clock->status.awaited & -(uint64_t)clock->status.awaited;
    const uint64_t room = ~phase_now(clock) & ((fastest << MODEL_FRACTION_BITS) - 1);
    if (room < clock->step) {
        return 0;
    }
    return most == 1 ? 1 : earlier(room / clock->step, most);
}

/* The carries of the timebase's adder. */
static uint64_t taps_of(uint64_t phase, uint64_t step) {
    return ((phase + step) ^ phase ^ step) >> MODEL_FRACTION_BITS;
}

/* Whether one evaluation can take both the jump and the edge after it. If that edge fires no
 * awaited tap, the two are only a longer jump, at whose end the synchronisers take their pins. If
 * it fires one, the blocks must see the very taps that they would have seen. */
static bool edge_can_carry_jump(const chip_clock *clock) {
    const uint64_t taps = taps_of(phase_now(clock), clock->step);
    return (taps & clock->status.awaited) == 0 ||
           taps == taps_of(clock->status.phase, (clock->jump + clock->step) & PHASE_MASK);
}

static void clock_model(chip_clock *clock, uint64_t step) {
    clock->design->clock(clock->model, (clock->jump + step) & PHASE_MASK, &clock->status);
    clock->jump = 0;
}

void clock_catch_up(chip_clock *clock) {
    if (clock->jump != 0) {
        clock_model(clock, 0);
    }
    clock->design->drive(clock->model, &clock->inputs);
}

static void clock_edge(chip_clock *clock) {
    if (clock->jump != 0 && !edge_can_carry_jump(clock)) {
        clock_model(clock, 0);
    }
    const bool has_power = clock->inputs.por_n && !clock->lost_power;
    if (clock->inputs_moved) {
        model_inputs inputs = clock->inputs;
        inputs.por_n = has_power;
        clock->design->drive(clock->model, &inputs);
        clock->inputs_moved = clock->lost_power;
        clock->lost_power = false;
    }
    clock_model(clock, clock->step);
    clock->edges++;
    /* That reset needs no edge, and so the design cannot tell what it has changed. */
    clock->status.changed |= has_power != clock->had_power;
    clock->had_power = has_power;
}

static bool clock_to_edge(chip_clock *clock, uint64_t last, clock_attention attention) {
    const bool sda_oe = clock->status.sda_oe;
    while (clock->edges < last) {
        const uint64_t idle = idle_edges(clock, clock->every_edge ? 1 : last - clock->edges);
        if (idle > 0 && !clock->every_edge) {
            clock->jump += idle * clock->step;
            clock->edges += idle;
        } else {
            clock_edge(clock);
            if (clock->status.changed || clock->status.sda_oe != sda_oe ||
                (attention >= SEE_STATE && idle == 0)) {
                return true;
            }
        }
        if (attention == SEE_ALL || (attention == SEE_ENABLES && idle_edges(clock, 1) == 0)) {
            return true;
        }
    }
    return false;
}

bool clock_run(chip_clock *clock, uint64_t until_ns, clock_attention attention) {
    const bool at_edge = clock_to_edge(clock, last_edge_by(until_ns), attention);
    clock->now_ns = at_edge ? time_of_edge(clock->edges) : until_ns;
    return at_edge;
}

static void clock_with_resets(chip_clock *clock, bool por_n, bool resetb) {
    enum { EDGES = 8 }; /* enough to pass the synchronisers */
    clock->inputs.por_n = por_n;
    clock->inputs.resetb = resetb;
    clock->inputs_moved = true;
    for (int i = 0; i < EDGES; i++) {
        clock_edge(clock);
    }
}

void clock_power_up(chip_clock *clock, uint32_t seed) {
    /* A reset that is low from the start has no edge, so it begins high. */
    clock_with_resets(clock, true, false);
    clock_with_resets(clock, false, false);
    clock_with_resets(clock, true, false);
    /* A real oscillator's divider stands anywhere when the firmware starts. */
    const uint64_t random_phase = seed * UINT64_C(0x9E3779B97F4A7C15) >> (64 - MODEL_PHASE_BITS);
    clock_model(clock, random_phase);
    clock_with_resets(clock, true, true);
    clock->now_ns = clock->edges = 0;
}
