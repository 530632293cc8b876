/* SCL and SDA as bdled_i2c_wires hears them, sample for sample. Each result comes two clock edges
 * before the RTL acts on it, which is the delay of its synchronisers. */
#ifndef HEARING_H
#define HEARING_H

#include <stdbool.h>

#include "rules/instants.h"

/* A stretch of samples at one level. */
typedef struct {
    uint64_t first_edge;
    uint64_t began_ns;
} sample_run;

typedef struct {
    bool raw, level; /* before the spike filter, and behind it */
    sample_run run, previous_run;
} heard_wire;

typedef struct {
    heard_wire scl, sda;
    uint64_t condition_edge; /* when a move of SDA will count as a START or STOP, or NEVER */
    uint64_t condition_ns;
    uint64_t due_edge;
    uint64_t due_ns; /* when hearing_next has work, or NEVER */
} hearing;

typedef enum { HEARD_NOTHING, HEARD_RISE, HEARD_FALL, HEARD_START, HEARD_STOP } heard_kind;

typedef struct {
    heard_kind kind;
    uint64_t time_ns; /* on the wire */
} heard;

void hearing_start(hearing *ear);

/* All that is due by `time_ns` must have been taken. */
void hearing_levels(hearing *ear, uint64_t time_ns, bool scl, bool sda);

/* Takes the clock edge that is due. */
heard hearing_next(hearing *ear);

#endif
