/* The time column of a CSV capture. */
#ifndef CSV_TIME_H
#define CSV_TIME_H

#include <time.h>

#include "replay/intake.h"

typedef struct {
    enum {
        TIME_NONE, /* the column is no time, so each row is a sample */
        TIME_IN_UNITS,
        TIME_IN_SAMPLES,
        TIME_UNIT_UNKNOWN
    } kind;
    long double unit_ps;
    long double rows;
    bool counts;         /* sigrok numbers every sample 0 when it has no rate */
    time_t first_second; /* where the times are dates */
} csv_clock;

csv_clock csv_clock_for(const char *heading);

/* Moves the intake on to a row's time. `cell` is ignored for TIME_NONE, and is changed. */
bool csv_clock_tick(csv_clock *clock, intake *in, char *cell);

#endif
