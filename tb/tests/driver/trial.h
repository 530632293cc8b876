/* Calls on a board where things go wrong, held to the driver's promises at every instant:
 *
 *   - no output exceeds all that the chip may have been asked for, and off is a fade;
 *   - a call that is repeated ends, whatever harmless calls come between;
 *   - a status names its true cause;
 *   - keys that stand still make no interrupt and no change. */
#ifndef TRIAL_H
#define TRIAL_H

#include "requests.h"

/* `which` picks the call and its arguments. */
typedef bdled_status (*request)(intent *asked, uint64_t which);

/* After open_board, with `wiring` as it is wanted. */
void trial_begin(void);

/* Makes a call with a fault armed, and repeats it while it is not ready. */
bdled_status trial_call(request make, uint64_t which, bdled_sim_fault fault, uint32_t byte);

void trial_unseen_reset(void);
void trial_restore(void);

/* Whether no failed call and no reset has been left unmended. */
bool trial_is_whole(void);

/* Checks the pins that follow at once, or waits and checks them all. */
void trial_check_pins(bool all);

#endif
