/* The only code that uses the two callbacks. */
#ifndef BDLED_BUS_H
#define BDLED_BUS_H

#include "chip.h"

/* How far the GPIO inputs can be trusted. Their interrupts are muted until they are steady. */
enum { INPUTS_STEADY, INPUTS_STARTING, INPUTS_RECOVERING };

/* The chip may have been reset, or hold any part of the shadow. Restarts these timers. */
void bdled_distrust(bdled *dev, unsigned timers);

/* Sends what the chip may lack, in an order that is safe at every byte. */
bdled_status bdled_flush(bdled *dev);

/* These go past the shadow. */
bdled_status bdled_write(bdled *dev, unsigned address, unsigned value);
bdled_status bdled_read(bdled *dev, unsigned address, uint8_t *value);

/* Flushes, and delays until these timers have run out. */
bdled_status bdled_await(bdled *dev, unsigned timers);

#endif
