/* The i2c-timing rule: the Fast-mode limits, applied to transfers to the chip only. */
#ifndef TIMING_H
#define TIMING_H

#include "rules/violations.h"

typedef enum {
    TIMING_PERIOD,
    TIMING_LOW,
    TIMING_HIGH,
    TIMING_START_HOLD,
    TIMING_START_SETUP,
    TIMING_DATA_HOLD,
    TIMING_DATA_SETUP,
    TIMING_STOP_SETUP,
    TIMING_BUS_FREE,
    TIMING_COUNT
} timing_parameter;

/* A transfer's first times are measured before its address says whose it is. */
typedef enum { TIMING_IGNORE, TIMING_HOLD_BACK, TIMING_REPORT } timing_mode;

typedef struct {
    timing_parameter parameter;
    int64_t measured_ns;
    uint64_t time_ns;
} timing_miss;

/* Nine clocks with up to five misses each, and those of the START. */
enum { TIMING_MOST_HELD = 48 };

typedef struct {
    violations *violations;
    int64_t error_ns;
    timing_mode mode;
    timing_miss held[TIMING_MOST_HELD];
    size_t held_count;
    unsigned named; /* a bit for each parameter that the message names already */
} timing;

/* TIMING_REPORT reports what was held back, and the other modes drop it. */
void timing_set_mode(timing *rule, timing_mode mode);

void timing_check(timing *rule, timing_parameter parameter, int64_t measured_ns, uint64_t time_ns);

#endif
