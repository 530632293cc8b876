/* What the driver's files share.
 *
 * A call checks its arguments, puts its request in the shadow, and flushes. The shadow holds what
 * was asked for, and `stale` marks the registers in which the chip may differ from it.
 */
#ifndef BDLED_CORE_H
#define BDLED_CORE_H

#include "chip.h"

#define TRY(call)                                                                                  \
    do {                                                                                           \
        bdled_status status_ = (call);                                                             \
        if (status_ != BDLED_OK) {                                                                 \
            return status_;                                                                        \
        }                                                                                          \
    } while (0)

/* Bits of bdled.sync, which is 0 when the chip holds the whole shadow. */
enum { SYNC_WRITE = 1, SYNC_RESET = 2 };

/* ---- shadow.c ---- */

/* Whether the handle has been set up, and its chip has these features. */
bdled_status bdled_check(const bdled *dev, uint32_t features);

void bdled_update(bdled *dev, unsigned address, unsigned mask, unsigned bits);

/* Bits that do not fit the field are dropped. */
void bdled_put(bdled *dev, unsigned role, unsigned code);
unsigned bdled_get(const bdled *dev, unsigned role);

/* Sends what the chip may lack. */
bdled_status bdled_flush(bdled *dev);

/* Flushes, then reads. */
bdled_status bdled_read(bdled *dev, unsigned address, uint8_t *bytes, size_t count);
bdled_status bdled_read_field(bdled *dev, unsigned role, uint8_t *code);

/* Assumes nothing more of the chip: it may have been reset, or hold any part of the shadow. */
void bdled_distrust(bdled *dev);

/* ---- timers.c ---- */

void bdled_start_timer(bdled *dev, bdled_timer timer, uint32_t cycles);

/* After a change of the backlight's target or pace. */
void bdled_time_fade(bdled *dev);

/* The first measurement: 64,000 cycles of settling and 16 samples, with two more to spare. */
#define AMBIENT_CYCLES (64000UL + 18UL * 1024)

/* ---- units.c ---- */

/* 0, then the slope's times by their codes, in units of its shortest. The first few are also the
 * settings of every other time that doubles from code to code. */
extern const uint16_t bdled_paces[17];

/* Rounds down. For small quotients: Cortex-M0 has no divider, and libgcc's is large. */
unsigned bdled_divide(uint32_t dividend, uint32_t divisor);

/* The nearest of `count` equal steps up to `max`, at least 1 unless the value is 0. Negative above
 * `max`. */
int bdled_steps(uint32_t value, uint32_t max, unsigned count);
int bdled_white_steps(const bdled *dev, uint32_t ua);

/* The index of the rising setting that, times `unit`, is nearest. Negative if the value is more
 * than a quarter above the last. */
int bdled_nearest(uint32_t value, uint32_t unit, const uint16_t *settings, int count);

/* ---- backlight.c ---- */

/* Checks that the pump can carry the backlight at `target` steps and `gain` more steps of other
 * load, and books the gain. */
bdled_status bdled_make_room(bdled *dev, unsigned target, int gain);

/* Lights the backlight, whose registers now ask for at most `target` steps, and flushes. */
bdled_status bdled_light(bdled *dev, unsigned target);

/* Flushes, and switches the backlight off if it is on its way out. */
bdled_status bdled_finish(bdled *dev);

/* ---- ambient.c ---- */

void bdled_run_sensor(bdled *dev);

/* ---- key_light.c ---- */

void bdled_time_key_fade(bdled *dev);

/* ---- gpio.c ---- */

/* Masks all interrupts, and starts the time for which 32KIN must run. */
void bdled_hold_interrupts(bdled *dev);

/* Flushes, and unmasks the interrupts that were asked for once that time is over. */
bdled_status bdled_unmask(bdled *dev);

#endif
