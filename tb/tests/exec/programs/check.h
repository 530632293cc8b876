/* For programs that the tests run under `bdled-sim exec`. */
#ifndef EXEC_CHECK_H
#define EXEC_CHECK_H

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void check(bool held, int line, const char *text) {
    if (!held) {
        fprintf(stderr, "line %d: %s (%s)\n", line, text, strerror(errno));
        exit(EXIT_FAILURE);
    }
}

#define CHECK(condition) check(condition, __LINE__, #condition)
#define FAILS(call, error) CHECK((call) == -1 && errno == (error))

/* Without the simulator, these programs would write to whatever is on a real bus. */
static inline void require_simulator(void) {
    CHECK(getenv("BDLED_EXEC_FOLDER") != NULL);
}

#endif
