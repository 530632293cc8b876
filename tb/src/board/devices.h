/* Other targets on the bus. Each is 256 registers behind a pointer that counts up. */
#ifndef DEVICES_H
#define DEVICES_H

#include "rules/monitor.h"

typedef struct {
    uint8_t registers[256];
    uint8_t pointer;
} device;

typedef struct {
    device *at[128];
    device *addressed;
    enum { DEVICE_TAKES_POINTER, DEVICE_TAKES_DATA, DEVICE_SENDS } role;
    bool pulls_sda; /* the owner carries it to the wires */
} devices;

/* False if memory is short. */
bool devices_add(devices *all, uint8_t address);
void devices_free(devices *all);

void devices_on_event(devices *all, const bdled_sim_event *event);

/* Returns whether `pulls_sda` has changed. */
bool devices_on_clock(devices *all, const monitor *bus);

#endif
