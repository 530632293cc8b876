/* Square waves on input pins. */
#ifndef SQUARES_H
#define SQUARES_H

#include "board/signals.h"

typedef struct {
    uint64_t start_ns;
    uint64_t next_ns; /* NEVER while the pin is steady */
    uint64_t periods;
    double period_ns;
    uint64_t high_ns;
    bool level;
} square_wave;

typedef struct {
    square_wave waves[PIN_COUNT];
    uint64_t next_ns; /* no pin moves before this */
} squares;

void squares_init(squares *all);

/* The wave starts high, and the caller drives that level. */
void squares_start(squares *all, bdled_sim_signal pin, uint64_t now_ns, double period_ns,
                   uint64_t high_ns);
void squares_stop(squares *all, bdled_sim_signal pin);
bool squares_drive(const squares *all, bdled_sim_signal pin);

/* Calls `drive` for each pin whose time has come. */
void squares_advance(squares *all, uint64_t now_ns,
                     void (*drive)(void *user, bdled_sim_signal pin, bool level), void *user);

#endif
