/* The library that `bdled-sim exec` preloads. It stands in for the kernel's i2c-dev on one bus, and
 * puts the program's sleeps and clocks on chip time. */
#ifndef SHIM_H
#define SHIM_H

/* Under these, libc's headers rename or define the very functions that are defined here. */
#undef _FORTIFY_SOURCE
#undef _FILE_OFFSET_BITS
#undef _TIME_BITS

#include <dlfcn.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <signal.h>

#include "exec/protocol.h"

/* libc's own `function`. It is looked up late, as another library's constructor may run first. */
#define REAL(function)                                                                             \
    ({                                                                                             \
        static __typeof__(function) *_Atomic found;                                                \
        if (!found) {                                                                              \
            found = (__typeof__(function) *)dlsym(RTLD_NEXT, #function);                           \
        }                                                                                          \
        atomic_load(&found);                                                                       \
    })

/* Exports `ours` in the place of libc's `function`. Nothing else is exported. */
#define REPLACE(function, ours)                                                                    \
    extern __typeof__(ours) replaced_##function __asm__(#function)                                 \
        __attribute__((alias(#ours), visibility("default")))

/* ---- link.c: the way to bdled-sim. Errors are returned as a positive errno. ---- */

/* NULL if bdled-sim is not there. */
exec_page *link_page(void);

int link_transfer(struct i2c_msg *messages, uint32_t count);

/* Returns 0 at `wake_ns` or EINTR on a signal, with `mask` in force meanwhile unless it is NULL.
 * ENODEV if bdled-sim has gone. */
int link_sleep(uint64_t wake_ns, const sigset_t *mask);

/* ---- device.c ---- */

/* A new descriptor of the simulated bus, or -1 with errno set. */
int device_open(int flags);

enum { I2C_DEV_MAJOR = 89 };

/* ---- smbus.c ---- */

int smbus_transfer(uint16_t address, bool pec, const struct i2c_smbus_ioctl_data *call);

#endif
