/* Passing time on a board. The rest of this file's calls are in bdled_sim.h. */
#ifndef BOARD_RUN_H
#define BOARD_RUN_H

#include "bdled_sim.h"

/* Calls the firmware's handler if INTB has fallen and nothing holds it off. */
void serve_interrupt(bdled_sim *sim);

#endif
