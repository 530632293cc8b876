#include "rules/hearing.h"

/* As in bdled_spike_filter and bdled_i2c_wires. */
enum {
    SPIKE_SAMPLES = CLK_MHZ * SPIKE_NS / 1000 + 1,
    CONFIRM_CLOCKS = CLK_MHZ * CONFIRM_NS / 1000
};

void hearing_start(hearing *ear) {
    const heard_wire idle = {.raw = true, .level = true};
    *ear = (hearing){
        .scl = idle, .sda = idle, .condition_edge = NEVER, .due_edge = NEVER, .due_ns = NEVER};
}

static uint64_t accepting_edge(const heard_wire *wire) {
    return wire->raw == wire->level ? NEVER : wire->run.first_edge + SPIKE_SAMPLES;
}

static void schedule(hearing *ear) {
    ear->due_edge =
        earlier(ear->condition_edge, earlier(accepting_edge(&ear->scl), accepting_edge(&ear->sda)));
    ear->due_ns = ear->due_edge == NEVER ? NEVER : time_of_edge(ear->due_edge);
}

static void follow(heard_wire *wire, bool level, uint64_t time_ns) {
    if (level == wire->raw) {
        return;
    }
    const sample_run ended = wire->run;
    const sample_run next = {last_edge_by(time_ns) + 1, time_ns};
    /* A pulse between two samples leaves the run before it unbroken. */
    wire->run = ended.first_edge == next.first_edge ? wire->previous_run : next;
    wire->previous_run = ended.first_edge == next.first_edge ? (sample_run){0} : ended;
    wire->raw = level;
}

void hearing_levels(hearing *ear, uint64_t time_ns, bool scl, bool sda) {
    follow(&ear->scl, scl, time_ns);
    follow(&ear->sda, sda, time_ns);
    schedule(ear);
}

heard hearing_next(hearing *ear) {
    const uint64_t edge = ear->due_edge;
    const bool scl_moves = accepting_edge(&ear->scl) == edge;
    const bool sda_moves = accepting_edge(&ear->sda) == edge;
    heard result = {HEARD_NOTHING, 0};
    ear->scl.level ^= scl_moves;
    ear->sda.level ^= sda_moves;
    if (scl_moves) {
        result = (heard){ear->scl.level ? HEARD_RISE : HEARD_FALL, ear->scl.run.began_ns};
        ear->condition_edge = NEVER;
    } else if (sda_moves && ear->scl.level) {
        ear->condition_edge = edge + CONFIRM_CLOCKS;
        ear->condition_ns = ear->sda.run.began_ns;
    } else if (!sda_moves) {
        result = (heard){ear->sda.level ? HEARD_STOP : HEARD_START, ear->condition_ns};
        ear->condition_edge = NEVER;
    }
    schedule(ear);
    return result;
}
