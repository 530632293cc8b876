/* Keeps programs that the preloaded library cannot reach away from real I2C devices. */
#ifndef EXEC_GUARD_H
#define EXEC_GUARD_H

#include <stdbool.h>

/* Whether the program that execvp would run for `name` is statically linked. */
bool guard_is_static(const char *name);

/* From now on, this process and all that it starts get SIGSYS for an I2C ioctl that has not come
 * through the library, and gain no privileges. False if the kernel cannot do that. */
bool guard_install(void);

#endif
