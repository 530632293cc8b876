/* The seam between a board and a design that has only a top's pins. Our own core runs beside it,
 * and tells the rules what the firmware has asked for. Nothing of that core reaches a pin. */
#ifndef FOREIGN_H
#define FOREIGN_H

#include "model/model.h"

#define FOREIGN_BENCH_PORTS "the bench ports of our core"

typedef struct foreign_design {
    /* Clocks from 1 to `most` edges, up to one that changes an output, and returns how many. */
    uint64_t (*run)(struct foreign_design *self, const model_inputs *inputs, uint64_t most);
    /* Sets those that have a pin. */
    void (*read_outputs)(const struct foreign_design *self, model_outputs *outputs);
    bool sda_oe, changed; /* after a run */

    /* What it would need for each bdled_sim_signal, and for the rules about loads; or NULL. */
    const char *lacks[64];
    const char *lacks_load;

    /* Once the board is powered up and this is set, each of the three stops the design. */
    bool is_judged;
    uint64_t edges;             /* since then */
    const char *missed_input;   /* a port that it lacks, and would have heard from */
    const char *unknown_output; /* X or Z */
    bool has_finished;
} foreign_design;

static inline bool foreign_has_stopped(const foreign_design *it) {
    return it && (it->missed_input || it->unknown_output || it->has_finished);
}

#endif
