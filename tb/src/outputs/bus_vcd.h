/* SCL and SDA alone as a VCD file, for PulseView and sigrok-cli. */
#ifndef BUS_VCD_H
#define BUS_VCD_H

#include "bdled_sim.h"

typedef struct bus_vcd bus_vcd;

/* Watches the board from now on. NULL on failure, with the cause in errno. */
bus_vcd *bus_vcd_open(bdled_sim *sim, const char *path);

/* Call it just before bdled_sim_close. NULL is allowed. On failure errno has the cause. */
bool bus_vcd_close(bus_vcd *vcd);

#endif
