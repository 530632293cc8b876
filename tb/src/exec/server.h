/* Runs a program against a board: answers its transfers, and passes chip time while it sleeps. */
#ifndef EXEC_SERVER_H
#define EXEC_SERVER_H

#include "bdled_sim.h"
#include "exec/channel.h"

enum { EXEC_MAX_HOURS = 168 };

typedef struct {
    int error;        /* why the program could not be run, as launch() gives it, or 0 */
    int status;       /* as from waitpid */
    bool out_of_time; /* the program was killed for a sleep that ends past EXEC_MAX_HOURS */
} exec_outcome;

/* Returns when the program has ended. Signals that would end this process go to the program. */
exec_outcome serve_program(char **argv, const exec_channel *channel, bdled_sim *sim,
                           const char *chip);

#endif
