/* The main group. */
#ifndef BDLED_BACKLIGHT_H
#define BDLED_BACKLIGHT_H

#include "chip.h"

/* Heads the backlight for `top` steps. `bottom` is the same, or 0 for automatic mode. */
bdled_status bdled_backlight_aim(bdled *dev, unsigned bottom, unsigned top);

/* Switches the backlight off now, if it is on its way out. */
void bdled_backlight_close(bdled *dev);

/* Commits, and switches the backlight off once it has faded, if it is on its way out. */
bdled_status bdled_backlight_finish(bdled *dev);

#endif
