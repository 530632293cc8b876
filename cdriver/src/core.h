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

/* At -Os, GCC copies some small functions into each caller, which takes more flash. */
#ifdef __GNUC__
#define SHARED __attribute__((noinline))
#else
#define SHARED
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* What the conversions return for a value out of range. It fits no field. */
#define NO_CODE 0xFFU

/* bdled.prelude is what a flush must do first: reset the chip, or else clear these bits of the RGB
 * control register, since an RGB LED must stand still while its settings change. */
enum { PRELUDE_RESET = 0x80 };

/* ---- shadow.c ---- */

/* Whether the handle has been set up, and its chip has a field in this role. */
bdled_status bdled_check(const bdled *dev, unsigned role);

unsigned bdled_field(const bdled *dev, unsigned role);
void bdled_update(bdled *dev, unsigned address, unsigned mask, unsigned bits);

/* Does nothing if the chip lacks the field. */
void bdled_put(bdled *dev, unsigned role, unsigned code);

/* A field's bits, where they stand in its register. */
unsigned bdled_bits(const bdled *dev, unsigned role);

/* Checks, puts a code that fits, and flushes. */
bdled_status bdled_set(bdled *dev, unsigned role, unsigned code);

/* Checks the first role, and puts codes in a row of roles if all of them fit. */
bdled_status bdled_stage(bdled *dev, unsigned role, const uint32_t *codes, unsigned count);

/* Stages and flushes. */
bdled_status bdled_apply(bdled *dev, unsigned role, const uint32_t *codes, unsigned count);

/* ---- bus.c ---- */

/* Sends what the chip may lack. */
bdled_status bdled_flush(bdled *dev);

/* Reads a byte too, unless `rx` is NULL. */
bdled_status bdled_transfer(bdled *dev, const uint8_t *tx, size_t length, uint8_t *rx);

/* Checks, flushes and reads. */
bdled_status bdled_read(bdled *dev, unsigned role, uint8_t *code);

/* Assumes nothing more of the chip: it may have been reset, or hold any part of the shadow. */
void bdled_distrust(bdled *dev);

/* ---- timers.c ---- */

/* After a change of the backlight's target or pace. */
void bdled_time_fade(bdled *dev);

/* The first measurement: 64 ms of settling and 16 samples, with two more to spare. */
#define AMBIENT_US SLOWEST_US(64000 + 18 * 1024)

/* ---- units.c ---- */

/* 0, then the slope's times by their codes, in units of its shortest. The first few are also the
 * settings of every other time that doubles from code to code. */
extern const uint16_t bdled_paces[17];

/* The key light's duties in 64ths. The first few also serve to count the sensor's periods. */
extern const uint16_t bdled_slots[16];

/* Rounds down. For small quotients: Cortex-M0 has no divider, and libgcc's is large. */
unsigned bdled_divide(uint32_t dividend, uint32_t divisor);

/* The nearest of `count` equal steps up to `max`, at least 1 unless the value is 0. */
unsigned bdled_steps(uint32_t value, uint32_t max, unsigned count);
unsigned bdled_white_steps(const bdled *dev, uint32_t ua);

/* The index of the rising setting that, times `unit`, is nearest. The range ends a quarter above
 * the last. */
unsigned bdled_nearest(uint32_t value, uint32_t unit, const uint16_t *settings, unsigned last);

/* ---- backlight.c ---- */

/* Books `gain` more steps of load, if the pump can carry them with the backlight at `target`. */
bdled_status bdled_make_room(bdled *dev, unsigned target, int gain);

/* Heads the backlight for `target` steps. `bottom` is the same, or 0 for automatic mode. */
bdled_status bdled_aim(bdled *dev, unsigned bottom, unsigned target);

/* Flushes, and switches the backlight off if it is on its way out. */
bdled_status bdled_finish(bdled *dev);

/* ---- ambient.c ---- */

/* Starts the sensor if it is stopped, and flushes. */
bdled_status bdled_run_sensor(bdled *dev);

/* ---- gpio.c ---- */

/* Flushes, and unmasks the interrupts that were asked for. A `new_clock` must first run a while. */
bdled_status bdled_unmask(bdled *dev, unsigned new_clock);

#endif
