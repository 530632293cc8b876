/* A case of vectors around firmware of the user's. Each kind of firmware is one function. */
#ifndef SCENARIO_H
#define SCENARIO_H

#include "session/session.h"
#include "vectors/execute.h"

typedef struct scenario scenario;

typedef struct {
    /* Drives `on->sim` as any source does, until the firmware ends or the case is over. It tells
     * the session of a failure, and leaves nothing running. */
    void (*drive)(session *on, scenario *around, const void *user);
    const void *user;
} firmware;

/* As execute_case. `beside` may be NULL. */
bool scenario_run(session *on, const firmware *beside, execution *run, const vector_file *file,
                  const vector_case *which);

bool scenario_is_over(const scenario *around);

/* What the firmware prints: for the log, the report and `expect output`. */
void scenario_output(scenario *around, const char *text, size_t length);

#endif
