/* Builds a user's design with a simulator's script. */
#ifndef DESIGN_BUILD_H
#define DESIGN_BUILD_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    /* The user's words. `file` is NULL for our own core. */
    const char *file, *top, *simulator;

    char folder[PATH_MAX]; /* holds design.so, or a program `run`; empty until it is made */
} design_build;

/* The tools' messages go to standard error. False with the reason in `why`. Remove it either way.
 */
bool design_make(design_build *it, char *why, size_t size);
void design_remove(design_build *it);

#endif
