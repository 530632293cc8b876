/* A case while it runs. */
#ifndef EXECUTION_H
#define EXECUTION_H

#include <signal.h>

#include "text/transcript.h"
#include "vectors/vectors.h"

enum { MAX_RULES = 64 };

typedef struct {
    bdled_sim *sim;
    const char *chip;
    const volatile sig_atomic_t *stop; /* once it is set, the case soon fails */
    transcript *output;                /* of the firmware, or NULL if there is none */

    /* What came of it. */
    uint32_t line; /* of the last statement that ran */
    char failure[1024];
    uint32_t rule_lines[MAX_RULES];
} execution;

#endif
