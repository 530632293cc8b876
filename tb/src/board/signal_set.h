/* A set of signals, with a bit for each. */
#ifndef SIGNAL_SET_H
#define SIGNAL_SET_H

#include "bdled_sim.h"

typedef uint64_t signal_set;

#define ALL_SIGNALS UINT64_MAX

static inline signal_set only(bdled_sim_signal signal) {
    return UINT64_C(1) << signal;
}

#endif
