/* The GPIO inputs: which changes are real, and when their interrupts may be unmasked. */
#ifndef BDLED_INPUTS_H
#define BDLED_INPUTS_H

#include "chip.h"

enum { GPIOS = BDLED_GPIO1 | BDLED_GPIO2 | BDLED_GPIO3 | BDLED_GPIO4 };

/* After a flush, unmasks the interrupts if a reset may have masked them, or if it is time. */
bdled_status bdled_inputs_recover(bdled *dev);

/* After a flush, takes the chip's news into the handle. */
bdled_status bdled_inputs_update(bdled *dev);

/* Waits until the inputs are steady, and unmasks their interrupts. */
bdled_status bdled_inputs_settle(bdled *dev);

/* Clears the chip's change flags, and loses no change by it. */
bdled_status bdled_inputs_clear(bdled *dev);

#endif
