/* The private folder through which a program reaches the chip. */
#ifndef EXEC_CHANNEL_H
#define EXEC_CHANNEL_H

#include <time.h>

#include "exec/protocol.h"

typedef struct {
    char folder[80]; /* short enough for a socket's address */
    char shim[96];   /* a link to the library, by a path that LD_PRELOAD can hold */
    exec_page *page;
    int listener;
} exec_channel;

/* On failure errno has the cause, and there is nothing to close. */
bool channel_open(exec_channel *channel, const char *shim, uint32_t bus);

void channel_close(exec_channel *channel);

static inline uint64_t exec_clock_ns(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (uint64_t)now.tv_sec * EXEC_NS_PER_S + (uint64_t)now.tv_nsec;
}

#endif
