/* Our driver on a simulated board. */
#ifndef DRIVER_CONFIG_H
#define DRIVER_CONFIG_H

#include "bdled.h"
#include "chips/chips.h"

bdled_config driver_config(bdled_sim *sim, const char *chip, led_wiring leds);

/* With every LED pin wired. */
bdled_config default_driver_config(bdled_sim *sim, const char *chip);

#endif
