/* Runs a flash image in Unicorn, with its I2C controller and its delays on a simulated board. */
#ifndef FIRMWARE_EMULATOR_H
#define FIRMWARE_EMULATOR_H

#include <unicorn/unicorn.h>

#include "bdled_sim.h"
#include "checks/firmware/machine.h"
#include "handset.h"

typedef struct {
    uc_engine *engine;
    bdled_sim *sim;
    machine_registers io;
    bool is_done;
    const char *error; /* NULL unless the processor has failed */
} emulator;

/* Ends with `error` set if it fails. Close it either way. */
void emulator_open(emulator *cpu, const char *image, bdled_sim *sim, size_t chip,
                   const bdled_config *wiring);

/* A story_deliver, with the emulator as `user`. */
bdled_status emulator_deliver(void *user, handset_event event);

/* The deepest that the stack has been, in bytes. */
size_t emulator_stack_used(const emulator *cpu);

void emulator_close(emulator *cpu);

#endif
