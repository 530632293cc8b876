/* Results as JUnit XML, for CI systems. */
#ifndef JUNIT_H
#define JUNIT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *path; /* neighbours with the same one make a suite */
    uint32_t line;
    const char *chip;
    const char *title;
    bool passed, skipped;
    double seconds;
    const char *details; /* lines; for a failed case, the first is the cause */
} junit_case;

/* The file appears whole or not at all; on failure errno has the cause. */
bool junit_write(const char *path, const junit_case *cases, size_t count);

#endif
