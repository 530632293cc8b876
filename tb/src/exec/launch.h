/* Starts a program with the library preloaded, under the guard. */
#ifndef EXEC_LAUNCH_H
#define EXEC_LAUNCH_H

#include <limits.h>
#include <signal.h>

#include "exec/channel.h"

/* The library's place beside this executable. False if it is not there. */
bool launch_find_shim(char path[PATH_MAX]);

/* Returns the process, which has `mask` as its signal mask, or -1 with the cause in errno. ENOTSUP
 * means that the bus is real and the kernel has no guard for it. */
pid_t launch(char **argv, const exec_channel *channel, const sigset_t *mask);

#endif
