#include "rules/monitor.h"

enum {
    SPIKE_NS = 50,
    /* SDA moving under a high SCL is a START or STOP if SCL stays high this long, or else data. */
    CONFIRM_NS = 450,
};

void monitor_start(monitor *bus) {
    const monitor_wire idle = {.level = true, .moved_ns = NEVER, .pending_ns = NEVER};
    bus->scl = bus->sda = idle;
    bus->now = (bus_levels){true, true, true, true};
    bus->due_ns = bus->condition_ns = bus->start_ns = bus->stop_ns = bus->last_clock_ns = NEVER;
}

static void check(monitor *bus, timing_parameter parameter, uint64_t from_ns, uint64_t to_ns) {
    if (from_ns != NEVER) {
        timing_check(&bus->timing, parameter, (int64_t)(to_ns - from_ns), to_ns);
    }
}

static void end_read(monitor *bus, uint64_t time_ns) {
    if (bus->read_acknowledged && !bus->excused) {
        violations_add(bus->timing.violations, RULE_READ_NOT_NACKED, time_ns,
                       "the controller acknowledged the last byte that it read, so the chip sends "
                       "another and may hold SDA low. Answer the last byte with a NACK.");
    }
    bus->read_acknowledged = false;
}

static void confirm_condition(monitor *bus) {
    const bool is_start = !bus->sda.level;
    const bdled_sim_event event = {.kind = is_start ? BDLED_SIM_EVENT_START : BDLED_SIM_EVENT_STOP,
                                   .time_ns = bus->condition_ns};
    const bool was_idle = bus->state == MONITOR_IDLE;
    end_read(bus, event.time_ns);
    if (is_start) {
        timing_set_mode(&bus->timing, TIMING_HOLD_BACK);
        if (!bus->excused) {
            check(bus, TIMING_BUS_FREE, was_idle ? bus->stop_ns : NEVER, event.time_ns);
            check(bus, TIMING_START_SETUP, was_idle ? NEVER : bus->scl.moved_ns, event.time_ns);
        }
        bus->excused = false;
        bus->start_ns = event.time_ns;
    } else {
        check(bus, TIMING_STOP_SETUP, bus->scl.moved_ns, event.time_ns);
        timing_set_mode(&bus->timing, TIMING_IGNORE);
        bus->stop_ns = event.time_ns;
    }
    bus->state = is_start ? MONITOR_ADDRESS : MONITOR_IDLE;
    bus->bits = 0;
    bus->condition_ns = bus->last_clock_ns = NEVER;
    bus->on_event(&event, bus->user);
}

static monitor_state after_address(monitor *bus, uint8_t byte, bool chip_acked) {
    bool to_chip = byte >> 1 == CHIP_ADDRESS;
    timing_set_mode(&bus->timing, to_chip && !bus->excused ? TIMING_REPORT : TIMING_IGNORE);
    if (!chip_acked) {
        return MONITOR_OTHER;
    }
    return byte & 1 ? MONITOR_READ : MONITOR_POINTER;
}

static void end_byte(monitor *bus, uint64_t time_ns) {
    bdled_sim_event event = {.kind = BDLED_SIM_EVENT_OTHER,
                             .time_ns = time_ns,
                             .reg = bus->pointer,
                             .byte = (uint8_t)(bus->wire_bits >> 1),
                             .acked = (bus->wire_bits & 1) == 0,
                             .chip_bits = bus->chip_bits & 0x1FF,
                             .controller_bits = bus->controller_bits & 0x1FF};
    const bool chip_acked = (bus->chip_bits & 1) == 0;
    const uint8_t next = bus->pointer >= bus->last_register ? 0 : (uint8_t)(bus->pointer + 1);
    if (bus->state == MONITOR_ADDRESS) {
        event.kind = BDLED_SIM_EVENT_ADDRESS;
        bus->state = after_address(bus, event.byte, chip_acked);
    } else if (bus->state == MONITOR_READ) {
        event.kind = BDLED_SIM_EVENT_READ;
        bus->pointer = next;
        bus->read_acknowledged = event.acked;
        bus->state = event.acked ? MONITOR_READ : MONITOR_OTHER;
    } else if (bus->state == MONITOR_OTHER || !chip_acked) {
        bus->state = MONITOR_OTHER;
    } else if (bus->state == MONITOR_POINTER) {
        event.kind = BDLED_SIM_EVENT_POINTER;
        event.reg = bus->pointer = event.byte;
        bus->state = MONITOR_WRITE;
    } else {
        event.kind = BDLED_SIM_EVENT_WRITE;
        bus->pointer = next;
    }
    bus->bits = 0;
    bus->on_event(&event, bus->user);
}

static void scl_rises(monitor *bus, uint64_t time_ns) {
    if (bus->state == MONITOR_IDLE) {
        return;
    }
    check(bus, TIMING_LOW, bus->scl.moved_ns, time_ns);
    check(bus, TIMING_DATA_SETUP, bus->sda.moved_ns, time_ns);
    bus->wire_bits = (uint16_t)(bus->wire_bits << 1 | bus->sda.level);
    bus->controller_bits = (uint16_t)(bus->controller_bits << 1 | bus->now.controller_sda);
    bus->chip_bits = (uint16_t)(bus->chip_bits << 1 | bus->now.chip_sda);
    if (++bus->bits == 9) {
        end_byte(bus, time_ns);
    }
}

static void scl_falls(monitor *bus, uint64_t time_ns) {
    if (bus->condition_ns != NEVER && bus->state == MONITOR_IDLE && !bus->sda.level) {
        /* The chip misses so short a START. Following it lets the rule say why nobody answered. */
        confirm_condition(bus);
    } else if (bus->condition_ns != NEVER) {
        check(bus, TIMING_DATA_HOLD, time_ns, bus->condition_ns);
        bus->condition_ns = NEVER;
    }
    if (bus->start_ns != NEVER) {
        check(bus, TIMING_START_HOLD, bus->start_ns, time_ns);
        bus->start_ns = NEVER;
    } else if (bus->state != MONITOR_IDLE) {
        /* Only now is that rise known to be a clock, and not the lead-in to a START or STOP. */
        check(bus, TIMING_PERIOD, bus->last_clock_ns, bus->scl.moved_ns);
        check(bus, TIMING_HIGH, bus->scl.moved_ns, time_ns);
        bus->last_clock_ns = bus->scl.moved_ns;
    }
}

static void accept_edge(monitor_wire *wire) {
    *wire = (monitor_wire){!wire->level, wire->pending_ns, NEVER};
}

static void take_scl_edge(monitor *bus) {
    if (bus->scl.level) {
        scl_falls(bus, bus->scl.pending_ns);
    } else {
        scl_rises(bus, bus->scl.pending_ns);
    }
    accept_edge(&bus->scl);
    if (bus->state != MONITOR_IDLE) {
        bus->on_clock(bus->user);
    }
}

static void take_sda_edge(monitor *bus) {
    if (bus->condition_ns != NEVER) {
        confirm_condition(bus);
    }
    accept_edge(&bus->sda);
    if (bus->scl.level) {
        bus->condition_ns = bus->sda.moved_ns;
    }
}

static uint64_t confirm_time(const monitor *bus) {
    return bus->condition_ns == NEVER ? NEVER : bus->condition_ns + CONFIRM_NS;
}

/* Everything is judged one filter time late, and so stays in order. */
static void schedule(monitor *bus) {
    uint64_t next = confirm_time(bus);
    next = bus->scl.pending_ns < next ? bus->scl.pending_ns : next;
    next = bus->sda.pending_ns < next ? bus->sda.pending_ns : next;
    bus->due_ns = next == NEVER ? NEVER : next + SPIKE_NS + 1;
}

void monitor_advance(monitor *bus, uint64_t time_ns) {
    while (bus->due_ns <= time_ns) {
        const uint64_t next = bus->due_ns - SPIKE_NS - 1;
        /* When both wires move at once, SDA does so under a low SCL. */
        const bool sda_first = bus->sda.pending_ns == next && !bus->scl.level;
        if (confirm_time(bus) == next) {
            confirm_condition(bus);
        } else if (bus->scl.pending_ns == next && !sda_first) {
            take_scl_edge(bus);
        } else {
            take_sda_edge(bus);
        }
        schedule(bus);
    }
}

static void follow(monitor_wire *wire, bool level, uint64_t time_ns) {
    if (level == wire->level) {
        wire->pending_ns = NEVER;
    } else if (wire->pending_ns == NEVER) {
        wire->pending_ns = time_ns;
    }
}

void monitor_levels(monitor *bus, uint64_t time_ns, bus_levels levels) {
    /* A STOP never reaches the wire if the chip has begun another byte with a 0. */
    const bool tries_to_stop = levels.controller_sda && !bus->now.controller_sda && levels.scl &&
                               bus->scl.level && !levels.sda;
    if (tries_to_stop && bus->bits == 1) {
        end_read(bus, time_ns);
    }
    bus->now = levels;
    follow(&bus->scl, levels.scl, time_ns);
    follow(&bus->sda, levels.sda, time_ns);
    schedule(bus);
}

void monitor_hardware_reset(monitor *bus) {
    bus->pointer = 0;
    bus->read_acknowledged = false;
    if (bus->state > MONITOR_ADDRESS) {
        bus->state = MONITOR_OTHER;
    }
}

void monitor_excuse(monitor *bus) {
    bus->excused = true;
    timing_set_mode(&bus->timing, TIMING_IGNORE);
}
