/* An example: the lights of a handset, on any of the five chips. It asks the driver what the chip
 * has, and knows nothing of the microcontroller. `make demo` runs it against the RTL. */
#ifndef HANDSET_H
#define HANDSET_H

#include "bdled.h"

typedef enum {
    HANDSET_POWER_ON,
    HANDSET_MESSAGE,   /* a message has arrived */
    HANDSET_INTERRUPT, /* INTB has fallen */
    HANDSET_BUTTON,    /* on a board whose button is not on the chip's GPIO1 */
    HANDSET_SHUTTER,
    HANDSET_POWER_OFF
} handset_event;

/* Fill in `board` before the first event. */
typedef struct {
    bdled_config board;
    bdled leds;
} handset;

/* Call it from the main loop, not from an interrupt handler. */
bdled_status handset_handle(handset *phone, handset_event event);

#endif
