/* What the chip still has to finish, at its slowest oscillator. Nothing here uses the bus. */
#ifndef BDLED_TIMERS_H
#define BDLED_TIMERS_H

#include "chip.h"

enum { TIMER_RISE, TIMER_FALL, TIMER_AMBIENT, TIMER_GPIO, TIMER_REGULATOR, TIMER_RGB_ONCE, TIMERS };

#define TIMER_BIT(timer) (1U << (timer))
#define FADE_TIMERS (TIMER_BIT(TIMER_RISE) | TIMER_BIT(TIMER_FALL))
#define ALL_TIMERS (TIMER_BIT(TIMERS) - 1)

/* The set behind one of the public timers, which is empty for a bad argument. */
unsigned bdled_timers_of(bdled_timer timer);

uint32_t bdled_longest_us(const bdled *dev, unsigned timers);

/* Starts these timers as for a chip that has just been reset. */
void bdled_restart(bdled *dev, unsigned timers);

/* After a change of the backlight's target or pace. */
void bdled_time_fade(bdled *dev, unsigned timers);

#endif
