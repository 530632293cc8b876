/* Runs numbered tasks in child processes, so that they use every core and a crash ends only one. */
#ifndef WORKERS_H
#define WORKERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "cli/stop.h"

enum { MAX_WORKERS = 256 };

typedef struct {
    size_t task_count;
    size_t worker_count;
    void *user;

    /* In a child: does a task and writes its answer. */
    void (*work)(size_t task, FILE *answer, void *user);

    /* In the parent, in any order. `answer` is now the callee's to free. If the child died, it is
     * NULL, and `wait_status` tells how. */
    void (*finish)(size_t task, char *answer, int wait_status, void *user);
} workers_job;

/* Returns when all tasks are finished or the run is stopped, and every child has ended. False if no
 * child could be started, with the cause in errno. */
bool workers_run(const workers_job *job);

/* The cores that this process may use. */
size_t usable_cores(void);

#endif
