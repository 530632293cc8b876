/* Tells of traffic that never reached the chip. */
#ifndef ADDRESSES_H
#define ADDRESSES_H

#include "bdled_sim.h"

/* Start it zeroed. */
typedef struct {
    bool seen[128];
} address_log;

/* A watcher. */
void address_log_watch(const bdled_sim_event *event, void *log);

/* False, with no text, if the chip was addressed or nothing was. */
bool address_log_doubt(const address_log *log, char *text, size_t size);

#endif
