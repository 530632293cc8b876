/* Injected faults. They act on the wires and follow the bus monitor, so they strike a bit-banging
 * firmware just as they do our controller. */
#include "board/board.h"

enum {
    RESET_NS = 20000,
    SPIKE_NS = 50,
    SPIKE_GAP_NS = 150,
    /* A STOP or repeated START has one rise of SCL too, so a byte is certain from its second. */
    FIRST_SURE_BIT = 2,
    MID_BYTE = 4,
};

static void start_reset(bdled_sim *sim) {
    sim->faults.reset_ends_ns = sim->now_ns + RESET_NS;
    monitor_excuse(&sim->monitor);
    wiring_update_reset(sim);
}

static void set_sda_stuck(bdled_sim *sim, bool stuck) {
    if (stuck || sim->faults.sda_stuck) {
        monitor_excuse(&sim->monitor);
    }
    sim->faults.sda_stuck = stuck;
    wiring_update_bus(sim);
}

bdled_sim_status bdled_sim_inject(bdled_sim *sim, bdled_sim_fault fault, uint32_t byte) {
    if ((unsigned)fault > BDLED_SIM_FAULT_SPIKES) {
        return BDLED_SIM_OUT_OF_RANGE;
    }
    sim->faults.armed = BDLED_SIM_FAULT_NONE;
    if (fault == BDLED_SIM_FAULT_NONE || (fault == BDLED_SIM_FAULT_SDA_STUCK && byte == 0)) {
        set_sda_stuck(sim, fault != BDLED_SIM_FAULT_NONE);
    } else if (fault == BDLED_SIM_FAULT_RESET && byte == 0) {
        start_reset(sim);
    } else {
        sim->faults.armed = fault;
        sim->faults.bytes_to_pass = byte > 0 ? byte - 1 : 0;
    }
    return BDLED_SIM_OK;
}

static void end_strike(bdled_sim *sim) {
    sim->faults.striking = BDLED_SIM_FAULT_NONE;
    sim->faults.hearing = CHIP_HEARS_BUS;
    sim->faults.ack_lost = false;
    wiring_update_bus(sim);
}

void faults_on_event(bdled_sim *sim, const bdled_sim_event *event) {
    faults *state = &sim->faults;
    if (event->kind != BDLED_SIM_EVENT_START && event->kind != BDLED_SIM_EVENT_STOP) {
        state->bytes_to_pass -= state->bytes_to_pass > 0;
        return;
    }
    if (state->striking != BDLED_SIM_FAULT_NONE) {
        end_strike(sim);
    }
    if (state->sda_stuck || state->reset_ends_ns != NEVER) {
        monitor_excuse(&sim->monitor);
    }
}

static bool is_due(const bdled_sim *sim) {
    const faults *state = &sim->faults;
    const bool needs_chip_ack =
        state->armed == BDLED_SIM_FAULT_NACK || state->armed == BDLED_SIM_FAULT_LOST_ACK;
    return state->armed != BDLED_SIM_FAULT_NONE && state->bytes_to_pass == 0 &&
           !(needs_chip_ack && sim->monitor.state == MONITOR_READ);
}

/* SCL has just fallen, after `bits` bits of the byte. */
static void strike(bdled_sim *sim, unsigned bits) {
    faults *state = &sim->faults;
    if (bits == 0) {
        end_strike(sim);
    } else if (state->striking == BDLED_SIM_FAULT_NACK) {
        /* The chip alone hears a STOP, and so leaves the transfer as a real target would. */
        state->hearing = bits == FIRST_SURE_BIT ? CHIP_HEARS_SDA_LOW : CHIP_HEARS_IDLE;
        wiring_update_bus(sim);
    } else if (state->striking == BDLED_SIM_FAULT_LOST_ACK && bits == 8) {
        state->ack_lost = true;
        wiring_update_bus(sim);
    } else if (state->striking == BDLED_SIM_FAULT_SDA_STUCK && bits == FIRST_SURE_BIT) {
        set_sda_stuck(sim, true);
    } else if (state->striking == BDLED_SIM_FAULT_DROP && bits == MID_BYTE) {
        state->dropped = true;
        monitor_excuse(&sim->monitor);
    } else if (state->striking == BDLED_SIM_FAULT_RESET && bits == MID_BYTE) {
        start_reset(sim);
    }
}

void faults_on_clock(void *board) {
    bdled_sim *sim = board;
    faults *state = &sim->faults;
    const bool fell = !sim->monitor.scl.level;
    const unsigned bits = sim->monitor.bits;
    /* Spikes do no harm in the lead-in to a STOP, so they need not wait until a byte is certain. */
    const bool early_spikes = state->armed == BDLED_SIM_FAULT_SPIKES && bits > 0 && is_due(sim);
    if (fell && bits == FIRST_SURE_BIT && is_due(sim)) {
        state->striking = state->armed;
        state->armed = BDLED_SIM_FAULT_NONE;
    }
    if (fell && state->striking != BDLED_SIM_FAULT_NONE) {
        strike(sim, bits);
    }
    if ((early_spikes || state->striking == BDLED_SIM_FAULT_SPIKES) && state->spike_ns == NEVER) {
        state->spike_ns = sim->now_ns + SPIKE_GAP_NS;
        state->spike_edges = 0;
    }
}

/* After each edge of SCL comes a spike on SCL, and then one on SDA. */
static void next_spike_edge(bdled_sim *sim) {
    faults *state = &sim->faults;
    const unsigned edge = ++state->spike_edges;
    state->scl_spike = edge == 1;
    state->sda_spike = edge == 3;
    state->spike_ns = edge == 4 ? NEVER : sim->now_ns + (edge == 2 ? 2 * SPIKE_GAP_NS : SPIKE_NS);
    wiring_update_bus(sim);
}

void faults_advance(bdled_sim *sim) {
    if (sim->faults.spike_ns <= sim->now_ns) {
        next_spike_edge(sim);
    }
    if (sim->faults.reset_ends_ns <= sim->now_ns) {
        sim->faults.reset_ends_ns = NEVER;
        wiring_update_reset(sim);
    }
}
