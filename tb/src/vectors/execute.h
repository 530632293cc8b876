/* Runs a case's statements on a board. */
#ifndef EXECUTE_H
#define EXECUTE_H

#include <signal.h>

#include "vectors/vectors.h"

enum { MAX_RULES = 64 };

typedef struct {
    bdled_sim *sim;
    const char *chip;
    const volatile sig_atomic_t *stop; /* once it is set, the case soon fails */

    /* What came of it. */
    uint32_t line; /* of the last statement that ran */
    char failure[1024];
    uint32_t rule_lines[MAX_RULES];
} execution;

/* Stops at the first statement that fails, and returns false. Violations that no statement expected
 * stay on the board. */
bool execute_case(execution *run, const vector_file *file, const vector_case *which);

/* The line during which one of those was first counted. */
uint32_t line_of_violation(const execution *run, const bdled_sim_violation *violation);

#endif
