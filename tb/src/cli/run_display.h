/* What `run` prints. Off a terminal it is the same for any number of jobs. */
#ifndef RUN_DISPLAY_H
#define RUN_DISPLAY_H

#include "cli/run_plan.h"

/* Shows results in the plan's order, whatever order they come in. */
typedef struct {
    const run_plan *plan;
    case_result **results; /* NULL where there is none yet */
    size_t shown, finished, failed, skipped;
    bool on_terminal, in_colour;
} run_display;

void display_start(run_display *display);
void display_result(run_display *display, size_t index, case_result *result);
void display_end(run_display *display);

#endif
