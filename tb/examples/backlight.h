/* A small firmware for BD6184GUL with its own register code. False means a bus error. */
#ifndef BACKLIGHT_H
#define BACKLIGHT_H

#include <stdbool.h>

/* Resets the chip and starts a fade to 20 mA. */
bool backlight_on(void);

/* Fades out, and returns when the backlight is off. */
bool backlight_off(void);

#endif
