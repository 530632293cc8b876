/* Chooses what a plot shows: the signals that changed, with those that moved alike in one lane. */
#ifndef LANES_H
#define LANES_H

#include "outputs/recorded.h"

enum { MAX_LANES = SIGNAL_COUNT + 2 };

typedef struct {
    const signal_trace *trace;
    char name[256]; /* "led1–5, led7" */
    const char *unit;
    const char *colour;
    int height;
    bool has_scale; /* or else it is high or low */
    bool is_event;  /* or else its last value means something */
} plot_lane;

/* Returns how many it filled. */
size_t choose_lanes(const recording *record, size_t columns, plot_lane lanes[MAX_LANES]);

#endif
