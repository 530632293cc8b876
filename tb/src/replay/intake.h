/* Where the reader of each format puts what it finds. Functions that return bool return false once
 * the capture has its error. */
#ifndef INTAKE_H
#define INTAKE_H

#include "replay/capture.h"
#include "replay/grid.h"
#include "text/lines.h"

#define PS_PER_SECOND 1e12L

typedef enum { LEVEL_LOW, LEVEL_HIGH, LEVEL_UNKNOWN } wire_level;
enum { WIRE_SCL, WIRE_SDA, WIRE_COUNT };

typedef struct {
    capture *result;
    const capture_request *request;
    line_reader *lines; /* NULL unless the file is text */
    char *unread_line;

    /* What the reader knows of the times. */
    double stated_rate_hz;
    double quantum_ps; /* what they are rounded to; 0 if they are counted in samples */
    bool simulated;    /* so they are exact */

    bool has_time, has_sample;
    long double first_ps;
    uint64_t now_ps, edge_ps; /* from the first */
    wire_level levels[WIRE_COUNT], written[WIRE_COUNT];
    time_grid grid;
} intake;

__attribute__((format(printf, 2, 3))) bool intake_fail(intake *in, const char *format, ...);

/* Without the spaces before it. NULL at the end of the file, or on failure. */
char *intake_line(intake *in);

/* The time between samples, for a file that has no times. */
bool intake_sample_period(intake *in, long double *period_ps);

/* Moves on to a time. The levels that were set since the last call make one sample. */
bool intake_time(intake *in, long double time_ps);

/* Takes 0, 1, and the other states of Verilog and VHDL. False if the letter is none of them. */
bool intake_level(intake *in, int wire, char state);

/* Writes the last sample, and fills in the capture. */
bool intake_finish(intake *in);

#endif
