/* The light sensor, and the backlight that follows it. */
#ifndef BDLED_AMBIENT_H
#define BDLED_AMBIENT_H

#include "chip.h"

/* Starts the sensor if it is stopped, and commits. */
bdled_status bdled_run_sensor(bdled *dev);

#endif
