/* Measures the bus's times to the nanosecond, whether or not the chip hears the edges. */
#ifndef METER_H
#define METER_H

#include "rules/instants.h"
#include "rules/timing.h"

typedef enum {
    MOVED_ON_THE_WIRE, /* by a description of the wires, which may hold spikes and slow edges */
    MOVED_BY_FIRMWARE, /* every edge counts */
    MOVED_BY_OTHERS    /* by the chip or a fault: never a START or STOP */
} mover;

typedef struct {
    bool level;
    uint64_t moved_ns; /* when `level` last changed, or NEVER */
    mover moved_by;
    uint64_t pending_ns; /* since when the wire has differed from `level`, or NEVER */
    mover pending_by;
} meter_wire;

typedef struct {
    /* The owner fills these in. */
    timing timing;
    int64_t rise_ns;

    meter_wire scl, sda;
    uint64_t due_ns; /* when meter_advance next has work, or NEVER. It may be called late. */
    bool in_transfer;
    unsigned clocks; /* since the START */
    uint8_t address;
    uint64_t condition_ns; /* SDA moved under a high SCL, and may turn out a START or STOP */
    uint64_t start_ns;     /* of a START in this high phase of SCL, or NEVER */
    uint64_t stop_ns;
    uint64_t last_clock_ns;
} meter;

void meter_start(meter *bus);
void meter_advance(meter *bus, uint64_t time_ns);

/* `wire` is one of the meter's two. Times must not fall from call to call. */
void meter_move(meter *bus, meter_wire *wire, uint64_t time_ns, bool level, mover by);

#endif
