/* The load on the pump, in steps of a white LED. */
#ifndef BDLED_LOAD_H
#define BDLED_LOAD_H

#include "chip.h"

/* What the sub and RGB LEDs were asked to draw. */
unsigned bdled_side_load(const bdled *dev);

bool bdled_fits(const bdled *dev, unsigned backlight_steps, unsigned side_load);

/* Refuses a load that does not fit. Waits until what is on its way down has left room for it. */
bdled_status bdled_make_room(bdled *dev, unsigned backlight_steps, unsigned side_load);

#endif
