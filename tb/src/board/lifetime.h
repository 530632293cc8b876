/* Keeps a board's output files whole when its program exits without closing it, or forks. */
#ifndef LIFETIME_H
#define LIFETIME_H

#include "board/wiring.h"

void lifetime_guard(bdled_sim *sim);

/* Returns 0, or an errno. */
int lifetime_finish_outputs(bdled_sim *sim);

#endif
