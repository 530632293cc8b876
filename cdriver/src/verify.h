/* Telling from the registers that can be read whether the chip has been reset.
 *
 * That takes a "witness": a field that differs from its reset value whatever is in use. It is the
 * last regulator's enable while that is on, and otherwise its voltage, parked at the lowest. */
#ifndef BDLED_VERIFY_H
#define BDLED_VERIFY_H

#include "chip.h"

enum { WITNESS_REGULATOR = MAX_REGULATORS - 1 };

/* For when that regulator is off. */
void bdled_park_witness(bdled *dev);

/* Comes before a write that would put the witness right, and so hide a reset. */
bdled_status bdled_ask_witness(bdled *dev);

#endif
